"""Uneven farms against PyWake, many zones built together, and the map with a farm's wakes."""

import json
import subprocess

import pandas as pd

from benchmark import coast, synthetic, uneven
from benchmark.harness import Bench, Command, Target, race
from benchmark.zone_study import YEARS

MOST_MEMORY_MB = 1000
MOST_MAP_SLOWDOWN = 4 / 3
ALONE, TOGETHER = "20 zones alone", "20 zones together"
PLAIN, WITH_FARMS = "250 m", "250 m with [farm]"


def against_pywake(bench: Bench) -> list[Target]:
    targets = []
    for case in uneven.CASES:
        folder = bench.folder / f"uneven-{case}"
        config = uneven.write(folder, case)
        peer: Command = [bench.peers, "-m", "benchmark.pywake_uneven_peer", folder]
        losses = json.loads(subprocess.run(peer, check=True, capture_output=True).stdout)
        for wake, theirs in losses.items():
            command: Command = [*coast.offing(bench, config), "--set", f"farm.wake={wake}"]
            subprocess.run(command, check=True, capture_output=True)
            own = pd.read_csv(config.with_suffix("") / "farm.csv").wake_loss[0]
            statement = f"{case}, {wake}, within 0.3 points: {own:.3%} and {theirs:.3%}"
            targets.append(Target(statement, abs(own - theirs) < 0.003))
    return targets


def together(bench: Bench) -> list[Target]:
    """Zones of 1 GW, about 5 km apart, in ten years of wind."""
    era5 = synthetic.era5_files(bench.folder / "era5", YEARS)
    folder = coast.fresh(bench.folder / "together")
    study = f"synthetic = true\n[era5]\npaths = {json.dumps([str(path) for path in era5])}\n"
    study += '[[turbine]]\nmodel = "IEA-15-240"\n'
    for index in range(20):
        study += (
            f"[[zone]]\nlon = {-35 + index % 5 * 0.24:.2f}\nlat = {44 + index // 5 * 0.172:.3f}\n"
        )
        study += "length_km = 14.2\nwidth_km = 14.2\n"
    commands: dict[str, Command] = {}
    for name, flag in ((ALONE, "false"), (TOGETHER, "true")):
        config = folder / f"{flag}.toml"
        config.write_text(f"{study}[farm]\ncapacity_mw = 1005\ntogether = {flag}\n")
        commands[name] = coast.offing(bench, config)
    peak_mb = race(commands, bench.repeats)[TOGETHER].peak_mb
    lost = pd.read_csv(folder / "true/farm.csv").external_wake_loss
    print(f"  They lose {lost.min():.1%} to {lost.max():.1%} to each other")
    return [Target(f"under {MOST_MEMORY_MB} MB: {peak_mb:.0f} MB", peak_mb < MOST_MEMORY_MB)]


def on_the_map(bench: Bench) -> list[Target]:
    era5 = synthetic.era5_files(bench.folder / "era5", YEARS)
    folder = coast.fresh(bench.folder / "map-farms")
    atlas = coast.write_atlas(folder / "atlas.tif", 13, 45)
    plain = coast.write_study(folder / "plain.toml", era5, atlas)
    with_farms = folder / "farms.toml"
    with_farms.write_text(plain.read_text() + "[farm]\n")
    commands = {PLAIN: coast.offing(bench, plain), WITH_FARMS: coast.offing(bench, with_farms)}
    costs = race(commands, bench.repeats)
    times = costs[WITH_FARMS].wall_s / costs[PLAIN].wall_s
    return [Target(f"at most a third slower: {times:.2f} times", times <= MOST_MAP_SLOWDOWN)]
