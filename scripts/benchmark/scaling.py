"""Memory against a global depth grid, and time at ten times the usual zones or years."""

# rasterio ships no type information.
# mypy: disable-error-code="import-untyped"

import json
import shutil
from pathlib import Path

import netCDF4
import numpy as np
import rasterio
from numpy.typing import NDArray
from rasterio.transform import from_origin
from rasterio.windows import Window

from benchmark import synthetic, zone_study
from benchmark.harness import Bench, Command, Target, race

MOST_MEMORY_MB = 300
# Ten times the time, and a fifth more for noise.
MOST_SLOWDOWN = 12

PIXELS_PER_DEGREE = 240
HEIGHT, WIDTH = 180 * PIXELS_PER_DEGREE, 360 * PIXELS_PER_DEGREE
# The only part of the global grids that holds values. It takes in the synthetic ERA5 cells.
WEST, SOUTH, EAST, NORTH = -42, 41, -27, 48
NODATA = -32767

# With one ERA5 cell for each of the 40 zones, ten times the zones is ten times the work.
LATITUDES = np.linspace(45.0, 44.25, 4)
LONGITUDES = np.linspace(-36.0, -33.75, 10)
CELLS = [(float(lon), float(lat)) for lat in LATITUDES for lon in LONGITUDES]
YEARS = range(1940, 2040)

USUAL, MORE_ZONES, MORE_YEARS = "4 zones, 10 years", "40 zones, 10 years", "4 zones, 100 years"


def run(bench: Bench) -> list[Target]:
    era5 = synthetic.era5_files(bench.folder / "era5-small", YEARS, LATITUDES, LONGITUDES)
    folder = bench.folder / "scaling"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    grids = {"global GeoTIFF": write_geotiff(folder), "global NetCDF": write_netcdf(folder)}
    usual = CELLS[::11]
    studies = {
        name: f'[bathymetry]\npath = "{path.name}"\n{zones(list(zone_study.ZONES.values()))}'
        for name, path in grids.items()
    }
    studies[USUAL] = wind(folder, era5[:10]) + zones(usual)
    studies[MORE_ZONES] = wind(folder, era5[:10]) + zones(CELLS)
    studies[MORE_YEARS] = wind(folder, era5) + zones(usual)

    commands: dict[str, Command] = {}
    for number, (name, text) in enumerate(studies.items()):
        config = folder / f"{number}.toml"
        config.write_text(f'synthetic = true\nout = "results-{number}"\n{text}')
        commands[name] = [bench.offing, "run", config, "--no-cache"]
    costs = race(commands, bench.repeats)

    targets = []
    for name in grids:
        peak_mb = costs[name].peak_mb
        statement = f"{name} under {MOST_MEMORY_MB} MB: {peak_mb:.0f} MB"
        targets.append(Target(statement, peak_mb < MOST_MEMORY_MB))
    for name in (MORE_ZONES, MORE_YEARS):
        slowdown = costs[name].wall_s / costs[USUAL].wall_s
        statement = f"{name} in at most {MOST_SLOWDOWN} times the time: {slowdown:.1f}"
        targets.append(Target(statement, slowdown <= MOST_SLOWDOWN))
    return targets


def zones(places: list[tuple[float, float]]) -> str:
    return "".join(
        f'[[zone]]\nid = "Z{number}"\nlon = {lon}\nlat = {lat}\n'
        for number, (lon, lat) in enumerate(places, start=1)
    )


def wind(folder: Path, era5: list[Path]) -> str:
    text = f"[era5]\npaths = {json.dumps([str(path) for path in era5])}\n"
    for diameter_m in zone_study.DIAMETERS_M:
        name = f"synthetic-{diameter_m}"
        synthetic.write_curve(folder / f"{name}.csv", zone_study.RATED_KW, diameter_m)
        text += f'[[turbine]]\nid = "{name}"\ncurve = "{name}.csv"\ndiameter_m = {diameter_m}\n'
    return text


def elevation() -> NDArray[np.int16]:
    """North first: a coast at 47 N, so that the search for land has hundreds of km to go."""
    rows, _ = np.indices(((NORTH - SOUTH) * PIXELS_PER_DEGREE, (EAST - WEST) * PIXELS_PER_DEGREE))
    return np.asarray((PIXELS_PER_DEGREE - rows) // 10, dtype=np.int16)


def write_geotiff(folder: Path) -> Path:
    path, values = folder / "synthetic_global.tif", elevation()
    transform = from_origin(-180, 90, 1 / PIXELS_PER_DEGREE, 1 / PIXELS_PER_DEGREE)
    layout = {"width": WIDTH, "height": HEIGHT, "count": 1, "dtype": "int16", "nodata": NODATA}
    storage = {"tiled": True, "sparse_ok": True, "compress": "deflate", "bigtiff": "yes"}
    corner = ((WEST + 180) * PIXELS_PER_DEGREE, (90 - NORTH) * PIXELS_PER_DEGREE)
    with rasterio.open(
        path, "w", crs="EPSG:4326", transform=transform, **layout, **storage
    ) as file:
        file.write(values, 1, window=Window(*corner, *values.shape[::-1]))
    return path


def write_netcdf(folder: Path) -> Path:
    """Laid out as GEBCO's: south first, in 16 bits, without a coordinate system."""
    path, values = folder / "synthetic_global.nc", elevation()[::-1]
    with netCDF4.Dataset(path, "w") as file:
        for name, size, unit in (("lat", HEIGHT, "degrees_north"), ("lon", WIDTH, "degrees_east")):
            file.createDimension(name, size)
            axis = file.createVariable(name, "f8", (name,))
            axis.units = unit
            axis[:] = (np.arange(size) + 0.5 - size / 2) / PIXELS_PER_DEGREE
        # The library's own choice of chunks is megabytes each, which is the costly case.
        grid = file.createVariable("elevation", "i2", ("lat", "lon"), zlib=True, fill_value=NODATA)
        row, column = (SOUTH + 90) * PIXELS_PER_DEGREE, (WEST + 180) * PIXELS_PER_DEGREE
        grid[row : row + values.shape[0], column : column + values.shape[1]] = values
    return path
