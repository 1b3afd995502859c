"""The ``repair`` command."""

from __future__ import annotations

import json
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing

import click

from agdecode._cli import options
from agdecode._cli.inputs import Input, cut_frames
from agdecode._cli.loading import open_code
from agdecode._cli.outputs import UNREPAIRED, warn_of_mismatch
from agdecode._cli.targets import open_target, require_distinct
from agdecode._cli.terminal import counted, note, progress, warn
from agdecode._codes.bounds import false_decoding_rate
from agdecode._codes.llrs import LLR_BYTES
from agdecode._decoders.ladder import Ladder, Options, Radius
from agdecode._runs.repairing import Repaired, RepairTask
from agdecode._runs.signs import Signs
from agdecode._words.captures import Piece
from agdecode._words.formats import LLR_FORMATS
from agdecode._words.layout import Layout
from agdecode._workers.mapping import map_in_order

_STATUSES = ("clean", "repaired", "failed", "ambiguous")
# A warning comes where this many of the repairs are expected to be wrong.
_DOUBTFUL = 0.01
_DOUBTS = {
    "shifted": "the input looks shifted by a few bytes, as by a header or a lost byte, so that the repairs from there "
    "on are wrong; --report shows where they start, each at the edge of its block",
    "zeroed": "{} became all zeros; zeros are a codeword, so a region that was wiped passes for data",
    "text": "the blocks that failed are plain text; if that is hex, give --input-format hex; `decode` reads others",
}


@click.command()
@options.spec_argument
@options.input_argument("INPUT", ("bytes", "hex", *LLR_FORMATS))
@click.option("--output", "-o", type=click.Path(dir_okay=False, readable=False), default="-", help="Write this file.")
@click.option("--keep-parity", is_flag=True, help="Write whole frames as they were sent, and not only their data.")
@click.option(
    "--report",
    type=click.Path(dir_okay=False, readable=False),
    help="Write a JSON line here for each block that was not clean.",
)
@options.radius_option(None)
@options.effort_option
@options.worker_options
@options.quiet_option
@options.cache_dir_option
def repair(
    spec_path: str,
    source: str | None,
    input_format: str,
    output: str,
    keep_parity: bool,
    report: str | None,
    radius: Radius,
    effort: int | None,
    jobs: int,
    scheduler: str | None,
    quiet: bool,
) -> None:
    """Repair a file of blocks or frames, and write its data.

    A block that has no single nearest codeword goes through as it came. The exit status is then 3, as it is where
    bytes belong to no whole frame. LLRs give bytes too, and there such a block goes through as its hard decisions.

    \b
    Example:
      agdecode repair configs/dvb.yaml capture.bin -o stream.ts --report report.jsonl
    """
    written = {"the output": output} | ({"the report": report} if report else {})
    if output == report == "-":
        raise click.UsageError("The report cannot share standard output with the data; name a file for one of them.")
    require_distinct(
        {"the spec": spec_path, "the input": sys.stdin.fileno() if source in (None, "-") else str(source)},
        {name: sys.stdout.fileno() if path == "-" else path for name, path in written.items()},
    )
    opened = open_code(spec_path, radius=radius, quiet=quiet)
    setup, layout = opened.setup, opened.layout
    task = RepairTask(layout.framing, Options(radius, effort=effort), keep_parity, input_format, bool(report))
    pieces, signs = Input(source, cut_frames(input_format, setup, layout), "the frames"), Signs(setup, layout)
    counts: Counter[str] = Counter()
    with ExitStack() as stack:
        write_report = stack.enter_context(open_target(report)) if report else len
        write = stack.enter_context(open_target(output))
        bar = not (quiet or pieces.is_typed or ("-" in written.values() and sys.stdout.isatty()))
        advance = stack.enter_context(progress(pieces.size, wanted=bar))
        results = stack.enter_context(
            closing(map_in_order(setup, task, signs.of_pieces(pieces) if task.of_llrs else pieces, jobs, scheduler))
        )
        for result in _with_gaps(results, task):
            _write_each(result, write, write_report)
            counts.update(result.counts)
            advance("repairing", pieces.position)
    blocks = sum(counts[status] for status in _STATUSES)
    _sum_up(counts, blocks, layout, quiet=quiet, of_llrs=task.of_llrs)
    warn_of_mismatch(signs, counts["failed"], blocks, is_inverted=bool(counts["inverted"]), of_llrs=task.of_llrs)
    _warn_of_wrong_repairs(counts, Ladder.of(setup, task.options), of_llrs=task.of_llrs)
    if counts["refused"]:
        click.get_current_context().exit(1)
    if any(counts[kind] for kind in ("failed", "ambiguous", "skipped", "shifted")):
        click.get_current_context().exit(UNREPAIRED)


