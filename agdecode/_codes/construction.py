"""Building a code from its definition, with the refusals that need the curve."""

from __future__ import annotations

import numpy as np

from agdecode._algebra.field import Array
from agdecode._codes.code import AGCode
from agdecode._codes.definition import Definition
from agdecode._codes.evaluation import Evaluation
from agdecode._codes.information_set import information_set
from agdecode._codes.places import places_of_D, places_of_G
from agdecode._codes.subcode import Subcode, require_room
from agdecode._curves.curve import Curve, Model
from agdecode._curves.naming import place_text
from agdecode._errors import UserError, blame
from agdecode._limits import Limits
from agdecode._rings.differentials import apery_residues, canonical_divisor, residue_at_infinity
from agdecode._rings.divisors import Divisor
from agdecode._rings.expansions import apery_values
from agdecode._rings.ideals import Ideal
from agdecode._rings.lagrange import Lagrange
from agdecode._rings.values import Values
from agdecode._tables import Tables


def build_code(definition: Definition, curve: Curve, limits: Limits, tables: Tables) -> AGCode:
    G = places_of_G(curve, definition, limits)
    D = places_of_D(curve, definition, G, limits)
    multipliers = definition.multipliers or (1,) * len(D)
    if len(multipliers) != len(D):
        raise UserError(f"there are {len(multipliers)} multipliers, but D has {len(D)} places", "multipliers")
    model = curve.model(D, G)
    if not len(model.places):
        raise UserError(f"D has only the place {place_text(curve, D[0])}; add another", "D")
    with blame("G"):
        plain = _by_residues(model, len(D)) if definition.differential else _by_values(model)
        # Long before this limit, the code already holds every word.
        finding = "G is too far from any that gives a proper code: the designed distance is minus {}"
        limits.check("multiplicity", plain.G.degree - len(D), finding)
        evaluation = _with_multipliers(plain, model, multipliers)
        positions = information_set(evaluation)
        if not len(positions):
            raise UserError("every codeword is zero with this G, so the code has k = 0; use more places in D")
    if definition.message_last:
        positions = np.arange(len(D) - len(positions), len(D))
    encoder = Lagrange.on(evaluation.finite_at(positions), evaluation.G.shift)
    return AGCode(model.embedding, definition.differential, model.places, evaluation, positions, encoder, tables)


def build_subcode(supercode: AGCode, definition: Definition, limits: Limits) -> Subcode:
    assert definition.subfield is not None
    field, subfield = supercode.field, definition.subfield
    with blame("subfield"):
        require_room(supercode.n, supercode.n - supercode.k, field, subfield, limits)
        checks = _checks(supercode, definition.multipliers)
        return Subcode.of(supercode, subfield, checks, message_last=definition.message_last)


def _checks(code: AGCode, multipliers: tuple[int, ...] | None) -> Array:
    """Return rows that span the dual code.

    By the residue theorem, C_L(D, G) and C_Ω(D, G) are dual to each other. A multiplier of one divides the other.
    """
    field, infinity = code.field, code.evaluation.infinity
    if code.k == code.n:
        return field.zeros(0, code.n)
    A = _dual_divisor(code.G, code.places, infinity)
    checks = (_values if code.differential else _residues)(A, code.places, infinity).of_monomials()
    return field.divide(checks, field.array(multipliers)) if multipliers else checks


def _by_values(model: Model) -> Evaluation:
    """Return the evaluation map of C_L(D, G)."""
    G = model.G
    if G.dimension() == 0:
        raise UserError(
            f"L(G) is zero for this G of degree {G.degree}, so the code has k = 0; "
            f"any G of degree at least the genus, {G.ring.genus}, has k > 0"
        )
    return _values(G, model.places, model.infinity)


def _by_residues(model: Model, n: int) -> Evaluation:
    """Return the evaluation map of C_Ω(D, G): the residues at D of the differentials ω with (ω) ≥ G − D.

    Those are the f·dx with f ∈ L(A), for A = D − G + (dx). A meets D, which does no harm: the decoders use only its
    ideal and the symbols of its Apéry system, and a residue vanishes just where f has a zero more than A asks for.
    """
    G, ring = model.G, model.G.ring
    A = _dual_divisor(G, model.places, model.infinity)
    if A.dimension() == 0:
        raise UserError(
            f"with this G of degree {G.degree} the differential code has k = 0; "
            f"any G of degree below n + g − 1 = {n + ring.genus - 1} has k > 0"
        )
    return _residues(A, model.places, model.infinity)


def _dual_divisor(G: Divisor, places: Values, infinity: int | None) -> Divisor:
    """Return D − G + (dx). The same map takes that back to G."""
    minus_D = Divisor(Ideal.vanishing_at(G.ring, places), 0 if infinity is None else -1)
    return canonical_divisor(G.ring) - (G + minus_D)


def _values(G: Divisor, places: Values, infinity: int | None) -> Evaluation:
    """Return the map from L(G) to its values. P∞ in D is not in G, so the monomial of weight 0 has a value there.

    That value is 1: the numerator and the denominator of the monomial both lead with the same power of x.
    """
    return Evaluation(G, apery_values(G, places), infinity, 1)


def _residues(A: Divisor, places: Values, infinity: int | None) -> Evaluation:
    scale = 1 if infinity is None else residue_at_infinity(A)
    return Evaluation(A, apery_residues(A, canonical_divisor(A.ring), places), infinity, scale)


def _with_multipliers(plain: Evaluation, model: Model, multipliers: tuple[int, ...]) -> Evaluation:
    field = plain.field
    finite, scale = field.array(multipliers), plain.scale
    if plain.infinity is not None:
        finite, scale = np.delete(finite, plain.infinity), field.kernels.mul(scale, multipliers[plain.infinity])
    symbols = model.places.with_basis(field.multiply(plain.finite.basis, finite))
    return Evaluation(plain.G, symbols, plain.infinity, scale)
