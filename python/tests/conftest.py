"""These tests need the package installed, or on PYTHONPATH with COMMTAG_BINARY set."""

import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path

import networkx as nx
import pytest


@pytest.fixture(autouse=True)
def scratch(tmp_path_factory: pytest.TempPathFactory, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Iterator[Path]:
    """Run each test in an empty folder, and fail it if it leaves a temporary file."""
    folder = tmp_path_factory.mktemp("scratch")
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.chdir(tmp_path)
    warnings.filterwarnings("ignore", message=".*(chance|nodes are bridges)")  # as is said of many a tiny or random graph
    yield folder
    assert list(folder.iterdir()) == []


@pytest.fixture
def cliques() -> nx.Graph:
    """Four cliques in a ring: 0 to 5, 6 to 11, 12 to 17 and 18 to 23."""
    return nx.ring_of_cliques(4, 6)


@pytest.fixture
def planted() -> list[set[int]]:
    return [set(range(start, start + 6)) for start in range(0, 24, 6)]
