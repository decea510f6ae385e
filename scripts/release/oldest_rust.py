"""Builds everything with the `rust-version` of the manifest."""

import os
import shutil
from pathlib import Path

from checkouts import CACHE, CURRENT, CheckFailed, output, run


def from_rustup(version: str) -> Path | None:
    if not shutil.which("rustup"):
        return None
    for line in output("rustup", "toolchain", "list").decode().splitlines():
        if line.startswith((f"{version}-", f"{version}.")):
            cargo = output("rustup", "which", "--toolchain", line.split()[0], "cargo")
            return Path(cargo.decode().strip()).parent
    return None


def from_conda_forge(version: str) -> Path:
    folder = CACHE / f"rust-{version}"
    if not (folder / "bin/cargo").exists():
        if not shutil.which("micromamba"):
            raise CheckFailed(
                f"Rust {version} is not installed: run `rustup toolchain install {version}`, or install micromamba"
            )
        only_conda_forge = ["--override-channels", "--channel=conda-forge"]
        run("micromamba", "create", "--yes", "--quiet", "--prefix", folder, *only_conda_forge, f"rust={version}")
    return folder / "bin"


def check() -> None:
    version = CURRENT.published()["generated-modules"]["rust_version"]
    tools = from_rustup(version) or from_conda_forge(version)
    found = output(tools / "rustc", "--version").decode().strip()
    print(found, flush=True)
    if not found.startswith((f"rustc {version}.", f"rustc {version} ")):
        raise CheckFailed(f"{tools} does not hold Rust {version}")
    flags = ["--quiet", "--locked", "--all-targets", "--all-features", f"--target-dir={CURRENT.target('oldest-rust')}"]
    run(tools / "cargo", "build", *flags, RUSTC=str(tools / "rustc"), PATH=f"{tools}{os.pathsep}{os.environ['PATH']}")
