"""Time each kernel set against the portable one, on whole words."""

from __future__ import annotations

import os
from unittest.mock import patch

from rich.table import Table

from agdecode._clock import STEPS
from agdecode._kernels import kernel_sets
from benchmarks.measure import Ours, ms, race
from benchmarks.specs import hermitian, precomputed, reed_solomon, title

# The spec, and the number of words.
CASES = [
    (reed_solomon(256, 255, 64), 200),
    (hermitian(64, 100), 30),
    (hermitian(49, 55), 30),
    (reed_solomon(251, 250, 70), 100),
    (reed_solomon(2**16, 1024, 256), 20),
    (reed_solomon(65537, 1024, 256), 20),
    (reed_solomon(2**64 - 2**32 + 1, 1024, 256), 10),
]


def compare_kernel_sets() -> Table:
    table = Table("code", "τ", "kernels", *STEPS, "word", "speed-up", title="Median ms per word, s = 2, l = 4")
    for spec, words in CASES:
        decoders = []
        for kernel_set in kernel_sets():
            with patch.dict(os.environ, AGDECODE_KERNELS=kernel_set):
                decoders.append(precomputed(spec))
        timings = race(list(map(Ours, decoders)), words)
        for setup, timing in zip(decoders, timings, strict=True):
            times, ratio = map(ms, (*timing.stages.values(), timing.total)), f"{timings[0].total / timing.total:.1f}"
            table.add_row(title(setup), str(setup.parameters.radius), setup.code.field.kernel_set, *times, ratio)
    return table
