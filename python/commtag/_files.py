"""commtag.read and commtag.write."""

from __future__ import annotations

import json
import os
from typing import TYPE_CHECKING, Any

from . import _source
from ._command import ANSWER, Scratch, operand
from ._errors import warn
from ._flags import check_keywords
from ._keywords import ConvertKeywords

if TYPE_CHECKING:
    import networkx
    from typing_extensions import Unpack


def read(source: str | os.PathLike[str], *, password: str | None = None, **keywords: Unpack[ConvertKeywords]) -> networkx.Graph[Any]:
    """Read any file that the command reads, or a Neo4j URI, with all its attributes.

    The graph is directed if the source is, and a multigraph if it has parallel edges.
    Its nodes are integers if all the names are. The keywords are the flags of `commtag convert --help`.
    """
    import networkx as nx

    check_keywords("read", keywords, [name for name in ConvertKeywords.__annotations__ if name != "to"])
    command = _source.on_place("convert", source, keywords)
    command.operands.append(Scratch(ANSWER))
    command.password = password
    summary, (answer,) = command.run(ANSWER)
    warn(*summary["warnings"])

    document = json.loads(answer)
    kinds = [[nx.Graph, nx.MultiGraph], [nx.DiGraph, nx.MultiDiGraph]]
    graph: Any = kinds[document["directed"]][document["multigraph"]]()
    graph.graph.update(document["graph"])
    nodes = [_hashable(node) for node, _ in document["nodes"]]
    graph.add_nodes_from((node, data) for node, (_, data) in zip(nodes, document["nodes"]))
    if document["multigraph"]:
        keyed = document["keyed"]
        graph.add_edges_from((nodes[v], nodes[w], data.pop("key", None) if keyed else None, data) for v, w, data in document["edges"])
    else:
        graph.add_edges_from((nodes[v], nodes[w], data) for v, w, data in document["edges"])
    return graph


def write(graph: Any, dest: str | os.PathLike[str], *, password: str | None = None, **keywords: Unpack[ConvertKeywords]) -> None:
    """Write a graph with its attributes in the format that the extension of `dest` names, or load it into Neo4j.

    `graph` is anything that `detect` takes. A warning says what the format cannot hold.
    The keywords are the flags of `commtag convert --help`.
    """
    check_keywords("write", keywords, ConvertKeywords.__annotations__)
    if _source.is_place(graph):
        command = _source.on_place("convert", graph, keywords)
    else:
        command = _source.in_memory("convert", graph, keywords, whole=True)
    command.operands.append(operand(dest))
    command.password = password
    summary, _ = command.run()
    warn(*summary["warnings"])


def _hashable(node: Any) -> Any:
    """Return the tuple that a list in a JSON file stands for."""
    if isinstance(node, dict):
        return json.dumps(node)
    return tuple(map(_hashable, node)) if isinstance(node, list) else node
