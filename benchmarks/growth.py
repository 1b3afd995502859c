"""Measure how the time grows with n, l, s and μ, against the paper's Õ(s²·l^(ω−1)·μ^(ω−1)·(n + g)) at ω = 3."""

from __future__ import annotations

from collections.abc import Sequence
from time import perf_counter
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from rich.table import Table

from benchmarks.measure import Ours, ms, race
from benchmarks.specs import LONG_FIELDS, hermitian, on_first_places, precomputed, reed_solomon, title, used_l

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

    @property
    def fourfold(self) -> float:
        """Return the largest factor by which the time grows over two doublings of the variable."""
        return max(later / earlier for earlier, later in zip(self.seconds, self.seconds[2:], strict=False))


def _in_n(name: str) -> list[Series]:
    """Time words at the radius. In the first field, also time nearly clean words and the precomputation."""
    order = LONG_FIELDS[name]
    lengths, setups, set_up = [2**e for e in range(12, 17) if 2**e <= order], [], []
    for n in lengths:
        start = perf_counter()
        setups.append(precomputed(reed_solomon(order, n, n // 4)))
        set_up.append(perf_counter() - start)
    series = [Series("n", name, lengths, [timing.total for timing in race(list(map(Ours, setups)), 5)])]
    if name == next(iter(LONG_FIELDS)):
        few = race([Ours(setup, weight=setup.code.n // 100) for setup in setups], 5)
        series.append(Series("n", f"{name}, n/100 errors", lengths, [timing.total for timing in few]))
        series.append(Series("n", f"{name}, precompute", lengths, set_up))
    return series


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
        *(series for name in LONG_FIELDS for series in _in_n(name)),
        _series("l", "GF(2^16), n = 4096, s = 2", {l: _every_block(4096, 2, l) for l in (4, 8, 16, 32, 64)}),
        _series("s", "GF(2^16), n = 1024, l = 16", {s: _every_block(1024, s, 16) for s in (1, 2, 4, 8, 16)}),
        _series("μ", "GF(2^12), n = 2048", {mu: on_first_places(4096, F, 2048, 400) for mu, F in curves.items()}),
    ]
    table = Table("in", "case", "from, to", "first, ms", "last, ms", "fourfold", "exponent", "paper", title="Growth")
    for series in results:
        variable, label, values, (first, *_, last) = series
        figures = ms(first), ms(last), f"{series.fourfold:.1f}", f"{series.exponent:.2f}", str(PAPER[variable])
        table.add_row(variable, label, f"{values[0]}, {values[-1]}", *figures)
    if plot:
        _figure(results).savefig(plot, dpi=80)
    return table


def compare_threads() -> Table:
    table = Table("code", "one thread, ms", "two, ms", "ratio", title="Threads within one word")
    for spec in [
        *(reed_solomon(65537, n, n // 4) for n in (2**10, 2**12, 2**16)),
        reed_solomon(2**16, 2**16, 2**14),
        reed_solomon(2**61 - 1, 2**14, 2**12),
        hermitian(256, 1000),
    ]:
        setup = precomputed(spec)
        one, two = (timing.total for timing in race([Ours(setup), Ours(setup, cores=2)], 7))
        table.add_row(title(setup), ms(one), ms(two), f"{one / two:.2f}")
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
