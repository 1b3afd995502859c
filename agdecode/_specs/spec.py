"""A spec in normal form."""

from __future__ import annotations

from dataclasses import dataclass

from agdecode._codes.definition import Definition
from agdecode._decoders.setup import Goal
from agdecode._frames.framing import BARE, Framing
from agdecode._limits import Limits


@dataclass(frozen=True)
class Spec:
    """A code, how far to decode it, the limits that it was read under, and how its blocks travel."""

    definition: Definition
    goal: Goal
    limits: Limits
    framing: Framing = BARE
    # What it says that its writer may not have meant.
    warnings: tuple[str, ...] = ()
