"""The ``cache`` commands."""

import json
from contextlib import suppress

import click

from agdecode._cli.display import plain_table
from agdecode._cli.options import cache_dir_option, current_cache, format_option
from agdecode._cli.terminal import emit, note, show
from agdecode._records.json_lines import Record
from agdecode._store.cache import descriptions
from agdecode._text import counted


@click.group()
@cache_dir_option
def cache() -> None:
    """Look after the cache of precomputations.

    \b
    Example:
      agdecode cache list
    """


@cache.command("list")
@format_option("jsonl")
@cache_dir_option
def list_files(record_format: str) -> None:
    """List the cached codes and curves.

    \b
    Example:
      agdecode cache list --format jsonl
    """
    records: list[Record] = []
    for file in current_cache().files():
        # Another run may rename or remove a file at any time.
        with suppress(FileNotFoundError):
            size = file.stat().st_size
            records += [{"code": line, "bytes": size, "file": str(file)} for line in descriptions(file)]
    if not records:
        note(f"no cache files in {current_cache().folder}")
    elif record_format == "jsonl":
        emit("\n".join(map(json.dumps, records)))
    else:
        table = plain_table("code", "bytes", "file")
        for record in records:
            table.add_row(record["code"], f"{record['bytes']:,}", click.format_filename(record["file"], shorten=True))
        show(table)


@cache.command()
@cache_dir_option
def clear() -> None:
    """Delete the cache files, and nothing else in the folder.

    \b
    Example:
      agdecode cache clear
    """
    files = current_cache().files()
    for file in files:
        file.unlink(missing_ok=True)
    note(f"removed {counted(len(files), 'file')} from {current_cache().folder}")


@cache.command()
@cache_dir_option
def path() -> None:
    """Print the cache folder.

    \b
    Example:
      agdecode cache path
    """
    emit(str(current_cache().folder))
