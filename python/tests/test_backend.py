import random
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest

from commtag import _backend

leiden = nx.community.leiden_communities


def test_networkxs_own_tests_pass() -> None:
    root = Path(nx.__file__).parent
    files = [str(root / f"algorithms/community/tests/test_{name}.py") for name in ("leiden", "louvain", "label_propagation")]
    # The plugin notes which tests reach the binary, since a declined call falls back on NetworkX and passes too.
    Path("served.py").write_text(
        "import os, sys\n"
        "def note(event, args):\n"
        "    if event == 'subprocess.Popen':\n"
        "        with open('served.txt', 'a') as file: print(os.environ.get('PYTEST_CURRENT_TEST'), file=file)\n"
        "sys.addaudithook(note)\n"
    )
    options = ["-p", "served", "-p", "no:cacheprovider", "--junitxml=report.xml", f"--confcutdir={root}"]
    command = [sys.executable, "-m", "pytest", *options, "--backend=commtag", "--fallback-to-nx", *files]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stdout + run.stderr

    cases = list(ElementTree.parse("report.xml").iter("testcase"))
    reasons = Counter(skipped.get("message") for case in cases for skipped in case.iter("skipped"))
    assert set(reasons) <= set(_backend.EXCUSED_TESTS.values()), run.stdout
    assert reasons.total() <= len(_backend.EXCUSED_TESTS)
    assert len(set(Path("served.txt").read_text().splitlines())) > len(cases) * 2 / 3


def test_each_call_takes_its_own_weights_and_the_present_ones() -> None:
    graph = nx.Graph([(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3), (2, 3, {"weight": 50})])
    assert nx.config.cache_converted_graphs
    assert {2, 3} in leiden(graph, backend="commtag")
    assert leiden(graph, weight=None, backend="commtag") == [{0, 1, 2}, {3, 4, 5}]
    graph[2][3]["weight"] = 1
    assert leiden(graph, backend="commtag") == [{0, 1, 2}, {3, 4, 5}]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("resolution", [0.5, 1, 2])
def test_self_loops_and_parallel_edges_count_as_in_networkx(seed: int, resolution: float) -> None:
    rng = random.Random(seed)
    graph = nx.MultiGraph(nx.planted_partition_graph(5, 8, 0.7, 0.05, seed=seed))
    graph.add_edges_from(rng.sample(list(graph.edges()), 30))
    graph.add_weighted_edges_from((v, v, rng.choice([1, 50])) for v in rng.choices(list(graph), k=12))
    ours = leiden(graph, resolution=resolution, seed=seed, backend="commtag")
    theirs = nx.community.louvain_communities(graph, resolution=resolution, seed=seed, backend="networkx")
    assert nx.community.is_partition(graph, ours)
    found, expected = (nx.community.modularity(graph, partition, resolution=resolution) for partition in (ours, theirs))
    assert found >= expected - 0.01


def test_resolution_zero_gives_the_components(cliques: nx.Graph) -> None:
    cliques.add_edge("a", "b")
    assert leiden(cliques, resolution=0, backend="commtag") == [set(range(24)), {"a", "b"}]


@pytest.mark.parametrize("make_seed", [int, random.Random, np.random.RandomState, np.random.default_rng])
def test_every_kind_of_seed_decides_the_result(make_seed: Any) -> None:
    graph = nx.cycle_graph(60)
    first, again, other = (list(nx.community.asyn_lpa_communities(graph, seed=make_seed(n), backend="commtag")) for n in (1, 1, 2))
    assert first == again != other


def test_what_would_be_ignored_is_declined(cliques: nx.Graph) -> None:
    louvain = nx.community.louvain_communities
    calls: list[tuple[Any, dict[str, Any]]] = [
        (cliques.to_directed(), {}),
        (cliques, {"threshold": 0.1}),
        (cliques, {"resolution": -1}),
        (nx.Graph([(0, 1, {"weight": -1})]), {}),
    ]
    for graph, arguments in calls:
        with pytest.raises(NotImplementedError):
            louvain(graph, backend="commtag", **arguments)
    with pytest.raises(NotImplementedError):
        nx.community.label_propagation_communities(cliques, backend="commtag")


def test_by_priority_it_takes_large_graphs_and_every_leiden(cliques: nx.Graph, monkeypatch: pytest.MonkeyPatch) -> None:
    large = nx.ring_of_cliques(10, 40)
    monkeypatch.setenv("COMMTAG_BINARY", "absent")  # so that a call that reaches commtag fails
    with nx.config.backend_priority(algos=["commtag"]):
        assert len(nx.community.louvain_communities(cliques, seed=1)) == 4
        with pytest.raises(FileNotFoundError):
            nx.community.louvain_communities(large)
        with pytest.raises(FileNotFoundError):
            leiden(cliques)
