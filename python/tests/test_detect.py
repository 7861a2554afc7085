import html
import json
import os
import pickle
import signal
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import networkx as nx
import pytest

import commtag
from commtag._command import find_binary


def test_a_graph_gives_what_its_file_gives() -> None:
    graph = nx.les_miserables_graph()
    nx.write_graphml(graph, "novel.graphml")
    command = [find_binary(), "detect", "novel.graphml", "--levels", "--json", "-o", "nodes.csv", "--community-output", "groups.csv"]
    summary = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    result = commtag.detect(graph, levels=True)

    assert result.summary["modularity"] == summary["modularity"]
    assert result.membership == commtag.detect(Path("novel.graphml"), levels=True).membership
    assert result.levels[summary["level"]] == result.communities
    assert len(result.bridges) == summary["bridges"] and result.bridges == set(result.bridge_to)
    for table, path in [(result.to_pandas(), "nodes.csv"), (result.to_pandas("communities"), "groups.csv")]:
        header, *rows = Path(path).read_text().splitlines()
        assert list(table.columns) == header.split(",") and len(table) == len(rows)
    assert str(result.to_pandas("communities")["fingerprint"][0]) in Path("groups.csv").read_text()


def test_a_files_integers_are_integers(cliques: nx.Graph) -> None:
    nx.write_edgelist(cliques, "edges.txt", data=False)
    assert commtag.detect("edges.txt").membership == commtag.detect(cliques).membership


def test_graphs_without_edges() -> None:
    assert commtag.detect(nx.empty_graph(3), levels=True).communities == [{0}, {1}, {2}]
    with pytest.warns(commtag.CommtagWarning, match="empty"):
        nothing = commtag.detect(nx.Graph())
    assert nothing.communities == [] and len(nothing.to_pandas()) == 0


def test_weight_means_what_it_does_in_networkx() -> None:
    graph = nx.cycle_graph(4)
    nx.set_edge_attributes(graph, {(0, 1): {"weight": 9}, (2, 3): {"weight": 9}, (1, 2): {"cost": 9.5}, (0, 3): {"cost": 9.5}})
    assert commtag.detect(graph, resolution=1).communities == [{0, 1}, {2, 3}]
    assert commtag.detect(graph, resolution=1, weight="cost").communities == [{0, 3}, {1, 2}]
    assert not commtag.detect(graph, weight=None).summary["weighted"]
    assert not commtag.detect(nx.cycle_graph(4), weight="weight").summary["weighted"]


def test_keywords_reach_the_command(cliques: nx.Graph) -> None:
    result = commtag.detect(cliques, algorithm="niblpa", alpha=0.5, bridges="none", max_size=4, seed=None)
    assert (result.summary["algorithm"], result.summary["params"]["alpha"], result.bridges) == ("niblpa", 0.5, set())
    assert max(map(len, result.communities)) <= 4
    assert commtag.detect(cliques, param={"resolution": 2}).summary["params"]["resolution"] == 2


def test_node_values_by_name_by_dict_and_as_sets(cliques: nx.Graph, planted: list[set[int]]) -> None:
    team = {node: f"team {node // 6}" for node in cliques}
    nx.set_node_attributes(cliques, team, "team")
    for truth in ["team", team, iter(planted), list(team.values()), commtag.detect(cliques)]:
        assert commtag.detect(cliques, truth=truth).summary["truth"]["nmi"] == pytest.approx(1)
    apart = commtag.detect(cliques, fixed={2: "a", 3: "b"}).membership
    assert apart[2] != apart[3]
    assert commtag.detect(cliques, group_by={node: node % 2 for node in cliques}).summary["groups"] == 2


def test_only_named_attributes_are_sent_unless_a_graph_is_written(cliques: nx.Graph) -> None:
    nx.set_node_attributes(cliques, "node secret", "note")
    nx.set_edge_attributes(cliques, "edge secret", "note")
    command = commtag.detect(cliques)._command
    assert command is not None and b"secret" not in b"".join(command.files["graph"])

    result = commtag.detect(cliques, output="tagged.txt", to="gml", community_output=Path("groups.csv"))
    assert result.summary["outputs"] == ["tagged.txt", "groups.csv"]
    node = nx.read_gml("tagged.txt").nodes["7"]
    assert (node["note"], node["community"]) == ("node secret", result.membership[7])


def test_a_retired_id_never_returns(cliques: nx.Graph) -> None:
    result = commtag.detect(cliques)
    used = set(result.membership.values())
    for start in (100, 200, 300):
        highest = max(result.membership.values())
        cliques.remove_nodes_from([node for node, number in result.membership.items() if number == highest])
        result = commtag.detect(cliques, previous=pickle.loads(pickle.dumps(result)))
        kept = result.membership
        cliques.update(nx.complete_graph(range(start, start + 6)))
        result = commtag.detect(cliques, previous=result)
        assert kept.items() <= result.membership.items()
        assert result.membership[start] not in used
        used.add(result.membership[start])


def test_a_result_from_another_process_serves_as_previous() -> None:
    make = "nx.relabel_nodes(nx.ring_of_cliques(4, 6), lambda v: frozenset({str(v), 'a', 'b'}))"
    script = f"import pickle, commtag, networkx as nx; open('last', 'wb').write(pickle.dumps(commtag.detect({make}, levels=True)))"
    subprocess.run([sys.executable, "-c", script], check=True, env={**os.environ, "PYTHONHASHSEED": "1"})
    last = pickle.loads(Path("last").read_bytes())
    graph = nx.relabel_nodes(nx.ring_of_cliques(4, 6), lambda v: frozenset({str(v), "a", "b"}))
    graph.update(nx.complete_graph(7))  # the largest, which a fresh run would number 0

    result = commtag.detect(graph, levels=True, previous=last)
    assert last.membership.items() <= result.membership.items()
    assert (result.summary["start"], result.summary["changes"]["new"]) == ("previous", 7)


