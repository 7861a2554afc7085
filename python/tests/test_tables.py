from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import commtag


@pytest.mark.parametrize("dtype", ["int64", "uint8", "Int32", "float64", "str", "category", "datetime64[s]"])
def test_the_node_table_merges_with_the_frame(cliques: nx.Graph, dtype: str) -> None:
    edges = nx.to_pandas_edgelist(cliques).astype(dtype)
    merged = edges.merge(commtag.detect(edges).to_pandas(), left_on="source", right_on="node")
    assert len(merged) == len(edges) and merged["community"].nunique() == 4


def test_a_frame_and_a_matrix_give_what_the_graph_gives() -> None:
    graph = nx.convert_node_labels_to_integers(nx.les_miserables_graph())
    expected = commtag.detect(graph)
    edges = nx.to_pandas_edgelist(graph)
    matrix = nx.to_scipy_sparse_array(graph)
    for result in [
        commtag.detect(edges[["weight", "target", "source"]]),
        commtag.detect(edges.set_axis(["a", "b", "n"], axis=1)[["n", "a", "b"]], weight="n"),
        commtag.detect(edges.set_axis([0, 1, 2], axis=1), source_column=1, target_column=0, weight=2),
        commtag.detect(edges.convert_dtypes(dtype_backend="pyarrow")),
        commtag.detect(matrix),
        commtag.detect(scipy.sparse.coo_matrix(scipy.sparse.tril(matrix))),
    ]:
        assert result.membership == expected.membership
        assert result.summary["modularity"] == pytest.approx(expected.summary["modularity"])


def test_large_integers_beside_floats_stay_apart() -> None:
    edges = pd.DataFrame({"source": [2**60, 2**60 + 1], "target": [1.0, 2.0]})
    assert set(commtag.detect(edges).membership) == {2**60, 2**60 + 1, 1, 2}


def test_gaps() -> None:
    edges = pd.DataFrame({"source": ["a", "b", None], "target": ["b", "c", "d"], "weight": [2, np.nan, 1]}, index=[7, 8, 9])
    before = edges.copy()
    with pytest.raises(commtag.InputError, match="the row 9 lacks an end"):
        commtag.detect(edges)
    assert commtag.detect(edges, missing_ends="drop").summary["edges"] == 2
    pd.testing.assert_frame_equal(edges, before)


def test_a_guess_at_the_ends_is_a_warning() -> None:
    with pytest.warns(commtag.CommtagWarning, match="source_column='a', target_column='b'") as caught:
        commtag.detect(pd.DataFrame({"a": [1], "b": [2], "c": [3]}))
    assert caught[0].filename == __file__


@pytest.mark.parametrize("ids", ["column", "index", "row numbers"])
def test_a_frame_of_nodes_adds_attributes_and_isolated_nodes(cliques: nx.Graph, ids: str) -> None:
    people = pd.DataFrame({"team": np.arange(25) // 6, "person": range(25)})
    shuffled = people.sample(frac=1, random_state=1)
    nodes = {"column": shuffled.rename(columns={"person": "id"}).reset_index(drop=True), "index": shuffled, "row numbers": people[["team"]]}
    result = commtag.detect(nx.to_pandas_edgelist(cliques), nodes=nodes[ids], truth="team")
    assert {24} in result.communities and result.summary["truth"]["nmi"] == pytest.approx(1)


def test_two_kinds_of_node_with_the_same_ids() -> None:
    ratings = pd.DataFrame({"user": [1, 2], "film": [2, 1]})
    assert commtag.detect(ratings, bipartite=True).membership.keys() == {("user", 1), ("user", 2), ("film", 1), ("film", 2)}
    matrix = scipy.sparse.csr_array([[1, 0, 0], [0, 1, 1]])
    assert {("row", 0), ("column", 0)} in commtag.detect(matrix, bipartite=True).communities


def test_a_matrix_keeps_isolated_nodes() -> None:
    assert commtag.detect(scipy.sparse.csr_array([[0, 1, 0], [1, 0, 0], [0, 0, 5]]), resolution=1).communities == [{0, 1}, {2}]


@pytest.mark.parametrize(
    ("graph", "keywords", "message"),
    [
        (pd.DataFrame({"a": [1]}), {}, "a column for each end"),
        (pd.DataFrame({"a": [1], "b": [2]}), {"source_column": "c"}, "source_column: the frame has no column 'c'"),
        (pd.DataFrame([[1, 2]], columns=["a", "a"]), {}, "several columns named 'a'"),
        (pd.DataFrame({"a": [1], "b": [[2, 3]]}), {}, "one node in each cell"),
        (pd.DataFrame({"a": [1], "b": [2]}), {"nodes": pd.DataFrame({"id": [1, 2, 2]})}, "the node 2 has several rows"),
        (pd.DataFrame({"a": ["x"], "b": ["y"]}), {"nodes": pd.DataFrame({"id": [1]})}, "neither the index nor a column"),
        (pd.DataFrame({"a": [1], "b": [2]}), {"truth": "team"}, "truth: no node has the attribute 'team'"),
        (pd.DataFrame({"a": [1], "b": [2]}), {"truth": [0, 1]}, "gives its nodes no order"),
        (nx.to_pandas_adjacency(nx.path_graph(5)), {}, "looks like an adjacency matrix"),
        (scipy.sparse.csr_array((2, 3)), {}, "bipartite=True"),
        (scipy.sparse.csr_array([[0, -1], [-1, 0]]), {}, 'between 0 and 1 has the weight -1.*negative="drop"'),
    ],
)
def test_bad_tables(graph: Any, keywords: dict[str, Any], message: str) -> None:
    with pytest.raises(commtag.InputError, match=message):
        commtag.detect(graph, **keywords)
