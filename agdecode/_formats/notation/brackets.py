"""One word to a line, where brackets wrap a word over several lines or hold several words on one."""

import json
import re
from collections.abc import Iterator

from agdecode._errors import UserError
from agdecode._formats.items import BadLine
from agdecode._formats.notation.symbols import Unclosed, most_cells, require_few_cells, split_symbols
from agdecode._formats.options import ReadOptions
from agdecode._formats.source import Lines, Numbered
from agdecode._text import lazy_pattern

# Round brackets without a comma belong to an expression.
_MATRIX = lazy_pattern(r"\s*(?:[\w.]{1,20}\()?\[\s*(?:\[|\([^(),]*,)")
_BETWEEN_ROWS = lazy_pattern(r"(?<=\])\s*+,?\s*+(?=\[)|(?<=\)), ?(?=\([^(),]*,)")
_OBJECTS = lazy_pattern(r"\s*\[\s*(?=\{)")
_C_COMMENT = lazy_pattern(r"//.*|/\*.*?(?:\*/|$)")
# A declaration before an array, the length that xxd -i puts after one, and a line of comment.
_C_PREAMBLE = lazy_pattern(r"^[\w *\[\]]{1,200}= *(?=\{)|^unsigned int \w+ = [0-9]+;|^\s*+(?://.*|/\*.*\*/ *$)")
_AFTER_OBJECT = lazy_pattern(r"\s*[,\]]?\s*")


def one_word_per_line(lines: Iterator[Numbered], options: ReadOptions) -> Lines:
    """Join and split the lines at their brackets, and refuse at once a line that has far too many cells."""
    longest = most_cells(options)

    def checked(numbered: Numbered) -> Numbered:
        if numbered and isinstance(line := numbered[1], str) and len(line) > longest and line.lstrip()[:1] != "{":
            try:
                require_few_cells(line, options)
            except UserError as error:
                return numbered[0], BadLine(str(error), text=line)
        return numbered

    return Lines(map(checked, _joined(lines, options.limits.line)))


def _joined(lines: Iterator[Numbered], limit: int) -> Iterator[Numbered]:
    """Join the lines of a vector that NumPy, Magma, GAP or C has wrapped and indented, or of a JSON object."""
    start, size, parts = 0, 0, list[str]()
    for numbered in lines:
        # Most lines have no bracket or other mark of a program, and pass at once.
        if numbered is None or (not parts and isinstance(numbered[1], str) and not _has_bracket(numbered[1])):
            yield numbered
            continue
        number, line = numbered[0], _C_PREAMBLE.sub("", numbered[1]) if isinstance(numbered[1], str) else numbered[1]
        if parts and parts[0].strip() == "{" and isinstance(line, str) and size <= limit:
            depth = _indent(line) - _indent(parts[0])
            if depth > 0 or line.lstrip().startswith("}"):
                parts.append(_C_COMMENT.sub("", line) if '"' not in line else line)
                size += len(line)
                if depth <= 0:
                    yield from ((start, row) for row in _rows(_without_braces("".join(parts).replace("\n", " "))))
                    parts = []
                continue
        line = _without_braces(line) if isinstance(line, str) else line
        if parts and isinstance(line, str) and size <= limit and re.match(r"[\])]|[ \t]+[^\s\[({]", line):
            parts.append(line.partition("#")[0])
            size += len(line)
            if not parts[-1].rstrip(",; \t\n").endswith(("]", ")")) or _is_unclosed(parts[0] + parts[-1]):
                continue
            number, line, parts = start, "".join(parts), []
        elif parts:
            # A bracket alone opens a matrix.
            if "".join(parts).strip() != "[":
                yield start, "".join(parts)
            parts = []
        if isinstance(line, UserError):
            yield number, line
        elif line.strip() == "{":
            start, size, parts = number, len(line), [line]
        else:
            *rows, last = _rows(line)
            yield from ((number, row) for row in rows)
            if _is_unclosed(last):
                start, size, parts = number, len(last), [last.partition("#")[0]]
            elif last.strip() != "]":
                yield number, last
    if parts:
        yield start, "".join(parts)


def _has_bracket(line: str) -> bool:
    return "[" in line or "(" in line or "]" in line or "{" in line or "/" in line or "=" in line


def _without_braces(line: str) -> str:
    """Put square brackets for the braces of a C array. A JSON object has a quote or a colon."""
    if "{" not in line and "}" not in line:
        return line
    text = _C_COMMENT.sub("", line.partition("#")[0])
    is_object = '"' in text or ":" in text or "".join(text.split()) in ("{", "{}")
    return line if is_object else text.replace("{", "[").replace("}", "]")


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def _rows(line: str) -> list[str]:
    """Split a matrix, or a list of objects, into its words. Any other line is one word."""
    if _MATRIX.match(line):
        return _BETWEEN_ROWS.split(line.partition("#")[0])
    opening = _OBJECTS.match(line)
    if opening is None:
        return [line]
    rows, at, decoder = list[str](), opening.end(), json.JSONDecoder()
    while at < len(line):
        try:
            end = decoder.raw_decode(line, at)[1]
        except (ValueError, RecursionError):
            return [*rows, line[at:]]
        rows.append(line[at:end])
        gap = _AFTER_OBJECT.match(line, end)
        at = gap.end() if gap else end
    return rows


def _is_unclosed(line: str) -> bool:
    if line.count("[") <= line.count("]") and line.count("(") <= line.count(")"):
        return False
    # Only the two ends of a long line matter, and to split all of it would take seconds.
    line = line if len(line) < 2**16 or "#" in line else line[: 2**15] + line[-(2**15) :]
    try:
        split_symbols(line.partition("#")[0])
    except UserError as error:
        return isinstance(error, Unclosed)
    return False
