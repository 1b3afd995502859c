"""Frames as they are sent: the invertible map between a frame and its blocks, and the search for its marker."""
