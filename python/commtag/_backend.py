"""The NetworkX backend.

Louvain and Leiden are served by `multilevel`, which maximises the same modularity and
returns connected communities. The two asynchronous label propagations are served by `lpa`.
"""

from __future__ import annotations

import inspect
import math
import numbers
from collections.abc import Callable, Hashable, Iterator
from typing import Any

from ._errors import InputError, warn
from ._from_networkx import from_networkx
from ._names import name_nodes
from ._result import Result, run_detection
from ._source import for_graph
from ._wanted import Wanted

_Partition = list[set[Hashable]]

_THRESHOLD = 0.0000001  # NetworkX's default
# With fewer edges, NetworkX has finished by the time that the binary has.
_FEWEST_EDGES = 5000


def leiden_communities(
    G: Any, weight: Hashable = "weight", resolution: float = 1, max_level: int | None = None, seed: Any = None
) -> _Partition:
    if max_level is None:
        return _by_modularity(G, weight, resolution, seed, levels=False)[-1]
    if max_level <= 0:
        raise ValueError("max_level argument must be a positive integer or None")
    return _by_modularity(G, weight, resolution, seed, levels=True)[:max_level][-1]


def leiden_partitions(G: Any, weight: Hashable = "weight", resolution: float = 1, seed: Any = None) -> Iterator[_Partition]:
    return iter(_by_modularity(G, weight, resolution, seed, levels=True))


def louvain_communities(
    G: Any,
    weight: Hashable = "weight",
    resolution: float = 1,
    threshold: float = _THRESHOLD,
    max_level: int | None = None,
    seed: Any = None,
) -> _Partition:
    return leiden_communities(G, weight, resolution, max_level, seed)


def louvain_partitions(
    G: Any, weight: Hashable = "weight", resolution: float = 1, threshold: float = _THRESHOLD, seed: Any = None
) -> Iterator[_Partition]:
    return leiden_partitions(G, weight, resolution, seed)


def asyn_lpa_communities(G: Any, weight: Hashable = None, seed: Any = None) -> Iterator[set[Hashable]]:
    # Without weights, NetworkX's counts each neighbour once, however many edges lead there.
    result = _detect(G, weight, seed, algorithm="lpa", count_repeats=weight is not None)
    return iter(_of_graph(G, result.communities))


def fast_label_propagation_communities(G: Any, *, weight: Hashable = None, seed: Any = None) -> Iterator[set[Hashable]]:
    return iter(_of_graph(G, _detect(G, weight, seed, algorithm="lpa", count_repeats=True).communities))


_SERVED: dict[str, Callable[..., Any]] = {
    function.__name__: function
    for function in (
        leiden_communities, leiden_partitions, louvain_communities, louvain_partitions,
        asyn_lpa_communities, fast_label_propagation_communities,
    )
}  # fmt: skip


def _by_modularity(G: Any, weight: Hashable, resolution: float, seed: Any, *, levels: bool) -> list[_Partition]:
    """Return the partitions up to the best one, finest first."""
    if resolution == 0:  # Nothing is charged for size, so the best communities are the components.
        return [_of_graph(G, _detect(G, weight, seed, algorithm="components").communities)]
    result = _detect(G, weight, seed, resolution=resolution, levels=levels, count_repeats=True)
    partitions: list[_Partition] = []
    for level in [*result.levels[: result.summary.get("level", 0)], result.communities]:
        partition = _of_graph(G, level)
        if partition not in partitions:  # Levels may differ only in their leaves.
            partitions.append(partition)
    return partitions


class _Leaf:
    """Stands in for the self-loops of a node, which commtag would drop and NetworkX counts.

    An edge to a leaf in the node's community adds the same weight and volume to it as a loop.
    """

    def __init__(self, name: str) -> None:
        self.name = name

    def __repr__(self) -> str:
        return f"loop of {self.name}"


