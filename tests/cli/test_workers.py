"""Several cores, and a real Dask cluster on loopback."""

import json
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import nullcontext
from functools import partial
from itertools import count, islice, repeat
from types import SimpleNamespace

import pytest

from agdecode._errors import UserError
from agdecode._runs.simulation.trials import Experiment, SimulationTask, Trials
from agdecode._workers import ordering, processes
from agdecode._workers.mapping import map_in_order
from agdecode._workers.processes import on_processes
from tests.cli.conftest import SPEC, ZERO, ask, records, timeless
from tests.support import HERMITIAN, setup_of


@pytest.fixture
def words(run):
    """Good lines of several kinds, and a bad one."""
    lines = run("corrupt", SPEC, "--errors", 20, "--erasures", 9, stdin=run("encode", SPEC, "--random", 400)[0])[0]
    return lines + "1 2\n" + json.dumps({"id": "last", "symbols": [[3]] * 64}) + "\n"


def test_jobs_give_the_same_records_in_the_same_order(run, words):
    one, two = (timeless(run("decode", SPEC, "--jobs", jobs, stdin=words, status=1)[0]) for jobs in (1, 2))
    assert one == two
    assert [record["line"] for record in two] == list(range(1, 403))


def test_only_a_bounded_number_of_items_is_read_ahead():
    starts = count(step=100)
    shares = ordering.Shares(Trials(0, range(start, start + 100)) for start in starts)

    def submit(share):
        return lambda: ordering.timed(lambda trials: trials.numbers, share)

    assert list(islice(ordering.in_order(shares, submit, lambda: 2), 5000)) == list(range(5000))
    time.sleep(0.2)
    assert next(starts) <= 5000 + 100 * (6 + ordering.READ_AHEAD)


def test_workers_start_only_for_slow_items_and_their_errors_and_deaths_are_reported():
    def pids(seconds, fault=lambda: None):
        def work(trials):
            time.sleep(seconds * len(trials))
            if trials.numbers[-1] == 199:
                fault()
            return [os.getpid()] * len(trials)

        return list(on_processes(work, ordering.Shares([Trials(0, range(200))]), 2))

    assert set(pids(0)) == {os.getpid()}
    assert len(set(pids(0.002))) == 3
    with pytest.raises(ZeroDivisionError):
        pids(0.002, lambda: 1 / 0)
    with pytest.raises(UserError, match="a worker was killed"):
        pids(0.002, lambda: os._exit(9))
    assert not multiprocessing.active_children()


def test_no_worker_starts_after_the_last_item(monkeypatch):
    monkeypatch.setattr(processes, "_on_workers", pytest.fail)
    shares = ordering.Shares([Trials(0, range(1))])
    assert list(on_processes(lambda trials: [time.sleep(0.05)], shares, 2)) == [None]


def test_a_share_with_no_other_beside_it_gets_all_the_cores_and_one_of_many_gets_one(monkeypatch):
    granted, answered = [], threading.Semaphore()
    monkeypatch.setattr(processes, "_available_cores", lambda: 3)
    monkeypatch.setattr(ordering, "threads", lambda count: granted.append(count) or nullcontext())

    def work(trials):
        time.sleep(0.06)
        return [granted[-1]]

    def arriving():
        for number in range(12):
            if number < 4:
                answered.acquire()
            yield Trials(0, range(number, number + 1))

    counts = []
    for own in on_processes(work, ordering.Shares(arriving()), 4):
        counts.append(own)
        answered.release()
    assert (counts[:3], min(counts[4:])) == ([3, 3, 3], 1)


@pytest.fixture
def cluster(tmp_path):
    file, started = tmp_path / "scheduler.json", []

    def launch(program, *options, first="pass"):
        command = [sys.executable, "-c", f"{first}; from distributed.cli.dask_{program} import main; main()"]
        command += ["--scheduler-file", str(file), "--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0"]
        command += ["--no-dashboard", *options]
        started.append(subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL))
        return started[-1]

    add_worker = partial(launch, "worker", "--no-nanny", "--nthreads", "1")
    try:
        scheduler, worker = launch("scheduler", "--port", "0"), add_worker()
        from distributed import Client

        with Client(scheduler_file=str(file), timeout=120) as client:
            client.wait_for_workers(1, timeout=120)
            yield SimpleNamespace(
                address=client.scheduler.address, client=client, scheduler=scheduler, worker=worker, add=add_worker
            )
    finally:
        for process in started:
            process.kill()
            process.wait()


