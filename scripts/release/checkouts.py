"""This checkout, a copy of each released commit, and where their tools and builds are kept."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple, TypedDict

ROOT = Path(__file__).resolve().parents[2]
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "express-release"
WORK = ROOT / "target/check-release"


class CheckFailed(Exception):
    pass


def run(*command: str | Path, cwd: Path = ROOT, **variables: str) -> None:
    subprocess.run(command, cwd=cwd, env=os.environ | variables, check=True)


def output(*command: str | Path, cwd: Path = ROOT) -> bytes:
    return subprocess.run(command, cwd=cwd, check=True, stdout=subprocess.PIPE).stdout


class Target(TypedDict):
    name: str
    kind: list[str]


class Package(TypedDict):
    """The part of `cargo metadata` that the checks read."""

    name: str
    publish: list[str] | None
    rust_version: str
    features: dict[str, list[str]]
    targets: list[Target]


class Checkout(NamedTuple):
    name: str
    root: Path

    def target(self, purpose: str) -> Path:
        """Checkouts share none, since Cargo would take one's crates for the other's."""
        return WORK / self.name / purpose

    def published(self) -> dict[str, Package]:
        metadata = json.loads(output("cargo", "metadata", "--no-deps", "--format-version=1", cwd=self.root))
        packages: list[Package] = metadata["packages"]
        return {package["name"]: package for package in packages if package["publish"] != []}


CURRENT = Checkout("current", ROOT)


def releases() -> list[Checkout]:
    """One for each folder of tests/released that is named after a commit."""
    names = sorted(folder.name for folder in (ROOT / "tests/released").iterdir())
    commits = [name for name in names if re.fullmatch("[0-9a-f]+", name)]
    if not commits:
        raise CheckFailed("tests/released has no release")
    return [Checkout(commit, extracted(commit)) for commit in commits]


def extracted(commit: str) -> Path:
    folder = WORK / commit / "source"
    if not folder.exists():
        try:
            archive = output("git", "archive", commit)
        except subprocess.CalledProcessError:
            raise CheckFailed(f"this clone lacks the commit {commit}; try `git fetch --unshallow`") from None
        partial = folder.with_name("partial")
        shutil.rmtree(partial, ignore_errors=True)
        partial.mkdir(parents=True)
        subprocess.run(["tar", "-x"], input=archive, cwd=partial, check=True)
        partial.rename(folder)
    return folder
