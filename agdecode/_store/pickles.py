"""A code with its tables as plain data, for a pickle or for a worker. Whoever opens it picks their own kernel set."""

from dataclasses import asdict, replace
from typing import Any, NoReturn

from agdecode._algebra import Field
from agdecode._codes.conversions import stored_code
from agdecode._codes.reed_solomon import Cyclic
from agdecode._codes.subcode import SUBCODE_TABLE, stored_subcode
from agdecode._decoders import Setup
from agdecode._frames.framing import BARE, Framing
from agdecode._limits import Limits
from agdecode._store.format_2 import CacheFile, pack, unpack
from agdecode._tables import DamagedTables, Tables

# p, the modulus, an archive and the limits; and then, with an archive of format 2, the goal, any framing and any name
# of the generator. The limits and the framing are dictionaries. Earlier releases pickled them as objects.
Sealed = tuple[Any, ...]


def seal(setup: Setup, framing: Framing = BARE) -> Sealed:
    field = setup.code.supercode.field
    archive = pack(CacheFile(setup.code.tables.contents()), "")
    return field.p, field.modulus, archive, asdict(setup.limits), setup.goal, asdict(framing), field.name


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
