"""NetworkX's graphs."""

from __future__ import annotations

from array import array
from collections.abc import Hashable, Mapping, Sequence
from itertools import chain
from typing import Any

from ._errors import InputError
from ._wanted import Wanted
from ._wire import Column, Graph


def from_networkx(graph: Any, of_nodes: Wanted, of_edges: Wanted) -> Graph:
    nodes = list(graph)
    position = {node: i for i, node in enumerate(nodes)}
    sources, targets = array("i"), array("i")
    edge_data = []
    for source, target, data in graph.edges(data=True):
        sources.append(position[source])
        targets.append(position[target])
        edge_data.append(data)
    sent = Graph(nodes, sources, targets, graph.is_directed(), graph.is_multigraph())
    if of_nodes.named or of_nodes.everything:
        sent.node_columns = _columns([data for _, data in graph.nodes(data=True)], of_nodes)
    sent.edge_columns = _columns(edge_data, of_edges)
    if of_edges.everything:
        sent.attributes = graph.graph
        if sent.multigraph:
            sent.edge_columns.setdefault("key", [key for _, _, key in graph.edges(keys=True)])
    return sent


def _columns(rows: Sequence[Mapping[Hashable, Any]], wanted: Wanted) -> dict[str, Column]:
    if not rows:
        return {}
    available = dict.fromkeys(chain.from_iterable(rows))
    return {str(name): [row.get(name) for row in rows] for name in wanted.among(available)}


def point_at_things(graph: Any, sent: Graph) -> None:
    """Make the thing the target of each edge, as `via` expects. An undirected graph says which it is by `bipartite`."""
    is_thing = [side == 1 for _, side in graph.nodes(data="bipartite")]
    if len(sent.sources) > 0 and not any(is_thing):
        raise InputError(
            "via: an undirected graph does not say which end of an edge is the shared thing; "
            "give the things the attribute bipartite=1, or pass a directed graph or a frame whose edges lead to them",
            keywords=["via"],
        )
    for i, (source, target) in enumerate(zip(sent.sources, sent.targets)):
        if is_thing[source] and not is_thing[target]:
            sent.sources[i], sent.targets[i] = target, source
