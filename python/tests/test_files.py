import datetime
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import commtag


@pytest.mark.parametrize("name", ["g.gml", "g.graphml.gz", "g.gexf", "g.json", "g.dot"])
@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph])
def test_a_round_trip_keeps_everything(name: str, kind: Any) -> None:
    graph = kind(title="Friends")
    graph.add_node("Ann Lee", age=31, tags=["a", "b"])
    graph.add_node("Zoë")
    graph.add_edges_from([("Ann Lee", "Bo", {"weight": 0.5}), ("Ann Lee", "Bo", {"weight": 2.5}), ("Bo", "Bo", {})])
    commtag.write(graph, name)
    back = commtag.read(name)
    assert type(back) is kind and list(back) == list(graph)
    assert nx.utils.graphs_equal(back, graph)


@pytest.mark.parametrize("name", ["g.csv", "g.parquet", "g.graphml", "g.net"])
def test_integers_stay_integers(name: str) -> None:
    graph = nx.Graph([(10, 20, {"weight": 1.5}), (20, 5, {"weight": 2.5})])
    commtag.write(graph, Path(name))
    assert nx.utils.edges_equal(commtag.read(name).edges(data=True), graph.edges(data=True))


def test_networkx_reads_what_is_written_and_the_reverse() -> None:
    graph = nx.MultiGraph()
    graph.add_edge("a", "b", key="knows", since=np.int64(2020), met=datetime.date(2020, 1, 2), scores=np.array([0.5, 1.5]))
    commtag.write(graph, "g.gml")
    assert list(nx.read_gml("g.gml").edges(keys=True, data=True)) == [
        ("a", "b", "knows", {"since": 2020, "met": "2020-01-02", "scores": [0.5, 1.5]})
    ]
    assert list(commtag.read("g.gml").edges(keys=True)) == [("a", "b", "knows")]

    Path("g.json").write_text('{"nodes": [{"id": [0, 1]}, {"id": 1}, {"id": "2"}], "edges": [{"source": [0, 1], "target": "2"}]}')
    assert list(commtag.read("g.json")) == [(0, 1), 1, "2"]


def test_a_file_that_networkx_refuses() -> None:
    Path("old.gml").write_text("graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] edge [ source 1 target 2 ] ]")
    with pytest.raises(nx.NetworkXError):
        nx.read_gml("old.gml")
    assert list(commtag.read("old.gml").edges) == [(1, 2, 0), (1, 2, 1)]


def test_no_name_of_an_attribute_is_reserved() -> None:
    Path("edges.csv").write_text("a;b;source\nx;y;census\n")
    graph = commtag.read("edges.csv", source_column="a", target_column="b", directed=True)
    assert graph.is_directed() and list(graph.edges(data=True)) == [("x", "y", {"source": "census"})]


def test_a_frame_is_written_with_its_columns() -> None:
    edges = pd.DataFrame({"source": ["a"], "target": ["b"], "at": pd.to_datetime(["2024-05-01 12:00+02:00"]), "ok": [True]})
    commtag.write(edges, "out", to="json")
    assert commtag.read("out", from_="json").edges["a", "b"] == {"at": "2024-05-01T10:00:00.000000Z", "ok": True}


def test_a_loss_is_a_warning_and_a_fault_an_error() -> None:
    with pytest.warns(commtag.CommtagWarning, match="club"):
        commtag.write(nx.karate_club_graph(), "g.csv")
    with pytest.raises(commtag.InputError, match="name a format with to") as caught:
        commtag.write(nx.path_graph(2), "g.unknown")
    assert "python" not in str(caught.value)
    Path("bad.gml").write_text("graph [\n node [ id 1 ]\n edge [ source 1 target 2 ]\n]")
    with pytest.raises(commtag.InputError, match=r"^bad\.gml:3: "):
        commtag.read("bad.gml")
    with pytest.raises(TypeError, match="did you mean 'from_'"):
        commtag.read("bad.gml", format="gml")  # type: ignore[call-arg]
