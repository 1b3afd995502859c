"""Workers on a Dask cluster. Dask runs a batch again where its worker dies."""

import asyncio
import logging
import os
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import wait
from contextlib import contextmanager, suppress
from time import monotonic
from typing import Any

import distributed

from agdecode import __version__
from agdecode._decoders import Setup
from agdecode._errors import UserError
from agdecode._store.pickles import seal, unseal
from agdecode._workers import ordering
from agdecode._workers.ordering import Function, Pending, ShareResults, Shares, Splittable

# The seconds to wait for the scheduler, and then for its first worker.
TIMEOUT = 15
# In a run, the most seconds to wait for a scheduler that is silent, or for a new worker once the last one has gone.
RUN_TIMEOUT = 60

# In a worker: the function of each payload that it has opened, by the payload's name.
_opened: dict[str, Function] = {}


class _Payload(distributed.WorkerPlugin):
    """The code and the task. The scheduler hands this plugin once to each worker, also to one that joins later."""

    def __init__(self, setup: Setup, task: Callable[[Setup], Function]) -> None:
        self.name = f"agdecode-{os.urandom(8).hex()}"
        self.version, self.sealed, self.task = __version__, seal(setup), task

    def setup(self, worker: object) -> None:
        if self.version != __version__:
            raise UserError(f"a worker has agdecode {__version__}, but the command has {self.version}")
        _opened[self.name] = self.task(unseal(self.sealed))

    def teardown(self, worker: object) -> None:
        _opened.pop(self.name, None)


class _RemoteTask:
    """A share and the name of its payload. This is no dataclass, as Dask would look inside one and rebuild it."""

    def __init__(self, name: str, share: Splittable) -> None:
        self.name, self.share = name, share

    def run(self) -> ShareResults:
        if self.name not in _opened:
            raise UserError("a worker that joined late could not load the code; its log says why")
        return ordering.timed(_opened[self.name], self.share)


class _Cluster:
    """A client that watches the cluster while it waits, and whose failures name their cause."""

    def __init__(self, client: Any, address: str, payload: _Payload) -> None:
        self._client, self._address, self._payload = client, address, payload
        self._threads, self._count_again = 0, 0.0

    def deliver(self) -> None:
        with self._as_user_error():
            self._client.wait_for_workers(1, timeout=TIMEOUT)
            self._client.register_plugin(self._payload, name=self._payload.name)

    def threads(self) -> int:
        if monotonic() >= self._count_again:
            self._count()
        return self._threads

    def submit(self, share: Splittable) -> Pending:
        with self._as_user_error():
            future = self._client.submit(_RemoteTask.run, _RemoteTask(self._payload.name, share), pure=False)
        return lambda: self._result(future)

    def _result(self, future: Any) -> ShareResults:
        with self._as_user_error():
            gathering = self._client.gather(future, asynchronous=True)
            fetched = asyncio.run_coroutine_threadsafe(gathering, self._client.loop.asyncio_loop)
        deadline = None
        while not wait([fetched], ordering.POLL_SECONDS).done:
            if self.threads():
                deadline = None
            elif deadline is None:
                deadline = monotonic() + RUN_TIMEOUT
                print(f"warning: {self._no_worker}; waiting {RUN_TIMEOUT} s for a new one", file=sys.stderr)
            elif monotonic() > deadline:
                raise UserError(f"{self._no_worker}, and none has joined in {RUN_TIMEOUT} s")
        with self._as_user_error():
            done: ShareResults = fetched.result()
        return done

    def close(self) -> None:
        client = self._client
        with suppress(Exception):
            if client.status == "running":
                remove = client.scheduler.unregister_worker_plugin
                client.sync(remove, name=self._payload.name, callback_timeout=TIMEOUT)
        with suppress(Exception):
            client.close(timeout=TIMEOUT)

    @property
    def _no_worker(self) -> str:
        return f"the cluster at {self._address} has no worker left"

    def _count(self) -> None:
        # A client that connects again has lost its work, so there is no use in waiting for that.
        if self._client.status == "running":
            with suppress(Exception):
                self._threads = sum(self._client.nthreads(callback_timeout=RUN_TIMEOUT).values())
                self._count_again = monotonic() + ordering.POLL_SECONDS
                return
        raise UserError(f"the Dask scheduler at {self._address} has gone away")

    @contextmanager
    def _as_user_error(self) -> Iterator[None]:
        """Turn a failure into a ``UserError``. A lost scheduler or a version mismatch can hide behind any error."""
        try:
            yield
        except Exception as error:
            self._count()
            for worker, version in self._versions().items():
                if version != __version__:
                    found = f"the worker at {worker} has agdecode {version}"
                    raise UserError(f"{found}, but the command has {__version__}") from None
            if isinstance(error, UserError):
                raise
            if isinstance(error, ImportError):
                raise UserError(f"the scheduler and its workers need this version of agdecode: {error}") from None
            cause = f"{type(error).__name__}: {error}".partition("\n")[0]
            raise UserError(f"the cluster at {self._address} cannot do the work: {cause}") from None

    def _versions(self) -> dict[str, str]:
        # A local function travels as its code, so it runs under any version.
        def version() -> str:
            import agdecode

            return agdecode.__version__

        with suppress(Exception):
            return dict(self._client.run(version, on_error="ignore", callback_timeout=TIMEOUT))
        return {}


def on_cluster(setup: Setup, task: Callable[[Setup], Function], shares: Shares, address: str) -> Iterator[Any]:
    payload = _Payload(setup, task)
    # Silence these loggers, since their failures are reported here, in one line.
    for name in ("distributed", "distributed.client", "tornado.application", "asyncio"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    connect: Any = distributed.Client
    try:
        # A client that fails to connect takes long to clean up, and complains as it does.
        asyncio.run(_probe(address))
        cluster = _Cluster(connect(address, timeout=TIMEOUT, set_as_default=False), address, payload)
    except (OSError, ValueError, TypeError) as error:
        raise UserError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    try:
        cluster.deliver()
        yield from ordering.in_order(shares, cluster.submit, lambda: max(1, cluster.threads()))
    finally:
        cluster.close()


async def _probe(address: str) -> None:
    dask: Any = distributed
    await (await dask.comm.connect(address, TIMEOUT, **dask.Security().get_connection_args("client"))).close()
