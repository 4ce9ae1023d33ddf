"""Exclusion layers as analysts bring them: large, in odd forms, or in the wrong place."""

import json
import sqlite3
import subprocess

import numpy as np
import pytest
import rasterio
import shapely
from maps import (
    NORTH,
    SIZE,
    WEST,
    area_km2,
    exclusion,
    read,
    section,
    write_geojson,
    write_tif,
    zone,
)
from pyproj import Transformer
from pytest import approx

SEA = section("bathymetry", "bed.tif", 'positive = "up"')


def write_sea(study, west=WEST):
    write_tif(study / "bed.tif", np.full((SIZE, SIZE), -30, "float32"), west)


def write_layer(path, shapes, crs="EPSG:4326"):
    rows = "".join(f'1,"{wkt}"\n' for wkt in shapely.to_wkt(shapes, rounding_precision=9))
    path.with_suffix(".csv").write_text("kind,WKT\n" + rows)
    systems = ["-s_srs", "EPSG:4326", "-t_srs", crs, "-select", "kind"]
    subprocess.run(["ogr2ogr", *systems, path, path.with_suffix(".csv")], check=True)


def assert_excludes_what_shapely_does(study, shapes, buffer_km):
    """Pixel by pixel, but for those within 3 m of the limit."""
    with rasterio.open(study / "results/map/eligible.tif") as file:
        is_excluded = file.read(1).ravel() == 0
        lon, lat = file.xy(SIZE // 2, SIZE // 2)
        centres = shapely.points(*file.xy(*np.indices(file.shape).reshape(2, -1)))
    flat = Transformer.from_crs(4326, f"+proj=aeqd +lon_0={lon} +lat_0={lat}", always_xy=True)
    shapes, centres = (
        shapely.transform(shapely.segmentize(own, 0.01), flat.transform, interleaved=False)
        for own in (shapes, centres)
    )
    least = shapely.buffer(shapes, -3) if buffer_km == 0 else shapes
    surely, perhaps = (
        np.isin(range(SIZE**2), shapely.STRtree(centres).query(own, "dwithin", reach_m)[1])
        for own, reach_m in ((least, max(buffer_km * 1000 - 3, 0)), (shapes, buffer_km * 1000 + 3))
    )
    assert 0.05 < surely.mean() < 0.95
    assert is_excluded[surely].all() and not is_excluded[~perhaps].any()


def tracks(west, count):
    """Over nine times the map's area."""
    random = np.random.default_rng(1)
    starts = random.uniform((west - 1, NORTH - 2), (west + 2, NORTH + 1), (count, 1, 2))
    return shapely.linestrings(starts + random.normal(0, 0.002, (count, 20, 2)).cumsum(axis=1))


@pytest.mark.parametrize(
    ("name", "crs", "west"),
    [
        ("a.gpkg", "EPSG:4326", WEST),
        ("a.gpkg", "EPSG:3035", WEST),
        ("a.fgb", "EPSG:32630", WEST),
        ("a.shp", "EPSG:4326", 179.5),
        ("a.gpkg", "EPSG:3832", 179.5),
    ],
)
def test_many_tracks_exclude_the_pixels_within_their_buffer(study, name, crs, west):
    shapes = tracks(west, 12_000)
    write_sea(study, west)
    write_layer(study / name, shapes, crs)
    study.run(SEA + "[map]\n" + exclusion(name, "buffer_km = 0.4"))
    assert_excludes_what_shapely_does(study, shapes, 0.4)
    assert not study.warnings()


@pytest.mark.parametrize("buffer_km", [0, 0.7])
def test_a_polygon_of_many_vertices_keeps_its_holes_and_has_no_seams(study, buffer_km):
    angle = np.linspace(0, 2 * np.pi, 30_000, endpoint=False)
    ring = (0.45 + 0.15 * np.sin(7 * angle) + 0.01 * np.sin(200 * angle)) * np.exp(1j * angle)
    shell, hole = (np.c_[own.real - 3.5, own.imag + 51.5] for own in (ring, ring[::3] / 3))
    shapes = np.array([shapely.Polygon(shell, [hole])])
    write_sea(study)
    write_geojson(study / "a.geojson", *shapes)
    study.run(SEA + "[map]\n" + exclusion("a.geojson", f"buffer_km = {buffer_km}"))
    assert_excludes_what_shapely_does(study, shapes, buffer_km)


def test_a_large_layer_is_drawn_from_its_mask_and_measured_from_its_features(study):
    random = np.random.default_rng(2)
    centres = shapely.points(random.uniform((WEST, NORTH - 1), (WEST + 1, NORTH), (1500, 2)))
    shapes = shapely.buffer(centres, 0.01, quad_segs=50)
    write_sea(study)
    write_layer(study / "a.gpkg", shapes)
    study.run(SEA + zone() + "[map]\n" + exclusion("a.gpkg"))
    assert_excludes_what_shapely_does(study, shapes, 0)
    assert "too many features to draw" in study.notes()
    package = study / "results/offing.gpkg"
    [(pixel_km,)] = sqlite3.connect(package).execute("SELECT mask_pixel_km FROM exclusion_outlines")
    assert pixel_km < 0.5 and package.stat().st_size < 5e6

    to_json = ["ogr2ogr", "-f", "GeoJSON", "/vsistdout/", package, "exclusion_outlines"]
    drawn = shapely.build_area(shapely.from_geojson(subprocess.check_output(to_json)))
    truth = shapely.union_all(shapes) & shapely.box(WEST, NORTH - 1, WEST + 1, NORTH)
    assert (drawn & truth).area > 0.9 * truth.area


BOX = shapely.box(-3.7, 51.3, -3.4, 51.6)
RING = list(BOX.exterior.coords)


def feature(geometry):
    return json.dumps({"type": "Feature", "properties": {}, "geometry": geometry})


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.csv", f'WKT\n"{BOX.wkt}"\n'),
        ("a.csv", f"\ufeffgeometry\r\n{BOX.wkt}\r\n\r\n"),
        ("a.geojson", feature({"type": "Polygon", "coordinates": [[[*xy, None] for xy in RING]]})),
        ("a.geojson", feature(shapely.GeometryCollection([BOX.centroid, BOX]).__geo_interface__)),
    ],
    ids=["wkt", "unquoted wkt", "null z", "with a point"],
)
def test_an_odd_form_of_a_polygon_serves_as_an_exclusion_and_as_a_zone(study, name, text):
    write_sea(study)
    (study / name).write_text(text)
    study.run(SEA + "[map]\n" + exclusion(name))
    assert (read(study, "eligible") == 0).sum() == 60 * 60
    study.run(SEA + section("zone", name))
    assert study.frame("zones").area_km2[0] == approx(area_km2(BOX), rel=1e-4)
    assert not study.warnings()


