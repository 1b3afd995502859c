"""Codes: D and G, the encoder, the bounds on the distance, and the received words. A code knows no s or l."""

from agdecode._codes.code import AGCode, BlockCode
from agdecode._codes.divisors import minus_D, minus_tG
from agdecode._codes.words import Functions, Words, finite_symbols
