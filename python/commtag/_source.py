"""Makes a command of what the caller gave: a graph in memory, or a place to read."""

from __future__ import annotations

import errno
import os
from collections.abc import Hashable, Mapping
from typing import Any

from ._command import Command, Scratch, is_uri, operand
from ._errors import InputError
from ._flags import flags_of
from ._from_networkx import from_networkx, point_at_things
from ._from_tables import add_node_frame, from_frame, from_matrix
from ._keywords import SETTINGS
from ._node_values import gives_node_values, node_column
from ._wanted import Wanted
from ._wire import Graph, is_a

# These say how to parse a file. A frame and a matrix take out those that they have a use for.
_ONLY_FOR_FILES = (
    "from_", "encoding", "separator", "decimal", "header", "sheet", "layout", "name_attribute",
    "source_column", "target_column", "missing_ends", "bipartite", "short_rows", "comment_rows", "drawing_edges",
)  # fmt: skip


def is_place(graph: object) -> bool:
    return isinstance(graph, (str, os.PathLike))


def on_place(verb: str, place: str | os.PathLike[str], keywords: Mapping[str, Any]) -> Command:
    """Return the command for a file or a Neo4j URI."""
    path = operand(place)
    if not is_uri(path) and not os.path.exists(path):
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), path)
    for keyword, value in keywords.items():
        if gives_node_values(keyword, value) or is_a(value, "pandas", "DataFrame"):
            message = f"{keyword}: with a file or Neo4j, give a path or the name of an attribute, not a {type(value).__name__}"
            raise InputError(message, keywords=[keyword])
    return Command(verb, [path], flags_of(keywords))


def in_memory(verb: str, graph: Any, keywords: Mapping[str, Any], *, whole: bool) -> Command:
    """Return the command for a graph in memory. Unless it is wanted whole, only the attributes that the keywords name go with it."""
    keywords = dict(keywords)
    node_frame = keywords.pop("nodes") if is_a(keywords.get("nodes"), "pandas", "DataFrame") else None
    by_node = {name: keywords.pop(name) for name, value in list(keywords.items()) if gives_node_values(name, value)}

    of_nodes, of_edges = Wanted.by(keywords, "node"), Wanted.by(keywords, "edge")
    of_nodes.everything = of_edges.everything = whole
    of_nodes.lenient = node_frame is not None or keywords.get("nodes") is not None
    of_edges.usual = _usual_edge_attributes(keywords)
    sent = _convert(graph, keywords, of_nodes, of_edges)
    if node_frame is not None:
        add_node_frame(sent, node_frame, of_nodes)
    for keyword, values in by_node.items():
        name = f"{keyword}_" if keyword in sent.node_columns else keyword
        sent.node_columns[name] = node_column(keyword, values, sent.nodes, ordered=not is_a(graph, "pandas", "DataFrame"))
        keywords[keyword] = name
    for keyword in _ONLY_FOR_FILES:
        if keywords.get(keyword) is not None:
            raise InputError(f"{keyword} applies to a file, and not to a {type(graph).__name__}", keywords=[keyword])
    return for_graph(verb, sent, keywords)


def for_graph(verb: str, sent: Graph, keywords: Mapping[str, Any]) -> Command:
    flags = flags_of(keywords)
    return Command(verb, [Scratch("graph")], flags, files={"graph": sent.encode()}, nodes=dict(zip(sent.names, sent.nodes)))


def _usual_edge_attributes(keywords: Mapping[str, Any]) -> list[Hashable]:
    usual: list[Hashable] = []
    if "weight" not in keywords and not keywords.get("unweighted"):
        usual.append("weight")
    by_type = any(SETTINGS[keyword].names == "edge type" and value is not None for keyword, value in keywords.items())
    if by_type and keywords.get("type_attribute") is None:
        usual += ["type", "Type", "TYPE"]
    return usual


def _convert(graph: Any, keywords: dict[str, Any], of_nodes: Wanted, of_edges: Wanted) -> Graph:
    if is_a(graph, "networkx", "Graph"):
        sent = from_networkx(graph, of_nodes, of_edges)
        if keywords.get("via") is not None and not sent.directed:
            point_at_things(graph, sent)
        return sent
    if is_a(graph, "pandas", "DataFrame"):
        return from_frame(graph, keywords, of_nodes, of_edges)
    if is_a(graph, "scipy.sparse", "sparray", "spmatrix"):
        of_nodes.among([])
        return from_matrix(graph, keywords, of_edges)
    kinds = "a NetworkX graph, a pandas frame of edges, a scipy sparse matrix, a path or a Neo4j URI"
    raise TypeError(f"the graph must be {kinds}, not a {type(graph).__name__}")
