"""Seeded random graphs of cliques, whose communities are beyond doubt, with awkward nodes."""

import dataclasses
import datetime
import itertools
import pickle
import random
from collections import Counter
from collections.abc import Hashable
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import commtag


@dataclasses.dataclass(frozen=True)
class Point:
    x: int


class Opaque:
    pass


AWKWARD: list[Hashable] = [
    "", " ", " a", "a ", "a b", "a,b", 'a"b', "'1'", "a\nb", "a\tb", "\0", "\ud800", "é", "e\u0301", "#x", "%x", "=1+1", "'=1+1",
    "node", "community", "source", "NA", "nan", "007", "1.0", "-", "--json", "(0, 1)", "()", "Opaque", "Opaque #2", "x" * 5000,
    (), (0,), ((0, 1), "a"), frozenset(), b"1", 2**70, str(2**70), -1, 0.5, "0.5", float("inf"), datetime.date(2024, 1, 1), "2024-01-01",
]  # fmt: skip


def awkward_nodes(rng: random.Random) -> list[Hashable]:
    nodes = list(AWKWARD)
    for i in range(6):
        nodes += [i, str(i), (0, i), ("0", i), frozenset({i, "a", "b"}), Point(i)]
    rng.shuffle(nodes)
    return nodes


def random_cliques(rng: random.Random, kind: type, nodes: list[Hashable]) -> tuple[Any, set[frozenset[Hashable]]]:
    """Return cliques and lone nodes, with self-loops and parallel edges, and the communities."""
    graph, groups = kind(), set()
    graph.add_nodes_from(nodes)
    while nodes:
        size = rng.choice([1, 4, 5, 6])
        group, nodes = nodes[:size], nodes[size:]
        groups.add(frozenset(group))
        edges = list(itertools.combinations(group, 2))
        graph.add_edges_from(edges + edges[:1])
        if rng.random() < 0.5:
            graph.add_edge(group[0], group[0])
    return graph, groups


def as_sets(communities: list[set[Hashable]]) -> set[frozenset[Hashable]]:
    return set(map(frozenset, communities))


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("seed", range(3))
def test_the_callers_own_nodes_come_back(kind: type, seed: int) -> None:
    rng = random.Random(seed)
    graph, groups = random_cliques(rng, kind, [Opaque(), Opaque(), Opaque(), *awkward_nodes(rng)])
    result = commtag.detect(graph, resolution=1, levels=True)

    assert as_sets(result.communities) == groups
    assert list(map(id, result.membership)) == list(map(id, graph))
    assert all(node in result.communities[number] for node, number in result.membership.items())
    assert all(nx.community.is_partition(graph, level) for level in result.levels)
    assert list(result.to_pandas()["node"]) == list(graph)
    for number, top in result.to_pandas("communities")[["community", "top"]].itertuples(index=False):
        assert set(top) <= set(graph) and (number >= len(groups) or set(top) <= result.communities[number])


@pytest.mark.parametrize("seed", range(4))
def test_ids_last_whatever_the_nodes_are(seed: int) -> None:
    rng = random.Random(seed)
    graph, _ = random_cliques(rng, nx.Graph, awkward_nodes(rng))
    first = commtag.detect(graph, resolution=1)
    gone = set().union(*rng.sample(first.communities, 6))
    graph.remove_nodes_from(gone)

    second = commtag.detect(graph, resolution=1, previous=pickle.loads(pickle.dumps(first)))
    assert second.membership == {node: first.membership[node] for node in graph}
    assert (second.summary["changes"]["vanished"], second.summary["changes"]["new"]) == (len(gone), 0)


@pytest.mark.parametrize("seed", range(3))
def test_the_order_of_insertion_does_not_matter(seed: int) -> None:
    rng = random.Random(seed)
    nodes = awkward_nodes(rng)
    edges = [tuple(rng.sample(nodes, 2)) for _ in range(200)]
    shuffled = [(w, v) for v, w in rng.sample(edges, len(edges))]
    expected = commtag.detect(nx.Graph(edges)).membership
    assert commtag.detect(nx.Graph(shuffled)).membership == expected
    assert commtag.detect(pd.DataFrame(shuffled, dtype=object)).membership == expected


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("weighted", [False, True])
def test_parallel_edges_add_up_and_loops_are_ignored(seed: int, weighted: bool) -> None:
    rng = random.Random(seed)
    multi = nx.MultiGraph()
    totals: Counter[tuple[int, int]] = Counter()
    for _ in range(300):
        v, w = sorted([rng.randrange(20), rng.randrange(20)])
        data = {"weight": rng.randint(1, 5)} if weighted and rng.random() < 0.7 else {}
        multi.add_edge(v, w, **data)
        totals[v, w] += data.get("weight", 1)
    simple = nx.Graph((v, w, {"weight": total}) for (v, w), total in totals.items() if v != w)

    result = commtag.detect(multi, resolution=1)
    assert result.membership == commtag.detect(simple, resolution=1).membership
    assert result.summary["modularity"] == pytest.approx(nx.community.modularity(simple, result.communities))


def test_equal_nodes_of_other_types_are_the_same_nodes(cliques: nx.Graph) -> None:
    first = commtag.detect(nx.relabel_nodes(cliques, lambda v: (np.int64(v), np.str_("a"))))
    second = commtag.detect(nx.relabel_nodes(cliques, lambda v: (float(v), "a")))
    assert first.membership == second.membership
    assert list(first.to_pandas("communities")["fingerprint"]) == list(second.to_pandas("communities")["fingerprint"])
