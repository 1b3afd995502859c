"""Mutated input to each parser ends in a result or a UserError. `make fuzz` runs more cases, on fresh seeds."""

import gzip
import hashlib
import io
import json
import os
import pickle
import random
import re
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest

from agdecode import Code
from agdecode._decoders.ladder import Options
from agdecode._errors import UserError
from agdecode._formats.options import ReadOptions
from agdecode._formats.reader import read_batches
from agdecode._formats.registry import LLR_FORMATS, SYMBOL_FORMATS
from agdecode._limits import Limits
from agdecode._records.output import Style
from agdecode._runs.decoding import DecodeTask
from agdecode._runs.repair.frames import frame_test
from agdecode._runs.repair.task import RepairOutput, RepairTask
from agdecode._specs.entries import Entry
from agdecode._specs.fields import read_field
from agdecode._specs.geometry import read_geometry
from agdecode._specs.reader import open_spec
from agdecode._store.keys import code_key
from agdecode._store.loading import load
from agdecode._store.pickles import seal, unseal
from agdecode._tables import DamagedTables, Tables
from tests.cases import CAB, GENERAL
from tests.formats.reading import file_of, lines_of, outline, saved
from tests.formats.test_archives import zipped
from tests.formats.test_hex import xxd
from tests.support import GF, ROOT, decode, parse_polynomial, setup_of

SCALE, SEED = int(os.environ.get("FUZZ_SCALE", "1")), int(os.environ.get("FUZZ_SEED", "0"))
# Low, so that each case is quick and the refusals are reached.
LIMITS = Limits(line=5000, equation=300, n=100, search=300, multiplicity=40, memory=2**19, unpacked=2**12)
STATUSES = "clean", "repaired", "failed", "ambiguous"
PIECES = [
    *"0129axy^*+-()[]{},;:\"'#?&!|> \n\t\0²−é.e",
    "inf",
    "null",
    "9" * 30,
    "1e400",
    "0x",
    "Z(",
    "*a",
    "..",
    "/",
    "z",
    "_",
    "=",
    "$.1",
    "^2^99",
    " : ",
    "\ufeff",
    "\udcff",
]
HEX = [
    "00010203\n0x01 02 ?? 00\n",
    "id,word\nblock 1,00010203\nblock 2,\n",
    "x,00010203\ny,03020100\n",
    "0001020303020100\n",
    xxd(bytes([0, 1, 2, 3]) * 9, 8),
    "00000000  00 01 02 03  |....|\n*\n00000010  03 02 01 00  |....|\n00000014\n",
    ("01" * 30 + "\n") * 3 + "0203\n",
]


def mutations(samples, count):
    rng = random.Random(SEED)
    samples = [s if isinstance(s, bytes) else s.encode() for s in samples]
    for _ in range(count * SCALE):
        parts = re.findall(rb"\w+|.", rng.choice(samples), re.DOTALL)
        for _ in range(rng.choice([1, 1, 1, 2, 4])):
            at, other = rng.randrange(len(parts) + 1), re.findall(rb"\w+|.", rng.choice(samples), re.DOTALL)
            new = [
                rng.choice(PIECES).encode(errors="surrogateescape"),
                rng.choice(other),
                b"%d" % rng.randrange(20),
                b"",
            ]
            parts[at : at + rng.choice([0, 1, 1, 3])] = [rng.choice(new)]
        yield b"".join(parts)


def outcomes(attempt, cases):
    """Both must occur, or the cases test little."""
    seen = set()
    for case in cases:
        try:
            attempt(case)
            seen.add("accepted")
        except UserError:
            seen.add("refused")
        except Exception as error:
            error.add_note(f"FUZZ_SEED={SEED}, on {case!r}")
            raise
    return seen


