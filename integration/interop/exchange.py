"""NetworkX's and igraph's side of exchange_test.go.

write DIR    has NetworkX write CLASS.FORMAT for each graph class and format.
check DIR    compares each CLASS.SOURCE.TARGET that commtag made of them with
             the graph behind it, and prints a line for each difference.
tags DIR     prints the tags that NetworkX finds in each tagged.FORMAT.
"""

import json
import re
import sys
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import igraph
import networkx as nx

Attrs = dict[str, Any]

CLASSES = {c.__name__: c for c in (nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph)}
MARKUP = ["gml", "net", "graphml", "json"]
LISTS = ["edgelist", "adjlist"]

WORDS = ["plain", "Zoë", "杭州", "🙂", "007", "7", "-1", "1.50", "a&b", "<tag>", "a,b", "[x]", "NaN", "50%"]
PHRASES = ["New York", " padded ", "it's here", "#1 fan", "C:\\new dir", "&amp; co"]
MARKUP_ONLY = ['say "hi"', "two\nlines", "tab\there", "ends\\", "&#34;"]
NUMBERS: Attrs = {"count": -3, "ratio": 0.1, "tiny": 1e-7, "huge": 1e300, "whole": 2.0}


def names(fmt: str) -> list[str]:
    """Return awkward names that NetworkX can read back from its own file."""
    if fmt in LISTS:
        return WORDS
    return WORDS + PHRASES + ([] if fmt == "net" else MARKUP_ONLY)


def values(fmt: str) -> Attrs:
    """Return awkward values that NetworkX can read back from its own file."""
    attrs: Attrs = {f"text{i}": text for i, text in enumerate(names(fmt))}
    if fmt == "adjlist":
        return {}
    if fmt == "net":
        return attrs
    attrs |= NUMBERS | {"flag": True, "empty": ""}
    if fmt != "edgelist":
        attrs |= {"nan": float("nan"), "inf": float("-inf")}
    if fmt != "gml":
        attrs |= {"long": 2**62 + 1, "big": 2**70}
    if fmt != "graphml":
        attrs |= {"several": [1, "two", 3.5], "one": [1], "none": [], "nested": {"a": {"b": [1, 2]}}}
    return attrs


def sample(cls: str, fmt: str) -> Any:
    """Return a graph with all that NetworkX can keep in the format."""
    g, nodes = CLASSES[cls](), names(fmt)
    weight: Attrs = {} if fmt == "adjlist" else {"weight": 2.5}
    nx.add_path(g, nodes, **weight)
    g.add_edge(nodes[0], nodes[0], **weight, **values(fmt))
    g.add_edge(nodes[1], nodes[0], **weight)
    g.add_edge(nodes[1], nodes[0], **weight)
    if fmt != "edgelist":
        g.add_node("isolated")
    if fmt in MARKUP:
        g.nodes[nodes[1]].update(values(fmt))
    if fmt in MARKUP and fmt != "net":
        g.graph.update(name='a "graph"', **NUMBERS)
        if g.is_multigraph():
            g.add_edge(nodes[0], nodes[1], key="own", weight=1.0)
    return g


def write(g: Any, path: Path) -> None:
    writers: dict[str, Callable[[Any, Path], object]] = {
        "gml": nx.write_gml,
        "net": nx.write_pajek,
        "graphml": nx.write_graphml,
        "json": lambda g, path: path.write_text(json.dumps(nx.node_link_data(g))),
        "edgelist": nx.write_edgelist,
        "adjlist": nx.write_adjlist,
    }
    writers[path.suffix[1:]](g, path)


def read(path: Path, cls: Any) -> Any:
    readers: dict[str, Callable[[Path], Any]] = {
        "gml": nx.read_gml,
        "net": read_pajek,
        "graphml": nx.read_graphml,
        "json": lambda path: nx.node_link_graph(json.loads(path.read_bytes())),
        "edgelist": lambda path: nx.read_edgelist(path, create_using=cls),
        "adjlist": lambda path: nx.read_adjlist(path, create_using=cls),
    }
    return readers[path.suffix[1:]](path)


