"""pandas' frames and scipy's matrices."""

from __future__ import annotations

from array import array
from collections.abc import Hashable
from typing import Any

from ._errors import InputError, warn
from ._wanted import Wanted
from ._wire import Column, Graph

_END_TITLES = [("source", "target"), ("src", "dst"), ("from", "to")]
_ID_TITLES = ["node", "id", "name"]


def from_frame(frame: Any, keywords: dict[str, Any], of_nodes: Wanted, of_edges: Wanted) -> Graph:
    """Take a frame of edges. The keywords that this settles are removed."""
    import numpy as np
    import pandas as pd

    _check_titles(frame)
    named = {keyword: keywords.pop(keyword, None) for keyword in ("source_column", "target_column")}
    has_ends = any(title is not None for title in named.values()) or _usual_ends(frame) is not None
    if not has_ends and of_nodes.named and not of_nodes.lenient:
        # Only the frame can hold the nodes' attributes, so its rows are nodes.
        sent = Graph([], array("i"), array("i"))
        add_node_frame(sent, frame, of_nodes)
        return sent
    if not has_ends and len(frame) > 3 and frame.index.equals(frame.columns):
        raise InputError("the frame looks like an adjacency matrix; pass nx.from_pandas_adjacency(frame), or an edge in each row")
    titles = _choose_ends(frame, named, of_edges)
    frame = _without_missing_ends(frame, titles, keywords.pop("missing_ends", None))
    ends = [frame[title] for title in titles]
    nodes: list[Hashable]
    try:
        if keywords.pop("bipartite", None):
            (sources, left), (targets, right) = map(pd.factorize, ends)
            nodes = [(title, x) for title, side in zip(titles, (left, right)) for x in side.tolist()]
            targets = targets + len(left)
        else:
            if ends[0].dtype != ends[1].dtype and not all(end.dtype.kind == "i" for end in ends):
                ends = [end.astype(object) for end in ends]  # A common type would round large integers.
            positions, distinct = pd.factorize(pd.concat(ends, ignore_index=True))
            sources, targets = np.split(positions, 2)
            nodes = distinct.tolist()
    except TypeError as error:
        raise InputError(f"the columns {titles[0]!r} and {titles[1]!r} must hold one node in each cell: {error}") from None
    sent = Graph(nodes, sources.astype("int32"), targets.astype("int32"))
    others = [title for title in frame.columns if title not in titles]
    sent.edge_columns = {str(title): _column(frame[title]) for title in of_edges.among(others)}
    if not of_nodes.lenient:
        of_nodes.among([])
    return sent


def _check_titles(frame: Any) -> None:
    if not frame.columns.is_unique:
        raise InputError(f"the frame has several columns named {frame.columns[frame.columns.duplicated()][0]!r}; rename them")


def _usual_ends(frame: Any) -> list[Hashable] | None:
    folded = {str(title).lower(): title for title in frame.columns}
    return next(([folded[a], folded[b]] for a, b in _END_TITLES if a in folded and b in folded), None)


def _choose_ends(frame: Any, named: dict[str, Any], of_edges: Wanted) -> list[Hashable]:
    """Return the titles that were named, or else the usual ones, or else the first that are no attributes."""
    for keyword, title in named.items():
        if title is not None and title not in list(frame.columns):
            raise InputError(f"{keyword}: the frame has no column {title!r}; it has {list(frame.columns)}", keywords=[keyword])
    usual = _usual_ends(frame)
    spoken_for = [*named.values(), *of_edges.named, *of_edges.usual]
    free = [title for title in usual or frame.columns if title not in spoken_for]
    needed = list(named.values()).count(None)
    if len(free) < needed:
        raise InputError(f"a frame of edges needs a column for each end, and this has {list(frame.columns)}", keywords=list(named))
    if usual and len(free) == 2:
        titles = [default if title is None else title for title, default in zip(named.values(), usual)]
    else:
        rest = iter(free)
        titles = [next(rest) if title is None else title for title in named.values()]
    if usual is None and 0 < needed < len(free):
        guess = f"source_column={titles[0]!r}, target_column={titles[1]!r}"
        warn(f"the first columns were taken as the ends of the edges; {guess} confirms that")
    return titles


