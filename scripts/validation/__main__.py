"""Runs every metered farm with three wake models, with and without atlas_ratio."""

import argparse
import os
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from validation import page
from validation.farms import METHODS, model, read_farms


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/validate", description=__doc__)
    parser.add_argument(
        "reference",
        type=Path,
        nargs="?",
        default=os.environ.get("OFFING_REFERENCE") or None,
        help="the folder of real files, with metered/farms.csv (default: OFFING_REFERENCE)",
    )
    parser.add_argument("--docs", type=Path, required=True, help="where validation.md is (docs)")
    parser.add_argument("--offing", type=Path, required=True, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.reference is None or not (arguments.reference / "metered/farms.csv").is_file():
        parser.error("name a folder that holds metered/farms.csv, here or in OFFING_REFERENCE")

    reference = arguments.reference.resolve()
    farms, run = read_farms(reference), partial(model, arguments.offing, reference)
    with ThreadPoolExecutor(2) as pool:
        results = {own: list(pool.map(partial(run, method=own), farms)) for own in METHODS}
    blocks = {"errors": page.summary(results), "farms": page.by_farm(results)}
    page.rewrite(arguments.docs / "validation.md", blocks)
    (arguments.docs / "pictures").mkdir(exist_ok=True)
    page.scatter(results, arguments.docs / "pictures/metered.png")
    print(*blocks.values(), sep="\n", end="")


if __name__ == "__main__":
    main()
