"""The time that one word spends on each of the four steps."""

from __future__ import annotations

from time import perf_counter

from agdecode._tables import Tables

STEPS = ("interpolate", "basis", "reduce", "roots")


class Clock:
    """It stands still while a table is being built."""

    __slots__ = ("_last", "_tables", "stages")

    def __init__(self, tables: Tables, spent: dict[str, float] | None = None) -> None:
        self.stages = dict(spent) if spent else dict.fromkeys(STEPS, 0.0)
        self._tables, self._last = tables, perf_counter() - tables.seconds

    def lap(self, step: str) -> None:
        now = perf_counter() - self._tables.seconds
        self.stages[step] += now - self._last
        self._last = now
