"""The title and the header that a table of words may start with."""

import re
from collections import defaultdict
from typing import NamedTuple

from agdecode._algebra import Field
from agdecode._errors import UserError
from agdecode._formats.notation.symbols import ERASURES, parse_symbol
from agdecode._formats.tables.cells import Columns
from agdecode._text import excerpt

# The lines of title and header that are passed over.
MOST_HEADINGS = 3
_ID_COLUMNS = ("id", "name", "label", "index", "block", "")
_WORD_COLUMNS = ("word", "received", "codeword", "message", "symbols", "rx", "hex")


def loose_cells(line: str) -> list[str]:
    return re.sub("[,;\"']", " ", line).split()


def counts_columns(line: str, length: int) -> bool:
    return loose_cells(line) == list(map(str, range(length)))


def _counts(numbers: list[str]) -> bool:
    return len(numbers) > 1 and any(numbers == list(map(str, range(at, at + len(numbers)))) for at in (0, 1))


def is_heading(line: str, field: Field, length: int) -> bool:
    """Say whether a line is text that starts with a word and has few symbols, or numbers the columns after an index."""
    cells = loose_cells(line[: 100 * length + 1000])
    # With too few columns, it is still a header, under which no index can pass for a symbol.
    if line[0:1] in ",;\t" and any(counts_columns(line, count) for count in (length, max(3, length - 1))):
        return True
    if cells and cells[0].lower() in ("id", "index") and _counts(cells[1:]):
        return True
    if not cells or not cells[0][0].isalpha() or re.search(r"[\[\0\\^]|Z\(|(?i:\bnan\b)", line):
        return False
    if (
        all(re.fullmatch("[0-9a-fA-F]{2,}", cell) for cell in cells)
        and len({cell[0] for cell in cells}) + (len(cells) == 1) > 1
    ):
        return False
    symbols = sum(_is_symbol(cell, field) for cell in cells)
    if len(cells) == length and symbols and length > 4:
        return False
    return not _is_symbol(cells[0], field) and 2 * symbols < max(length, len(cells))


def _is_symbol(cell: str, field: Field) -> bool:
    try:
        return cell in ERASURES or parse_symbol(cell, field) >= 0
    except UserError:
        return False


class Header(NamedTuple):
    # None where the rows hold nothing but symbols.
    columns: Columns | None
    # Whether its names fit the words, so that it can be no title and no damaged word.
    is_certain: bool
    # What the user may not expect of it.
    remark: str = ""


def header_of(line: str, length: int) -> Header:
    delimiter = next((mark for mark in "\t;," if mark in line), " ")
    cells = line.rstrip(delimiter + "\n").split(delimiter.strip(" ") or None)
    names = [name.strip(" \"'\n").lower() for name in cells]
    id_, word = (next((names.index(n) for n in known if n in names), None) for known in (_ID_COLUMNS, _WORD_COLUMNS))
    others = [index for index in range(len(names)) if index != id_]
    if word is None and "id" in names and len(others) == 1 and names[others[0]].isidentifier():
        word = others[0]
    if word is not None and delimiter != " ":
        remark = ""
        if ignored := [names[index] for index in others if index != word]:
            remark = f"the words are read from the column {excerpt(names[word])}, not {excerpt(', '.join(ignored))}"
        return Header(Columns(delimiter, id_, [word], len(names)), True, remark)
    families = _families(names)
    found = [family for family in families if len(family) == length]
    if len(found) == 1:
        numbers, places = zip(*found[0], strict=True)
        remark = ""
        if list(numbers) != sorted(numbers):
            remark = "the header does not number its columns in order; they are read from left to right all the same"
        columns = Columns(delimiter, id_, places, len(names)) if len(names) > length else None
        return Header(columns, length == 1 or _counts(list(map(str, sorted(numbers)))), remark)
    are_names = delimiter != " " and all(name[:1].isalpha() for name in names if name)
    if id_ is not None and len(others) == length:
        return Header(Columns(delimiter, id_, others, len(names)), are_names)
    # With a column too few, each row has n cells, and its id would pass for a symbol.
    if id_ is not None and len(others) == length - 1 and (are_names or length - 1 in map(len, families)) and others:
        remark = f"the header has {len(others)} columns beside that of the ids, but a word has {length} symbols"
        return Header(Columns(delimiter, id_, others, len(names)), True, remark)
    return Header(None, word is not None and len(names) == 1)


def _families(names: list[str]) -> list[list[tuple[int, int]]]:
    """Group names that differ only in a number, such as c0, c1, …. Each is given as that number and its column."""
    families = defaultdict(list)
    for index, name in enumerate(names):
        if match := re.fullmatch(r"(\D*)([0-9]{1,9})(\D*)", name):
            families[match[1] + match[3]].append((int(match[2]), index))
    return list(families.values())
