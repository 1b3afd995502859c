"""The blocks of a QR symbol, after ISO/IEC 18004. The standard calls each byte a codeword.

All blocks of a symbol have equally many check bytes. The bytes are shared out as evenly as they can be, and the blocks
with one more come last.
"""

from agdecode._codes.reed_solomon import Cyclic

VERSIONS = range(1, 41)
# For each level and version: the number of blocks, and the check bytes of each.
_BLOCKS = {
    "L": """
        1x7 1x10 1x15 1x20 1x26 2x18 2x20 2x24 2x30 4x18
        4x20 4x24 4x26 4x30 6x22 6x24 6x28 6x30 7x28 8x28
        8x28 9x28 9x30 10x30 12x26 12x28 12x30 13x30 14x30 15x30
        16x30 17x30 18x30 19x30 19x30 20x30 21x30 22x30 24x30 25x30""",
    "M": """
        1x10 1x16 1x26 2x18 2x24 4x16 4x18 4x22 5x22 5x26
        5x30 8x22 9x22 9x24 10x24 10x28 11x28 13x26 14x26 16x26
        17x26 17x28 18x28 20x28 21x28 23x28 25x28 26x28 28x28 29x28
        31x28 33x28 35x28 37x28 38x28 40x28 43x28 45x28 47x28 49x28""",
    "Q": """
        1x13 1x22 2x18 2x26 4x18 4x24 6x18 6x22 8x20 8x24
        8x28 10x26 12x24 16x20 12x30 17x24 16x28 18x28 21x26 20x30
        23x28 23x30 25x30 27x30 29x30 34x28 34x30 35x30 38x30 40x30
        43x30 45x30 48x30 51x30 53x30 56x30 59x30 62x30 65x30 68x30""",
    "H": """
        1x17 1x28 2x22 4x16 4x22 4x28 5x26 6x26 8x24 8x28
        11x24 11x28 16x22 16x24 18x24 16x30 19x28 21x28 25x26 25x28
        25x30 34x24 30x30 32x30 35x30 37x30 40x30 42x30 45x30 48x30
        51x30 54x30 57x30 60x30 63x30 66x30 70x30 74x30 77x30 81x30""",
}


def qr_blocks(version: int, level: str) -> tuple[Cyclic, int, int]:
    """Return the code of the first block, the number of blocks, and how many of them are longer by one."""
    count, checks = map(int, _BLOCKS[level].split()[version - 1].split("x"))
    n, longer = divmod(_free_modules(version) // 8, count)
    return Cyclic(n, n - checks, first_root=0, generator=2), count, longer


def _free_modules(version: int) -> int:
    """Count the modules of a symbol that no fixed pattern takes."""
    side = 17 + 4 * version
    # Three finders with their separators, the format twice with the dark module, and two timing lines.
    taken = 3 * 64 + 31 + 2 * (side - 16)
    if version >= 2:
        # The alignment patterns form a grid less the finders' corners. Those on a timing line share 5 modules with it.
        grid = version // 7 + 2
        taken += 25 * (grid**2 - 3) - 2 * 5 * (grid - 2)
    if version >= 7:
        # The version, twice.
        taken += 2 * 18
    return side**2 - taken
