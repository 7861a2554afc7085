"""Run a peer and print its figures as JSON. Usage: peers.py TASK ARGUMENT...

Each task imports only the library it runs, so that the peak memory of the
process is that peer's. Times leave out the interpreter's start and the imports.
"""

import json
import random
import sys
import time
from collections.abc import Callable, Iterable
from typing import Any

Figures = dict[str, float]


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    start = time.perf_counter()
    result = work()
    return result, time.perf_counter() - start


def write_table(path: str, rows: Iterable[tuple[int, int]]) -> None:
    with open(path, "w") as out:
        out.write("node,community\n")
        out.writelines(f"{v},{c}\n" for v, c in rows)


def networkit(algorithm: str, edges: str, table: str, threads: str) -> Figures:
    """Read an edge list and run PLP or PLM."""
    import networkit as nk

    nk.setNumberOfThreads(int(threads))
    graph, read = timed(lambda: nk.graphio.EdgeListReader(" ", 0).read(edges))
    detector, detect = timed(lambda: getattr(nk.community, algorithm)(graph).run())
    partition = detector.getPartition()
    write_table(table, ((v, partition[v]) for v in graph.iterNodes()))
    return {"seconds.read": read, "seconds.detect": detect}


def plm(edges: str, threads: str) -> Figures:
    import networkit as nk

    nk.setNumberOfThreads(int(threads))
    graph = nk.graphio.EdgeListReader(" ", 0).read(edges)
    detector, detect = timed(lambda: nk.community.PLM(graph).run())
    quality = nk.community.Modularity().getQuality(detector.getPartition(), graph)
    return {"seconds.detect": detect, "modularity": quality}


def networkx_lpa(edges: str, table: str) -> Figures:
    import networkx as nx

    graph, read = timed(lambda: nx.read_edgelist(edges, nodetype=int))
    found, detect = timed(
        lambda: list(nx.community.asyn_lpa_communities(graph, seed=1))
    )
    write_table(table, ((v, c) for c, nodes in enumerate(found) for v in nodes))
    return {"seconds.read": read, "seconds.detect": detect}


def igraph_read(path: str) -> Figures:
    import igraph

    igraph.Graph()  # the first graph imports NumPy, which must not be timed
    graph, read = timed(
        lambda: igraph.Graph.Read(path, "edgelist" if path.endswith(".txt") else None)
    )
    return {"seconds.read": read, "edges": graph.ecount()}


def igraph_leiden(edges: str, seeds: str) -> Figures:
    """The mean time that Leiden takes to converge."""
    import igraph

    graph = igraph.Graph.Read_Edgelist(edges, directed=False)
    total = 0.0
    for seed in range(int(seeds)):
        random.seed(seed)
        total += timed(lambda: graph.community_leiden("modularity", n_iterations=-1))[1]
    return {"seconds.detect": total / int(seeds)}


def pyarrow_read(path: str, threads: str) -> Figures:
    import pyarrow
    import pyarrow.compute
    import pyarrow.csv

    pyarrow.set_cpu_count(int(threads))

    def read() -> Any:
        table = pyarrow.csv.read_csv(path)
        return [table[end].dictionary_encode() for end in ("source", "target")]

    return {"seconds.read": timed(read)[1]}


def nmi(truth: str, table: str) -> Figures:
    """Score a node table against the truth, over the nodes in both."""
    import numpy as np
    from sklearn.metrics import normalized_mutual_info_score

    a, b = (
        np.loadtxt(path, dtype=np.int64, delimiter=",", skiprows=1, usecols=(0, 1))
        for path in (truth, table)
    )
    _, in_a, in_b = np.intersect1d(a[:, 0], b[:, 0], return_indices=True)
    return {"nmi": normalized_mutual_info_score(a[in_a, 1], b[in_b, 1])}


TASKS: dict[str, Callable[..., Figures]] = {
    task.__name__: task
    for task in (
        networkit,
        plm,
        networkx_lpa,
        igraph_read,
        igraph_leiden,
        pyarrow_read,
        nmi,
    )
}

if __name__ == "__main__":
    print(json.dumps(TASKS[sys.argv[1]](*sys.argv[2:])))
