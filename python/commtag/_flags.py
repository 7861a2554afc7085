"""Turns keywords into flags. The binary checks their values."""

from __future__ import annotations

import datetime
import difflib
import json
import os
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from ._command import Scratch, operand
from ._errors import InputError
from ._keywords import SETTINGS
from ._wire import plain


def check_keywords(function: str, given: Iterable[str], known: Collection[str]) -> None:
    """Raise the TypeError that Python would, with the keyword that was probably meant."""
    for keyword in given:
        if keyword not in known:
            meant = [name for name in known if SETTINGS[name].guess == keyword]
            meant = meant or [name for name in known if name.startswith(keyword + "_")] or difflib.get_close_matches(keyword, known, 1)
            hint = f"; did you mean {' or '.join(map(repr, meant))}?" if meant else ""
            raise TypeError(f"{function}() got an unexpected keyword argument {keyword!r}{hint}")


def flags_of(keywords: Mapping[str, Any]) -> list[tuple[str, str | Scratch]]:
    """Return the flags with their values. None leaves a keyword at its default."""
    flags: list[tuple[str, str | Scratch]] = []
    for keyword, value in keywords.items():
        setting = SETTINGS[keyword]
        if value is None:
            continue
        if setting.kind == "param":
            flags.append(("param", f"{setting.flag}={_word(keyword, value)}"))
        elif setting.kind != "stringArray":
            flags.append((setting.flag, _word(keyword, value)))
        elif isinstance(value, Mapping):
            # A Cypher parameter has a type, which the binary takes from its JSON.
            typed = keyword == "query_param"
            flags += [(setting.flag, f"{name}={json.dumps(plain(x)) if typed else _word(keyword, x)}") for name, x in value.items()]
        else:
            flags += [(setting.flag, _word(keyword, item)) for item in items_of(value)]
    return flags


def items_of(value: Any) -> list[Any]:
    """Return the values of a keyword that takes one or several."""
    if isinstance(value, (set, frozenset)):
        return sorted(value, key=str)
    return list(value) if isinstance(value, Iterable) and not isinstance(value, (str, bytes)) else [value]


def _word(keyword: str, value: Any) -> str:
    if isinstance(value, os.PathLike) or isinstance(value, str) and SETTINGS[keyword].names == "file":
        return operand(value)
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds():f}s"
    word = plain(value)
    if word is None or isinstance(word, (list, dict)):
        raise InputError(f"{keyword} takes one number or word here, not a {type(value).__name__}", keywords=[keyword])
    if isinstance(word, str) and "\0" in word:
        raise InputError(f"{keyword} cannot hold a NUL character", keywords=[keyword])
    return word if isinstance(word, str) else json.dumps(word)
