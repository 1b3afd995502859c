"""Format 1, which is read and never written: all that one spec needed, as a tree of objects.

The header's ``tree`` has four kinds of node: a plain value or a list; ``{"array": member}``; ``{"same": path}``, for a
node that stood earlier; and ``{"class": …, "fields": …}``. The names in it are those that the classes had then, and are
only data here. Each table below is given as version 1 of that table has it, so this file needs no change when a class
is renamed or a version is raised.
"""

from typing import Any

import numpy as np

from agdecode._decoders import Goal
from agdecode._store.archive import read_archive
from agdecode._tables import Arrays, Contents, DamagedTables

FORMAT = 1

Node = Any


def migrate(data: bytes, key: str, goal: Goal | None = None) -> tuple[Contents, tuple[int, int]]:
    """Return a file's tables, and the pair that they are for. The file does not say which radius asked for it."""
    header, members = read_archive(data)
    if (header.get("format"), header.get("key")) != (FORMAT, key):
        raise DamagedTables("it belongs to another spec or format")
    try:
        tree = _resolved(header["tree"], "pre", members, {"field": None})
        s, l = tree["parameters"]["s"], tree["parameters"]["l"]
        tables = _tables(tree)
        if isinstance(goal, int):
            tables[f"pair/{goal}"] = {"s": s, "l": l}
        contents: Contents = {
            (name, 1): {part: np.asarray(value) for part, value in arrays.items()} for name, arrays in tables.items()
        }
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError, RecursionError) as error:
        raise DamagedTables(f"its contents are not those of this format: {error}") from None
    return contents, (s, l)


def _resolved(node: Node, path: str, members: Arrays, seen: dict[str, Node]) -> Node:
    """Return the tree as dictionaries and lists, with each array, and each polynomial matrix, as an array."""
    if isinstance(node, list):
        return [_resolved(item, f"{path}.{index}", members, seen) for index, item in enumerate(node)]
    if not isinstance(node, dict):
        return node
    if "same" in node:
        return seen[node["same"]]
    if "array" in node:
        seen[path] = members[node["array"]]
    else:
        fields = {name: _resolved(item, f"{path}.{name}", members, seen) for name, item in node["fields"].items()}
        seen[path] = fields["coefficients"] if node["class"] == "PolyMatrix" else fields
    return seen[path]


def _tables(tree: Node) -> dict[str, dict[str, Node]]:
    s, l, radius = (tree["parameters"][name] for name in ("s", "l", "radius"))
    series, one = tree["local"], tree["minus_tG"][0]["ideal"]["denominator"]
    minus_D = {"ideal": {"basis": tree["vanishing"]["basis"], "denominator": one}, "at_infinity": 0}
    return {
        "code": _code(tree["code"]),
        f"guarantee/{s},{l}": {"value": radius},
        "minus_D": _divisor("divisor", minus_D),
        **{f"minus_tG/{t}": _divisor("divisor", A) for t, A in enumerate(tree["minus_tG"])},
        **{f"tensor/{t}": {"matrix": matrix} for t, matrix in enumerate(tree["tensors"], 1)},
        "interpolation": _lagrange(tree["interpolation"]),
        f"inclusions/{s}": {f"{name}_{t}": M["basis"] for name in "DE" for t, M in enumerate(tree[name])},
        f"expansions/{len(series['systems']) - 1},{series['precision']}": _expansions(series),
    }


def _code(code: Node) -> dict[str, Node]:
    evaluation, embedding = code["evaluation"], code["embedding"]
    ring, symbols = evaluation["G"]["ideal"]["order"], evaluation["finite"]["basis"]
    return {
        "ring.table": ring["table"],
        "ring.weights": ring["weights"],
        **_divisor("G", evaluation["G"]),
        "equation": embedding["plane"]["equation"]["row"],
        "swapped": int(embedding["plane"]["swapped"]),
        **{f"{name}.{part}": embedding[name][part] for name in "xy" for part in ("numerator", "denominator")},
        **_lagrange(code["encoder"]),
        "differential": int(code["differential"]),
        "places.x": code["places"]["x"],
        "places.y": code["places"]["basis"],
        "symbols": symbols,
        "infinity": -1 if evaluation["infinity"] is None else evaluation["infinity"],
        "scale": np.array(evaluation["scale"], symbols.dtype),
        "information_set": code["information_set"],
    }


def _divisor(name: str, A: Node) -> dict[str, Node]:
    ideal = {f"{name}.numerator": A["ideal"]["basis"], f"{name}.denominator": A["ideal"]["denominator"]}
    return ideal | {f"{name}.at_infinity": A["at_infinity"]}


def _lagrange(interpolation: Node) -> dict[str, Node]:
    return {"lifts": interpolation["lifts"], "kernel": interpolation["kernel"]["basis"]}


def _expansions(series: Node) -> dict[str, Node]:
    arrays = {"x": series["x"], "precision": series["precision"], "l": len(series["systems"]) - 1}
    arrays |= {f"system_{j}": system for j, system in enumerate(series["systems"])}
    recovery = series["recovery"]
    if "images" in recovery:
        return arrays | {"images": recovery["images"]}
    matrices = {"reciprocal": recovery["reciprocal"], "t": recovery["t"], "modulus": recovery["modulus"]["basis"]}
    return arrays | matrices | {"index": recovery["index"]}
