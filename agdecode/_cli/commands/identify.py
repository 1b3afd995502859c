"""The ``identify`` command."""

import click
import numpy as np

from agdecode._algebra import finite_field
from agdecode._cli import options
from agdecode._cli.inputs import Input
from agdecode._cli.outputs import UNREPAIRED
from agdecode._cli.terminal import emit, note, warn
from agdecode._errors import UserError
from agdecode._formats.items import Skipped
from agdecode._formats.options import ReadOptions
from agdecode._formats.registry import SYMBOL_FORMATS
from agdecode._text import counted


@click.command()
@click.argument("source", metavar="FILE", type=click.Path(exists=True, dir_okay=False, allow_dash=True))
@click.option("--length", "-n", "n", type=click.IntRange(2), required=True, metavar="N", help="The bytes of a block.")
@click.option("--input-format", type=click.Choice(SYMBOL_FORMATS), default="bytes", show_default=True)
@options.limit_option
def identify(source: str, n: int, input_format: str) -> None:
    """Print a Reed–Solomon spec that fits a file of blocks.

    Some blocks must be undamaged. Where nothing fits, no spec is printed, and the exit status is 3.

    \b
    Example:
      agdecode identify capture.bin --length 255 > code.yaml
    """
    from agdecode._runs import identification

    if n > identification.LONGEST:
        raise UserError(f"--length is {n:,}, but a Reed–Solomon block of bytes has at most {identification.LONGEST}")
    limits = options.current_limits()
    batches = Input(source, input_format, ReadOptions(finite_field(256), n, limits, "identify"))
    sample = _sample(batches, input_format, limits.sample)
    count = len(sample) // n
    if not count:
        raise UserError(f"only {counted(len(sample), 'byte')} could be searched, which is less than a block of {n}")
    found = identification.identify(np.frombuffer(sample, np.uint8, count * n).reshape(count, n), limits)
    if found is None:
        more = "; --limit sample=SIZE searches more of the file" if len(sample) == limits.sample else ""
        note(
            f"no Reed–Solomon code fits the {counted(count, 'block')} of {n} bytes. The length may be wrong, no block "
            f"may be undamaged, or the blocks may be interleaved, scrambled or behind a header{more}"
        )
        click.get_current_context().exit(UNREPAIRED)
    cyclic, distances = found.cyclic, found.distances
    emit(
        f"# {counted(len(distances), 'distinct block')}: {np.sum(distances == 0)} clean, "
        f"{np.sum(distances > 0)} that can be repaired.\n"
        f"# If the check bytes come first, write first_root: {found.mirrored_root} and add order: lowest-first.\n"
        f"field: {{order: {found.field.order}, modulus: {found.field.modulus_number:#x}}}\n"
        f"reed-solomon: {{n: {n}, k: {cyclic.k}, first_root: {cyclic.first_root}, generator: {cyclic.generator}}}"
    )
    if found.dual_basis:
        emit("frame: {basis: ccsds-dual}")


def _sample(batches: Input, input_format: str, most: int) -> bytes:
    """Read up to so many bytes of blocks. Raw bytes need not end with a block, and any refused line gets a warning."""
    sample = bytearray()
    for batch in batches:
        for own in batch.in_order():
            if isinstance(own, slice):
                sample += batch.words.symbols[own].tobytes()
            elif isinstance(own, Skipped) and input_format == "bytes":
                sample += own.chunk.data if own.chunk else b""
            elif isinstance(own, Skipped | str):
                warn(own if isinstance(own, str) else f"line {own.line} is skipped: {own.cause}")
            if len(sample) >= most:
                return bytes(sample[:most])
    return bytes(sample)
