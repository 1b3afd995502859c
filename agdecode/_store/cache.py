"""The cache folder. A failure to use it gives a warning and costs time, but never changes a result."""

import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from agdecode._store.archive import read_archive
from agdecode._store.files import folder_lock, write_whole
from agdecode._store.format_2 import CacheFile, pack, unpack
from agdecode._tables import DamagedTables
from agdecode._text import lazy_pattern

_OWN_FILE = lazy_pattern(r"agdecode-[0-9a-f]{32}\.(npz|json)(\.[0-9a-f]{16}\.part)?")


def cache_folder(option: str | None) -> Path:
    if chosen := option or os.environ.get("AGDECODE_CACHE_DIR"):
        return Path(os.path.expanduser(chosen))
    import platformdirs

    return platformdirs.user_cache_path("agdecode")


class Cache(NamedTuple):
    folder: Path
    warn: Callable[[str], None]

    def path(self, key: str) -> Path:
        return self.folder / f"agdecode-{key}.npz"

    def read(self, key: str, parse: Callable[[bytes, str], CacheFile] = unpack) -> CacheFile | None:
        """Read a cache file: empty if there is none, and None, with a warning, if it cannot be used."""
        try:
            return parse(self.path(key).read_bytes(), key)
        except (FileNotFoundError, NotADirectoryError):
            return CacheFile()
        except OSError as error:
            self.warn(f"cannot read the cache file {self.path(key)} ({error.strerror}); rebuilding it")
        except DamagedTables as error:
            self.warn_of_damage(key, error)
        return None

    def warn_of_damage(self, key: str, error: DamagedTables) -> None:
        self.warn(f"the cache file {self.path(key)} is damaged ({error}); rebuilding it")

    def write(self, key: str, stored: CacheFile, root: tuple[str, int], *, replace: bool = False) -> Path:
        """Write a cache file. Without ``replace``, keep the tables that other runs have saved since it was read."""
        path = self.path(key)
        self.folder.mkdir(parents=True, exist_ok=True)
        with folder_lock(self.folder):
            if not replace:
                with suppress(OSError, DamagedTables):
                    stored = stored.joined(unpack(path.read_bytes(), key), root)
            write_whole(path, pack(stored, key))
        return path

    def files(self) -> list[Path]:
        """Return the files that agdecode wrote, in either format, with any that a killed run left unfinished."""
        paths = self.folder.iterdir() if self.folder.is_dir() else []
        return sorted(path for path in paths if _OWN_FILE.fullmatch(path.name) and path.is_file())


def descriptions(path: Path) -> list[str]:
    """Return a line for each thing that a file serves: a curve, or a code with each of its pairs."""
    if path.suffix == ".json":
        return ["an interrupted simulation"]
    if path.suffix == ".part":
        return ["unfinished"]
    try:
        header, _ = read_archive(path.read_bytes())
    except (OSError, DamagedTables):
        return ["damaged"]
    uses = header.get("uses")
    if isinstance(uses, dict) and uses:
        return list(dict.fromkeys(map(str, uses.values())))
    return [str(header.get("description"))]
