"""Words in binary files: raw bytes, raw LLRs and NumPy arrays."""
