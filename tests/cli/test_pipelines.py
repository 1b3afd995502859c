"""Formats from one command to the next, limits, and help."""

import csv
import hashlib
import json
import math
import os
import re
import resource
import signal
import subprocess
import sys

import click
import pytest

from agdecode._cli.app import agdecode, load_commands
from tests.cli.conftest import SPEC, records
from tests.support import HERMITIAN, ROOT

QR = "configs/qr.yaml"


@pytest.mark.parametrize(
    ("name", "messages"),
    [("bytes", b"agdecode, twice!\r\n"), ("hex", b"000102030405060aff\n" * 2)],
    ids=["bytes", "hex"],
)
def test_raw_blocks_come_back_through_more_errors_than_half_the_distance(run, name, messages):
    data = messages
    for command in (["encode"], ["corrupt", "--errors", 10, "--seed", 1], ["decode"]):
        data = run(*command, QR, "--input-format", name, "--output-format", name, stdin=data, text=False)[0]
    assert data == messages


def test_messages_keep_one_line_for_each_word(run):
    lines = "5 " * 64 + "\n1 2\n" + "? " * 64 + "\n" + "? " * 40 + "7 " * 24
    output, warnings = run("decode", SPEC, "--format", "messages", stdin=lines, status=1)
    assert [line.split() for line in output.splitlines()] == [[symbol] * 10 for symbol in "5??7"]
    assert "line 2: expected 64" in warnings
    assert "line 3: 64 symbols are erased" in warnings


def test_an_id_stays_text_in_csv_and_in_tables(run):
    names = ["007", "=1+1", 'a,"b"\n', "[red]x\x1b[2J\0\x9b"]
    lines = "".join(json.dumps({"id": name, "word": [0] * 64}) + "\n" for name in names)
    output = run("decode", SPEC, "--format", "csv", stdin=lines)[0]
    rows = list(csv.DictReader(output.splitlines(keepends=True)))
    assert [row["id"] for row in rows] == ["007", "'=1+1", names[2], r"[red]x\x1b[2J\x00\x9b"]
    assert '"007"' in output
    assert (rows[0]["distance"], rows[0]["message"]) == ("0", " ".join("0" * 10))
    table = run("decode", SPEC, "--format", "table", stdin=lines)[0]
    assert "[red]x" in table
    assert "\x1b" not in table


def test_soft_records_have_a_threshold_and_scores(run):
    lines = [
        {"multiplicities": [{"3": 2}] * 64},
        {"symbols": [[3, 7]] * 64},
        {"probabilities": [{"3": 9, "a": 1}] * 63 + [[1] + [0] * 15]},
    ]
    text = "\n".join(map(json.dumps, lines))
    weights, sets, likely = records(run("decode", SPEC, stdin=text)[0])
    assert [(c["score"], c["codeword"]) for c in weights["candidates"]] == [(128, [3] * 64)]
    assert [c["message"][0] for c in sets["candidates"]] == [3, 7]
    assert likely["candidates"][0]["log_likelihood"] is None
    assert all("radius" not in record and record["threshold"] > 0 for record in (weights, sets, likely))
    table = run("decode", SPEC, "--format", "table", stdin=text)[0]
    assert "score 128" in table
    assert "likelihood 0" in table


def test_null_erases_a_position_of_soft_input(run):
    entries = {"multiplicities": {"3": 2}, "symbols": [3], "probabilities": {"3": 5}}
    lines = [
        {kind: [None] * erased + [entry] * (64 - erased)} for erased in (30, 64) for kind, entry in entries.items()
    ]
    text = "\n".join(map(json.dumps, lines))
    lists = [record["candidates"] for record in records(run("decode", SPEC, stdin=text)[0])]
    assert [[c["codeword"] for c in found] for found in lists] == [[[3] * 64]] * 3 + [[]] * 3
    assert lists[2][0]["log_likelihood"] == pytest.approx(30 * math.log(1 / 16))
    assert "log-likelihood -83.18" in run("decode", SPEC, "--format", "table", stdin=text)[0]


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        (HERMITIAN.replace("s: 2", "s: 500").replace("l: 4", "l: 900"), "memory"),
        ("field: 2^16\ncurve: hermitian\nD: affine\nG: 9\nradius: 1", "memory"),
        ("field: 2^31\nreed-solomon: {n: 2000000000, k: 9}\nradius: 1", "n"),
        ("field: 7\ncurve: y = (x + y)^100000\nD: affine\nG: 1\nradius: 1", "equation"),
    ],
    ids=["s and l", "curve", "n", "equation"],
)
def test_a_refusal_needs_little_memory_and_names_its_option(run, tmp_path, text, limit):
    (tmp_path / "spec.yaml").write_text(text)

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))

    assert f"--limit {limit}=" in run("precompute", tmp_path / "spec.yaml", status=2, preexec_fn=cap)[1]


