"""The ``params`` command."""

from collections.abc import Iterator

import click

from agdecode._cli import options
from agdecode._cli.display import write_records
from agdecode._cli.terminal import note
from agdecode._codes import BlockCode
from agdecode._codes.bounds import johnson_radius, unique_radius
from agdecode._decoders import Setup
from agdecode._decoders.costs import guess_operations, paper_operations
from agdecode._decoders.setup import RadiusRule, guessed_radii
from agdecode._limits import Limits
from agdecode._paper.radius import Parameters, Radii, word_bytes, word_cost
from agdecode._records.json_lines import Record
from agdecode._specs.reader import open_spec
from agdecode._store.loading import load_code


@click.command()
@options.spec_argument
@click.option("--all", "with_guessed", is_flag=True, help="Also write records for the radii that have no s and l.")
@options.format_option("jsonl", "csv")
@options.cache_dir_option
def params(spec_path: str, with_guessed: bool, record_format: str) -> None:
    """Show the cheapest s and l for each radius, what they cost, and the cheapest decoder there.

    The cost is an estimate, relative to s = l = 1. A table starts with half the distance, which needs no pair, and
    then shows the largest radius of each pair that reaches further. It goes on with the radii that only guessing
    reaches.

    \b
    Example:
      agdecode params configs/hermitian.yaml
    """
    with open_spec(spec_path, options.current_limits(), needs_goal=False) as spec:
        code, limits = load_code(spec, options.current_cache()), spec.limits
    radii, half, johnson = Radii.of(code), unique_radius(code), johnson_radius(code, code.n)
    is_table = record_format == "table"
    reach = half if is_table else -1

    def records() -> Iterator[Record]:
        nonlocal reach
        if is_table:
            yield _without_pair(code, half, limits)
        while pair := radii.cheapest(reach + 1, limits):
            best = radii.best(*pair)
            first, reach = best.radius if is_table else reach + 1, best.radius
            for radius in range(first, reach + 1):
                record = _with_pair(code, best, radius, limits)
                # A person reads the cost as that of the decoder in the same row.
                if is_table and record["decoder"] == "guess":
                    guessed = _without_pair(code, radius, limits)
                    record |= {"cost": guessed["cost"], "bytes": guessed["bytes"]}
                yield record
        if is_table or with_guessed:
            largest = max(guessed_radii(code, 0, limits.work), default=half)
            yield from (_without_pair(code, radius, limits) for radius in range(reach + 1, largest + 1))

    write_records(map(_for_table, records()) if is_table else records(), record_format)
    beyond = f"; a pair for radius {reach + 1} is past the memory limit" if reach < johnson else ""
    over = f" over {code.field}" if code.is_subcode else ""
    note(f"unique radius {half}, which needs no s or l; Johnson radius {johnson_radius(code)}{over}{beyond}")


def _with_pair(code: BlockCode, parameters: Parameters, radius: int, limits: Limits) -> Record:
    s, l, _, s_others = parameters
    is_guessed = RadiusRule(Setup(code, radius, parameters, True, limits), radius).unerased_plan is not None
    decoder = "half" if radius <= unique_radius(code) else "guess" if is_guessed else "list"
    pair = {"s": s, "l": l} | ({"s_others": s_others} if code.is_subcode else {})
    cost = round(word_cost(code, s, l, s_others) / word_cost(code, 1, 1), 1)
    return {"radius": radius, **pair, "cost": cost, "bytes": word_bytes(code, s, l, s_others), "decoder": decoder}


def _without_pair(code: BlockCode, radius: int, limits: Limits) -> Record:
    half = unique_radius(code)
    record = _with_pair(code, Parameters(1, 1, half), half, limits) | {"radius": radius}
    if radius > half:
        cost = guess_operations(code, radius, 0) / paper_operations(code, Parameters(1, 1, half))
        record |= {"cost": round(cost, 1), "decoder": "guess"}
    return record | dict.fromkeys(record.keys() & {"s", "l", "s_others"})


def _for_table(record: Record) -> Record:
    return {"decoder": record["decoder"]} | {key: "-" if value is None else value for key, value in record.items()}
