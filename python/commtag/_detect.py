"""commtag.detect."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

from . import _source
from ._command import Command
from ._errors import InputError, warn
from ._flags import check_keywords
from ._keywords import DetectKeywords
from ._previous import add_previous, is_about_gone_nodes
from ._result import Result, run_detection
from ._wire import is_a

if TYPE_CHECKING:
    from typing_extensions import Unpack


def detect(graph: Any, *, password: str | None = None, **keywords: Unpack[DetectKeywords]) -> Result:
    """Find the communities and bridge nodes of a graph.

    `graph` is a NetworkX graph, a pandas frame of edges, a scipy sparse matrix, a path
    or a Neo4j URI. Direction and self-loops are ignored, and the graph is not changed.

    The keywords are the flags of `commtag detect --help`, with _ for -, and the
    parameters of the algorithms. The usual ones are:

    weight      the edge attribute that holds the weights, or None to ignore them
    resolution  higher gives smaller communities; by default it is chosen from the graph
    levels      True to find nested communities too
    previous    an earlier Result, whose ids the communities keep
    min_size    merge communities of fewer nodes
    truth       known communities to compare with: an attribute's name, a dict, or sets of nodes
    seed        decides every random choice; the same call always gives the same result

    Raises InputError for a fault in the graph or in a keyword, and GuardError if a guard stops the run.
    """
    check_keywords("detect", keywords, DetectKeywords.__annotations__)
    settings: dict[str, Any] = dict(keywords)
    previous = settings.pop("previous") if isinstance(settings.get("previous"), Result) else None
    if not isinstance(settings.get("previous") or "", (str, os.PathLike)):
        kind = type(settings["previous"]).__name__
        raise InputError(f"previous takes an earlier Result or the path of a node table, not a {kind}", keywords=["previous"])

    command = _command_for(graph, settings)
    command.password = password
    if previous is not None:
        add_previous(command, previous)
    result = run_detection(command, captioned=bool(settings.get("caption")))
    result.summary["warnings"] = [warning for warning in result.summary["warnings"] if not is_about_gone_nodes(warning)]
    warn(*result.summary["warnings"])
    return result


def _command_for(graph: Any, settings: dict[str, Any]) -> Command:
    """Give `weight` and parallel edges the meaning that they have in NetworkX."""
    counts_repeats = is_a(graph, "networkx", "MultiGraph") and not settings.get("unweighted")
    if counts_repeats:
        settings.setdefault("count_repeats", True)
    if settings.get("weight", "") is None and not counts_repeats:
        settings["unweighted"] = True
    if _source.is_place(graph):
        return _source.on_place("detect", graph, settings)
    if isinstance(settings.get("weight"), str) and settings["weight"] == "weight":
        del settings["weight"]  # NetworkX's default, which a graph need not have
    return _source.in_memory("detect", graph, settings, whole=bool(settings.get("output")))
