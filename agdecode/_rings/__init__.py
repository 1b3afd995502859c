"""Я and other rings of finite rank over F_q[x]: ideals, divisors, Apéry systems, values and expansions.

Nothing here knows the equation of a curve.
"""

from agdecode._rings.divisors import Divisor
from agdecode._rings.ideals import Ideal
from agdecode._rings.ring import Ring, changed_basis
from agdecode._rings.values import Lagrange, Values
