"""Reading the spec's keys `curve` and `variables`."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from math import prod

from agdecode._algebra import Bivariate, Field, Multivariate, default_variables
from agdecode._curves.families import FAMILIES, LINE, WITH_LEVEL, family_equations, family_variables
from agdecode._curves.tower import Step, Tower, dimension
from agdecode._errors import UserError, blame
from agdecode._expressions.equations import Parser
from agdecode._expressions.tokens import Scope, parse_name, plain
from agdecode._specs.entries import Entry
from agdecode._text import excerpt

_FAMILY_SPELLING = str.maketrans(" _–áí", "---ai")
_WANTED = f"an equation, a list of equations, or one of {', '.join(FAMILIES)}"


@dataclass(frozen=True)
class WrittenCurve:
    equation: Bivariate | Tower
    # The names that the spec's places may use. Those of a plane curve may end in a third, which is set to 1.
    scope: Scope
    # The denominator of a plane equation. Where it vanishes, the equation has no value.
    undefined: Bivariate | None = None

    @staticmethod
    def of(equation: Bivariate | Tower, scope: Scope, undefined: Bivariate | None = None) -> "WrittenCurve":
        """Give the equation the names of the affine coordinates, or none if they are the default."""
        names = scope.variables[: dimension(equation)]
        variables = () if names == default_variables(len(names)) else names
        return WrittenCurve(replace(equation, variables=variables), scope, undefined)

    @cached_property
    def count(self) -> int:
        """The number of affine coordinates."""
        return dimension(self.equation)

    @cached_property
    def is_line(self) -> bool:
        return isinstance(self.equation, Bivariate) and self.equation.x_degree == 0 and self.equation.terms == LINE


def read_curve(keys: Mapping[str, Entry], field: Field) -> WrittenCurve:
    entry = keys["curve"]
    given = _variables(keys["variables"], field) if "variables" in keys else None
    family = None if entry.is_list else _family(entry, field, given)
    if family:
        scope, equations = _of_family(entry, *family, field, given)
    else:
        equations = entry.items(_WANTED) if entry.is_list else [entry]
        entry.limits.check("variables", len(equations) + 1, "the curve has {} variables", *entry.path)
        scope = _scope(field, default_variables(len(equations) + 1), given)
    if len(equations) > 1:
        return WrittenCurve.of(_tower(entry, equations, scope), scope)
    with blame(*equations[0].path):
        if not family and not given and field.name == "z":
            _refuse_form_in_z(equations[0], field)
        return _plane_curve(equations[0], scope)


def _variables(entry: Entry, field: Field) -> tuple[str, ...]:
    wanted = "a list of names, such as [u, v]"
    items = entry.items(wanted) if entry.is_list else list(map(entry.with_text, entry.text(wanted).split(",", 2**10)))
    entry.limits.check("variables", len(items), "there are at least {} variables", *entry.path)
    names: dict[str, str] = {}
    for item in items:
        name = item.parsed(parse_name, "a name")
        if plain(name) in names:
            raise item.error(f"the variable {name} is repeated; letter case and _ do not tell names apart")
        names[plain(name)] = name
    with blame(*entry.path):
        return Scope(field, tuple(names.values())).variables


def _scope(field: Field, default: tuple[str, ...], given: tuple[str, ...] | None) -> Scope:
    count = len(default)
    if given and len(given) != count and (count, len(given)) != (2, 3):
        needed = "2, or 3 if it is homogeneous" if count == 2 else f"{count}: one more than it has equations"
        raise UserError(f"`variables` has {len(given)}, but the curve needs {needed}", "variables")
    if default == ("x", "y") and field.name != "z":
        default = ("x", "y", "z")
    with blame("field", "name"):
        return Scope(field, given or default)


def _family(entry: Entry, field: Field, given: Sequence[str] | None) -> tuple[str, dict[str, Entry]] | None:
    """Return the family's name and its keys, or None if the entry is an equation."""
    keys = entry.fields(["family"], ["base", "level"]) if entry.is_mapping else {"family": entry}
    text = keys["family"].text(_WANTED)
    name = text.lower().translate(_FAMILY_SPELLING)
    if name in FAMILIES:
        return name, keys
    if name == "garcia-stichtenoth":
        raise keys["family"].error(f"{excerpt(text)} is ambiguous: it could be {' or '.join(WITH_LEVEL)}")
    strange = set(name.replace("alpha", "")) - set("".join(given or "xyz") + field.name + "a-0123456789")
    if entry.is_mapping or (strange and re.fullmatch("[a-z-]{4,}(-?[0-9]{4})?", name)):
        from difflib import get_close_matches

        close = get_close_matches(name[:100], FAMILIES, 1)
        hint = f"did you mean {close[0]}?" if close else f"write {_WANTED}"
        raise keys["family"].error(f"unknown curve {excerpt(text)}; {hint}")
    return None


