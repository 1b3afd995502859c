"""Two plain ways, which change the word until half-distance decoding reaches each codeword within the radius τ.

Let d be the distance bound, less the word's erasures.

- **Erasures.** Erase j = 2τ + 1 − d positions that are in error. The other τ − j errors are then within half of d − j.
  A codeword with fewer errors is found too: fill up its errors to any τ positions. This needs j ≤ τ, which is τ < d.
- **Flips.** Put the right symbols into j positions that are in error, where j is the codeword's distance less half of
  d. A wrong guess adds an error, so each distance has its own guesses. In a binary code a position has only one other
  symbol, so this is cheaper than erasing, and it goes on past d.
"""

from itertools import product

import numpy as np

from agdecode._algebra import Array
from agdecode._clock import report_search
from agdecode._codes.bounds import distance_bound, unique_radius
from agdecode._decoders.costs import flip_count, subset_count
from agdecode._decoders.guess.findings import Findings, HardDecoder
from agdecode._decoders.subsets import subsets
from agdecode._words import Batch, batch_size

# On a curve a trial may need majority voting. So few go at a time that progress is still shown several times a second.
_TRIALS_ON_A_CURVE = 512


def by_erasures(findings: Findings, word: int, half: HardDecoder) -> None:
    code, known, radius = findings.code, findings.known, findings.radius
    size = max(0, 2 * radius + 1 - distance_bound(code.supercode) + code.n - len(known))
    done, total = 0, subset_count(len(known), radius, size)
    for guesses in subsets(len(known), radius, size, _trials_at_once(findings)):
        erased = np.tile(findings.erased, (len(guesses), 1))
        np.put_along_axis(erased, known[guesses], True, axis=1)
        _try(findings, word, half, np.tile(findings.symbols[word], (len(guesses), 1)), erased)
        report_search((done := done + len(guesses)) / total)


def by_flips(findings: Findings, word: int, half: HardDecoder) -> None:
    field, known, symbols = findings.code.field, findings.known, findings.symbols[word]
    reach = unique_radius(findings.code, findings.code.n - len(known))
    done, total = 0, flip_count(field, len(known), findings.radius, reach)
    for size in range(findings.radius - reach + 1):
        for guesses in subsets(len(known), reach + size, size, _trials_at_once(findings)):
            positions, erased = known[guesses], np.tile(findings.erased, (len(guesses), 1))
            for errors in product(range(1, field.order), repeat=size):
                changed, values = np.tile(symbols, (len(guesses), 1)), np.tile(field.array(errors), (len(guesses), 1))
                np.put_along_axis(changed, positions, field.subtract(symbols[positions], values), axis=1)
                _try(findings, word, half, changed, erased)
                report_search((done := done + len(guesses)) / total)


def _trials_at_once(findings: Findings) -> int:
    most = batch_size(findings.code.n)
    return min(most, _TRIALS_ON_A_CURVE) if findings.code.supercode.ring.genus else most


def _try(findings: Findings, word: int, half: HardDecoder, words: Array, erased: Array) -> None:
    findings.add(word, half(Batch.of_rows(words, erased if erased.any() else None)).rows)
    findings.check(word)
