"""The symbols that a line of hex holds."""

import re
from contextlib import suppress

from agdecode._algebra import Field
from agdecode._errors import UserError
from agdecode._formats.items import Chunk
from agdecode._text import excerpt

_NOT_A_DIGIT = re.compile("[^0-9a-fA-F?]")
_UNKNOWN = bytes.maketrans(b"?0123456789abcdefABCDEF", b"f" + b"0" * 22)
_IS_NONZERO = bytes([0] + [1] * 255)


def hex_bytes(digits: str) -> Chunk:
    """Read an even number of digits, with blanks between bytes or none. A byte with a ? in it is erased."""
    if "?" not in digits:
        return Chunk(bytes.fromhex(digits))
    data, marks = bytes.fromhex(digits.replace("?", "0")), bytes.fromhex(digits.encode().translate(_UNKNOWN).decode())
    erased = marks.translate(_IS_NONZERO)
    # A byte is erased whole, also where one of its digits is known.
    if 0x0F in marks or 0xF0 in marks:
        data = bytes(0 if is_erased else byte for byte, is_erased in zip(data, erased, strict=True))
    return Chunk(data, erased)


def split_groups(line: str) -> list[str]:
    """Split a line into its groups of digits, without separators, prefixes, brackets and any comment."""
    line = line.partition("#")[0].strip()
    if line.startswith(("[", "{")) and line.rstrip(",; \t").endswith(("]", "}")):
        line = line.lstrip("[{ \t\n").rstrip("]},; \t\n")
    return re.sub("0[xX]|[,;:\"']", " ", line).split()


def hex_groups(line: str) -> list[str]:
    """Split a line into its groups of digits, and refuse any other character."""
    groups = split_groups(line)
    if stray := _NOT_A_DIGIT.search("".join(groups)):
        raise UserError(f"{excerpt(stray[0])} is not a hex digit")
    return groups


def with_strays_erased(groups: list[str]) -> tuple[list[str], int]:
    """Put ? for each character that is no digit, and count them."""
    marked = [_NOT_A_DIGIT.subn("?", group) for group in groups]
    return [group for group, _ in marked], sum(count for _, count in marked)


def line_bytes(line: str) -> Chunk:
    """Read a line as bytes, however many they are. A lone digit between separators is a byte too."""
    with suppress(ValueError):
        return hex_bytes(line)
    groups = hex_groups(line)
    if max(map(len, groups), default=0) <= 2:
        groups = [group.zfill(2) for group in groups]
    if any(len(group) % 2 for group in groups):
        raise UserError("an odd number of hex digits makes no whole bytes")
    return hex_bytes("".join(groups))


def fewest_digits(field: Field) -> int:
    return len(f"{field.order - 1:x}")


def narrow_symbols(digits: str, width: int) -> Chunk:
    """Read symbols of ``width`` digits each, which is one less than their bytes have."""
    symbols = digits if width == 1 else [digits[start : start + width] for start in range(0, len(digits), width)]
    return hex_bytes("0" + "0".join(symbols))._replace(digits=width)


def separate_symbols(groups: list[str], field: Field) -> Chunk:
    """Read each group as a symbol, however many digits it has."""
    width, symbols = 2 * field.symbol_bytes, list[str]()
    if all(len(group) == width for group in groups):
        return hex_bytes("".join(groups))
    for position, group in enumerate(groups):
        if "?" not in group and len(group.lstrip("0")) > width:
            raise UserError(field.outside(position, int(group, 16) if len(group) < 100 else excerpt(group)))
        symbols.append("?" * width if "?" in group else group[-width:].zfill(width))
    is_narrow = width > 2 and all(len(group) == width - 1 == fewest_digits(field) for group in groups)
    return hex_bytes("".join(symbols))._replace(digits=width - 1 if is_narrow else 0)
