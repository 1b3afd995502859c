"""What the ladder asks of a decoder."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Generic, Literal, Protocol, TypeVar

from agdecode._clock import Clock
from agdecode._decoders.results import Decoding
from agdecode._errors import UserError
from agdecode._tables import Stage

Input = TypeVar("Input")


@dataclass(slots=True, eq=False)
class Attempt(Generic[Input]):
    """One word on its way down the ladder."""

    word: Input
    # A number of errors, or "max" for all that can be proved of this word. Soft input has no use for it.
    radius: int | Literal["max"]
    clock: Clock
    # A list that a rung has proved for a smaller radius, before it handed the word on.
    so_far: Decoding | None = None


class Rung(Protocol[Input]):
    def prepare(self, stage: Stage) -> None:
        """Asks for each table that it needs for every word, so that a missing one is built now."""

    def decode(self, attempt: Attempt[Input]) -> Decoding | UserError | None:
        """The list, if it can prove it, or why the word is refused. None hands the word on, as the last never does."""
