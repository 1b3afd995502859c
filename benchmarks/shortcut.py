"""Time the list decoder with and without the shortcut, which tries the cheaper unique decoders first."""

from __future__ import annotations

from rich.table import Table

from benchmarks.measure import Ours, ms, race
from benchmarks.specs import hermitian, pair, precomputed, reed_solomon, title


def compare_shortcut() -> Table:
    table = Table("code", "s, l", "errors", "full path", "with the shortcut", "ratio", title="The shortcut, in ms")
    for spec, errors in [(reed_solomon(256, 255, 64, 4, 8), 40), (hermitian(64, 100), 100)]:
        setup = precomputed(spec)
        for weight in (errors, setup.parameters.radius):
            full, short = (
                t.total for t in race([Ours(setup, weight=weight, shortcut=on) for on in (False, True)], 100)
            )
            table.add_row(title(setup), pair(setup), str(weight), ms(full), ms(short), f"{full / short:.2f}")
    return table
