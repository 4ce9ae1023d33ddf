"""Runs the studies behind the generated tables of docs/validation.md, and rewrites those tables."""

import argparse
import os
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from validation import atlas, horns_rev, maps, page
from validation.farms import METHODS, model, read_farms
from validation.runs import Setup

PARTS = ("metered", "horns-rev", "map", "atlas")


def metered(setup: Setup, picture: Path) -> dict[str, str]:
    """Every metered farm with three wake models, with and without atlas_ratio."""
    farms, run = read_farms(setup.reference), partial(model, setup.offing, setup.reference)
    with ThreadPoolExecutor(2) as pool:
        results = {own: list(pool.map(partial(run, method=own), farms)) for own in METHODS}
    picture.parent.mkdir(exist_ok=True)
    page.scatter(results, picture)
    return {"errors": page.summary(results), "farms": page.by_farm(results)}


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/validate", description=__doc__)
    parser.add_argument(
        "reference",
        type=Path,
        nargs="?",
        default=os.environ.get("OFFING_REFERENCE") or None,
        help="the folder of real files, with metered/farms.csv (default: OFFING_REFERENCE)",
    )
    parser.add_argument(
        "--only", action="append", choices=PARTS, help="run this part alone; it can be repeated"
    )
    parser.add_argument("--docs", type=Path, required=True, help="where validation.md is (docs)")
    parser.add_argument("--offing", type=Path, required=True, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.reference is None or not (arguments.reference / "metered/farms.csv").is_file():
        parser.error("name a folder that holds metered/farms.csv, here or in OFFING_REFERENCE")

    measures: dict[str, Callable[[Setup], dict[str, str]]] = {
        "metered": lambda setup: metered(setup, arguments.docs / "pictures/metered.png"),
        "horns-rev": horns_rev.blocks,
        "map": maps.blocks,
        "atlas": atlas.blocks,
    }
    for part in arguments.only or PARTS:
        with tempfile.TemporaryDirectory() as scratch:
            setup = Setup(arguments.offing, arguments.reference.resolve(), Path(scratch))
            blocks = measures[part](setup)
        page.rewrite(arguments.docs / "validation.md", blocks)
        print(*blocks.values(), sep="\n", flush=True)


if __name__ == "__main__":
    main()
