"""Workers on this machine's cores.

A run starts alone, and forks its workers only once its items have proved slow enough to repay sending them. A fork
takes milliseconds and inherits every table. Each worker has a pipe of its own, so that none can leave a lock held.

A share gets as many threads as there are cores for each share that is under way when it starts. So a long word that has
no other beside it gets them all, and a steady stream gives each worker one.
"""

from __future__ import annotations

import multiprocessing
import os
import signal
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from multiprocessing.connection import Connection
from queue import SimpleQueue
from threading import Thread
from typing import Any

from agdecode._errors import UserError
from agdecode._workers.ordering import Function, Pending, ShareResults, Shares, Splittable, in_order, timed

# An item is slow from this many seconds on. Below that, reading it and writing its result is most of the work.
SLOW_SECONDS = 20e-6
# Workers start after this many seconds on slow items. A share under a tenth of it is mostly overhead, and is left out.
FORK_AFTER_SECONDS = 0.03

_STOP_SIGNALS = (signal.SIGTERM, signal.SIGHUP)


def on_processes(function: Function, shares: Shares, jobs: int) -> Iterator[Any]:
    slow, cores = 0.0, min(jobs, _available_cores())
    for share in shares:
        if slow > FORK_AFTER_SECONDS:
            shares.put_back(share)
            yield from _on_workers(function, shares, jobs, cores)
            return
        done = timed(function, share, cores)
        shares.learn(done)
        yield from done.results
        if done.seconds > max(SLOW_SECONDS * done.items, FORK_AFTER_SECONDS / 10):
            slow += done.seconds


def _available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _on_workers(function: Function, shares: Shares, jobs: int, cores: int) -> Iterator[Any]:
    context, workers = multiprocessing.get_context("fork"), []
    idle: SimpleQueue[Connection[Any, Any]] = SimpleQueue()
    senders, under_way = ThreadPoolExecutor(jobs), list[None]()

    def submit(share: Splittable) -> Pending:
        under_way.append(None)
        return senders.submit(deliver, share).result

    def deliver(share: Splittable) -> ShareResults:
        connection = idle.get()
        try:
            connection.send((share, max(1, cores // len(under_way))))
            answer: ShareResults | Exception = connection.recv()
        except (EOFError, OSError):
            raise UserError("a worker was killed, perhaps for lack of memory; use fewer --jobs") from None
        finally:
            under_way.pop()
            idle.put(connection)
        if isinstance(answer, Exception):
            raise answer
        return answer

    try:
        # The workers inherit this mask, so Ctrl-C reaches only this process, and no handler of ours runs in them.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT, *_STOP_SIGNALS])
        try:
            for _ in range(jobs):
                ours, theirs = context.Pipe()
                worker = context.Process(target=_serve, args=(function, theirs), daemon=True)
                worker.start()
                workers.append(worker)
                theirs.close()
                idle.put(ours)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        yield from in_order(shares, submit, lambda: jobs)
    finally:
        for worker in workers:
            worker.kill()
        senders.shutdown(cancel_futures=True)
        for worker in workers:
            worker.join()


def _serve(function: Function, connection: Connection[Any, Any]) -> None:
    for number in _STOP_SIGNALS:
        if callable(signal.getsignal(number)):
            signal.signal(number, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOP_SIGNALS)
    Thread(target=_end_with_parent, daemon=True).start()
    try:
        while True:
            share, cores = connection.recv()
            try:
                answer: ShareResults | Exception = timed(function, share, cores)
            except Exception as error:
                answer = error
            connection.send(answer)
    except (EOFError, OSError):
        os._exit(1)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
