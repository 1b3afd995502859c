"""Output: data on standard output, and warnings and progress on standard error.

rich is imported only where a person is looking, so a pipeline does not wait for it.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import click

from agdecode._algebra import Field
from agdecode._cli.interrupts import writing
from agdecode._clock import search_listener
from agdecode._formats.registry import FORMATS
from agdecode._formats.writers import array_writer

if TYPE_CHECKING:
    from rich.console import RenderableType

# Takes the text beside the bar, and how much of the total is done.
Report = Callable[[str, float], None]


class _Cursor:
    """Tracks whether raw bytes have left the terminal within a line, so that a note can start its own."""

    def __init__(self) -> None:
        self._is_within_line = False

    def passed(self, data: bytes) -> None:
        if data:
            self._is_within_line = not data.endswith(b"\n")

    def start_line(self) -> None:
        if self._is_within_line and sys.stdout.isatty() and sys.stderr.isatty():
            click.echo("", sys.stderr)
        self._is_within_line = False


_cursor = _Cursor()


def emit(line: str) -> None:
    """Write one line of data, at once."""
    with writing:
        sys.stdout.write(line + "\n")
        sys.stdout.flush()


def emit_bytes(data: bytes) -> None:
    with writing:
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
    _cursor.passed(data)


@contextmanager
def word_writer(output_format: str, field: Field, length: int) -> Iterator[Callable[[bytes], None]]:
    """Yield the function that writes the bytes of words to standard output. An array appears only at the end."""
    if not FORMATS[output_format].is_array:
        yield emit_bytes
        return
    with array_writer(sys.stdout.buffer, field, length) as write:
        yield write


def show(renderable: RenderableType) -> None:
    """Print a table, or a group that holds one. Rows run past a narrow terminal rather than lose or split a number."""
    from rich.cells import cell_len
    from rich.console import Console

    console = Console(markup=False, highlight=False, emoji=False)
    for part in getattr(renderable, "renderables", [renderable]):
        columns = [(column, [column.header, *map(str, column.cells)]) for column in getattr(part, "columns", [])]
        words = (word for _, cells in columns for word in " ".join(cells).split() if not word.startswith("agdecode-"))
        # rich narrows the widest columns first, so each that wraps needs room for the table's longest word with a
        # digit. The hash that names a cache file is no number, and may be folded.
        room, width = max([12, *(cell_len(word) for word in words if any(map(str.isdigit, word)))]), 0
        for column, cells in columns:
            widest = max(map(cell_len, cells))
            width += 2 + max(column.min_width or 0, widest if column.no_wrap else min(widest, room))
        console.size = max(console.width, width), console.height
    # Captured, since rich would answer a closed pipe with an exit status of its own.
    with console.capture() as capture:
        console.print(renderable)
    emit(capture.get().removesuffix("\n"))


def note(message: str) -> None:
    _cursor.start_line()
    click.echo(message, sys.stderr)


def warn(message: str) -> None:
    note(f"{click.style('warning:', fg='yellow')} {message}")


@contextmanager
def progress(total: float | None, *, wanted: bool = True) -> Iterator[Report]:
    """Show a bar on standard error, if that is a terminal. It leaves no trace."""
    if not wanted or not sys.stderr.isatty():
        yield lambda text, done: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, SpinnerColumn, TaskProgressColumn, TextColumn, TimeElapsedColumn

    columns = SpinnerColumn(), TextColumn("{task.description}"), BarColumn(), TaskProgressColumn(), TimeElapsedColumn()
    console = Console(stderr=True, soft_wrap=True)
    # Data for the same terminal must pass through rich, to land above the bar.
    with Progress(*columns, console=console, transient=True, redirect_stdout=sys.stdout.isatty()) as bar:
        task = bar.add_task("", total=total)
        process, latest = os.getpid(), [""]

        def report(text: str, done: float) -> None:
            latest[0] = text
            bar.update(task, description=text, completed=done)

        def report_search(share: float) -> None:
            # A forked worker has a copy of the bar, which it must leave alone.
            if os.getpid() == process:
                bar.update(task, description="; ".join(filter(None, [*latest, f"guessing, {share:.0%} of a word"])))

        token = search_listener.set(report_search)
        try:
            yield report
        finally:
            search_listener.reset(token)


def duration(seconds: float) -> str:
    if seconds >= 1:
        return f"{seconds:.2f} s"
    if seconds < 1e-4:
        return f"{seconds * 1e6:.1f} µs"
    return f"{seconds * 1e3:.2f} ms" if seconds < 0.1 else f"{seconds * 1e3:.0f} ms"
