"""The limits on a long set-up, and the callback that reports its progress."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from agdecode._limits import DEFAULT_LIMITS, Limits

Report = Callable[[str], None]


def unreported(_: str) -> None:
    """Discard a progress message."""


@dataclass(frozen=True)
class Progress:
    limits: Limits = DEFAULT_LIMITS
    report: Report = unreported


NO_PROGRESS = Progress()