def _detect(G: Any, weight: Hashable, seed: Any, **keywords: Any) -> Result:
    sent = from_networkx(G, Wanted("node"), Wanted("edge", usual=[] if weight is None else [weight]))
    if str(weight) in sent.edge_columns:
        sent.edge_columns = {"weight": sent.edge_columns[str(weight)]}
    loops = [i for i, (source, target) in enumerate(zip(sent.sources, sent.targets)) if source == target]
    if loops:
        names = name_nodes(sent.nodes)
        leaves: dict[int, int] = {}
        for i in loops:
            sent.targets[i] = leaves.setdefault(sent.sources[i], len(names) + len(leaves))
        sent.nodes += [_Leaf(names[position]) for position in leaves]
    keywords["seed"] = seed.randrange(2**31) if hasattr(seed, "randrange") else seed
    keywords["bridges"] = "none"
    try:
        result = run_detection(for_graph("detect", sent, keywords))
    except InputError as error:  # such as negative weights, which NetworkX or another backend may take
        raise NotImplementedError(str(error).partition(";")[0]) from error
    if not result.summary["converged"]:
        warn("commtag stopped at its limit of sweeps, before the labels had settled")
    return result


def _of_graph(G: Any, communities: _Partition) -> _Partition:
    """Return the communities without the leaves, in the order of their first nodes in G."""
    number_of = {node: number for number, community in enumerate(communities) for node in community}
    groups: dict[int, set[Hashable]] = {}
    for node in G:
        groups.setdefault(number_of[node], set()).add(node)
    return list(groups.values())


def _arguments(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> dict[str, Any]:
    bound = inspect.signature(_SERVED[name]).bind(*args, **kwargs)
    bound.apply_defaults()
    return bound.arguments


def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """Return True, or why the call is declined. It must call nothing that NetworkX dispatches."""
    try:
        given = _arguments(name, args, kwargs)
    except TypeError as error:  # A later NetworkX may have further arguments.
        return str(error)
    resolution = given.get("resolution", 1)
    if given["G"].is_directed():
        return "commtag ignores the direction of edges"
    if given.get("threshold", _THRESHOLD) != _THRESHOLD:
        return "commtag has no threshold"
    if callable(given["weight"]):
        return "the weight must be the name of an attribute"
    if not isinstance(resolution, numbers.Real) or not 0 <= float(resolution) < math.inf:
        return "the resolution must be a number from 0"
    return True


def should_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """Decline a small graph, unless NetworkX has no such function of its own."""
    if name.startswith("leiden") or _arguments(name, args, kwargs)["G"].number_of_edges() >= _FEWEST_EDGES:
        return True
    return "the graph is too small to be worth starting a process"


def convert_from_nx(graph: Any, **_: Any) -> Any:
    """Return the graph itself, so that each call reads the weights that it names, as they are then."""
    # With nothing converted there is nothing to cache, and no cause for NetworkX's warning about a stale cache.
    cache = getattr(graph, "__networkx_cache__", None) or {}
    cache.get("backends", {}).pop("commtag", None)
    return graph


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    return result


def get_info() -> dict[str, Any]:
    """Describe the backend to NetworkX, which adds this to the documentation of its functions."""
    note = "Directed graphs are declined. The same seed gives other communities than in NetworkX."
    return {
        "backend_name": "commtag",
        "project": "commtag",
        "package": "commtag",
        "short_summary": "Communities by multilevel label propagation, in a compiled program.",
        "functions": {name: {"additional_docs": note} for name in _SERVED},
    }


_ONE_PARTITION = "it expects the one partition of the karate club that NetworkX's Louvain finds with its seed"

#: NetworkX's tests that need not pass, with the reason for each.
EXCUSED_TESTS = {
    "test_louvain.py::test_karate_club_partition": _ONE_PARTITION,
    "test_louvain.py::test_undirected_selfloops": _ONE_PARTITION,
    "test_louvain.py::test_none_weight_param": _ONE_PARTITION,
}


def on_start_tests(items: list[Any]) -> None:
    import pytest

    for item in items:
        if reason := EXCUSED_TESTS.get(f"{item.path.name}::{item.name}"):
            item.add_marker(pytest.mark.xfail(reason=reason, raises=AssertionError, strict=False))
