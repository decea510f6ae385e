"""Builds the programs that are timed, and makes their inputs."""

import hashlib
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from measure import Command
from scale import write_scaled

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


def scaled(file: Path, copies: int) -> Path:
    path = WORK / f"{copies}x-{digest(file)}-{file.name}"
    if not path.exists():
        WORK.mkdir(exist_ok=True)
        write_scaled(file, copies, path)
    return path


def shaped(shape: str, size: int, schema: str) -> Path:
    generator = HERE / "shapes.py"
    path = WORK / f"{shape}-{size}-{schema}-{digest(generator, HERE / 'step_writer.py')}.stp"
    if not path.exists():
        WORK.mkdir(exist_ok=True)
        # In a process of its own, since a child's peak memory never reads below its parent's.
        subprocess.run([sys.executable, "-B", generator, shape, str(size), schema, path], check=True)
    return path