def repair(code, name, data):
    """All that `repair --keep-parity --report` makes of a file."""
    layout, setup, total = code._framed_layout, code._setup, RepairOutput()
    shape = ReadOptions(
        layout.alphabet, layout.length, LIMITS, "repair", layout, name in LLR_FORMATS, layout.most_lacking
    )
    task = RepairTask(layout.framing, Options(), keep_parity=True, input_format=name, wants_report=True)(setup)
    for batch in read_batches(file_of(data), name, replace(shape, decodes=frame_test(setup, layout))):
        (result,) = task(batch)
        total.data += result.data
        total.counts += result.counts
        assert all(json.loads(line)["status"] for line in "".join(result.report).splitlines())
    return total


def test_specs(tmp_path):
    def attempt(data):
        (tmp_path / "spec.yaml").write_bytes(data)
        with open_spec(str(tmp_path / "spec.yaml"), LIMITS) as spec:
            setup = load(spec, None).setup
        assert decode(setup, setup.code.field.zeros(setup.code.n)).candidates

    samples = [*(CAB | GENERAL).values(), re.sub("#.*", "", (ROOT / "configs/qr.yaml").read_text())]
    assert outcomes(attempt, mutations(samples, 600)) == {"accepted", "refused"}


NOTATION = [
    "field: GF(2^3)\ncurve: X^3*Y + Y^3*Z + Z^3*X\nD: [(0:0:1), (1 : a : 1)]\nG: 3(0 : 1 : 0) + 2*(1:0:0) - (1, a^2)",
    "field: 2^4+1\ncurve: line\nD: [0..3, Z(17)^3, (9:1), 11..13]\nG: 5*inf - (4) + {zeros: [x^2 + 3]}",
    "field: {order: 9, name: w}\nvariables: [u, v_1]\ncurve: v1^3 + v_1 = u^3/(u^2 + 1)\nD: all\nG: 6*{pole: u}",
    "field: 4\ncurve: [y^2 + y = x^3, z^2 + z = (y/x)^3]\nD: [(1, a, z2), [1, 2, 3]]\nG: {zero: 1/x, branch: 0} + inf",
    "field: 4\ncurve: {family: garcia-stichtenoth-1995, level: 3}\nD: affine\nG: 6*{pole: z_2/x1} - {zeros: [z3, x]}",
    "field: 9\ncurve: {family: garcia-stichtenoth-1996, level: 2}\nD: (0, 0) + (0, a^2)\nG: 7*{pole: x}",
    "field: {order: 7, modulus: t + 4}\ncurve: y/(x - 1) + 1/(x^2 - 1) = $.1/(1/(x + y))^-2\nD: affine\nG: 3",
    "field: 3\nvariables: u, v, t2\ncurve: ree\nD: affine\nG: [{place: (0, 0, 0), multiplicity: 40}]",
]


def test_notation():
    def attempt(data):
        keys = Entry.root(data.decode(errors="replace"), {}, LIMITS).fields(["field", "curve", "D", "G"], ["variables"])
        assert code_key(read_geometry(keys, read_field(keys["field"])))

    for sample in NOTATION:
        attempt(sample.encode())
    assert outcomes(attempt, mutations(NOTATION, 2000)) == {"accepted", "refused"}


def test_equations():
    def attempt(data):
        polynomial = parse_polynomial(data.decode(errors="replace"), GF(9), limits=LIMITS)
        assert parse_polynomial(str(polynomial), GF(9)) == polynomial

    samples = ["y^4 + y = x^5", "(a+1)x²y − 3x**2/a^(-2) = -(y+1)^3", "2xy*(x - (y + a^7))"]
    assert outcomes(attempt, mutations(samples, 2000)) == {"accepted", "refused"}


