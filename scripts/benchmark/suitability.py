"""What a score costs the map."""

import json
from pathlib import Path

import numpy as np
import rasterio
import shapely
from rasterio.transform import from_origin

from benchmark import synthetic
from benchmark.coast import MOST_MEMORY_MB, fresh, offing, write_atlas, write_study
from benchmark.harness import Bench, Target, race
from benchmark.zone_study import YEARS

MOST_TIME_RATIO = 2
WEST, NORTH, WIDTH, HEIGHT = -40.125, 46.125, 11.25, 3.25
CRITERIA = (
    'figure = "net_cf"\nbest = 0.6\nworst = 0.3',
    'figure = "atlas_speed_ms"\nbest = 10\nworst = 6',
    'path = "ships.tif"\nbest = 0\nworst = 40',
    'path = "birds.tif"\nbest = 0\nworst = 40',
    'path = "reserves.json"\nmeasure = "overlap"\nbest = 0\nworst = 1',
    'path = "lanes.json"\nmeasure = "distance_km"\nbest = 15\nworst = 0',
)


def run(bench: Bench) -> list[Target]:
    """The map of 5.85 million pixels, without criteria and with six."""
    era5 = synthetic.era5_files(bench.folder / "era5", YEARS)
    folder = fresh(bench.folder / "score")
    plain = write_study(folder / "plain.toml", era5, write_atlas(folder / "atlas.tif", 13, 45))
    write_layers(folder)
    scored = folder / "scored.toml"
    scored.write_text(plain.read_text() + "".join(f"[[criterion]]\n{own}\n" for own in CRITERIA))
    costs = race({own.stem: offing(bench, own) for own in (plain, scored)}, bench.repeats)
    ratio, peak_mb = costs["scored"].wall_s / costs["plain"].wall_s, costs["scored"].peak_mb
    return [
        Target(f"at most {MOST_TIME_RATIO} times the map: {ratio:.2f}", ratio <= MOST_TIME_RATIO),
        Target(f"under {MOST_MEMORY_MB} MB: {peak_mb:.0f}", peak_mb < MOST_MEMORY_MB),
    ]


def write_layers(folder: Path) -> None:
    """Noisy rasters of 250 m and 1 km, 500 reserves and 40 winding lanes."""
    random = np.random.default_rng(1)
    for name, step_deg in (("ships", 0.0025), ("birds", 0.01)):
        rows, columns = round(HEIGHT / step_deg), round(WIDTH / step_deg)
        with rasterio.open(
            folder / f"{name}.tif",
            "w",
            height=rows,
            width=columns,
            count=1,
            dtype="float32",
            crs="EPSG:4326",
            transform=from_origin(WEST, NORTH, step_deg, step_deg),
            tiled=True,
            compress="deflate",
        ) as file:
            file.write(random.gamma(2, 6, (rows, columns)).astype("float32"), 1)
    places = random.random((500, 2)) * [WIDTH, -HEIGHT] + [WEST, NORTH]
    reserves = shapely.buffer(shapely.points(places), random.uniform(0.01, 0.1, len(places)))
    steps = random.normal([0.02, 0], 0.01, (40, 200, 2))
    lanes = shapely.linestrings(places[:40, None] + steps.cumsum(axis=1))
    for name, shapes in (("reserves", reserves), ("lanes", lanes)):
        features = [{"type": "Feature", "geometry": own.__geo_interface__} for own in shapes]
        layer = {"type": "FeatureCollection", "features": features}
        (folder / f"{name}.json").write_text(json.dumps(layer))
