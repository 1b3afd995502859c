"""The ``examples`` command."""

from pathlib import Path

import click

from agdecode._cli.terminal import emit, note
from agdecode._errors import UserError


def _examples() -> dict[str, Path]:
    package = Path(__file__).parents[2]
    # A wheel carries the folder inside the package. A clone has it at the top.
    folder = package / "_configs" if (package / "_configs").is_dir() else package.parent / "configs"
    return dict(sorted((path.stem, path) for path in folder.glob("*.yaml")))


@click.command()
@click.argument(
    "name", required=False, shell_complete=lambda _, __, start: [name for name in _examples() if name.startswith(start)]
)
@click.option("--copy", "folder", type=click.Path(file_okay=False), help="Copy it, or all of them, into this folder.")
def examples(name: str | None, folder: str | None) -> None:
    """List the example specs, or print one.

    \b
    Example:
      agdecode examples hermitian > code.yaml
    """
    known = _examples()
    if name and (name := name.removesuffix(".yaml")) not in known:
        raise UserError(f"there is no example {name!r}; the examples are {', '.join(known)}")
    if folder:
        Path(folder).mkdir(parents=True, exist_ok=True)
        for path in [known[name]] if name else known.values():
            if (target := Path(folder, path.name)).exists():
                note(f"{target} is there already, and is left as it is")
            else:
                target.write_bytes(path.read_bytes())
    elif name:
        emit(known[name].read_text("utf-8").rstrip())
    else:
        for stem, path in known.items():
            emit(f"{stem:26}{path.read_text('utf-8').splitlines()[0].removeprefix('# ')}")
