import io
from contextlib import nullcontext

import numpy as np
import pytest

from agdecode._algebra.field_construction import finite_field
from agdecode._errors import UserError
from agdecode._formats.notation.symbols import parse_symbols, plain_symbols, split_symbols
from agdecode._formats.options import ReadOptions
from agdecode._formats.reader import read_batches
from agdecode._formats.registry import SYMBOL_FORMATS, written
from agdecode._formats.writers import array_writer
from agdecode._limits import Limits
from agdecode._words.batch import Batch
from tests.formats.reading import Trickle, lines_of, read, saved
from tests.support import GF, galois_field


@pytest.mark.parametrize(
    "data",
    [
        "1 8 15",
        " 1\t8  15 # a comment\n",
        "1,8,15,\r\n",
        "1; 8; 15\r",
        "01 a^3 0xf",
        '"1","8","a^12"',
        '[1, "a^3", 15]',
        '{"word": [1, 8, 15], "other": 0}',
        "(1, 8, 15)",
        "[ 1  8 15]",
        "[ 1.  8. 15.]",
        "1.0,8.00,1.500000000000000000e+01",
        "1,0;8,0;15,0",
        "(1, a^3, a^3 + a^2 + a + 1)",
        "(     1 $.1^3 $.1^12)",
        "[1 z4^3 z4^3 + z4^2 + z4 + 1]",
        "1 α³ α^3 + α^2 + α + 1",
        "[ Z(2)^0, Z(2^4)^3,\n  Z(16)^12 ]",
        "array([ 1,  8,\n       15], dtype=uint8)",
        "GF([ 1,  8, 15],\n   order=2^4)",
        "[np.uint8(1), np.int64(8), GF(15, order=2^4)]",
        "[\n  1,\n  8,\n  15\n]\n",
        '"[1, 8, 15]"',
        "['1', '8', '15']",
        "{0x01, 0x08, 0x0f},",
        "{1, 8, 15}; // a comment",
        "{ 1, 8,\n  15 },",
        "{\n  1, 8, /* two */\n  15,\n};",
        "1 8 15\n\x1a",
        "1 8 15\n".encode("utf-8-sig"),
        "1 8 15\r\n".encode("utf-16"),
        "1 8 15\r\n".encode("utf-16-le"),
        "1 8 15 # café".encode("cp1252"),
    ],
)
def test_one_word_in_many_forms(data):
    (line,) = read(data)
    assert (line.label, line.word) == ({"line": 1}, [1, 8, 15])


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"1 2", "expected 3 symbols, found 2"),
        (b"1 2 16", "symbol 3: 16 is out of range"),
        (b"1 -2 3", "symbol 2: -2 is out of range"),
        (b"1 two 3", "symbol 2: 'two' is not an element"),
        (b"#DIV/0!,2,3", "spreadsheet error"),
        (b"1 a+2 3", "ambiguous"),
        (b'1 "2""3" 4', "symbol 2"),
        (b"1,,2,3", "missing between two separators"),
        (b"1 2 " + b"9" * 5000, "symbol 3"),
        (b"1 \xff 3", "not text"),
        (b"[1, true, 3]", "symbol 2"),
        (b"[1, 2.5, 3]", "symbol 2"),
        (b'[1, "", 3]', "symbol 2"),
        (b"7", "found 1"),
        (b"[1, [2], 3]", "more than one vector"),
        (b"[1, 2, 3", "never closed"),
        (b"[1, 2, 3] [4, 5, 6]", "more than one vector"),
        (b'{"word": ' + b"[" * 100_000, "not valid JSON"),
        (b"1 " * 200_000, "--limit line="),
        (b"[ 1 ... 3]", "cut short"),
        (b"1 2 1E+01", "rounded"),
        (b"1 2 Z(8)", "does not lie in GF(16)"),
        (b"1\t\t2\t3", "missing between two separators"),
        (b"GF([1, 2, 3], order=17)", "order=17"),
        (b'{"word": [1, 2, 3], "erasures": [0]}', "write null"),
        (b"1 2 z3", "another field"),
        (b"01020f", "--input-format hex"),
        (b"a title in the middle", "found 5"),
        (b'{"word": [1, 2, 3], "word": [1, 2, 4]}', "repeated"),
        (b'{"probabilities": [{"1": 1}, {"1": -1}, {"1": 1}]}', "position 2: a probability is negative"),
        (b'{"probabilities": [{"1": 1}, {"1": 1}, {"1": NaN}]}', "position 3: a probability is not a finite"),
        (b'{"probabilities": [{"1": 0}, {"1": 1}, {"1": 1}]}', "position 1: every probability is zero"),
        (b'{"probabilities": [[1, 2], {}, {}]}', "a row of 16 numbers"),
        (b'{"multiplicities": [{"1": 1.5}, {}, {}]}', "not a whole number"),
        (b'{"multiplicities": [{"2": 1, "a": 1}, {}, {}]}', "named twice"),
        (b'{"symbols": [[1], [16], []]}', "position 2: 16 is out of range"),
        (b'{"symbols": [[1]]}', "each of the 3 positions"),
        (b'{"id": NaN, "word": [1, 2, 3]}', "not finite"),
        (b'{"words": [1, 2, 3]}', 'needs the key "word"'),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_line_names_its_cause_and_costs_no_other(data, cause):
    before, bad, after = read(b"1 2 3\n\n# skipped\n" + data + b"\n4 5 6")
    assert cause in bad.error
    assert [line.label["line"] for line in (before, bad, after)] == [1, 4, 5]
    assert (before.word, bad.word, after.word) == ([1, 2, 3], None, [4, 5, 6])


