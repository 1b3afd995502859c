"""A single element of a field, as a spec or a word spells it."""

from __future__ import annotations

import re
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache

from agdecode._algebra.field import Field
from agdecode._errors import UserError
from agdecode._expressions.equations import Parser, parse_integer
from agdecode._expressions.tokens import WRAPPED, Malformed, Scope
from agdecode._limits import DEFAULT_LIMITS
from agdecode._text import excerpt

_DECIMAL = re.compile(r"[0-9]+(\.[0-9]*)?([eE][+-]?[0-9]{1,3})?")
_WRAPPED = re.compile(WRAPPED, re.IGNORECASE)


def parse_element(text: str, field: Field) -> int:
    """Parse an element, written as its integer or as an expression in the generator."""
    value = parse_integer(text)
    if value is None:
        return _expression(text, field, field.name)
    if not 0 <= value < field.order:
        raise UserError(f"{text} is out of range: the elements of {field} run from 0 to {field.order - 1}")
    return value


@lru_cache(maxsize=2**12)
def _expression(text: str, field: Field, name: str) -> int:
    """Parse an expression in the generator. ``name`` keys the cache, as fields that differ only in it are equal."""
    wrapped = _WRAPPED.fullmatch(text)
    if wrapped:
        return parse_element(wrapped[1], field)
    if _DECIMAL.fullmatch(text) and Decimal(text) == Decimal(text).to_integral_value():
        return parse_element(_whole_number(text, field), field)
    if not _DECIMAL.fullmatch(text):
        with suppress(Malformed):
            return Parser(text, Scope(field, ()), DEFAULT_LIMITS).element()
    raise UserError(
        f"{excerpt(text)} is not an element of {field}; "
        f"write an integer from 0 to {field.order - 1}, or an expression in {name} such as {name}^3"
    )


def _whole_number(text: str, field: Field) -> str:
    number = Decimal(text)
    if number >= 2**53 or int(number.as_tuple().exponent) > 0:
        raise UserError(f"{excerpt(text)} has been rounded as a floating-point number; write all its digits")
    if re.fullmatch(r"[1-9][0-9]{0,2}\.000", text) and number * 1000 < field.order:
        raise UserError(f"{text} is ambiguous: it could be {int(number)} or {int(number) * 1000}")
    return str(int(number))
