"""What the literature, Magma and Sage write means the same as its plain spelling."""

import pickle
import random
import re
from dataclasses import replace

import pytest

from agdecode import Code
from agdecode._algebra.kronecker import dense_power, dense_product, exact_quotient
from agdecode._algebra.multivariate import Multivariate
from agdecode._errors import UserError
from agdecode._expressions.equations import Parser
from agdecode._expressions.tokens import Scope
from agdecode._formats.notation.symbols import parse_symbols, split_symbols
from agdecode._limits import DEFAULT_LIMITS
from agdecode._specs.entries import Entry
from agdecode._specs.ranges import read_elements
from agdecode._store.keys import code_key
from tests.support import GF, parse_polynomial, setup_of, spec_of

BASE = {"field": "16", "curve": "y^4 + y = x^5", "D": "affine", "G": "15"}
KLEIN = {"field": "8", "curve": "klein"}
LINE = {"field": "11", "curve": "line", "G": "1"}
TOWER = {"field": "4", "curve": "[y^2 + y = x^3, z^2 + z = (y/x)^3]"}


def text(changes):
    return "".join(f"{key}: {value}\n" for key, value in (BASE | changes).items())


def definition(**changes):
    with spec_of(text(changes)) as spec:
        return spec.definition


def divisor(*terms):
    return "[" + ", ".join(f"{{place: {place}, multiplicity: {m}}}" for place, m in terms) + "]"


def tower(year, level):
    return f"{{family: garcia-stichtenoth-{year}, level: {level}}}"


