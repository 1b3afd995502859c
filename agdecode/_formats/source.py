"""The source of words: a file or pipe, unpacked or refused by its first bytes, and split into numbered lines."""

import io
import os
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain
from typing import Any

from agdecode._errors import UserError
from agdecode._formats.options import ReadOptions
from agdecode._limits import Limits
from agdecode._text import may_be_wide, text_chunks

GZIP, ZIP, NPY = b"\x1f\x8b", b"PK\x03\x04", b"\x93NUMPY"
SPREADSHEET_ADVICE = "save the sheet as CSV, with one word to a row"
_MATLAB_ADVICE = "export the matrix with writematrix(words, 'words.csv'), or csvwrite in Octave, one word to a row"
_FOREIGN = {
    b"MATLAB 5.0 MAT": f"a MATLAB .mat file; {_MATLAB_ADVICE}",
    b"MATLAB 7.3 MAT": f"a MATLAB .mat file of version 7.3; {_MATLAB_ADVICE}",
    b"Octave-1-": f"a binary file of Octave; {_MATLAB_ADVICE}",
    b"\x89HDF\r\n": "an HDF5 file; export the words as CSV or with np.save, one to a row",
    b"\xd0\xcf\x11\xe0": f"an Excel .xls workbook, or another Office file; {SPREADSHEET_ADVICE}",
    b"PK\x05\x06": "an empty zip archive",
    b"\xfd7zXZ\0": "compressed with xz; pipe it through xz -dc",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; pipe it through zstd -dc",
    **{b"BZh%d1AY&SY" % level: "compressed with bzip2; pipe it through bzip2 -dc" for level in range(1, 10)},
}
_MAGICS = (GZIP, ZIP, NPY, *_FOREIGN)
# The most bytes that are taken from the input at a time.
CHUNK = 2**18
# The unpacked bytes after which an estimate of the whole is trusted.
_SAMPLE = 2**27


class _Pieces(io.RawIOBase):
    """A stream that gives each piece as it comes."""

    def __init__(self, pieces: Iterable[bytes]) -> None:
        self._pieces, self._rest = filter(None, pieces), memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self._rest = self._rest or memoryview(next(self._pieces, b""))
        count = min(len(buffer), len(self._rest))
        buffer[:count], self._rest = self._rest[:count], self._rest[count:]
        return count


def arrivals(stream: io.BufferedIOBase) -> Iterator[bytes]:
    return iter(partial(stream.read1, CHUNK), b"")


def peeked(stream: io.BufferedReader, is_undecided: Callable[[bytes], bool]) -> tuple[io.BufferedReader, bytes]:
    """Return the stream, unread, and its start. More is waited for only while that start is undecided."""
    start = stream.peek(16)
    if start and is_undecided(start):
        pieces, start = arrivals(stream), b""
        for piece in pieces:
            start += piece
            if not is_undecided(start):
                break
        stream = io.BufferedReader(_Pieces(chain([start], pieces)))
    return stream, start


def sniffed(stream: io.BufferedReader) -> tuple[io.BufferedReader, bytes]:
    """Peek at enough of a stream to tell its kind and its encoding, and refuse another program's file."""
    stream, start = peeked(stream, _may_become_magic)
    for magic, description in _FOREIGN.items():
        if start.startswith(magic):
            raise UserError(f"the input is {description}")
    return stream, start


def _may_become_magic(start: bytes) -> bool:
    return may_be_wide(start) or any(magic.startswith(start) and magic != start for magic in _MAGICS)


def gunzipped(stream: io.BufferedReader, limits: Limits) -> io.BufferedReader:
    """Return the unpacked stream. Reading it raises a UserError at the place where the archive is cut or damaged."""
    if stream.seekable():
        _refuse_early(stream, limits)
    return io.BufferedReader(_Pieces(_counted(_inflated(stream), limits)))


