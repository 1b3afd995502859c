"""What ``decode`` makes of a run of answers, in each --format. It is plain data, which a worker can send back."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

import numpy as np
import orjson

from agdecode._algebra.field import Array
from agdecode._clock import STEPS
from agdecode._codes.code import BlockCode
from agdecode._codes.received import Erased, Other, Words
from agdecode._decoders.lists import EMPTY, Lists
from agdecode._decoders.results import SEARCH_STEPS, Decoding
from agdecode._errors import UserError
from agdecode._words.batches import WordBatch
from agdecode._words.ccsds import dual_basis
from agdecode._words.formats import FORMATS, encoded
from agdecode._words.records import DIGITS, Record, candidate_record, csv_rows, json_line, list_record

_COLUMNS = ["line", "id", "radius", "threshold", "complete", "list_size", "distance", "score", "log_likelihood"]
_COLUMNS += ["message", "codeword", "seconds", "reason", "error"]


@dataclass
class Counts:
    # The number of lists of each size.
    sizes: Counter[int] = field(default_factory=Counter)
    seconds: float = 0.0
    unproved: int = 0
    refused: int = 0
    # The words of LLRs, and those of them whose first candidate is proved.
    searched: int = 0
    likeliest: int = 0

    @staticmethod
    def of(lists: Lists) -> Counts:
        plain, empty = len(lists) - len(lists.others), len(_plain_and_empty(lists))
        counts = Counts(+Counter({0: empty, 1: plain - empty}), plain * lists.seconds)
        for answer in lists.others.values():
            if isinstance(answer, UserError):
                counts.refused += 1
            else:
                counts.sizes[len(answer.candidates)] += 1
                counts.seconds += answer.seconds
                counts.searched += answer.decoder == "search"
                counts.unproved += not answer.complete and answer.decoder != "search"
                counts.likeliest += answer.likeliest
        return counts

    def add(self, other: Counts) -> None:
        self.sizes.update(other.sizes)
        self.seconds += other.seconds
        self.unproved += other.unproved
        self.refused += other.refused
        self.searched += other.searched
        self.likeliest += other.likeliest


@dataclass(frozen=True)
class Output:
    # Lines of JSON or CSV, the bytes of messages, or the records for a table.
    data: str | bytes | list[Record]
    warnings: list[str]
    counts: Counts


@dataclass(frozen=True)
class Style:
    # The values of --format and of --output-format, and what is added to each record.
    record_format: str
    output_format: str = "text"
    timings: bool = False
    shown: tuple[str, ...] = ()
    # Whether symbols are written as the frames had them, in the dual basis.
    dual_basis: bool = False
    # Whether the format of the input is one of LLRs.
    of_llrs: bool = False

    @property
    def csv_columns(self) -> list[str]:
        columns, steps = ([*_COLUMNS, "likeliest"], SEARCH_STEPS) if self.of_llrs else (_COLUMNS, STEPS)
        return [*columns, *self.shown, *([*steps, "decoder"] if self.timings else [])]

    def output(self, code: BlockCode, batch: WordBatch, lists: Lists) -> Output:
        warnings: list[str] = []
        data: str | bytes | list[Record]
        if self.record_format == "messages":
            data, warnings = self._messages(code, batch, lists)
        elif self.record_format == "jsonl":
            data = "\n".join(self._json_lines(code, batch, lists))
        else:
            data = [self._record(code, batch, lists, row) for row in range(len(lists))]
            if self.record_format == "csv":
                data = "\n".join(csv_rows(record, self.csv_columns) for record in data)
        return Output(data, warnings, Counts.of(lists))

    def _record(self, code: BlockCode, batch: WordBatch, lists: Lists, row: int) -> Record:
        answer = lists.answer(code, row)
        if isinstance(answer, UserError):
            return batch.label(row) | {"error": str(answer)}
        word = batch.words[row]
        assert not isinstance(word, UserError)
        candidates = [candidate_record(code, word, found, self.shown) for found in answer.candidates]
        for candidate in candidates if self.dual_basis else []:
            for key in ("message", "codeword"):
                candidate[key] = self._in_basis(code, code.field.array(candidate[key])).tolist()
        return batch.label(row) | list_record(answer, candidates, timings=self.timings)

    def _in_basis(self, code: BlockCode, elements: Array) -> Array:
        return dual_basis(code.field).octets[elements] if self.dual_basis else elements

    def _json_lines(self, code: BlockCode, batch: WordBatch, lists: Lists) -> list[str]:
        """The usual record is written straight from the arrays, in a tenth of the time that a dictionary takes."""
        unusual = lists.others.keys() | batch.ids.keys() | set(_plain_and_empty(lists))
        if self.timings or self.shown or len(unusual) == len(lists):
            return [json_line(self._record(code, batch, lists, row)) for row in range(len(lists))]
        decimals, seconds = code.field.kernels.decimal_rows, orjson.dumps(round(lists.seconds, DIGITS)).decode()
        symbols = self._in_basis(code, lists.codewords)
        messages, codewords = decimals(code.messages(symbols), ", "), decimals(symbols, ", ")
        rows = zip(batch.lines, lists.radii.tolist(), lists.distances.tolist(), messages, codewords, strict=True)
        lines = [
            f'{{"line": {line}, "radius": {radius}, "complete": true, "seconds": {seconds}, '
            f'"candidates": [{{"distance": {distance}, "message": [{message}], "codeword": [{codeword}]}}]}}'
            for line, radius, distance, message, codeword in rows
        ]
        for row in unusual:
            lines[row] = json_line(self._record(code, batch, lists, row))
        return lines

    def _messages(self, code: BlockCode, batch: WordBatch, lists: Lists) -> tuple[bytes, list[str]]:
        """A word without a message keeps its place: as erasures, or as zeros where those cannot be written."""
        messages, can_mark, warnings = code.messages(lists.codewords), FORMATS[self.output_format].is_text, []
        missing: dict[int, Other] = {}
        for row in sorted([*lists.others, *_plain_and_empty(lists)]):
            answer, line = lists.answer(code, row), batch.lines[row]
            if isinstance(answer, Decoding) and answer.candidates:
                messages[row] = code.field.array(answer.candidates[0].message)
                merits = {(found.distance, found.score, found.log_likelihood) for found in answer.candidates[:2]}
                if len(merits) < len(answer.candidates[:2]):
                    warnings.append(f"line {line}: two codewords are equally near; the first one's message is written")
                continue
            messages[row] = 0
            if can_mark:
                missing[row] = Erased(messages[row], np.ones(code.k, bool))
            cause = str(answer) if isinstance(answer, UserError) else answer.reason or "no codeword is near enough"
            written = "?" if can_mark else "zeros (`agdecode repair` would keep it as it came)"
            warnings.append(f"line {line}: {cause}; its message is written as {written}")
        return encoded(Words(self._in_basis(code, messages), missing), self.output_format, code.field), warnings


def _plain_and_empty(lists: Lists) -> list[int]:
    return [row for row in np.flatnonzero(lists.distances == EMPTY).tolist() if row not in lists.others]