def test_other_settings_than_the_first_runs_are_noticed(cliques: nx.Graph) -> None:
    with pytest.warns(commtag.CommtagWarning, match="resolution"):
        assert commtag.detect(cliques, resolution=2, previous=commtag.detect(cliques)).summary["start"] == "fresh"


def test_a_notebook_shows_the_report(cliques: nx.Graph) -> None:
    graph = nx.relabel_nodes(cliques, {0: "<b>Ann</b>"})
    result = commtag.detect(graph, output="nodes.csv")
    unreported = pickle.loads(pickle.dumps(result))
    graph.clear()
    os.remove("nodes.csv")

    assert "Ann" in result.report() and "<b>Ann" not in result.report()
    assert html.escape(result.report()) in str(result._repr_html_())
    assert os.listdir() == []
    assert pickle.loads(pickle.dumps(result)).report() == result.report()
    assert unreported._repr_html_() is None and "communities=4" in repr(unreported)


def test_the_report_is_never_of_another_result(cliques: nx.Graph) -> None:
    nx.write_gml(cliques, "graph.gml")
    result = commtag.detect("graph.gml")
    nx.write_gml(nx.ring_of_cliques(3, 8), "graph.gml")
    with pytest.raises(commtag.Error, match="has changed"):
        result.report()


def test_the_commands_variables_do_not_count(cliques: nx.Graph, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("COMMTAG_DETECT_ALGORITHM", "components")
    assert len(commtag.detect(cliques).communities) == 4


@pytest.mark.parametrize("weight", [-1, float("nan"), "heavy"])
def test_a_bad_weight_names_the_callers_nodes(weight: Any) -> None:
    with pytest.raises(commtag.InputError) as caught:
        commtag.detect(nx.Graph([(1, 2, {"weight": 1}), ("1", (0, "a"), {"weight": weight})]))
    assert caught.value.nodes == ["1", (0, "a")] and "unweighted" in caught.value.keywords
    assert str(caught.value).startswith("the edge between '1' and (0, 'a') has the weight") and "--" not in str(caught.value)
    assert pickle.loads(pickle.dumps(caught.value)).nodes == caught.value.nodes


@pytest.mark.parametrize(
    ("keywords", "keyword"),
    [
        ({"min_size": "many"}, "min_size"),
        ({"min_size": [3]}, "min_size"),
        ({"min_size": 9, "max_size": 3}, "max_size"),
        ({"resolution": -1}, "resolution"),
        ({"algorithm": "best"}, "algorithm"),
        ({"weight": "cost"}, "weight"),
        ({"truth": "team"}, "truth"),
        ({"truth": {"stranger": 1}}, "truth"),
        ({"fixed": {0: [1, 2]}}, "fixed"),
        ({"separator": ";"}, "separator"),
        ({"previous": {0: 1}}, "previous"),
        ({"truth": [1, 2]}, "truth"),
    ],
)
def test_a_bad_keyword_is_named(cliques: nx.Graph, keywords: dict[str, Any], keyword: str) -> None:
    with pytest.raises(commtag.InputError, match=keyword) as caught:
        commtag.detect(cliques, **keywords)
    assert keyword in caught.value.keywords and set(caught.value.keywords) <= {"param", *keywords}
    assert "--" not in str(caught.value)


def test_other_mistakes(cliques: nx.Graph) -> None:
    with pytest.raises(TypeError, match="'minsize'; did you mean 'min_size'"):
        commtag.detect(cliques, minsize=3)  # type: ignore[call-arg]
    with pytest.raises(TypeError, match="not a list"):
        commtag.detect([(0, 1)])
    with pytest.raises(commtag.InputError, match="no node of this graph, but such as 'a'"):
        commtag.detect(cliques, previous=commtag.detect(nx.path_graph("ab")))
    with pytest.raises(FileNotFoundError):
        commtag.detect("absent.gml")
    with pytest.raises(commtag.GuardError, match="max_largest"):
        commtag.detect(cliques, max_largest=0.1)


def test_a_warning_names_keywords_and_the_callers_line() -> None:
    Path("edges.csv").write_text("source,target,value\na,b,2\n")
    with pytest.warns(commtag.CommtagWarning, match='weight="value" would use it') as caught:
        commtag.detect("edges.csv")
    assert caught[0].filename == __file__


@pytest.mark.skipif(os.name == "nt", reason="needs a named pipe")
def test_ctrl_c_ends_the_child_and_leaves_no_file(scratch: Path) -> None:
    os.mkfifo("edges.csv")
    script = "import signal, commtag; signal.signal(2, signal.default_int_handler); commtag.detect('edges.csv', output='nodes.csv')"
    python = subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE, text=True)
    with open("edges.csv", "wb", buffering=0) as pipe:  # This waits until the binary reads.
        assert list(scratch.iterdir()) != []
        time.sleep(0.2)  # until Python waits for it
        python.send_signal(signal.SIGINT)  # to Python alone, as from a notebook
        assert "KeyboardInterrupt" in python.communicate(timeout=60)[1]
        with pytest.raises(BrokenPipeError):
            pipe.write(b"a,b\n")
    assert os.listdir() == ["edges.csv"]


def test_no_library_is_imported_unasked(cliques: nx.Graph) -> None:
    nx.write_gml(cliques, "graph.gml")
    script = "import sys, commtag; commtag.detect('graph.gml'); assert not {'networkx', 'numpy', 'pandas', 'scipy'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)