def _of_family(
    entry: Entry, name: str, keys: Mapping[str, Entry], field: Field, given: tuple[str, ...] | None
) -> tuple[Scope, list[Entry]]:
    if "base" in keys and name != "norm-trace":
        raise keys["base"].error("only the norm-trace family takes a `base`")
    if "level" in keys and name not in WITH_LEVEL:
        raise keys["level"].error(f"only {' and '.join(WITH_LEVEL)} take a `level`")
    if "level" not in keys and name in WITH_LEVEL:
        raise entry.error(f"this tower needs a level, as in {{family: {name}, level: 3}}")
    base = keys["base"].integer(2) if "base" in keys else field.p
    level = keys["level"].integer(1) if "level" in keys else 0
    entry.limits.check("variables", level, "at this level the curve has {} variables", *entry.path, "level")
    if given and len(given) == 1 and (name == "line" or level == 1):
        given = (*given, next(spare for spare in "yzt" if spare not in (*given, field.name)))
    scope = _scope(field, family_variables(name, level), given)
    with blame(*entry.path):
        if level and not given:
            scope = replace(scope, aliases={"x": 0, "x1": 0})
        return scope, list(map(entry.with_text, family_equations(name, field, scope.variables, base, level)))


def _refuse_form_in_z(entry: Entry, field: Field) -> None:
    """Refuse an equation that reads as a projective one in x, y and z, where the generator is also called z."""
    form = None
    with suppress(UserError):
        form = Parser(entry.text(_WANTED), Scope(replace(field, name="a"), ("x", "y", "z")), entry.limits).polynomial()
    if form and form.degrees[2] > 0 and form.is_homogeneous:
        raise UserError(
            f"`z` is ambiguous: it could be the third projective coordinate or the generator of {field}; "
            "rename the generator, or write variables: [x, y]"
        )


def _plane_curve(entry: Entry, scope: Scope) -> WrittenCurve:
    field, text = scope.field, entry.text(_WANTED)
    parser = Parser(text, scope, entry.limits)
    sides = parser.equation()
    polynomial = parser.arithmetic.cleared(sides)
    divided_by = parser.arithmetic.expanded((divisor, 1) for divisor in sides.divisors)
    if polynomial.count == 3 and max(polynomial.degrees[2], divided_by.degrees[2]) > 0:
        _require_projective_curve(polynomial, divided_by, scope, text)
    low, high = sorted(polynomial.degrees[:2])
    if high < 1:
        raise UserError(f"over {field} the equation is {polynomial.text(scope.variables)} = 0, which is not a curve")
    # Estimate the memory as three copies of the ring's multiplication table.
    size = 3 * (low or high) ** 3 * (high + 1) * field.dtype.itemsize
    entry.limits.check("memory", size, f"a curve of the degrees {low} and {high} needs about {{}}")
    undefined = Bivariate.of(divided_by).monic() if max(divided_by.degrees[:2]) > 0 else None
    return WrittenCurve.of(Bivariate.of(polynomial).monic(), scope, undefined)


def _require_projective_curve(polynomial: Multivariate, divided_by: Multivariate, scope: Scope, text: str) -> None:
    x, y, z = scope.variables
    if not (polynomial.is_homogeneous and divided_by.is_homogeneous):
        raise UserError(
            f"{excerpt(text)} has a third variable, {z}, but is not homogeneous; use only {x}, {y} and "
            f"{scope.field.name}, give all terms one degree, or list two equations for a tower"
        )
    # Setting the third variable to 1 would lose this component silently.
    if polynomial and polynomial.lowest_exponents[2] and polynomial.total_degree > 1:
        raise UserError(f"the curve {excerpt(text)} is reducible: it has the factor {z}; leave that out")


def _tower(entry: Entry, equations: Sequence[Entry], scope: Scope) -> Tower:
    steps, degrees = [], []
    for index, equation in enumerate(equations):
        with blame(*equation.path):
            steps.append(_step(equation, scope, index + 1))
        degrees.append(steps[-1].polynomial.degrees[index + 1])
        # The multiplication table of an order of rank d has d³ polynomials.
        size = 100 * prod(degrees) ** 3 * scope.field.dtype.itemsize
        extent = "" if len(steps) == len(equations) else "at least "
        finding = f"a tower of degree {extent}{prod(degrees):,} over the line needs about {{}}"
        entry.limits.check("memory", size, finding, *entry.path)
    return Tower(tuple(steps))


def _step(entry: Entry, scope: Scope, new: int) -> Step:
    text, names = entry.text("an equation"), scope.variables
    parser = Parser(text, scope, entry.limits)
    sides = parser.equation()
    polynomial = parser.arithmetic.cleared(sides)
    denominator = parser.arithmetic.expanded((divisor, max(1, e)) for divisor, e in sides.divisors.items())
    rule = f"each equation brings in the next of the variables {', '.join(names)}"
    for later in range(new + 1, len(names)):
        if max(polynomial.degrees[later], denominator.degrees[later]) > 0:
            raise UserError(f"equation {new}, {excerpt(text)}, has {names[later]} too early; {rule}")
    if polynomial.degrees[new] < 1:
        raise UserError(f"over {scope.field} equation {new}, {excerpt(text)}, lacks {names[new]}; {rule}")
    return Step(polynomial.scaled(scope.field.kernels.inv(polynomial.leading_coefficient)), denominator, text)
