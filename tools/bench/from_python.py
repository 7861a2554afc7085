"""Time one tool from a graph in memory to a list of communities. Usage: from_python.py TOOL graph|frame EDGES THREADS"""

import json
import random
import sys
import time
import warnings
from collections.abc import Callable
from typing import Any

import igraph
import networkx as nx
import numpy as np
import pandas as pd

import commtag

MEAN_DEGREE, COMMUNITY_SIZE, MIXING = 20, 100, 0.3


def planted_edges(count: int) -> Any:
    """Return a frame of distinct edges in random order, between nodes whose numbers say nothing of their communities."""
    rng = np.random.default_rng(1)
    nodes = max(2 * count // MEAN_DEGREE, 40)
    size = min(COMMUNITY_SIZE, nodes // 4)
    sources = rng.integers(nodes, size=3 * count)
    inside = (sources // size * size + rng.integers(size, size=len(sources))) % nodes
    targets = np.where(rng.random(len(sources)) < MIXING, rng.integers(nodes, size=len(sources)), inside)
    ends = np.sort(rng.permutation(nodes)[np.column_stack([sources, targets])])
    frame = pd.DataFrame(ends[ends[:, 0] != ends[:, 1]], columns=["source", "target"])
    return frame.drop_duplicates().head(count).reset_index(drop=True)


def leiden(frame: Any) -> Any:
    """Take igraph's quickest way in, which uses the integers as they are, and its default of two iterations."""
    return list(igraph.Graph.DataFrame(frame, directed=False).community_leiden(objective_function="modularity"))


def main(tool: str, source: str, edges: str, threads: str) -> None:
    warnings.simplefilter("ignore", commtag.CommtagWarning)
    random.seed(1)
    tools: dict[str, Callable[[Any], Any]] = {
        "commtag": lambda graph: commtag.detect(graph, resolution=1, threads=int(threads)).communities,
        "louvain": lambda graph: nx.community.louvain_communities(graph, seed=1, backend="networkx"),
        "leiden": leiden,
    }

    def given(frame: Any) -> Any:
        return nx.Graph(frame.to_numpy().tolist()) if source == "graph" else frame

    tools[tool](given(planted_edges(100)))  # so that no import is timed
    frame = planted_edges(int(edges))
    graph = given(frame)
    start = time.perf_counter()
    communities = tools[tool](graph)
    seconds = time.perf_counter() - start

    judge = igraph.Graph.DataFrame(frame, directed=False)
    number_of = {node: number for number, members in enumerate(communities) for node in members}
    modularity = judge.modularity([number_of.get(node, 0) for node in range(judge.vcount())])
    print(json.dumps({"seconds": seconds, "modularity": modularity}))


if __name__ == "__main__":
    main(*sys.argv[1:])
