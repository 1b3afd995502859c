"""Reads the lines of a table of words as they arrive: any title and header, and then the rows."""

from collections.abc import Callable, Generator, Iterable, Iterator
from functools import cache

from agdecode._errors import UserError
from agdecode._formats.items import BadLine, Chunk, Frames, Item, Label, ParsedLine, Skipped, join_masks
from agdecode._formats.options import Notation, ReadOptions
from agdecode._formats.source import Lines, Numbered
from agdecode._formats.tables.cells import Columns, is_blank
from agdecode._formats.tables.column_guess import ColumnGuess, Row, guess_columns, is_doubtful, row_of
from agdecode._formats.tables.headers import MOST_HEADINGS, counts_columns, header_of
from agdecode._formats.tables.one_per_line import EMPTY_CELL, read_one_per_line
from agdecode._text import as_windows_text, excerpt, is_undecoded

# The rows that decide the layout of a table without a header, and the characters after which fewer have to do.
_SAMPLE_ROWS, _SAMPLE_SIZE = 16, 2**18


def read_table(lines: Lines, options: ReadOptions, notation: Notation) -> Iterator[Item]:
    """Yield a word or a refusal for each line, except blank ones, comments, and a title or header at the start."""
    table = _Table(options, notation, cache(options.warn))
    columns, refusals, first = table.headings(lines)
    if first is None:
        yield from refusals
        return
    lines.put_back(first)
    guess = ColumnGuess(columns)
    if columns is None:
        if isinstance(first[1], str) and options.count > 2 and counts_columns(first[1], options.count):
            options.warn(f"line {first[0]} is taken as a word, though it looks like a header of column numbers")
        yield from read_one_per_line(lines, options, notation)
        guess = yield from table.first_rows(lines)
    yield from table.rows(lines.rest(), guess)


class _Table:
    def __init__(self, options: ReadOptions, notation: Notation, warn_once: Callable[[str], None]) -> None:
        self._options, self._notation, self._warn_once = options, notation, warn_once

    def headings(self, lines: Lines) -> tuple[Columns | None, list[Skipped], Numbered]:
        """Read up to the first row. Return the header's columns, what to refuse if no row follows, and that row."""
        options, columns, count, refusals = self._options, None, 0, list[Skipped]()
        for number, line in filter(None, lines):
            if isinstance(line, UserError):
                return columns, refusals, (number, line)
            text = as_windows_text(line) if is_undecoded(line) else line
            is_heading = count < MOST_HEADINGS and self._notation.is_heading(text)
            header = header_of(text, options.count) if is_heading else None
            # Under a column of ids, a row may start with any text.
            if header and (columns is None or columns.id is None or (header.is_certain and header.columns)):
                if not header.is_certain:
                    options.warn(f"line {number} is taken as a title or header: {excerpt(text.strip())}")
                if header.remark:
                    self._warn_once(header.remark)
                cause = f"expected {options.count} {options.unit}, found {excerpt(text.strip())}"
                # A header that fits the words makes a table, even one without rows.
                refusals = [] if header.is_certain else [*refusals, Skipped(number, cause, text=line)]
                columns, count = header.columns, count + 1
            elif line.strip() == EMPTY_CELL or self._is_row(line, ColumnGuess(columns)):
                return columns, refusals, (number, line)
        return columns, refusals, None

    def _is_row(self, line: str, guess: ColumnGuess) -> bool:
        try:
            return self._word(line, {}, guess) is not None
        except UserError:
            return True

    def first_rows(self, lines: Lines) -> Generator[Item, None, ColumnGuess]:
        """Guess the columns from the first rows. From the first row whose reading they decide, all wait for them."""
        held, sample, count, size = list[Numbered](), list[Row](), 0, 0
        for numbered in lines:
            row = None
            if numbered and isinstance(numbered[1], str) and not is_blank(numbered[1].partition("#")[0]):
                count, size = count + 1, size + len(numbered[1])
                row = row_of(numbered[1], self._options.count, self._notation)
                sample += [row] if row else []
            if numbered and (held or (row and is_doubtful(sample, self._options.count))):
                held.append(numbered)
            else:
                yield from self.rows([numbered], ColumnGuess())
            if count == _SAMPLE_ROWS or (count > 2 and size > _SAMPLE_SIZE):
                break
        guess = guess_columns(sample, self._options)
        if guess.remark:
            self._options.warn(guess.remark)
        yield from self.rows(held, guess)
        return guess

    def rows(self, lines: Iterable[Numbered], guess: ColumnGuess) -> Iterator[Item]:
        """Read each line in the given columns. Consecutive lines in the plainest form go on as one item."""
        plain = None if guess.columns or guess.is_wide or guess.margin else self._notation.plain
        numbers, words = list[int](), list[tuple[bytes, bytes]]()
        for numbered in lines:
            if numbered and plain and isinstance(numbered[1], str) and (word := plain(numbered[1])):
                numbers.append(numbered[0])
                words.append(word)
                continue
            if words:
                yield self._frames(numbers, words)
                numbers, words = [], []
            yield from self._row(*numbered, guess) if numbered else [None]
        if words:
            yield self._frames(numbers, words)

    def _frames(self, numbers: list[int], words: list[tuple[bytes, bytes]]) -> Frames:
        data, masks = zip(*words, strict=True)
        return Frames(numbers, Chunk(b"".join(data), join_masks(data, masks), is_llrs=self._options.of_llrs))

    def _row(self, number: int, line: str | UserError, guess: ColumnGuess) -> Iterator[Item]:
        label: Label = {}
        try:
            if isinstance(line, UserError):
                raise line
            word = self._word(line, label, guess)
        except UserError as error:
            chunk, text = (error.chunk, error.text) if isinstance(error, BadLine) else (None, "")
            yield Skipped(number, str(error), label, chunk, line if isinstance(line, str) else text)
            return
        if word:
            if word.warning:
                self._options.warn(f"line {number}: {word.warning}")
            yield Frames([number], word.content, label, word.as_short_block)

    def _word(self, line: str, label: Label, guess: ColumnGuess) -> ParsedLine | None:
        if line.lstrip().startswith("{") and not guess.columns:
            return self._notation.word(self._readable(line), label)
        try:
            text = guess.split(line, label, self._options.count)
        finally:
            if "id" in label:
                label["id"] = self._readable(label["id"])
        plain = self._notation.plain(text)
        return ParsedLine(Chunk(*plain, is_llrs=self._options.of_llrs)) if plain else self._notation.word(text, label)

    def _readable(self, text: str) -> str:
        if not is_undecoded(text):
            return text
        cure = "save the file as UTF-8 if they are in another code page"
        self._warn_once(f"the ids are not UTF-8, and are read as Windows-1252; {cure}")
        return as_windows_text(text)
