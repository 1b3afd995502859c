"""Hex that is one stream, and not a word to a line: a dump with offsets, or the wrapped lines of xxd -p."""

import re
from collections.abc import Callable, Iterator

from agdecode._errors import UserError
from agdecode._formats.hex.digits import hex_bytes
from agdecode._formats.hex.dumps import read_dump, starts_dump
from agdecode._formats.items import Item, StreamPart
from agdecode._formats.options import ReadOptions
from agdecode._formats.source import Lines
from agdecode._formats.tables.headers import MOST_HEADINGS
from agdecode._text import excerpt

# The bytes on a line of xxd -p.
_WRAP = 30
_WRAPPED = re.compile(f"(?:[0-9a-fA-F?]{{2}}){{1,{_WRAP}}}")
LineTest = Callable[[str], bool]


def read_stream(lines: Lines, options: ReadOptions, is_word: LineTest, is_title: LineTest) -> Iterator[Item]:
    """Read the stream that the lines start with, if they do. Whatever stands by itself is left in them."""
    titles: list[tuple[int, str]] = []
    for number, line in filter(None, lines):
        if isinstance(line, UserError):
            lines.put_back(*titles, (number, line))
            return
        # Under a header, # may start an id.
        if not (line.strip() if titles else _content(line)):
            continue
        if starts_dump(line, is_word=is_word(line)):
            for place, title in titles:
                options.warn(f"line {place} is taken as a title: {excerpt(title.strip())}")
            lines.put_back((number, line))
            yield from read_dump(lines, options)
            return
        # Without offsets, a line before the stream could be a damaged part of it.
        if not titles and _is_full(_content(line)) and not is_word(line) and _second_agrees(lines, is_word):
            options.warn("60 hex digits are not one word, so the lines are read as one stream, as xxd -p writes it")
            lines.put_back((number, line))
            yield from _read_wrapped(lines, options, is_word)
            return
        if len(titles) == MOST_HEADINGS or not is_title(line):
            lines.put_back(*titles, (number, line))
            return
        titles.append((number, line))
    lines.put_back(*titles)


def _content(line: str | UserError) -> str:
    return line.partition("#")[0].strip() if isinstance(line, str) else "-" * 4 * _WRAP


def _is_full(digits: str) -> bool:
    return len(digits) == 2 * _WRAP and bool(_WRAPPED.fullmatch(digits))


def _second_agrees(lines: Lines, is_word: LineTest) -> bool:
    """Wait for the second line, since a first line of xxd -p could also be a damaged word."""
    second = next((numbered for numbered in lines if numbered and _content(numbered[1])), None)
    if second:
        lines.put_back(second)
    return second is not None and not is_word(_content(second[1])) and len(_content(second[1])) <= 2 * _WRAP


def _read_wrapped(lines: Lines, options: ReadOptions, is_word: LineTest) -> Iterator[Item]:
    """Read xxd -p. A line that is not full and ends no word is held: the next shows whether it is last or damaged."""
    total, ended, warn = 0, 0, options.warn
    held: tuple[int, str | UserError] | None = None
    for numbered in lines:
        if numbered is None:
            yield None
            continue
        number, digits = numbered[0], _content(numbered[1])
        if not digits:
            continue
        is_full = _is_full(digits)
        if not is_full and (held or (len(digits) > 2 * _WRAP and is_word(digits))):
            warn(f"the stream of xxd -p ends before line {(held or numbered)[0]}")
            lines.put_back(*filter(None, (held, numbered)))
            return
        if ended:
            warn(f"line {ended} is short, and is taken as the end of one dump; if it is damaged, the rest is shifted")
        if held:
            warn(f"line {held[0]} is not {2 * _WRAP} hex digits; it is taken to stand for {_WRAP} erased bytes")
            yield StreamPart(held[0], hex_bytes("??" * _WRAP))
            total += _WRAP
        held, ended = None, 0
        if is_full or (_WRAPPED.fullmatch(digits) and (total + len(digits) // 2) % options.size == 0):
            total, ended = total + len(digits) // 2, 0 if is_full else number
            yield StreamPart(number, hex_bytes(digits))
        else:
            held = numbered
    if held and _WRAPPED.fullmatch(_content(held[1])):
        yield StreamPart(held[0], hex_bytes(_content(held[1])))
    elif held:
        lines.put_back(held)
