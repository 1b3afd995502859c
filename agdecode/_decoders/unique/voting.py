"""Majority voting as a rung, after Lee, Bras-Amorós and O'Sullivan. It proves every list up to half the distance."""

from agdecode._clock import Clock
from agdecode._codes import Functions, Words
from agdecode._codes.bounds import distance_bound, unique_radius
from agdecode._decoders.groups import (
    Found,
    Group,
    GroupRung,
    WordList,
    candidates_within,
    group_size,
    too_many_erasures,
)
from agdecode._decoders.setup import WordRadius
from agdecode._decoders.unique.linear import lie_in_L, prepare_linear
from agdecode._decoders.unique.proofs import uniqueness_radius
from agdecode._decoders.unique.votes import voted_functions
from agdecode._paper.interpolate import interpolate
from agdecode._tables import Stage
from agdecode._words import UNIQUE, Batch


class MajorityVoting(GroupRung):
    decoder = UNIQUE

    def prepare(self, stage: Stage) -> None:
        prepare_linear(self.rule.setup.code.supercode, stage)

    def words_at_once(self, batch: Batch) -> int:
        return group_size(self.rule.setup, 1, 1)

    def decode_group(self, group: Group, radius: WordRadius, clock: Clock) -> list[WordList | None]:
        """Answer up to half the distance. Past that, vote only where no later rung is sure to reach as far."""
        words, setup = group.words, self.rule.setup
        is_last, half = not setup.has_pair, unique_radius(words.code, words.erasures)
        if half < 0 or (radius != "max" and radius < 0):
            cause = f"the distance bound is only {distance_bound(words.code)}"
            return [too_many_erasures(words, radius, cause) if is_last else None] * len(words)
        if radius != "max" and radius <= half:
            return [WordList(radius, True, found) for found in _sole_codewords(words, radius, clock)]
        answers: list[WordList | None] = [None] * len(words)
        if not is_last and setup.guarantee(words.n, words.has_infinity) >= half:
            return answers

        # More is asked than half the distance, and the next rung may not even find what lies within that.
        for word, found in enumerate(_sole_codewords(words, half, clock)):
            proved = max([half, *(uniqueness_radius(words.code, words.erasures, own.distance) for own in found)])
            if radius != "max" and (is_last or radius <= proved):
                answers[word] = WordList(radius, radius <= proved, found)
            else:
                group.leave(word, WordList(half, True, found))
        return answers


def _sole_codewords(words: Words, radius: int, clock: Clock) -> list[list[Found]]:
    """Find for each word the codeword within a radius of at most half the distance, if there is one."""
    R, radii = interpolate(words), [radius] * len(words)
    clock.lap("interpolate")
    # A codeword is its own answer. That also serves a code with some ν(σ) = 0, whose distance bound is 1 and no more.
    clean = [word for word, is_inside in enumerate(lie_in_L(words.code, R)) if is_inside]
    lists: list[list[Found]] = [[] for _ in radii]
    if clean:
        lists = candidates_within(words, words.restored(Functions(R.unbatched()[clean], clean)), radii)
    if damaged := [word for word, found in enumerate(lists) if not found]:
        voted = candidates_within(words, words.restored(voted_functions(words, damaged, radius, clock)), radii)
        lists = [found or other for found, other in zip(lists, voted, strict=True)] if clean else voted
    clock.lap("roots")
    return lists
