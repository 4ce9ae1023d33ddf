"""Writes synthetic national layers, and measures what one excludes with shapely and rasterio.

shapely_peer.py tracks|polygons LAYER WEST SOUTH EAST NORTH
shapely_peer.py burn LAYER ATLAS BUFFER_KM AREA_FILE
"""

import sys
from pathlib import Path
from typing import Any

import geopandas
import numpy as np
import rasterio
import shapely
from numpy.typing import NDArray
from pyproj import Geod
from rasterio.features import rasterize

Floats = NDArray[np.float64]
DEG_KM = 111.2


def tracks(low: Floats, high: Floats, random: np.random.Generator) -> Any:
    """200,000 of 20 vertices, about 2 km apart. Most follow lanes, and a few wander."""
    count, lanes, strays = 200_000, 25, 1500
    start, end = random.uniform(low, high, (2, lanes, 2))[:, random.integers(lanes, size=count)]
    first = start + (end - start) * random.random((count, 1)) + random.normal(0, 0.01, (count, 2))
    heading = np.arctan2(*(end - start).T)
    first[:strays] = random.uniform(low, high, (strays, 2))
    heading[:strays] = random.uniform(0, 2 * np.pi, strays)
    heading = heading[:, None] + random.normal(0, 0.15, (count, 20))
    steps = np.stack([np.sin(heading), np.cos(heading)], axis=-1) * 2 / DEG_KM
    return shapely.linestrings(random.permutation(first[:, None] + steps.cumsum(axis=1)))


def polygons(low: Floats, high: Floats, random: np.random.Generator) -> Any:
    """50,000 of 200 vertices, lobed, and about a kilometre across."""
    count, angle = 50_000, np.linspace(0, 2 * np.pi, 200, endpoint=False)
    lobes = np.sin(angle * random.integers(2, 9, (count, 1)) + random.uniform(0, 7, (count, 1)))
    radius_deg = random.uniform(0.3, 1.2, (count, 1)) * (1 + 0.3 * lobes) / DEG_KM
    ring = np.stack([radius_deg * np.sin(angle), radius_deg * np.cos(angle)], axis=-1)
    return shapely.polygons(random.uniform(low, high, (count, 1, 2)) + ring)


def burnt_km2(layer: Path, atlas: Path, buffer_km: float) -> float:
    shapes = geopandas.read_file(layer).geometry
    with rasterio.open(atlas) as file:
        size, transform, centre = file.shape, file.transform, file.lnglat()
    if buffer_km:
        local = shapes.to_crs(f"+proj=aeqd +lon_0={centre[0]} +lat_0={centre[1]} +ellps=WGS84")
        shapes = local.buffer(buffer_km * 1000, resolution=8).to_crs(4326)
    mask = rasterize(shapes.values, size, transform=transform, dtype="uint8")
    lats = transform.f + transform.e * np.arange(size[0] + 1)
    lons, ellipsoid = [0, transform.a, transform.a, 0], Geod(ellps="WGS84")
    pixels_m2 = [
        abs(ellipsoid.polygon_area_perimeter(lons, [north, north, south, south])[0])
        for north, south in np.stack([lats[:-1], lats[1:]], axis=1)
    ]
    return float(mask.sum(axis=1) @ np.array(pixels_m2)) / 1e6


if __name__ == "__main__":
    task, path, *more = sys.argv[1:]
    if task == "burn":
        Path(more[2]).write_text(str(burnt_km2(Path(path), Path(more[0]), float(more[1]))))
    else:
        make = {"tracks": tracks, "polygons": polygons}[task]
        low, high = np.array(more, dtype=float).reshape(2, 2)
        made = make(low, high, np.random.default_rng(0))
        geopandas.GeoSeries(made, crs=4326).to_file(path, layer=f"synthetic_{task}")
