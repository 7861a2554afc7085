"""similar_by, with attributes in the forms that Python has for them."""

from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import commtag

TOPICS = np.arange(90) % 3
GROUPS = [set(range(topic, 90, 3)) for topic in range(3)]


def embeddings() -> Any:
    rng = np.random.default_rng(1)
    return (rng.normal(size=(3, 64))[TOPICS] + rng.normal(scale=0.2, size=(90, 64))).astype("float32")


def is_by_topic(result: commtag.Result) -> bool:
    """Report whether no community mixes topics, and most nodes have found others of theirs."""
    placed = [community for community in result.communities if len(community) > 1]
    return sum(map(len, placed)) >= 89 and all(any(community <= group for group in GROUPS) for community in placed)


@pytest.mark.parametrize("form", [np.asarray, np.ndarray.tolist, list], ids=["arrays", "lists", "lists of numpy's numbers"])
def test_embeddings_on_the_nodes(form: Any) -> None:
    graph = nx.empty_graph(90)
    nx.set_node_attributes(graph, {node: form(vector) for node, vector in enumerate(embeddings()) if node != 5}, "vector")
    with pytest.warns(commtag.CommtagWarning, match='similar_by="vector".* no value'):
        result = commtag.detect(graph, similar_by="vector", resolution=1)
    assert is_by_topic(result) and {5} in result.communities


def test_one_array_for_all_nodes() -> None:
    assert is_by_topic(commtag.detect(nx.empty_graph(90), similar_by=embeddings(), resolution=1))


def test_a_frame_of_nodes_alone_or_beside_edges() -> None:
    texts = ["the chess opening and the endgame", "a rowing boat on the river", "an opera singer and her aria"]
    nodes = pd.DataFrame({"vector": list(embeddings()), "bio": [f"{texts[topic]} {i}" for i, topic in enumerate(TOPICS)]})
    assert is_by_topic(commtag.detect(nodes, similar_by=["vector", "bio:text"], resolution=1))
    edges = pd.DataFrame({"source": [0, 1, 2], "target": [3, 4, 5]})
    assert is_by_topic(commtag.detect(edges, nodes=nodes, similar_by="vector", similar_weight=0.9, resolution=1))