@pytest.mark.parametrize("show", [str, repr, lambda rows: str(rows.tolist()).replace("], ", "],\n")])
def test_what_numpy_and_galois_print_is_read_back(show):
    rows = GF(16).random(np.random.default_rng(0), 3, 70)
    for array in (rows, rows.astype(float), galois_field(GF(16))(rows)):
        assert [line.word for line in read(show(array), length=70)] == rows.tolist()
        assert [line.word for line in read(show(array[0]), length=70)] == rows[:1].tolist()


def test_the_names_of_conway_roots_follow_subfields_and_are_refused_under_another_modulus():
    assert read("[ 0*Z(2), Z(2^2), Z(2^2)^2 ]")[0].word == [0, 6, 7]
    assert "ambiguous" in read("1 1 Z(16)", field=finite_field(16, (1, 0, 0, 1, 1)))[0].error
    assert "could be 2 or 2000" in read("1 1 2.000", field=GF(65537))[0].error


@pytest.mark.parametrize(
    ("data", "ids"),
    [
        ("Received words, run 7\n\nc0,c1,c2\n1,8,15\n,,\n4,5,6\n", [None, None]),
        ("id,word\n#1,1 8 15\n# a comment\n#2,4 5 6\n", ["#1", "#2"]),
        ("sep=;\n1;8;15\n4;5;6\n", [None, None]),
        ('id,c0,c1,c2\n007,1,8,15\n"a, b",4,5,6\n', ["007", "a, b"]),
        ("snr,c0,c1,c2,note\n3.5,1,8,15,fine\n4,4,5,6,\n", [None, None]),
        (",0,1,2\n0,1,8,15\n1,4,5,6\n", ["0", "1"]),
        ("note\tword\tID\nx\t1 8 15\t=1\ny\t[4, 5, 6]\t#2\n", ["=1", "#2"]),
    ],
)
def test_a_title_or_header_is_skipped(data, ids):
    lines = read(data, warnings=[])
    assert [(line.label.get("id"), line.word) for line in lines] == [(ids[0], [1, 8, 15]), (ids[1], [4, 5, 6])]


def test_what_only_looks_like_a_header_is_not_dropped():
    warnings = []
    assert "symbol 1" in read("x x x x 5 6\n1 2 3 4 5 6", length=6)[0].error
    assert "symbol 1" in read("x 2 3\n1 2 3")[0].error
    assert "expected 3 symbols" in read("hello world", warnings=warnings)[0].error
    assert read("0,1,2\n", warnings=warnings)[0].word == [0, 1, 2]
    assert "column numbers" in warnings[-1]
    assert read("c2,c1,c0\n1,2,3", warnings=warnings)[0].word == [1, 2, 3]
    assert "from left to right" in warnings[-1]
    assert "5 cells" in read("id,c0,c1,c2\nx,1,2,3,4", warnings=warnings)[0].error


@pytest.mark.parametrize(("data", "name"), [("1 ? 3", "text"), ("[1, null, 3]", "text"), ("01??03", "hex")])
def test_erasures(data, name):
    (line,) = read(data, name)
    assert line.word == [1, None, 3]
    words = Batch.of_rows(GF(16).array([[1, 2, 3]]), np.array([[False, True, False]]))
    assert read(written(words, name, GF(16)), name)[0].word == [1, None, 3]


@pytest.mark.parametrize("order", [2, 16, 251, 257, 65537, 2**64 - 59])
@pytest.mark.parametrize("name", SYMBOL_FORMATS)
def test_what_is_written_is_read_back(order, name):
    field = GF(order)
    words = np.vstack([field.random(np.random.default_rng(0), 2, 3), field.array([[order - 1, 0, 0]])])
    stream = io.BytesIO()
    with array_writer(stream, field, 3) if name == "npy" else nullcontext(stream.write) as write:
        for some in (words[:2], words[:0], words[2:]):
            write(written(Batch.of_rows(some), name, field))
    assert [line.word for line in read(stream.getvalue(), name, field)] == words.tolist()
    if name == "npy":
        assert np.array_equal(np.load(io.BytesIO(stream.getvalue())), words)


def test_other_programs_binary_forms():
    assert [line.word for line in read("0x01080F\n01:08:0f\n18f\n1 8 f\n0108 0f", "hex")] == [[1, 8, 15]] * 5
    assert read(b"\x01\x02\x00\x03\xff\xfe", "bytes", GF(2**16))[0].word == [258, 3, 65534]
    rows = np.array([[1, 8, 15], [4, 5, 6]])
    for array in (rows, rows.astype(">i2"), rows.astype(float), np.asfortranarray(rows)):
        assert [line.word for line in read(saved(array))] == rows.tolist()


