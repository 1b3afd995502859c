"""What bounds a long set-up, and who is told how far it has come."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from agdecode._limits import DEFAULT_LIMITS, Limits

Report = Callable[[str], None]


def unreported(_: str) -> None:
    """For a set-up that nobody waits for."""


@dataclass(frozen=True)
class Progress:
    limits: Limits = DEFAULT_LIMITS
    report: Report = unreported


NO_PROGRESS = Progress()
