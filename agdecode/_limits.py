"""Bounds on what an input may ask for, so that a slip is refused at once instead of taking all memory."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from numbers import Integral

from agdecode._errors import UserError


@dataclass(frozen=True)
class Limits:
    # The characters of one input line, and of a spec.
    line: int = 2**24
    spec: int = 2**24
    # A spec's YAML nodes, with each alias counted in full but without the places that it lists, and how deep they nest.
    nodes: int = 2**19
    depth: int = 32
    # A polynomial's (degree in x + 1)·(degree in y + 1).
    equation: int = 2**18
    # The variables of a curve, and the different polynomials that one expression divides by.
    variables: int = 2**4
    divisors: int = 2**6
    n: int = 2**20
    # The order of a field in which all points are looked for.
    search: int = 2**22
    # What a place other than `inf` adds to deg G. Its ideal has polynomials of that degree.
    multiplicity: int = 2**16
    # The estimated bytes for the curve, and for one word.
    memory: int = 2**33
    # The estimated operations of guessing for one word, which are about a minute's; and the codewords of one list.
    work: int = 2**36
    list: int = 2**20
    # The bytes that a compressed file of words unpacks to.
    unpacked: int = 2**32
    # The blocks of one frame.
    interleave: int = 2**12
    # The bytes at the start of a file that ``identify`` searches.
    sample: int = 2**20

    def with_values(self, values: object) -> "Limits":
        """Return a copy with the limits that a mapping names changed to its values."""
        if not isinstance(values, Mapping):
            raise UserError(f"the limits must be a mapping of names to integers, not of type {type(values).__name__}")
        names = [field.name for field in fields(self)]
        for name, value in values.items():
            if name not in names:
                raise UserError(f"there is no limit {name!r}; the limits are {', '.join(names)}")
            if isinstance(value, bool) or not isinstance(value, Integral) or not 0 < int(value) < 2**62:
                is_huge = isinstance(value, int) and value.bit_length() > 80
                found = f"has {value.bit_length()} bits" if is_huge else f"is {value!r}"
                raise UserError(f"the limit {name} must be a positive integer below 2^62, but {found}")
        return replace(self, **{name: int(value) for name, value in values.items()})

    def check(self, name: str, value: int, finding: str, *where: str | int) -> None:
        """Refuse a value past the named limit. ``finding`` says what is too large, with {} in place of its size."""
        if value > getattr(self, name):
            raise self.excess(name, value, finding, *where)

    def excess(self, name: str, value: int, finding: str, *where: str | int) -> UserError:
        """Return the refusal that ``check`` raises."""
        return self.refusal(name, finding.replace("{}", _amount(name, value)).replace("about over", "over"), *where)

    def refusal(self, name: str, finding: str, *where: str | int) -> UserError:
        limit, example = _amount(name, getattr(self, name)), "SIZE" if name in _SIZES else "N"
        return UserError(f"{finding}, past the limit of {limit}; --limit {name}={example} raises it", *where)


DEFAULT_LIMITS = Limits()
_SIZES = ("memory", "unpacked", "sample")


def _amount(name: str, value: int) -> str:
    if name == "work":
        return (
            "over 10^60 operations"
            if value > 1e60
            else f"{value:.2g} operations".replace("e+0", "e").replace("e+", "e")
        )
    if value >> 80:
        return f"over 2^{value.bit_length() - 1}{' bytes' if name in _SIZES else ''}"
    if name not in _SIZES:
        return f"{value:,}"
    return f"{value / 2**30:,.1f} GiB" if value >> 30 else f"{value / 2**20:,.1f} MiB"
