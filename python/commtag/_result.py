"""The result of a detection."""

from __future__ import annotations

import dataclasses
import html
import json
from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from ._command import ANSWER, Command, Scratch
from ._errors import Error, InputError

if TYPE_CHECKING:
    import pandas

_Table = dict[str, list[Any]]
_REPORT = "report.html"


class Result:
    """The communities and bridge nodes of a graph, in terms of its own nodes.

    A result can be pickled, and then still serves as `previous`.
    """

    #: The figures that `commtag detect --json` prints, such as "modularity" and "changes".
    summary: dict[str, Any]

    # Pickles hold these and the summary, so a later release must go on reading them.
    _nodes: _Table
    _names: list[str]  # of the rows of _nodes
    _order: list[str]  # the names in the order of the caller's graph
    _communities: _Table
    _record: dict[str, Any]

    # The report is drawn on demand, by a second run.
    _command: Command | None = None
    _report: str | None = None

    @cached_property
    def membership(self) -> dict[Hashable, int]:
        """Each node's community id."""
        nodes, numbers = self._nodes["node"], self._nodes["community"]
        return {nodes[row]: numbers[row] for row in self._rows() if numbers[row] is not None}

    @cached_property
    def communities(self) -> list[set[Hashable]]:
        """The communities, by ascending id. In a first run the largest is first, and the index is the id."""
        return _groups(zip(self._nodes["node"], self._nodes["community"]))

    @cached_property
    def bridges(self) -> set[Hashable]:
        """The nodes that lie between communities."""
        return {node for node, bridge in zip(self._nodes["node"], self._nodes["bridge"]) if bridge}

    @cached_property
    def bridge_to(self) -> dict[Hashable, list[int]]:
        """The ids of each bridge node's other communities."""
        return {node: others for node, others in zip(self._nodes["node"], self._nodes["bridgeTo"]) if others}

    @cached_property
    def levels(self) -> list[list[set[Hashable]]]:
        """With `levels=True`, the communities of each level, finest first. Otherwise it is empty."""
        paths = [(node, path) for node, path in zip(self._nodes["node"], self._nodes.get("communities", [])) if path]
        return [_groups((node, path[level]) for node, path in paths) for level in range(len(self.summary.get("levels", [])))]

    def to_pandas(self, table: Literal["nodes", "communities"] = "nodes") -> pandas.DataFrame:
        """Return the node table or the community table, with all the columns that the command writes."""
        import pandas

        if table not in ("nodes", "communities"):
            raise InputError(f'the table is "nodes" or "communities", not {table!r}')
        columns = self._communities
        if table == "nodes":
            rows = self._rows()
            columns = {title: [values[row] for row in rows] for title, values in self._nodes.items()}
        return pandas.DataFrame({title: pandas.Series(values, dtype=_dtype(title, values)) for title, values in columns.items()})

    def _rows(self) -> list[int]:
        """Return the rows of the caller's nodes in their order, and then of those that came from a file."""
        row_of = {name: row for row, name in enumerate(self._names)}
        return [row_of.pop(name) for name in self._order if name in row_of] + list(row_of.values())

    def report(self) -> str:
        """Return the report as a page of HTML. The first call detects again in order to draw it."""
        if self._report is None:
            if self._command is None:
                raise Error("a result that was pickled has no graph to draw; call report() before pickling it")
            # The caller's own outputs have been written already.
            flags = [flag for flag in self._command.flags if not flag[0].endswith("output") and flag[0] != "to"]
            flags += [("output", Scratch(ANSWER)), ("output", Scratch(_REPORT))]
            _, (answer, page) = dataclasses.replace(self._command, flags=flags).run(ANSWER, _REPORT)
            again = json.loads(answer.splitlines()[0])
            if list(map(str, again["node"])) != self._names or again["community"] != self._nodes["community"]:
                raise Error("the source has changed since this result was found; detect again")
            self._report = page.decode()
        return self._report

    def _repr_html_(self) -> str | None:
        if self._command is None and self._report is None:
            return None
        # A frame keeps the report's styles and scripts apart from the notebook's.
        style = "width: 100%; height: 720px; border: 0"
        return f'<iframe title="commtag report" sandbox="allow-scripts" style="{style}" srcdoc="{html.escape(self.report())}"></iframe>'

    def __repr__(self) -> str:
        figures = ", ".join(f"{key}={self.summary[key]}" for key in ("nodes", "communities", "bridges"))
        return f"<commtag.Result {figures}, modularity={self.summary['modularity']:.4f}>"

    def __getstate__(self) -> dict[str, Any]:
        """Leave out the command, which holds the whole graph or a password."""
        kept = ("summary", "_nodes", "_names", "_order", "_communities", "_record", "_report")
        return {name: getattr(self, name) for name in kept}


def run_detection(command: Command, *, captioned: bool = False) -> Result:
    command.flags.append(("output", Scratch(ANSWER)))
    summary, (answer,) = command.run(ANSWER)
    nodes, communities, record = map(json.loads, answer.splitlines())
    summary["outputs"] = [path for path in summary["outputs"] if not path.endswith(ANSWER)]
    if isinstance(command.operands[0], Scratch):
        summary["source"] = {"format": "python"}

    names = list(map(str, nodes["node"]))
    if set(map(type, nodes["node"])) != {int}:
        nodes["node"] = names
    nodes["node"] = list(map(command.nodes.get, names, nodes["node"]))
    if not captioned:
        node_of = dict(zip(names, nodes["node"]))
        communities["top"] = [[node_of[name] for name in top] for top in communities["top"]]

    result = Result()
    result.summary, result._record, result._command = summary, record, command
    result._nodes, result._names, result._communities = nodes, names, communities
    result._order = list(command.nodes)
    return result


def _groups(members: Iterable[tuple[Hashable, int | None]]) -> list[set[Hashable]]:
    groups: dict[int, set[Hashable]] = {}
    for node, number in members:
        if number is not None:
            groups.setdefault(number, set()).add(node)
    return [groups[number] for number in sorted(groups)]


def _dtype(title: str, values: list[Any]) -> Any:
    """Keep pandas from turning ids with gaps, or nodes of several types, into floats."""
    types = set(map(type, values))
    if title == "node":
        return object if len(types) > 1 else None
    return "Int64" if type(None) in types and types <= {int, type(None)} else None
