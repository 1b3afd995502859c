"""What `encode` and `corrupt` share: each word that is read becomes a word that is written."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from agdecode._cli.options import output_format_option
from agdecode._cli.terminal import note, warn
from agdecode._formats.input_batch import Gap, InputBatch
from agdecode._formats.items import Skipped
from agdecode._records.output import warning_of
from agdecode._words import Batch

Convert = Callable[[Batch], tuple[Batch, dict[int, str]]]
output_option = output_format_option("--output-format", "--format", text="How to write the words.")


def convert_words(batches: Iterable[InputBatch], convert: Convert, write: Callable[[Batch], None]) -> bool:
    """Write what each word becomes, unless ``convert`` gives a cause for its row. Say whether any input was lost."""
    is_lost = False
    for batch in batches:
        if batch.lines:
            words, causes = convert(batch.words)
            batch = replace(batch, words=words).refusing(causes)
        for own in batch.in_order():
            if isinstance(own, slice):
                write(batch.words[own])
            elif isinstance(own, Skipped) and own.cause:
                note(f"error: line {own.line}: {own.cause}")
            elif warning := warning_of(own):
                warn(warning)
            is_lost |= isinstance(own, Skipped | Gap)
    return is_lost


def rows_with_erasures(words: Batch, cause: str) -> dict[int, str]:
    return {} if words.erased is None else dict.fromkeys(np.flatnonzero(words.erased.any(axis=(1, 2))).tolist(), cause)
