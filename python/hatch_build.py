"""Puts the commtag binary among the wheel's scripts, and names the version.

pip builds it from the source for this machine. `make dist` has built one for each
platform already, and names it and the wheel's platform in the variables COMMTAG_DIST_*.
"""

import os
import re
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

ROOT = Path(__file__).parent.parent


def describe() -> str:
    """Return what `commtag --version` is to print, as the Makefile does."""
    if given := os.environ.get("COMMTAG_DIST_VERSION"):
        return given
    if (ROOT / "PKG-INFO").exists():  # a source archive
        return str(re.findall(r"(?m)^Version: (.*)", (ROOT / "PKG-INFO").read_text(encoding="utf-8"))[0])
    if not (ROOT / ".git").exists() or not shutil.which("git"):
        return "unknown"
    git = subprocess.run(["git", "describe", "--tags", "--always", "--dirty"], cwd=ROOT, capture_output=True, text=True, check=False)
    return git.stdout.strip() or "unknown"


def package_version(description: str) -> str:
    """Return a version that pip takes: v1.2.3-4-gabc is 1.2.3+4.gabc, and a bare commit abc is 0+abc."""
    tag = re.fullmatch(r"v?(\d+(?:\.\d+)+(?:-?rc\.?\d+)?)([-+].*)?", description)
    release, rest = (tag[1], tag[2] or "") if tag else ("0", description)
    local = ".".join(re.findall(r"[A-Za-z0-9]+", rest))
    return f"{release}+{local}" if local else release


def build_binary(folder: str) -> Path:
    if not shutil.which("go"):
        raise RuntimeError("building commtag from its source needs Go 1.26 on the PATH; install Go, or install one of the wheels")
    binary = Path(folder, "commtag.exe" if os.name == "nt" else "commtag")
    # As in tools/dist, so that the two share Go's build cache.
    command = ["go", "build", "-trimpath", "-ldflags", f"-s -w -X main.version={describe()}", "-o", str(binary), "./cmd/commtag"]
    subprocess.run(command, cwd=ROOT, env={**os.environ, "CGO_ENABLED": "0", "GOOS": "", "GOARCH": ""}, check=True)
    return binary


class BinaryHook(BuildHookInterface):  # type: ignore[misc]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.folder = tempfile.TemporaryDirectory(prefix="commtag-build-")
        binary = Path(os.environ.get("COMMTAG_DIST_BINARY") or build_binary(self.folder.name))
        tag = os.environ.get("COMMTAG_DIST_PLATFORM") or re.sub(r"[-.]", "_", sysconfig.get_platform())
        build_data["shared_scripts"] = {str(binary): binary.name}
        build_data["tag"] = f"py3-none-{tag}"
        build_data["pure_python"] = False

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.folder.cleanup()
