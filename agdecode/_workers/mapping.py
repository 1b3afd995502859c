"""Running one task on every batch of a stream, locally or on workers, with the results in order."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable
from typing import TYPE_CHECKING, TypeVar

from agdecode._decoders import Setup
from agdecode._errors import UserError

if TYPE_CHECKING:
    from agdecode._workers.ordering import Splittable

Items = TypeVar("Items", bound="Splittable")
Result = TypeVar("Result")


def map_in_order(
    setup: Setup,
    task: Callable[[Setup], Callable[[Items], Iterable[Result]]],
    batches: Iterable[Items],
    jobs: int = 1,
    scheduler: str | None = None,
) -> Generator[Result, None, None]:
    """Yield the results of ``task(setup)`` on each batch. The task must pickle. Closing this ends the workers."""
    # Set the task up in this process too, so that a bad one is refused before any worker starts.
    function = task(setup)
    if jobs == 1 and not scheduler:
        for batch in batches:
            yield from function(batch)
        return
    from agdecode._workers.ordering import Shares

    if not scheduler:
        from agdecode._workers.processes import on_processes

        yield from on_processes(function, Shares(batches), jobs)
        return
    try:
        from agdecode._workers.cluster import on_cluster
    except ImportError:
        raise UserError("--scheduler needs Dask, which comes with the extra `dask`: pip install distributed") from None
    yield from on_cluster(setup, task, Shares(batches), scheduler)
