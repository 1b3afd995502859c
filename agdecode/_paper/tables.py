"""The precomputed tables of the decoder's four steps, which depend only on the code, s and l (Section V-A)."""

from contextlib import nullcontext
from typing import NamedTuple

from agdecode._algebra import PolyMatrix
from agdecode._codes import AGCode, minus_tG
from agdecode._paper.expansions import Expansions, expansions
from agdecode._paper.inclusions import Inclusions, inclusions
from agdecode._paper.interpolate import interpolation
from agdecode._paper.radius import Parameters, useful_l
from agdecode._paper.tensors import tensor
from agdecode._tables import Stage, derived

STAGES = ("apery_systems", "tensors", "interpolation", "inclusions", "expansions")


class PaperTables(NamedTuple):
    code: AGCode
    s: int
    # The spec's l, less any powers of z that no Q can use.
    l: int
    inclusions: Inclusions
    # tensors[t − 1] gives R_t.
    tensors: tuple[PolyMatrix, ...]
    expansions: Expansions


@derived
def paper_tables(code: AGCode, parameters: Parameters) -> PaperTables:
    return build_paper_tables(code, parameters, nullcontext)


def prepare_basis(code: AGCode, l: int, stage: Stage) -> tuple[PolyMatrix, ...]:
    """Build the tables that every basis of degree l in z needs, for any multiplicities, and return the tensors."""
    with stage("apery_systems"):
        for t in range(l + 1):
            minus_tG(code, t)
    with stage("tensors"):
        tensors = tuple(tensor(code, t) for t in range(1, l + 1))
    with stage("interpolation"):
        interpolation(code)
    return tensors


def build_paper_tables(code: AGCode, parameters: Parameters, stage: Stage) -> PaperTables:
    s, radius = parameters.s, parameters.radius
    l = useful_l(code, s, parameters.l, radius)
    tensors = prepare_basis(code, l, stage)
    with stage("inclusions"):
        both = inclusions(code, s)
    with stage("expansions"):
        # The guarantee is that every word has a Q with δ_G(Q) < s(n − τ), and its roots need δ_G(Q) + 1 terms.
        # Erasures only drop conditions, and so leave such a Q in the module.
        series = expansions(code, l, s * (code.n - radius))
    return PaperTables(code, s, l, both, tensors, series)
