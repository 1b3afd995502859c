"""Time the paper's interpolation basis against the classical banded basis."""

from __future__ import annotations

from math import comb
from statistics import median
from time import perf_counter

from rich.table import Table

from agdecode._algebra.lightest import lightest_row, whole_basis
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._algebra.popov import weak_popov
from agdecode._paper.basis import Maps, interpolant_basis
from benchmarks.measure import maps_of_word, ms
from benchmarks.specs import hermitian, pair, precomputed, reed_solomon, title


def banded_basis(maps: Maps) -> PolyMatrix:
    """Build the banded basis, whose rows are D_t·(z − R)^t for t < s, and then z^(t − s)·(z − R)^s."""
    s, R_t = len(maps.D_t), maps.R_t
    field, mu, rows = R_t[1].field, R_t[1].rows, []
    for t in range(len(R_t) + 1):
        power, blocks = min(t, s), [maps.D_t[t].basis if t < s else PolyMatrix.identity(field, mu)]
        for i in range(power):
            blocks.append(blocks[-1] @ R_t[t - i])
        blocks = [block.scaled((-1) ** i * comb(power, i) % field.p) for i, block in enumerate(blocks)]
        rows.append([PolyMatrix.zero(field, mu, (t - power) * mu), *reversed(blocks)])
    return PolyMatrix.block(rows)


def compare_bases() -> Table:
    headers = "code", "s, l", "banded, plain", "the paper's, plain", "the paper's, as decoded"
    table = Table(*headers, title="Building and reducing a basis, in ms")
    for spec in [
        reed_solomon(256, 255, 64),
        reed_solomon(256, 255, 64, 4, 8),
        reed_solomon(256, 255, 4, 2, 16),
        reed_solomon(2**16, 1024, 6, 2, 32),
        hermitian(64, 100),
        hermitian(64, 20, 2, 10),
    ]:
        setup, runs = precomputed(spec), []
        for seed in range(7):
            (maps, shift), clock = maps_of_word(setup, seed), [perf_counter()]
            banded = weak_popov(banded_basis(maps), shift, 1).weights[0]
            clock.append(perf_counter())
            plain = weak_popov(whole_basis(interpolant_basis(maps)), shift, 1).weights[0]
            clock.append(perf_counter())
            _, (fast,) = lightest_row(interpolant_basis(maps), maps.D_t, shift)
            clock.append(perf_counter())
            if not banded == plain == fast:
                raise AssertionError(f"the bases of the {setup.code} disagree")
            runs.append([clock[i + 1] - clock[i] for i in range(3)])
        table.add_row(title(setup), pair(setup), *(ms(median(column)) for column in zip(*runs, strict=True)))
    return table
