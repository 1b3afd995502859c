"""The records that the commands print. docs/reference.md describes their keys."""

from __future__ import annotations

import csv
import io
import json
import re
from collections.abc import Container, Iterable
from math import isfinite
from typing import Any

import orjson

from agdecode._algebra.bivariate import Bivariate
from agdecode._algebra.field import Field
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._codes.bounds import (
    distance_bound,
    false_decoding_rate,
    half_designed_distance,
    johnson_radius,
    unique_radius,
)
from agdecode._codes.code import BlockCode
from agdecode._codes.framing import Framing
from agdecode._codes.received import Received, error_positions
from agdecode._decoders.results import Candidate, Decoding
from agdecode._decoders.setup import Setup

Record = dict[str, Any]

# Seconds are written with this many decimals.
DIGITS = 9
# What --show can add to a candidate, in the order of a record.
EXTRAS = ("function", "errors", "coefficients")
# A terminal would obey these. A tab and the line breaks of a cell are harmless.
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]|\r(?!\n)")


def code_record(setup: Setup, framing: Framing) -> Record:
    code, parameters, whole = setup.code, setup.parameters, setup.code.supercode
    field = whole.field
    record = {
        "field": field.order,
        "modulus": _modulus_text(field),
        "curve": whole.embedding.plane.equation_text(),
        "type": "differential" if whole.differential else "evaluation",
        "n": code.n,
        "k": code.k,
        "genus": whole.ring.genus,
        "mu": whole.ring.mu,
        "designed_distance": code.designed_distance,
        "distance_bound": distance_bound(whole),
        "unique_radius": unique_radius(code),
        "s": parameters.s,
        "l": parameters.l,
        "radius": parameters.radius,
        "half_distance_radius": half_designed_distance(code),
        "johnson_radius": johnson_radius(code),
        "information_set": code.information_set.tolist(),
        "false_decoding_rate": false_decoding_rate(code, parameters.radius),
    }
    if code.is_subcode:
        record |= {"subfield": code.field.order, "subfield_modulus": _modulus_text(code.field)}
        record |= {"supercode_k": whole.k, "s_others": parameters.s_others}
    if framing.is_qr:
        lengths = framing.lengths(code.n).items()
        record["blocks"] = [{"n": n, "k": code.k + n - code.n} for n, count in lengths for _ in range(count)]
    return record


def _modulus_text(field: Field) -> str:
    return str(Bivariate.in_x(PolyMatrix.polynomial(field, field.modulus)))


def list_record(decoding: Decoding, candidates: list[Record], *, timings: bool) -> Record:
    record: Record
    if decoding.decoder == "search":
        record = {"likeliest": decoding.likeliest}
    else:
        record = {"radius": decoding.radius} if decoding.threshold is None else {"threshold": decoding.threshold}
    record["complete"] = decoding.complete
    if decoding.reason:
        record["reason"] = decoding.reason
    record["seconds"] = round(decoding.seconds, DIGITS)
    if timings:
        record["stages"], record["decoder"] = rounded(decoding.stages), decoding.decoder
    record["candidates"] = candidates
    return record


def candidate_record(code: BlockCode, word: Received, candidate: Candidate, shown: Container[str]) -> Record:
    record: Record = {} if candidate.distance is None else {"distance": candidate.distance}
    if candidate.score is not None:
        record["score"] = candidate.score
    if candidate.log_likelihood is not None:
        # JSON has no −∞, which is the likelihood where a symbol has the probability 0.
        record["log_likelihood"] = candidate.log_likelihood if isfinite(candidate.log_likelihood) else None
    record["message"], record["codeword"] = candidate.message, candidate.codeword
    if "function" in shown:
        record["function"] = code.supercode.function_text(code.function(code.field.array(candidate.message)))
    if "errors" in shown:
        record["errors"] = error_positions(word, code.field.array(candidate.codeword))
    if "coefficients" in shown:
        record["coefficients"] = code.coefficients(code.field.array(candidate.message)).tolist()
    return record


def json_line(record: Record) -> str:
    """Spaced as by ``json.dumps``, which on a short word would take a tenth of the decoder's time."""
    # Only these hold text in which a comma or a colon can occur.
    if "id" in record or "error" in record or "reason" in record:
        return json.dumps(record)
    return orjson.dumps(record).replace(b",", b", ").replace(b":", b": ").decode()


def csv_line(cells: Iterable[Any]) -> str:
    """Text is quoted, and a list is one cell of symbols."""
    line = io.StringIO()
    plain = [
        " ".join(map(str, c)) if isinstance(c, list) else json.dumps(c) if isinstance(c, bool | dict) else c
        for c in cells
    ]
    csv.writer(line, quoting=csv.QUOTE_NONNUMERIC, lineterminator="").writerow(plain)
    return line.getvalue()


def csv_rows(record: Record, columns: Iterable[str]) -> str:
    """A row for each candidate, or one for a word that has none."""
    name = record.get("id", "")
    name = name if isinstance(name, str) else json.dumps(name)
    name = _CONTROL.sub(lambda control: f"\\x{ord(control[0]):02x}", name)
    # A spreadsheet would run such a cell as a formula, unless it starts with an apostrophe.
    if name.lstrip().startswith(("=", "+", "-", "@")):
        name = f"'{name}"
    shared = record | record.get("stages", {}) | {"id": name, "list_size": len(record.get("candidates", ()))}
    if "error" in record:
        del shared["list_size"]
    rows = [shared | candidate for candidate in record.get("candidates") or [{}]]
    return "\n".join(csv_line(row.get(column) for column in columns) for row in rows)


def rounded(stages: dict[str, float]) -> dict[str, float]:
    return {name: round(seconds, DIGITS) for name, seconds in stages.items()}
