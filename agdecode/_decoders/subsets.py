"""Few subsets of the positions, of which one lies inside any unknown set of a given size.

Cut the positions into p parts, and leave out r of them. A set with at most j − 1 members in each part has at most
p·(j − 1) + r members. So where that is t − 1, any set of t positions has j in one part, and the j-subsets of the parts
are enough. The most parts give the fewest subsets.

The kernel ``subspaces_with_zeros`` uses this to find the vectors with t zeros in a space U of the dimension u. Those
that vanish at a guessed position are a subspace, and a guess that is right keeps the vector that is sought. So it
guesses u − 2 of its zeros, among the positions where not all of U vanishes, which leaves a pencil of two rows. A guess
may be a zero of all that is left, and lower no dimension; the kernel then starts again from the subspace that it has.
In a pencil each position is a zero of one line only, which the ratio of the two rows names, so counting the ratios ends
the search. Where one guess is enough, a part holds several zeros, and only the ratios within that part are counted.
"""

from collections.abc import Iterator
from itertools import chain, combinations, islice

import numpy as np

from agdecode._algebra import Array


def parts_for(positions: int, members: int, size: int) -> list[range]:
    """Return ranges of positions, of which one holds ``size`` of any so many members. ``size`` is at most those."""
    count = 1 if size <= 1 else (members - 1) // (size - 1)
    used = positions - (members - 1 - count * (size - 1)) if size else 0
    return [range(part * used // count, (part + 1) * used // count) for part in range(count)]


def subsets(positions: int, members: int, size: int, most: int) -> Iterator[Array]:
    """Yield the subsets of those parts as rows, at most so many at a time."""
    every = chain.from_iterable(combinations(part, size) for part in parts_for(positions, members, size))
    while some := list(islice(every, most)):
        yield np.array(some, int).reshape(len(some), size)
