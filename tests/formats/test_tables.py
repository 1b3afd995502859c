import json

import numpy as np
import pytest

from tests.formats.reading import first_words, outline, read, saved

ROWS = [[1, 8, 15], [4, 5, 6]]
LOST = [None] * 3


def ids(lines):
    return [line.label.get("id") for line in lines]


@pytest.mark.parametrize(
    ("data", "word"),
    [
        ("1 nan 3", [1, None, 3]),
        ("NA,NaN,3", [None, None, 3]),
        ('{"word": [1, NaN, ""]}', [1, None, None]),
        ("[1.0, np.float64(nan), nan]", [1, None, None]),
        (saved([1, np.nan, 3]), [1, None, 3]),
        ("1,,3", [1, None, 3]),
        (",2,3", [None, 2, 3]),
        ("1,2,", [1, 2, None]),
        ("1,,,,,", [1, None, None]),
        ("1,2,3,,,", [1, 2, 3]),
        (",1,2,3", [1, 2, 3]),
        ('"1","","3"', [1, None, 3]),
        ("\t2\t", [None, 2, None]),
        ("1,0;;3,0", [1, None, 3]),
        ("a + 1, , 3 # a comment", [3, None, 3]),
        ('id,word\nx,"1,,3"', [1, None, 3]),
        ("id,c0,c1,c2\nx,,2,", [None, 2, None]),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_nan_and_empty_cells_are_erasures(data, word):
    assert outline(read(data)) == [word]


def test_an_empty_column_on_the_left_is_no_erasure():
    assert outline(read(",1,2,3\n,4,5,\n,,5,6\n")) == [[1, 2, 3], [4, 5, None], [None, 5, 6]]


def test_a_short_row_among_rows_that_end_in_a_separator_is_refused():
    assert outline(read("1,2,3,\n4,6,\n7,8,,\n")) == [[1, 2, 3], "expected 3 symbols, found 2", [7, 8, None]]


@pytest.mark.parametrize(
    ("data", "name"),
    [
        ("id,c0,c1,c2\nfirst,,,\n,,,\nsecond,4,5,6\nthird\n", "text"),
        ("id,word\nfirst,\n,\nsecond,4 5 6\nthird\n", "text"),
        ("id,word\nfirst,\n,\nsecond,040506\nthird\n", "hex"),
        ('{"id": "first"}\n{"id": "second", "word": [4, 5, 6]}\n{"id": "third", "word": null}', "text"),
    ],
)
def test_a_row_with_only_an_id_is_an_erased_word_in_its_place(data, name):
    lines = read(data, name)
    assert (ids(lines), outline(lines)) == (["first", "second", "third"], [LOST, [4, 5, 6], LOST])


@pytest.mark.parametrize("row", ["1 2 3", "x;1;2;3", '"two', "x,1,2"])
def test_a_damaged_row_is_not_taken_for_an_id(row):
    assert "cells" in read(f"id,c0,c1,c2\n{row}\n")[0].error


@pytest.mark.parametrize("header", ["id,c0,c1,c2", ",0,1,2", '"","V1","V2","V3"', "id,0,1,2", "name,x,y,z"])
def test_a_header_that_fits_gets_no_warning(header):
    assert outline(read(f"{header}\n7,1,8,15\n")) == ROWS[:1]


def test_a_title_gets_a_warning_and_so_does_a_choice_among_columns():
    warnings = []
    assert outline(read("Run seven\nid,codeword,rx\nx,1 8 15,4 5 6\n", warnings=warnings)) == ROWS[:1]
    assert warnings == [
        "line 1 is taken as a title or header: 'Run seven'",
        "the words are read from the column 'codeword', not 'rx'",
    ]


@pytest.mark.parametrize(
    ("data", "names"),
    [
        ("0,1,8,\n1,4,5,6\n", ["0", "1"]),
        ("7\t1\t8\t\n8\t4\t5\t6\n", ["7", "8"]),
        ('"V1" "V2" "V3"\n"1" 1 8 NA\n"2" 4 5 6\n', ["1", "2"]),
        ("w0,1,8,\nw5,4,5,6\n", ["w0", "w5"]),
        ('0,"1 8 ?"\n5,"4 5 6"\n', ["0", "5"]),
    ],
)
def test_an_index_without_a_header_is_the_id(data, names):
    warnings = []
    lines = read(data, warnings=warnings)
    assert (ids(lines), outline(lines)) == (names, [[1, 8, None], [4, 5, 6]])
    assert "no header" in warnings[-1]


@pytest.mark.parametrize(
    "data", ["0,1,8,15\n2,4,5,\n5,4,5,6\n", "id,c0,c1\n0,1,8\n1,4,5\n", "3,1,8,15\n"], ids=["gaps", "short", "one"]
)
def test_an_index_that_is_in_doubt_is_no_symbol(data):
    assert all(line.error for line in read(data, warnings=[]))


def test_a_first_symbol_that_counts_the_rows_is_pointed_out():
    warnings = []
    assert outline(read("0,7,8\n1,4,5\n2,9,9\n", warnings=warnings))[2] == [2, 9, 9]
    assert "counts the rows" in warnings[0]


def test_ids_in_a_windows_code_page_are_read_and_stay_apart():
    warnings = []
    data = "id,word\nHöhe,1 2 3\n€,1 2 3\n".encode("cp1252") + b"\x81,1 2 3\n\x8d,1 2 3\n" + "Hähe,1 2 3".encode()
    assert ids(read(data, warnings=warnings)) == ["Höhe", "€", "\x81", "\x8d", "Hähe"]
    assert ["Windows-1252" in warning for warning in warnings] == [True]
    assert ids(read('{"id": "Höhe", "word": [1, 2, 3]}'.encode("cp1252"), warnings=[])) == ["Höhe"]


def test_a_cell_may_be_as_long_as_a_line():
    assert outline(read('id,word\nx,"' + "1 " * 70_000 + '"', length=70_000)) == [[1] * 70_000]


@pytest.mark.parametrize("indent", [None, 2])
def test_json_is_read_however_it_is_laid_out(indent):
    assert outline(read(json.dumps(ROWS, indent=indent))) == ROWS
    lines = read(json.dumps([{"id": "]#", "word": row} for row in ROWS], indent=indent))
    assert (ids(lines), outline(lines)) == (["]#", "]#"], ROWS)


def test_a_bad_row_of_a_matrix_costs_no_other_and_brackets_of_expressions_make_no_rows():
    assert outline(read("[[1,8,15],[1,2],[4,5,6]]")) == [ROWS[0], "expected 3 symbols, found 2", ROWS[1]]
    assert outline(read("[(1, 8, 15), (4, 5, 6)]\n[(a + 1), (a), 1]")) == [*ROWS, [3, 2, 1]]


@pytest.mark.parametrize(
    ("data", "name"),
    [
        ("1\n8\n15\n4\n5\n6\n", "text"),
        ("rx\n1\n8\n15\n\n4\n5\n6", "text"),
        ("[[1], [8], [15], [4], [5], [6]]", "text"),
        ("01\n08\n0f\n04\n05\n06\n", "hex"),
    ],
)
def test_one_symbol_to_a_line_is_put_together_with_a_warning(data, name):
    warnings = []
    assert outline(read(data, name, warnings=warnings)) == ROWS
    assert "one symbol each" in warnings[0]


def test_damage_among_single_symbols_shifts_nothing_in_silence():
    def words(data):
        return outline(read(data.replace(" ", "\n").replace("_", " "), warnings=[]))

    assert words('"" 8 15 4 nan 6') == [[None, 8, 15], [4, None, 6]]
    assert [words(f"{first} 8 15 4 5 6")[1] for first in ("99", "#N/A")] == [ROWS[1]] * 2
    assert "ends after 2" in words("1 8 15 4 5")[1]
    assert words("1 8 15  4 5  1 8 15")[::2] == [ROWS[0]] * 2
    assert all(isinstance(word, str) for word in words("1 8 15 4_5 6 1 8 15")[1:])
    assert words("1 8 4_5_6 1 8 15")[2:] == [ROWS[1], *["expected 3 symbols, found 1"] * 3]


@pytest.mark.parametrize(
    ("name", "piece"),
    [("text", b"1,8,15\n"), ("text", b"1\n8\n15\n"), ("text", b"id,word\nx,1 8 15\n"), ("hex", b"id,hex\nx,01080f\n")],
)
def test_the_first_word_waits_for_no_second(name, piece):
    assert first_words([piece, b"\n"], name) == (ROWS[:1], 1)


@pytest.mark.parametrize(("name", "piece"), [("text", b"1,8,\n"), ("text", b"0,1,8,15\n"), ("hex", b"x,01080f\n")])
def test_a_row_that_later_ones_decide_waits_for_them_or_the_end(name, piece):
    assert first_words([piece, piece.replace(b"0,", b"1,")], name)[1] == 0


@pytest.mark.parametrize(("name", "data"), [("text", "id,c0,c1,c2\n"), ("text", "c0,c1,c2"), ("hex", "id,word\r\n")])
def test_a_table_with_only_its_header_has_no_words(name, data):
    assert read(data, name) == []
