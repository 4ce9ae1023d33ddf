"""Runs the benchmarks. The exit status is 1 if Offing misses a target."""

import argparse
import os
import platform
import sys
from collections.abc import Callable
from pathlib import Path

from benchmark import (
    arrays,
    cell_years,
    coast,
    confidence,
    farms,
    layouts,
    national,
    rerun,
    routes,
    scaling,
    suitability,
    wakes,
    windio,
    zone_study,
)
from benchmark.harness import Bench, Target

# A scenario is a module with a function that prints its measurements and returns its targets.
SCENARIOS: dict[str, Callable[[Bench], list[Target]]] = {
    "zone-study": zone_study.run,
    "rerun": rerun.run,
    "scaling": scaling.run,
    "wakes": wakes.run,
    "uneven": farms.against_pywake,
    "windio": windio.run,
    "together": farms.together,
    "layouts": layouts.run,
    "arrays": arrays.run,
    "map": coast.run,
    "map-farms": farms.on_the_map,
    "score": suitability.run,
    "map-scaling": coast.scaling,
    "exclusions": national.exclusions,
    "discovery": national.discovery,
    "routes": routes.run,
    "what-ifs": confidence.scenarios,
    "draws": confidence.draws,
    "cell-years": cell_years.run,
}


def main() -> int:
    arguments = parse_arguments()
    bench = Bench(
        arguments.offing.resolve(), arguments.folder.resolve(), arguments.repeats, arguments.peers
    )
    print(f"{processor()}, {len(os.sched_getaffinity(0))} cores, load {os.getloadavg()[0]:.1f}")
    all_met = True
    for name in arguments.scenarios or SCENARIOS:
        print(f"\n{name}")
        for target in SCENARIOS[name](bench):
            print(f"  {'met' if target.met else 'MISSED':<7}{target.statement}")
            all_met &= target.met
    return 0 if all_met else 1


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    names = ", ".join(SCENARIOS)
    parser.add_argument("scenarios", nargs="*", help=f"any of: {names} (default: all)")
    parser.add_argument("--repeats", type=int, default=3, help="runs to take the median of (3)")
    parser.add_argument("--offing", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--folder", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--peers", type=Path, required=True, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.scenarios if name not in SCENARIOS]:
        parser.error(f"there is no scenario {unknown[0]}; choose from: {names}")
    if arguments.repeats < 1:
        parser.error("--repeats must be 1 or more")
    return arguments


def processor() -> str:
    for line in Path("/proc/cpuinfo").read_text().splitlines():
        if line.startswith("model name"):
            return line.partition(":")[2].strip()
    return platform.machine()


if __name__ == "__main__":
    sys.exit(main())
