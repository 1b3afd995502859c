"""The blocks in a batch of frames, with the lines, ids and refusals that their records need."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from agdecode._formats.input_batch import Aside, InputBatch
from agdecode._formats.items import Skipped
from agdecode._frames.layout import Layout


def blocks_in(layout: Layout, frames: InputBatch, *, by_number: bool) -> Iterator[InputBatch]:
    """Yield the blocks in their order. Each has its frame's id and line, or else its own number."""
    if layout.framing.is_bare:
        yield frames
        return
    for part in [frames] if len(layout.groups) == 1 else _one_by_one(frames):
        before = 0
        for group, words in zip(layout.groups, layout.blocks(part.words), strict=True):
            count = len(group.positions)
            step, places = (layout.framing.interleave, range(before, before + count)) if by_number else (1, [0] * count)
            asides = list[tuple[int, Aside]]()
            for row, aside in part.asides:
                # A refused frame stands for each of its blocks.
                if isinstance(aside, Skipped) and aside.cause:
                    asides += [(row * count, aside._replace(line=(aside.line - 1) * step + at + 1)) for at in places]
                elif not before:
                    asides.append((row * count, aside))
            lines = np.add.outer((np.array(part.lines, int) - 1) * step + 1, places).ravel().tolist()
            labels = {row * count + at: label for row, label in part.labels.items() for at in range(count)}
            yield InputBatch(words, lines, labels, asides).within(layout.code.field)
            before += count


def _one_by_one(frames: InputBatch) -> Iterator[InputBatch]:
    """Make a batch of each frame and each aside, for a layout in which blocks of two lengths take turns."""
    words = replace(frames, asides=[])
    for own in frames.in_order():
        if isinstance(own, slice):
            yield from (words.part(row, row + 1) for row in range(own.start, own.stop))
        else:
            yield InputBatch(frames.words[:0], [], {}, [(0, own)])
