"""A graph on its way to the command. formats/internal/codec/python describes the format."""

from __future__ import annotations

import datetime
import decimal
import json
import math
import numbers
import sys
from array import array
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ._names import name_nodes, spell

_MAGIC = b"\0commtag-python 1\n"
_JSON_TYPES = {str, int, float, bool, type(None)}

#: The values of one attribute: a list, with None for no value, or a numpy array without gaps.
Column = Any


@dataclass
class Graph:
    """Edges join positions in `nodes`. `sources` and `targets` are buffers of int32."""

    nodes: list[Hashable]
    sources: Any
    targets: Any
    directed: bool = False
    multigraph: bool = False
    node_columns: dict[str, Column] = field(default_factory=dict)
    edge_columns: dict[str, Column] = field(default_factory=dict)
    attributes: Mapping[Any, Any] = field(default_factory=dict)

    @cached_property
    def names(self) -> list[str]:
        return name_nodes(self.nodes)

    def encode(self) -> list[bytes]:
        """Return the parts of the file, which no later change to the caller's graph can reach."""
        of_nodes = {name: _encode_column(values) for name, values in self.node_columns.items()}
        of_edges = {name: _encode_column(values) for name, values in self.edge_columns.items()}
        header = {
            "directed": self.directed,
            "multigraph": self.multigraph,
            "nodes": [{"name": name, "kind": kind} for name, (kind, _) in of_nodes.items()],
            "edges": [{"name": name, "kind": kind} for name, (kind, _) in of_edges.items()],
        }
        ids = self.nodes if set(map(type, self.nodes)) == {int} else list(map(_id, self.nodes, self.names))
        blocks = [_json(header), _json(plain(self.attributes)), _json(ids), self.sources.tobytes(), self.targets.tobytes()]
        blocks += [block for _, block in [*of_nodes.values(), *of_edges.values()]]
        parts = [_MAGIC]
        for block in blocks:
            parts += [len(block).to_bytes(8, sys.byteorder), block]
        return parts


def is_a(value: object, module: str, *classes: str) -> bool:
    """isinstance for an optional library. If that is not imported, nothing can be of its classes."""
    library = sys.modules.get(module)
    return library is not None and isinstance(value, tuple(getattr(library, name) for name in classes))


def _id(node: Any, name: str) -> int | str:
    """Return the name as a number if the node is one, for the formats that tell 1 from "1"."""
    is_integer = type(node) is not str and isinstance(node, numbers.Integral)
    return int(node) if is_integer and name == str(int(node)) else name


def _json(value: Any) -> bytes:
    return json.dumps(value, separators=(",", ":")).encode()


def _encode_column(values: Column) -> tuple[str, bytes]:
    if is_a(values, "numpy", "ndarray"):
        if values.dtype.kind in "if":
            kind = "int64" if values.dtype.kind == "i" else "float64"
            return kind, values.astype(kind, copy=False).tobytes()
        values = values.tolist()
    types = set(map(type, values))
    if types == {float}:
        return "float64", array("d", values).tobytes()
    if types <= _JSON_TYPES:
        return "json", _json(values)
    vectors = _vectors(values)
    if vectors is not None:
        return "vectors", vectors
    return "json", _json([plain(value) for value in values])


def _vectors(values: list[Any]) -> bytes | None:
    """Pack embeddings, which as text would take far longer. Return None for anything else."""
    rows: list[bytes | None] = []
    for value in values:
        if value is None:
            rows.append(None)
        elif is_a(value, "numpy", "ndarray") and value.ndim == 1 and value.dtype.kind == "f":
            rows.append(value.astype("float64", copy=False).tobytes())
        elif isinstance(value, (list, tuple)) and set(map(type, value)) == {float}:
            rows.append(array("d", value).tobytes())
        else:
            return None
    sizes = {len(row) for row in rows if row is not None}
    if len(sizes) != 1 or 0 in sizes:
        return None
    gap = array("d", [math.nan]).tobytes() * (sizes.pop() // 8)
    return b"".join(row or gap for row in rows)


def plain(value: Any) -> Any:
    """Return a value as JSON can hold it. Times become ISO 8601, and unknown objects text."""
    if type(value) in _JSON_TYPES:
        return value
    pandas = sys.modules.get("pandas")
    if pandas is not None and (value is pandas.NA or value is pandas.NaT):
        return None
    if isinstance(value, str):
        return str.__str__(value)
    if isinstance(value, (datetime.date, datetime.time)):
        return value.isoformat()
    if is_a(value, "numpy", "datetime64"):
        return plain(value.astype("datetime64[us]").item())
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, (numbers.Real, decimal.Decimal)):
        return float(value)
    if isinstance(value, Mapping):
        return {key if isinstance(key, str) else spell(key): plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [plain(item) for item in value]
    if isinstance(value, (set, frozenset)):
        return [plain(item) for item in sorted(value, key=spell)]
    if hasattr(value, "tolist"):  # arrays and scalars of numpy, pandas and torch
        return plain(value.tolist())
    return str(value)