@pytest.mark.filterwarnings("ignore:.*created on Python 2")
@pytest.mark.parametrize("name", SYMBOL_FORMATS)
def test_words(name):
    setup = setup_of("field: 4\ncurve: line\nD: affine\nG: 1\ns: 1\nl: 2\n")
    record, shape = DecodeTask(Options(), Style("jsonl"))(replace(setup, limits=LIMITS)), ReadOptions(GF(4), 4, LIMITS)

    def attempt(data):
        for block in read_batches(io.BufferedReader(io.BytesIO(data)), name, shape):
            if [
                "error" for output in record(block) for line in output.data.splitlines() if "error" in json.loads(line)
            ]:
                raise UserError("refused")

    samples = {
        "text": [
            "1 2 3 ?\n[0, a + 1, 1.0, 0x2]\n",
            'id,word\n"x","1 2 3 0"\n',
            b"id,c0,c1,c2,c3\nH\xf6he,1,,NA,0\nlost,,,,\n",
            "0,1,2,3,\n1,3,2,1,0\n2,nan,2,1,0\n",
            ",1,2,3,\n,3,,1,0\n",
            'rx\n1\n2\n""\n3\n\n0\n1\n2\n3\n',
            "[[1, 2, 3, 0], [0, NaN, 1, 1]]",
            '[{"id": 1, "word": [1, 2, 3, 0]}, {"id": 2}]\n{\n "word": [\n  1, 2, 3, 0\n ]\n}\n',
            "array([Z(4)^2, 0*Z(2),\n z2, $.1], dtype=uint8)\n",
            '{"id": [1], "word": [1, null, "a", 0]}',
            '{"probabilities": [[1, 2, 3, 0.5], {"1": 1e-3}, {"a": 2}, {"0": 1}]}',
            '{"multiplicities": [{"1": 2}, {"1": 1, "2": 3}, {}, [0, 1, 0, 0]]}\n{"symbols": [[1], [1, 2], [], [3]]}',
        ],
        "hex": HEX,
        "bytes": [b"\0\1\2\3\3\2\1\0"],
        "npy": [saved(np.ones((2, 4), "u1")), saved(np.ones((2, 4), order="F")), saved([1, np.nan] * 4)],
    }
    assert outcomes(attempt, mutations(samples[name], 3000 if name in ("text", "hex") else 500)) == {
        "accepted",
        "refused",
    }


@pytest.mark.filterwarnings("ignore:.*created on Python 2")
@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", LLR_FORMATS)
@pytest.mark.parametrize("frame", [{}, {"marker": "1ACF"}])
def test_llrs(name, frame):
    code = Code(field=4, curve="line", D="affine", G=1, frame=frame, limits=vars(LIMITS))
    layout = code._framed_layout
    llrs = np.append(1 - 2.0 * np.unpackbits(np.frombuffer(layout.framing.marker, np.uint8)), [2, 3, -1, 4, 0, 1, 5, 6])

    def attempt(data):
        repaired = repair(code, name, data)
        if not repaired.counts or repaired.counts["refused"] or repaired.counts["skipped"]:
            raise UserError("refused")
        assert len(b"".join(repaired.data)) == layout.length * sum(repaired.counts[status] for status in STATUSES)

    samples = {
        "llr": [
            " ".join(map(str, llrs)),
            json.dumps({"llrs": llrs.tolist()}),
            repr(llrs),
            saved(np.tile(llrs, (2, 1))),
        ],
        "llr-f32": [np.tile(llrs, 3).astype("<f4").tobytes()],
        "llr-i8": [np.tile(llrs, 3).astype("i1").tobytes()],
    }
    assert outcomes(attempt, mutations(samples[name], 300)) == {"accepted", "refused"}


