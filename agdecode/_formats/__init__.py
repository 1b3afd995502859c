"""Files of words. ``reader`` takes every command's input from its source, through a format, to batches of frames."""
