"""Time the two values of ``--products``: the paper's Algorithm 1, and precomputed tensors."""

from __future__ import annotations

from time import perf_counter

from rich.table import Table

from agdecode._paper.basis_products import MapsByEvaluation
from agdecode._paper.tables import paper_tables
from benchmarks.measure import Ours, race
from benchmarks.specs import precomputed

PRODUCTS = {
    "Klein [23,4] GF(8)": "field: 8\ncurve: klein\nD: all\nG: [{place: [0, 1, 0], multiplicity: 6}]\ns: 4\nl: 7\n",
    "Hermitian [64,10] GF(16)": "field: 16\ncurve: hermitian\nD: affine\nG: 15\ns: 2\nl: 4\n",
    "Suzuki [64,5] GF(8)": "field: 8\ncurve: suzuki\nD: affine\nG: 13\ns: 3\nl: 6\n",
    "RS[256,64] GF(256)": "field: 256\ncurve: line\nD: affine\nG: 63\ns: 2\nl: 4\n",
    "Hermitian [512,73] GF(64)": "field: 64\ncurve: hermitian\nD: affine\nG: 100\ns: 2\nl: 4\n",
}


def compare_products() -> Table:
    headers = "code", "field of E", "deg E", "finding E", "basis, tensor", "basis, evaluation", "ratio"
    table = Table(*headers, title="--products, in ms")
    for name, spec in PRODUCTS.items():
        setup, start = precomputed(spec), perf_counter()
        by_evaluation = MapsByEvaluation.of(paper_tables(setup.code.supercode, setup.parameters))
        set_up, E = perf_counter() - start, by_evaluation.E.places
        tensor, evaluation = (t.stages["basis"] for t in race([Ours(setup), Ours(setup, by_evaluation=True)], 7))
        times = (f"{seconds * 1e3:.1f}" for seconds in (set_up, tensor, evaluation))
        table.add_row(name, str(E.field), str(len(E)), *times, f"{evaluation / tensor:.1f}")
    return table
