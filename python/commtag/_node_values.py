"""Values for each node that a call gives outright, in place of the name of an attribute."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from ._errors import InputError
from ._keywords import SETTINGS
from ._result import Result
from ._wire import is_a


def gives_node_values(keyword: str, value: object) -> bool:
    setting = SETTINGS[keyword]
    if not setting.names.endswith("node attribute") or isinstance(value, (str, bytes)):
        return False
    is_list = isinstance(value, (list, tuple, set)) or is_a(value, "pandas", "Index")
    if setting.kind == "stringArray" and is_list and isinstance(value, Iterable):
        return not all(isinstance(item, (str, int)) for item in value)  # Those are several names.
    return isinstance(value, (Iterable, Result))


def node_column(keyword: str, values: Any, nodes: list[Hashable], *, ordered: bool) -> list[Any]:
    """Return each node's value from a dict, a Series, a Result, sets of nodes, or a list in the order of the nodes."""
    if is_a(values, "pandas", "DataFrame"):
        raise InputError(f"{keyword}: give one column of the frame, or pass it as nodes and name the column", keywords=[keyword])
    if isinstance(values, Result):
        values = values.membership
    elif is_a(values, "pandas", "Series"):
        values = values.dropna().to_dict()
    elif is_a(values, "scipy.sparse", "sparray", "spmatrix"):
        values = values.toarray()
    if not isinstance(values, Mapping):
        items = list(values)
        if items and all(isinstance(item, (set, frozenset)) for item in items):
            values = _numbers_of_groups(items)
        elif not ordered:
            raise InputError(f"{keyword}: a frame of edges gives its nodes no order; pass a dict or a Series by node", keywords=[keyword])
        elif len(items) == len(nodes):
            return items
        else:
            raise InputError(f"{keyword} has {len(items)} values, but there are {len(nodes)} nodes", keywords=[keyword])
    if values and set(nodes).isdisjoint(values):
        stranger = next(iter(values))
        raise InputError(f"{keyword} is about no node of the graph, but about such as {stranger!r}", nodes=[stranger], keywords=[keyword])
    return [values.get(node) for node in nodes]


def _numbers_of_groups(groups: list[set[Hashable]]) -> dict[Hashable, Any]:
    """A node in several groups gets a list."""
    numbers: dict[Hashable, list[int]] = {}
    for number, group in enumerate(groups):
        for node in group:
            numbers.setdefault(node, []).append(number)
    return {node: own if len(own) > 1 else own[0] for node, own in numbers.items()}