def unescape(value: Any) -> Any:
    return re.sub(r"&#(\d+);", lambda m: chr(int(m[1])), value) if isinstance(value, str) else value


def read_pajek(path: Path) -> Any:
    """Decode Pajek's character references, which NetworkX leaves alone."""
    g = nx.relabel_nodes(nx.read_pajek(path), unescape)
    for *_, attrs in [*g.nodes(data=True), *g.edges(data=True)]:
        attrs.update({name: unescape(value) for name, value in attrs.items()})
    return g


def held(attrs: Attrs, fmt: str) -> Attrs:
    """Return attrs as NetworkX can get them from the format."""

    def value(name: str, x: Any) -> Any:
        is_text = isinstance(x, (list, dict)) if fmt == "graphml" else fmt == "net" and name != "weight"
        if is_text and not isinstance(x, str):
            return json.dumps(x, separators=(",", ":"))
        return int(x) if fmt == "gml" and isinstance(x, bool) else x

    return {name: value(name, x) for name, x in attrs.items()}


def describe(g: Any, source: str, target: str, convert: Callable[[Attrs], Attrs]) -> list[str]:
    """Spell out, with types, all of g that both formats can hold."""
    pajek = "net" in (source, target)
    added = {"node_default", "edge_default"} | ({"id", "x", "y", "shape", "key"} if pajek else set())
    if (source, target) == ("adjlist", "net"):
        added.add("weight")

    def spell(attrs: Attrs) -> str:
        return json.dumps({k: x for k, x in convert(attrs).items() if k not in added}, sort_keys=True)

    facts = [f"directed {g.is_directed()}"] + [f"node {v!r} {spell(attrs)}" for v, attrs in g.nodes(data=True)]
    keyed = g.is_multigraph() and not pajek
    for *ends, attrs in g.edges(data=True, keys=True) if keyed else g.edges(data=True):
        pair = ends[:2] if g.is_directed() else sorted(ends[:2])
        facts.append(f"edge {pair} {ends[2:]} {spell(attrs)}")
    if not pajek:
        facts += [f"graph {spell(g.graph)}", f"multigraph {g.is_multigraph()}"]
    return sorted(facts)


def check(path: Path) -> None:
    cls, source, target = path.name.split(".")
    want, got = sample(cls, source), read(path, CLASSES[cls])

    def expect(attrs: Attrs) -> Attrs:
        return held(held(attrs, "gml") if source == "gml" else attrs, target)

    wanted, found = describe(want, source, target, expect), describe(got, source, target, dict)
    if wanted != found:
        print(f"{path.name}: lacks {set(wanted) - set(found)}, has {set(found) - set(wanted)}")
    if target in ("gml", "net", "graphml"):
        h = igraph.read(str(path))
        if (h.vcount(), h.ecount(), h.is_directed()) != (len(want), want.size(), want.is_directed()):
            print(f"{path.name}: igraph reads {h.summary()}")


def main(command: str, folder: Path) -> None:
    warnings.simplefilter("ignore")
    if command == "write":
        for cls in CLASSES:
            for fmt in MARKUP + LISTS:
                write(sample(cls, fmt), folder / f"{cls}.{fmt}")
    elif command == "check":
        paths = sorted(folder.glob("*.*.*"))
        for path in paths:
            print("checking", path.name, file=sys.stderr)
            check(path)
        print(f"checked {len(paths)}")
    else:
        for fmt in MARKUP:
            nodes = read(folder / f"tagged.{fmt}", None).nodes(data=True)
            print(fmt, [[attrs.get(k) for k in ("community", "bridge", "bridgeTo")] for _, attrs in nodes])
            if fmt != "json":
                igraph.read(str(folder / f"tagged.{fmt}"))


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
