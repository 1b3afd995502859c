"""The stopwatch for the steps of decoding. Every call of a decoder starts its own."""

from time import perf_counter

from agdecode._tables import Tables

# The paper's four steps; and those of a search by reliability, which are its trials and the hard decoding after them.
STEPS: tuple[str, ...] = ("interpolate", "basis", "reduce", "roots")
SEARCH_STEPS = ("search", "hard")


class Clock:
    """Adds up the seconds of each step. It stands still while its own thread builds a table."""

    __slots__ = ("_build_time", "_last", "seconds")

    def __init__(self, tables: Tables, steps: tuple[str, ...] = STEPS) -> None:
        self.seconds = dict.fromkeys(steps, 0.0)
        self._build_time, self._last = tables.build_time, perf_counter() - tables.build_time.seconds

    def lap(self, step: str) -> None:
        """Count the time since the last lap towards this step."""
        now = perf_counter() - self._build_time.seconds
        self.seconds[step] += now - self._last
        self._last = now
