"""What goes wrong, in the caller's terms."""

from __future__ import annotations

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
