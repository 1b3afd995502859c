import shutil
import subprocess
from itertools import product

import numpy as np
import pytest

from agdecode._errors import UserError
from agdecode._formats.options import ReadOptions
from agdecode._formats.reader import read_batches
from agdecode._limits import Limits
from tests.formats.reading import file_of, first_words, lines_of, outline, read
from tests.support import GF

DATA = b"abc  de 12 ab  |0123456789" + bytes(104) + np.random.default_rng(0).bytes(78) + bytes(52)
WORDS = [list(DATA[start : start + 26]) for start in range(0, len(DATA), 26)]


def xxd(data, width=16):
    rows = [(start, data[start : start + width]) for start in range(0, len(data), width)]
    return "".join(f"{start:08x}: {row.hex(' ', -2):{width * 5 // 2}} {'.' * len(row)}\n" for start, row in rows)


def wrapped(data):
    return [data[start : start + 30].hex() + "\n" for start in range(0, len(data), 30)]


def words(lines, warnings=None, length=26):
    return outline(read("".join(lines), "hex", GF(256), length, warnings))


def without(start, stop):
    data = [None if start <= index < stop else byte for index, byte in enumerate(DATA)]
    return [data[at : at + 26] for at in range(0, len(data), 26)]


def dumped(command):
    if not shutil.which(command.split()[0]):
        pytest.skip("the program is not installed")
    return subprocess.run(command.split(), input=DATA, capture_output=True, check=True).stdout.decode()


@pytest.mark.parametrize(
    "command",
    [
        "xxd",
        "xxd -a",
        "xxd -u -g1",
        "xxd -g0",
        "xxd -g4 -c10",
        "xxd -c26",
        "hexdump -C",
        "od -tx1",
        "od -v -Ad -tx1",
        "od -Ad -tx1",
        "od -Ax -tx1z",
    ],
)
def test_dumps_are_read_as_their_programs_write_them(command):
    assert words(dumped(command)) == WORDS


@pytest.mark.parametrize(("command", "cause"), [("xxd -e", "swapped"), ("hexdump", "swapped"), ("xxd -b", "binary")])
def test_a_dump_in_another_order_is_named(command, cause):
    with pytest.raises(UserError, match=cause):
        words(dumped(command))


@pytest.mark.parametrize("row", [0, 1, 9])
@pytest.mark.parametrize("damage", [lambda line: line.replace("0: ", "0: g"), lambda line: line[:12] + line[14:]])
def test_a_damaged_line_of_a_dump_is_erased_in_its_place(row, damage):
    lines, warnings = xxd(DATA).splitlines(keepends=True), []
    lines[row] = damage(lines[row])
    assert words(lines, warnings) == without(16 * row, 16 * row + 16)
    assert warnings == [f"line {row + 1} cannot be read, so 16 bytes of the dump are erased"]


def test_the_offsets_of_a_dump_are_checked():
    lines, warnings = xxd(DATA).splitlines(keepends=True), []
    assert words(lines[:9] + lines[11:], warnings) == without(144, 176)
    assert "missing before line 10" in warnings[0]
    assert "ends after 10 of" in words(lines[1:], warnings)[-1]
    assert "starts at the offset 00000010" in warnings[1]
    blocks = lines_of(read_batches(file_of("".join(lines[:2] + lines[1:])), "hex", ReadOptions(GF(256), 26, Limits())))
    assert (next(blocks).word, next(blocks).error) == (WORDS[0], "the dump ends after 6 of this word's 26 bytes")
    with pytest.raises(UserError, match="line 3: the offset 00000010 does not follow"):
        next(blocks)


def test_the_repeats_of_a_dump_have_a_limit():
    with pytest.raises(UserError, match="--limit unpacked"):
        words(xxd(bytes(16)) + "*\nffffffff00: 0000  ..\n")


@pytest.mark.parametrize("length", [10, 26, 52, 130])
def test_lines_of_60_digits_are_one_stream_with_a_warning(length):
    warnings = []
    assert words(wrapped(DATA), warnings, length) == np.reshape(WORDS, (-1, length)).tolist()
    assert ["xxd -p" in warning for warning in warnings] == [True]


def test_lines_of_60_digits_stand_alone_where_they_are_words():
    assert words(["ab" * 30 + "\n"] * 2, length=30) == [[0xAB] * 30] * 2
    assert outline(read("a" * 60, "hex", length=60)) == [[10] * 60]


@pytest.mark.parametrize("damage", ["abc\n", "ab" * 20 + "\n", "zz" * 30 + "\n"])
def test_a_damaged_line_among_those_of_60_digits_is_erased_with_a_warning(damage):
    lines, warnings = wrapped(DATA), []
    assert words([*lines[:4], damage, *lines[5:]], warnings) == without(120, 150)
    assert "line 5" in warnings[1]


@pytest.mark.parametrize("length", [26, 52])
@pytest.mark.parametrize("row", [0, 1])
@pytest.mark.parametrize("damage", ["ab" * 30, "ab", "c4zz" * 13])
def test_a_damaged_line_among_words_starts_no_stream(length, row, damage):
    good = np.reshape(WORDS, (-1, length)).tolist()
    lines = [bytes(word).hex() + "\n" for word in good]
    found = words([*lines[:row], damage + "\n", *lines[row:]], length=length)
    assert "hex digit" in found.pop(row)
    assert found == good


