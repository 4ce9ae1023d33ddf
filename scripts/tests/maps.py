"""What the tests of rasters and vectors share: a synthetic site, and independent geometry."""

import json
import sqlite3
from contextlib import closing

import numpy as np
import rasterio
import shapely
from pyproj import Geod, Transformer
from rasterio.transform import from_origin

GEOD = Geod(ellps="WGS84")
WEST, NORTH, STEP, SIZE = -4.0, 52.0, 0.005, 200
TO_METRES = Transformer.from_crs(4326, "+proj=aeqd +lon_0=-3.5 +lat_0=51.5", always_xy=True)


def zone(lon=-3.5, lat=51.5, name="A"):
    return f'[[zone]]\nid = "{name}"\nlon = {lon}\nlat = {lat}\n'


def section(name, path, more=""):
    key = "speed" if name == "atlas" else "path"
    heading = "[[zone]]" if name == "zone" else f"[{name}]"
    return f"{heading}\n{key} = {json.dumps(str(path))}\n{more}\n"


def exclusion(path, more=""):
    return f'[[exclusion]]\nname = "X"\npath = "{path}"\n{more}\n'


def criterion(name, source, best, worst, more=""):
    key = "path" if "." in source else "figure"
    scale = f"best = {best}\nworst = {worst}"
    return f'[[criterion]]\nname = "{name}"\n{key} = "{source}"\n{scale}\n{more}\n'


def write_tif(path, values, west=WEST, north=NORTH, step=STEP, scale=1.0, offset=0.0, **profile):
    bands = values.reshape(-1, *values.shape[-2:])
    count, height, width = bands.shape
    transform = from_origin(west, north, step, step)
    shape = {"width": width, "height": height, "count": count, "dtype": values.dtype}
    profile = {"driver": "GTiff", "crs": "EPSG:4326", "transform": transform, **profile}
    with rasterio.open(path, "w", **shape, **profile) as file:
        file.write(bands)
        if (scale, offset) != (1, 0):
            file.scales, file.offsets = [scale], [offset]
    return path


def write_geojson(path, *geometries, names=None):
    features = [
        {"type": "Feature", "properties": {"name": name}, "geometry": geometry.__geo_interface__}
        for name, geometry in zip(names or "ABCDEFGH", geometries, strict=False)
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}, indent=1))
    return path


def elevation():
    """A bed that deepens to the south and east, with land along its western fifth."""
    rows, columns = np.indices((SIZE, SIZE))
    return np.where(columns < 40, 12, -(10 + rows // 4 + columns // 5)).astype("float32")


def area_km2(geometry):
    """Edges are straight in degrees, so they are cut short before they are taken as geodesics."""
    oriented = shapely.orient_polygons(shapely.segmentize(geometry, 0.005))
    return sum(
        GEOD.geometry_area_perimeter(part)[0] / 1e6
        for part in shapely.get_parts(oriented)
        if part.area > 0
    )


def figures(study, config, *columns):
    """Some columns of the best zone, after a run that must succeed."""
    study.run(config)
    row = study.table("zones")[0]
    return [float(row[column]) if row[column] else None for column in columns]


def in_metres(geometry):
    return shapely.transform(
        shapely.segmentize(geometry, 0.005), TO_METRES.transform, interleaved=False
    )


def zones_of(study):
    features = json.loads((study / "results/zones.geojson").read_text())["features"]
    return {f["properties"]["zone"]: shapely.geometry.shape(f["geometry"]) for f in features}


def read(study, name):
    with rasterio.open(study / f"results/map/{name}.tif") as file:
        return file.read(1)


def features(study, layer):
    """The rows of a layer of the GeoPackage, with shapely's geometry under `geom`."""
    with closing(sqlite3.connect(study / "results/offing.gpkg")) as package:
        package.row_factory = sqlite3.Row
        rows = package.execute(f"SELECT * FROM {layer}").fetchall()
    # A geometry's header takes 8 bytes, and its envelope 32 if it has one.
    return [
        {**row, "geom": shapely.from_wkb(row["geom"][40 if row["geom"][3] & 0b1110 else 8 :])}
        for row in map(dict, rows)
    ]
