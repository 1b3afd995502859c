"""A code with its tables as plain data, for a pickle or for a worker. Whoever opens it picks their own kernel set."""

from collections.abc import Iterable
from dataclasses import asdict, replace
from typing import Any, NoReturn

from agdecode._algebra import Bivariate, Field, Multivariate, Ratio
from agdecode._codes import BlockCode
from agdecode._codes.conversions import stored_code
from agdecode._codes.definition import Definition
from agdecode._codes.reed_solomon import Cyclic
from agdecode._codes.subcode import SUBCODE_TABLE, stored_subcode
from agdecode._curves.naming import PlaceName
from agdecode._decoders import Setup
from agdecode._frames.framing import BARE, Framing
from agdecode._limits import Limits
from agdecode._store.format_2 import CacheFile, pack, unpack
from agdecode._tables import DamagedTables, Tables

# p, the modulus, an archive and the limits; and then, with an archive of format 2, the goal, any framing, any name of
# the generator and any definition. Those that have keys are dictionaries. Earlier releases pickled them as objects.
Sealed = tuple[Any, ...]


def seal(setup: Setup, framing: Framing = BARE, definition: Definition | None = None) -> Sealed:
    field = setup.code.supercode.field
    archive = pack(CacheFile(setup.code.tables.contents()), "")
    named = definition and _plain_definition(definition)
    return field.p, field.modulus, archive, asdict(setup.limits), setup.goal, asdict(framing), field.name, named


def _plain_definition(definition: Definition) -> dict[str, Any]:
    """Convert what the archive lacks of a definition to plain data. A polynomial is its variables and its terms."""

    def polynomials(some: Iterable[Multivariate]) -> list[Any]:
        return [(polynomial.count, dict(polynomial.terms)) for polynomial in some]

    def name(own: PlaceName) -> tuple[Any, ...]:
        return own.point, polynomials(own.zeros), own.branch, polynomials(own.pole or ())

    return {
        "D": definition.D if isinstance(definition.D, str) else list(map(name, definition.D)),
        "G": [(name(place), multiplicity) for place, multiplicity in definition.G],
        "multipliers": definition.multipliers,
        "message_last": definition.message_last,
        "undefined": definition.undefined and definition.undefined.terms,
    }


def definition_of(sealed: Sealed, code: BlockCode) -> Definition | None:
    keys, whole = sealed[7] if len(sealed) > 7 else None, code.supercode
    if keys is None:
        return None

    def name(point: Any, zeros: list[Any], branch: int | None, pole: list[Any]) -> PlaceName:
        own_zeros, ratio = ([Multivariate(whole.field, *plain) for plain in some] for some in (zeros, pole))
        return PlaceName(point, tuple(own_zeros), branch, Ratio(*ratio) if ratio else None)

    D: Any = keys["D"] if isinstance(keys["D"], str) else tuple(name(*plain) for plain in keys["D"])
    G = tuple((name(*plain), multiplicity) for plain, multiplicity in keys["G"])
    undefined = Bivariate.from_terms(whole.field, keys["undefined"]) if keys["undefined"] else None
    rest = keys["multipliers"], keys["message_last"], undefined, code.field if code.is_subcode else None
    return Definition(whole.embedding.plane.equation, D, G, whole.differential, *rest)


def framing_of(sealed: Sealed) -> Framing:
    keys = _keys(sealed[5]) if len(sealed) > 5 else {}
    return replace(Framing(**keys), cyclic=Cyclic(**_keys(keys["cyclic"])) if keys.get("cyclic") else None)


def _keys(stored: Any) -> dict[str, Any]:
    return stored if isinstance(stored, dict) else vars(stored)


def unseal(sealed: Sealed) -> Setup:
    p, modulus, archive, limits, *rest = sealed
    if rest:
        contents, goal = unpack(archive, "").contents, rest[0]
    else:
        from agdecode._store.format_1 import migrate

        contents, goal = migrate(archive, "")
    field = Field(p, modulus, name=sealed[6] if len(sealed) > 6 else "a")
    supercode = stored_code(Tables(contents), field, _no_code)
    is_subcode = any(name == SUBCODE_TABLE[0] for name, _ in contents)
    return Setup.of(stored_subcode(supercode, _no_code) if is_subcode else supercode, goal, Limits(**_keys(limits)))


def _no_code() -> NoReturn:
    raise DamagedTables("it holds no code that this release can read")
