"""Cuts streams and long lines into frames. Every byte ends up in a frame, or is skipped."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from agdecode._errors import UserError
from agdecode._formats.items import Chunk, Frames, Item, Skipped, StreamPart
from agdecode._formats.shape import Shape
from agdecode._frames.markers import LLR_BYTES, Run, Synchroniser, is_seen

# Skipped bytes are passed on in pieces of this size, however they arrived. Those of LLRs make whole bytes of bits.
_GAP_PIECE = 2**18


def cut_into_frames(items: Iterable[Item], shape: Shape, format_name: str) -> Iterator[Item]:
    """Replace the parts of a stream by its frames and gaps. A line that stands by itself ends the stream."""
    cutter, has_word, has_warned = None, False, False
    for item in items:
        if isinstance(item, StreamPart):
            cutter = cutter or _Cutter(shape, "dump" if format_name == "hex" else "input")
            if cutter.add(item):
                yield from cutter.cut(is_end=False)
            continue
        if cutter:
            is_end = isinstance(item, Frames | Skipped)
            yield from cutter.cut(is_end=is_end)
            cutter = None if is_end else cutter
        if isinstance(item, Frames):
            has_word = True
            yield from _with_markers(item, shape) if shape.marker and shape.command == "repair" else [item]
        elif isinstance(item, Skipped) and (frames := _frames_in_line(item, shape, has_word)):
            if not has_warned:
                yield f"a line holds the digits of several words, and is cut after every {shape.length} symbols"
            has_warned = True
            yield from frames
        else:
            yield item
    if cutter:
        yield from cutter.cut(is_end=True)


def _frames_in_line(line: Skipped, shape: Shape, has_word: bool) -> list[Item]:
    """Cut a line of several words. Return nothing if the line is to stay refused."""
    size = len(line.chunk.data) if line.chunk else 0
    if line.chunk is None or line.label or size < shape.size:
        return []
    # A line that is a little too long has its extra bytes anywhere, and a cyclic code would take it shifted.
    if not shape.marker and shape.size < size < 2 * shape.size - shape.most_lacking * shape.symbol_size:
        return []
    # No check protects a message, so it is cut only where nothing suggests damage.
    if shape.command == "encode" and (has_word or size % shape.size):
        return []
    cutter = _Cutter(shape, "line")
    cutter.add(StreamPart(line.line, line.chunk))
    items = list(cutter.cut(is_end=True))
    return items if any(isinstance(item, Frames) for item in items) else []


def _with_markers(frames: Frames, shape: Shape) -> Iterator[Item]:
    """Skip each line that lacks its marker, unless it decodes. An inverted frame may decode too, to wrong data."""
    content, size, start = frames.content, shape.size, 0
    assert isinstance(content, Chunk)
    for row, line in enumerate(frames.lines):
        if not is_seen(shape.marker, content.data[row * size : row * size + len(shape.marker)]):
            frame = content.part(row * size, (row + 1) * size)
            is_inverted = is_seen(shape.marker, frame.data, inverted=True)
            if is_inverted or len(set(frame.data)) == 1 or not shape.decodes(shape.batch(frame, 1)):
                if start < row:
                    yield Frames(frames.lines[start:row], content.part(start * size, row * size))
                yield Skipped(line, "", frames.label, frame, is_inverted=is_inverted)
                start = row + 1
    if start < len(frames.lines):
        yield frames._replace(lines=frames.lines[start:], content=content.part(start * size))


def with_short_last_block(items: Iterable[Item], shape: Shape, faults: list[UserError]) -> Iterator[Item]:
    """Hold back what may be a shortened block, until it is known whether it is the last. A fault says it is not."""
    held: tuple[Frames | Skipped, Frames] | None = None
    for item in items:
        if held and isinstance(item, Frames | Skipped):
            yield held[0]
            held = None
        if isinstance(item, Frames) and item.if_last:
            cause = f"the last line has {len(item.if_last.data)} of a word's {shape.size} bytes"
            held = item, Frames(item.lines, item.if_last, item.label, short_cause=cause)
        elif isinstance(item, Skipped) and item.chunk and shape.is_short_block(len(item.chunk.data)):
            held = item, Frames([item.line], item.chunk, item.label, short_cause=item.cause)
        else:
            yield item
    if held:
        yield held[0 if faults else 1]


class _Cutter:
    """Cuts one stream: at the markers if the frames have those, and else after every so many bytes."""

    def __init__(self, shape: Shape, name: str) -> None:
        self._shape, self._name, self._synchroniser = shape, name, None
        self._most = shape.size * (shape.words_in_batch + 2)
        if shape.marker:
            self._synchroniser = Synchroniser(shape.marker, shape.size, self._decodes, of_llrs=shape.of_llrs)
        # What is not cut yet, and what is skipped but not passed on yet.
        self._waiting, self._gap = list[Chunk](), Chunk(b"")
        # The bytes that have arrived, those that are cut, and the frames among those.
        self._arrived = self._offset = self._count = 0
        # The lines that are not cut yet, and the offset at which each ends.
        self._lines, self._ends = list[int](), list[int]()

    def add(self, part: StreamPart) -> bool:
        """Take a part of the stream, and say whether that makes more than a batch."""
        self._waiting.append(part.chunk)
        self._arrived += len(part.chunk.data)
        if part.line:
            self._lines.append(part.line)
            self._ends.append(self._arrived)
        return self._arrived - self._offset >= self._most

    def cut(self, *, is_end: bool) -> Iterator[Item]:
        """Pass on all that no later byte can change, which at the end of the stream is everything."""
        size, waiting, start = self._shape.size, Chunk.joined(self._waiting), 0
        runs: Iterable[Run] = [Run(len(waiting.data) // size * size, True)]
        if self._synchroniser:
            runs = self._synchroniser.runs(waiting.data, is_end=is_end)
        for is_framed, alike in groupby(runs, lambda run: run.is_framed):
            chunk = waiting.part(start, start := start + sum(run.size for run in alike))
            if not is_framed:
                self._gap = Chunk.joined([self._gap, chunk])
                yield from self._skipped(_GAP_PIECE)
            elif chunk.data:
                yield from self._skipped(1)
                yield Frames(self._lines_of(len(chunk.data) // size), chunk)
                self._count += len(chunk.data) // size
            self._offset += len(chunk.data)
        self._waiting, done = [waiting.part(start)], bisect_right(self._ends, self._offset)
        del self._lines[:done], self._ends[:done]
        if is_end:
            yield from self._skipped(1)
        if is_end and start < len(waiting.data):
            yield Skipped(self._lines_of(1)[0], self._why_cut_off(len(waiting.data) - start), chunk=self._waiting[0])

    def _lines_of(self, count: int) -> Sequence[int]:
        """Return the line that each of the next frames starts on. Frames of LLRs and binary ones are numbered."""
        if not self._lines:
            return range(self._count + 1, self._count + count + 1)
        offsets = range(self._offset, self._offset + count * self._shape.size, self._shape.size)
        return [self._lines[bisect_right(self._ends, offset)] for offset in offsets]

    def _skipped(self, least: int) -> Iterator[Item]:
        while len(self._gap.data) >= least:
            piece, self._gap = self._gap.part(0, _GAP_PIECE), self._gap.part(_GAP_PIECE)
            assert self._synchroniser
            yield Skipped(0, "", chunk=piece, is_inverted=self._synchroniser.has_inverted_marker(piece.data))
            # A batch holds no more than one full piece.
            yield from [None] * (least > 1)

    def _decodes(self, frame: bytes) -> bool:
        return self._shape.decodes(self._shape.batch(Chunk(frame, is_llrs=self._shape.of_llrs), 1))

    def _why_cut_off(self, rest: int) -> str:
        shape = self._shape
        if shape.of_llrs:
            found = f"{rest / LLR_BYTES:.2f}".removesuffix(".00")
            return f"the input ends after {found} of this word's {shape.count} LLRs"
        has_hint = self._name == "input" and not shape.is_short_block(rest)
        hint = "; only a lone `reed-solomon` block with some data may be short" if has_hint else ""
        return f"the {self._name} ends after {rest} of this word's {shape.size} bytes{hint}"
