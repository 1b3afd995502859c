"""Reads the lines of a table of words as they arrive: any title and header, and then the rows."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import replace
from functools import cache

from agdecode._codes.received import Received
from agdecode._errors import UserError
from agdecode._text import as_windows_text, excerpt, is_undecoded
from agdecode._words.cells import Columns, is_blank
from agdecode._words.headers import MOST_HEADINGS, counts_columns, header_of
from agdecode._words.lines import Lines, Numbered
from agdecode._words.stacks import EMPTY_CELL, read_stacked
from agdecode._words.surveys import ColumnGuess, Row, row_of, survey_of
from agdecode._words.words import Label, Line, Notation, Shape, reads

# The rows that decide the layout of a table without a header, and the characters after which fewer have to do.
_SAMPLE_ROWS, _SAMPLE_SIZE = 16, 2**18


def read_sheet(lines: Lines, shape: Shape, notation: Notation) -> Iterator[Line | None]:
    """Every line but the blank ones, the comments, and a title or header before the first word.

    None says that all that has arrived has been given.
    """
    # Each warning is given once.
    shape = replace(shape, warn=cache(shape.warn))
    columns, headings, first = _headings(lines, shape, notation)
    if first is None:
        yield from headings
        return
    lines.put_back(first)
    survey = ColumnGuess(columns)
    if columns is None:
        if isinstance(first[1], str) and shape.length > 2 and counts_columns(first[1], shape.length):
            shape.warn(f"line {first[0]} is taken as a word, though it looks like a header of column numbers")
        yield from read_stacked(lines, shape, notation)
        yield from _long_lines(lines, shape, notation)
        survey = yield from _first_rows(lines, shape, notation)
    yield from _rows(lines.rest(), survey, shape, notation)


def _headings(lines: Lines, shape: Shape, notation: Notation) -> tuple[Columns | None, list[Line], Numbered]:
    """The columns that a header names, what to refuse if no row follows, and the first row."""
    columns, headings = None, list[Line]()
    for numbered in lines:
        if numbered is None:
            continue
        number, line = numbered
        if isinstance(line, UserError):
            return columns, headings, numbered
        text = as_windows_text(line) if is_undecoded(line) else line
        header = header_of(text, shape.length) if len(headings) < MOST_HEADINGS and notation.is_heading(text) else None
        # Under a column of ids, a row may start with any text.
        if header and (columns is None or columns.id is None or (header.is_certain and header.columns)):
            if not header.is_certain:
                shape.warn(f"line {number} is taken as a title or header: {excerpt(text.strip())}")
            if header.remark:
                shape.warn(header.remark)
            columns = header.columns
            error = f"expected {shape.length} {shape.unit}, found {excerpt(text.strip())}"
            headings.append(Line({"line": number}, error=error))
        elif line.strip() == EMPTY_CELL or list(_rows([numbered], ColumnGuess(columns), shape, notation)):
            return columns, headings, numbered
    return columns, headings, None


def _long_lines(lines: Lines, shape: Shape, notation: Notation) -> Iterator[Line | None]:
    """The lines at the start that hold several words each. After a line of one word, such a line is damaged."""
    for numbered in lines:
        if numbered is None:
            yield None
            continue
        number, line = numbered
        if isinstance(line, str) and is_blank(line):
            continue
        is_one = isinstance(line, UserError) or reads(lambda text: notation.word(text, {}), line)
        parts = [] if is_one else notation.parts(str(line))
        if len(parts) < 2:
            lines.put_back(numbered)
            return
        shape.warn(f"a line holds the digits of several words, and is cut after every {shape.length} symbols")
        yield from _rows(((number, part) for part in parts), ColumnGuess(), shape, notation)


def _first_rows(lines: Lines, shape: Shape, notation: Notation) -> Generator[Line | None, None, ColumnGuess]:
    """Each row is read in the light of those that have arrived with it or before it. None is waited for."""
    held: list[Numbered] = []
    sample: list[Row] = []
    count, size = 0, 0

    def release() -> Generator[Line | None, None, ColumnGuess]:
        survey = survey_of(sample, shape)
        if survey.remark:
            shape.warn(survey.remark)
        yield from _rows(held, survey, shape, notation)
        held.clear()
        return survey

    for numbered in lines:
        held.append(numbered)
        if numbered is None:
            yield from release()
        elif isinstance(numbered[1], str) and not is_blank(numbered[1].partition("#")[0]):
            count, size = count + 1, size + len(numbered[1])
            sample += filter(None, [row_of(numbered[1], shape, notation)])
            if count == _SAMPLE_ROWS or (count > 2 and size > _SAMPLE_SIZE):
                break
    return (yield from release())


def _rows(lines: Iterable[Numbered], survey: ColumnGuess, shape: Shape, notation: Notation) -> Iterator[Line | None]:
    plain = None if survey.columns or survey.is_wide or survey.margin else notation.plain
    for numbered in lines:
        if numbered is None:
            yield None
            continue
        number, line = numbered
        label: Label = {"line": number}
        try:
            if isinstance(line, UserError):
                raise line
            symbols = plain(line) if plain else None
            word = _word(line, label, survey, shape, notation) if symbols is None else symbols
            if word is not None:
                yield Line(label, word)
        except UserError as error:
            yield Line(label, error=str(error))


def _word(line: str, label: Label, survey: ColumnGuess, shape: Shape, notation: Notation) -> Received | None:
    if line.lstrip().startswith("{") and not survey.columns:
        return notation.word(_readable(line, shape.warn), label)
    try:
        text = survey.split(line, label, shape.length)
    finally:
        if "id" in label:
            label["id"] = _readable(label["id"], shape.warn)
    symbols = notation.plain(text)
    return notation.word(text, label) if symbols is None else symbols


def _readable(text: str, warn: Callable[[str], None]) -> str:
    if not is_undecoded(text):
        return text
    warn("the ids are not UTF-8, and are read as Windows-1252; save the file as UTF-8 if they are in another code page")
    return as_windows_text(text)
