"""Where the blocks and the data lie in a frame.

A frame is a row of symbols as they are on the air: a marker, and then the scrambled *body*. The body interleaves the
blocks, in the frame's basis. A *group* is the blocks of one length, of which only a QR symbol can have two.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from agdecode._algebra.field import Array, Field
from agdecode._algebra.field_construction import finite_field
from agdecode._codes.code import BlockCode
from agdecode._codes.framing import Framing
from agdecode._codes.llrs import BitBasis
from agdecode._codes.received import Words, batch_size
from agdecode._codes.systematic import Positions, as_index
from agdecode._errors import UserError
from agdecode._kernels import gather_bytes
from agdecode._limits import Limits
from agdecode._words.ccsds import dual_basis, scrambling_sequence
from agdecode._words.octets import from_bytes

_SAME = np.arange(256, dtype=np.uint8)


@dataclass(frozen=True, eq=False)
class Group:
    code: BlockCode
    # For each block, the positions of its symbols in the body.
    positions: Array


@dataclass(frozen=True, eq=False)
class Layout:
    framing: Framing
    groups: tuple[Group, ...]
    limits: Limits

    @staticmethod
    def of(framing: Framing, code: BlockCode, limits: Limits) -> Layout:
        limits.check("memory", 64 * framing.interleave * code.n, "a frame needs about {}")
        count, longer = framing.interleave, framing.longer
        positions = np.arange(count * code.n).reshape(code.n, count).T
        if not longer:
            return Layout(framing, (Group(code, positions),), limits)
        # The further data bytes of the longer blocks stand between the other data and the checks.
        positions[:, code.k :] += longer
        last = np.insert(positions[-longer:], code.k, count * code.k + np.arange(longer), axis=1)
        groups = Group(code, positions[:-longer]), Group(framing.code_of_length(code, code.n + 1, limits), last)
        return Layout(framing, groups, limits)

    def less(self, symbols: int) -> Layout:
        """That of a last block which lacks so many symbols."""
        if not symbols:
            return self
        code = self.framing.code_of_length(self.code, self.code.n - symbols, self.limits)
        return Layout.of(self.framing, code, self.limits)

    def fitted(self, words: Words) -> Layout:
        """That of these frames, which may be a short last block."""
        return self.less(self.length - words.symbols.shape[1])

    @property
    def code(self) -> BlockCode:
        return self.groups[0].code

    @cached_property
    def alphabet(self) -> Field:
        """A field that has every symbol of a frame."""
        field = self.code.field
        return finite_field(256**field.symbol_bytes) if self.framing.scrambled or self.framing.marker else field

    @cached_property
    def length(self) -> int:
        return len(self._marker) + self._body_length

    @cached_property
    def data_length(self) -> int:
        return sum(len(group.positions) * group.code.k for group in self.groups)

    @property
    def batch(self) -> int:
        """The frames whose blocks fill a batch."""
        return max(1, batch_size(self.code.n) // self.framing.interleave)

    @property
    def most_lacking(self) -> int:
        """How many symbols a last block may lack. It keeps at least one of its message."""
        return self.code.k - 1 if self.framing.may_end_short else 0

    @cached_property
    def owners(self) -> Array:
        """For each symbol of a frame, the number of its block, and −1 in the marker."""
        owners = np.full(self.length, -1)
        for number, positions in enumerate(row for group in self.groups for row in group.positions):
            owners[len(self._marker) + positions] = number
        return owners

    def without_marker(self, frames: Array) -> Array:
        return frames[:, len(self._marker) :]

    def bodies(self, frames: Array) -> Array:
        return self._scrambled(self.without_marker(frames))

    def frames(self, bodies: Array) -> Array:
        return self._marked(self._scrambled(bodies))

    def data(self, bodies: Array) -> Array:
        return bodies[:, self._data] if isinstance(self._data, slice) else _gathered(bodies, self._data)

    def blocks(self, bodies: Array) -> list[Array]:
        """For each group, a row for each block, frame by frame, as elements of the field."""
        return self._split(bodies, dual_basis(self.code.field).elements if self.framing.dual_basis else None)

    def left(self, mask: Array, errors: Array) -> Array:
        """The part of a mask of frames that lies in blocks whose count of errors is negative."""
        return np.asarray(mask & (errors < 0)[:, self.owners] & (self.owners >= 0))

    def masks(self, erased: Array | None) -> Sequence[Array | None]:
        """For each group, the mask of its blocks, from that of the frames."""
        return [None] * len(self.groups) if erased is None else self._split(self.without_marker(erased), None)

    def bodies_of(self, blocks: Sequence[Array]) -> Array:
        """The inverse of ``blocks``."""
        return self.joined(blocks, dual_basis(self.code.field).octets if self.framing.dual_basis else None)

    def joined(self, blocks: Sequence[Array], table: Array | None = None) -> Array:
        """The entries of any arrays, moved from their blocks to the body."""
        if self.framing.interleave == 1 and table is None:
            return blocks[0]
        by_frame = [rows.reshape(-1, group.positions.size) for group, rows in zip(self.groups, blocks, strict=True)]
        return _gathered(np.hstack(by_frame) if self.framing.longer else by_frame[0], self._by_position, table)

    def _split(self, bodies: Array, table: Array | None) -> list[Array]:
        if self.framing.interleave == 1 and table is None:
            return [np.ascontiguousarray(bodies)]
        return [_gathered(bodies, group.positions.ravel(), table).reshape(-1, group.code.n) for group in self.groups]

    @cached_property
    def _by_position(self) -> Array:
        return np.argsort(np.concatenate([group.positions.ravel() for group in self.groups]))

    def encode(self, data: Array) -> Array:
        """The frame of each row of data."""
        if self.framing.is_bare:
            return self.code.encode(data)
        bodies = self.code.field.zeros(len(data), self._body_length)
        bodies[:, self._data] = data
        pairs = zip(self.groups, self.blocks(bodies), strict=True)
        return self.frames(self.bodies_of([group.code.encode(group.code.messages(rows)) for group, rows in pairs]))

    @cached_property
    def _body_length(self) -> int:
        return sum(group.positions.size for group in self.groups)

    @cached_property
    def _data(self) -> Positions:
        by_block = np.concatenate([group.positions[:, group.code.information_set].ravel() for group in self.groups])
        return by_block if self.framing.is_qr else as_index(np.sort(by_block))

    @cached_property
    def _marker(self) -> Array:
        return self.symbols(self.framing.marker)

    @cached_property
    def _sequence(self) -> Array:
        return self.symbols(scrambling_sequence(self._body_length * self.code.field.symbol_bytes))

    def symbols(self, data: bytes) -> Array:
        """They need not be elements of the field."""
        return self.code.field.array(from_bytes(data, self.code.field.symbol_bytes))

    @cached_property
    def spelling(self) -> BitBasis:
        """That of the blocks, as LLRs have them."""
        own = BitBasis.of(self.code.field)
        return BitBasis(own.m, dual_basis(self.code.field).octets.tobytes()) if self.framing.dual_basis else own

    @cached_property
    def bits(self) -> int:
        """The LLRs of a frame: eight for each byte of the marker, and m for each symbol."""
        if self.framing.scrambled and self.spelling.m % 8:
            raise UserError(f"the scrambler works on whole bytes, which the bits of {self.code.field} do not fill")
        return 8 * len(self.framing.marker) + self._body_length * self.spelling.m

    def llr_blocks(self, frames: Array) -> list[Array]:
        """As ``blocks``, for a row of LLRs for each frame."""
        m, bodies = self.spelling.m, frames[:, 8 * len(self.framing.marker) :]
        if self.framing.scrambled:
            bodies = bodies * (1.0 - 2 * BitBasis(m).bits(self._sequence))
        by_symbol = bodies.reshape(len(frames), -1, m)
        return [by_symbol.take(group.positions.ravel(), axis=1).reshape(-1, group.code.n * m) for group in self.groups]

    def decisions(self, frames: Array) -> Array:
        """The frames that the signs of their LLRs spell, each behind the true marker."""
        return self._marked(BitBasis(self.spelling.m).decisions(frames[:, 8 * len(self.framing.marker) :]))

    def _marked(self, rows: Array) -> Array:
        return np.hstack([np.tile(self._marker, (len(rows), 1)), rows]) if self.framing.marker else rows

    def _scrambled(self, rows: Array) -> Array:
        return rows ^ self._sequence if self.framing.scrambled else rows


def _gathered(rows: Array, columns: Array, table: Array | None = None) -> Array:
    """Only bytes can go through a table."""
    if rows.dtype != np.uint8:
        return rows.take(columns, axis=1)
    return gather_bytes(np.ascontiguousarray(rows), columns.astype(np.uint32), _SAME if table is None else table)
