"""Hands an earlier result to the command, as a node table with its record."""

from __future__ import annotations

import csv
import hashlib
import io
import json
import re
from typing import Any

from ._command import Command, Scratch
from ._errors import InputError
from ._result import Result

_TABLE = "the earlier result"  # a file name, which messages show
_GUARDED = re.compile(r"'+[-=+@\t\r]")  # The reader of tables takes one ' off such a name.


def add_previous(command: Command, previous: Result) -> None:
    names = _names_today(previous, command)
    if names and _knows_all_nodes(command) and command.nodes.keys().isdisjoint(names):
        earlier = previous._nodes["node"][0]
        message = f"previous: the earlier result has no node of this graph, but such as {earlier!r}; leave it out to start anew"
        raise InputError(message, nodes=[earlier], keywords=["previous"])
    if ("raw-cells", "true") not in command.flags:
        names = ["'" + name if _GUARDED.match(name) else name for name in names]
    columns = {**previous._nodes, "node": names}
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows(zip(*(map(_cell, values) for values in columns.values())))
    table = text.getvalue().encode()
    # The record keeps retired ids from coming back. It counts only beside the table whose digest it has.
    record = {**previous._record, "table": hashlib.sha256(table).hexdigest()}
    command.files[_TABLE] = [table]
    command.files[_TABLE + ".commtag.json"] = [json.dumps(record).encode()]
    command.flags.append(("previous", Scratch(_TABLE)))


def is_about_gone_nodes(warning: str) -> bool:
    """In a user's file such rows may be misspelt. Here they are plain change, which the summary counts."""
    return warning.startswith(f"{_TABLE}: ignored rows")


def _knows_all_nodes(command: Command) -> bool:
    """Report whether the graph is in memory, and no file adds to its nodes."""
    return bool(command.nodes) and all(flag != "nodes" for flag, _ in command.flags)


def _names_today(previous: Result, command: Command) -> list[str]:
    """Return the name that each earlier node has now. Names can shift, as when 1 joins "1"."""
    knows_all = _knows_all_nodes(command)
    name_of = {node: name for name, node in command.nodes.items()}
    found = [name_of.get(node) for node in previous._nodes["node"]]
    taken = set(found)
    names = []
    for name, earlier in zip(found, previous._names):
        if name is None:
            # It is gone, or is known only by its name, as when one of the runs read a file.
            # The mark keeps the reader of tables from taking a gone "1.0" for 1.
            name = f"{earlier} (gone)" if knows_all and earlier not in command.nodes else earlier
            while name in taken:
                name += " (gone)"
            taken.add(name)
        names.append(name)
    return names


def _cell(value: Any) -> Any:
    return " ".join(map(str, value)) if isinstance(value, list) else value
