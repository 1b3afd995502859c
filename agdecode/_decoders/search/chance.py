"""Whether a codeword stands out from those that a search finds in any noise."""

from __future__ import annotations

from math import log

import numpy as np

from agdecode._algebra.field import Array
from agdecode._codes.code import BlockCode
from agdecode._decoders.search.candidates import BestCandidates

# A codeword stands out if noise has one as good with no more than this probability,
CHANCE = 1e-4
# and if it is this many times as likely as the next that was found.
ODDS = 100
# θ·loss is sought from this up to N, which it cannot pass, by halving the range of its logarithm so many times.
_LOWEST, _HALVINGS = 0.25, 5
# Beyond this, e^x overflows.
_LARGEST = 700


def stands_out(found: BestCandidates, rows: Array) -> Array:
    """For each of these words, say whether its best codeword stands out from noise and from the second best."""
    best, second = np.array(list(map(found.two_least, rows.tolist()))).reshape(-1, 2).T
    is_found = best < np.inf
    # A loss of 0 is the limit of small ones.
    scale = np.where(is_found, np.maximum(best, np.finfo(float).tiny), 1)
    with np.errstate(over="ignore", invalid="ignore"):
        log_chance, theta = _log_chance(found.code, found.reliabilities.take(rows, axis=0) / scale[:, None])
        return np.asarray(is_found & (log_chance <= log(CHANCE)) & (theta * (second - best) / scale >= log(ODDS)))


def _log_chance(code: BlockCode, reliabilities: Array) -> tuple[Array, Array]:
    """Return the logarithm of a bound on the probability that noise has a codeword of a loss up to 1, and θ.

    Keep the reliabilities r, and draw the signs at random. A given pattern of flips then leads to a codeword with the
    probability 2^−(N − K). For every θ ≥ 0, the patterns of a loss up to 1 are no more than

        Σ e^(θ·(1 − loss)) = e^θ·Π (1 + e^(−θ·r)),

    where the sum is over all patterns. That is least where Σ r/(1 + e^(θ·r)) = 1. This θ is also the factor that best
    fits the LLRs to the errors of the codeword, so neither test depends on how a demodulator scales them.
    """
    r = np.minimum(reliabilities, _LARGEST / _LOWEST)
    step = (r.shape[1] / _LOWEST) ** 0.5
    theta = np.full(len(r), _LOWEST * step)
    for _ in range(_HALVINGS):
        expected, step = (r / (1 + np.exp(np.minimum(theta[:, None] * r, _LARGEST)))).sum(axis=1), step**0.5
        theta *= np.where(expected > 1, step, 1 / step)
    patterns = theta + np.log1p(np.exp(-theta[:, None] * r)).sum(axis=1)
    return patterns - (code.n - code.k) * code.field.degree * log(2), theta
