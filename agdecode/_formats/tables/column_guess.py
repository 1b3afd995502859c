"""What the first rows of a table without a header tell of its columns."""

import re
from collections import Counter
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from agdecode._errors import UserError
from agdecode._formats.items import Label
from agdecode._formats.options import Notation, ReadOptions
from agdecode._formats.tables.cells import Columns, bare_cells, marked
from agdecode._text import lazy_pattern

# A row with more cells than this has a symbol in each, and not a word in one.
_MOST_CELLS = 8
# Random symbols may count up as an index does with no more than one chance in this many.
_ODDS = 2**12
_SCIENTIFIC = lazy_pattern(r"[-+]?[0-9]\.[0-9]+[eE][-+][0-9]+")


class Row(NamedTuple):
    delimiter: str
    first: str
    # The cells in all, those that are empty at the start, and those up to the last that is not.
    cells: int
    start: int
    end: int
    # Whether the first cell is no symbol, and the one later cell that holds a whole word.
    is_named: bool
    word: int | None


class ColumnGuess(NamedTuple):
    columns: Columns | None = None
    # The empty columns on the left.
    margin: int = 0
    # Whether most rows have a cell too many, so that one that ends in an empty cell has too.
    is_wide: bool = False
    # Whether most rows end in a separator, so that one with n cells, the last of them empty, lacks a symbol.
    is_padded: bool = False
    remark: str = ""

    def split(self, line: str, label: Label, length: int) -> str:
        """Return the word's part of a row. Its id goes into the label."""
        if self.columns:
            return self.columns.split(line, label, length)
        found = bare_cells(line) if self.is_wide or self.is_padded else None
        cells = found[1] if found else []
        if self.is_padded and len(cells) == length and not cells[-1]:
            return line
        if self.is_wide and len(cells) == length + 1:
            hint = "if the first is an index, name its column id in a header"
            raise UserError(f"expected {length} symbols, found {length + 1} cells; {hint}")
        return marked(line, length, self.margin)


def row_of(line: str, length: int, notation: Notation) -> Row | None:
    """Describe the cells of a line, unless it is blank or in brackets."""
    found = bare_cells(line)
    filled = [index for index, cell in enumerate(found[1]) if cell] if found else []
    if not found or not filled:
        return None
    delimiter, cells = found
    words = []
    if length > 2 and 1 < len(cells) <= _MOST_CELLS:
        words = [index for index in filled if notation.is_word(cells[index])]
    is_named = bool(re.search(r"[^\W\d]", cells[0])) and not notation.is_symbol(cells[0])
    is_named = is_named and not _SCIENTIFIC.fullmatch(cells[0])
    word = words[0] if len(words) == 1 and words[0] else None
    return Row(delimiter, cells[0], len(cells), filled[0], filled[-1] + 1, is_named, word)


def is_doubtful(rows: list[Row], length: int) -> bool:
    """Say whether later rows could make another word of the last of these rows, or give it an id."""
    row = rows[-1]
    if row.word is not None or row.start or (row.end < row.cells and row.cells >= length):
        return True
    return (row.is_named and row.delimiter != " ") or (row.cells == length + 1 and (row.is_named or _count_up(rows)))


def guess_columns(rows: list[Row], options: ReadOptions) -> ColumnGuess:
    """Guess a table's layout. Each finding needs most of the rows, so that a damaged one changes no other."""
    length = options.count

    def most(holds: Callable[[Row], object]) -> bool:
        return 2 * sum(bool(holds(row)) for row in rows) > len(rows)

    if not rows:
        return ColumnGuess()
    delimiter = Counter(row.delimiter for row in rows).most_common(1)[0][0]
    counts = len(rows) > 1 and _count_up(rows)
    has_ids = counts or (len(rows) > 1 and most(lambda row: row.is_named))
    # A row with nothing but an id says nothing of where the words are.
    places = Counter((row.word, row.cells) for row in rows if row.end > 1 or row.cells == 1)
    for (word, cells), count in places.items():
        if word is not None and 2 * count > places.total() and (has_ids or delimiter != " "):
            remark = f"there is no header, so column 1 is taken as the ids, and column {word + 1} as the words"
            return ColumnGuess(Columns(delimiter, 0, [word], cells), remark=remark)
    is_wide = [row.start == 0 and row.end == length + 1 for row in rows]
    has_room = most(lambda row: row.cells > length)
    if has_ids and has_room and (any(is_wide) or not counts):
        remark = f"the rows have {length + 1} cells and no header, so the first is taken as an id"
        return ColumnGuess(Columns(delimiter, 0, range(1, length + 1), length + 1), remark=remark)
    if sum(is_wide) > max(1, len(rows) / 2):
        return ColumnGuess(is_wide=True)
    margin = min(row.start for row in rows)
    if margin and any(row.end > length for row in rows):
        return ColumnGuess(margin=min(margin, max(row.end for row in rows) - length))
    if margin and has_room:
        remark = "the rows start with an empty cell, which is taken as an erasure, not as an empty column"
        return ColumnGuess(remark=remark)
    remark = ""
    is_index = counts and rows[0].first in ("0", "1", "00", "01") and options.field.order ** len(rows) >= _ODDS
    if is_index and (len(rows) > 2 or has_room):
        remark = "the first column counts the rows, but is read as a symbol; if it is an index, name it id in a header"
    return ColumnGuess(is_padded=most(lambda row: row.cells > length >= row.end), remark=remark)


def _count_up(rows: list[Row]) -> bool:
    """Say whether the first cells are consecutive numbers."""
    are_numbers = all(re.fullmatch("[0-9]{1,18}", row.first) for row in rows)
    return are_numbers and all(int(row.first) == int(before.first) + 1 for before, row in pairwise(rows))
