"""Work on a whole input: decoding, damaging, repairing, identifying and simulating."""
