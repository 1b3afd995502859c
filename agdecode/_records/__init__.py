"""What the commands print: JSON Lines, CSV and messages. docs/reference.md describes the keys."""