def _write_each(result: Repaired, write: Callable[[bytes], object], write_report: Callable[[bytes], object]) -> None:
    if result.data:
        write(result.data)
    if result.report:
        write_report(result.report.encode())


def _with_gaps(results: Iterable[Repaired | Piece], task: RepairTask) -> Iterator[Repaired]:
    """Skipped pieces that follow each other are one gap, and get one line of the report where it ends."""
    gap: dict[str, int] = {}
    unit = LLR_BYTES if task.of_llrs else 1

    def ended() -> Iterator[Repaired]:
        if gap:
            yield Repaired(b"", json.dumps({"status": "skipped"} | gap) + "\n", Counter())
            gap.clear()

    for result in results:
        if isinstance(result, Repaired):
            yield from ended()
            yield result
        elif result.error:
            yield from ended()
            note(f"error: {result.error}")
            line = {"status": "skipped", "offset": result.offset // unit, "length": 0, "error": result.error}
            yield Repaired(result.data if task.keep_parity else b"", json.dumps(line) + "\n", Counter(refused=1))
        else:
            length = len(result.data) // unit
            gap.update(offset=gap.get("offset", result.offset // unit), length=gap.get("length", 0) + length)
            counts = Counter(skipped=length, inverted=int(result.is_inverted))
            counts["after a frame"] = int(result.number > 0)
            yield Repaired(task.skipped(result) if task.keep_parity else b"", "", counts)
    yield from ended()


def _sum_up(counts: Counter[str], blocks: int, layout: Layout, *, quiet: bool, of_llrs: bool) -> None:
    left = counts["failed"] + counts["ambiguous"]
    if not quiet and not blocks:
        note("0 blocks")
    elif not quiet:
        parts = ", ".join(f"{counts[status]:,} {status}" for status in _STATUSES if counts[status])
        note(f"{counted(blocks, 'block')}: {parts}; {counted(counts['symbols'], 'symbol')} changed")
    if left:
        form = "as hard decisions" if of_llrs else "unchanged"
        warn(f"{counted(left, 'block')} could not be repaired, and went through {form}; --report says which")
    if counts["cut"]:
        warn(f"the last block has only {counts['cut']:,} of {layout.bits:,} LLRs, and failed; the input may be cut off")
    if counts["skipped"] and of_llrs:
        warn(f"skipped {counted(counts['skipped'], 'LLR')} outside any whole frame, which has {layout.bits:,}")
    elif counts["skipped"]:
        size = layout.length * layout.code.field.symbol_bytes
        marker = f", and starts with {layout.framing.marker.hex().upper()}" if layout.framing.marker else ""
        cause = "" if blocks else f"; in this spec a frame, and so a line of hex, has {size:,} bytes{marker}"
        warn(f"skipped {counted(counts['skipped'], 'byte')} outside any whole frame{cause}")
    if counts["after a frame"] and counts["repaired"] and layout.framing.marker:
        warn("what was lost or added inside a frame shifts its rest, so distrust the repairs just before a gap")
    for kind, doubt in _DOUBTS.items():
        if counts[kind]:
            warn(doubt.format(counted(counts[kind], "block")))


def _warn_of_wrong_repairs(counts: Counter[str], ladder: Ladder, *, of_llrs: bool) -> None:
    """A block that is damaged past the radius falls near another codeword about as often as a random word does."""
    rate = false_decoding_rate(ladder.setup.code, ladder.reach())
    if of_llrs:
        from agdecode._decoders.search.chance import CHANCE

        rate += CHANCE
    rate = min(0.999, rate)
    wrong = min(counts["repaired"], counts["failed"] * rate / (1 - rate))
    if wrong >= _DOUBTFUL:
        warn(f"this code takes {rate:.2g} of all noise for a block, so expect about {wrong:,.2f} wrong repairs")
