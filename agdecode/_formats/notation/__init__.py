"""How symbols and LLRs are written on a line of text: numbers, expressions, printed vectors and JSON."""
