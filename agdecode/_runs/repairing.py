"""The work of ``repair`` on a piece of its input. What it gives is plain data, which a worker can send back."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from agdecode._algebra.field import Array
from agdecode._codes.framing import Framing
from agdecode._codes.llrs import LLR_BYTES, BitBasis
from agdecode._decoders.ladder import Options
from agdecode._decoders.nearest import AMBIGUOUS, FAILED
from agdecode._decoders.setup import Setup
from agdecode._runs.doubts import doubts
from agdecode._runs.lengths import ladders
from agdecode._runs.mending import RepairedFrames, mend, mend_llrs
from agdecode._words.captures import Piece
from agdecode._words.formats import LLR_FORMATS
from agdecode._words.layout import Layout
from agdecode._words.octets import to_bytes
from agdecode._words.writing import in_hex_lines

_LEFT = {FAILED: "failed", AMBIGUOUS: "ambiguous"}


class Repaired(NamedTuple):
    data: bytes
    report: str
    # The blocks of each status, the "symbols" that were changed, and the ``doubts``.
    counts: Counter[str]


@dataclass(frozen=True)
class RepairTask:
    framing: Framing
    options: Options
    keep_parity: bool
    input_format: str
    wants_report: bool

    @property
    def as_hex(self) -> bool:
        return self.input_format == "hex"

    @property
    def of_llrs(self) -> bool:
        return self.input_format in LLR_FORMATS

    def skipped(self, piece: Piece) -> bytes:
        """What stands for a piece that is no frame. LLRs become their hard decisions, with zeros to fill a byte."""
        if self.of_llrs:
            return np.packbits(piece.llrs < 0).tobytes()
        return in_hex_lines(piece.data, 1, piece.erased) if self.as_hex else piece.data

    def __call__(self, setup: Setup) -> Callable[[Piece], Iterator[Repaired | Piece]]:
        """A piece that is no frame is given back."""
        whole, width = Layout.of(self.framing, setup.code, setup.limits), setup.code.field.symbol_bytes
        ladder = ladders(setup, self.framing, self.options)

        def repair(piece: Piece) -> Iterator[Repaired | Piece]:
            if not piece.size:
                yield piece
                return
            if self.of_llrs:
                layout = whole.less((whole.bits - piece.llrs.shape[1]) // whole.spelling.m)
                mended = mend_llrs(layout, ladder, piece.llrs)
                frames = layout.frames(mended.received)
            else:
                layout = whole.less(whole.length - piece.size // width)
                frames = layout.symbols(piece.data).reshape(len(piece), -1)
                erased = None if piece.erased is None else piece.erased.reshape(len(piece), -1, width).max(axis=2)
                mended = mend(layout, ladder, frames, erased)
            changes = _changed_llrs if self.of_llrs else _changed_bytes
            report = "".join(_report(piece, mended, changes)) if self.wants_report else ""
            counts = _counts(mended.errors) + doubts(frames, mended)
            if self.of_llrs and layout is not whole and counts["failed"]:
                counts["cut"] = layout.bits
            yield Repaired(self._output(layout, piece, mended), report, counts)

        return repair

    def _output(self, layout: Layout, piece: Piece, mended: RepairedFrames) -> bytes:
        width = layout.code.field.symbol_bytes
        data = to_bytes(mended.frames if self.keep_parity else mended.data, width)
        if not self.as_hex:
            return data
        unknown = None
        if piece.erased is not None:
            by_symbol = piece.erased.reshape(len(piece), -1, width)
            unknown = by_symbol & layout.left(by_symbol.max(axis=2), mended.errors)[:, :, None]
            unknown = unknown if self.keep_parity else layout.data(layout.without_marker(unknown))
        return in_hex_lines(data, len(piece), unknown)


def _counts(errors: Array) -> Counter[str]:
    masks = {"clean": errors == 0, "repaired": errors > 0} | {name: errors == mark for mark, name in _LEFT.items()}
    counts = Counter({name: int(np.count_nonzero(mask)) for name, mask in masks.items()})
    counts["symbols"] = int(errors.clip(0).sum())
    return counts


def _changed_bytes(piece: Piece, mended: RepairedFrames) -> tuple[Array, Array]:
    """Their offsets in the input, and the positions of their symbols, counted through all frames of the piece."""
    width = mended.layout.code.field.symbol_bytes
    differs = np.frombuffer(to_bytes(mended.frames, width), np.uint8) != np.frombuffer(piece.data, np.uint8)
    (changed,) = (differs if piece.erased is None else differs | piece.erased).nonzero()
    return piece.offset + changed, changed // width


def _changed_llrs(piece: Piece, mended: RepairedFrames) -> tuple[Array, Array]:
    """The same for the LLRs whose signs were wrong."""
    layout, m = mended.layout, mended.layout.spelling.m
    differs = BitBasis(m).bits(layout.without_marker(mended.frames ^ layout.frames(mended.received)))
    (frames, bits), marker = differs.nonzero(), layout.bits - differs.shape[1]
    offsets = piece.offset // LLR_BYTES + frames * layout.bits + marker + bits
    return offsets, (frames + 1) * layout.length - (differs.shape[1] - 1 - bits) // m - 1


def _report(
    piece: Piece, mended: RepairedFrames, changes: Callable[[Piece, RepairedFrames], tuple[Array, Array]]
) -> Iterator[str]:
    layout = mended.layout
    errors, per_frame = mended.errors.ravel(), layout.framing.interleave
    (numbers,) = errors.nonzero()
    if not len(numbers):
        return
    changed, positions = changes(piece, mended)
    owners = layout.owners[positions % layout.length]
    changed, blocks = changed[owners >= 0], (positions // layout.length * per_frame + owners)[owners >= 0]
    by_block = np.argsort(blocks, kind="stable")
    offsets = changed[by_block].tolist()
    starts, stops = np.searchsorted(blocks[by_block], [numbers, numbers + 1]).tolist()
    first = piece.number * per_frame + 1
    for number, count, start, stop in zip(numbers.tolist(), errors[numbers].tolist(), starts, stops, strict=True):
        status, own = (_LEFT[count], []) if count < 0 else ("repaired", offsets[start:stop])
        yield f'{{"block": {first + number}, "status": "{status}", "offsets": {own}}}\n'
