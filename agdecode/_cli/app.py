"""The group of commands."""

import io
import os
import sys
from importlib import import_module
from pkgutil import iter_modules

import click

from agdecode import __version__
from agdecode._cli import commands
from agdecode._cli.options import cache_dir_option
from agdecode._kernels import chosen_kernel_set

_COMPLETE = "_AGDECODE_COMPLETE"


def _show_version(context: click.Context, _: click.Parameter, wanted: bool) -> None:
    if wanted and not context.resilient_parsing:
        click.echo(f"agdecode {__version__} (kernels: {chosen_kernel_set()})")
        context.exit()


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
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


def load_commands(arguments: list[str]) -> None:
    """Import the command that the arguments name, which keeps the start quick, or else every command."""
    while arguments and arguments[0].partition("=")[0] == "--cache-dir":
        arguments = arguments[1 if "=" in arguments[0] else 2 :]
    names = [module.name for module in iter_modules(commands.__path__)]
    for name in arguments[:1] if arguments and arguments[0] in names else names:
        agdecode.add_command(getattr(import_module(f"{commands.__name__}.{name}"), name))


def run(arguments: list[str]) -> int:
    """Run one command and return its exit status. Ctrl-C and a closed pipe are left to the caller."""
    load_commands(arguments)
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
