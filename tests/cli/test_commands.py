"""The commands, run as a user runs them."""

import json
import shutil
from pathlib import Path

import pytest

from agdecode._kernels import kernel_sets
from tests.cli.conftest import SPEC, records
from tests.support import HERMITIAN, ROOT

ZERO = "0 " * 64 + "\n"


def test_encode_corrupt_decode_gives_back_the_messages(run):
    messages = (ROOT / "configs/hermitian-messages.txt").read_text()
    codewords, _ = run("encode", SPEC, stdin=messages)
    words, _ = run("corrupt", SPEC, "-", "--errors", 26, "--seed", 1, stdin=codewords)
    output, summary = run("decode", SPEC, "--timings", stdin=words)
    for number, record in enumerate(records(output)):
        message, codeword = (list(map(int, text.splitlines()[number].split())) for text in (messages, codewords))
        assert record["candidates"] == [{"distance": 26, "message": message, "codeword": codeword}]
        assert (record["line"], record["radius"], record["complete"]) == (number + 1, 26, True)
        assert list(record["stages"]) == ["interpolate", "basis", "reduce", "roots"]
    assert "3 words decoded" in summary
    assert "3 of size 1" in summary


def test_a_seed_fixes_what_is_drawn(run):
    first, again, other = (run("encode", SPEC, "--random", 2, "--seed", seed)[0] for seed in (1, 1, 2))
    assert first == again != other
    assert len(first.splitlines()) == 2


def test_a_refused_line_gets_a_record_and_the_status_1(run):
    lines = ZERO + "0 0\n" + json.dumps({"id": "x", "word": [0] * 64})
    first, second, third = records(run("decode", SPEC, stdin=lines, status=1)[0])
    assert second == {"line": 2, "error": "expected 64 symbols, found 2"}
    assert (third["id"], third["candidates"]) == ("x", first["candidates"])
    output, complaint = run("corrupt", SPEC, "--errors", 0, stdin=lines, status=1)
    assert len(output.splitlines()) == 2
    assert "line 2: expected 64" in complaint


def test_the_radius_option_and_the_certificate(run):
    word = "1 " * 26 + "0 " * 38
    answers = [records(run("decode", SPEC, "--radius", radius, stdin=word)[0])[0] for radius in (25, 40, "max")]
    assert [(answer["radius"], answer["complete"]) for answer in answers[:2]] == [(25, True), (40, False)]
    assert answers[0]["candidates"] == []
    assert answers[2]["complete"]
    assert answers[2]["radius"] >= answers[2]["candidates"][0]["distance"] == 26


def test_info_warns_below_half_the_distance(run, tmp_path):
    output, warning = run("info", SPEC)
    expected = {"n": 64, "k": 10, "genus": 6, "mu": 4, "designed_distance": 49, "radius": 26, "johnson_radius": 33}
    assert json.loads(output).items() >= expected.items()
    assert not warning
    (tmp_path / "weak.yaml").write_text(HERMITIAN.replace("s: 2", "s: 1").replace("l: 4", "l: 1"))
    warning = run("precompute", tmp_path / "weak.yaml")[1]
    assert "to correct 24, decode with --radius half" in warning
    assert "cheapest pair that guarantees 24 is s = 2, l = 3" in warning


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["info", "missing.yaml"], "cannot read the spec missing.yaml"),
        (["info", "configs/hermitian-messages.txt"], "must be a mapping"),
        (["decode", SPEC, "missing.txt"], "does not exist"),
        (["decode", SPEC, "--radius", "-1"], "neither a number of errors"),
        (["corrupt", SPEC, "--errors", 65], "more than the 64 symbols"),
    ],
)
def test_a_wrong_call_has_the_status_2(run, arguments, cause):
    output, complaint = run(*arguments, status=2)
    assert not output
    assert cause in complaint


def test_the_kernel_set_can_be_chosen(run, monkeypatch):
    for name in kernel_sets():
        monkeypatch.setenv("AGDECODE_KERNELS", name)
        assert name in run("--version")[0]
    monkeypatch.setenv("AGDECODE_KERNELS", "mmx")
    assert "portable" in run("info", SPEC, status=2)[1]


def test_the_life_of_a_cache_file(run, cache_dir):
    built, again = (json.loads(run("precompute", SPEC)[0]) for _ in range(2))
    assert (built["cached"], again["cached"]) == (False, True)
    assert "tensors" in built["stages"]
    assert run("cache", "path")[0].strip() == str(cache_dir)

    Path(built["cache_file"]).write_bytes(b"rubbish")
    output, warning = run("decode", SPEC, stdin=ZERO)
    assert "damaged" in warning
    assert records(output)[0]["candidates"]
    assert [record["code"] for record in records(run("cache", "list")[0])] == [
        "[64, 10] AG code over GF(16), s = 2, l = 4"
    ]

    (cache_dir / "notes.npz").touch()
    run("cache", "clear")
    assert [path.name for path in cache_dir.iterdir()] == ["notes.npz"]


