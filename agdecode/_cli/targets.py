"""The files that a command writes: whole or not at all, and never over what it reads."""

import os
import stat
import sys
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from pathlib import Path

from agdecode._cli.terminal import emit_bytes
from agdecode._errors import UserError
from agdecode._store.files import whole_file


def require_distinct(read: dict[str, str | int], written: dict[str, str | int]) -> None:
    """Refuse to write a file that is read, or written twice. Each is a path or a descriptor, under a label."""
    names = {_identity(file): name for name, file in read.items()}
    for name, file in written.items():
        identity = _identity(file)
        if identity is not None and identity in names:
            raise UserError(f"{name} is the same file as {names[identity]}, which would be lost; name another")
        names[identity] = name


def require_not_written(name: str, file: str | int) -> None:
    """Refuse a file that the shell has also opened as standard output or error, as in `encode f >> f`."""
    for output, descriptor in {"the output": 1, "standard error": 2}.items():
        require_distinct({name: file}, {output: descriptor})


def _identity(file: str | int) -> Hashable:
    """Identify a file by its device and inode, so that two links to it compare equal. A pipe or device gives None."""
    try:
        status = os.stat(file)
    except OSError:
        return os.path.realpath(str(file))
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


def is_standard_output(path: str) -> bool:
    return path == "-" or _identity(path) == (_identity(sys.stdout.fileno()) or "")


@contextmanager
def open_target(path: str) -> Iterator[Callable[[bytes], None]]:
    """Yield the function that writes a file, whole or not at all. A dash, a device and a pipe get each part at once."""
    if is_standard_output(path):
        yield emit_bytes
        return
    opened = open(path, "wb") if _identity(path) is None else whole_file(Path(os.path.realpath(path)))  # noqa: SIM115
    with opened as stream:

        def write(data: bytes) -> None:
            try:
                stream.write(data)
                stream.flush()
            except OSError as error:
                error.filename = path
                raise

        yield write
