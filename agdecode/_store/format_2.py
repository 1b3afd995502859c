"""Format 2: the named tables of one curve or one code.

The header's ``tables`` lists each with its ``name``, its ``version``, and for each of its ``arrays`` the member of the
archive that holds it. Equal arrays share a member. ``uses`` maps the key of each spec whose tables are all there to a
line that describes it.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from agdecode._store.archive import read_archive, write_archive
from agdecode._tables import Arrays, Contents, DamagedTables

FORMAT = 2


@dataclass(frozen=True)
class CacheFile:
    """The tables in one cache file, and descriptions of the specs that they serve."""

    contents: Contents = field(default_factory=dict)
    uses: dict[str, str] = field(default_factory=dict)

    def joined(self, other: CacheFile, root: tuple[str, int]) -> CacheFile:
        """Merge in another file's tables, unless they use other bases. The table ``root`` fixes the bases."""
        if not self.contents:
            return other
        if root not in other.contents or not _are_equal(self.contents.get(root, {}), other.contents[root]):
            return self
        return CacheFile(other.contents | self.contents, other.uses | self.uses)


def pack(stored: CacheFile, key: str) -> bytes:
    members: dict[str, NDArray[Any]] = {}
    names: dict[tuple[str, tuple[int, ...], bytes], str] = {}

    def member(array: NDArray[Any]) -> str:
        name = names.setdefault((array.dtype.str, array.shape, array.tobytes()), str(len(names)))
        members[name] = array
        return name

    tables = [
        {"name": name, "version": version, "arrays": {part: member(array) for part, array in arrays.items()}}
        for (name, version), arrays in stored.contents.items()
    ]
    # `cache list` of a release that knows only format 1 shows the description.
    description = "; ".join(stored.uses.values())
    header = {"format": FORMAT, "key": key, "description": description, "uses": stored.uses, "tables": tables}
    return write_archive(header, members)


def unpack(data: bytes, key: str) -> CacheFile:
    header, members = read_archive(data)
    if (header.get("format"), header.get("key")) != (FORMAT, key):
        raise DamagedTables("it belongs to another spec or format")
    try:
        contents: Contents = {
            (table["name"], table["version"]): {part: members[name] for part, name in table["arrays"].items()}
            for table in header["tables"]
        }
        return CacheFile(contents, dict(header["uses"]))
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        raise DamagedTables(f"its header is not that of this format: {error}") from None


def _are_equal(ours: Arrays, theirs: Arrays) -> bool:
    return ours.keys() == theirs.keys() and all(np.array_equal(ours[name], theirs[name]) for name in ours)
