"""Inputs that could pass for good ones, or lose a file."""

import gzip
import subprocess

import numpy as np
import pytest

from agdecode import Code
from tests.cli.conftest import SPEC, ZERO, ask, records
from tests.cli.test_one_reader import call  # noqa: F401
from tests.cli.test_repair import BYTES, DVB, FRAMES, hit, noise, sent
from tests.formats.random_files import SPECS
from tests.formats.test_hex import xxd
from tests.support import ROOT

REEDSOLO = "configs/reedsolo.yaml"
HEX = "--input-format", "hex"


def protected(size, seed=0):
    """As reedsolo writes it, with a short last block."""
    data, whole = noise(size, seed), size // 245 * 245
    last = Code(field=256, reed_solomon={"n": size - whole + 10, "k": size - whole, "first_root": 0})
    return sent(REEDSOLO, data[:whole], 245) + last.encode(list(data[whole:])).tobytes()


@pytest.mark.parametrize("step", [255, 510, 10**6])
@pytest.mark.parametrize("is_late", [True, False])
def test_a_shift_is_seen_however_few_blocks_arrive_at_a_time(call, monkeypatch, step, is_late):  # noqa: F811
    monkeypatch.setitem(SPECS, "reedsolo", (ROOT / REEDSOLO).read_text())
    blocks = sent(REEDSOLO, noise(245 * 44), 245)
    data = b"hi" + blocks[:-2] if is_late else blocks[2:] + b"hi"
    (status, _, notes, _), _ = call(
        "repair {spec}", "reedsolo", "bytes", [data[at : at + step] for at in range(0, len(data), step)]
    )
    assert (status, b"looks shifted" in notes) == (3, True)


def test_a_shift_is_seen_by_several_jobs(raw):
    blocks = sent(REEDSOLO, noise(245 * 5), 245)
    assert "looks shifted" in raw("repair", REEDSOLO, "-j", 2, stdin=b"hi" + blocks[:-2], status=3)[1]


@pytest.mark.parametrize(("size", "status"), [(100, 0), (300, 0), (600, 0), (800, 3)])
def test_a_header_before_a_small_file_is_named(raw, size, status):
    assert "header" in raw("repair", REEDSOLO, stdin=b"hi" + protected(size), status=status)[1]


@pytest.mark.parametrize(("size", "end"), [(100, b"\n"), (600, b"\r\n"), (489, b"\n"), (300, b"\xff")])
def test_bytes_after_a_short_last_block_are_named(raw, size, end):
    assert "newline" in raw("repair", REEDSOLO, stdin=protected(size) + end)[1]


def test_true_damage_at_the_edges_of_a_short_last_block_gets_no_warning(raw):
    output, notes = raw("repair", REEDSOLO, stdin=hit(protected(600), [0, 254, 255, 509, 510, 511, 629]))
    assert (output, "warning" in notes) == (noise(600), False)


@pytest.mark.parametrize("form", ["hex", "text"])
def test_every_command_reads_the_short_last_line_that_encode_wrote(raw, form):
    data, options = noise(245 + 7), ("--input-format", form)
    lines = raw("encode", REEDSOLO, "--input-format", "bytes", "--output-format", form, stdin=data)[0]
    damaged = raw("corrupt", REEDSOLO, "--errors", 3, "--erasures", 1, *options, "--output-format", form, stdin=lines)[
        0
    ]
    assert raw("decode", REEDSOLO, *options, "--output-format", "bytes", stdin=damaged)[0] == data
    assert raw("repair", REEDSOLO, *options, "--keep-parity", stdin=damaged)[0] == lines
    first, last = lines.splitlines(keepends=True)
    assert ["error" in own for own in records(raw("decode", REEDSOLO, *options, stdin=last + first, status=1)[0])] == [
        1,
        0,
    ]


def test_a_line_of_text_that_has_lost_a_symbol_is_refused_at_once_and_as_the_last(start, run):
    words = [
        " ".join(map(str, word)) + "\n" for word in (list(protected(244))[:-1], [0] * 254, list(protected(100))[1:])
    ]
    process = start("decode", REEDSOLO)
    for word in words:
        assert "expected 255 symbols" in ask(process, word)["error"]
    run("repair", REEDSOLO, "--input-format", "text", stdin=words[0], status=1)


def test_a_last_line_with_a_digit_to_a_symbol_is_a_short_block_unless_earlier_lines_are_like_it(run, tmp_path):
    (spec := tmp_path / "spec.yaml").write_text("{field: 16, reed-solomon: {n: 12, k: 8}}")
    word = Code.from_spec(spec).encode(range(8)).tobytes().hex() + "\n"
    short = Code(field=16, reed_solomon={"n": 6, "k": 2}).encode([9, 3]).tobytes().hex() + "\n"
    narrow = word[1::2] + "\n"
    assert run("repair", spec, *HEX, stdin=short)[0] == "0903\n"
    assert run("repair", spec, *HEX, stdin=word + short)[0] == word[:16] + "\n0903\n"
    assert run("repair", spec, *HEX, stdin=word + narrow)[0] == word[:16] + "\n01234567\n"
    assert run("repair", spec, *HEX, stdin=narrow + "0" * 12)[0] == "01234567\n00000000\n"
    assert run("repair", spec, *HEX, stdin=narrow + short[1::2], status=1)[0] == "01234567\n"
    assert records(run("decode", spec, *HEX, stdin=word + short)[0])[1]["candidates"][0]["message"] == [9, 3]
    assert run("repair", spec, *HEX, stdin=word + "4" + short[1:])[0] == word[:16] + "\n0903\n"
    assert "73 is not an element" in run("decode", spec, *HEX, stdin=word + "4" + short[1:], status=1)[0]


