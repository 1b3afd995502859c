"""On a narrow terminal, a table keeps every column and every number whole."""

import re
from collections import Counter

import pytest

from agdecode._cli.display import list_table, plain_table, write_records
from agdecode._cli.terminal import show
from tests.cli.conftest import SPEC, ZERO

WIDE = 1000
HASHED = "agdecode-0123456789abcdef0123456789abcdef.npz"
PRIME = 4_294_967_291


def numbers(text):
    """Count the numbers in a text, apart from times, which vary, and the names of cache files."""
    return Counter(re.findall(r"\d+(?:[,.]\d+)*(?:e[-+]\d+)?", re.sub(r"[\d.]+\s+[mµ]?s\b|agdecode-\S+", "", text)))


def characters(text):
    return Counter("".join(text.split()))


def records_table():
    row = {"decoder": "list", "radius": 1234, "low": 1.23e-5, "trials": 10**9, "cost": 41_209.0, "bytes": 2**40}
    write_records([row, row | {"radius": 7}], "table")


def word_table():
    candidate = {"score": 1_234_567, "message": [PRIME - 1] * 9, "function": f"{PRIME - 2}*x^100*y^200 + 17"}
    candidate |= {"errors": [0, 65_535], "log_likelihood": -123_456.789}
    record = {"id": 10**40, "line": 12_345_678, "seconds": 0.0123, "candidates": [candidate], "complete": False}
    show(list_table(record, str, header=True))


def error_table():
    show(list_table({"line": 3, "error": f"{10**30} is not an element of GF({PRIME})"}, str, header=False))


def cache_table():
    table = plain_table("code", "bytes", "file")
    table.add_row(f"[65535, 32768] code over GF({PRIME}), with s = 12 and l = 34", "1,234,567,890,123", HASHED)
    show(table)


@pytest.fixture
def printed(monkeypatch, capsys):
    def printed(table, width):
        monkeypatch.setenv("COLUMNS", str(width))
        table()
        return capsys.readouterr().out

    return printed


@pytest.mark.parametrize("table", [records_table, word_table, error_table, cache_table])
def test_no_width_loses_a_character_or_splits_a_number(printed, table):
    wide = printed(table, WIDE)
    for width in range(10, 121):
        narrow = printed(table, width)
        assert characters(narrow) == characters(wide), narrow
        assert numbers(narrow) >= numbers(wide), narrow


def test_each_record_stays_on_one_line(printed):
    assert {printed(records_table, width) for width in range(10, 121)} == {printed(records_table, WIDE)}


def test_the_name_of_a_cache_file_is_folded_to_fit_an_ordinary_terminal(printed):
    assert max(map(len, printed(cache_table, 80).splitlines())) <= 80


@pytest.mark.parametrize(
    "command",
    [
        f"params {SPEC} --format table",
        f"simulate {SPEC} --errors 0,40 --trials 3 --format table",
        f"simulate {SPEC} --ebn0 9.5 --trials 2 --decoders hard,search --format table",
        f"places {SPEC} --format table",
        f"info {SPEC} --format table",
        f"precompute {SPEC} --format table",
        f"decode {SPEC} --format table",
        "cache list --format table",
        "examples",
    ],
)
def test_a_command_prints_all_its_numbers_on_a_narrow_terminal(run, monkeypatch, command):
    def output(width):
        monkeypatch.setenv("COLUMNS", str(width))
        return run(*command.split(), stdin=ZERO)[0]

    run("precompute", SPEC)
    wide = numbers(output(WIDE))
    assert wide
    for width in (10, 44):
        assert numbers(output(width)) >= wide
