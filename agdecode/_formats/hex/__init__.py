"""Words in hex: on lines, in the cells of a table, or in a dump."""