def test_repair_reads_tables_and_gzip_and_reports_the_ids(raw, tmp_path):
    block = sent(DVB, noise(188), 188)
    rows = [("first", hit(block, [3])), ("lost", b""), ("cut", block[:9]), ("last", block)]
    table = "id,word\n" + "".join(f"{name},{' '.join(map(str, row))}\n" for name, row in rows)
    options = "--input-format", "text", "--report", tmp_path / "report"
    first, lost, last = (
        raw("repair", DVB, *options, stdin=gzip.compress(table.encode()), status=1)[0].decode().splitlines()
    )
    assert (first, lost.split(), last) == (" ".join(map(str, noise(188))), ["?"] * 188, first)
    report = [(line["id"], line["status"], line.get("offsets")) for line in records((tmp_path / "report").read_text())]
    assert report == [("first", "repaired", [3]), ("lost", "failed", []), ("cut", "skipped", None)]


def test_identify_reads_hex_and_text(raw):
    blocks = Code(field=16, reed_solomon={"n": 15, "k": 9}).encode(np.random.default_rng(0).integers(0, 16, (20, 9)))
    spec = raw("identify", "-", "--length", 15, stdin=blocks.tobytes())[0]
    for form, data in [("hex", blocks.tobytes().hex("\n", 15)), ("text", str(blocks))]:
        assert raw("identify", "-", "--length", 15, "--input-format", form, stdin=data.encode())[0] == spec
    digits = "".join(row.tobytes().hex()[1::2] + "\n" for row in blocks) + "1234\n"
    output, notes = raw("identify", "-", "--length", 15, *HEX, stdin=digits.encode())
    assert (output, "line 21 is skipped" in notes) == (spec, True)


@pytest.mark.parametrize("stream", ["stdout", "stderr"])
@pytest.mark.parametrize(
    "command",
    ["encode SPEC FILE", "decode SPEC -", "corrupt SPEC FILE --errors 1", "repair SPEC FILE", "identify FILE -n 9"],
)
def test_no_command_appends_to_what_it_reads(start, tmp_path, command, stream):
    (path := tmp_path / "words").write_text(before := "1 2 3 4 5 6 7 8 9 10\n" + ZERO)
    with path.open("a") as appended, path.open() as read:
        words = [{"SPEC": SPEC, "FILE": path}.get(word, word) for word in command.split()]
        process = start(*words, **{"stdin": read, "stdout": subprocess.DEVNULL, stream: appended})
        notes = process.communicate(timeout=60)[1] or ""
    assert (process.returncode, path.read_text().startswith(before)) == (2, True)
    assert (notes + path.read_text()[len(before) :]).splitlines() == [
        f"error: {'the output' if stream == 'stdout' else 'standard error'} is the same file as the input, "
        "which would be lost; name another"
    ]


@pytest.mark.parametrize("command", ["info", "precompute", "params", "places", "simulate", "encode"])
def test_no_command_appends_to_its_spec(start, tmp_path, command):
    (path := tmp_path / "spec.yaml").write_text(before := (ROOT / SPEC).read_text())
    with path.open("a") as appended:
        assert (start(command, path, stdout=appended).wait(60), path.read_text()) == (2, before)


@pytest.mark.parametrize(
    ("data", "options", "status"),
    [(b"1z\n2z\n", HEX, 1), (b"1z\n", (*HEX, "--keep-parity"), 1), (b"tiny", BYTES[:2], 3)],
)
def test_an_old_output_is_kept_where_no_block_is_read(raw, tmp_path, data, options, status):
    (old := tmp_path / "old").write_bytes(b"precious")
    assert "left as it was" in raw("repair", DVB, "-o", old, *options, stdin=data, status=status)[1]
    assert ([path.name for path in tmp_path.iterdir() if path.is_file()], old.read_bytes()) == (["old"], b"precious")
    raw("repair", DVB, "-o", old)
    assert old.read_bytes() == b""


@pytest.mark.parametrize(("blocks", "shift"), [(2, 1), (3, 2), (4, 1), (2, -2)])
def test_a_shift_of_a_few_whole_blocks_is_named(raw, blocks, shift):
    data = sent(REEDSOLO, noise(245 * blocks), 245)
    assert (
        "shifted" in raw("repair", REEDSOLO, stdin=b"hi"[:shift] + data[:-shift] if shift > 0 else data[2:] + b"hi")[1]
    )


def test_a_line_of_bits_that_has_lost_a_zero_is_refused(run):
    word = "".join(map(str, Code.from_spec(ROOT / "configs/bch.yaml").encode([0, 0, 1, 1, 0, 0, 1, 0, 1, 1])))
    assert "error" in records(run("decode", "configs/bch.yaml", stdin=word.lstrip("0"), status=1)[0])[0]


def test_no_command_takes_an_inverted_line_for_a_frame(run):
    line = bytes(byte ^ 255 for byte in sent(FRAMES, noise(892), 892)).hex()
    assert "every bit inverted" in run("decode", FRAMES, *HEX, stdin=line, status=1)[0]
    output, notes = run("repair", FRAMES, *HEX, stdin=line, status=3)
    assert (output, "every bit inverted" in notes) == ("", True)


def test_a_frame_whose_marker_is_lost_from_a_dump_is_repaired_by_its_erasures(run):
    lines = xxd(sent(FRAMES, noise(892 * 3), 892)).splitlines(keepends=True)
    output = run("repair", FRAMES, *HEX, stdin="".join(lines[:64] + lines[71:]))[0]
    assert bytes.fromhex(output) == noise(892 * 3)
