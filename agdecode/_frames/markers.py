"""Finds the frames of a capture by their markers.

A marker is *seen* where few of its bits are wrong. A frame is *in step* if it starts where the last one ended, and
*followed* if a marker is seen where it ends, or the capture ends there. One that is both, and has its own marker, needs
no further proof. For any other the markers around it are weighed, and where those leave doubt the code is asked.

A capture is bytes, or else LLRs. Those count by their signs, each as a byte with one bit, so a frame may start at any.

The code alone cannot decide. A cyclic codeword that has slipped by a few symbols is near another codeword.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from agdecode._algebra import Array

# A capture holds its LLRs as doubles.
LLR_BYTES = 8
# From this many bytes on, chance does not give an exact marker, or two at the distance of a frame.
_TELLING = 4
# Lost frames are looked for this many bytes at a time.
_WINDOW = 2**13


class Run(NamedTuple):
    """A stretch of a capture: whole frames, or else bytes that belong to none."""

    size: int
    is_framed: bool


def tolerance(marker: bytes) -> int:
    """Return how many bits may be wrong: 4 of 32, which noise passes at one place in 100,000; always below 1 in 256."""
    return (8 * len(marker) - 8) // 6


def is_seen(marker: bytes, frame: bytes, *, inverted: bool = False) -> bool:
    """Say whether a frame starts with nearly the marker, or else with nearly its complement."""
    wrong = (int.from_bytes(marker) ^ int.from_bytes(frame[: len(marker)])).bit_count()
    return bool(marker) and (8 * len(marker) - wrong if inverted else wrong) <= tolerance(marker)


class Synchroniser:
    def __init__(self, marker: bytes, size: int, decodes: Callable[[int], bool], *, of_llrs: bool = False) -> None:
        """``size`` counts the bytes of a frame. ``decodes`` says whether one starts at an offset in the data."""
        self._tolerance, self._is_telling, self._bits = tolerance(marker), len(marker) >= _TELLING, 8 * len(marker)
        bits = np.unpackbits(np.frombuffer(marker, np.uint8)).tobytes()
        self._marker, self._unit = (bits, LLR_BYTES) if of_llrs else (marker, 1)
        self._size, self._decodes = size // self._unit, decodes
        self._inverted = bytes(byte ^ (1 if of_llrs else 0xFF) for byte in self._marker)
        # Whether the last run was a frame, and whether any was.
        self._in_step, self._has_locked = True, False
        self._data: Array = np.zeros(0, np.uint8)
        self._done, self._is_end = 0, False

    def runs(self, data: bytes, *, is_end: bool) -> Iterator[Run]:
        """Cut the data into runs: all of it at the end of a capture, and before that what no later byte can change."""
        self._data, self._done, self._is_end = self._units(data), 0, is_end
        while len(self._data) >= (1 if is_end else self._size):
            run = self._next_run()
            if not run.size:
                break
            self._data, self._in_step = self._data[run.size :], run.is_framed
            self._done += run.size
            self._has_locked |= run.is_framed
            yield Run(run.size * self._unit, run.is_framed)

    def has_inverted_marker(self, data: bytes) -> bool:
        return self._is_telling and self._inverted in self._units(data).tobytes()

    def _units(self, data: bytes) -> Array:
        return np.frombuffer(data, np.uint8) if self._unit == 1 else (np.frombuffer(data, float) < 0).view(np.uint8)

    def _next_run(self) -> Run:
        size = self._size
        if self._in_step:
            seen = self._wrong_bits(0, len(self._data), size) <= self._tolerance
            count = int(np.append(seen, False).argmin()) - 1
            if count > 0:
                return Run(count * size, True)
            if count == 0 and len(self._data) >= size and not self._may_be_cut():
                return Run(size, True)
        # To judge a frame takes the two markers after it.
        stop = len(self._data) if self._is_end else len(self._data) - 2 * size - len(self._marker)
        stop = max(0, min(stop, _WINDOW))
        for start in sorted({*self._seen(0, stop), *range(min(stop, self._in_step))}):
            if self._is_frame(start):
                return Run(start, False) if start else Run(size, True)
        return Run(stop, False)

    def _may_be_cut(self) -> bool:
        """Say whether another marker may start inside the first frame. If none can, a live stream need not wait."""
        frame, lengths = self._data[: self._size].tobytes(), range(1, len(self._marker))
        if self._seen(1, self._size) or any(frame.endswith(self._marker[:length]) for length in lengths):
            return True
        if self._is_end or len(self._data) + 1 >= self._size + len(self._marker):
            return False
        # Later bytes may complete a marker with wrong bits. A long one would still lose to a frame that decodes.
        if self._is_telling:
            return not self._fits(0)
        differences = (int.from_bytes(frame[-length:]) ^ int.from_bytes(self._marker[:length]) for length in lengths)
        return any(difference.bit_count() <= self._tolerance for difference in differences)

    def _is_frame(self, start: int) -> bool:
        if start + self._size > len(self._data):
            return False
        is_seen, in_step = self._is_seen(start), self._in_step and not start
        if not is_seen and not self._may_hide_a_marker(start):
            return False
        if self._is_followed(start):
            return (is_seen and (in_step or self._is_telling)) or self._fits(start)
        # The next marker may have been hit, or else this frame may have lost bytes.
        if is_seen and self._is_seen(start + 2 * self._size) and self._fits(start):
            return True
        if any(self._outweighs(rival, start) for rival in self._seen(start + 1, start + self._size)):
            return False
        return (is_seen and in_step) or self._is_exact(start) or self._fits(start)

    def _may_hide_a_marker(self, start: int) -> bool:
        """Allow a lost marker only near frames that have theirs, and no inverted one, whose frame may decode too."""
        is_inverted = self._wrong_bits(start, start + 1, 1)[0] >= self._bits - self._tolerance
        return not is_inverted and (self._has_locked or self._is_seen(start + self._size))

    def _outweighs(self, rival: int, start: int) -> bool:
        # A marker that has lost its first bytes borrows them from a frame that is whole.
        if rival + len(self._marker) > start + self._size and self._is_telling and not self._is_exact(rival):
            return not self._fits(start)
        if (self._is_telling and self._is_followed(rival)) or self._fits(rival):
            return True
        return self._is_exact(rival) and not self._fits(start)

    def _is_followed(self, start: int) -> bool:
        end = start + self._size
        return self._is_seen(end) or (self._is_end and end == len(self._data))

    def _fits(self, start: int) -> bool:
        """Say whether a frame that decodes starts here. A gap that is filled with one byte may decode, and is none."""
        frame = self._data[start : start + self._size]
        is_varied = len(frame) == self._size and bool((frame != frame[0]).any())
        return is_varied and self._decodes((self._done + start) * self._unit)

    def _is_exact(self, start: int) -> bool:
        return self._is_telling and self._data[start : start + len(self._marker)].tobytes() == self._marker

    def _is_seen(self, start: int) -> bool:
        return bool(self._seen(start, start + 1))

    def _seen(self, start: int, stop: int) -> list[int]:
        return list((start + np.flatnonzero(self._wrong_bits(start, stop, 1) <= self._tolerance)).tolist())

    def _wrong_bits(self, start: int, stop: int, step: int) -> Array:
        """Count the bits that differ from the marker, at each of these places that has room for one."""
        stop = max(start, min(stop, len(self._data) - len(self._marker) + 1))
        wrong = np.zeros(len(range(start, stop, step)), np.uint16)
        for i, byte in enumerate(self._marker):
            wrong += np.bitwise_count(self._data[start + i : stop + i : step] ^ byte)
        return wrong