def plugins(cluster):
    names = cluster.client.run_on_scheduler(lambda dask_scheduler: list(dask_scheduler.worker_plugins))
    return [name for name in names if name.startswith("agdecode")]


def test_a_cluster_loses_and_doubles_no_record_when_a_worker_is_killed(run, start, words, cluster, tmp_path):
    cluster.add()
    cluster.client.wait_for_workers(2, timeout=120)
    simulation = ["simulate", SPEC, "--p", "0.3,0.4", "--trials", 40]
    assert timeless(run(*simulation, "--scheduler", cluster.address)[0]) == timeless(run(*simulation)[0])

    (path := tmp_path / "words.txt").write_text(words * 3)
    process = start("decode", SPEC, path, "--scheduler", cluster.address)
    first = "".join(process.stdout.readline() for _ in range(20))
    # The pipe is full long before the end, so the run is still under way. Stopped, the worker gathers batches.
    os.kill(cluster.worker.pid, signal.SIGSTOP)
    time.sleep(0.5)
    assert process.poll() is None
    cluster.worker.kill()
    rest = process.stdout.read()
    assert process.wait(120) == 1, process.stderr.read()
    assert timeless(first + rest) == timeless(run("decode", SPEC, path, status=1)[0])
    assert len(records(first + rest)) == 1206
    # The one parcel of each run is gone again.
    assert list(cluster.client.run(lambda: len(sys.modules["agdecode._workers.cluster"]._opened)).values()) == [0]


def test_an_address_that_is_none_is_refused(run):
    assert "cannot reach a Dask scheduler" in run("decode", SPEC, "--scheduler", "nothing://127.0.0.1", status=2)[1]


def test_a_run_waits_for_a_new_worker_but_not_for_one_of_another_version(start, cluster):
    process = start("decode", SPEC, "--scheduler", cluster.address)
    ask(process, ZERO)

    def replace(worker, first):
        worker.kill()
        print(ZERO, end="", file=process.stdin, flush=True)
        assert "no worker left; waiting 60 s" in process.stderr.readline()
        return cluster.add(first=first)

    second = replace(cluster.worker, "pass")
    assert json.loads(process.stdout.readline())["line"] == 2
    replace(second, "import agdecode; agdecode.__version__ = '0.0.1'")
    assert process.wait(60) == 2
    (error,) = process.stderr.readlines()
    assert "has agdecode 0.0.1, but the command has" in error
    assert not plugins(cluster)


def test_a_run_gives_up_when_no_new_worker_joins(cluster, monkeypatch):
    monkeypatch.setattr("agdecode._workers.cluster.RUN_TIMEOUT", 2)
    task = SimulationTask(Experiment("errors", 0, None, None, 0), False, ("hard",), None)
    results = map_in_order(setup_of(HERMITIAN), task, repeat(Trials(3, range(5))), scheduler=cluster.address)
    next(results)
    cluster.worker.kill()
    with pytest.raises(UserError, match="none has joined in 2 s"):
        list(results)


def test_sigterm_removes_the_plugin_and_a_lost_scheduler_is_one_error(start, cluster):
    idle, stopped = (start("decode", SPEC, "--scheduler", cluster.address) for _ in range(2))
    busy = start("simulate", SPEC, "--errors", "0:33", "--trials", 9000, "--scheduler", cluster.address)
    assert all([ask(idle, ZERO), ask(stopped, ZERO), busy.stdout.readline()])
    assert len(plugins(cluster)) == 3
    stopped.terminate()
    assert (stopped.wait(60), stopped.stderr.read()) == (143, "")
    assert len(plugins(cluster)) == 2
    cluster.client.close()
    cluster.scheduler.kill()
    error = f"error: the Dask scheduler at {cluster.address} has gone away\n"
    for process in (idle, busy):
        assert (process.wait(90), process.stderr.read()) == (2, error)


@pytest.mark.parametrize(
    ("stop", "status"),
    [
        (lambda process: process.stdout.close(), 141),
        (lambda process: process.terminate(), 143),
        (lambda process: os.killpg(process.pid, signal.SIGTERM), 143),
        (lambda process: os.killpg(process.pid, signal.SIGHUP), 129),
    ],
)
def test_a_run_that_is_stopped_leaves_no_worker(start, words, tmp_path, stop, status):
    (path := tmp_path / "words.txt").write_text(words * 30)
    process = start("decode", SPEC, path, "--jobs", 2, "--no-shortcut")
    # So many slow words have started the workers.
    assert all(process.stdout.readline() for _ in range(1500))
    stop(process)
    assert (process.communicate(timeout=60)[1], process.returncode) == ("", status)
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)
