"""The group of commands."""

import io
import os
import sys

import click

from agdecode import __version__
from agdecode._cli.commands.cache import cache
from agdecode._cli.commands.corrupt import corrupt
from agdecode._cli.commands.decode import decode
from agdecode._cli.commands.encode import encode
from agdecode._cli.commands.examples import examples
from agdecode._cli.commands.identify import identify
from agdecode._cli.commands.info import info
from agdecode._cli.commands.params import params
from agdecode._cli.commands.places import places
from agdecode._cli.commands.precompute import precompute
from agdecode._cli.commands.repair import repair
from agdecode._cli.commands.simulate import simulate
from agdecode._cli.options import cache_dir_option
from agdecode._kernels import chosen_kernel_set

_COMPLETE = "_AGDECODE_COMPLETE"


def _show_version(context: click.Context, _: click.Parameter, wanted: bool) -> None:
    if wanted and not context.resilient_parsing:
        click.echo(f"agdecode {__version__} (kernels: {chosen_kernel_set()})")
        context.exit()


@click.group(
    commands=[precompute, decode, repair, identify, info, encode, corrupt, places, params, simulate, examples, cache],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@cache_dir_option
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_version,
    help="Show the version and the kernel set in use.",
)
def agdecode() -> None:
    """List-decode algebraic geometry codes.

    The examples in each command's help use the folder that `agdecode examples --copy configs` makes.

    \b
    Example:
      agdecode examples hermitian > code.yaml
      agdecode encode code.yaml --random 3 |
        agdecode corrupt code.yaml --errors 26 |
        agdecode decode code.yaml
    """


def run(arguments: list[str]) -> int:
    """Run one command and return its exit status. Ctrl-C and a closed pipe are left to the caller."""
    if instruction := os.environ.get(_COMPLETE):
        from click.shell_completion import shell_complete

        return shell_complete(agdecode, {}, "agdecode", _COMPLETE, instruction)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    try:
        with agdecode.make_context("agdecode", arguments) as context:
            # A bad AGDECODE_KERNELS is no fault of the spec, so it is found before the spec is read.
            chosen_kernel_set()
            agdecode.invoke(context)
    except click.exceptions.Exit as stop:
        return stop.exit_code
    except click.ClickException as error:
        error.show()
        return error.exit_code
    return 0
