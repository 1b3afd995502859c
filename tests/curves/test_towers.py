"""Towers, against the genera and point counts of the literature, and against their plane models."""

import itertools
import pickle

import numpy as np
import pytest

from agdecode import Code, Error
from agdecode._curves import closure, construction
from agdecode._curves.construction import curve_of
from agdecode._curves.general import GeneralCurve
from agdecode._curves.listing import places_of_degree, rational_places
from agdecode._curves.naming import find_place, place_text
from agdecode._specs.reader import parse_spec
from agdecode._store.loading import load
from agdecode._store.pickles import seal, unseal
from tests.support import code_of

GS_1996 = ["y^2 + y = x^2/(x + 1)", "z^2 + z = y^2/(y + 1)"]
KUMMER = ["y^2 = x^3 + x + 1", "z^3 = x + 1"]


def definition(order, curve, G=0):
    return parse_spec(f"field: {order}\ncurve: {curve}\nD: all\nG: {G}").definition


def poles_of_x(multiplicity):
    return [{"place": {"pole": "x"}, "multiplicity": multiplicity}]


@pytest.mark.parametrize("cutoff", [64, 0], ids=["powers", "round 2"])
@pytest.mark.parametrize(
    ("order", "curve", "genus", "count"),
    [
        (64, "giulietti-korchmaros", 10, 225),
        (3, "ree", 15, 28),
        (4, "{family: garcia-stichtenoth-1995, level: 3}", 5, 16),
        (4, "{family: garcia-stichtenoth-1995, level: 4}", 13, 30),
        (9, "{family: garcia-stichtenoth-1995, level: 3}", 22, 78),
        (4, "{family: garcia-stichtenoth-1996, level: 5}", 21, 40),
        (9, "{family: garcia-stichtenoth-1996, level: 3}", 16, 60),
    ],
)
def test_the_families_have_their_genera_and_points(order, curve, genus, count, cutoff, monkeypatch):
    monkeypatch.setattr(closure, "POWERS_CUTOFF", cutoff)
    found = curve_of(definition(order, curve).equation)
    assert (found.orders.genus, len(list(rational_places(found)))) == (genus, count)


@pytest.mark.parametrize(
    ("order", "tower", "plane"),
    [
        (7, "[y^2 = x^3 + 1, z^3 = y]", "y^6 = x^3 + 1"),
        (4, "[y^2 + y = x^3, z^2 + z = y]", "y^4 + y = x^3"),
        (5, "[x*y = 1, z^2 = y^3 + x]", "x^3*y^2 = 1 + x^4"),
        (101, "[y^2 = x + 1, y*z^2 = x^2 + 3]", "(x + 1)*y^4 = (x^2 + 3)^2"),
    ],
)
def test_a_tower_has_the_genus_and_places_of_its_plane_model(order, tower, plane):
    ours, theirs = (curve_of(definition(order, curve).equation) for curve in (tower, plane))
    for degree in (1, 2, 3) if order < 7 else (1,):
        assert len(list(places_of_degree(ours, degree))) == len(list(places_of_degree(theirs, degree)))
    assert ours.orders.genus == theirs.model(list(rational_places(theirs)), {}).G.ring.genus


@pytest.mark.parametrize(("order", "curve"), [(4, GS_1996), (3, ["y^2 = x^2*(x^2 + 1)", "z^2 = y^2*(x + 2)"])])
def test_every_place_has_a_name_that_a_spec_reads_back(order, curve):
    found = curve_of(definition(order, curve).equation)
    for place in itertools.chain(*(places_of_degree(found, degree) for degree in (1, 2, 3))):
        named = definition(order, curve, f"[{{place: {place_text(found, place)}, multiplicity: 1}}]")
        assert find_place(found, named.G[0][0]) == place


def test_affine_leaves_out_points_where_a_side_has_no_value_and_lines_that_are_not_the_curve():
    def length(curve):
        return Code(field=4, curve=curve, D="affine", G=poles_of_x(1)).n

    assert length(["y^2 + y = x^3", "z = y/x"]) == 6
    assert length(["y^2 + y = x^3", "x*z = y"]) == 6
    assert (length("y^2 + y = x^3"), length("y^2 + y = x^4/x")) == (8, 6)


@pytest.mark.parametrize(("order", "curve", "degree"), [(4, GS_1996, 4), (13, KUMMER, 8)])
def test_a_code_on_a_tower_is_like_any_other(order, curve, degree):
    keys = {"field": order, "curve": curve, "D": "all", "G": poles_of_x(degree)}
    code, dual = pickle.loads(pickle.dumps(Code(**keys))), Code(**keys, type="differential")
    field = code._code.field
    assert code.k + dual.k == code.n
    assert not field.matmul(code.generator_matrix(), dual.generator_matrix().T.copy()).any()
    sent = code.encode([1] * code.k)
    received = field.add(sent, field.array(np.arange(code.n) < code.unique_radius - 1))
    assert code.decode(received, erasures=[code.n - 1]).candidates[0].codeword.tolist() == sent.tolist()
    assert (
        code.decode_soft(np.eye(order)[sent] + 0.01, cost=9 * code.n).candidates[0].codeword.tolist() == sent.tolist()
    )


