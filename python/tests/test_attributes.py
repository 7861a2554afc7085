"""The keywords that name attributes of the caller's nodes and edges."""

from datetime import date, datetime, timedelta
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import commtag

CUSTOMERS = [{"ann", "bo", "cy"}, {"di", "ed", "flo"}]


def orders() -> pd.DataFrame:
    """Each group buys its own two products, and all have viewed one."""
    bought = [(who, ("item", 2 * i + j), "BOUGHT") for i, group in enumerate(CUSTOMERS) for who in sorted(group) for j in (0, 1)]
    viewed = [(who, "ad", "VIEWED") for who, _, _ in bought[::2]]
    return pd.DataFrame(bought + viewed, columns=["customer", "product", "type"])


@pytest.mark.parametrize("kind", ["frame", "directed", "undirected"])
def test_things_link_their_members_and_get_no_community(kind: str) -> None:
    graph: Any = orders()
    if kind != "frame":
        graph = nx.DiGraph() if kind == "directed" else nx.Graph()
        graph.add_nodes_from(orders()["product"], bipartite=1)  # first, so that NetworkX lists them as sources
        graph.add_edges_from((who, what, {"type": how}) for who, what, how in orders().itertuples(index=False))
    result = commtag.detect(graph, via="BOUGHT", resolution=1)
    assert result.communities == CUSTOMERS
    assert set(result.to_pandas()["node"]) == set(result.membership) == CUSTOMERS[0] | CUSTOMERS[1]
    assert commtag.detect(graph, via="BOUGHT", resolution=1, previous=result).membership == result.membership
    assert commtag.detect(orders()[["customer", "product"]], via="*", via_max=3, resolution=1).communities == CUSTOMERS


def test_an_undirected_graph_must_say_which_nodes_are_things() -> None:
    with pytest.raises(commtag.InputError, match="bipartite=1"):
        commtag.detect(nx.path_graph(3), via="*")


def test_types_select_and_weigh_edges() -> None:
    graph = nx.Graph([(0, 1, {"kind": "A"}), (2, 3, {"kind": "A"}), (1, 2, {"kind": "B"}), (0, 3, {"kind": "B"})])
    assert commtag.detect(graph, type_attribute="kind", type=["A"], resolution=1).communities == [{0, 1}, {2, 3}]
    assert commtag.detect(graph, type_attribute="kind", type_weight={"B": 3}, resolution=1).communities == [{0, 3}, {1, 2}]
    with pytest.raises(commtag.InputError, match='no edge of the type "C"'):
        commtag.detect(graph, type_attribute="kind", type="C")


@pytest.mark.parametrize("kind", [date.fromisoformat, datetime.fromisoformat, np.datetime64, pd.Timestamp, "frame", "zoned"])
def test_old_edges_fade(kind: Any) -> None:
    edges = pd.DataFrame({"source": [0, 2, 1, 0], "target": [1, 3, 2, 3], "at": ["2024-01-01"] * 2 + ["2024-01-31", None]})
    if isinstance(kind, str):
        graph = edges.assign(at=pd.to_datetime(edges["at"]).dt.tz_localize("Europe/Paris" if kind == "zoned" else None))
    else:
        graph = nx.Graph((v, w, {"at": kind(at)} if isinstance(at, str) else {}) for v, w, at in edges.itertuples(index=False))
    result = commtag.detect(graph, time="at", half_life=timedelta(days=10), resolution=1)
    assert result.communities == [{0, 3}, {1, 2}]
    assert result.summary["modularity"] == pytest.approx(2 / 2.25 - 0.5)  # The old edges weigh 1/8.


def test_scores_arrive_as_columns(cliques: nx.Graph) -> None:
    result = commtag.detect(cliques, scores=True)
    table = result.to_pandas().set_index("node")
    assert (table["innerShare"][3], table["bridgeScore"].dtype) == (1, "float64")
    assert table["innerShare"][0] == pytest.approx(5 / 6, abs=0.05)
    assert commtag.detect(cliques, scores=True, inertia=0.5, previous=result, changes_output="changes.csv").membership == result.membership
    assert Path("changes.csv").exists()


def test_captions_and_keywords_arrive_in_the_community_table(cliques: nx.Graph) -> None:
    hobbies = ["chess", "rowing", "opera", "gardens"]
    for node, data in cliques.nodes(data=True):
        data.update(name=f"Member {node}", bio=f"member {node} likes {hobbies[node // 6]} a lot", tags={"all", hobbies[node // 6]})
    for describe in ["bio:text", ["tags"]]:
        result = commtag.detect(cliques, caption="name", describe=describe)
        table = result.to_pandas("communities").set_index("community")
        assert [table["keywords"][result.membership[node]][0] for node in (0, 6, 12, 18)] == hobbies
    assert "Member 0" in table["top"][result.membership[0]]