@pytest.mark.parametrize("name", ["bytes", "hex", "text"])
@pytest.mark.parametrize("frame", [{}, {"interleave": 2, "scrambler": "ccsds", "marker": "1ACFFC1D"}, {"marker": "47"}])
def test_captures_lose_no_byte(frame, name):
    code = Code(field=16, reed_solomon={"n": 12, "k": 6}, frame=frame)
    layout = code._framed_layout
    rows = code.encode(np.random.default_rng(0).integers(0, 16, (5, layout.data_length)))
    sent = rows.tobytes()

    def attempt(data):
        repaired = repair(code, name, data)
        kept = b"".join(repaired.data)
        frames = sum(repaired.counts[status] for status in STATUSES) // layout.framing.interleave
        assert len(kept) == len(data) if name == "bytes" else kept.count(b"\n") >= frames

    samples = {
        "bytes": [sent],
        "hex": [sent.hex("\n", layout.length), xxd(sent, 16), sent.hex("\n", -30), sent.hex("\n", 12)[1::2], *HEX],
        "text": [str(rows), "\n".join(" ".join(map(str, row)) for row in rows)],
    }
    assert "accepted" in outcomes(attempt, mutations(samples[name], 300))


@pytest.mark.filterwarnings("ignore:.*created on Python 2")
def test_a_damaged_archive_is_refused_or_gives_its_words():
    rng, words = random.Random(SEED), np.arange(24).reshape(6, 4) % 3
    archives = [
        gzip.compress(saved(words), mtime=0),
        gzip.compress(str(words).encode(), mtime=0),
        zipped(np.savez, words=words, snr=np.ones(3)),
        zipped(np.savez_compressed, words=np.asfortranarray(words)),
    ]

    def damaged():
        data = bytearray(rng.choice(archives))
        for _ in range(rng.choice([1, 1, 3])):
            at = rng.randrange(4, len(data))
            data[at : at + rng.choice([0, 1, 1, 1, 4])] = rng.choice([b"", b"\0", b"\xff", rng.randbytes(1)])
        return bytes(data)

    def attempt(data):
        lines = list(lines_of(read_batches(file_of(data), "text", ReadOptions(GF(4), 4, LIMITS)), []))
        if any(line.error for line in lines):
            raise UserError("refused")
        assert outline(lines) == words.tolist()

    assert outcomes(attempt, (damaged() for _ in range(2000 * SCALE))) == {"accepted", "refused"}


@pytest.mark.parametrize("version", [1, 2])
def test_cache_files_with_a_valid_checksum_never_crash_the_kernels(monkeypatch, version):
    """Such a file was made on purpose, so decoding with it may raise any exception."""
    setup, rng, seen = setup_of(CAB["infinity in D"]), np.random.default_rng(SEED), set()
    sealed = list(seal(setup))
    if version == 1:
        with monkeypatch.context() as patch:
            patch.setattr(Code, "__setstate__", lambda _, state: sealed.__setitem__(slice(None), state))
            pickle.loads((ROOT / "tests/fixtures/format-1/differential.pickle").read_bytes())
    arrays, code = dict(np.load(io.BytesIO(sealed[2]))), unseal(sealed).code
    # Building a table that a mutation has renamed, on a ring that is none, need not end.
    get = Tables.get
    monkeypatch.setattr(Tables, "get", lambda *given: get(*given[:-1], None))
    headers = mutations([arrays["header"].tobytes()], 300)
    for header in headers:
        name = rng.choice(sorted(arrays))
        array = np.atleast_1d(arrays[name])
        noise = rng.integers(0, rng.choice([2, 9, 256]), array.shape)
        changes = [array[:-1], array[..., :-1], array.T, array.ravel(), noise, noise.astype(array.dtype), 0 * array]
        change = {"header": np.frombuffer(header, "u1")} if rng.random() < 0.4 else {name: changes[rng.integers(7)]}
        np.savez(buffer := io.BytesIO(), **arrays | change)
        body = buffer.getvalue()[:-2] + (64).to_bytes(2, "little")
        sealed[2] = body + hashlib.sha256(body).hexdigest().encode()
        with suppress(Exception):
            try:
                decode(unseal(sealed), code.field.random(rng, code.n), "max")
                seen.add("decoded")
            except DamagedTables:
                seen.add("refused")
    assert seen == {"refused", "decoded"}
