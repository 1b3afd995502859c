"""The limit `n` alone bounds a list of places, in a file and in the arguments of ``Code``."""

from functools import reduce
from itertools import count, repeat

import numpy as np
import pytest

import agdecode
from agdecode._api.spec_arguments import spec_from_arguments
from agdecode._limits import DEFAULT_LIMITS, Limits
from agdecode._specs import entries
from tests.support import GF, galois_field, spec_of

LINE = {"field": 101, "curve": "line", "D": [0, 1, 2], "G": 1}
GOPPA = {"curve": None, "D": None, "G": None}
SMALL = {"n": 60, "nodes": 30}


@pytest.fixture
def small_default(monkeypatch):
    """Let the limit of 30 nodes count as the default, so that a short list passes it."""
    monkeypatch.setattr(entries, "DEFAULT_LIMITS", Limits(**SMALL))


def definition_of(limits=DEFAULT_LIMITS, **changes):
    return spec_from_arguments(LINE | changes, limits).definition


def x_values(definition):
    return [name.point[0] for name in definition.D]


def test_half_a_million_places_are_within_the_default_limits():
    assert x_values(definition_of(field=2**31 - 1, D=range(2**19))) == list(range(2**19))


@pytest.mark.usefixtures("small_default")
@pytest.mark.parametrize(
    "kind", [lambda r: r, list, iter, np.array, lambda r: galois_field(GF(101))(list(r)), lambda r: map(str, r)]
)
def test_arguments_may_list_n_places_and_no_more(kind):
    limits, full, longer = Limits(**SMALL, spec=10), range(1, 61), range(1, 62)
    definition = definition_of(limits, D=kind(full), multipliers=kind(full))
    assert x_values(definition) == list(definition.multipliers) == list(full)
    assert x_values(definition_of(limits, **GOPPA, goppa={"polynomial": "x^2", "support": kind(full)})) == list(full)
    for changes in ({"D": kind(longer)}, {"multipliers": kind(longer)}, GOPPA | {"goppa": {"support": kind(longer)}}):
        with pytest.raises(agdecode.Error, match="at least 61 entries, past the limit of 60; --limit n="):
            definition_of(limits, **changes)


@pytest.mark.usefixtures("small_default")
@pytest.mark.parametrize("kind", [list, np.array, lambda points: [{"point": p, "branch": 0} for p in points]])
def test_arguments_may_list_n_points(kind):
    points = [(x, x * x % 101) for x in range(60)]
    definition = definition_of(Limits(**SMALL), curve="y = x^2", D=kind(points))
    assert [name.point[:2] for name in definition.D] == points


@pytest.mark.parametrize("places", [range(2**40), range(2**70), count(), repeat((0, 0)), np.broadcast_to(1, 2**40)])
def test_an_endless_list_is_refused_for_its_length(places):
    with pytest.raises(agdecode.Error, match=r"`D` has at least 1,048,577 entries.*--limit n="):
        definition_of(D=places)


@pytest.mark.usefixtures("small_default")
@pytest.mark.parametrize(
    "form",
    [
        lambda xs: f"curve: line\nG: 1\nD: {xs}\nmultipliers: {xs}",
        lambda xs: "curve: y = x\nG: 1\nd:" + "".join(f"\n- [{x}, {x}]" for x in xs),
        lambda xs: "curve: y = x\nG: 1\nD:" + "".join(f"\n- {{point: [{x}, {x}], branch: 0}}" for x in xs),
        lambda xs: "curve: y = x\nG: 1\nD: " + " + ".join(f"({x}, {x})" for x in xs),
        lambda xs: f"\ngoppa:\n  support: {xs}\n  polynomial: x^2",
    ],
)
def test_a_file_may_list_n_places_unless_its_nodes_are_lowered(form):
    full, longer = (f"field: 101\n{form(list(range(1, n + 1)))}" for n in (60, 61))
    with spec_of(full, **SMALL) as spec:
        assert x_values(spec.definition) == list(range(1, 61))
    with pytest.raises(agdecode.Error, match=r"yaml:4: .* 61 .*--limit n="), spec_of(longer, **SMALL):
        pass
    with pytest.raises(agdecode.Error, match="--limit nodes="), spec_of(full, n=60, nodes=29):
        pass


@pytest.mark.usefixtures("small_default")
def test_aliases_among_the_places_count_until_the_limit_is_raised():
    source = "field: 101\ncurve: line\nG: 1\nD: [&p {zeros: [" + "x, " * 20 + "]}" + ", *p" * 20 + "]"
    with pytest.raises(agdecode.Error, match=r"aliases.*--limit nodes="), spec_of(source, **SMALL):
        pass
    with spec_of(source, nodes=100) as spec:
        assert len(spec.definition.D) == 21


def containing_itself():
    items = [0]
    items.append(items)
    return items


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"D": object()}, "`D` has a value of type object"),
        ({"D": [0, len]}, "`D` has a value of type builtin_function"),
        ({"field": int}, "`field` has a value of type type"),
        ({"D": b"\0\1"}, "`D` has a value of type bytes"),
        ({"D": {0, 1}}, "`D` has a set, which has no order"),
        ({"D": containing_itself()}, "`D` has a list that contains itself"),
        ({"D": reduce(lambda inner, _: [inner], range(5000), 0)}, "--limit depth="),
        ({"D": reduce(lambda inner, _: [inner, inner], range(30), 0), "limits": {"nodes": 999}}, "--limit nodes="),
        ({"D": reduce(lambda inner, _: [inner], range(5000), 0), "limits": {"depth": 9999}}, "nested too deeply"),
        ({"D": [count()]}, "--limit nodes="),
        ({"G": count()}, "--limit nodes="),
        ({"D": [0, 1.5]}, "'1.5' is not an element"),
        ({"D": np.ma.array([0, 1], mask=[0, 1])}, "'None' is not an element"),
        ({"G": 2.0}, "`G` must be an integer.* but is '2.0'"),
        ({"G": True}, "but is 'True'"),
        ({"G": 10**5000}, "`G` has an integer of 16,610 bits"),
        ({"limits": {"n": 2.0}}, "the limit n must be a positive integer below 2.62, but is 2.0"),
        ({"limits": {"n": True}}, "but is True"),
        ({"limits": {"n": "9"}}, "but is '9'"),
        ({"limits": {"n": 10**5000}}, "but has 16610 bits"),
        ({"limits": {3: 3}}, "there is no limit 3"),
    ],
)
def test_a_wrong_argument_is_refused_with_its_cause(changes, cause):
    with pytest.raises(agdecode.Error, match=cause):
        agdecode.Code(**LINE | changes, cache=False)


def test_limits_are_a_mapping_to_integers_of_any_kind():
    assert repr(DEFAULT_LIMITS.with_values({"n": np.int32(9)})) == repr(Limits(n=9))
    with pytest.raises(agdecode.Error, match=r"must be a mapping.* int"):
        DEFAULT_LIMITS.with_values(5)
