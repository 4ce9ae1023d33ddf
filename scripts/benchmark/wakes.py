"""TurbOPark on 80 turbines against PyWake, and the memory of 500."""

import csv
import json
import shutil
import statistics
import subprocess
from pathlib import Path

import numpy as np
from pyproj import Proj

from benchmark import synthetic
from benchmark.harness import Bench, Command, Target, race

LEAST_SPEED_UP = 20
MOST_MEMORY_MB = 1000
LON, LAT, DIAMETER_M, HUB_M = -35.0, 45.0, 80, 100
GIVEN, LAID_OUT = "80 turbines", "500, laid out"


def run(bench: Bench) -> list[Target]:
    folder = bench.folder / "wakes"
    shutil.rmtree(folder, ignore_errors=True)
    [era5] = synthetic.era5_files(
        folder, range(2021, 2022), np.array([LAT, LAT - 0.25]), np.array([LON, LON + 0.25])
    )
    write_inputs(folder)
    common = (
        f'synthetic = true\n[era5]\npaths = "{era5.name}"\n'
        f'[[turbine]]\ncurve = "curve.csv"\ndiameter_m = {DIAMETER_M}\nhub_height_m = {HUB_M}\n'
        f"[[zone]]\nlon = {LON}\nlat = {LAT}\nlength_km = 15\nwidth_km = 12\n"
    )
    endings = {
        GIVEN: 'layout = "layout.csv"',
        LAID_OUT: "[farm]\nturbines = 500",
        "export": 'layout = "layout.csv"\n[export]\nhourly = true',
    }
    commands: dict[str, Command] = {}
    for name, ending in endings.items():
        (folder / f"{name}.toml").write_text(common + ending)
        commands[name] = [
            bench.offing,
            "run",
            folder / f"{name}.toml",
            "--no-cache",
            "--out",
            folder / name,
        ]
    subprocess.run(commands.pop("export"), check=True, capture_output=True)
    costs = race(commands, bench.repeats)

    inputs = [folder / name for name in ("layout.csv", "curve.csv", "export/hourly/Z1.csv")]
    peer: Command = [
        bench.peers,
        "-m",
        "benchmark.pywake_peer",
        *inputs,
        str(DIAMETER_M),
        str(HUB_M),
    ]
    peers = [
        json.loads(subprocess.run(peer, check=True, capture_output=True).stdout)
        for _ in range(bench.repeats)
    ]
    peer_s = statistics.median(result["seconds"] for result in peers)
    farm_s = json.loads((folder / GIVEN / "run.json").read_text())["seconds"]["yield"]
    print(f"  PyWake's simulation alone: {peer_s:.2f} s; Offing's yield stage: {farm_s:.3f} s")
    with (folder / GIVEN / "farm.csv").open() as file:
        own, theirs = float(next(csv.DictReader(file))["wake_loss"]), peers[0]["wake_loss"]
    speed_up, peak_mb = peer_s / costs[GIVEN].wall_s, costs[LAID_OUT].peak_mb
    return [
        Target(
            f"wake loss within 0.3 points: {own:.2%} and {theirs:.2%}", abs(own - theirs) < 0.003
        ),
        Target(
            f"whole process {LEAST_SPEED_UP} times faster: {speed_up:.1f}",
            speed_up >= LEAST_SPEED_UP,
        ),
        Target(
            f"500 turbines under {MOST_MEMORY_MB} MB: {peak_mb:.0f} MB", peak_mb < MOST_MEMORY_MB
        ),
    ]


def write_inputs(folder: Path) -> None:
    """Eight skewed rows of ten, seven diameters apart, and a 2 MW curve with thrust."""
    columns, rows = np.indices((10, 8)).reshape(2, -1)
    x, y = 560.0 * (columns - 4.5) + 70 * rows, 560.0 * (rows - 3.5)
    lon, lat = Proj(proj="aeqd", lon_0=LON, lat_0=LAT, ellps="WGS84")(x, y, inverse=True)
    np.savetxt(
        folder / "layout.csv", np.c_[x, y, lon, lat], "%.8f", ",", header="x,y,lon,lat", comments=""
    )
    synthetic.write_curve(folder / "curve.csv", 2000, DIAMETER_M)
    curve = np.loadtxt(folder / "curve.csv", delimiter=",", skiprows=1)[::2]
    thrust = np.minimum(0.8, 0.8 * (11 / curve[:, 0]) ** 3.2)
    header = "wind_speed_ms,power_kw,thrust_coefficient"
    np.savetxt(folder / "curve.csv", np.c_[curve, thrust], "%.4f", ",", header=header, comments="")
