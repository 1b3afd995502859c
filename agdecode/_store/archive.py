"""The container of both cache formats: a NumPy ``.npz`` archive of plain integer arrays, with a checksum.

The array ``header`` is JSON text, with the ``format`` and the ``key`` that the file is named by. The archive's comment,
the file's last 64 bytes, is the SHA-256 of all the bytes before it.
"""

import hashlib
import io
import json
import zipfile
from typing import Any

import numpy as np

from agdecode._tables import Arrays, DamagedTables

Header = dict[str, Any]

_DIGEST_SIZE = 64


def write_archive(header: Header, arrays: Arrays) -> bytes:
    buffer = io.BytesIO()
    members: dict[str, Any] = {"header": np.frombuffer(json.dumps(header).encode(), np.uint8), **arrays}
    np.savez(buffer, **members)
    with zipfile.ZipFile(buffer, "a") as archive:
        archive.comment = bytes(_DIGEST_SIZE)
    body = buffer.getvalue()[:-_DIGEST_SIZE]
    return body + _digest(body)


def read_archive(data: bytes) -> tuple[Header, Arrays]:
    # The checksum comes first, so that no parser ever sees damaged bytes.
    if _digest(memoryview(data)[:-_DIGEST_SIZE]) != data[-_DIGEST_SIZE:]:
        raise DamagedTables("its checksum is wrong")
    try:
        arrays = dict(np.load(io.BytesIO(data), allow_pickle=False))
        return dict(json.loads(arrays["header"].tobytes())), arrays
    # Whatever NumPy or zipfile make of a file that another program has signed.
    except Exception as error:
        raise DamagedTables(f"it is no archive of this format: {error}") from None


def _digest(body: bytes | memoryview) -> bytes:
    return hashlib.sha256(body).hexdigest().encode()
