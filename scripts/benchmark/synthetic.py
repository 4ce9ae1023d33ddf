"""Synthetic inputs: ERA5 files as costly to read as the Climate Data Store's, and power curves."""

import hashlib
import math
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import xarray as xr
from numpy.typing import NDArray
from scipy.signal import lfilter

Field = NDArray[np.floating]
# Hours, latitudes and longitudes.
Shape = tuple[int, int, int]

# Open ocean, so that nobody takes the files for data on a real coast.
LATITUDES = np.linspace(46.0, 43.0, 13)
LONGITUDES = np.linspace(-40.0, -29.0, 45)

# Units, and the step of the 16-bit GRIB fields from which the Climate Data Store converts.
VARIABLES = {
    **dict.fromkeys(("u100", "v100", "u10", "v10"), ("m s**-1", 2.0**-10)),
    **dict.fromkeys(("t2m", "d2m"), ("K", 2.0**-10)),
    "sp": ("Pa", 2.0**-4),
}
COMPRESSION = {"zlib": True, "complevel": 1, "shuffle": True}


def era5_files(
    folder: Path, years: range, latitudes: Field = LATITUDES, longitudes: Field = LONGITUDES
) -> list[Path]:
    """One file a year. A file is made only if this version of the recipe has not made it before."""
    folder.mkdir(parents=True, exist_ok=True)
    recipe = hashlib.sha256(Path(__file__).read_bytes()).hexdigest()[:8]
    for old in folder.glob("synthetic_era5_*"):
        if not old.name.endswith(f"_{recipe}.nc"):
            old.unlink()
    paths = {year: folder / f"synthetic_era5_{year}_{recipe}.nc" for year in years}
    if missing := {year: path for year, path in paths.items() if not path.exists()}:
        print(f"  writing {len(missing)} years of synthetic ERA5 to {folder}", flush=True)
        with ProcessPoolExecutor(max_workers=2) as pool:
            write = partial(write_year, latitudes=latitudes, longitudes=longitudes)
            list(pool.map(write, missing.values(), missing))
    return list(paths.values())


def write_curve(path: Path, rated_kw: float, diameter_m: float) -> None:
    """An invented turbine that runs from 3 to 25 m/s, with a rounded knee at rated power."""
    speeds_ms = np.arange(3.0, 25.5, 0.5)
    rotor_kw = 0.5 * 1.225 * math.pi * (diameter_m / 2) ** 2 * 0.45 * speeds_ms**3 / 1000
    power_kw = (rotor_kw**-8 + rated_kw**-8) ** (-1 / 8)
    rows = (f"{speed},{power:.0f}\n" for speed, power in zip(speeds_ms, power_kw, strict=True))
    path.write_text("wind_speed_ms,power_kw\n" + "".join(rows))


def write_year(path: Path, year: int, latitudes: Field, longitudes: Field) -> None:
    times = np.arange(f"{year}", f"{year + 1}", dtype="datetime64[h]").astype("datetime64[s]")
    dataset = xr.Dataset(
        coords={
            "number": 0,
            "valid_time": ("valid_time", times, {"standard_name": "time"}),
            "latitude": ("latitude", latitudes, {"units": "degrees_north"}),
            "longitude": ("longitude", longitudes, {"units": "degrees_east"}),
            "expver": ("valid_time", np.full(times.size, "0001", dtype=object)),
        },
        attrs={"Conventions": "CF-1.7", "title": "SYNTHETIC weather in the layout of ERA5"},
    )
    dataset["valid_time"].encoding = {"units": "seconds since 1970-01-01", "dtype": "int64"}
    for name, values in weather(
        np.random.default_rng(year), (times.size, latitudes.size, longitudes.size)
    ):
        units, step = VARIABLES[name]
        dimensions = ("valid_time", "latitude", "longitude")
        dataset[name] = (dimensions, through_grib(values, step), {"units": units})
        # The Climate Data Store leaves chunking to the NetCDF library, which halves each axis here.
        chunks = tuple(math.ceil(length / 2) for length in values.shape)
        dataset[name].encoding = {**COMPRESSION, "chunksizes": chunks}
    unfinished = path.with_suffix(".part")
    dataset.to_netcdf(unfinished, engine="netcdf4")
    unfinished.rename(path)


def weather(random: np.random.Generator, shape: Shape) -> Iterator[tuple[str, Field]]:
    hours, _, width = shape
    hour = np.arange(hours, dtype=np.float32)[:, None, None]
    winter = np.cos(2 * np.pi * (hour - 600) / 8760)
    eastward_gain = np.linspace(0.9, 1.1, width, dtype=np.float32)
    strength = (1 + 0.15 * winter) * eastward_gain
    u100 = strength * (3.0 + 6.5 * anomaly(random, shape, memory_h=40))
    v100 = strength * (0.8 + 5.0 * anomaly(random, shape, memory_h=25))
    yield from (("u100", u100), ("v100", v100))

    to_10m = 0.1 ** (0.09 + 0.04 * anomaly(random, shape, memory_h=15))
    # Noise of its own takes the 10 m wind's hourly shear to both of its limits in a calm.
    yield "u10", to_10m * u100 + 0.2 * anomaly(random, shape, memory_h=3)
    yield "v10", to_10m * v100 + 0.2 * anomaly(random, shape, memory_h=3)

    t2m = 289 - 5 * winter + 2 * anomaly(random, shape, memory_h=60)
    yield "t2m", t2m
    yield "d2m", t2m - 3.5 * np.exp(0.45 * anomaly(random, shape, memory_h=20))
    yield "sp", 101_600 + 800 * anomaly(random, shape, memory_h=90)


def anomaly(random: np.random.Generator, shape: Shape, memory_h: float) -> Field:
    """A field of unit variance: smooth in time and space, with a little noise in every cell."""
    rows, columns = np.indices(shape[1:]).reshape(2, -1)
    is_knot = (rows % 4 == 0) & (columns % 4 == 0)
    knot_rows, knot_columns = rows[is_knot, None], columns[is_knot, None]
    weights = np.exp(-((rows - knot_rows) ** 2 + (columns - knot_columns) ** 2) / 50)
    weights /= np.linalg.norm(weights, axis=0)

    persistence = math.exp(-1 / memory_h)
    shocks = random.standard_normal((shape[0], len(weights)))
    shocks[1:] *= math.sqrt(1 - persistence**2)
    field = (lfilter([1.0], [1.0, -persistence], shocks, axis=0) @ weights).astype(np.float32)
    field += 0.02 * random.standard_normal(field.shape, dtype=np.float32)
    return np.asarray(field).reshape(shape)


def through_grib(values: Field, step: float) -> Field:
    """GRIB stores each hour as its minimum plus whole steps, so the low bits change every hour."""
    minimum = values.min(axis=(1, 2), keepdims=True)
    return np.asarray(minimum + step * np.round((values - minimum) / step), dtype=np.float32)
