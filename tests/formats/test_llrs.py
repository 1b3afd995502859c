"""LLRs in files, as people and programs save them."""

import gzip
import io
import json

import numpy as np
import pytest

from agdecode import Code, Error
from agdecode._formats.items import Skipped
from agdecode._formats.options import ReadOptions
from agdecode._formats.reader import read_batches
from agdecode._limits import DEFAULT_LIMITS
from tests.formats.reading import file_of, lines_of, outline
from tests.support import GF

VALUES = np.array([[1.5, -2, 0, 3.25, -4, 5], [-0.5, 6, 7, -8, np.inf, -np.inf]])


def layout_of(**frame):
    return Code(field=4, curve="line", D=[0, 1, 2], G=0, frame=frame)._framed_layout


def read(data, name="llr"):
    shape = ReadOptions(GF(4), 3, DEFAULT_LIMITS, "decode", layout_of(), name != "text")
    return outline(lines_of(read_batches(file_of(data), name, shape), []))


def as_one_stream(data, warnings):
    """Under a marker that is never found, every value is skipped."""
    layout = layout_of(marker="1ACFFC1D")
    batches = read_batches(
        file_of(data), "llr", ReadOptions(layout.alphabet, layout.length, DEFAULT_LIMITS, "decode", layout, True)
    )
    notices = [notice for batch in batches for _, notice in batch.notices]
    warnings += [notice for notice in notices if isinstance(notice, str)]
    return np.frombuffer(b"".join(notice.chunk.data for notice in notices if isinstance(notice, Skipped))).tolist()


def saved(save, *arguments, **keys):
    target = io.BytesIO()
    save(target, *arguments, **keys)
    return target.getvalue()


def rows(separator, spell=str):
    return "".join(separator.join(map(spell, row)) + "\n" for row in VALUES.tolist())


FORMS = {
    "savetxt": saved(np.savetxt, VALUES),
    "a column": saved(np.savetxt, VALUES.ravel()),
    "csv": rows(","),
    "signs": rows(" ", "{:+}".format),
    "typeset": rows(", ").replace("-", "−").replace("inf", "∞"),
    "matlab": rows("\t").replace("inf", "Inf").replace("0.0", "NaN"),
    "empty cells": rows(",").replace("0.0", ""),
    "decimal commas": rows(";").replace(".", ",").replace("\n", "\r\n"),
    "decimal commas and tabs": rows("\t").replace(".", ","),
    "quoted": rows(",", '"{}"'.format),
    "utf-16": rows("\t").encode("utf-16"),
    "a header": "\ufeffb0,b1,b2,b3,b4,b5\n" + rows(","),
    "column numbers": "0,1,2,3,4,5\n" + rows(","),
    "printed": str(VALUES),
    "repr": repr(VALUES),
    "scalars": "\n".join(str(list(row)) for row in VALUES),
    "a json matrix": json.dumps(VALUES.tolist()),
    "objects": "\n".join(json.dumps({"id": 1, "llrs": row}) for row in VALUES.tolist()).replace("0.0", "null"),
    "npy": saved(np.save, VALUES.astype(">f4")),
    "flat npy": saved(np.save, VALUES.ravel().astype("f2")),
    "fortran": saved(np.save, np.asfortranarray(VALUES)),
    "npz": saved(np.savez, llrs=VALUES, seed=np.array([1])),
    "gzip": gzip.compress(rows(" ").encode(), mtime=0),
}


@pytest.mark.parametrize("form", FORMS)
def test_forms(form):
    assert read(FORMS[form]) == VALUES.tolist()


@pytest.mark.parametrize("form", sorted(FORMS.keys() - {"column numbers", "npz"}))
def test_forms_as_one_stream(form):
    assert as_one_stream(FORMS[form], []) == VALUES.ravel().tolist()


def test_a_stream_may_have_column_numbers_or_be_the_one_array_of_frames():
    values = np.arange(38) + 0.5
    assert as_one_stream("\n".join(",".join(map(str, row)) for row in (range(38), values)), []) == values.tolist()
    assert as_one_stream(saved(np.savez, llrs=values, seed=np.array([1])), []) == values.tolist()


def test_a_table_may_have_an_index():
    assert (
        read(",0,1,2,3,4,5\n" + "".join(f"{i},{row}\n" for i, row in enumerate(rows(",").split()))) == VALUES.tolist()
    )


def test_a_column_may_have_decimal_commas():
    assert read(rows("\n").replace(".", ",")) == VALUES.tolist()


def test_in_a_stream_a_failed_cell_keeps_its_place():
    warnings = []
    assert (as_one_stream("#NUM!,2\n3,#N/A\n", warnings), len(warnings)) == ([0, 2, 3, 0], 2)


def test_raw_values():
    assert read(np.where(VALUES, VALUES, np.nan).astype("<f4").tobytes(), "llr-f32") == VALUES.tolist()
    assert read(bytes([128, 255, 0, 1, 127, 5]), "llr-i8") == [[-128, -1, 0, 1, 127, 5]]


@pytest.mark.parametrize(
    ("data", "name", "cause"),
    [
        ("1 2 3 4 5\n", "llr", "expected 6 LLRs, one for each bit, but found 5"),
        ("1 2 3 4 5 6 7 8 9 10 11 12\n", "llr", "expected 6 LLRs, one for each bit, but found 12"),
        ('{"llrs": [1, 2, 3]}', "text", "expected 6 LLRs, one for each bit, but found 3"),
        ('{"llrs": [1, 2, true, 4, 5, 6]}', "text", "LLR 3: 'true' is not a number"),
        ('{"llrs": [[1, 2], [3, 4], [5, 6]]}', "text", "one flat list"),
        ("1 2 1_0 4 5 6\n", "llr", "LLR 3: '1_0' is not a number"),
        ("1 -2 3 4 5 6\n", "text", "--input-format llr"),
        ("#N/A,2,3,4,5,6\n", "llr", "spreadsheet error #N/A"),
        ("1.5e+00 -2.0e+00 3 4 5 6\n" * 2, "text", "--input-format llr"),
        (bytes(16), "llr-f32", "after 4 of this word's 6 LLRs"),
        (np.ones(6, "<f4").tobytes(), "llr", "llr-f32"),
    ],
)
def test_a_word_is_refused(data, name, cause):
    assert {cause in refusal for refusal in read(data, name)} == {True}


@pytest.mark.parametrize(
    ("data", "name", "cause"),
    [
        (saved(np.save, np.ones((3, 2))), "llr", r"\(3, 2\), but needs one word of 6 LLRs"),
        (saved(np.save, np.ones(6, np.uint8)), "llr", "with a sign"),
        (FORMS["npy"], "llr-f32", "--input-format llr"),
        (FORMS["savetxt"], "llr-i8", "--input-format llr"),
        (FORMS["gzip"], "llr-i8", "gzip -dc"),
    ],
)
def test_a_file_is_refused(data, name, cause):
    with pytest.raises(Error, match=cause):
        read(data, name)
