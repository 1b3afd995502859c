"""The rung that uses the small alphabet of a subfield subcode to reach past the supercode's Johnson radius.

It gives the received symbol the multiplicity s, and every other symbol of the subfield s′ < s. A word over the
subfield at the distance e then has the score s(n − e) + s′·e, which falls as e grows. As in Kötter and Vardy's decoder,
each codeword whose score passes δ_G(Q) is a root of Q. So the list is complete up to the largest e with such a score.
"""

from bisect import bisect_left

import numpy as np

from agdecode._clock import Clock
from agdecode._codes import Words
from agdecode._decoders.lists.guruswami_sudan import ListRung
from agdecode._decoders.setup import RadiusRule
from agdecode._decoders.soft.koetter_vardy import light_interpolant
from agdecode._errors import UserError
from agdecode._paper.decoder import Decoded
from agdecode._paper.expansions import Expansions, expansions
from agdecode._paper.radius import least_score, useful_l
from agdecode._paper.roots import roots
from agdecode._paper.tables import prepare_basis
from agdecode._tables import Stage
from agdecode._words import SymbolWeights


class SubfieldLists(ListRung):
    @staticmethod
    def of(rule: RadiusRule, *, by_evaluation: bool, keeps_interpolants: bool) -> "SubfieldLists":
        setup = rule.setup
        if by_evaluation:
            raise UserError(
                f"products by evaluation serve one symbol at each position, but the radius {setup.parameters.radius} "
                f"gives a multiplicity to all of {setup.code.field}; use the tensors, or a smaller radius"
            )
        return SubfieldLists(rule, keeps_interpolants)

    def prepare(self, stage: Stage) -> None:
        prepare_basis(self.rule.setup.code.supercode, self._l, stage)
        with stage("expansions"):
            self._expansions()

    def roots(self, words: Words, radius: int | None, clock: Clock) -> Decoded:
        (symbols,) = words.symbols
        s, _, _, s_others = self.rule.setup.parameters
        series, infinity = self._expansions(), words.code.evaluation.infinity

        def score(errors: int) -> int:
            return least_score(words.n, words.has_infinity, s, s_others, errors)

        enough = -1 if radius is None else min(score(radius), series.precision) - 1
        at_infinity = (words.code.field.integers(symbols[infinity]), s) if words.has_infinity else (0, 0)
        first, Q, delta = light_interpolant(
            words.code, self._multiplicities(words), self._l, at_infinity, clock, enough
        )
        certified = bisect_left(range(words.n + 1), True, key=lambda errors: score(errors) <= delta) - 1
        return Decoded(first.restored(roots(series, Q, delta)), [certified], Q, [delta])

    def _multiplicities(self, words: Words) -> SymbolWeights:
        """Give each symbol of the subfield its multiplicity at each position. An erased position has none."""
        code, (s, _, _, s_others) = self.rule.setup.code, self.rule.setup.parameters
        alphabet = code.extension.lifted(code.field.array(np.arange(code.field.order)))
        values = np.where(alphabet == words.symbols.T, s, s_others)
        if words.known is not None:
            values *= words.known[:, None]
        return SymbolWeights("multiplicities", np.broadcast_to(alphabet, values.shape), values)

    @property
    def _l(self) -> int:
        return useful_l(self.rule.setup.code, *self.rule.setup.parameters)

    def _expansions(self) -> Expansions:
        """Return series as long as the guarantee says that any word's Q needs. Erasures only drop conditions."""
        code, (s, _, radius, s_others) = self.rule.setup.code.supercode, self.rule.setup.parameters
        return expansions(code, self._l, least_score(code.n, code.evaluation.infinity is not None, s, s_others, radius))
