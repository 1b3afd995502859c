import pytest
from hypothesis import given, strategies

from agdecode._algebra.bivariate import Bivariate
from agdecode._errors import UserError
from agdecode._expressions.equations import parse_element
from tests.support import GF, generators, parse_polynomial


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("-x^2", {(2, 0): 6}),
        ("2x y^2 - -3", {(1, 2): 2, (0, 0): 3}),
        ("x - y - 1", {(1, 0): 1, (0, 1): 6, (0, 0): 6}),
        ("(x + y)^7", {(7, 0): 1, (0, 7): 1}),
        ("x/2 = 15 + a^-1", {(1, 0): 4, (0, 0): 1}),
        ("2^3*x^{2}*y^0", {(2, 0): 1}),
    ],
)
def test_precedence_and_signs_over_GF7(text, terms):
    assert parse_polynomial(text, GF(7)).terms == terms


@given(strategies.sampled_from([2, 13, 16, 27]).map(GF), generators)
def test_a_printed_polynomial_reads_back(field, generator):
    polynomial = Bivariate.from_array(field, field.random(generator, 3, 4))
    assert parse_polynomial(str(polynomial), field) == polynomial


@pytest.mark.parametrize(("text", "value"), [("11", 11), ("0xb", 11), ("a^3 + a + 1", 11), ("a^4", 3), ("a^15", 1)])
def test_elements_of_GF16(text, value):
    assert parse_element(text, GF(16)) == value


@pytest.mark.parametrize("text", ["16", "-1", "1.5", "2-3", "x", "a=1", "1_0", "٣", "", "a/0"])
def test_what_is_no_element_is_refused(text):
    with pytest.raises(UserError):
        parse_element(text, GF(16))
