"""The choice between the two ways to construct Я."""

from __future__ import annotations

from agdecode._algebra.bivariate import Bivariate
from agdecode._curves.cab import as_cab_curve
from agdecode._curves.curve import Curve
from agdecode._curves.general import GeneralCurve
from agdecode._curves.progress import NO_PROGRESS, Progress
from agdecode._curves.tower import Equations
from agdecode._errors import blame
from agdecode._tables import Tables


def curve_of(equation: Equations, tables: Tables | None = None, progress: Progress = NO_PROGRESS) -> Curve:
    """Construct the curve of the equations. A C_ab curve has no singularity to resolve, and so adds no tables."""
    with blame("curve"):
        cab = as_cab_curve(equation) if isinstance(equation, Bivariate) else None
        return cab or GeneralCurve(equation, tables, progress)