def _refuse_early(stream: io.BufferedReader, limits: Limits) -> None:
    """Refuse a file that is headed past the limit, by how its start unpacks. gzip records sizes only modulo 2^32."""
    start, total, estimate = stream.tell(), 0, 0
    size = stream.seek(0, os.SEEK_END) - start
    stream.seek(start)
    with suppress(UserError):
        for piece in _inflated(stream, 2**12):
            total += len(piece)
            estimate = total * size // (stream.tell() - start)
            if estimate <= limits.unpacked or total > min(limits.unpacked, _SAMPLE):
                break
    if total > min(limits.unpacked, _SAMPLE):
        limits.check("unpacked", estimate, "the gzip file unpacks to about {}")
    stream.seek(start)


def _counted(pieces: Iterator[bytes], limits: Limits) -> Iterator[bytes]:
    total = 0
    for piece in pieces:
        yield piece[: limits.unpacked - total]
        total += len(piece)
        limits.check("unpacked", min(total, limits.unpacked + 1), "the gzip file unpacks to at least {}")


def _inflated(stream: io.BufferedReader, step: int = 2**14) -> Iterator[bytes]:
    """Unpack gzip as it arrives. The gzip module would wait for a full buffer, and drop what came before a fault.

    A step unpacks to at most about a thousand times its size.
    """
    inflater = zlib.decompressobj(31)
    for data in iter(partial(stream.read1, step), b""):
        while data:
            if inflater.eof:
                # Archives may be joined, and padded with zeros.
                data = data.lstrip(b"\0")
                if not data:
                    break
                inflater = zlib.decompressobj(31)
            before = inflater.copy()
            try:
                yield inflater.decompress(data)
            except zlib.error as error:
                with suppress(zlib.error):
                    for at in range(len(data)):
                        yield before.decompress(data[at : at + 1])
                cause = str(error).rpartition(": ")[2]
                raise UserError(f"the gzip file is damaged ({cause}), so words read from it may be too") from None
            data = inflater.unused_data
    if not inflater.eof:
        raise UserError("the gzip file is cut short")


# A line with its number, or why it is refused. None says that all that has arrived has been given.
Numbered = tuple[int, str | UserError] | None


class Lines:
    """Lines that several readers try in turn. Each puts back what is not for it."""

    def __init__(self, source: Iterator[Numbered]) -> None:
        self._source, self._returned = source, list[Numbered]()

    def __iter__(self) -> "Lines":
        return self

    def __next__(self) -> Numbered:
        return self._returned.pop() if self._returned else next(self._source)

    def put_back(self, *lines: Numbered) -> None:
        self._returned += reversed(lines)

    def rest(self) -> Iterator[Numbered]:
        """Return the remaining lines as a plain iterator, which is faster, for a reader that puts nothing back."""
        return chain(reversed(self._returned), self._source)


def numbered_lines(stream: io.BufferedReader, options: ReadOptions) -> Iterator[Numbered]:
    """Split text into lines. A line past the limit is never held whole, and a fault ends the lines before its own."""
    # The start of a line whose end has not come, in pieces, and its size. A line that was refused has no pieces.
    number, pieces, size, limits = 0, [""], 0, options.limits
    try:
        for text in text_chunks(stream, CHUNK):
            *ended, rest = text.split("\n")
            for line in ended:
                if pieces:
                    number += 1
                    yield number, _checked("".join(pieces) + line if size else line, "\n", limits)
                pieces, size = [""], 0
            size += len(rest)
            if pieces and size > limits.line:
                number, pieces = number + 1, []
                yield number, _too_long(limits)
            elif pieces:
                pieces.append(rest)
            yield None
    except UserError as fault:
        options.fail(fault)
        return
    if pieces and size:
        yield number + 1, _checked("".join(pieces), "", limits)


def _checked(line: str, end: str, limits: Limits) -> str | UserError:
    # Joined files carry a byte-order mark at the start of each, and old ones end in Ctrl-Z.
    return _too_long(limits) if len(line) > limits.line else (line + end).lstrip("\ufeff").rstrip("\x1a")


def _too_long(limits: Limits) -> UserError:
    return limits.refusal("line", f"the line has at least {limits.line + 1:,} characters")
