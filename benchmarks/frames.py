"""Time ``repair`` on CCSDS and QR frames against the same blocks without frames."""

from __future__ import annotations

import os
from contextlib import ExitStack
from pathlib import Path

from rich.table import Table

from benchmarks.command import Workspace
from benchmarks.measure import on_one_core

BLOCKS, ROUNDS = 800_000, 7
_BYTES = "--input-format", "bytes", "--output-format", "bytes"
_CCSDS = "field: {order: 256, modulus: 0x187}\nreed-solomon: {n: 255, k: 223, first_root: 112, generator: a^11}\n"
_FRAME = "frame: {{interleave: {}, basis: ccsds-dual, scrambler: ccsds, marker: 1ACFFC1D}}"
# The name, the plain spec, the framed one, the blocks of a frame, and the errors of each.
CASES = [
    ("CCSDS, depth 4", _CCSDS, _CCSDS + _FRAME.format(4), 4, 16),
    ("CCSDS, depth 5", _CCSDS, _CCSDS + _FRAME.format(5), 5, 16),
    ("QR 40-L", "field: 256\nreed-solomon: {n: 148, k: 118, first_root: 0}", "qr: 40-L", 25, 15),
]


def _damaged(workspace: Workspace, frames: int, errors: int) -> Path:
    sent, received = workspace.folder / "sent", workspace.folder / "received"
    workspace.timed("encode", "--random", frames, "--seed", 1, "--output-format", "bytes")
    workspace.output.rename(sent)
    workspace.timed("corrupt", sent, "--errors", errors, *_BYTES)
    workspace.output.rename(received)
    workspace.timed("repair", received, "--keep-parity")
    if workspace.output.read_bytes() != sent.read_bytes():
        raise AssertionError("the output of repair is wrong")
    return received


def _least_seconds(runs: list[tuple[Workspace, Path]]) -> list[float]:
    """Time ``repair`` on each file in turn, and return the least seconds of each, less start-up.

    The output is thrown away, as a disk's noise would drown the difference.
    """
    sources = [(workspace, source) for workspace, path in runs for source in (path, os.devnull)]
    rounds = [[workspace.timed("repair", path, "-o", os.devnull) for workspace, path in sources] for _ in range(ROUNDS)]
    least = [min(column) for column in zip(*rounds, strict=True)]
    return [whole - start_up for whole, start_up in zip(least[::2], least[1::2], strict=True)]


def compare_frames() -> Table:
    table = Table("frames", "errors", "plain blocks", "in frames", "ratio", title="repair, µs for each block")
    for name, plain, framed, depth, most in CASES:
        for errors in (0, most):
            with ExitStack() as stack:
                stack.enter_context(on_one_core())
                workspaces = [stack.enter_context(Workspace.of(spec)) for spec in (plain, framed)]
                pairs = zip(workspaces, (BLOCKS, BLOCKS // depth), strict=True)
                bare, whole = _least_seconds(
                    [(workspace, _damaged(workspace, count, errors)) for workspace, count in pairs]
                )
            table.add_row(name, str(errors), *(f"{t / BLOCKS * 1e6:.2f}" for t in (bare, whole)), f"{whole / bare:.2f}")
    return table
