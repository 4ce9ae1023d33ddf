"""The map against atlite, against inflating alone, and as the years and the area grow."""

import json
import shutil
from pathlib import Path

import numpy as np
import rasterio
from rasterio.transform import from_origin

from benchmark import synthetic
from benchmark.harness import Bench, Command, Target, race
from benchmark.zone_study import DIAMETERS_M, RATED_KW, YEARS

LEAST_SPEED_UPS = {"ERA5's grid": 6, "250 m": 3}
MOST_MEMORY_MB = 1000
PEER, INFLATING = "atlite", "inflating alone"


def run(bench: Bench) -> list[Target]:
    era5 = synthetic.era5_files(bench.folder / "era5", YEARS)
    folder = fresh(bench.folder / "map")
    coarse = write_study(folder / "coarse.toml", era5)
    fine = write_study(folder / "fine.toml", era5, write_atlas(folder / "atlas.tif", 13, 45))
    print(f"  {sum(len(path.read_bytes()) for path in era5) / 1e6:.0f} MB of ERA5", flush=True)
    commands = {
        name: offing(bench, config)
        for name, config in zip(LEAST_SPEED_UPS, (coarse, fine), strict=True)
    }
    commands[PEER] = [bench.peers, "-W", "ignore", "-m", "benchmark.atlite_peer", coarse, folder]
    commands[INFLATING] = [bench.peers, "-m", "benchmark.inflate", *era5]
    costs = race(commands, bench.repeats)

    name = f"synthetic-{DIAMETERS_M[0]}"
    with rasterio.open(folder / f"coarse/map/net_cf_{name}.tif") as own:
        gap = np.abs(own.read(1) / 0.85 - np.load(folder / f"{name}.npy")).max()
    targets = [
        Target(f"within 0.01 of atlite, which lacks density and rotor: {gap:.4f}", gap < 0.01)
    ]
    for name, least in LEAST_SPEED_UPS.items():
        print(f"  {name}: {costs[name].wall_s / costs[INFLATING].wall_s:.2f} times inflating alone")
        speed_up = costs[PEER].wall_s / costs[name].wall_s
        targets.append(
            Target(f"{name} at least {least} times faster: {speed_up:.2f}", speed_up >= least)
        )
    return targets


def scaling(bench: Bench) -> list[Target]:
    """Ten times the years of a smaller area, and ten times the area for one year."""
    folder = fresh(bench.folder / "map-scaling")
    shapes = {
        "10 years": (4, 10, 10),
        "100 years": (4, 10, 100),
        "13 x 45": (13, 45, 1),
        "41 x 143": (41, 143, 1),
    }
    commands: dict[str, Command] = {}
    for name, (rows, columns, years) in shapes.items():
        axes = 46 - np.arange(rows) / 4, np.arange(columns) / 4 - 40
        era5 = synthetic.era5_files(
            bench.folder / f"era5-{rows}x{columns}", range(2022 - years, 2022), *axes
        )
        atlas = write_atlas(folder / f"{name}.tif", rows, columns)
        commands[name] = offing(bench, write_study(folder / f"{name}.toml", era5, atlas))
    costs = race(commands, bench.repeats)
    targets = []
    for small, large in (("10 years", "100 years"), ("13 x 45", "41 x 143")):
        growth, peak_mb = costs[large].wall_s / costs[small].wall_s, costs[large].peak_mb
        targets.append(Target(f"{large} in at most 10 times the time: {growth:.1f}", growth <= 10))
        targets.append(
            Target(f"{large} under {MOST_MEMORY_MB} MB: {peak_mb:.0f}", peak_mb < MOST_MEMORY_MB)
        )
    return targets


def fresh(folder: Path) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for diameter_m in DIAMETERS_M:
        synthetic.write_curve(folder / f"synthetic-{diameter_m}.csv", RATED_KW, diameter_m)
    return folder


def offing(bench: Bench, config: Path) -> Command:
    return [bench.offing, "run", config, "--no-cache", "--out", config.with_suffix("")]


def write_study(config: Path, era5: list[Path], atlas: Path | None = None) -> Path:
    paths = json.dumps([f"../{path.parent.name}/{path.name}" for path in era5])
    sections = ["synthetic = true", f"[era5]\npaths = {paths}", "[map]"]
    sections += [f'[atlas]\nspeed = "{atlas.name}"'] if atlas else []
    for diameter_m in DIAMETERS_M:
        name = f"synthetic-{diameter_m}"
        sections.append(
            f'[[turbine]]\nid = "{name}"\ncurve = "{name}.csv"\nrated_kw = {RATED_KW}\n'
            f"diameter_m = {diameter_m}\nhub_height_m = {diameter_m + 5}"
        )
    config.write_text("\n\n".join(sections) + "\n")
    return config


def write_atlas(path: Path, rows: int, columns: int) -> Path:
    """A hundred pixels along each side of a cell, in the atlas's own layout."""
    y, x = np.ogrid[: rows * 100, : columns * 100]
    speeds = (8 + np.sin(x / 310)).astype("float32") + (np.cos(y / 170) / 2).astype("float32")
    speeds += np.random.default_rng(0).standard_normal(speeds.shape, dtype="float32") / 100
    layout = {
        "tiled": True,
        "blockxsize": 512,
        "blockysize": 512,
        "compress": "zstd",
        "predictor": 3,
    }
    transform = from_origin(-40.125, 46.125, 0.0025, 0.0025)
    shape = {"height": speeds.shape[0], "width": speeds.shape[1], "count": 1, "dtype": "float32"}
    with rasterio.open(path, "w", crs="EPSG:4326", transform=transform, **shape, **layout) as file:
        file.write(speeds, 1)
    return path
