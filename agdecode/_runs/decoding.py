"""The work of ``decode`` on one line."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from agdecode._codes.received import Soft
from agdecode._decoding.basis import maps_by_tensors
from agdecode._decoding.decoder import Products, Radius, decode
from agdecode._decoding.precomputation import Precomputation
from agdecode._errors import UserError
from agdecode._files.records import Record, list_record
from agdecode._files.words import Line
from agdecode._limits import Limits


@dataclass(frozen=True)
class DecodeTask:
    radius: Radius
    cost: int | None
    by_evaluation: bool
    shortcut: bool
    timings: bool
    functions: bool
    limits: Limits

    def __call__(self, pre: Precomputation) -> Callable[[Line], Record]:
        products: Products = maps_by_tensors
        if self.by_evaluation:
            from agdecode._decoding.basis_products import MapsByEvaluation

            products = MapsByEvaluation.of(pre)

        def record(line: Line) -> Record:
            if line.word is None:
                return line.label | {"error": line.error}
            if isinstance(line.word, Soft):
                from agdecode._decoding.soft import decode_soft

                try:
                    decoding = decode_soft(pre, line.word, self.cost, self.limits)
                except UserError as error:
                    return line.label | {"error": str(error)}
            else:
                # Whoever asks for Algorithm 1 wants it to run.
                shortcut = self.shortcut and not self.by_evaluation
                decoding = decode(pre, line.word, self.radius, products, shortcut=shortcut)
            return line.label | list_record(pre.code, decoding, timings=self.timings, functions=self.functions)

        return record
