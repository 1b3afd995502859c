"""The work of ``decode`` on a batch of words."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from agdecode._decoders.ladder import Options
from agdecode._decoders.nearest import FAILED
from agdecode._decoders.setup import Setup
from agdecode._formats.input_batch import InputBatch
from agdecode._frames.framing import BARE, Framing
from agdecode._frames.layout import Layout
from agdecode._records.output import Output, Style
from agdecode._runs.blocks import blocks_in
from agdecode._runs.repair.frames import repair_frames
from agdecode._runs.shortening import ladders
from agdecode._words.batch import Batch


@dataclass(frozen=True)
class DecodeTask:
    options: Options
    style: Style
    framing: Framing = BARE
    # Whether the input has no lines, so that its blocks are numbered.
    is_binary: bool = False

    def __call__(self, setup: Setup) -> Callable[[InputBatch], Iterator[Output]]:
        whole = Layout.of(self.framing, setup.code, setup.limits)
        ladder_for = ladders(setup, self.framing, self.options)

        def outputs(frames: InputBatch) -> Iterator[Output]:
            layout = whole.for_frames(frames.words)
            # Only a codeword shows that a short last block was sent so, and not cut off.
            if frames.short_cause and repair_frames(layout, ladder_for, frames.words).errors[0, 0] == FAILED:
                frames = frames.refusing({0: f"{frames.short_cause}, which are near no word of the shortened code"})
            if not frames.lines:
                layout, frames = whole, replace(frames, words=Batch(whole.code.field.zeros(0, 1, whole.length)))
            for batch in blocks_in(layout, frames, by_number=self.is_binary):
                ladder, start = ladder_for(batch.words.n), 0
                if not batch.lines:
                    yield self.style.output(ladder.setup.code, batch, None)
                for lists in ladder.stream(batch.words) if batch.lines else ():
                    yield self.style.output(ladder.setup.code, batch.part(start, start := start + len(lists)), lists)

        return outputs
