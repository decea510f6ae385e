"""Builds the programs that are timed, and makes their inputs."""

import hashlib
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from measure import Command

HERE = Path(__file__).resolve().parent
WORK = HERE / "target"
OURS, PEERS = WORK / "release/ours", WORK / "release/peers"
EXPRESSC = HERE.parent / "target/release/expressc"
WRITTEN = WORK / "written.stp"


class Corpus(NamedTuple):
    root: Path
    step: Path
    ifc: Path

    @property
    def exports(self) -> Path:
        return self.root / "exports"

    def schema(self, name: str) -> Path:
        return self.root / f"schemas/long/{name}.exp"

    def validate(self, schema: str, file: Path) -> Command:
        return [EXPRESSC, "validate", "--schema", self.schema(schema), file]


def cargo(*arguments: str, cwd: Path = HERE) -> None:
    subprocess.run(["cargo", *arguments, "--quiet"], cwd=cwd, check=True)


def build_expressc() -> None:
    cargo("build", "--release", "-p", "express-cli", cwd=HERE.parent)


def build_ours(*programs: str) -> None:
    build_expressc()
    cargo("build", "--release", "-p", "ours", *(f"--bin={program}" for program in programs))


def digest(*files: Path) -> str:
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:8]


def made(name: str, script: str, *arguments: str | Path) -> Path:
    """The file that the script writes, which is kept for later runs."""
    path = WORK / name
    if not path.exists():
        WORK.mkdir(exist_ok=True)
        # In a process of its own, since a child's peak memory never reads below its parent's.
        subprocess.run([sys.executable, "-B", HERE / script, *arguments, path], check=True)
    return path


def scaled(file: Path, copies: int) -> Path:
    return made(f"{copies}x-{digest(file)}-{file.name}", "scale.py", file, str(copies))


def shaped(shape: str, size: int, schema: str) -> Path:
    version = digest(HERE / "shapes.py", HERE / "step_writer.py")
    return made(f"{shape}-{size}-{schema}-{version}.stp", "shapes.py", shape, str(size), schema)
