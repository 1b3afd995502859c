"""Inner loops in C++, and the choice of the instructions that they use."""

import os

from agdecode._errors import UserError
from agdecode._kernels._native import Matrix, gather_bytes, kernel_sets, kernels, nearest_codewords, sum_lookups

__all__ = ["Matrix", "chosen_kernel_set", "gather_bytes", "kernel_sets", "kernels", "nearest_codewords", "sum_lookups"]

# ``nearest_codewords`` numbers its trials in 32 bits.
MOST_TRIALS = 2**32 - 1


def chosen_kernel_set() -> str:
    """Return the kernel set that AGDECODE_KERNELS names, or else the fastest that this processor runs."""
    available = kernel_sets()
    name = os.environ.get("AGDECODE_KERNELS", "").strip().lower() or available[-1]
    if name not in available:
        raise UserError(f"AGDECODE_KERNELS is {name!r}, but this processor runs {' or '.join(available)}")
    return name
