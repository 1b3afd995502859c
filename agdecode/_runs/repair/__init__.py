"""Repairing frames: each block becomes its one nearest codeword, or stays as it came."""
