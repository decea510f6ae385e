"""Runs cargo-semver-checks on every published library."""

import shutil
import subprocess
from pathlib import Path

from checkouts import CACHE, CURRENT, CheckFailed, Checkout, Package, releases, run

# It must know the format of rustdoc's JSON, so a much newer Rust needs a newer version.
VERSION = "0.52.0"
AS_JSON = "-Zunstable-options --output-format=json --document-private-items --document-hidden-items --cap-lints=allow"


def installed_tool() -> Path:
    folder = CACHE / f"semver-checks-{VERSION}"
    tool = folder / "bin/cargo-semver-checks"
    if not tool.exists():
        # Optimising it takes longer than it would ever save.
        run("cargo", "install", "--locked", "--debug", "--root", folder, f"cargo-semver-checks@{VERSION}")
    return tool


def library(package: Package) -> str | None:
    return next((target["name"] for target in package["targets"] if "lib" in target["kind"]), None)


def documented(checkout: Checkout) -> Path:
    """Left to itself, the tool would build the dependencies anew for each crate."""
    target = checkout.target("api")
    shutil.rmtree(target / "doc", ignore_errors=True)
    packages = [f"--package={name}" for name, package in checkout.published().items() if library(package)]
    command = ["cargo", "doc", "--quiet", "--lib", "--no-deps", "--all-features", f"--target-dir={target}"]
    run(*command, *packages, cwd=checkout.root, RUSTC_BOOTSTRAP="1", RUSTDOCFLAGS=AS_JSON)
    return target / "doc"


def lost_features(old: Package, new: Package) -> list[str]:
    """The tool reads no manifest when it is given JSON."""
    before, after = old["features"], new["features"]
    lost = [f"the feature `{name}`" for name in before if name not in after]
    return lost + [
        f"`{implied}` in the feature `{name}`"
        for name in before.keys() & after.keys()
        for implied in before[name]
        if implied in before and implied not in after[name]
    ]


def is_compatible(tool: Path, old: Path, new: Path) -> bool:
    # The versions may be equal, so the kind of release is stated: one that may only add.
    flags = ["--release-type=minor", f"--baseline-rustdoc={old}", f"--current-rustdoc={new}"]
    return subprocess.run([tool, "semver-checks", *flags], check=False).returncode == 0


def check() -> None:
    tool, packages, docs = installed_tool(), CURRENT.published(), documented(CURRENT)
    faults = []
    for release in releases():
        old_docs = documented(release)
        for name, old in release.published().items():
            print(f"{name} against {release.name}", flush=True)
            if name not in packages:
                faults.append(f"{name} is no longer published")
                continue
            faults += [f"{name} lost {it}" for it in lost_features(old, packages[name])]
            if not (crate := library(old)):
                print("    has no library; `cargo test` checks its commands", flush=True)
            elif not is_compatible(tool, old_docs / f"{crate}.json", docs / f"{crate}.json"):
                faults.append(f"{name} did not pass against {release.name}")
    if faults:
        raise CheckFailed("; ".join(faults))
