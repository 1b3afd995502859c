"""Time the ``precompute`` command on curves of high genus, or with deep singularities."""

from __future__ import annotations

import json

from rich.table import Table

from benchmarks.command import Workspace
from benchmarks.measure import on_one_core

ROUNDS = 2
_TOWER = "curve: {family: garcia-stichtenoth-1996, level: 4}\nD: all\n"
_PAIR = "s: 1\nl: 1\n"
CURVES = {
    "Fermat, of degree 17": "field: 256\ncurve: x^17 + y^17 + 1\nD: all\n"
    "G: {place: {point: inf, branch: 0}, multiplicity: 1000}\n" + _PAIR,
    "Giulietti–Korchmáros": "field: 729\ncurve: giulietti-korchmaros\nD: all\nG: 600\n" + _PAIR,
    "the same, as a singular plane curve": "field: 729\ncurve: y^28 = x^27 + x - (x^3 + x)^7\nD: all\nG: 600\n" + _PAIR,
    "the 1996 tower at level 4": f"field: 9\n{_TOWER}G: {{place: {{pole: x}}, multiplicity: 70}}\nradius: 5\n",
    "the same, over GF(16)": f"field: 16\n{_TOWER}G: {{place: {{pole: x}}, multiplicity: 400}}\nradius: 5\n",
    "the 1996 tower at level 7": "field: 4\ncurve: {family: garcia-stichtenoth-1996, level: 7}\nD: all\n"
    "G: {place: {pole: x}, multiplicity: 120}\n",
    "norm-trace": "field: 243\ncurve: norm-trace\nD: affine\nG: 6000\n" + _PAIR,
    "Suzuki": "field: 128\ncurve: suzuki\nD: affine\nG: 4000\n" + _PAIR,
}


def compare_hard_curves() -> Table:
    table = Table("curve", "q", "n", "genus", "μ", "s", title="precompute, the whole command")
    for name, spec in CURVES.items():
        with Workspace.of(spec) as workspace, on_one_core():
            seconds = min(workspace.timed("precompute", "--force") for _ in range(ROUNDS))
            record = json.loads(workspace.output.read_text())
        table.add_row(name, *(str(record[key]) for key in ("field", "n", "genus", "mu")), f"{seconds:.1f}")
    return table
