"""Works out which attributes a call names, so that only those are sent."""

from __future__ import annotations

import os
from collections.abc import Collection, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ._errors import InputError
from ._flags import items_of
from ._keywords import SETTINGS


@dataclass
class Wanted:
    """The attributes to send, of nodes or of edges."""

    owner: str
    #: Each name, with the keyword that gave it.
    named: dict[Hashable, str] = field(default_factory=dict)
    #: Those that count without being named, if the graph has them.
    usual: list[Hashable] = field(default_factory=list)
    everything: bool = False
    #: Further attributes come from a file, so the binary must say which are missing.
    lenient: bool = False

    @classmethod
    def by(cls, keywords: Mapping[str, Any], owner: str) -> Wanted:
        """Find what the keywords name of an owner, which is "node" or "edge"."""
        wanted = cls(owner)
        for keyword, value in keywords.items():
            setting = SETTINGS[keyword]
            if value is None or not setting.names.endswith(f"{owner} attribute") or isinstance(value, os.PathLike):
                continue
            for name in items_of(value) if setting.kind == "stringArray" else [value]:
                if not isinstance(name, (str, int)):
                    raise InputError(f"{keyword} takes the name of an attribute, not a {type(name).__name__}", keywords=[keyword])
                wanted.named[name] = keyword
        return wanted

    def among(self, available: Collection[Hashable]) -> list[Hashable]:
        """Return the attributes to send, of those that the graph has."""
        chosen = [name for name in available if self.everything or name in self.usual]
        for name, keyword in self.named.items():
            without_kind = name.rpartition(":")[0] if isinstance(name, str) else name
            if name in available:
                chosen.append(name)
            elif without_kind in available:
                chosen.append(without_kind)
            elif not (self.lenient or name in self.usual or _names_file(keyword, name)):
                others = ", ".join(map(repr, list(available)[:12])) or "none"
                message = f"{keyword}: no {self.owner} has the attribute {name!r}; the {self.owner}s have {others}"
                raise InputError(message, keywords=[keyword])
        return list(dict.fromkeys(chosen))


def _names_file(keyword: str, name: Hashable) -> bool:
    return SETTINGS[keyword].names.startswith("file") and isinstance(name, str) and os.path.exists(name)
