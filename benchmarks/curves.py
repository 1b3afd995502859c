"""Time decoding on general curves against C_ab curves with the same parameters."""

from __future__ import annotations

from rich.table import Table

from benchmarks.measure import Ours, race
from benchmarks.specs import on_first_places, precomputed, used_l

# The order, a general curve, a C_ab curve with the same μ, and n, deg G, s and l.
PAIRS = [
    (8, "y^8 + y = x^2*(x^8 + x)", "y^8 + y = x^9 + x^2", (64, 13, 3, 6)),
    (64, "x^9 + y^9 + 1", "y^8 + y = x^9", (512, 100, 2, 4)),
    (256, "x^3*y + y^3 + x", "y^3 + y = x^4 + x^3 + x", (200, 40, 2, 4)),
    (1009, "y^2 = x^6 + x^5 + x", "y^2 = x^5 + 3*x + 1", (900, 200, 2, 4)),
]


def compare_curves() -> Table:
    table = Table("curve", "q", "n", "μ", "ms", "C_ab curve", "ms", "ratio", title="General curves, per word")
    for order, *equations, parameters in PAIRS:
        general, cab = (precomputed(on_first_places(order, equation, *parameters)) for equation in equations)
        if (general.code.n, general.code.supercode.ring.mu, used_l(general)) != (
            cab.code.n,
            cab.code.supercode.ring.mu,
            used_l(cab),
        ):
            raise AssertionError(f"{equations} do not give like codes")
        ours, theirs = (timing.total for timing in race([Ours(general), Ours(cab)], 20))
        sizes = map(str, (order, cab.code.n, cab.code.supercode.ring.mu))
        table.add_row(
            equations[0], *sizes, f"{ours * 1e3:.2f}", equations[1], f"{theirs * 1e3:.2f}", f"{ours / theirs:.2f}"
        )
    return table
