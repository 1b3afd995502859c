"""The choice between the two ways to construct Я."""

from agdecode._algebra import Bivariate
from agdecode._curves.cab import as_cab_curve
from agdecode._curves.curve import Curve
from agdecode._curves.general import GeneralCurve
from agdecode._curves.tower import Equations
from agdecode._errors import blame
from agdecode._limits import DEFAULT_LIMITS, Limits
from agdecode._tables import Report, Tables, unreported


def curve_of(
    equation: Equations, tables: Tables | None = None, limits: Limits = DEFAULT_LIMITS, report: Report = unreported
) -> Curve:
    """Construct the curve of the equations. A C_ab curve has no singularity to resolve, and so adds no tables."""
    with blame("curve"):
        cab = as_cab_curve(equation) if isinstance(equation, Bivariate) else None
        return cab or GeneralCurve(equation, tables or Tables(), limits, report)
