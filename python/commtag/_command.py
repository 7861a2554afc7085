"""Runs the binary, and words what it says for a caller in Python."""

from __future__ import annotations

import json
import os
import re
import subprocess
import sysconfig
import tempfile
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ._errors import Error, GuardError, InputError
from ._keywords import SETTINGS

#: The file in which the command answers. Its extension asks for the private format.
ANSWER = "answer.commtag-python"

_FAILED, _USAGE, _GUARD = 1, 2, 4
_SECONDS_TO_STOP = 3
_KEYWORD_OF_FLAG = {setting.flag: keyword for keyword, setting in SETTINGS.items() if setting.kind != "param"}


@dataclass(frozen=True)
class Scratch:
    """An argument that names a file in the run's temporary folder."""

    name: str


@dataclass
class Command:
    """One run, complete enough to be repeated."""

    verb: str
    operands: list[str | Scratch]
    flags: list[tuple[str, str | Scratch]]
    #: The parts of each file to put in the temporary folder.
    files: dict[str, list[bytes]] = field(default_factory=dict)
    #: The caller's nodes by name, for errors.
    nodes: Mapping[str, Hashable] = field(default_factory=dict)
    password: str | None = field(default=None, repr=False)
    directory: str = field(default_factory=os.getcwd)

    def run(self, *outputs: str) -> tuple[dict[str, Any], list[bytes]]:
        """Return the summary, and the content of some files that the run leaves in its folder."""
        with tempfile.TemporaryDirectory(prefix="commtag-") as folder:
            for name, parts in self.files.items():
                with open(os.path.join(folder, name), "wb") as file:
                    file.writelines(parts)
            code, stdout, stderr = self._execute(folder)
            try:
                summary = json.loads(stdout)
            except ValueError:
                raise Error(f"commtag ended with the code {code}: {stderr.decode(errors='replace').strip()}") from None
            if code != 0:
                raise self._error(summary, folder)
            summary["warnings"] = [_reword(warning, folder) for warning in summary["warnings"] or []]
            return summary, [Path(folder, name).read_bytes() for name in outputs]

    def _execute(self, folder: str) -> tuple[int, bytes, bytes]:
        def word(argument: str | Scratch) -> str:
            return os.path.join(folder, argument.name) if isinstance(argument, Scratch) else argument

        flags = [f"--{flag}={word(value)}" for flag, value in self.flags]
        arguments = [find_binary(), self.verb, "--json", *flags, "--", *map(word, self.operands)]
        # The call alone decides the settings. NEO4J_URI and the like stay.
        environment = {name: value for name, value in os.environ.items() if not name.upper().startswith("COMMTAG_")}
        environment["COMMTAG_CALLER"] = "python"
        if self.password is not None:
            environment["COMMTAG_NEO4J_PASSWORD"] = self.password
        pipe = subprocess.PIPE
        with subprocess.Popen(arguments, stdin=subprocess.DEVNULL, stdout=pipe, stderr=pipe, env=environment, cwd=self.directory) as child:
            try:
                stdout, stderr = child.communicate()
            except BaseException:
                _stop(child)
                raise
        return child.returncode, stdout, stderr

    def _error(self, failure: dict[str, Any], folder: str) -> Error:
        message = _reword(failure["error"], folder)
        nodes = [self.nodes.get(name, name) for name in failure["nodes"]]
        own = {json.dumps(name, ensure_ascii=False): repr(node) for name, node in zip(failure["nodes"], nodes)}
        message = re.sub(_QUOTED, lambda match: own.get(match[0], match[0]), message)
        keywords = [_KEYWORD_OF_FLAG[flag] for flag in failure["settings"] if flag in _KEYWORD_OF_FLAG]
        if "param" in keywords:
            given = [str(value).partition("=")[0] for flag, value in self.flags if flag == "param"]
            keywords += [name for name in given if name in re.findall(r"\w+", message)]
        on_server = any(map(is_uri, self.operands))
        kinds = {_USAGE: InputError, _GUARD: GuardError, _FAILED: Error if on_server else InputError}
        return kinds.get(failure["exit_code"], Error)(message, nodes=nodes, keywords=keywords)


def _stop(child: subprocess.Popen[bytes]) -> None:
    """End the child, with time for it to remove its unfinished outputs."""
    try:
        child.terminate()
        child.wait(_SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        pass
    finally:
        child.kill()
        child.wait()


_QUOTED = r'"(?:[^"\\]|\\.)*"'


def _reword(message: str, folder: str) -> str:
    """Drop the temporary folder, and turn the flags that the binary gave as plain text into keywords."""
    message = message.replace(os.path.join(folder, "graph: "), "").replace(folder + os.sep, "")
    return re.sub(_QUOTED + r"|(?<![\w-])--([a-z][a-z-]*)", lambda match: _KEYWORD_OF_FLAG.get(match[1], match[0]), message)


def is_uri(place: object) -> bool:
    return isinstance(place, str) and "://" in place


def operand(place: str | os.PathLike[str]) -> str:
    """Return a path or a URI as an argument. Here "-" is a file, and not a standard stream."""
    text = os.fspath(place)
    if not text:
        raise InputError("the path is empty")
    return os.path.join(os.curdir, text) if text == "-" else os.path.expanduser(text)


def find_binary() -> str:
    """Return the binary that was installed with this package. One on the PATH may be of another version."""
    if chosen := os.environ.get("COMMTAG_BINARY"):
        return os.path.abspath(chosen)
    name, scripts = ("commtag.exe", "Scripts") if os.name == "nt" else ("commtag", "bin")
    # From site-packages up to the prefix, whether of an environment, of --user or of --target.
    folders = [parent / scripts for parent in Path(__file__).parents[1:5]]
    for folder in [*folders, Path(sysconfig.get_path("scripts"))]:
        if (folder / name).is_file():
            return str(folder / name)
    raise Error("the commtag binary is not beside this package; install the package again, or set COMMTAG_BINARY to its path")
