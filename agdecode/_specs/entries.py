"""The entries of a YAML file, each with its line.

Scalars stay text until their meaning is known, so YAML 1.1 never turns `y` into a boolean or 010 into 8.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import TypeVar

import yaml

from agdecode._algebra.field import Field
from agdecode._errors import UserError, blame
from agdecode._expressions.elements import parse_element
from agdecode._expressions.equations import parse_integer
from agdecode._limits import Limits
from agdecode._specs.nodes import compose
from agdecode._text import excerpt

Path = tuple[str | int, ...]
T = TypeVar("T")


@dataclass(frozen=True)
class Entry:
    node: yaml.Node
    path: Path
    # The line of every entry that has been visited, shared by the whole file.
    lines: dict[Path, int]
    limits: Limits
    # Warnings about what the file says but its writer may not have meant, also shared by the whole file.
    warnings: list[str]

    def warn(self, text: str) -> None:
        self.warnings.append(text)

    @staticmethod
    def root(text: str, lines: dict[Path, int], limits: Limits) -> Entry:
        limits.check("spec", len(text), "the spec has at least {} characters")
        try:
            # YAML forbids tabs as indentation, and editors put them there all the same.
            node = compose(text.replace("\t", "  ").replace("\xa0", " "), lines, limits)
        except yaml.MarkedYAMLError as error:
            mark = error.context_mark if "flow" in (error.context or "") else error.problem_mark
            lines["syntax",] = mark.line + 1 if mark else 1
            raise UserError(f"not valid YAML: {error.problem} {error.context or ''}".strip(), "syntax") from None
        except yaml.YAMLError:
            raise UserError("not a YAML text file: it holds control characters") from None
        except RecursionError:
            raise UserError("the YAML is nested too deeply") from None
        if node is None:
            raise UserError("the file is empty")
        return Entry(node, (), lines, limits, [])

    @property
    def name(self) -> str:
        keys = [part for part in self.path if isinstance(part, str)]
        if not keys:
            return "the spec"
        return f"`{keys[-1]}`" if isinstance(self.path[-1], str) else f"entry {self.path[-1] + 1} of `{keys[-1]}`"

    @property
    def is_list(self) -> bool:
        return isinstance(self.node, yaml.SequenceNode)

    @property
    def is_mapping(self) -> bool:
        return isinstance(self.node, yaml.MappingNode)

    def with_text(self, text: str) -> Entry:
        """Return an entry for a part of this scalar, or for what it stands for. Its errors point at this entry."""
        return Entry(yaml.ScalarNode("", text), self.path, self.lines, self.limits, self.warnings)

    def with_yaml(self, text: str) -> Entry:
        """Parse a part of this scalar as a list or mapping. Its errors point at this entry, not at its own lines."""
        try:
            return Entry(Entry.root(text, {}, self.limits).node, self.path, {}, self.limits, self.warnings)
        except UserError as error:
            raise self.error(f"in {excerpt(text)}: {error}") from None

    def error(self, message: str) -> UserError:
        return UserError(message, *self.path)

    def mismatch(self, wanted: str) -> UserError:
        found = "a list" if self.is_list else "a mapping" if self.is_mapping else excerpt(self.node.value)
        return self.error(f"{self.name} must be {wanted}, but is {found if self.node.value else 'empty'}")

    def text(self, wanted: str) -> str:
        if self.is_list or self.is_mapping or not self.node.value.strip():
            raise self.mismatch(wanted)
        return str(self.node.value).strip()

    def parsed(self, parse: Callable[[str], T], wanted: str) -> T:
        with blame(*self.path):
            return parse(self.text(wanted))

    def integer(self, least: int | None = None) -> int:
        wanted = "an integer" if least is None else f"an integer, at least {least}"
        value = parse_integer(self.text(wanted))
        if value is None or (least is not None and value < least):
            raise self.mismatch(wanted)
        return value

    def choice(self, *words: str) -> str:
        """Read one of the words, in either case, and with any of - _ and a space between its parts."""
        wanted = f"{', '.join(words[:-1])} or {words[-1]}"
        word = re.sub("[ _]", "-", self.text(wanted).lower())
        if word not in words:
            raise self.mismatch(wanted)
        return word

    def element(self, field: Field) -> int:
        # A minus sign is plain enough before an integer of the prime field.
        value = parse_integer(self.text("a field element"))
        if value is not None and -field.p < value < field.order:
            return value + field.p * (value < 0)
        return self.parsed(lambda text: parse_element(text, field), "a field element")

    def items(self, wanted: str) -> list[Entry]:
        if not self.is_list or not self.node.value:
            raise self.mismatch(wanted)
        return [self._child(index, node, node) for index, node in enumerate(self.node.value)]

    def fields(
        self, required: Collection[str], optional: Collection[str] = (), aliases: Mapping[str, str] | None = None
    ) -> dict[str, Entry]:
        """Return the values of a mapping under their proper keys, which may be written in either case."""
        known = [*required, *optional]
        if not self.is_mapping:
            raise self.mismatch(f"a mapping with the keys {', '.join(required or optional)}")
        spellings = {key.lower(): key for key in known} | dict(aliases or {})
        fields: dict[str, Entry] = {}
        for key_node, node in self.node.value:
            written = key_node.value if isinstance(key_node, yaml.ScalarNode) else "..."
            key = spellings.get(written.strip().lower())
            entry = self._child(key or written, key_node, node)
            if key is None:
                close = get_close_matches(written.lower(), spellings, 1)
                hint = f"did you mean `{spellings[close[0]]}`?" if close else f"the keys here are {', '.join(known)}"
                hint = "put a space after the colon" if re.match(r"\w+:", written) else hint
                raise entry.error(f"unknown key {excerpt(written)}; {hint}")
            if key in fields:
                raise entry.error(f"the key `{key}` is repeated")
            fields[key] = entry
        for key in required:
            if key not in fields:
                raise self.error(f"{self.name} lacks the key `{key}`")
        return fields

    def _child(self, part: str | int, marker: yaml.Node, node: yaml.Node) -> Entry:
        if marker.start_mark:  # The arguments of ``Code`` have no lines.
            self.lines[*self.path, part] = marker.start_mark.line + 1
        return Entry(node, (*self.path, part), self.lines, self.limits, self.warnings)
