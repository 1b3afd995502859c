"""Matrices over F_q(x)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from agdecode._algebra.polymatrix import Index, PolyMatrix
from agdecode._algebra.relations import inverse
from agdecode._algebra.remainders import content, entry_quotients


@dataclass(frozen=True)
class Fractions:
    """A polynomial matrix over one monic polynomial, in lowest terms."""

    numerator: PolyMatrix
    denominator: PolyMatrix

    @staticmethod
    def of(numerator: PolyMatrix, denominator: PolyMatrix | None = None) -> Fractions:
        if denominator is None or denominator.as_list() == [1]:
            return Fractions(numerator, PolyMatrix.identity(numerator.field, 1))
        common = content(denominator, numerator).scaled(denominator.as_list()[-1])
        if common.as_list() == [1]:
            return Fractions(numerator.trimmed(), denominator.trimmed())
        return Fractions(entry_quotients(numerator, common), entry_quotients(denominator, common))

    @staticmethod
    def stack(blocks: Sequence[Fractions]) -> Fractions:
        common = blocks[0].denominator
        for block in blocks[1:]:
            common *= entry_quotients(block.denominator, content(common, block.denominator))
        rows = [block.numerator * entry_quotients(common, block.denominator) for block in blocks]
        return Fractions(PolyMatrix.stack(rows), common)

    @property
    def T(self) -> Fractions:
        return Fractions(self.numerator.T, self.denominator)

    def repeated(self, count: int) -> Fractions:
        """Return the block diagonal matrix of ``count`` copies of this one."""
        block = self.numerator
        rows = [[PolyMatrix.zero(block.field, block.rows, i * block.columns), block] for i in range(count)]
        return Fractions(PolyMatrix.block(rows), self.denominator)

    def inverse(self) -> Fractions:
        numerator, denominator = inverse(self.numerator)
        return Fractions.of(numerator * self.denominator, denominator)

    def derivative(self) -> Fractions:
        above, below = self.numerator, self.denominator
        return Fractions.of(above.derivative() * below - above * below.derivative(), below * below)

    def __matmul__(self, other: Fractions) -> Fractions:
        return Fractions.of(self.numerator @ other.numerator, self.denominator * other.denominator)

    def __add__(self, other: Fractions) -> Fractions:
        above = self.numerator * other.denominator + other.numerator * self.denominator
        return Fractions.of(above, self.denominator * other.denominator)

    def __neg__(self) -> Fractions:
        return Fractions(-self.numerator, self.denominator)

    def __getitem__(self, rows: Index) -> Fractions:
        return Fractions.of(self.numerator[rows], self.denominator)

    def __bool__(self) -> bool:
        return bool(self.numerator)
