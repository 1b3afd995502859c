"""Text as people save it: UTF-8 or UTF-16, with or without a byte-order mark, with any line ending."""

import codecs
import io
import re
from collections.abc import Iterator
from typing import cast

_UNDECODED = re.compile("[\udc80-\udcff]")
# Windows maps the five bytes that its code page leaves open as Latin-1 does, so different texts stay different.
_WINDOWS_1252 = {byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 160)}


def text_chunks(stream: io.BufferedReader, size: int) -> Iterator[str]:
    """Yield the stream as text, each chunk as soon as it has arrived, and with every line ending as a line feed.

    Bytes that are not UTF-8 become lone surrogates, from which ``as_windows_text`` can recover them.
    """
    encoding = _encoding(stream)
    errors = "surrogateescape" if encoding == "utf-8-sig" else "replace"
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(errors), translate=True)
    while data := stream.read1(size):
        yield decoder.decode(data)
    yield decoder.decode(b"", final=True)


def is_undecoded(text: str) -> bool:
    return not text.isascii() and bool(_UNDECODED.search(text))


def as_windows_text(text: str) -> str:
    """Read undecoded text again in the Western code page."""
    return text.encode(errors="surrogateescape").decode("latin-1").translate(_WINDOWS_1252)


def open_text(stream: io.BufferedReader) -> io.TextIOWrapper:
    """Wrap the stream as a text file, in the encoding that its first bytes show."""
    return io.TextIOWrapper(stream, _encoding(stream), errors="replace")


def may_be_wide(start: bytes) -> bool:
    """Say whether the first bytes of a stream are too few to rule out UTF-16 and UTF-32."""
    return len(start) < 4 and (len(start) < 2 or 0 in start or start[0] >= 0xFE)


def _encoding(stream: io.BufferedReader) -> str:
    start = stream.peek(4)[:4]
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if len(start) == 4 and start[::2].count(0) + 2 - start[1::2].count(0) in (0, 4):
        return "utf-16-le" if start[0] else "utf-16-be"
    return "utf-8-sig"


def excerpt(text: str) -> str:
    """Quote the text, shortened to fit in a message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


class _LazyPattern:
    def __init__(self, text: str, flags: int) -> None:
        self.pattern, self._flags = text, flags

    def __getattr__(self, name: str) -> object:
        vars(self)[name] = method = getattr(re.compile(self.pattern, self._flags), name)
        return method


def lazy_pattern(text: str, flags: int = 0) -> re.Pattern[str]:
    """Return a regular expression that is compiled on first use. Most runs need few, and all would delay the start."""
    return cast(re.Pattern[str], _LazyPattern(text, flags))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def is_binary(line: str) -> bool:
    return "\ufffd" in line or "\0" in line or is_undecoded(line)
