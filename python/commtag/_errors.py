"""What goes wrong, in the caller's terms."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Hashable, Iterable


class Error(Exception):
    """A run failed. `nodes` and `keywords` are those of yours that the message is about."""

    def __init__(self, message: str, *, nodes: Iterable[Hashable] = (), keywords: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.nodes = list(nodes)
        self.keywords = list(keywords)


class InputError(Error, ValueError):
    """The graph, a file or the value of a keyword is at fault."""


class GuardError(Error):
    """A guard such as `max_changed` stopped the run."""


class CommtagWarning(UserWarning):
    """A guess, a loss or a doubt about the result."""


def warn(*messages: str) -> None:
    """Issue warnings against the caller's line, however deep in the package they arise."""
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn(message, CommtagWarning, stacklevel=level)
