"""What the decoders do for a subfield subcode.

Its list is that of the supercode, less the codewords with a symbol outside the subfield. So every rung serves it, with
the same proof. One further rung uses the small alphabet to reach past the supercode's Johnson radius.

That rung gives the received symbol the multiplicity s, and every other symbol of the subfield s′ < s. A word over the
subfield at the distance e then has the score s(n − e) + s′·e, which falls as e grows. As in Kötter and Vardy's decoder,
each codeword whose score passes δ_G(Q) is a root of Q. So the list is complete up to the largest e with such a score.
"""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass, replace

import numpy as np

from agdecode._algebra.field import Array
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._clock import Clock
from agdecode._codes.code import BlockCode
from agdecode._codes.received import Erased, Soft
from agdecode._codes.word import Word
from agdecode._decoders.guruswami_sudan import ListRung
from agdecode._decoders.koetter_vardy.decoder import light_interpolant
from agdecode._decoders.results import Candidate, Decoding
from agdecode._decoders.setup import Setup
from agdecode._errors import UserError
from agdecode._paper.expansions import Expansions, expansions
from agdecode._paper.radius import least_score, useful_l
from agdecode._paper.roots import roots
from agdecode._paper.tables import prepare_basis
from agdecode._tables import Stage


def lifted(code: BlockCode, received: Array | Erased | Soft) -> Array | Erased | Soft:
    """A word over the code's own field, as one of the supercode."""
    if not code.is_subcode:
        return received
    if isinstance(received, Erased | Soft):
        return replace(received, symbols=code.extension.lifted(received.symbols))
    return code.extension.lifted(received)


def restricted(code: BlockCode, answer: Decoding | UserError) -> Decoding | UserError:
    """A list of the supercode, as one of the code."""
    if not code.is_subcode or isinstance(answer, UserError) or not answer.candidates:
        return answer
    rows, is_own = code.extension.lowered(code.supercode.field.array([found.codeword for found in answer.candidates]))
    candidates = [
        Candidate.of(code, row, distance=found.distance, score=found.score, log_likelihood=found.log_likelihood)
        for found, row, own in zip(answer.candidates, rows, is_own, strict=True)
        if own
    ]
    # Ties go by the symbols, which the subfield numbers in another order.
    candidates.sort(key=lambda c: (c.distance or 0, -(c.log_likelihood or 0), -(c.score or 0), c.codeword))
    return answer._replace(candidates=candidates)


@dataclass(frozen=True)
class SubfieldLists(ListRung):
    @staticmethod
    def of(setup: Setup, *, by_evaluation: bool) -> SubfieldLists:
        if by_evaluation:
            raise UserError(
                f"products by evaluation serve one symbol at each position, but the radius {setup.parameters.radius} "
                f"gives a multiplicity to all of {setup.code.field}; use the tensors, or a smaller radius"
            )
        return SubfieldLists(setup)

    def prepare(self, stage: Stage) -> None:
        prepare_basis(self.setup.code.supercode, self._l, stage)
        with stage("expansions"):
            self._expansions()

    def roots(self, word: Word, radius: int | None, clock: Clock) -> tuple[PolyMatrix, int]:
        s, _, _, s_others = self.setup.parameters
        series, infinity = self._expansions(), word.code.evaluation.infinity

        def score(errors: int) -> int:
            return least_score(word.n, word.has_infinity, s, s_others, errors)

        enough = -1 if radius is None else min(score(radius), series.precision) - 1
        at_infinity = (int(word.symbols[infinity]), s) if word.has_infinity else (0, 0)
        first, Q, delta = light_interpolant(word.code, self._multiplicities(word), self._l, at_infinity, clock, enough)
        certified = bisect_left(range(word.n + 1), True, key=lambda errors: score(errors) <= delta) - 1
        return first.restored(roots(series, Q, delta)), certified

    def _multiplicities(self, word: Word) -> Soft:
        """An erased position has none."""
        code, (s, _, _, s_others) = self.setup.code, self.setup.parameters
        alphabet = code.extension.lifted(code.field.array(np.arange(code.field.order)))
        values = np.where(alphabet == word.symbols[:, None], s, s_others)
        if word.known is not None:
            values *= word.known[:, None]
        return Soft("multiplicities", np.broadcast_to(alphabet, values.shape), values)

    @property
    def _l(self) -> int:
        return useful_l(self.setup.code, *self.setup.parameters)

    def _expansions(self) -> Expansions:
        """The guarantee is that every word has a Q below this weight. Erasures only drop conditions."""
        code, (s, _, radius, s_others) = self.setup.code.supercode, self.setup.parameters
        return expansions(code, self._l, least_score(code.n, code.evaluation.infinity is not None, s, s_others, radius))
