"""What one year of one ERA5 cell costs a map on one CPU, and how that grows."""

import json
import shutil
import statistics
from pathlib import Path

import numpy as np
import xarray as xr

from benchmark import synthetic
from benchmark.coast import fresh, write_atlas, write_study
from benchmark.harness import Bench, Target, measure

# The files' rows, columns and years, and the map's bounds where they are not the files'.
SHAPES = {
    "585 cells, 1 year": (13, 45, 1, ""),
    "585 cells, 10 years": (13, 45, 10, ""),
    "585 cells, NetCDF-3": (13, 45, 1, ""),
    "5863 cells, 1 year": (41, 143, 1, ""),
    "a tenth of those": (41, 143, 1, "bounds = [-30, 40, -19, 43]"),
}
COLUMNS = ("opening ms", "read ms", "cached ms", "input kB", "cache kB", "peak MB", "s/Mpixel")


def run(bench: Bench) -> list[Target]:
    folder = fresh(bench.folder / "cell-years")
    print(f"  {'for each cell-year':<22}" + "".join(f"{name:>12}" for name in COLUMNS))
    reads_ms = []
    for name, (rows, columns, years, bounds) in SHAPES.items():
        axes = 46 - np.arange(rows) / 4, np.arange(columns) / 4 - 40
        place = bench.folder / f"era5-{rows}x{columns}"
        era5 = synthetic.era5_files(place, range(2022 - years, 2022), *axes)
        if "NetCDF-3" in name:
            with xr.open_dataset(era5[0]) as year:
                era5 = [folder / "classic.nc"]
                year.drop_encoding().drop_vars("expver", errors="ignore").to_netcdf(
                    era5[0], format="NETCDF3_64BIT"
                )
        atlas = write_atlas(folder / "atlas.tif", rows, columns)
        config = write_study(folder / "study.toml", era5, atlas)
        config.write_text(config.read_text().replace("[map]", f"[map]\n{bounds}"))
        cells = 13 * 45 if bounds else rows * columns
        rounds = [costs(bench, config, era5, cells, years) for _ in range(bench.repeats)]
        medians = [statistics.median(column) for column in zip(*rounds, strict=True)]
        print(f"  {name:<22}" + "".join(f"{figure:12.3g}" for figure in medians), flush=True)
        reads_ms.append(medians[1])
    growth = max(reads_ms[1], reads_ms[3]) / reads_ms[0]
    return [
        Target(
            f"ten times the work, at most 1.25 times the cost of each: {growth:.2f}", growth <= 1.25
        )
    ]


def costs(bench: Bench, config: Path, era5: list[Path], cells: int, years: int) -> list[float]:
    """The figures of COLUMNS, from a cold run and a second one."""
    cache, units = config.parent / ".offing-cache", cells * years
    shutil.rmtree(cache, ignore_errors=True)
    stages, peaks_mb = [], []
    for _ in range(2):
        peaks_mb.append(measure([bench.offing, "run", config, "--threads", "1"]).peak_mb)
        stages.append(json.loads((config.parent / "results/run.json").read_text())["seconds"])
    cold, warm = stages
    return [
        *(
            1000 * seconds / units
            for seconds in (cold["digests"], cold["map_wind"], warm["map_wind"])
        ),
        sum(path.stat().st_size for path in era5) / 1000 / units,
        sum(path.stat().st_size for path in cache.rglob("*") if path.is_file()) / 1000 / units,
        peaks_mb[0],
        (warm["map_pixels"] + warm["map_files"]) / (cells / 100),
    ]
