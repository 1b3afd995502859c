"""The cache: files of precomputed tables, and the keys that name them."""
