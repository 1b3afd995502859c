"""The cells of a row, of which the empty ones are erasures."""

import csv
import re
from collections.abc import Sequence
from typing import NamedTuple

from agdecode._errors import UserError
from agdecode._formats.items import Label
from agdecode._text import lazy_pattern

FAILED_CELL = lazy_pattern(r"#(?:N/A\b|NAME\?|(?:DIV/0|VALUE|REF|NUM|NULL|SPILL)!)")


def without_comment(line: str) -> str:
    """Cut off a line's comment. A spreadsheet's error, such as #N/A, is refused instead."""
    text = line.partition("#")[0]
    if failure := FAILED_CELL.match(line, len(text)):
        raise UserError(f"a cell holds the spreadsheet error {failure[0]}")
    return text


def is_blank(line: str) -> bool:
    return not line.strip(' \t\n,;"\xa0')


def split_cells(line: str, delimiter: str) -> list[str]:
    # The length of a line has its own limit, and the module's is one for the whole process.
    if len(line) > csv.field_size_limit():
        csv.field_size_limit(len(line))
    try:
        (cells,) = csv.reader([line.rstrip("\n")], delimiter=delimiter, skipinitialspace=True)
    except csv.Error as error:
        raise UserError(f"not a row of CSV: {error}") from None
    return cells


def delimiter_of(row: str) -> str:
    """Guess the delimiter of a row. A comma or semicolon may be followed by a tab, and a comma may be decimal."""
    unquoted = re.sub('"[^"]*"', "", row) if '"' in row else row
    return next((mark for mark in ";,\t" if mark in unquoted), " ")


def bare_cells(line: str) -> tuple[str, list[str]] | None:
    """Return the delimiter and the cells of a line, unless it is blank or in brackets."""
    row = line.partition("#")[0]
    if is_blank(row) or re.match(r"\s*[\w.]{0,20}[\[({]", row):
        return None
    delimiter = delimiter_of(row)
    try:
        return delimiter, [cell.strip() for cell in split_cells(row.strip() if delimiter == " " else row, delimiter)]
    except UserError:
        return None


def with_marks(cells: Sequence[str]) -> str:
    """Join cells into a line, with ? for each empty one. Plain numbers get the form that is read quickly."""
    if all(map(str.isdigit, cells)):
        return " ".join(cells)
    return ";".join(cell if cell.strip() else "?" for cell in cells)


def marked(line: str, length: int, margin: int = 0) -> str:
    """Put ? in the empty cells of a row without a header. ``margin`` columns on the left of the table are empty.

    Where the cells do not line up with the symbols, the line stays as it is, to be refused for what it lacks.
    """
    found = bare_cells(line)
    if found is None or all(found[1]) or "#" in line.partition(" #")[0]:
        return line
    cells = found[1]
    word = cells[margin : margin + length]
    if len(word) < length or any(cells[:margin]) or any(cells[margin + length :]):
        return line
    # Symbols that share a cell are separated otherwise.
    return line if any(re.search(r"[\w?]\s+[\w?]|,(?!0+$)|;", cell) for cell in word) else with_marks(word)


def _is_id_alone(name: str, cells: list[str], line: str, length: int) -> bool:
    # An open quote is the start of a cell with a line break in it.
    if not name.strip() or sum(map(bool, map(str.strip, cells))) > 1 or line.count('"') % 2:
        return False
    # Without any delimiter, it could as well be a word that has lost its id, or a row with another delimiter.
    is_word = len(name.split()) > 2 or re.search("[,;\t]", name) or re.fullmatch(f"[0-9a-fA-F]{{{length},}}", name)
    return len(cells) > 1 or not is_word


class Columns(NamedTuple):
    """The layout of a table that holds more than the symbols: the column of ids, and those of the word."""

    delimiter: str
    id: int | None
    word: Sequence[int]
    width: int

    def split(self, line: str, label: Label, length: int) -> str:
        """Return the word's part of a row. Its id goes into the label."""
        if is_blank(line) or (line.startswith("#") and line.count(self.delimiter) < self.word[-1]):
            return line
        cells = split_cells(line, self.delimiter)
        name = cells[self.id] if self.id is not None and self.id < len(cells) else None
        if name is not None:
            label["id"] = name if '"' in line else name.rstrip(" ")
        if name and _is_id_alone(name, cells, line, length):
            return with_marks([""] * length)
        if len(cells) <= self.word[-1] or any(map(str.strip, cells[self.width :])):
            raise UserError(f"the row has {len(cells)} cells, but the table has {self.width} columns")
        word = [cells[index] for index in self.word]
        if any(map(str.strip, word)):
            return with_marks(word) if len(word) > 1 else marked(word[0], length)
        if name and name.strip():
            return with_marks([""] * length)
        label.pop("id", None)
        return ""
