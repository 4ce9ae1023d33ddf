"""Four zones, four turbines and ten years, without a cache, against an xarray and scipy script."""

import json
import shutil
import sys
from pathlib import Path

from benchmark import synthetic
from benchmark.compare import compare
from benchmark.harness import Bench, Command, Target, race

LEAST_SPEED_UP = 5
MOST_MEMORY_MB = 300

YEARS = range(2012, 2022)
# Strung along the grid as along a coast. Between them they touch every chunk of the files.
ZONES = {"Z1": (-38.71, 43.78), "Z2": (-36.04, 44.55), "Z3": (-32.93, 44.21), "Z4": (-30.06, 45.03)}
RATED_KW = 3000
DIAMETERS_M = (101, 115, 131, 155)

OFFING, PEER = "offing", "xarray and scipy"


def run(bench: Bench) -> list[Target]:
    era5 = synthetic.era5_files(bench.folder / "era5", YEARS)
    folder = bench.folder / "zone-study"
    shutil.rmtree(folder, ignore_errors=True)
    config = write_study(folder, era5)
    # Reading the files now puts them in the page cache, so neither side waits for the disk.
    megabytes = sum(len(path.read_bytes()) for path in era5) / 1e6
    print(
        f"  {len(ZONES)} zones, {len(DIAMETERS_M)} turbines, {len(YEARS)} years;"
        f" {len(synthetic.VARIABLES)} variables on {synthetic.LATITUDES.size} x"
        f" {synthetic.LONGITUDES.size} cells, {megabytes:.0f} MB",
        flush=True,
    )

    commands: dict[str, Command] = {
        OFFING: [bench.offing, "run", config, "--no-cache", "--out", folder / "offing"],
        PEER: [sys.executable, "-m", "benchmark.peer", config, folder / "peer"],
    }
    costs = race(commands, bench.repeats)
    comparison = compare(folder / "offing", folder / "peer")
    for difference in comparison.differences[:10]:
        print(f"  {difference}")

    differing = len(comparison.differences)
    speed_up = costs[PEER].wall_s / costs[OFFING].wall_s
    peak_mb = costs[OFFING].peak_mb
    return [
        Target(f"same tables: {differing} of {comparison.values} values differ", differing == 0),
        Target(
            f"at least {LEAST_SPEED_UP} times faster: {speed_up:.2f}", speed_up >= LEAST_SPEED_UP
        ),
        Target(f"under {MOST_MEMORY_MB} MB: {peak_mb:.0f} MB", peak_mb < MOST_MEMORY_MB),
    ]


def write_study(folder: Path, era5: list[Path]) -> Path:
    """Writes the config and its power curves. The waves raise the hub of the largest rotor."""
    folder.mkdir(parents=True)
    paths = json.dumps([f"../{path.parent.name}/{path.name}" for path in era5])
    sections = [
        'name = "Synthetic benchmark"\nsynthetic = true',
        f"[era5]\npaths = {paths}",
        "[waves]\nhs99_m = 6.0",
    ]
    for zone, (lon, lat) in ZONES.items():
        sections.append(f'[[zone]]\nid = "{zone}"\nlon = {lon}\nlat = {lat}')
    for diameter_m in DIAMETERS_M:
        name = f"synthetic-{diameter_m}"
        synthetic.write_curve(folder / f"{name}.csv", RATED_KW, diameter_m)
        sections.append(
            f'[[turbine]]\nid = "{name}"\ncurve = "{name}.csv"\n'
            f"rated_kw = {RATED_KW}\ndiameter_m = {diameter_m}"
        )
    config = folder / "study.toml"
    config.write_text("\n\n".join(sections) + "\n")
    return config