def test_the_option_and_the_variable_change_a_limit(run, monkeypatch):
    monkeypatch.setenv("AGDECODE_LIMITS", "n=63 line=1k")
    assert "D has 64 places, past the limit of 63" in run("info", SPEC, status=2)[1]
    assert json.loads(run("info", SPEC, "--limit", "n=64")[0])["n"] == 64
    assert "there is no limit 'size'" in run("info", SPEC, "--limit", "size=1", status=2)[1]


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_ends_a_kernel_call_that_would_take_hours(threads):
    script = (
        f"from agdecode._kernels import threads; (shared := threads({threads})).__enter__();"
        "import numpy as np, signal; from tests.support import GF, random_matrix;"
        "a = random_matrix(GF(2**64 - 59), np.random.default_rng(0), 2, 1, 3 * 10**6).batched(2);"
        "signal.signal(signal.SIGALRM, signal.default_int_handler); signal.alarm(1); a.schoolbook_product(a, None)"
    )
    process = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, timeout=120)
    assert process.returncode == -signal.SIGINT
    assert "KeyboardInterrupt" in process.stderr


def commands(group):
    load_commands([])
    yield group
    for command in getattr(group, "commands", {}).values():
        yield from commands(command)


@pytest.mark.parametrize("command", list(commands(agdecode)), ids=lambda command: command.name)
def test_every_help_has_an_example(command):
    assert command.name in command.get_help(click.Context(command)).partition("Example:")[2].partition("Options:")[0]


def test_the_shell_completes_commands_options_and_examples(run):
    for typed, expected in [("dec", "decode"), ("decode x --format m", "messages"), ("examples kl", "klein")]:
        words = {"COMP_WORDS": f"agdecode {typed}", "COMP_CWORD": str(len(typed.split()))}
        assert run(env=os.environ | words | {"_AGDECODE_COMPLETE": "bash_complete"})[0] == f"plain,{expected}\n"


def test_examples_are_printed_and_copied_without_overwriting(run, tmp_path):
    assert run("examples", "hermitian")[0] == HERMITIAN
    (tmp_path / "qr.yaml").write_text("mine")
    run("examples", "--copy", tmp_path)
    assert {path.name for path in tmp_path.glob("*.yaml")} == {path.name for path in ROOT.glob("configs/*.yaml")}
    assert (tmp_path / "qr.yaml").read_text() == "mine"


def test_records_from_the_arrays_are_those_from_dictionaries(run):
    sent = run("encode", SPEC, "--random", 60, "--seed", 1)[0]
    words = "".join(run("corrupt", SPEC, "--errors", e, "--seed", 1, stdin=sent)[0] for e in (0, 20, 26, 60)) + "1\n"
    for radius in (10, 26):
        quick, full = (
            run("decode", SPEC, "--radius", radius, *more, stdin=words, status=1) for more in ([], ["--timings"])
        )
        times = r'"seconds": [^,]*, ("stages": {[^}]*}, "decoder": "\w+", )?|, [0-9.]+ .s per word'
        assert [re.sub(times, "", text) for text in quick] == [re.sub(times, "", text) for text in full]


def test_a_seed_gives_the_words_of_the_first_release(run):
    sent = run("encode", QR, "--random", 40, "--seed", 1)[0]
    noisy = run("corrupt", QR, "--errors", 3, "--seed", 2, stdin=sent + "1\n? " + "0 " * 25 + "\n" + sent, status=1)[0]
    erased = run("corrupt", QR, "--errors", 2, "--erasures", 3, "--seed", 3, stdin=noisy)[0]
    assert hashlib.sha256((sent + noisy + erased).encode()).hexdigest()[:16] == "292469fe05c4bb64"


def test_a_word_that_cannot_be_converted_costs_its_neighbours_nothing(run):
    lines = "1 " * 9 + "\n? " + "1 " * 8 + "\n" + json.dumps({"symbols": [[1]] * 9}) + "\n" + "0 " * 9
    output, complaints = run("encode", QR, stdin=lines, status=1)
    assert [line.split()[:9] for line in output.splitlines()] == [["1"] * 9, ["0"] * 9]
    assert [line.split(": ")[1] for line in complaints.splitlines()] == ["line 2", "line 3"]
    words = ("0 " * 26 + "\n? " + "0 " * 25 + "\n" + "1 " * 26).encode()
    output, complaints = run("corrupt", QR, "--errors", 0, "--format", "bytes", stdin=words, status=1, text=False)
    assert (output, b"line 2: the format bytes cannot mark" in complaints) == (bytes(26) + b"\1" * 26, True)
