"""Checks that this checkout keeps what each release promised. See docs/releasing.md."""

import argparse
import os
import subprocess
import sys
import time
from collections.abc import Callable

import generated_names
import oldest_rust
import public_api
from checkouts import ROOT, CheckFailed, run


def check_packages() -> None:
    run(ROOT / "scripts/check-packages")


PARTS: dict[str, Callable[[], None]] = {
    "api": public_api.check,
    "names": generated_names.check,
    "oldest-rust": oldest_rust.check,
    "packages": check_packages,
}


def passes(part: str) -> bool:
    print(f"--- {part}", flush=True)
    start = time.monotonic()
    try:
        PARTS[part]()
    except (CheckFailed, subprocess.CalledProcessError) as error:
        print(f"--- {part} FAILED: {error}", flush=True)
        return False
    print(f"--- {part} passed in {time.monotonic() - start:.0f} s", flush=True)
    return True


def main() -> None:
    parser = argparse.ArgumentParser(prog="check-release", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)} (default: all)")
    parts = parser.parse_args().parts or list(PARTS)
    if unknown := [part for part in parts if part not in PARTS]:
        parser.error(f"no such part: {', '.join(unknown)}")
    os.environ.update(CARGO_PROFILE_DEV_DEBUG="false", CARGO_INCREMENTAL="0")
    if failed := [part for part in parts if not passes(part)]:
        sys.exit(f"Failed: {', '.join(failed)}")
    print(f"Passed: {', '.join(parts)}")


if __name__ == "__main__":
    main()