@pytest.mark.parametrize(
    ("common", "key", "plain", "spellings"),
    [
        ({}, "field", "16", ["GF(2^4)", "GF(2, 4);", "2^2^2", "F_{16}", "2⁴", "Finite field of size 2^4", "3*5+1"]),
        ({}, "field", "16", ["{order: GF(2,4), name: W}", "{order: 16, name: z4, modulus: z4^4 + z4 + 1}"]),
        (
            {},
            "field",
            "16",
            [f"{{order: 16, modulus: {m}}}" for m in ("$.1^4 + $.1 + 1", "x_1^4+x_1+Z(2)^0", "A^4+A+1")],
        ),
        (
            {"curve": "y^2 + W*y = x^3"},
            "field",
            "{order: 16, name: w}",
            ["GF(16, 'w')", "Finite Field in w of size 2^4"],
        ),
        ({}, "G", divisor(("{zeros: [x + 1, y]}", 2)), ["2*Place (x + 1, y)", "2*(x + z, y)"]),
        (LINE | {"D": "[1, 2]"}, "field", str(2**61 - 1), ["2^61-1", "GF(2**61 − 1)"]),
        ({}, "curve", "hermitian", ["Y^4*Z + Y*Z^4 = X^5", "[y^4 + y = x^5]", "(y/z)^4 + y/z = (x/z)^5"]),
        ({}, "curve", "hermitian", ["y^2^2 + y = x^(4+1);", "y^{4} + y = x^{2^2+1}"]),
        ({"variables": "[U, v]"}, "curve", "hermitian", ["v^4 + V = uu^4"]),
        ({"variables": "[x_1, x2, x_3]"}, "curve", "hermitian", ["x_2^4x3 + x₂x_{3}^4 = x1^5"]),
        ({}, "curve", "y^2 + a*x*y = x^3 + a^5", [f"y^2 + {a}xy = x^3 + Z(4)" for a in ("Z(2^4)", "z4", "alpha", "α")]),
        ({}, "curve", "y^2 + a*x*y = x^3", [f"y^2 + {a}*x*y = 3x^3" for a in ("$.1", "F.1", "GF(2, order=2^4)")]),
        ({"field": "{order: 16, name: z}"}, "curve", "y^2 + a*y = x^3", ["y^2 + z*y = x^3"]),
        ({"field": "7"}, "curve", "y^2 = 4*x^3*y + 3", ["y^2 = x^3/2y + 0x11", "y^2 = 4yx^3 + ZmodpZObj( 3, 7 )"]),
        (
            KLEIN,
            "D",
            "[[0, 0], [0, 1, 0]]",
            ["[(0,0), (0:1:0)]", "[ (0 : 0 : 1), (0 : a\n   : 0) ]", "(0,0) + (0:1:0)"],
        ),
        (KLEIN, "D", "[[0, 0], [0, 1, 0]]", ["\n  - (0, 0) # (first,\n  - Place at (0 : 1 : 0)"]),
        ({}, "D", "[[3, 6]]", ["[((a + 1), a*(a + (1)))]", "[(Z(2,4)^4, z(4))]", "[(3.0, np.uint8(6))]"]),
        (LINE, "D", "[2, 3, 4]", ["2..4", "[2 .. 4]", "[2, 3..4]", "[(2), (6:2), 0x4..4]", "-9..-7"]),
        (LINE, "D", "[10, 0, 1, inf]", ["[-1..1, (1:0)]"]),
        ({}, "G", divisor(("inf", 18), ("[0, 0]", -1)), ["18*inf - (0, 0)", "-(0:0:1) + 18∞", "18 INF + -1*[0, 0]"]),
        ({}, "G", divisor(("[0, 0]", 1), ("[1, 2]", 2)), ["[0, 0] + 2·(1, a)", divisor(("(0, 0)", 1), ("(1,a)", 2))]),
        (KLEIN, "G", divisor(("[0, 1, 0]", 3)), ["3(0:1:0)", "Divisor 3*Place at (0 : 1 : 0)", "3*Point (0 : 1 : 0)"]),
        ({}, "G", divisor(("{pole: x/y}", 4)), ["4*{pole: x/y}", "4{zero: y/x}", "4*{POLE: X*Z/(Y*Z)}"]),
        ({}, "G", divisor(("{point: [0, 0], branch: 0}", 1), ("inf", 1)), ["{point: (0:0:1), branch: 0} + inf"]),
        ({}, "G", divisor(("inf", 1), ("{zeros: [x + 1, y]}", -1)), ["inf - {zeros: [x + z, y]}"]),
        ({"field": "64"}, "curve", "[x^2 + x = y^3, z^3 = y^4 - y]", ["Giulietti–Korchmáros"]),
        ({"field": "3"}, "curve", "[y^3 - y = x*(x^3 - x), z^3 - z = x*(y^3 - y)]", ["ree"]),
        ({"field": "4"}, "curve", TOWER["curve"], [tower(1995, 3)]),
        ({"field": "4"}, "curve", "[y^2 + y = x^2/(x + 1), z^2 + z = y^2/(y + 1)]", [tower(1996, 3)]),
        ({"field": "9"}, "curve", "y^3 + y = x^3/(x^2 + 1)", [tower(1996, 2)]),
        ({}, "curve", "hermitian", [tower(1995, 2)]),
        ({"variables": "[t]"}, "curve", "line", [tower(1995, 1), tower(1996, 1)]),
        (
            {"field": "4", "variables": "[x, s, t, u]"},
            "curve",
            "[s^2 + s = x^3, t^2 + t = (s/x)^3, u^2 + u = (t*x/s)^3]",
            [tower(1995, 4)],
        ),
        ({"curve": tower(1995, 3)}, "G", "{pole: z2/x} + inf", ["{pole: Z_2/x_1} + inf"]),
        ({"curve": tower(1996, 3)}, "G", "2*{pole: x1}", ["2*{pole: x}"]),
        (TOWER, "D", "[[1, 2, 3]]", ["[(1, a, a^2)]"]),
    ],
    ids=lambda value: str(value)[:30],
)
def test_spellings_of_one_code_have_one_key(common, key, plain, spellings):
    def unnamed(spelling):
        named = definition(**common | {key: spelling})
        return replace(named, equation=replace(named.equation, variables=()))

    for spelling in spellings:
        assert code_key(unnamed(spelling)) == code_key(unnamed(plain))


@pytest.mark.parametrize(
    ("curve", "equation", "undefined"),
    [
        ("y^2 = x^3/(x^2 + 1)", "y^2*(x^2 + 1) = x^3", "x^2 + 1"),
        ("y^2/x = (x^3 + 1)/x", "y^2 = x^3 + 1", "x"),
        ("y = 1/(x - 1) + 1/(x^2 - 1)", "y*(x^2 - 1) = x + 2", "(x - 1)*(x^2 - 1)"),
        ("y = 1/(x + y) + 1/(x + y)^2", "y*(x + y)^2 = x + y + 1", "(x + y)^3"),
        ("y = (x + y)^5/(x + y)/(x + y)/(x + y)", "y = (x + y)^2", "x + y"),
        ("x = (y^2 - 1)/(2y + 2)", "2x = y - 1", "y + 1"),
        ("y^2 = x/(1/(x + 1))", "y^2 = x^2 + x", "x + 1"),
        ("y + y^-1 = x", "y^2 + 1 = x*y", "y"),
        ("y^2 = x^3/(x + z)", "y^2*(x + 1) = x^3", "x + 1"),
    ],
)
def test_a_plane_equation_is_cleared_of_all_that_it_divides_by(curve, equation, undefined):
    found = definition(field=7, curve=curve)
    assert found.equation == parse_polynomial(equation, GF(7)).monic()
    assert found.undefined == parse_polynomial(undefined, GF(7))


