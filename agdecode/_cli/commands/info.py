"""The ``info`` command."""

import click

from agdecode._cli.display import report_code
from agdecode._cli.loading import open_code
from agdecode._cli.options import cache_dir_option, format_option, spec_argument
from agdecode._records.code_record import code_record


@click.command()
@spec_argument
@format_option("json")
@cache_dir_option
def info(spec_path: str, record_format: str) -> None:
    """Show a code's parameters and decoding radius.

    \b
    Example:
      agdecode info configs/hermitian.yaml
    """
    opened = open_code(spec_path, to_decode=False)
    report_code(code_record(opened.setup, opened.spec.framing), opened, record_format)
