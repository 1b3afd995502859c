"""The ``precompute`` command."""

import click

from agdecode._cli.display import report_code
from agdecode._cli.loading import open_code
from agdecode._cli.options import cache_dir_option, format_option, spec_argument
from agdecode._records.code_record import code_record
from agdecode._records.json_lines import DIGITS


@click.command()
@spec_argument
@click.option("--force", is_flag=True, help="Build anew even if the cache has it.")
@format_option("json")
@cache_dir_option
def precompute(spec_path: str, force: bool, record_format: str) -> None:
    """Build and cache all that depends only on the code.

    \b
    Example:
      agdecode precompute configs/hermitian.yaml
    """
    opened = open_code(spec_path, force=force)
    record = code_record(opened.setup, opened.spec.framing) | {
        "cached": not opened.stages,
        "stages": {name: round(seconds, DIGITS) for name, seconds in opened.stages.items()},
        "cache_file": opened.file and str(opened.file),
    }
    report_code(record, opened, record_format)