def test_a_step_keeps_what_was_divided_by_on_the_way():
    step = definition(field=7, curve="[y^2 = x^3 + 1, z^2 = x/(y/(x + 1))]").equation.steps[1]
    assert (str(step.polynomial), str(step.denominator)) == ("y*z^2 + 6*x^2 + 6*x", "x*y + y")


def test_only_other_names_than_the_default_are_kept():
    assert definition(variables="[X, y, z]").equation.variables == definition(**TOWER).equation.variables == ()
    assert definition(variables="[U, v_1, w]", curve="u^3 + v1^3 + w^3").equation.variables == ("u", "v_1")
    assert definition(curve=tower(1995, 3)).equation.variables == ("x", "z2", "z3")


@pytest.mark.parametrize("order", [2, 9, 101])
def test_dense_arithmetic_agrees_with_sparse(order):
    field, rng = GF(order), random.Random(order)
    for count in (1, 2, 3, 4):
        f, g = (
            Multivariate(
                field, count, {tuple(rng.choices(range(4), k=count)): rng.randrange(1, order) for _ in range(6)}
            )
            for _ in range(2)
        )
        assert dense_product(f, g) == f * g
        assert dense_power(f, 3) == f * f * f
        assert exact_quotient(f * g, g) == f
        one_more = Multivariate.sum_of(field, count, [*(f * g).terms.items(), ((0,) * count, 1)])
        assert exact_quotient(one_more, g) is None


def test_an_expression_has_the_value_that_integers_give():
    p, rng, point = 10007, random.Random(0), {"x": 1234, "y": 77, "z": 4321}

    def expression(depth):
        if not depth:
            atom = rng.choice("xyz23")
            return atom, point.get(atom) or int(atom)
        (left, a), (right, b), operator = expression(depth - 1), expression(rng.randrange(depth)), rng.choice("+-*/^")
        if operator == "^" or not b:
            exponent = rng.choice([-2, 0, 2]) if a else 2
            return f"({left})^{exponent}", pow(a, exponent, p)
        return f"({left}){operator}({right})", {"+": a + b, "-": a - b, "*": a * b, "/": a * pow(b, -1, p)}[
            operator
        ] % p

    coordinates = GF(p).array([[value] for value in point.values()])
    for written, value in (expression(4) for _ in range(200)):
        parser = Parser(written, Scope(GF(p), tuple(point)), DEFAULT_LIMITS)
        numerator, divisors = parser.function()
        above, below = (int(f.at(coordinates)[0]) for f in (numerator, parser.arithmetic.expanded(divisors.items())))
        assert below
        assert above == value * below % p


