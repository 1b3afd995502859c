"""The ``info`` command."""

import click

from agdecode._cli.display import report_code
from agdecode._cli.loading import open_code
from agdecode._cli.options import cache_dir_option, format_option, spec_argument
from agdecode._records.code_record import STUDIES, code_record, study_record


@click.command()
@spec_argument
@click.option(
    "--show",
    "extras",
    type=click.Choice(STUDIES),
    multiple=True,
    help="Add the generator matrix, the parity-check matrix, a basis of L(G), or the Apéry systems of Я and Я(G). "
    "It may be given several times.",
)
@format_option("json")
@cache_dir_option
def info(spec_path: str, extras: tuple[str, ...], record_format: str) -> None:
    """Show a code's parameters and decoding radius.

    \b
    Example:
      agdecode info configs/hermitian.yaml
    """
    opened = open_code(spec_path, to_decode=False)
    record = code_record(opened.setup, opened.spec.framing) | study_record(opened.setup, extras)
    report_code(record, opened, record_format)
