"""What a table asks of the notation of its cells, which is text, hex or LLRs."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from agdecode._algebra.field import Field
from agdecode._errors import UserError
from agdecode._formats.items import Chunk, Label, Word


class Notation(NamedTuple):
    # The quick way: the data and the mask of a line in the plainest form, or None for any other line.
    plain: Callable[[str], tuple[bytes, bytes] | None]
    # The word of a line, or None if it is blank. An id that it finds goes into the label.
    word: Callable[[str, Label], Word | None]
    is_heading: Callable[[str], bool]
    is_word: Callable[[str], bool]
    is_symbol: Callable[[str], bool]


def is_readable(parse: Callable[[str, Label], Word | None], field: Field, text: str) -> bool:
    """Say whether a parser makes a word of the text, with all its symbols in the field."""
    try:
        content = (word := parse(text, {})) and word.content
    except UserError:
        return False
    if isinstance(content, Chunk) and not content.is_llrs:
        return field.non_elements(field.from_bytes(content.data)) is None
    return content is not None
