"""Exclusion layers of a nation's size, against shapely and rasterio; and the search for zones."""

import csv
import json
import os
import subprocess
import time
from itertools import pairwise
from pathlib import Path

import rasterio

from benchmark.coast import fresh, offing, write_atlas
from benchmark.harness import Bench, Command, Target, race

# A name, the layer's kind and its buffer in km.
LAYERS = [("tracks", "tracks", 2), ("polygons", "polygons", 0), ("wide polygons", "polygons", 0.5)]
LEAST_SPEED_UP, MOST_MEMORY_MB, MOST_AREA_GAP = 3, 1000, 0.01
MOST_MB = {"offing.gpkg": 20, "report.html": 2}
SEARCHES = {
    "default": "",
    "20 of 30 x 15 km": "count = 20\nlength_km = 30\nwidth_km = 15",
    "20 of 20 x 1 km": "count = 20\nlength_km = 20\nwidth_km = 1",
}
MOST_CPU_RATIO = 4
MOST_STILL_S = 2


def longest_still_s(command: Command) -> float:
    """The longest time for which a run shows no progress."""
    with subprocess.Popen([*command, "--format=json"], stdout=subprocess.PIPE) as process:
        times_s = [time.perf_counter(), *(time.perf_counter() for _ in process.stdout or [])]
    return max(later - earlier for earlier, later in pairwise(times_s))


def exclusions(bench: Bench) -> list[Target]:
    folder = fresh(bench.folder / "exclusions")
    atlas = write_atlas(folder / "atlas.tif", 24, 25)
    with rasterio.open(atlas) as file:
        bounds = [str(edge) for edge in file.bounds]
    peer: list[str | Path] = [bench.peers, "-W", "ignore", "-m", "benchmark.shapely_peer"]
    targets = []
    for name, kind, buffer_km in LAYERS:
        layer, config, area = (folder / own for own in (f"{kind}.gpkg", f"{name}.toml", "km2"))
        if not layer.exists():
            subprocess.run([*peer, kind, layer, *bounds], check=True)
        config.write_text(
            f'synthetic = true\n[atlas]\nspeed = "{atlas.name}"\n[map]\n'
            f'[[exclusion]]\npath = "{layer.name}"\nbuffer_km = {buffer_km}\n'
        )
        print(f"  {name}: {layer.stat().st_size / 1e6:.0f} MB, with a buffer of {buffer_km} km")
        burn: Command = [*peer, "burn", layer, atlas, str(buffer_km), area]
        own, other = race({"Offing": offing(bench, config), "peer": burn}, bench.repeats).values()
        results = config.with_suffix("")
        with (results / "exclusions.csv").open() as table:
            gap = float(next(csv.DictReader(table))["area_km2"]) / float(area.read_text()) - 1
        speed_up = other.wall_s / own.wall_s
        still_s = longest_still_s(offing(bench, config))
        checks = {
            f"a bar moves within {MOST_STILL_S} s: {still_s:.1f}": still_s < MOST_STILL_S,
            f"at least {LEAST_SPEED_UP} times faster: {speed_up:.1f}": speed_up >= LEAST_SPEED_UP,
            f"under {MOST_MEMORY_MB} MB: {own.peak_mb:.0f}": own.peak_mb < MOST_MEMORY_MB,
            f"area within {MOST_AREA_GAP:.0%}: {gap:+.3%}": abs(gap) <= MOST_AREA_GAP,
        }
        for file_name, most_mb in MOST_MB.items():
            size_mb = (results / file_name).stat().st_size / 1e6
            checks[f"{file_name} under {most_mb} MB: {size_mb:.2f}"] = size_mb < most_mb
        targets += [Target(f"{name}, {statement}", met) for statement, met in checks.items()]
    return targets


def discovery(bench: Bench) -> list[Target]:
    """On the Global Wind Atlas's Galicia, from the folder of real files."""
    if not (reference := os.environ.get("OFFING_REFERENCE")):
        print("  skipped: needs OFFING_REFERENCE")
        return []
    atlas = Path(reference).resolve() / "data/gwa/galicia_wind-speed_100m.tif"
    folder, commands = fresh(bench.folder / "discovery"), {}
    for name, keys in SEARCHES.items():
        config = folder / f"{name}.toml"
        config.write_text(f"[atlas]\nspeed = {json.dumps(str(atlas))}\n[discover]\n{keys}\n")
        commands[name] = offing(bench, config)
    costs = race(commands, bench.repeats)
    default_s = costs.pop("default").cpu_s
    ratios = {name: cost.cpu_s / default_s for name, cost in costs.items()}
    return [
        Target(
            f"{name} in at most {MOST_CPU_RATIO} times the CPU: {own:.1f}", own <= MOST_CPU_RATIO
        )
        for name, own in ratios.items()
    ]
