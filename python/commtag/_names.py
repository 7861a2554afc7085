"""Names for the caller's nodes.

The command orders nodes by name, and shows and fingerprints their names. So a name
must be readable, must not depend on the process or on the order of insertion, and
must be the one that the node would have in a file.
"""

from __future__ import annotations

import contextlib
import numbers
from collections import Counter
from collections.abc import Hashable, Sequence
from typing import Any


def name_nodes(nodes: Sequence[Hashable]) -> list[str]:
    """Return a distinct name for each node."""
    if set(map(type, nodes)) <= {int}:
        return list(map(str, nodes))
    names = list(map(spell, nodes))
    if len(set(names)) < len(names):
        _tell_apart(nodes, names)
    return names


def spell(node: Any) -> str:
    """Return text as it is where a table can hold it, and anything else much as Python prints it."""
    if isinstance(node, str):
        text = str.__str__(node)
        return text if text and text.isprintable() and text == text.strip() else repr(text)
    text = _literal(node)
    return text if text.isprintable() else repr(text)


def _literal(value: Any) -> str:
    """Return one spelling for values that are equal, such as 1, 1.0 and numpy's 1."""
    if isinstance(value, str):
        return str.__repr__(value)
    if isinstance(value, bool):
        return str(value)
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else float.__repr__(value)
    if isinstance(value, tuple):
        return "(" + ", ".join(map(_literal, value)) + (",)" if len(value) == 1 else ")")
    if isinstance(value, frozenset):
        return "{" + ", ".join(sorted(map(_literal, value))) + "}"
    kind: Any = type(value)
    if kind.__str__ is object.__str__ and kind.__repr__ is object.__repr__:
        return str(kind.__name__)  # The address would differ in every process.
    return str(value).strip() or str(kind.__name__)


def _tell_apart(nodes: Sequence[Any], names: list[str]) -> None:
    """Rename all but one of the nodes that share a name. Beside 1, "1" becomes '1'."""
    counts = Counter(names)
    groups: dict[str, list[int]] = {}
    for i, name in enumerate(names):
        if counts[name] > 1:
            groups.setdefault(name, []).append(i)
    taken = set(counts)
    for name, group in sorted(groups.items()):
        with contextlib.suppress(TypeError):
            group = sorted(group, key=lambda i: nodes[i])
        group.sort(key=lambda i: (isinstance(nodes[i], str), type(nodes[i]).__name__))
        number = 1
        for i in group[1:]:
            other = repr(name) if isinstance(nodes[i], str) else name
            while other in taken:
                number += 1
                other = f"{name} #{number}"
            names[i] = other
            taken.add(other)