def _without_missing_ends(frame: Any, titles: list[Hashable], missing_ends: str | None) -> Any:
    if missing_ends not in (None, "drop"):
        raise InputError(f'with a frame, missing_ends takes only "drop", not {missing_ends!r}', keywords=["missing_ends"])
    missing = frame[titles[0]].isna() | frame[titles[1]].isna()
    if not missing.any():
        return frame
    if missing_ends is None:
        row = frame.index[missing].tolist()[0]
        raise InputError(f'the row {row!r} lacks an end of its edge; missing_ends="drop" skips such rows', keywords=["missing_ends"])
    return frame[~missing]


def _column(series: Any) -> Column:
    """Return a frame's column, where NaN and its like mean no value."""
    import numpy as np

    missing = series.isna().to_numpy()
    if series.dtype.kind in "if" and not missing.any():
        return series.to_numpy()
    if series.dtype.kind == "M":
        values = np.datetime_as_string(series.to_numpy("datetime64[us]"), timezone="UTC").astype(object)
    else:
        values = series.to_numpy(object, copy=True)
    values[missing] = None
    return values.tolist()


def add_node_frame(sent: Graph, frame: Any, of_nodes: Wanted) -> None:
    """Add the nodes of a frame and their attributes to a graph."""
    _check_titles(frame)
    title, ids = _choose_ids(frame, set(sent.nodes))
    position = {node: i for i, node in enumerate(sent.nodes)}
    row_of: dict[int, int] = {}
    for row, node in enumerate(ids):
        if row_of.setdefault(position.setdefault(node, len(position)), row) != row:
            raise InputError(f"nodes: the node {node!r} has several rows; give each node one", nodes=[node], keywords=["nodes"])
    for values in sent.node_columns.values():
        values += [None] * (len(position) - len(values))
    sent.nodes = list(position)
    rows = [row_of.get(i) for i in range(len(position))]
    of_nodes.lenient = False
    for name in of_nodes.among([*frame.columns, *sent.node_columns]):
        if name in frame.columns and (name != title or name in of_nodes.named):
            column = _column(frame[name])
            values = column if isinstance(column, list) else column.tolist()
            sent.node_columns[str(name)] = [None if row is None else values[row] for row in rows]


def _choose_ids(frame: Any, ends: set[Hashable]) -> tuple[Hashable, list[Hashable]]:
    """Return the column or index that names the most ends of edges, and its values. The index has no title."""
    import pandas as pd

    by_title = sorted(frame.columns, key=lambda title: str(title).lower() not in _ID_TITLES)
    candidates = [(title, frame[title]) for title in by_title if not frame[title].hasnans]
    # At a tie, an index that was set wins, and row numbers yield only to a title such as id.
    numbered = isinstance(frame.index, pd.RangeIndex) and frame.index.name is None
    titled = sum(str(title).lower() in _ID_TITLES for title, _ in candidates)
    candidates.insert(titled if numbered else 0, (None, frame.index))

    def matches(candidate: tuple[Hashable, Any]) -> int:
        try:
            return len(ends.intersection(candidate[1].tolist()))
        except TypeError:  # lists, such as embeddings
            return -1

    best = max(candidates, key=matches)
    if ends and len(frame) > 0 and matches(best) == 0:
        example = next(iter(ends))
        raise InputError(f"nodes: neither the index nor a column names a node of the graph, such as {example!r}", keywords=["nodes"])
    return best[0], best[1].tolist()


def from_matrix(matrix: Any, keywords: dict[str, Any], of_edges: Wanted) -> Graph:
    """Take an adjacency matrix, whose entries are the weights. The keywords that this settles are removed."""
    import numpy as np
    import scipy.sparse

    if matrix.ndim != 2 or matrix.dtype.kind == "c":
        raise InputError("a matrix must have two dimensions and real entries")
    rows, columns = matrix.shape
    bipartite = keywords.pop("bipartite", None)
    if rows != columns and not bipartite:
        message = f"the matrix has {rows} rows and {columns} columns; bipartite=True takes them as two kinds of node"
        raise InputError(message, keywords=["bipartite"])
    matrix = scipy.sparse.csr_array(matrix, dtype="float64", copy=True)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    directed = bool(bipartite or (matrix != matrix.T).nnz > 0)
    entries = matrix.tocoo() if directed else scipy.sparse.triu(matrix, format="coo")
    nodes: list[Hashable] = list(range(rows))
    targets = entries.col.astype("int32")
    if bipartite:
        nodes = [(side, i) for side, count in (("row", rows), ("column", columns)) for i in range(count)]
        targets += rows
    sent = Graph(nodes, entries.row.astype("int32"), targets, directed)
    if of_edges.among(["weight"]) and not np.all(entries.data == 1):
        sent.edge_columns["weight"] = entries.data
    return sent
