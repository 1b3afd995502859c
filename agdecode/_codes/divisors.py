"""The divisors made of D and G that the decoders and the distance bounds work with."""

from agdecode._codes.code import AGCode
from agdecode._codes.conversions import DIVISOR
from agdecode._rings import Divisor, Ideal
from agdecode._tables import table


@table("minus_D", 1, DIVISOR)
def minus_D(code: AGCode) -> Divisor:
    """Return −D, with P∞ left out: Я(−D) is the functions that vanish at every other place of D."""
    return Divisor(Ideal.vanishing_at(code.ring, code.places))


@table("minus_tG", 1, DIVISOR)
def minus_tG(code: AGCode, t: int) -> Divisor:
    """Return −tG for t ≥ 0, by doubling and adding, so that a large t needs few of the smaller ones."""
    if t < 2:
        return -t * code.G
    if t % 2:
        return minus_tG(code, t - 1) + minus_tG(code, 1)
    return minus_tG(code, t // 2) + minus_tG(code, t // 2)


@table("G_minus_D", 1, DIVISOR)
def G_minus_D(code: AGCode) -> Divisor:
    """Return G − D, whose functions are those of Я(G) with the symbol 0 at every place of D but P∞."""
    return code.G + minus_D(code)
