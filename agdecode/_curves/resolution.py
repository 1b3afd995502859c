"""Computing the maximal orders of equations, and refusing those that are not one curve."""

from itertools import count

from agdecode._algebra import Bivariate, Fractions, PolyMatrix, content
from agdecode._curves.closure import Tick, is_separable
from agdecode._curves.function_field import FunctionField
from agdecode._curves.orders import MaximalOrders
from agdecode._curves.tower import Equations, Tower
from agdecode._errors import UserError
from agdecode._limits import Limits
from agdecode._rings import Ring
from agdecode._rings.primes import primes_over
from agdecode._tables import Report


def maximal_orders(equation: Equations, limits: Limits, report: Report) -> MaximalOrders:
    if isinstance(equation, Tower):
        return _of_tower(equation, limits, report)
    return _of_plane_curve(equation, limits, report)


def _of_plane_curve(equation: Bivariate, limits: Limits, report: Report) -> MaximalOrders:
    """Compute a plane curve's maximal orders, with the choice of u that has the least degree and is separable."""
    planes = [FunctionField(equation, swapped) for swapped in (False, True)]
    for plane in sorted((plane for plane in planes if plane.d), key=lambda plane: plane.d):
        line = MaximalOrders.of_line(plane)
        order = line.next_order()
        if content(order.f).degree:
            break
        if not is_separable(order):
            continue
        orders = line.extended(order, limits, _ticker(report))
        if divisor := _zero_divisor(orders):
            raise _reducible(equation, equation.gcd(Bivariate.of(plane.numerator(divisor @ orders.basis))))
        if (components := orders.finite.excesses.count(0)) > 1:
            raise UserError(
                f"the curve {equation} = 0 is irreducible over {equation.field}, but splits into {components} "
                f"components over its extension of degree {components}; it must be absolutely irreducible"
            )
        return orders
    raise _reducible_by_derivatives(equation)


def _reducible_by_derivatives(equation: Bivariate) -> UserError:
    """Return the refusal of a reducible equation, with a factor that its derivatives show."""
    # A factor divides both derivatives just if it is repeated. Any other divides one just if its own is zero.
    by_x, by_y = (equation.gcd(derivative) for derivative in (equation.x_derivative(), equation.y_derivative()))
    if (repeated := by_x.gcd(by_y)).total_degree:
        named = "" if repeated == equation.monic() else f" in common with {repeated.sparse.text(equation.variables)}"
        return UserError(f"over {equation.field} the equation {equation} = 0 has a repeated factor{named}; use it once")
    # Only in a vertical or horizontal piece can the content be the cause.
    in_x, in_y = (Bivariate.in_x(content(F.row)) for F in (equation, equation.swapped()))
    parts = [by_x, by_y, in_x, in_y.swapped()]
    return _reducible(equation, next(part for part in parts if 0 < part.total_degree < equation.total_degree))


def _reducible(equation: Bivariate, divisor: Bivariate) -> UserError:
    return UserError(
        f"the curve {equation} = 0 is reducible over {equation.field}: "
        f"its equation has the factor {divisor.sparse.text(equation.variables)}; use one of the factors"
    )


def _of_tower(tower: Tower, limits: Limits, report: Report) -> MaximalOrders:
    orders = MaximalOrders.of_line(FunctionField(tower, False))
    for index, step in enumerate(tower.steps):

        def refusal(fault: str, index: int = index) -> UserError:
            return UserError(f"equation {index + 1}, {tower.steps[index].text}, {fault}", "curve", index)

        known = max(orders.coordinates.numerator.degree, orders.coordinates.denominator.degree)
        degree = known * max(sum(exponents[: index + 1]) for exponents in step.polynomial.terms)
        finding = f"equation {index + 1} has up to the degree {{}} in the first variable"
        limits.check("equation", degree, finding, "curve", index)
        if step.denominator.degrees[index + 1] < 1 and not orders.function(step.denominator):
            raise refusal("divides by a function that is zero on the curve")
        order = orders.next_order()
        if not order.f[0]:
            raise refusal("has a leading coefficient that is zero by the equations before it; leave that term out")
        if not is_separable(order):
            raise refusal("is inseparable in its new variable, or has a repeated factor")
        orders = orders.extended(order, limits, _ticker(report, f" of step {index + 1} of {len(tower.steps)}"))
        if _zero_divisor(orders):
            # Only what the text shows has been cancelled, and not what follows from the equations before.
            may_cancel = step.denominator.degrees[index + 1] > 0
            cure = ", and cancel any that it shares with a denominator" if may_cancel else ""
            raise refusal(f"is reducible over the field of the variables before it; use one of its factors{cure}")
        if (degree := orders.finite.excesses.count(0)) > 1:
            raise refusal(f"extends the constant field {tower.field} by the degree {degree}")
        if not orders.function(step.denominator):
            raise refusal("divides by a function that is zero on the curve")
    return orders


def _ticker(report: Report, place: str = "") -> Tick:
    rounds = count(1)
    return lambda: report(f"resolving the singularities{place}, round {next(rounds)}")


def _zero_divisor(orders: MaximalOrders) -> Fractions | None:
    """Return a zero divisor if the curve is reducible, or else None."""
    # The functions with no pole are a field of constants for each component. Their prime ideals tell those apart.
    ring, size = orders.finite.ring, orders.finite.excesses.count(0)
    table = ring.table[:size, [ring.mu * j + k for j in range(size) for k in range(size)]]
    primes = primes_over(Ring(table, (0,) * size), PolyMatrix.polynomial(ring.field, [0, 1]))
    if len(primes) == 1:
        return None
    return Fractions.of(primes[0].basis[primes[0].pivot_degrees.index(0)] @ ring.basis[:size])