@pytest.mark.parametrize("kind", ["evaluation", "differential"])
def test_the_printed_function_gives_the_codeword(kind):
    text = f"field: 13\ncurve: {KUMMER}\nD: affine\nG: 9\ntype: {kind}"
    code, curve = code_of(text), curve_of(definition(13, KUMMER).equation)
    message = code.field.random(np.random.default_rng(0), code.k)
    printed = code.function_text(code.function(message))
    ratio = definition(13, KUMMER, f"[{{place: {{pole: '{printed}'}}, multiplicity: 1}}]").G[0][0].pole
    for place, symbol in zip(rational_places(curve, affine_only=True), code.encode(message).tolist(), strict=True):
        # Where x − x(P) is a local parameter, the residue of f·dx is the coefficient of its inverse.
        if kind == "evaluation" or all(place.centre):
            valuation, series = curve.site(place).expand(curve.orders.quotient(ratio), 1)
            assert series.layer(-valuation - (kind == "differential"))[0, 0] == symbol


@pytest.mark.parametrize(
    ("order", "step", "cause"),
    [
        (7, "z^2 = x^3 + 1", "is reducible"),
        (7, "z^2 = 3*(x^3 + 1)", "extends the constant field GF.7. by the degree 2"),
        (3, "z^3 = x + y", "is inseparable"),
        (7, "(z - y)^2 = 0", "repeated factor"),
        (7, "(y^2 - x^3 - 1)*z^2 + z = x", "leading coefficient that is zero"),
        (7, "z + x/(y^2 - x^3 - 1) = 1", "zero"),
    ],
)
def test_a_step_that_gives_no_curve_is_refused_by_name(order, step, cause):
    with pytest.raises(Error, match=cause) as refusal:
        Code(field=order, curve=["y^2 = x^3 + 1", step], D="affine", G=0)
    assert f"equation 2, {step}" in str(refusal.value)


@pytest.mark.parametrize("kind", [curve_of, GeneralCurve])
def test_a_function_names_its_one_pole_or_zero(kind, monkeypatch):
    monkeypatch.setattr(construction, "curve_of", kind)

    def matrix(place):
        G = [{"place": place, "multiplicity": 3}]
        return (
            Code(field=7, curve="y^2 = x^3 + x", cache=False, D=[[1, 3], [1, 4], [3, 3], [3, 4]], G=G)
            .generator_matrix()
            .tolist()
        )

    assert matrix({"pole": "x"}) == matrix("inf")
    assert matrix({"zero": "x"}) == matrix({"pole": "1/x"}) == matrix([0, 0])
    with pytest.raises(Error, match="there are 2 places among the zeros of x \\+ 6"):
        matrix({"zero": "x - 1"})
    with pytest.raises(Error, match="constant"):
        matrix({"pole": "y^2 - x^3 - x + 1"})


@pytest.mark.parametrize(
    ("variables", "curve"), [("[u, v]", "v^2 = u^3 + u + 1"), ("[u, v, t]", "[v^2 = u^3 + u + 1, t^3 = u + 1]")]
)
def test_what_is_printed_has_the_users_names_also_from_the_cache(variables, curve):
    spec = parse_spec(f"field: 13\nvariables: {variables}\ncurve: {curve}\nD: affine\nG: 8")
    code, found = unseal(seal(load(spec, None).setup)).code, curve_of(spec.definition.equation)
    function = code.function_text(code.function(code.field.array(range(code.k))))
    for text in (function, code.embedding.plane.equation_text(), place_text(found, next(places_of_degree(found, 3)))):
        assert ("u" in text, "x" in text, "y" in text) == (True, False, False)


def test_a_genus_that_cannot_fit_is_refused_before_its_ring_is_built():
    with pytest.raises(Error, match=r"genus 1,000 needs about .* past the limit"):
        Code(field=5, curve="y^2 = x^2002 + x + 2", D="affine", G=0, limits={"memory": 2**24})


def test_a_long_set_up_reports_its_stages():
    reports = []
    load(parse_spec(f"field: 4\ncurve: {GS_1996}\nD: all\nG: 0"), None, report=reports.append)
    for stage in ("step 2 of 2, round 1", "choosing the place at infinity", "building the ring", "evaluating at"):
        assert any(stage in report for report in reports)


@pytest.mark.parametrize(
    ("field", "curve", "G", "genus"),
    [
        (7, ["y^2 = 3 + x/(x^2 + 1)", "z^2 = 1/x"], 0, 1),
        (7, "x^2 + y^2 + 1", [{"place": {"pole": "x^2/y", "branch": 0}, "multiplicity": 1}], 0),
    ],
)
def test_places_that_differ_only_in_their_charts_are_told_apart(field, curve, G, genus):
    assert Code(field=field, curve=curve, D="affine", G=G).genus == genus


def test_a_factor_that_only_the_earlier_equations_cancel_is_named_as_a_cause():
    with pytest.raises(Error, match="shares with a denominator"):
        Code(field=7, curve=["y^2 = x^3 + 1", "(z^2 - x^3 - 1)/(z - y) = x"], D="affine", G=0)


def test_a_chain_of_powers_is_refused_by_its_degree():
    steps = [f"x{i + 1} = x{i}^9 + 1" for i in range(1, 16)]
    with pytest.raises(Error, match="equation 4 has up to the degree 6,561"):
        Code(field=7, curve=steps, D="affine", G={"pole": "x1"}, limits={"equation": 1000})


def test_a_denominator_that_the_earlier_equations_make_zero_is_named():
    with pytest.raises(Error, match="divides by a function that is zero"):
        Code(field=9, curve=["y^3 + y = x^4", "z^2 = 1/(y^3 + y - x^4)"], D="affine", G=0)


def test_a_lone_pole_is_a_divisor():
    assert Code(field=4, curve="hermitian", D="affine", G={"pole": "x"}).designed_distance == 7