@pytest.mark.parametrize(
    ("changes", "line", "cause"),
    [
        ({"field": "2^2^99"}, 1, "too large"),
        ({"field": "2^61-"}, 1, "must be an order"),
        ({"field": "2-9"}, 1, "must be positive"),
        ({"field": "{order: 16, name: x}"}, 1, "could be a variable or the generator"),
        ({"field": "{order: 16, name: nan}"}, 1, "choose another name"),
        ({"field": "{order: 16, modulus: x^4 + a + 1}"}, 1, "unknown name 'a'"),
        ({"field": "{order: 8, name: z}", "curve": "x^3*y + y^3*z + z^3*x"}, 2, "coordinate or the generator"),
        ({"field": "{order: 16, modulus: 25}", "curve": "y^2 + y = Z(16)*x^3"}, 2, "Conway"),
        ({"variables": "[a, b]"}, 5, "could be a variable or the generator"),
        ({"variables": "[x1, X_1]"}, 5, "repeated"),
        ({"variables": "[x, 2y]"}, 5, "not a name"),
        ({"variables": "[x]"}, 5, "has 1, but the curve needs 2"),
        ({"variables": "[x, y, xy]", "curve": "xy = 1"}, 2, "could be 'x*y' or 'xy'"),
        ({"curve": "y^2 = x^3 + z"}, 2, "not homogeneous"),
        ({"curve": "z*(x^3 + y^3 + z^3)"}, 2, "has the factor z"),
        ({"curve": "y^2 = 1/xy"}, 2, "f/(g*h) or (f/g)*h"),
        ({"curve": "y^2 = x/2"}, 2, "divides by 0"),
        ({"curve": "y^2 = 0x3*x"}, 2, "an element or be taken mod 2"),
        ({"curve": "y = x^2^2^99"}, 2, "too large"),
        ({"curve": "y = 1/(x + 1)^99999999"}, 2, "--limit equation"),
        ({"curve": "y = (1/x)^99999999"}, 2, "--limit equation"),
        ({"curve": "(x + y + z + 1)^255"}, 2, "terms"),
        ({"curve": "y = " + "+".join(f"1/(x^{i}+1)" for i in range(1, 99))}, 2, "--limit divisors"),
        ({"curve": "\n- y^2 + y = x^3\n- y^3 = x"}, 4, "equation 2, 'y^3 = x', lacks z"),
        ({"curve": "\n- y^2 + y = x/z\n- z^3 = x"}, 3, "equation 1, 'y^2 + y = x/z', has z too early"),
        ({"curve": "[" + "x, " * 99 + "]"}, 2, "--limit variables"),
        ({"curve": "[y^30 = x, z^30 = y]"}, 2, "degree 900 over the line needs about 67.9 GiB"),
        ({"curve": tower(1996, 9)}, 2, "--limit memory"),
        ({"curve": tower(1996, 10**50)}, 2, "--limit variables"),
        ({"curve": "garcia-stichtenoth"}, 2, "garcia-stichtenoth-1995 or garcia-stichtenoth-1996"),
        ({"curve": "garcia-stichtenoth-1996"}, 2, "needs a level"),
        ({"curve": "{family: ree, level: 2}"}, 2, "take a `level`"),
        ({"curve": "ree"}, 2, "order 3·r²"),
        ({"curve": "giulietti-korchmaros"}, 2, "order r^6"),
        ({"D": "0..5"}, 3, "on the line a range"),
        ({"D": "\n- (0 : 0 : 1)\n- (0, 1 : 1)"}, 5, "commas make an affine point"),
        ({"D": "[(0,\n  0),\n  (1, 1)]"}, 5, "is not on the curve"),
        ({"D": "[(0,)]"}, 3, "coordinate is missing"),
        ({"D": "[(0:1)]"}, 3, "must be a place"),
        ({"D": "(0, 0) + 2*(0, 1)"}, 3, "multiplicity 1"),
        (TOWER | {"D": "[(0:1:0)]"}, 3, "an affine point (x, y, z)"),
        (LINE | {"D": "\n- 0..5\n- 7\n- 3\n- 8"}, 6, "repeated in D"),
        (LINE | {"D": "0..11"}, 3, "out of range"),
        (LINE | {"D": "5..1"}, 3, "is empty"),
        (LINE | {"D": "[0, 1, ..., 5]"}, 3, "two ends"),
        (LINE | {"D": "a..a^5"}, 3, "powers of a or through the elements' integers"),
        (LINE | {"field": "2^64-59", "D": f"0..{2**63}"}, 3, "--limit n="),
        (LINE | {"G": "3*inf + 2"}, 4, "2*inf or the place (2)"),
        ({"G": "3*inf + P"}, 4, "the term 'P'"),
        ({"G": "3*inf +"}, 4, "a sum such as"),
        ({"G": "3*inf - (1, 1)"}, 4, "is not on the curve"),
        ({"G": "3*{pole: x, zero: y}"}, 4, "just one of"),
        ({"G": "3*{zero: 2}"}, 4, "is constant"),
        ({"G": "3*{zero: z}"}, 4, "forms of one degree"),
        ({"G": "3*{zeros: [1/x]}"}, 4, "must be a polynomial"),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_a_bad_spelling_is_refused_with_its_line_and_cause(changes, line, cause):
    with pytest.raises(UserError, match=rf"spec\.yaml:{line}: .*{re.escape(cause)}"):
        setup_of(text(changes))


def test_a_list_of_elements_may_hold_ranges():
    entry = Entry.root("support: [a^4, 5..7, 0]", {}, DEFAULT_LIMITS).fields(["support"])["support"]
    assert read_elements(entry, GF(16)) == [3, 5, 6, 7, 0]


def test_words_use_the_name_of_the_generator_also_after_a_pickle():
    code = Code(field={"order": 16, "name": "W"}, curve="line", D="0..4", G=1, cache=False)
    tokens = split_symbols("[w^4, W + 1, a, z(2^2), ALPHA]")
    for field in (code._code.field, pickle.loads(pickle.dumps(code))._code.field):
        assert list(parse_symbols(tokens, field, 5).data) == [3, 3, 2, 6, 2]
    with pytest.raises(UserError, match="not an element"):
        parse_symbols(tokens, GF(16), 5)
