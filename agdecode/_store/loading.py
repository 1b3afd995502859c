"""Loading the curve, the code and the tables of a spec, through the cache if there is one."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import nullcontext, suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from agdecode._codes import AGCode, BlockCode
from agdecode._codes.conversions import CODE_TABLE, stored_code
from agdecode._codes.subcode import Subcode, stored_subcode
from agdecode._curves.tower import Equations
from agdecode._decoders import Ladder, Options, Radius, Setup
from agdecode._limits import DEFAULT_LIMITS, Limits
from agdecode._specs.reader import Spec
from agdecode._store.cache import Cache
from agdecode._store.format_2 import CacheFile
from agdecode._store.keys import code_key, curve_key, spec_key
from agdecode._tables import DamagedTables, Report, Stage, Tables, unreported

if TYPE_CHECKING:
    from agdecode._curves.curve import Curve

T = TypeVar("T")


class Loaded(NamedTuple):
    setup: Setup
    # The cache file that holds the setup's tables, if any, and whether any table had to be built in this run.
    file: Path | None
    was_built: bool


def load_curve(
    equation: Equations, cache: Cache | None, limits: Limits = DEFAULT_LIMITS, report: Report = unreported
) -> Curve:
    return _on_curve(equation, cache, lambda curve: curve, limits, report, force=False)


def load_code(spec: Spec, cache: Cache | None) -> BlockCode:
    """Load the code alone, whatever the spec's goal. No file is written for it."""
    stored = cache.read(code_key(spec.definition)) if cache else None
    with suppress(DamagedTables):
        return _code(spec, cache, stored or CacheFile(), force=False)
    return _code(spec, cache, CacheFile(), force=False)


def load(
    spec: Spec,
    cache: Cache | None,
    *,
    radius: Radius = None,
    to_decode: bool = True,
    force: bool = False,
    stage: Stage = nullcontext,
    report: Report = unreported,
) -> Loaded:
    """Load a code with its pair. ``to_decode`` also builds and saves all that the radius needs; ``force`` rebuilds."""

    def set_up(stored: CacheFile, *, force: bool) -> Setup:
        with stage("code"):
            setup = Setup.of(_code(spec, cache, stored, force=force, report=report), spec.goal, spec.limits)
        if to_decode:
            Ladder.of(setup, Options(radius)).prepare(stage)
        return setup

    if cache is None:
        return Loaded(set_up(CacheFile(), force=force), None, True)
    key = code_key(spec.definition)
    source, stored = (key, None) if force else _find(spec, key, cache)
    # A file that cannot be used is replaced at once, so that its warning does not come again.
    to_decode, replace = to_decode or stored is None, False
    try:
        setup = set_up(stored or CacheFile(), force=force)
    except DamagedTables as error:
        cache.warn_of_damage(source, error)
        to_decode = replace = True
        setup = set_up(CacheFile(), force=True)
    if not setup.code.tables.has_grown:
        return Loaded(setup, cache.path(source), False)
    if not to_decode:
        return Loaded(setup, None, True)
    with stage("saving"):
        uses = (stored.uses if stored and not replace else {}) | {spec_key(spec): str(setup)}
        try:
            file = cache.write(key, CacheFile(setup.code.tables.contents(), uses), CODE_TABLE, replace=replace)
        except OSError as error:
            cache.warn(f"cannot write the cache file {cache.path(key)} ({error.strerror}); nothing is saved")
            return Loaded(setup, None, True)
    return Loaded(setup, file, True)


def _find(spec: Spec, key: str, cache: Cache) -> tuple[str, CacheFile | None]:
    """Return the key and tables of the code's cache file, or of the spec's file of format 1 if only that has them."""

    def migrated(data: bytes, old_key: str) -> CacheFile:
        from agdecode._store.format_1 import migrate

        return CacheFile(migrate(data, old_key, spec.goal)[0])

    own, old_key = cache.read(key), spec_key(spec)
    if own and old_key in own.uses:
        return key, own
    old = cache.read(old_key, migrated)
    return (old_key, old) if old is None or old.contents else (key, own)


def _code(spec: Spec, cache: Cache | None, stored: CacheFile, *, force: bool, report: Report = unreported) -> BlockCode:
    # Without the table that fixes the bases, the others mean nothing.
    tables = Tables(stored.contents if CODE_TABLE in stored.contents else None)

    def build() -> AGCode:
        from agdecode._codes.construction import build_code

        on_curve = partial(build_code, spec.definition, limits=spec.limits, tables=tables)
        return _on_curve(spec.definition.equation, cache, on_curve, spec.limits, report, force=force)

    def restrict() -> Subcode:
        from agdecode._codes.construction import build_subcode

        report(f"finding the codewords over {subfield}")
        return build_subcode(supercode, spec.definition, spec.limits)

    supercode = stored_code(tables, spec.definition.field, build)
    subfield = spec.definition.subfield
    return stored_subcode(supercode, restrict, subfield.name) if subfield else supercode


def _on_curve(
    equation: Equations, cache: Cache | None, work: Callable[[Curve], T], limits: Limits, report: Report, *, force: bool
) -> T:
    """Call ``work`` on the curve, and save the tables that it adds, even if it then refuses the rest of the spec."""
    from agdecode._curves.construction import curve_of
    from agdecode._curves.function_field import FunctionField
    from agdecode._curves.general import CURVE_TABLE

    if cache is None:
        return work(curve_of(equation, Tables(), limits, report))
    key = curve_key(equation)
    stored = None if force else cache.read(key)
    tables = Tables(stored.contents if stored and CURVE_TABLE in stored.contents else None)
    try:
        return work(curve_of(equation, tables, limits, report))
    except DamagedTables as error:
        cache.warn_of_damage(key, error)
        tables, force = Tables(), True
        return work(curve_of(equation, tables, limits, report))
    finally:
        if tables.has_grown:
            uses = {key: f"the curve {FunctionField(equation, False).equation_text()} over {equation.field}"}
            # An unwritable folder is reported later, when the code's own file is saved.
            with suppress(OSError):
                cache.write(key, CacheFile(tables.contents(), uses), CURVE_TABLE, replace=force)
