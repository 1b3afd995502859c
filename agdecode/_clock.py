"""The stopwatch for the steps of decoding, and the progress of a long search for one word."""

from collections.abc import Callable
from contextvars import ContextVar
from time import perf_counter

from agdecode._tables import Tables

# The paper's four steps; and those of a search by reliability, which are its trials and the hard decoding after them.
STEPS: tuple[str, ...] = ("interpolate", "basis", "reduce", "roots")
SEARCH_STEPS = ("search", "hard")

# Whoever shows progress sets this, and is told what share of a word's search is done.
search_listener = ContextVar[Callable[[float], None] | None]("search_listener", default=None)


def report_search(share: float) -> None:
    if listener := search_listener.get():
        listener(share)


class Clock:
    """Adds up the seconds of each step of one call. It stands still while its own thread builds a table."""

    __slots__ = ("_build_time", "_last", "seconds")

    def __init__(self, tables: Tables, steps: tuple[str, ...] = STEPS) -> None:
        self.seconds = dict.fromkeys(steps, 0.0)
        self._build_time, self._last = tables.build_time, perf_counter() - tables.build_time.seconds

    def lap(self, step: str) -> None:
        """Count the time since the last lap towards this step."""
        now = perf_counter() - self._build_time.seconds
        self.seconds[step] += now - self._last
        self._last = now
