"""What scenarios and the draws of the ranking add to a run whose series are in the cache."""

import json
import statistics
from pathlib import Path

from benchmark import coast, synthetic
from benchmark.harness import Bench, Command, Target, measure, race
from benchmark.zone_study import YEARS

SCENARIOS = 50
MOST_ADDED_BY_SCENARIOS = 0.2
PLAIN, VARIED = "20 zones", f"with {SCENARIOS} scenarios"

COSTS = "[costs]\ndepth_m = 35\ngrid_km = 60\nport_km = 80\nhs_mean_m = 1.5\n"
FINANCE = "[finance]\nprice_per_mwh = 110\ntax_rate = 0.25\ndebt_share = 0.6\n"
KEYS = ("costs.discount_rate", "costs.fixed_factor", "finance.price_per_mwh", "finance.tax_rate")
FIRST_VALUES = (0.04, 1.3, 80, 0.1)


def scenarios(bench: Bench) -> list[Target]:
    """Each zone has a farm of each of two turbines, with its cost and its cash flow."""
    folder = coast.fresh(bench.folder / "what-ifs")
    study = zones(bench, 20) + '[[turbine]]\nmodel = "N131"\n[farm]\n' + COSTS + FINANCE
    varied = study
    for index in range(SCENARIOS):
        key, value = KEYS[index % 4], FIRST_VALUES[index % 4] * (1 + index / SCENARIOS)
        varied += f'[[scenario]]\nname = "S{index}"\nset = {{ "{key}" = {value:.4f} }}\n'
    commands = {
        PLAIN: cached(bench, folder / "plain.toml", study),
        VARIED: cached(bench, folder / "varied.toml", varied),
    }
    costs = race(commands, bench.repeats)
    added = costs[VARIED].wall_s / costs[PLAIN].wall_s - 1
    return [Target(f"they add under a fifth: {added:.1%}", added < MOST_ADDED_BY_SCENARIOS)]


def draws(bench: Bench) -> list[Target]:
    """The draws cannot be switched off, so their time is that of their stage in run.json.

    The zones are alike, so that nearly every pair has to be compared in full, and have no farms,
    which would only lengthen the rest of the run.
    """
    folder = coast.fresh(bench.folder / "draws")
    command = cached(bench, folder / "study.toml", zones(bench, 300) + COSTS)
    rounds = []
    for _ in range(bench.repeats):
        wall_s = measure(command).wall_s
        run = json.loads((folder / "study/run.json").read_text())
        rounds.append((run["seconds"]["confidence"], wall_s - run["seconds"]["confidence"]))
    drawing_s, rest_s = map(statistics.median, zip(*rounds, strict=True))
    print(f"  300 zones: the draws take {drawing_s:.2f} s, and the rest of the run {rest_s:.2f} s")
    return [Target(f"they add less than the run: {drawing_s / rest_s:.1%}", drawing_s < rest_s)]


def zones(bench: Bench, count: int) -> str:
    era5 = synthetic.era5_files(bench.folder / "era5", YEARS)
    study = f"synthetic = true\n[era5]\npaths = {json.dumps([str(path) for path in era5])}\n"
    for index in range(count):
        lon, lat = -35 + index % 20 * 0.12, 44 + index // 20 * 0.06
        study += f"[[zone]]\nlon = {lon:.2f}\nlat = {lat:.2f}\n"
    return study + '[[turbine]]\nmodel = "IEA-15-240"\n'


def cached(bench: Bench, config: Path, text: str) -> Command:
    """Writes a config, and runs it once."""
    config.write_text(text)
    command: Command = [bench.offing, "run", config, "--out", config.with_suffix("")]
    measure(command)
    return command
