"""The ``params`` command."""

from collections.abc import Iterator

import click

from agdecode._cli import options
from agdecode._cli.display import write_records
from agdecode._cli.terminal import note
from agdecode._codes.bounds import johnson_radius, unique_radius
from agdecode._paper.radius import Parameters, Radii, word_bytes, word_cost
from agdecode._records.json_lines import Record
from agdecode._specs.reader import open_spec
from agdecode._store.loading import load_code


@click.command()
@options.spec_argument
@options.format_option("jsonl", "csv")
@options.cache_dir_option
def params(spec_path: str, record_format: str) -> None:
    """Show the cheapest s and l for each radius, and what they cost.

    The cost is an estimate, relative to s = l = 1. A table starts with half the distance, which needs no pair, and
    then shows the largest radius of each pair that reaches further.

    \b
    Example:
      agdecode params configs/hermitian.yaml
    """
    with open_spec(spec_path, options.current_limits(), needs_goal=False) as spec:
        code = load_code(spec, options.current_cache())
    radii, half, johnson = Radii.of(code), unique_radius(code), johnson_radius(code, code.n)
    reach = half if record_format == "table" else -1

    def row(parameters: Parameters) -> Record:
        s, l, radius, s_others = parameters
        pair = {"s": s, "l": l} | ({"s_others": s_others} if code.is_subcode else {})
        cost = round(word_cost(code, s, l, s_others) / word_cost(code, 1, 1), 1)
        return {"radius": radius, **pair, "cost": cost, "bytes": word_bytes(code, s, l, s_others)}

    def records() -> Iterator[Record]:
        nonlocal reach
        if record_format == "table":
            cells = row(Parameters(1, 1, half))
            yield {"decoder": "half"} | cells | dict.fromkeys(cells.keys() & {"s", "l", "s_others"}, "-")
        while pair := radii.cheapest(reach + 1, spec.limits):
            best = radii.best(*pair)
            first, reach = reach + 1, best.radius
            if record_format == "table":
                yield {"decoder": "list"} | row(best)
            else:
                yield from (row(best._replace(radius=radius)) for radius in range(first, reach + 1))

    write_records(records(), record_format)
    beyond = f"; a pair for radius {reach + 1} is past the memory limit" if reach < johnson else ""
    over = f" over {code.field}" if code.is_subcode else ""
    note(f"unique radius {half}, which needs no s or l; Johnson radius {johnson_radius(code)}{over}{beyond}")
