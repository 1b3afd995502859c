"""Tables: results that depend only on a curve or on a code, and so are computed once.

A table has a name, such as ``curve`` or ``minus_tG/3``, a version, and a conversion to and from plain arrays. Only
the arrays are ever stored, so no class or field of this package is part of a file format. Whoever changes what the
arrays of a table mean raises its version. The table is then missing from older files, and is built again.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from contextlib import AbstractContextManager
from functools import wraps
from threading import local
from time import perf_counter
from typing import Any, Concatenate, Generic, NamedTuple, ParamSpec, Protocol, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Arrays = Mapping[str, NDArray[Any]]
# What a file holds: the arrays of each table, under its name and version.
Contents = dict[tuple[str, int], Arrays]
# Wraps each named stage of building, for whoever times it or shows progress.
Stage = Callable[[str], AbstractContextManager[object]]
# Takes a line that says what is being built.
Report = Callable[[str], None]


def unreported(_: str) -> None:
    """Discard a progress message."""


class HasTables(Protocol):
    @property
    def tables(self) -> Tables: ...


T = TypeVar("T")
Owner = TypeVar("Owner")
Holder = TypeVar("Holder", bound=HasTables)
Index = ParamSpec("Index")


class Conversion(NamedTuple, Generic[Owner, T]):
    """Converts a table to arrays and back. The way back may use the curve or the code that owns the table."""

    to_arrays: Callable[[T], Mapping[str, ArrayLike]]
    from_arrays: Callable[[Arrays, Owner], T]


INTEGER: Conversion[Any, int] = Conversion(lambda value: {"value": value}, lambda arrays, _: int(arrays["value"]))


class DamagedTables(Exception):
    """Bytes or arrays are not what their format says. The message completes "the file is damaged (…)"."""


class _BuildTime(local):
    """The seconds that the current thread has spent on opening and building tables."""

    seconds = 0.0


class Tables:
    """The tables of one curve or one code. Entries are added on demand, and never change."""

    def __init__(self, stored: Contents | None = None) -> None:
        # The entries in use, by their kind and index.
        self.entries: dict[tuple[Hashable, ...], Any] = {}
        self.build_time = _BuildTime()
        self._stored = stored or {}
        self._built: dict[tuple[str, int], Callable[[], Mapping[str, ArrayLike]]] = {}

    @property
    def has_grown(self) -> bool:
        """Whether some table had to be built, so that there is something to save."""
        return bool(self._built)

    def contents(self) -> Contents:
        """Return the arrays of every table that was stored, known here or not, or that has been built since."""
        built = self._built.copy().items()
        return self._stored | {key: {name: np.asarray(value) for name, value in get().items()} for key, get in built}

    def get(self, name: str, version: int, conversion: Conversion[Owner, T], owner: Owner, build: Callable[[], T]) -> T:
        """Return the stored table, or else build it and keep it for saving."""
        value = self.stored(name, version, conversion, owner)
        if value is None:
            value = build()
            self.keep(name, version, conversion, value)
        return value

    def stored(self, name: str, version: int, conversion: Conversion[Owner, T], owner: Owner) -> T | None:
        if (name, version) not in self._stored:
            return None
        try:
            return conversion.from_arrays(self._stored[name, version], owner)
        except (LookupError, TypeError, ValueError) as error:
            raise DamagedTables(f"its table {name} is not of this format: {error}") from None

    def keep(self, name: str, version: int, conversion: Conversion[Any, T], value: T) -> None:
        """Add a table to those that are to be saved."""
        self._built[name, version] = lambda: conversion.to_arrays(value)

    def add(self, key: tuple[Hashable, ...], make: Callable[[], T]) -> T:
        """Build an entry. Where several threads do so at once, all get the one that was finished first."""
        # One entry may ask for others, whose time lies within its own.
        before, start = self.build_time.seconds, perf_counter()
        entry: T = self.entries.setdefault(key, make())
        self.build_time.seconds = before + perf_counter() - start
        return entry


def derived(build: Callable[Concatenate[Holder, Index], T]) -> Callable[Concatenate[Holder, Index], T]:
    """Keep a function's results with the tables of its first argument. They last for one run, and are not stored."""

    @wraps(build)
    def entry(owner: Holder, /, *index: Index.args, **keywords: Index.kwargs) -> T:
        key = (build, *index, *keywords.items())
        try:
            value: T = owner.tables.entries[key]
        except KeyError:
            pass
        else:
            return value
        return owner.tables.add(key, lambda: build(owner, *index, **keywords))

    return entry


def table(
    kind: str, version: int, conversion: Conversion[Holder, T]
) -> Callable[[Callable[Concatenate[Holder, Index], T]], Callable[Concatenate[Holder, Index], T]]:
    """Make each result of ``f(owner, i, j, …)``, for integers i, j, …, the owner's table ``kind/i,j,…``."""

    def decorate(build: Callable[Concatenate[Holder, Index], T]) -> Callable[Concatenate[Holder, Index], T]:
        @wraps(build)
        def stored_or_built(owner: Holder, /, *index: Index.args, **keywords: Index.kwargs) -> T:
            name = f"{kind}/{','.join(map(str, index))}" if index else kind
            return owner.tables.get(name, version, conversion, owner, lambda: build(owner, *index, **keywords))

        return derived(stored_or_built)

    return decorate
