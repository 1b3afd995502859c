"""Cutting batches into shares for the workers, and yielding their results in the order of the input."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from queue import Empty, Queue
from threading import Thread
from time import perf_counter
from typing import Any, NamedTuple, Protocol, Self

from agdecode._kernels import threads

# Batches are cut into shares that take a worker about this many seconds. From one to the next, they grow at most by
# this factor, as a few items say little about the rest.
SHARE_SECONDS = 0.05
GROWTH = 4
# The shares that wait for a worker, beside the two that each has been given.
READ_AHEAD = 2
# While the input is silent, the workers are still counted this often, which shows whether they can be reached.
POLL_SECONDS = 1

# A task's function, which maps a batch to its results.
Function = Callable[[Any], Iterable[Any]]


class Splittable(Protocol):
    def __len__(self) -> int: ...

    def part(self, start: int, stop: int) -> Self: ...


class ShareResults(NamedTuple):
    results: list[Any]
    items: int
    seconds: float


# Waits for a share that has been submitted, and returns its results.
Pending = Callable[[], ShareResults]


def timed(function: Function, share: Splittable, cores: int = 1) -> ShareResults:
    """Work through a share, with the kernels' long loops on so many threads."""
    start = perf_counter()
    with threads(cores):
        return ShareResults(list(function(share)), len(share), perf_counter() - start)


class Shares:
    """A stream of batches, cut into shares whose size follows the pace of the work."""

    def __init__(self, batches: Iterable[Splittable]) -> None:
        self._size = 1
        self._parts = self._cut(batches)

    def __iter__(self) -> Iterator[Splittable]:
        return self._parts

    def put_back(self, share: Splittable) -> None:
        self._parts = chain([share], self._parts)

    def learn(self, done: ShareResults) -> None:
        fitting = SHARE_SECONDS * done.items / max(done.seconds, 1e-6)
        self._size = max(1, int(min(GROWTH * self._size, fitting)))

    def _cut(self, batches: Iterable[Splittable]) -> Iterator[Splittable]:
        for batch in batches:
            start = 0
            while start < len(batch):
                stop = min(len(batch), start + self._size)
                yield batch.part(start, stop)
                start = stop


class _End(NamedTuple):
    error: BaseException | None = None


def in_order(shares: Shares, submit: Callable[[Splittable], Pending], workers: Callable[[], int]) -> Iterator[Any]:
    """Submit shares and yield their results in order. A thread reads the input, so no result waits for more of it."""
    waiting: Queue[Splittable | _End] = Queue(READ_AHEAD)

    def read() -> None:
        try:
            for share in shares:
                waiting.put(share)
            waiting.put(_End())
        except BaseException as error:
            waiting.put(_End(error))

    Thread(target=read, daemon=True).start()
    pending: deque[Pending] = deque()
    end = None
    while pending or end is None:
        while end is None and len(pending) <= 2 * workers():
            try:
                # While a result is due, wait for the reader only as long as it needs to be given a turn.
                share = waiting.get(timeout=0.001 if pending else POLL_SECONDS)
            except Empty:
                break
            if isinstance(share, _End):
                end = share
            else:
                pending.append(submit(share))
        if pending:
            wait = pending.popleft()
            done = wait()
            shares.learn(done)
            yield from done.results
    if end.error:
        raise end.error
