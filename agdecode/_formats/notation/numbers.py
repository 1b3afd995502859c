"""The real numbers on one line, as people and other programs write them."""

from __future__ import annotations

import json
import re
from contextlib import suppress
from typing import Any

import numpy as np

from agdecode._algebra.field import Array
from agdecode._errors import UserError
from agdecode._formats.notation.symbols import ERASURES, split_symbols
from agdecode._text import excerpt

_WRAPPED = re.compile(r"(?:np|numpy)\.[a-z]{1,10}[0-9]{0,3}\(([^()]{1,40})\)")
# Commas are decimal marks where semicolons or blanks separate the numbers, and no cell has two.
_CELL = r"[^\s,;]++(?:,[0-9]++(?:[eE][-+]?[0-9]++)?)?+"
_DECIMAL_COMMAS = re.compile(rf"\s*+{_CELL}(?:(?:\s*+;\s*+|\s++){_CELL})++[\s;]*+")
_SPELLINGS = str.maketrans({"−": "-", "∞": "inf", "_": " "})


def plain_numbers(line: str) -> Array | None:
    """Read numbers between blanks, or between commas, quickly. Return None for any other line."""
    with suppress(ValueError):
        return None if "_" in line else np.array(line.split("," if "," in line else None), float)
    return None


def split_numbers(text: str) -> list[str]:
    """Split a line, without its comment, into numbers."""
    # A sign is no operator here, so the blank before it stays.
    text = _WRAPPED.sub(r"\1", text).replace(" +", " ").replace("\t+", "\t")
    unquoted = text.replace('"', "")
    return split_symbols(unquoted.replace(",", ".") if _DECIMAL_COMMAS.fullmatch(unquoted) else text)


def number_of(token: str) -> float | None:
    """Read a number, with NaN for the mark of an erasure. Return None if the token is neither."""
    with suppress(ValueError):
        return np.nan if token in ERASURES else float(token.translate(_SPELLINGS))
    return None


def parse_numbers(tokens: list[str]) -> Array:
    numbers = list(map(number_of, tokens))
    if None in numbers:
        position = numbers.index(None)
        raise UserError(f"LLR {position + 1}: {excerpt(tokens[position])} is not a number")
    return np.array(numbers, float)


def json_numbers(value: Any) -> Array:
    """Read a JSON list of numbers, with null or a text such as "inf" for what JSON lacks."""
    if isinstance(value, str):
        return parse_numbers(split_numbers(value))
    if not isinstance(value, list) or (value and isinstance(value[0], list)):
        raise UserError('"llrs" must be one flat list of numbers')
    if set(map(type, value)) == {float}:
        return np.array(value)
    return parse_numbers([item if isinstance(item, str) else json.dumps(item) for item in value])
