"""Measure how the time grows with n, l, s and μ, against the paper's Õ(s²·l^(ω−1)·μ^(ω−1)·(n + g)) at ω = 3."""

from __future__ import annotations

from collections.abc import Sequence
from time import perf_counter
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from rich.table import Table

from benchmarks.measure import Ours, ms, race
from benchmarks.specs import on_first_places, precomputed, reed_solomon, used_l

PAPER = {"n": 1, "l": 2, "s": 2, "μ": 2}


class Series(NamedTuple):
    variable: str
    label: str
    values: Sequence[int]
    seconds: list[float]

    @property
    def exponent(self) -> float:
        """Return the exponent of growth, as the slope of the least-squares line on a log-log plot."""
        return float(np.polyfit(np.log(self.values), np.log(self.seconds), 1)[0])


def _in_n(order: int) -> list[Series]:
    lengths, setups, set_up = [2**e for e in range(12, 17)], [], []
    for n in lengths:
        start = perf_counter()
        setups.append(precomputed(reed_solomon(order, n, n // 4)))
        set_up.append(perf_counter() - start)
    few = [Ours(setup, weight=setup.code.n // 100) for setup in setups]
    times, field = [timing.total for timing in race([*map(Ours, setups), *few], 5)], setups[0].code.field
    return [
        Series("n", f"{field}, τ errors", lengths, times[: len(setups)]),
        Series("n", f"{field}, n/100 errors", lengths, times[len(setups) :]),
        Series("n", f"{field}, precompute", lengths, set_up),
    ]


def _every_block(n: int, s: int, l: int) -> str:
    """Write a spec that needs all l + 1 blocks of the basis. Their sizes fall in steps of deg G, so that is small."""
    return reed_solomon(2**16, n, n * s * (s + 1) // ((l + 1) * (l + 2)) + 1, s, l)


def _series(variable: str, label: str, specs: dict[int, str]) -> Series:
    setups = list(map(precomputed, specs.values()))
    for setup in setups:
        if (
            used_l(setup) * setup.code.supercode.G.degree
            >= setup.parameters.s * (setup.code.n - setup.parameters.radius)
            or used_l(setup) < setup.parameters.l
        ):
            raise AssertionError(f"the {setup.code} leaves a block unused")
    return Series(variable, label, list(specs), [timing.total for timing in race(list(map(Ours, setups)), 5)])


def compare_growth(plot: str | None) -> Table:
    curves = {mu: f"y^{mu} + y = x^{mu + 1} + a*x^3" if mu > 1 else "y" for mu in (1, 2, 4, 8, 16)}
    results = [
        *_in_n(65537),
        *_in_n(2**16),
        _series("l", "GF(2^16), n = 4096, s = 2", {l: _every_block(4096, 2, l) for l in (4, 8, 16, 32, 64)}),
        _series("s", "GF(2^16), n = 1024, l = 16", {s: _every_block(1024, s, 16) for s in (1, 2, 4, 8, 16)}),
        _series("μ", "GF(2^12), n = 2048", {mu: on_first_places(4096, F, 2048, 400) for mu, F in curves.items()}),
    ]
    table = Table("in", "case", "from, to", "first, ms", "last, ms", "ratio", "exponent", "paper", title="Growth")
    for series in results:
        variable, label, values, (first, *_, last) = series
        figures = ms(first), ms(last), f"{last / first:.1f}", f"{series.exponent:.2f}", str(PAPER[variable])
        table.add_row(variable, label, f"{values[0]}, {values[-1]}", *figures)
    if plot:
        _figure(results).savefig(plot, dpi=80)
    return table


def _figure(results: list[Series]) -> Figure:
    figure = Figure(figsize=(11, 8), layout="constrained")
    for axes, (variable, exponent) in zip(figure.subplots(2, 2).flat, PAPER.items(), strict=True):
        shown = [series for series in results if series.variable == variable]
        for series in shown:
            axes.loglog(series.values, series.seconds, "o-", label=f"{series.label}: {series.exponent:.2f}")
        values = np.array(shown[0].values)
        bound = shown[0].seconds[0] * (values / values[0]) ** exponent
        axes.loglog(values, bound, "k--", label=f"the paper's exponent: {exponent}")
        axes.set(xlabel=variable.replace("l", "ℓ"), ylabel="seconds")
        axes.set_xticks(values, list(map(str, values)))
        axes.set_xticks([], minor=True)
        axes.legend(fontsize="small")
    return figure
