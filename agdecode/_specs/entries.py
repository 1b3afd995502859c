"""The entries of a YAML file, each with its line, within the limits on the number of its nodes and their depth.

Scalars stay text until their meaning is known, so YAML 1.1 never turns `y` into a boolean or 010 into 8.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, TypeVar

import yaml

from agdecode._algebra import Field
from agdecode._errors import UserError, blame
from agdecode._expressions.equations import parse_element, parse_integer
from agdecode._limits import DEFAULT_LIMITS, Limits
from agdecode._specs.brackets import hide_punctuation, restore_punctuation
from agdecode._text import excerpt

Path = tuple[str | int, ...]
T = TypeVar("T")
# The paths of the lists that have an entry for each place of D, by their key in lower case.
PLACE_LISTS = {"d": ("D",), "multipliers": ("multipliers",), "support": ("goppa", "support")}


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
            node = _compose(text.replace("\t", "  ").replace("\xa0", " "), lines, limits)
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
                from difflib import get_close_matches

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


def free_nodes_per_place(limits: Limits) -> int:
    """Return how many nodes of each entry of a list of places do not count towards the limit `nodes`.

    The limit `n` bounds such a list, so {point: [...], branch: b} is free. A lowered `nodes` counts every node.
    """
    return limits.variables + 5 if limits.nodes >= DEFAULT_LIMITS.nodes else 0


def _compose(text: str, lines: dict[Any, int], limits: Limits) -> yaml.Node | None:
    """Parse YAML text into nodes. The line of each list of places is added to ``lines``, for a refusal of it."""
    text = hide_punctuation(text)
    # libyaml scans a long list ten times as fast. The errors come from PyYAML, so they are the same without it.
    if yaml.__with_libyaml__:
        with suppress(yaml.YAMLError):
            return _compose_within_limits(yaml.CBaseLoader(text), lines, limits)
    return _compose_within_limits(yaml.BaseLoader(text), lines, limits)


def _compose_within_limits(scanner: Any, lines: dict[Any, int], limits: Limits) -> yaml.Node | None:
    """Count the scanner's events on their way to PyYAML's composer, so that nothing past the limits is built."""
    opened: list[tuple[str | None, int]] = []
    sizes: dict[str | None, int] = {}
    # The path of the list of places that is open, and the event before this one, which for a value is its key.
    path: tuple[str, ...] = ()
    previous: Any = None
    nodes = counted = free = places = 0
    allowance = free_nodes_per_place(limits)

    def get_event() -> yaml.Event:
        nonlocal path, previous, nodes, counted, free, places
        event: yaml.Event = scanner.get_event()
        key, previous = previous, event
        if isinstance(event, yaml.CollectionEndEvent):
            anchor, start = opened.pop()
            sizes[anchor] = nodes - start
            if len(opened) == len(path):
                path, free = (), 0
        if not isinstance(event, yaml.NodeEvent):
            return event
        if path and len(opened) == len(path) + 1:
            places, free = places + 1, allowance
            limits.check("n", places, f"`{path[-1]}` has at least {{}} entries", *path)
        if isinstance(event, yaml.SequenceStartEvent) and isinstance(key, yaml.ScalarEvent) and not path:
            named = PLACE_LISTS.get(key.value.strip().lower(), ())
            if named and len(named) == len(opened):
                path, places, lines[named] = named, 0, key.start_mark.line + 1 if key.start_mark else 1
        if isinstance(event, yaml.ScalarEvent):
            event.value = restore_punctuation(event.value)
        elif isinstance(event, yaml.CollectionStartEvent):
            opened.append((event.anchor, nodes))
            # An alias inside its own anchor has no end.
            sizes[event.anchor] = limits.nodes + allowance
            limits.check("depth", len(opened), "the YAML is nested at least {} deep")
        size = sizes.get(event.anchor, 1) if isinstance(event, yaml.AliasEvent) else 1
        nodes, counted, free = nodes + size, counted + max(0, size - free), max(0, free - size)
        if counted > limits.nodes:
            raise limits.refusal("nodes", f"the YAML has at least {nodes:,} nodes, with its aliases written out")
        return event

    composer = yaml.BaseLoader("")
    vars(composer).update(check_event=scanner.check_event, peek_event=scanner.peek_event, get_event=get_event)
    return composer.get_single_node()
