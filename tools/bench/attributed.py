"""Data and peers for graphs whose nodes have attributes.

Usage: attributed.py TASK ARGUMENT...

A table of nodes is CSV or Parquet, and its first column holds the ids.
"""

import json
import random
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import igraph
import numpy as np
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq
from labeled import rows
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.metrics import adjusted_mutual_info_score
from sklearn.neighbors import kneighbors_graph

NEIGHBORS = 10
BATCH = 10_000


def read_nodes(path: str) -> Any:
    if path.endswith(".parquet"):
        return pq.read_table(path)
    return pyarrow.csv.read_csv(path)


def features(table: Any) -> Any:
    """An embedding as it is, or else TF-IDF of the words in all columns."""
    columns = [column.to_pylist() for column in table.columns[1:]]
    if isinstance(columns[0][0], list):
        return np.array(columns[0])
    texts = [" ".join(str(cell or "") for cell in row) for row in zip(*columns)]
    return TfidfVectorizer().fit_transform(texts)


def peers(output: str, seed: str, edges: str, nodes: str, truth: str) -> None:
    """The AMI of Leiden on the edges, and with the exact nearest neighbours too.

    Those get half of all weight.
    """
    table = read_nodes(nodes)
    names = [str(name) for name in table.column(0).to_pylist()]
    number = {name: v for v, name in enumerate(names)}
    pairs = [(number[a], number[b]) for a, b, *_ in rows(edges)]
    graph = igraph.Graph(n=len(names), edges=pairs).simplify()
    known = {number[name]: label for name, label, *_ in rows(truth) if name in number}

    def ami(weights: list[float] | None) -> float:
        random.seed(int(seed))
        found = graph.community_leiden("modularity", weights=weights, n_iterations=-1)
        membership = found.membership
        ours = [membership[v] for v in known]
        return float(adjusted_mutual_info_score(list(known.values()), ours))

    scores = {"edges": ami(None)}
    near = kneighbors_graph(features(table), NEIGHBORS, metric="cosine").tocoo()
    weights = [1.0] * graph.ecount() + [graph.ecount() / near.nnz] * near.nnz
    graph.add_edges(zip(near.row.tolist(), near.col.tolist()))
    scores["both"] = ami(weights)
    Path(output).write_text(json.dumps(scores))


def variants(folder: str, edges: str, nodes: str) -> None:
    """The attributes shuffled, all rows reordered, and 1% of the nodes left out."""
    generator = np.random.default_rng(1)
    table, pairs = read_nodes(nodes), rows(edges)
    ids = table.column(0)

    def write(name: str, table: Any, pairs: list[list[str]]) -> None:
        pq.write_table(table, f"{folder}/{name}.parquet")
        lines = [" ".join(pair) + "\n" for pair in pairs]
        Path(f"{folder}/{name}.txt").write_text("".join(lines))

    reordered = table.take(generator.permutation(len(table)))
    write("shuffled", reordered.set_column(0, table.column_names[0], ids), pairs)
    write("reordered", reordered, [[b, a, *more] for a, b, *more in reversed(pairs)])
    fewer = reordered.slice(len(table) // 100)
    kept = {str(name) for name in fewer.column(0).to_pylist()}
    write("fewer", fewer, [pair for pair in pairs if kept.issuperset(pair[:2])])


def planted(source: str, length: int) -> Iterator[tuple[Any, Any]]:
    """Ids and vectors for an LFR graph: their community's, and as much noise."""
    known = np.loadtxt(f"{source}/truth.csv", dtype=int, delimiter=",", skiprows=1)
    generator = np.random.default_rng(1)
    centers = generator.standard_normal((known[:, 1].max() + 1, length), np.float32)
    for start in range(0, len(known), BATCH):
        ids, communities = known[start : start + BATCH].T
        noise = generator.standard_normal((len(ids), length), np.float32)
        yield ids, (centers[communities] + noise) / np.float32(np.sqrt(2 * length))


def parquet(output: str, source: str, length: str) -> None:
    schema = pa.schema({"id": pa.int64(), "embedding": pa.list_(pa.float32())})
    with pq.ParquetWriter(output, schema, use_dictionary=False) as out:
        for ids, vectors in planted(source, int(length)):
            lists = pa.FixedSizeListArray.from_arrays(vectors.ravel(), int(length))
            out.write_table(pa.table({"id": ids, "embedding": lists}).cast(schema))


def neo4j(output: str, source: str, length: str) -> None:
    """The same as a table for Neo4j's bulk import."""
    row = "%d," + ";".join(["%.4f"] * int(length)) + "\n"
    with open(output, "w") as out:
        out.write("id:ID,embedding:float[]\n")
        for ids, vectors in planted(source, int(length)):
            out.writelines(row % (v, *x.tolist()) for v, x in zip(ids, vectors))


TASKS: dict[str, Callable[..., None]] = {
    "peers": peers,
    "variants": variants,
    "parquet": parquet,
    "neo4j": neo4j,
}

if __name__ == "__main__":
    TASKS[sys.argv[1]](*sys.argv[2:])
