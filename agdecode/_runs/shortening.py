"""A ladder for each length that the blocks of one input can have."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from agdecode._decoders import Ladder, Options, Setup
from agdecode._frames.framing import Framing


def ladders(setup: Setup, framing: Framing, options: Options) -> Callable[[int], Ladder]:
    """Return the ladder for each length. Those of a whole frame are built now, to refuse a bad radius early."""

    @cache
    def ladder(n: int) -> Ladder:
        if n == setup.code.n:
            return Ladder.of(setup, options)
        other = Setup.of(framing.code_of_length(setup.code, n, setup.limits), setup.goal, setup.limits)
        if n < setup.code.n:
            # The same pair reaches further on a shorter block, and would take one that was cut off for a codeword.
            radius = min(other.parameters.radius, setup.parameters.radius)
            other = replace(other, parameters=other.parameters._replace(radius=radius))
        return Ladder.of(other, options)

    for n in framing.lengths(setup.code.n):
        ladder(n)
    return ladder
