"""The ``places`` command."""

import json

import click

from agdecode._cli.options import cache_dir_option, current_cache, current_limits, format_option, spec_argument
from agdecode._cli.terminal import emit, note, progress
from agdecode._curves.naming import place_name, place_text
from agdecode._specs.reader import open_equation
from agdecode._store.loading import load_curve
from agdecode._text import counted


@click.command()
@spec_argument
@click.option(
    "--degree", type=click.IntRange(1, 256), default=1, metavar="D", help="The places of this degree.  [default: 1]"
)
@format_option("jsonl")
@cache_dir_option
def places(spec_path: str, degree: int, record_format: str) -> None:
    """List a curve's places, named as D and G name them.

    The spec needs only `field` and `curve`. Places are written as they are found, so in a large field
    `head` gives the first few at once.

    \b
    Example:
      agdecode places configs/klein.yaml --degree 2
    """
    from agdecode._curves.listing import places_of_degree

    with open_equation(spec_path, current_limits()) as equation, progress(None) as report:
        curve = load_curve(equation, current_cache(), current_limits(), lambda text: report(text, 0))
    total = 0
    for total, place in enumerate(places_of_degree(curve, degree), 1):
        if record_format == "jsonl":
            emit(json.dumps({"place": place_name(curve, place), "degree": degree}))
        else:
            emit(f"{total:5}  {place_text(curve, place)}")
    note(f"{counted(total, 'place')} of degree {degree}")
