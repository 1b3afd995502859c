"""The payload that each worker of a cluster is sent once, and the tasks that then run with it."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass

from agdecode import __version__
from agdecode._decoders.setup import Setup
from agdecode._errors import UserError
from agdecode._store.pickles import Sealed, seal, unseal
from agdecode._workers.ordering import Batch, Function, ShareResults, timed

# In a worker: the function of each payload that it has opened, by the payload's name.
_opened: dict[str, Function] = {}


@dataclass(frozen=True)
class Payload:
    name: str
    version: str
    sealed: Sealed
    task: Callable[[Setup], Function]

    @staticmethod
    def of(setup: Setup, task: Callable[[Setup], Function]) -> Payload:
        return Payload(f"agdecode-{os.urandom(8).hex()}", __version__, seal(setup), task)

    def open(self) -> None:
        if self.version != __version__:
            raise UserError(f"a worker has agdecode {__version__}, but the command has {self.version}")
        _opened[self.name] = self.task(unseal(self.sealed))

    def close(self) -> None:
        _opened.pop(self.name, None)


class RemoteTask:
    """A share and the name of its payload. This is no dataclass, as Dask would look inside one and rebuild it."""

    def __init__(self, name: str, share: Batch) -> None:
        self.name, self.share = name, share

    def run(self) -> ShareResults:
        if self.name not in _opened:
            raise UserError("a worker that joined late could not load the code; its log says why")
        return timed(_opened[self.name], self.share)
