"""Files of words in every form that the reader knows, with the damage that real ones have."""

import gzip
import io
import json

import numpy as np
import yaml

from agdecode import Code

SPECS = {
    "bytes": "{field: 256, reed-solomon: {n: 20, k: 14, first_root: 0}}",
    "full length": "{field: 16, reed-solomon: {n: 15, k: 9}}",
    "ten bits": "{field: 1024, reed-solomon: {n: 12, k: 6}}",
    "bch": "{field: 32, bch: {n: 31, k: 16}}",
    "curve": "{field: 4, curve: hermitian, D: affine, G: 3}",
    "scrambled": "{field: 256, reed-solomon: {n: 20, k: 14}, frame: {scrambler: ccsds}}",
    "marker": "{field: 256, reed-solomon: {n: 18, k: 10}, frame: {interleave: 2, marker: 1ACFFC1D}}",
    "short marker": "{field: 256, reed-solomon: {n: 20, k: 12}, frame: {marker: 47B8}}",
    "qr": "{qr: 5-Q}",
}


def code_of(name):
    return Code(**{key.replace("-", "_"): value for key, value in yaml.safe_load(SPECS[name]).items()})


def random_file(code, generator):
    """Return the name of a format, and the bytes of a file."""

    def pick(*choices):
        return choices[generator.integers(len(choices))]

    layout = code._framed_layout
    field, n = layout.alphabet, layout.length
    frames = code.encode(generator.integers(0, code._code.field.order, (pick(1, 2, 3, 5, 20), layout.data_length)))
    for frame in frames:
        places = generator.choice(n, pick(0, 0, 1, 2, n // 2), replace=False)
        frame[places] = generator.integers(0, field.order, len(places))
    rows = frames.tolist()
    if layout.most_lacking and pick(0, 0, 1):
        short = layout.shortened(int(generator.integers(1, layout.most_lacking + 1)))
        rows.append(short.encode(code._code.field.random(generator, 1, short.data_length))[0].tolist())
    raw = b"".join(field.to_bytes(field.array(row)) for row in rows)
    name = pick("text", "text", "hex", "hex", "hex", "bytes", "bytes", "llr", "llr-f32", "llr-i8", "npy")
    if name == "bytes":
        return name, _torn(raw, generator)
    if name == "npy":
        np.save(stream := io.BytesIO(), frames.astype(pick("u2", "f8"), order=pick("C", "F")))
        return pick("npy", "text"), stream.getvalue()[: pick(None, None, -3)]
    if name.startswith("llr"):
        marker = len(layout.framing.marker)
        bits = [
            [s >> b & 1 for at, s in enumerate(row) for b in range(8 if at < marker else code._code.field.degree)[::-1]]
            for row in rows
        ]
        rows = [np.round((1 - 2.0 * np.array(row)) * generator.normal(4, 2, len(row))).tolist() for row in bits]
        if name != "llr":
            return name, _torn(np.concatenate(rows).astype("<f4" if name == "llr-f32" else "i1").tobytes(), generator)
    if name == "hex" and pick(0, 0, 1):
        lines = _dump(_torn(raw, generator), pick("xxd", "od", "wrapped", "one line"))
        lines[:0] = ["A capture"] * pick(0, 0, 1)
    else:
        digits = pick(2 * field.symbol_bytes, 2 * field.symbol_bytes, len(f"{field.order - 1:x}"))
        cells = [[f"{symbol:0{digits}x}" if name == "hex" else str(symbol) for symbol in row] for row in rows]
        for row in cells:
            row[generator.integers(len(row))] = pick(*[row[0]] * 3, "?" * digits if name == "hex" else "?")
        lines = _table(cells, pick("", "", " ") if name == "hex" else " ", name, pick)
    for _ in range(pick(0, 0, 1, 2)):
        at = generator.integers(len(lines) + 1)
        line = "".join(lines[at : at + 1])
        cut = generator.integers(len(line) + 1)
        lines[at : at + 1] = pick(
            [], [line[:cut]], [line[:cut] + "z" + line[cut + 1 :]], ["", line], ["# a note", line], [line * 2]
        )
    data = (pick("\n", "\n", "\r\n").join(lines) + pick("\n", "")).encode(
        pick(*["utf-8"] * 4, "utf-8-sig", "utf-16", "utf-16-le")
    )
    return name, pick(*[data] * 6, gzip.compress(data, mtime=0), gzip.compress(data, mtime=0)[:-12])


def _torn(data, generator):
    """Some bytes may be lost or added, at an end or inside."""
    for _ in range(generator.integers(3)):
        at = [0, len(data), int(generator.integers(len(data) + 1))][generator.integers(3)]
        data = data[:at] + generator.bytes(int(generator.integers(3))) + data[at + int(generator.integers(3)) :]
    return data


def _dump(data, kind):
    rows = [(start, data[start : start + 16]) for start in range(0, len(data), 16)]
    if kind == "xxd":
        return [f"{start:08x}: {row.hex(' ', -2):40} {'.' * len(row)}" for start, row in rows]
    if kind == "od":
        return [*(f"{start:07o} {row.hex(' ')}" for start, row in rows), f"{len(data):07o}"]
    return data.hex("\n", -30).split() if kind == "wrapped" else [data.hex()]


def _table(cells, blank, name, pick):
    forms = [
        [blank.join(row) for row in cells],
        [blank.join(row) for row in cells],
        [",".join(row).replace("?", "") + "," * pick(0, 0, 1) for row in cells],
        [f"{index}," + ",".join(row) for index, row in enumerate(cells)],
        [f"w{index};{blank.join(row)}" for index, row in enumerate(cells)],
        ["id,word", *(f"p{index},{blank.join(row)}" for index, row in enumerate(cells))],
        [cell for row in cells for cell in row],
        ["{" + ", ".join(row) + "}," for row in cells],
    ]
    if name != "hex":
        key = "word" if name == "text" else "llrs"
        forms += [[json.dumps({"id": index, key: row}) for index, row in enumerate(cells)]]
        forms += [[part for row in cells for part in ("[" + " ".join(row[:4]), " " + " ".join(row[4:]) + "]")]]
    return pick(*forms)
