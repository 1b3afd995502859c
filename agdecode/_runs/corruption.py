"""The work of ``corrupt`` on a batch of frames."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from agdecode._formats.input_batch import within_field
from agdecode._frames.layout import Layout
from agdecode._words.batch import Batch

# Damages some blocks. It passes over the rows in the dictionary, and adds a cause there for each that it must refuse.
Damage = Callable[[Batch, dict[int, str]], Batch]


def corrupted(layout: Layout, frames: Batch, damage: Damage) -> tuple[Batch, dict[int, str]]:
    """Damage each block, and keep the markers as they came. A block that is refused stands for its frame."""
    causes: dict[int, str] = {}
    if layout.framing.is_bare:
        return damage(frames, causes), causes
    symbols = frames.rows.copy()
    erased = np.zeros(symbols.shape, bool) if frames.erased_rows is None else frames.erased_rows.copy()
    # Noise is drawn in the order of the blocks, so blocks of two lengths are damaged a frame at a time.
    step = len(frames) if len(layout.groups) == 1 else 1
    for start in range(0, len(frames), step):
        rows, groups = slice(start, start + step), []
        for blocks in layout.blocks(frames[rows]):
            blocks, refused = within_field(blocks, layout.code.field)
            groups.append(damage(blocks, refused))
            causes |= {start + row * step // len(blocks): refused[row] for row in sorted(refused)}
        masks = [np.zeros(own.rows.shape, bool) if own.erased_rows is None else own.erased_rows for own in groups]
        bodies = layout.bodies_of([own.rows for own in groups])
        layout.without_marker(symbols)[rows] = layout.without_marker(layout.frames(bodies))
        layout.without_marker(erased)[rows] = layout.interleaved(masks)
    return Batch.of_rows(symbols, erased if erased.any() else None), causes
