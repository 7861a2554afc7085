"""Make the benchmark's graphs. Usage: graphs.py KIND FOLDER ARGUMENT...

Each kind but tables and matrix writes FOLDER/edges.txt, with the nodes numbered from 0.
"""

import gzip
import random
import sys
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import Any

import igraph
import networkit as nk

LFR_ATTEMPTS = 50


def write_edges(graph: Any, folder: Path) -> None:
    nk.graphio.EdgeListWriter(" ", 0).write(graph, str(folder / "edges.txt"))


def write_linked(graph: Any, folder: Path) -> None:
    """Write the graph without loops and isolated nodes."""
    graph.removeSelfLoops()
    for v in [v for v in graph.iterNodes() if graph.degree(v) == 0]:
        graph.removeNode(v)
    ids = nk.graphtools.getContinuousNodeIds(graph)
    write_edges(nk.graphtools.getCompactedGraph(graph, ids), folder)


def lfr(
    folder: Path,
    nodes: str,
    degree: str,
    max_degree: str,
    smallest: str,
    largest: str,
    mu: str,
    seed: str,
) -> None:
    """An LFR graph, with its planted communities in truth.csv."""
    nk.setSeed(int(seed), False)
    # Some draws have a hub that fits in no community; those are drawn again.
    for attempt in range(1, LFR_ATTEMPTS + 1):
        generator = nk.generators.LFRGenerator(int(nodes))
        generator.generatePowerlawDegreeSequence(int(degree), int(max_degree), -2)
        generator.generatePowerlawCommunitySizeSequence(int(smallest), int(largest), -1)
        generator.setMu(float(mu))
        try:
            generator.run()
            break
        except RuntimeError:
            if attempt == LFR_ATTEMPTS:
                raise
    write_edges(generator.getGraph(), folder)
    with (folder / "truth.csv").open("w") as out:
        out.write("node,community\n")
        out.writelines(
            f"{v},{c}\n" for v, c in enumerate(generator.getPartition().getVector())
        )


def rmat(folder: Path, scale: str, edge_factor: str) -> None:
    """An R-MAT graph with the Graph500 probabilities, less its isolated nodes."""
    nk.setSeed(1, False)
    graph = nk.generators.RmatGenerator(
        int(scale), int(edge_factor), 0.57, 0.19, 0.19, 0.05
    ).generate()
    write_linked(graph, folder)


def attachment(folder: Path, nodes: str, edges_each: str) -> None:
    """Barabási and Albert's preferential attachment."""
    nk.setSeed(1, False)
    generator = nk.generators.BarabasiAlbertGenerator(int(edges_each), int(nodes))
    write_linked(generator.generate(), folder)


def hyperbolic(folder: Path, nodes: str, degree: str) -> None:
    """A random hyperbolic graph, less its isolated nodes."""
    nk.setSeed(1, False)
    generator = nk.generators.HyperbolicGenerator(int(nodes), int(degree))
    write_linked(generator.generate(), folder)


def grid(folder: Path, side: str) -> None:
    """A square lattice."""
    lattice = igraph.Graph.Lattice([int(side)] * 2, circular=False)
    lattice.write_edgelist(str(folder / "edges.txt"))


def hub(folder: Path, neighbors: str) -> None:
    """One node joined to all others, which form five-cliques."""
    with (folder / "edges.txt").open("w") as out:
        for v in range(1, int(neighbors) + 1):
            out.write(f"0 {v}\n")
            out.writelines(f"{w} {v}\n" for w in range(v - (v - 1) % 5, v))


def uniform(folder: Path, edges: str, *extensions: str) -> None:
    """A random graph of mean degree 20, also as igraph writes each extension."""
    random.seed(1)
    graph = igraph.Graph.Erdos_Renyi(n=max(50, int(edges) // 10), m=int(edges))
    graph.write_edgelist(str(folder / "edges.txt"))
    for extension in extensions:
        graph.write(str(folder / f"edges.{extension}"))


def renumbered(folder: Path, source: str) -> None:
    """A gzipped edge list as a simple graph, with no weights and no unused numbers."""
    with gzip.open(source, "rt") as lines:
        rows = [line.split() for line in lines]
    edges = [row[:2] for row in rows if len(row) >= 2 and row[0] != row[1]]
    names = sorted({v for edge in edges for v in edge}, key=lambda v: (len(v), v))
    number = {v: i for i, v in enumerate(names)}
    simple = {tuple(sorted((number[v], number[w]))) for v, w in edges}
    with (folder / "edges.txt").open("w") as out:
        out.writelines(f"{v} {w}\n" for v, w in sorted(simple))


def matrix(folder: Path, source: str) -> None:
    """The graph in the folder source as edges.mtx, with each edge once."""
    graph = igraph.Graph.Read_Edgelist(f"{source}/edges.txt")
    with (folder / "edges.mtx").open("w") as out:
        out.write("%%MatrixMarket matrix coordinate pattern general\n")
        out.write(f"{graph.vcount()} {graph.vcount()} {graph.ecount()}\n")
        out.writelines(f"{v + 1} {w + 1}\n" for v, w in graph.get_edgelist())


def tables(folder: Path, source: str, style: str) -> None:
    """The LFR graph in the folder source, as the tables of Neo4j's bulk import.

    The style "uuids" adds a UUID to each node and a weight to each relationship.
    """
    random.seed(1)
    rich = style == "uuids"
    with open(f"{source}/truth.csv") as rows, (folder / "nodes.csv").open("w") as out:
        next(rows)
        out.write("id:ID,uuid\n" if rich else "id:ID\n")
        for row in rows:
            more = f",{uuid.UUID(int=random.getrandbits(128))}" if rich else ""
            out.write(f"{row.split(',')[0]}{more}\n")
    with open(f"{source}/edges.txt") as rows, (folder / "edges.csv").open("w") as out:
        out.write(":START_ID,:END_ID" + (",weight:double\n" if rich else "\n"))
        for row in rows:
            more = f",{0.5 + random.random():.2f}" if rich else ""
            out.write(f"{row.rstrip().replace(' ', ',')}{more}\n")


KINDS: dict[str, Callable[..., None]] = {
    "lfr": lfr,
    "rmat": rmat,
    "attachment": attachment,
    "hyperbolic": hyperbolic,
    "grid": grid,
    "hub": hub,
    "uniform": uniform,
    "renumbered": renumbered,
    "matrix": matrix,
    "tables": tables,
}

if __name__ == "__main__":
    nk.setNumberOfThreads(1)  # on more, a seed does not fix the graph
    KINDS[sys.argv[1]](Path(sys.argv[2]), *sys.argv[3:])
