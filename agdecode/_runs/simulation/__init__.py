"""Simulations: seeded trials of a channel and a decoder, and the counts of their failures."""