@pytest.mark.parametrize("command", ["run", "check"])
def test_an_exclusion_that_lies_elsewhere_is_warned_of(study, command):
    write_sea(study)
    write_tif(study / "ships.tif", np.full((20, 20), 99, "float32"), 17, 45)
    write_geojson(study / "swapped.geojson", shapely.box(51.3, -3.7, 51.6, -3.4))
    for path, more in (("ships.tif", "min = 50"), ("swapped.geojson", "")):
        done = study.run(SEA + zone() + exclusion(path, more), command)
        said = " ".join((done.stdout + done.stderr).split())
        assert "untested-exclusion" in said and f"{path}) reaches no zone" in said


def test_a_raster_that_misses_one_zone_names_it_and_a_near_layer_is_only_noted(study):
    write_sea(study)
    write_tif(study / "ships.tif", np.zeros((SIZE, SIZE // 2), "float32"))
    zones = zone(-3.8, name="In") + zone(-3.2, name="Out")
    study.run(SEA + zones + exclusion("ships.tif", "min = 50"))
    assert "does not reach Out," in study.warned("untested-exclusion")
    write_geojson(study / "park.geojson", shapely.box(1, 52, 1.2, 52.2))
    study.run(SEA + zones + exclusion("park.geojson"))
    assert not study.warnings() and "no feature near the study" in study.notes()


def test_a_raster_that_ends_within_a_zone_or_short_of_a_found_one_says_so(study):
    write_sea(study)
    write_tif(study / "ships.tif", np.zeros((SIZE, SIZE // 2), "float32"))
    study.run(SEA + zone(-3.5, name="Half") + exclusion("ships.tif", "min = 50"))
    assert "does not reach 50 % of Half," in study.warned("untested-exclusion")

    write_tif(study / "ships.tif", np.full((SIZE, SIZE // 2), 99, "float32"))
    speeds_ms = np.tile(np.linspace(8, 10, SIZE, dtype="float32"), (SIZE, 1))
    atlas = f'[atlas]\nspeed = "{write_tif(study / "speed.tif", speeds_ms).name}"\n'
    study.run(SEA + atlas + "[map]\n[discover]\ncount = 1\n" + exclusion("ships.tif", "min = 50"))
    assert "does not reach D1," in study.warned("untested-exclusion")


def test_the_reported_raster_that_reaches_no_zone(study, reference):
    config = reference / "faults/exclusion-raster-elsewhere/study.toml"
    assert study.offing("run", config, "--out", "results", "--no-cache").returncode == 0
    assert "ships.tif) reaches no zone" in study.warned("untested-exclusion")