@pytest.mark.parametrize(
    ("data", "name", "cause"),
    [
        (b"\1\2\3\4", "bytes", "ends after 1 of this word's 3 bytes"),
        (b"\1\2\3\1\2\x10", "bytes", "symbol 3: 16 is not an element"),
        (b"123\n1234", "hex", "expected 6 hex digits, found 4"),
        (b"123\n01 02 0 3", "hex", "do not split"),
        (b"123\n12g", "hex", "'g' is not a hex digit"),
        (saved([[1, 2, 3], [1, -2, 3]]), "npy", "symbol 2: -2 is not"),
        (saved([[1, 2, 3], [1, 2.5, np.nan]]), "npy", "symbol 2: 2.5 is not"),
        (saved([[1, 2, 3], [1, 2, 3]])[:-24], "npy", "ends after 0"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_a_bad_block_costs_no_other(data, name, cause):
    good, bad = read(data, name)
    assert good.word == [1, 2, 3]
    assert cause in bad.error


@pytest.mark.parametrize(
    ("data", "cause"), [(b"1 2 3", "not a NumPy"), (saved([1, 2]), "shape"), (saved([1, 2, None]), "holds object")]
)
def test_an_unusable_array_is_refused_whole(data, cause):
    with pytest.raises(UserError, match=cause):
        read(data, "npy")


def test_the_quick_way_agrees_with_the_careful_one_wherever_it_answers():
    generator, answered = np.random.default_rng(0), 0
    for _ in range(5000):
        text = "".join(generator.choice([*"0159?   ,\t", "18446744073709551617", "é"], generator.integers(5, 9)))
        if (quick := plain_symbols(GF(16), 3, text)) is not None:
            assert (quick[0], quick[1] or bytes(3)) == parse_symbols(split_symbols(text), GF(16), 3)[:2]
            answered += 1
    assert answered > 50


def test_an_id_is_kept_even_on_a_refused_line():
    assert [line.label for line in read('{"id": "007", "word": [1, 2, 3]}\n{"id": 8, "word": []}')] == [
        {"line": 1, "id": "007"},
        {"line": 2, "id": 8},
    ]


@pytest.mark.parametrize(
    ("name", "pieces"),
    [
        ("text", [b"1 2 3\n4 5 6\n# more to come\n\n[7", b" 8 9]\n"]),
        ("hex", [b"010203\n4 5 6\n\n07", b"0809\n"]),
        ("bytes", [b"\1\2\3\4\5\6\7", b"\x08\x09"]),
        ("npy", [saved(np.arange(1, 10).reshape(3, 3))[:-20], saved(np.arange(1, 10).reshape(3, 3))[-20:]]),
    ],
)
def test_a_block_is_what_has_arrived_and_waits_for_no_more(name, pieces):
    pipe = Trickle(pieces)
    blocks = read_batches(io.BufferedReader(pipe), name, ReadOptions(GF(16), 3, Limits()))
    assert (next(blocks).words.rows.tolist(), len(pipe.pieces)) == ([[1, 2, 3], [4, 5, 6]], 1)
    assert [block.words.rows.tolist() for block in blocks] == [[[7, 8, 9]]]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_text_reads_the_same_wherever_it_is_cut(encoding):
    data = ("1 2 3\r\n[α² 5\r 6]\n" + "7 " * 20 + "\r\n1 ? 3\n" + "9" * 30).encode(encoding)

    def lines(*pieces):
        batches = read_batches(io.BufferedReader(Trickle(pieces)), "text", ReadOptions(GF(16), 3, Limits(line=25)))
        return [(line.label["line"], line.error or str(line.word)) for line in lines_of(batches)]

    whole = lines(data)
    assert [number for number, _ in whole] == [1, 2, 4, 5, 6]
    assert ["--limit line" in text for _, text in whole] == [False, False, True, False, True]
    assert all(lines(data[:cut], data[cut:]) == whole for cut in range(1, len(data)))
    assert lines(*(data[at : at + 1] for at in range(len(data)))) == whole


@pytest.mark.parametrize("form", ["{} ", "{},", "[{}]", '{{"word": [{}]}}', '{{"word": "{}"}}', "[[{}]]", "{{{}}},"])
def test_a_huge_line_is_refused_without_being_split(monkeypatch, form):
    for module in ("text", "notation.json_words", "notation.brackets"):
        monkeypatch.setattr(f"agdecode._formats.{module}.split_symbols", pytest.fail)
    monkeypatch.setattr(
        "agdecode._formats.tables.cells.split_cells", lambda line, _: [line] if len(line) < 9 else 1 / 0
    )
    huge, word = read(form.format(", ".join("1" * 10**5)) + "\n1 2 3", limits=Limits())
    assert (huge.error, word.word) == ("expected 3 symbols, found 100000", [1, 2, 3])
