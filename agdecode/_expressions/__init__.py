"""The one parser of integers, field elements and polynomials, for specs and for words."""
