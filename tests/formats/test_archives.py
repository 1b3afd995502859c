import bz2
import gzip
import io
import lzma
import zipfile
import zlib

import numpy as np
import pytest

from agdecode._errors import UserError
from agdecode._formats.options import ReadOptions
from agdecode._formats.reader import read_batches
from agdecode._limits import Limits
from tests.formats.reading import LIMITS, Trickle, outline, read, saved
from tests.support import GF

ROWS = [[1, 8, 15], [4, 5, 6]]
TEXT = b"1 8 15\n4 5 6\n"


def zipped(save, **arrays):
    save(stream := io.BytesIO(), **arrays)
    return stream.getvalue()


def zip_of(name):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr(name, TEXT)
    return stream.getvalue()


def piped(pieces, name="text", limits=LIMITS):
    for block in read_batches(io.BufferedReader(Trickle(pieces)), name, ReadOptions(GF(16), 3, limits)):
        yield from block.words.rows.tolist()


@pytest.mark.parametrize(
    ("data", "name"),
    [
        (gzip.compress(TEXT), "text"),
        (gzip.compress(TEXT[:9]) + gzip.compress(TEXT[9:]) + bytes(9), "text"),
        (gzip.compress(b"01080f\n040506"), "hex"),
        (gzip.compress(saved(ROWS)), "npy"),
        (gzip.compress(saved(ROWS)), "text"),
        (zipped(np.savez, words=ROWS), "npy"),
        (zipped(np.savez_compressed, words=np.asfortranarray(ROWS)), "text"),
    ],
    ids=range(7),
)
def test_archives_are_read_from_a_file_and_from_a_pipe(data, name):
    assert outline(read(data, name)) == ROWS
    assert list(piped([data[at : at + 1] for at in range(len(data))], name)) == ROWS


@pytest.mark.parametrize("data", [gzip.compress(TEXT), zipped(np.savez, words=ROWS)], ids=["gzip", "zip"])
def test_raw_bytes_are_never_unpacked(data):
    assert outline(read(data, "bytes", GF(256), len(data))) == [list(data)]


def test_a_word_in_gzip_waits_for_no_more():
    deflater = zlib.compressobj(wbits=31)
    pipe = Trickle([deflater.compress(TEXT) + deflater.flush(zlib.Z_SYNC_FLUSH), deflater.flush()])
    blocks = read_batches(io.BufferedReader(pipe), "text", ReadOptions(GF(16), 3, Limits()))
    assert (next(blocks).words.rows.tolist(), len(pipe.pieces)) == (ROWS, 1)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (gzip.compress(TEXT + b"1 2 13\n", 0)[:-10], "cut short"),
        (gzip.compress(TEXT)[:-8] + bytes(8), "damaged"),
        (gzip.compress(saved(ROWS))[:-8] + bytes(8), "damaged"),
        (gzip.compress(TEXT) + b"more", "damaged"),
    ],
    ids=range(4),
)
def test_a_fault_in_gzip_costs_no_earlier_word_and_gives_no_half_line(data, cause):
    words = piped([data])
    assert [next(words), next(words)] == ROWS
    with pytest.raises(UserError, match=cause):
        next(words)


@pytest.mark.parametrize(
    "data", [gzip.compress(TEXT * 10**5), zipped(np.savez_compressed, words=ROWS * 10**4)], ids=["gzip", "zip"]
)
def test_what_unpacks_past_the_limit_is_refused(data):
    limits = Limits(unpacked=10**5)
    with pytest.raises(UserError, match="--limit unpacked"):
        next(read_batches(io.BufferedReader(io.BytesIO(data)), "text", ReadOptions(GF(16), 3, limits)))
    with pytest.raises(UserError, match="--limit unpacked"):
        list(piped([data[at : at + 50] for at in range(0, len(data), 50)], limits=limits))


def test_a_file_far_past_the_limit_is_refused_from_its_start():
    stream = io.BufferedReader(io.BytesIO(gzip.compress(bytes(2**22)) * 2**11))
    with pytest.raises(UserError, match=r"about 8\.0 GiB"):
        next(read_batches(stream, "text", ReadOptions(GF(16), 3, Limits())))
    assert stream.tell() < 2**18


@pytest.mark.parametrize("sizes", [(6,), (6, 1)])
def test_a_flat_array_is_cut_into_words_with_a_warning(sizes):
    warnings = []
    assert outline(read(saved(np.reshape(ROWS, sizes)), warnings=warnings)) == ROWS
    assert "flat" in warnings[0]


def test_the_one_array_that_fits_is_read_and_named():
    warnings = []
    assert outline(read(zipped(np.savez, snr=[1.5], rx=ROWS, names=["a", "b", "c"]), warnings=warnings)) == ROWS
    assert "'rx' (2, 3)" in warnings[0]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (zipped(np.savez, tx=ROWS, rx=ROWS, snr=[1]), r"ambiguous, as each of 'tx' \(2, 3\), 'rx' \(2, 3\) could"),
        (zipped(np.savez, a=[1], b=[2]), "no array"),
        (zipped(np.savez, words=ROWS)[:-30], "cut short"),
        (zip_of("xl/workbook.xml"), "xlsx workbook; save the sheet as CSV"),
        (zip_of("content.xml"), "ods spreadsheet; save the sheet as CSV"),
        (zip_of("words.txt"), "unpack it"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "xls workbook"),
        (b"MATLAB 5.0 MAT-file, Platform: GLNXA64", "mat file; export the matrix with writematrix"),
        (b"MATLAB 7.3 MAT-file, Platform: GLNXA64", "version 7.3"),
        (bz2.compress(TEXT), "bzip2 -dc"),
        (lzma.compress(TEXT), "xz -dc"),
        (gzip.compress(gzip.compress(TEXT)), "holds another"),
    ],
    ids=range(12),
)
@pytest.mark.parametrize("name", ["text", "hex", "npy"])
def test_a_file_that_is_not_read_is_named(data, cause, name):
    with pytest.raises(UserError, match=cause):
        read(data, name)
