"""The ``agdecode`` command: click and rich, and no mathematics.

A cached ``decode`` must start quickly, so whatever it does not need is imported where it is used.
"""

import gc
import io
import os
import signal
import sys
from contextlib import suppress
from typing import TextIO

from agdecode._cli.interrupts import Stopped, writing
from agdecode._errors import UserError

# A shell reports a signal as this plus its number.
_BY_SIGNAL = 128


def main() -> None:
    # Nothing here uses BLAS, and starting its threads is a large part of NumPy's import.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A stream that the caller closed has nothing to give, and takes anything.
    for name, mode in [("stdin", "r"), ("stdout", "w"), ("stderr", "w")]:
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115
    # Under PYTHONUNBUFFERED a write that a signal cuts short would lose its rest. Every write is flushed anyway.
    if isinstance(sys.stdout.buffer, io.RawIOBase):
        sys.stdout = open(sys.stdout.fileno(), "w", encoding=sys.stdout.encoding, closefd=False)  # noqa: SIM115
    try:
        writing.watch()
        status = _run()
        writing.unwatch()
    except Stopped as stop:
        writing.unwatch()
        status = _BY_SIGNAL + stop.number
        # The rest of a write that was cut short would wait for its reader again.
        _discard(sys.stdout)
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            # Python flushes once more as it exits, and would complain and change the status.
            _discard(stream)
    sys.exit(status)


def _run() -> int:
    try:
        # Imported here, so that Ctrl-C during start-up is as quiet as later on.
        # What the imports build lasts to the end, so the collector need never look at it.
        gc.disable()
        from agdecode._cli.app import load_commands, run

        load_commands(sys.argv[1:])
        gc.freeze()
        gc.enable()
        status = run(sys.argv[1:])
        sys.stdout.flush()
    except BrokenPipeError:
        return _BY_SIGNAL + signal.SIGPIPE
    except MemoryError:
        return _fail("out of memory; use a smaller s and l, or a shorter code")
    except OSError as error:
        return _fail(f"{error.filename or 'cannot read the input or write the output'}: {error.strerror or error}")
    except UserError as error:
        return _fail(str(error))
    return status


def _fail(message: str) -> int:
    with suppress(OSError):
        print(f"error: {message}", file=sys.stderr)
    return 2


def _discard(stream: TextIO) -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
