"""Protecting the commas and colons in mathematical brackets from being read as YAML syntax.

YAML splits [(0, 1)] at the comma, and finds a mapping in (0 : 1 : 0) and in 4*{pole: x}. So before it reads the text,
those characters are swapped for their full-width forms, and they are swapped back in each scalar. That moves no line.
It is done only where YAML's own reading is of no use: inside round brackets, and in a square or curly bracket that is
a term of a sum. Neither may hold a quote or a comment, so no match reaches from inside one to outside.
"""

import re

from agdecode._text import lazy_pattern

_OWN, _WIDE = ",:[]{}", "，：［］｛｝"
_HIDE, _SHOW = str.maketrans(_OWN, _WIDE), str.maketrans(_WIDE, _OWN)

# A point may go on in an indented line, and its coordinates may have brackets two deep.
_INSIDE = r"""[^()\[\]{}#"'\n]++|\n(?= )"""
_ROUND = rf"\((?:{_INSIDE}|\((?:{_INSIDE}|\((?:{_INSIDE})*+\))*+\))*+\)"
_TERM = r"""(?:\{[^{}#"'\n]*+\}|\[[^\[\]{}#"'\n]*+\])"""
_AFTER_OPERATOR = rf"(?:[*+·−] ?|(?<=[\w)\]}}∞]) ?- ?|(?<=[0-9])){_TERM}"
_MATHEMATICS = lazy_pattern(rf"#.*|{_ROUND}|{_AFTER_OPERATOR}|{_TERM}(?= ?[-+−])")


def hide_punctuation(text: str) -> str:
    return _MATHEMATICS.sub(lambda match: match[0] if match[0][0] == "#" else match[0].translate(_HIDE), text)


def restore_punctuation(scalar: str) -> str:
    return scalar if scalar.isascii() else scalar.translate(_SHOW)


def split_outside_brackets(text: str, separators: str) -> list[str]:
    """Split at the separators outside all brackets, and keep each separator between its two parts."""
    parts, start, depth = [], 0, 0
    for match in re.finditer(f"[][(){{}}{re.escape(separators)}]", text):
        if match[0] not in separators:
            depth += 1 if match[0] in "([{" else -1
        elif not depth:
            parts += [text[start : match.start()], match[0]]
            start = match.end()
    return [*parts, text[start:]]


def inside_round_brackets(text: str) -> str | None:
    """Return the text inside the round brackets that enclose all of it, or None if none do."""
    if not (text.startswith("(") and text.endswith(")")):
        return None
    depth = 0
    for bracket in re.findall("[()]", text[1:-1]):
        depth += 1 if bracket == "(" else -1
        if depth < 0:
            return None
    return text[1:-1]
