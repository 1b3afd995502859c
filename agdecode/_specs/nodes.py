"""Building the YAML nodes of a spec, within the limits on their number and their depth."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import yaml

from agdecode._limits import DEFAULT_LIMITS, Limits
from agdecode._specs.brackets import hide_punctuation, restore_punctuation

# The paths of the lists that have an entry for each place of D, by their key in lower case.
PLACE_LISTS = {"d": ("D",), "multipliers": ("multipliers",), "support": ("goppa", "support")}


def free_nodes_per_place(limits: Limits) -> int:
    """Return how many nodes of each entry of a list of places do not count towards the limit `nodes`.

    The limit `n` bounds such a list, so {point: [...], branch: b} is free. A lowered `nodes` counts every node.
    """
    return limits.variables + 5 if limits.nodes >= DEFAULT_LIMITS.nodes else 0


def compose(text: str, lines: dict[Any, int], limits: Limits) -> yaml.Node | None:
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
