"""What `info` and `precompute` print of a code."""

from __future__ import annotations

import json

from agdecode._cli.display import code_table
from agdecode._cli.loading import Opened
from agdecode._cli.terminal import emit, show, warn
from agdecode._codes.bounds import unique_radius
from agdecode._paper.radius import advice
from agdecode._records.json_lines import Record
from agdecode._text import counted


def report_code(record: Record, opened: Opened, record_format: str) -> None:
    setup = opened.setup
    code, parameters = setup.code, setup.parameters
    if record_format == "table":
        show(code_table(_title(opened), record))
        # Outside the table, which would break a long path.
        if record.get("cache_file"):
            emit(f"{'Already cached' if record['cached'] else 'Cached'} in {record['cache_file']}")
    else:
        emit(json.dumps(record))
    half = unique_radius(code)
    if parameters.radius < half:
        warn(
            f"s = {parameters.s} and l = {parameters.l} guarantee only {counted(parameters.radius, 'error')}, below "
            f"half the distance; to correct {half}, decode with --radius half, or leave out s, l and radius; "
            f"{advice(code, half, setup.limits)}"
        )


def _title(opened: Opened) -> str:
    """Name a code. One on the line is a generalised Reed–Solomon code, perhaps extended, or a subcode of one."""
    code, cyclic = opened.setup.code, opened.spec.framing.cyclic
    whole = code.supercode
    if whole.ring.genus:
        return str(code)
    if code.is_subcode:
        return f"[{code.n}, {code.k}] {'BCH' if cyclic else 'alternant'} code over {code.field}, inside {whole.field}"
    is_plain = (cyclic and not cyclic.multipliers) or (whole.is_polynomial and not opened.spec.definition.multipliers)
    return f"[{code.n}, {code.k}] {'' if is_plain else 'generalised '}Reed–Solomon code over {code.field}"
