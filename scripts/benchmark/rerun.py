"""What the cache saves: an eleventh year and an unchanged rerun, against a cold run."""

import shutil
import statistics

from benchmark import synthetic, zone_study
from benchmark.harness import Bench, Target, measure

YEARS = range(zone_study.YEARS.start, zone_study.YEARS.stop + 1)
MOST_SHARE = {"an eleventh year": 0.30, "an unchanged rerun": 0.20}


def run(bench: Bench) -> list[Target]:
    era5 = synthetic.era5_files(bench.folder / "era5", YEARS)
    folder = bench.folder / "rerun"
    shutil.rmtree(folder, ignore_errors=True)
    config = zone_study.write_study(folder, era5)
    whole = config.read_text()
    shorter = whole.replace(f', "../era5/{era5[-1].name}"', "")
    megabytes = sum(len(path.read_bytes()) for path in era5) / 1e6
    print(f"  the zone study, {megabytes:.0f} MB")

    def timed(text: str) -> float:
        config.write_text(text)
        return measure([bench.offing, "run", config]).wall_s

    rounds = []
    for _ in range(bench.repeats):
        shutil.rmtree(folder / ".offing-cache", ignore_errors=True)
        rounds.append([timed(shorter), timed(whole), timed(whole)])
    cold_s, *warm_s = map(statistics.median, zip(*rounds, strict=True))
    print(f"  a cold run of ten years takes {cold_s:.2f} s")
    return [
        Target(f"{name} in {most:.0%} of that: {wall_s / cold_s:.1%}", wall_s <= most * cold_s)
        for (name, most), wall_s in zip(MOST_SHARE.items(), warm_s, strict=True)
    ]