def test_one_long_string_is_cut_with_a_warning():
    warnings = []
    assert words(DATA.hex(), warnings) == words(DATA.hex(" "), warnings) == WORDS
    assert "several words" in warnings[0]
    assert words(DATA[:-1].hex(), []) == [*WORDS[:-1], "the line ends after 25 of this word's 26 bytes"]
    assert words(DATA[:51].hex()) == ["expected 52 hex digits, found 102"]


def test_a_long_message_is_not_cut_if_it_follows_another_or_leaves_a_rest():
    def messages(text):
        return outline(read(text, "hex", GF(256), 26, [], command="encode"))

    assert messages(DATA.hex()) == WORDS
    assert messages(DATA[:-1].hex()) == ["expected 52 hex digits, found 518"]
    assert messages(f"{DATA[:26].hex()}\n{DATA[:52].hex()}")[1] == "expected 52 hex digits, found 104"


@pytest.mark.parametrize(
    "data",
    [
        "id,word\n#1,01080f\n10,04??06\n",
        'hex;id\n"01 08 0f";#1\n0x04??06;10\n',
        "id,c0,c1,c2\n#1,01,08,0f\n10,04,,06\n",
        "sep=,\nValues,\nid,rx\nx,01080f\n10,04??06\n",
        "face,01080f\n10,04??06\n",
    ],
)
def test_hex_strings_in_a_column_keep_their_ids(data):
    lines = read(data, "hex", GF(256), warnings=[])
    assert outline(lines) == [[1, 8, 15], [4, None, 6]]
    assert lines[1].label["id"] == "10"


def test_empty_cells_beside_a_string_are_no_erasures():
    assert outline(read("01080f,,\n01,,\n", "hex", GF(256))) == [[1, 8, 15], [1, None, None]]


def test_an_id_does_not_fill_up_a_short_word():
    assert "found 4" in read("10,01080f\n11,0405\n12,01080f\n", "hex", GF(256), warnings=[])[1].error


@pytest.mark.parametrize("piece", [xxd(DATA[:32]), "".join(wrapped(DATA)[:2]), DATA[:26].hex() + "\n"])
def test_a_word_waits_for_no_more_lines_than_decide_it(piece):
    found, unread = first_words([piece.encode(), b"\n"], "hex", GF(256), 26)
    assert (found[0], unread) == (WORDS[0], 1)


@pytest.mark.parametrize("repeats", [25, 16, 1])
@pytest.mark.parametrize("base", ["d", "o"])
def test_the_base_of_the_offsets_is_told_also_after_a_first_line_that_repeats(base, repeats):
    data = bytes(16 * repeats) + DATA[:48]
    text = subprocess.run(["od", f"-A{base}", "-tx1"], input=data, capture_output=True, check=True).stdout.decode()
    assert words(text, length=16) == np.reshape(list(data), (-1, 16)).tolist()


@pytest.mark.parametrize("line", ["{0x01, 0x08, 0x0f},", "{ 0x1,0x8,0xF };", "{\n {0x01, 0x08,\n  0x0f},\n};"])
def test_a_word_may_stand_in_braces(line):
    assert outline(read(line, "hex")) == [[1, 8, 15]]


@pytest.mark.parametrize("name", ["text", "hex"])
@pytest.mark.parametrize(
    "start", ["", "/* two words */\n", "// two words\n"], ids=["no comment", "a comment", "a line comment"]
)
def test_the_rows_of_a_declared_array_are_words(name, start):
    text = start + "const uint8_t w[2][3] = {\n  {0x01, 0x08,\n   0x0f}, // one\n  {4, 5, 6},\n};\nint v[] = {1, 2, 3};"
    assert outline(read(text, name)) == [[1, 8, 15], [4, 5, 6], [1, 2, 3]]


def test_an_array_of_xxd_is_one_long_string():
    rows = ",\n".join("  " + ", ".join(f"0x{byte:02x}" for byte in DATA[at : at + 12]) for at in range(0, 260, 12))
    assert words(f"unsigned char f[] = {{\n{rows}\n}};\nunsigned int f_len = 260;\n", []) == WORDS


@pytest.mark.parametrize(
    ("stray", "separator", "digit"),
    [*product("zOé-", ["", " "], [0, 1, 51]), ("x", "", 51), ("x", "", 35), (" ", "", 1), (",", "", 8)],
)
def test_a_stray_character_erases_its_symbol_but_not_in_a_message(stray, separator, digit):
    digits, warnings = list(f"{bytes(26).hex()[:2]}{DATA[1:26].hex()}"), []
    digits[digit] = stray
    line = separator.join(map("".join, zip(digits[::2], digits[1::2], strict=True)))
    assert words(line, warnings) == [[None if at == digit // 2 else byte for at, byte in enumerate([0, *DATA[1:26]])]]
    assert warnings == [f"line 1: {stray!r} is not a hex digit; each such byte is taken as erased"]
    assert read(line, "hex", GF(256), 26, command="encode")[0].error


@pytest.mark.parametrize("line", ["{" * 150_000, "{" + "}" * 150_000 + "z"], ids=["open", "closed"])
def test_a_long_line_of_braces_is_refused_and_costs_no_other(line):
    first, bad, last = read(f"01080f\n{line}\n040506", "hex")
    assert (first.word, "is not a hex digit" in bad.error, last.word) == ([1, 8, 15], True, [4, 5, 6])
