"""Dumps with an offset on each line, as xxd, hexdump -C and od -tx1 print them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from agdecode._errors import UserError
from agdecode._formats.hex.digits import hex_bytes
from agdecode._formats.items import Chunk, Item, Skipped, StreamPart
from agdecode._formats.options import ReadOptions
from agdecode._formats.source import Lines

_BYTE = "[0-9a-fA-F?]{2}"
_XXD = re.compile(rf"\s*([0-9a-fA-F]{{6,16}}): ((?:{_BYTE})++(?: (?:{_BYTE})++)*+)(?:  (.*)| ?)")
_HEXDUMP = re.compile(rf"\s*([0-9a-fA-F]{{6,16}})((?:  ?{_BYTE})*+) *(?:[|>](.*)[|<])?")
_SWAPPED_HEXDUMP = re.compile(r"0{7}(?: [0-9a-f]{4}){1,8} *")
# xxd -e fills a last group from the right.
_PADDED_GROUP = re.compile(r"\s*[0-9a-fA-F]{8}:(?: [0-9a-fA-F]{4,})* {3,}[0-9a-fA-F]{2,} {2,}\S.*")
_SHOWN = bytes(byte if 32 <= byte < 127 else ord(".") for byte in range(256))
# A longer gap is more likely a damaged offset than lost lines. Repeats are also given in pieces of this size.
_LONGEST_GAP = 2**16


class _Row(NamedTuple):
    offset: str
    groups: list[str]
    # The column that shows the bytes as characters, if there is one.
    text: str
    # The bases that the offset may be in, the likeliest first.
    bases: tuple[int, ...]


def starts_dump(line: str, *, is_word: bool) -> bool:
    """Say whether a line starts a dump. One that is also a word in groups of digits needs its column of text."""
    line = line.rstrip("\n")
    if not is_word and (line.startswith("00000000: ") or _is_swapped(line)):
        return True
    row = _row(line)
    if row is None or not row.groups:
        return False
    return bool(row.text) or (not is_word and not row.offset.strip("0"))


def read_dump(lines: Lines, options: ReadOptions) -> Iterator[Item]:
    """Place each line by its offset, so that the bytes of a lost or damaged one are erased, and no others move."""
    last, offset, width, repeats, repeated = StreamPart(0, Chunk(b"")), "0", 0, False, 0
    bases: tuple[int, ...] = ()
    unread: list[int] = []
    for numbered in lines:
        if numbered is None:
            yield None
            continue
        number, line = numbered
        if isinstance(line, str) and line.strip()[:1] in ("", "#", "*"):
            repeats = repeats or line.strip() == "*"
            continue
        row = _checked_row(number, line.rstrip("\n")) if isinstance(line, str) else None
        if row is None:
            unread.append(number)
            continue
        part = StreamPart(number, hex_bytes("".join(row.groups)))
        if not width:
            width, bases = len(part.chunk.data) or 1, row.bases
        if not (last.line or unread):
            if row.offset.strip("0"):
                options.warn(f"the dump starts at the offset {row.offset}, which is taken as the start of the data")
        else:
            gaps = _gaps(offset, row.offset, len(last.chunk.data), width, bases)
            if len(gaps) > 1 and all(gaps.values()):
                gaps = _confirmed(gaps, row, width, lines)
            gap, bases = next(iter(gaps.values()), -1), tuple(gaps)
            is_repeat = repeats and last.chunk.data and not unread
            if gap < 0 or (gap > _LONGEST_GAP and not is_repeat):
                raise UserError(f"line {number}: the offset {row.offset} does not follow from {offset} in the dump")
            if is_repeat:
                repeated += gap
                options.limits.check("unpacked", repeated, f"line {number}: the dump's * lines stand for {{}}")
                yield from _repeats(last, gap // width)
            elif gap:
                cause = f"line {unread[0]} cannot be read" if unread else f"lines are missing before line {number}"
                options.warn(f"{cause}, so {gap} bytes of the dump are erased")
                yield from _repeats(StreamPart(number, hex_bytes("??" * width)), gap // width)
            elif unread:
                options.warn(f"line {unread[0]} is no part of the dump, and is skipped")
        last, offset, repeats, unread = part, row.offset, False, []
        if part.chunk.data:
            yield part
    if repeats:
        raise UserError("the dump ends in a * line, without the offset that says how far it repeats")
    for number in unread:
        yield Skipped(number, "the line is not an offset followed by bytes, as the rest of the dump is")


def _confirmed(gaps: dict[int, int], row: _Row, width: int, lines: Lines) -> dict[int, int]:
    """Where a gap fits several bases, as 400 does in octal and decimal, keep those that the next offset fits too."""
    ahead, later = [], None
    for numbered in filter(None, lines):
        ahead.append(numbered)
        if (later := _row(str(numbered[1]).rstrip("\n"))) or len(ahead) > 2:
            break
    lines.put_back(*ahead)
    fitting = _gaps(row.offset, later.offset, len("".join(row.groups)) // 2, width, tuple(gaps)) if later else {}
    return {base: gaps[base] for base in fitting} or gaps


def _row(line: str) -> _Row | None:
    if match := _XXD.fullmatch(line):
        bases: tuple[int, ...] = (16, 10)
    elif match := _HEXDUMP.fullmatch(line):
        bases = (8, 10) if len(match[1]) == 7 else (16,)
    else:
        return None
    return _Row(match[1], match[2].split(), (match[3] or "").strip(), bases)


def _checked_row(number: int, line: str) -> _Row | None:
    """Parse a line, and refuse a dump whose text shows another byte order. People edit digits, so it may differ."""
    advice = "make the dump with plain xxd or hexdump -C"
    swapped = f"line {number}: the dump has its bytes swapped, as little-endian numbers; {advice}"
    row = _row(line)
    if row is None or len(row.text) > sum(map(len, row.groups)) // 2:
        if _is_swapped(line):
            raise UserError(swapped)
        return None
    digits = "".join(row.groups)
    if not row.text or "?" in digits or _shown(bytes.fromhex(digits)) == row.text:
        return row
    if _shown(b"".join(bytes.fromhex(group)[::-1] for group in row.groups)) == row.text:
        raise UserError(swapped)
    is_binary = set(map(len, row.groups)) == {8} and not digits.strip("01")
    if is_binary and _shown(bytes(int(group, 2) for group in row.groups)) == row.text:
        raise UserError(f"line {number}: the dump is in binary digits; {advice}")
    return row


def _is_swapped(line: str) -> bool:
    return bool(_SWAPPED_HEXDUMP.fullmatch(line) or _PADDED_GROUP.fullmatch(line))


def _shown(data: bytes) -> str:
    return data.translate(_SHOWN).decode().strip()


def _gaps(before: str, offset: str, given: int, width: int, bases: tuple[int, ...]) -> dict[int, int]:
    """Count the bytes between two lines, for each base in which they are whole lines."""
    gaps = {}
    for base in bases:
        if int(max(before + offset), 16) < base:
            gap = int(offset, base) - int(before, base) - given
            if gap == 0 or (gap > 0 and given in (0, width) and gap % width == 0):
                gaps[base] = gap
    # A base in which nothing is missing is the likeliest.
    return dict(sorted(gaps.items(), key=lambda pair: pair[1] > 0))


def _repeats(part: StreamPart, count: int) -> Iterator[StreamPart]:
    most = max(1, _LONGEST_GAP // len(part.chunk.data))
    for done in range(0, count, most):
        yield StreamPart(part.line, Chunk.joined([part.chunk] * min(most, count - done)))
