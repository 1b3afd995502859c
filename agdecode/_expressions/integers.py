"""Integers as expressions, such as the order 2^61 − 1 and the exponent in x^(3^2 + 1).

sum   := product {("+" | "-") product}        product := power {"*" power}
power := {"+" | "-"} (digits | "(" sum ")") ["^" power]

So 2^2^4 is 2^16, as in Magma and Sage.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from agdecode._errors import UserError
from agdecode._expressions.tokens import Malformed
from agdecode._text import excerpt, lazy_pattern

_NESTING_LIMIT = 100
# The most bits of a value. That holds the longest token of digits, and is far past any order or degree.
_MOST_BITS = 4096
_TOKEN = lazy_pattern(r"[0-9]{1,1000}|.")


def evaluated(text: str, written: str) -> int | None:
    """Evaluate an integer expression without blanks, or return None for other text. An error quotes ``written``."""
    parser = IntegerParser(written, _TOKEN.findall(text))
    try:
        value = parser.integer_sum("an integer")
        parser.finish()
    except Malformed:
        return None
    return value


class IntegerParser:
    def __init__(self, text: str, tokens: list[str]) -> None:
        self.text, self.pending, self.depth = text, ["", *reversed(tokens)], 0

    def integer_sum(self, wanted: str) -> int:
        value = self.integer_product(wanted)
        while self.next in ("+", "-"):
            value += self.integer_product(wanted)
        return value

    def integer_product(self, wanted: str) -> int:
        value = self.integer_power(wanted)
        while self.accept("*"):
            value *= self.integer_power(wanted)
            self.require_small(value.bit_length())
        return value

    def integer_power(self, wanted: str) -> int:
        negative = self.signs()
        if self.accept("("):
            with self.nested():
                value = self.integer_sum(wanted)
            self.close()
        else:
            value = self.digits(wanted)
        if self.accept("^"):
            with self.nested():
                exponent = self.integer_power(wanted)
            if exponent < 0:
                raise Malformed(f"expected {wanted} in {excerpt(self.text)}, found a negative power")
            self.require_small((value.bit_length() - 1) * exponent)
            value **= exponent
        return -value if negative else value

    def require_small(self, bits: int) -> None:
        if bits > _MOST_BITS:
            raise UserError(f"a number in {excerpt(self.text)} is too large: it has over {_MOST_BITS:,} bits")

    @property
    def next(self) -> str:
        return self.pending[-1]

    def accept(self, token: str) -> bool:
        return self.pending[-1] == token and bool(self.pending.pop())

    def signs(self) -> bool:
        """Consume a run of signs, and tell whether they come to a minus."""
        negative = False
        while self.next in ("+", "-"):
            negative ^= self.pending.pop() == "-"
        return negative

    def digits(self, wanted: str) -> int:
        if not (self.next.isascii() and self.next.isdigit()):
            raise self.unexpected(wanted)
        return int(self.pending.pop())

    @contextmanager
    def nested(self) -> Iterator[None]:
        self.depth += 1
        if self.depth > _NESTING_LIMIT + 1:
            raise UserError(f"brackets or powers are nested more than {_NESTING_LIMIT} deep in {excerpt(self.text)}")
        yield
        self.depth -= 1

    def close(self) -> None:
        if not self.accept(")"):
            raise self.unexpected("a closing bracket")

    def finish(self) -> None:
        if self.next:
            raise self.unexpected("an operator")

    def unexpected(self, wanted: str) -> UserError:
        found = excerpt(self.next) if self.next else "the end"
        return Malformed(f"expected {wanted} in {excerpt(self.text)}, found {found}")
