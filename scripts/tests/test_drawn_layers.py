"""The layers that are only for looking at, beside what shapely makes of the same inputs."""

import numpy as np
import pytest
import shapely
from maps import (
    NORTH,
    SIZE,
    STEP,
    WEST,
    area_km2,
    elevation,
    exclusion,
    features,
    in_metres,
    section,
    write_geojson,
    write_tif,
    zone,
)

# Two zones in opposite corners, so that the whole site is in view.
ZONES = zone(-3.75, 51.9, "NW") + zone(-3.1, 51.1, "SE")
SHAPES = {
    "a reserve with a hole": shapely.box(-3.7, 51.4, -3.3, 51.7)
    - shapely.box(-3.62, 51.45, -3.38, 51.65),
    "a lane": shapely.LineString([(-3.7, 51.3), (-3.5, 51.5), (-3.3, 51.45)]),
    "wrecks": shapely.MultiPoint([(-3.5, 51.5), (-3.52, 51.5), (-3.3, 51.7)]),
    "a rock far smaller than its buffer": shapely.box(-3.5, 51.5, -3.4999, 51.5001),
    "a ragged shore": shapely.LineString(
        np.column_stack(
            [np.linspace(-3.7, -3.3, 3000), np.random.default_rng(3).normal(51.5, 0.002, 3000)]
        )
    ),
}


@pytest.mark.parametrize("name", SHAPES)
def test_an_exclusion_is_drawn_with_its_buffer(study, name):
    write_tif(study / "bed.tif", elevation())
    path = write_geojson(study / "x.geojson", SHAPES[name])
    study.run(section("bathymetry", "bed.tif") + exclusion(path, "buffer_km = 3") + ZONES)
    [area] = features(study, "exclusion_areas")
    drawn, expected = in_metres(area["geom"]), in_metres(SHAPES[name]).buffer(3000)
    assert (area["name"], area["buffer_km"]) == ("X", 3)
    assert drawn.symmetric_difference(expected).area < 0.04 * expected.area


def test_a_raster_exclusion_is_drawn_where_its_values_are(study):
    birds = np.zeros((SIZE, SIZE), "float32")
    birds[80:120, 90:150] = 7
    write_tif(study / "birds.tif", birds)
    write_tif(study / "bed.tif", elevation())
    study.run(section("bathymetry", "bed.tif") + exclusion("birds.tif", "min = 5") + ZONES)
    [area] = features(study, "exclusion_areas")
    block = shapely.box(WEST + 90 * STEP, NORTH - 120 * STEP, WEST + 150 * STEP, NORTH - 80 * STEP)
    assert area_km2(area["geom"] ^ block) < 0.03 * area_km2(block)


@pytest.mark.parametrize("on_land", [12, np.nan])
def test_land_is_filled_and_contours_follow_their_depths(study, on_land):
    depth_m = np.tile(np.arange(SIZE, dtype="f4") - 39.5, (SIZE, 1))
    write_tif(study / "bed.tif", np.where(depth_m < 0, on_land, -depth_m), nodata=np.nan)
    study.run(section("bathymetry", "bed.tif", 'positive = "up"') + ZONES)
    [land] = features(study, "land")
    assert land["geom"].bounds[2] == pytest.approx(WEST + 40 * STEP, abs=STEP)
    assert land["inferred"] == np.isnan(on_land)
    contours = features(study, "depth_contours")
    assert len(contours) >= 3
    for contour in contours:
        west, _, east, _ = contour["geom"].bounds
        assert [west, east] == pytest.approx(
            [WEST + (40 + contour["depth_m"]) * STEP] * 2, abs=STEP
        )


def test_a_gap_in_deep_water_is_not_taken_for_land(study):
    bed = elevation()
    bed[90:130, 100:140] = np.nan
    write_tif(study / "bed.tif", bed, nodata=np.nan)
    study.run(section("bathymetry", "bed.tif") + ZONES)
    [land] = features(study, "land")
    assert land["geom"].bounds[2] < WEST + 42 * STEP and not land["inferred"]


def test_ports_and_substations_keep_their_names(study):
    places = shapely.points([(-3.8, 51.4), (-3.8, 51.6)])
    write_geojson(study / "a.geojson", *places, names=["Hvide Sande", "Île <d'Yeu>"])
    write_tif(study / "bed.tif", elevation())
    inputs = section("port", "a.geojson") + section("power_grid", "a.geojson")
    study.run(section("bathymetry", "bed.tif") + inputs + ZONES)
    for layer in ("port_points", "power_grid_points"):
        named = {row["name"]: row["geom"].y for row in features(study, layer)}
        assert named == pytest.approx({"Hvide Sande": 51.4, "Île <d'Yeu>": 51.6})


def test_a_boundary_is_drawn_without_the_edges_that_clipping_makes(study):
    path = write_geojson(study / "sea.geojson", shapely.box(-3.55, 40, 10, 60))
    study.run(section("boundary", path) + zone())
    [boundary] = features(study, "boundary")
    west, _, east, _ = boundary["geom"].bounds
    assert (west, east) == pytest.approx((-3.55, -3.55))


def test_a_high_coast_on_coarse_pixels_is_not_drawn_over_the_sea(study):
    bed = np.tile(np.where(np.arange(20) < 4, 600, -30).astype("f4"), (20, 1))
    write_tif(study / "bed.tif", bed, step=0.1)
    study.run(section("bathymetry", "bed.tif") + zone(-3.54))
    [land] = features(study, "land")
    assert float(study.table("zones")[0]["land_share"]) == 0
    assert land["geom"].bounds[2] == pytest.approx(-3.6, abs=0.002)


def test_buffers_that_nearly_all_meet_are_drawn_from_a_mask(study):
    wrecks = shapely.MultiPoint(np.random.default_rng(4).normal((-3.5, 51.5), 0.005, (1500, 2)))
    write_tif(study / "bed.tif", elevation())
    path = write_geojson(study / "x.geojson", wrecks)
    study.run(section("bathymetry", "bed.tif") + exclusion(path, "buffer_km = 10") + ZONES)
    [area] = features(study, "exclusion_areas")
    expected = in_metres(wrecks).convex_hull.buffer(10_000)
    assert area["mask_pixel_km"] < 0.5
    assert in_metres(area["geom"]).symmetric_difference(expected).area < 0.04 * expected.area