def test_an_unwritable_cache_costs_only_a_warning(run, tmp_path):
    (tmp_path / "file").touch()
    output, warning = run("decode", SPEC, "--cache-dir", tmp_path / "file/cache", stdin=ZERO)
    assert "cannot write" in warning
    assert records(output)[0]["candidates"]


def test_a_cached_decode_imports_no_heavy_library_and_no_other_command_or_format(run, cache_dir):
    run("precompute", SPEC)
    _, log = run("--cache-dir", cache_dir, "decode", SPEC, stdin=ZERO, python=["-X", "importtime"])
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert {"numpy", "agdecode._formats.tables.rows"} <= imported
    assert not imported & {"galois", "flint", "rich", "numpy.random"}
    assert not imported & {"agdecode._formats.hex.wrapped", "agdecode._runs.repair.task"}


def test_places_needs_only_the_curve_and_its_names_fill_a_spec(run, tmp_path):
    path = tmp_path / "klein.yaml"
    path.write_text("field: 8\ncurve: klein\n")
    D, G = ([record["place"] for record in records(run("places", path, "--degree", d)[0])] for d in (1, 2))
    assert len(D) == 24
    path.write_text(
        json.dumps({"field": 8, "curve": "klein", "D": D, "G": [{"place": G[0], "multiplicity": 2}], "radius": 9})
    )
    assert json.loads(run("info", path)[0])["designed_distance"] == 20


def test_show_function_and_products_evaluation(run):
    word = "5 " * 6 + "1 " * 58
    (record,) = records(run("decode", SPEC, "--show", "function", "--products", "evaluation", stdin=word)[0])
    assert [(found["distance"], found["function"]) for found in record["candidates"]] == [(6, "1")]


def test_cache_list_and_clear_know_both_formats_and_curves(run, cache_dir):
    fixtures = ROOT / "tests/fixtures/format-1"
    shutil.copytree(fixtures, cache_dir)
    assert json.loads(run("precompute", fixtures / "differential.yaml")[0])["cached"]
    run("precompute", "configs/klein.yaml")
    listed = [record["code"] for record in records(run("cache", "list")[0])]
    assert len(listed) == len(set(listed)) == 6
    for line in [
        "differential AG code over GF(8), s = 2, l = 3",
        "] AG code over GF(8), s = 4, l = 7",
        "= 0 over GF(8)",
    ]:
        assert any(found.endswith(line) for found in listed)
    run("cache", "clear")
    assert not list(cache_dir.glob("*.npz"))
    assert (cache_dir / "simulation.json").exists()


def test_the_messages_of_the_demo_draw_no_warning(run):
    assert run("encode", SPEC, "configs/hermitian-messages.txt")[1] == ""


def test_four_lines_describe_a_code_and_decode_it_though_deg_G_is_n(run, tmp_path):
    (path := tmp_path / "code.yaml").write_text("field: 16\ncurve: hermitian\nD: affine\nG: 64\n")
    output, warning = run("precompute", path)
    sizes = {"k": 58, "designed_distance": 0, "distance_bound": 4, "unique_radius": 1, "radius": 1, "s": 1, "l": 1}
    assert json.loads(output).items() >= (sizes | {"half_distance_radius": 0, "johnson_radius": 0}).items()
    assert not warning
    (record,) = records(run("decode", path, "--timings", "--jobs", 2, stdin="7 " + "0 " * 63)[0])
    assert (record["decoder"], record["complete"], record["candidates"][0]["distance"]) == ("unique", True, 1)
    assert run("params", path)[0] == ""
    assert run("params", path, "--format", "table")[0].split()[6:8] == ["half", "1"]
    assert [r["failures"] for r in records(run("simulate", path, "--trials", 9)[0])] == [0, 0, 9]
    (record,) = records(run("decode", path, "--radius", 2, stdin="7 7 " + "0 " * 62)[0])
    assert record["complete"]
    assert [0] * 64 in [candidate["codeword"] for candidate in record["candidates"]]
    assert "need s and l, and no pair guarantees 1" in run("decode", path, "--products", "evaluation", status=2)[1]
    (record,) = records(run("decode", path, stdin=json.dumps({"probabilities": [[1] + [0] * 15] * 64}))[0])
    assert not record["candidates"]
    assert "no score reaches the threshold" in record["reason"]
    assert "no score reaches the threshold" in run("simulate", path, "--ebn0", 9, "--trials", 1)[1]


def test_a_word_with_too_many_erasures_for_its_pair_is_decoded_to_half_the_distance(run):
    word = "? " * 44 + "1 1 " + "0 " * 18
    (record,) = records(run("decode", SPEC, stdin=word)[0])
    assert (record["radius"], record["complete"], record["candidates"][0]["distance"]) == (2, True, 2)
    assert "44 symbols are erased" in records(run("decode", SPEC, "--no-shortcut", stdin=word)[0])[0]["reason"]


def test_the_pair_for_a_larger_radius_is_cached_too(run, tmp_path):
    (path := tmp_path / "code.yaml").write_text("field: 16\ncurve: hermitian\nD: affine\nG: 15\n")
    assert records(run("decode", path, "--radius", 26, stdin=ZERO)[0])[0]["complete"]
    assert json.loads(run("precompute", SPEC)[0])["cached"]
