"""Discovery by capacity: polygons that follow the eligible sea."""

from itertools import combinations

import numpy as np
import pytest
import shapely
from maps import (
    SIZE,
    TO_METRES,
    criterion,
    exclusion,
    in_metres,
    section,
    write_geojson,
    write_tif,
    zones_of,
)

ROWS, COLUMNS = np.indices((SIZE, SIZE))
# From the site's middle.
EAST_KM, NORTH_KM = (COLUMNS - 99.5) * 0.347, (99.5 - ROWS) * 0.556
FARM = '[farm]\n[[turbine]]\nmodel = "IEA-15-240"\n'


def atlas(study, speeds_ms):
    return section("atlas", write_tif(study / "speed.tif", speeds_ms.astype("float32")))


def in_degrees(geometry):
    return shapely.transform(
        geometry, lambda x, y: TO_METRES.transform(x, y, direction="INVERSE"), interleaved=False
    )


def leasable(study, area_km2, most_corners=24):
    """The zones in metres. Each must be one valid polygon of that area."""
    shapes = list(zones_of(study).values())
    for own in shapes:
        [part] = shapely.get_parts(own)
        assert part.is_valid and len(part.exterior.coords) - 1 <= most_corners + 6 * len(
            part.interiors
        )
    assert list(study.frame("zones").area_km2) == pytest.approx([area_km2] * len(shapes), rel=0.01)
    return [in_metres(own) for own in shapes]


def test_a_curved_band_that_holds_no_rectangle_holds_the_farm(study, wind):
    middle = shapely.Point(0, -12_000)
    band = (middle.buffer(26_000, 64) - middle.buffer(22_500, 64)) & shapely.box(
        -3e4, -12e3, 3e4, 3e4
    )
    write_geojson(study / "band.json", in_degrees(band))
    config = atlas(study, 9 + EAST_KM / 100) + section("boundary", "band.json") + wind + FARM
    study.run(f"{config}[discover]\ncount = 1\nlength_km = 57.2\nwidth_km = 3.5\n")
    assert not study.table("zones")
    study.run(f"{config}[discover]\ncount = 2\ncapacity_mw = 1000\n")
    [shape] = leasable(study, 200, 32)
    assert band.buffer(5).contains(shape) and shape.centroid.x > 0
    [row] = study.table("zones")
    assert (row["passes"], row["capacity_mw"]) == ("true", "1005") and len(
        study.table("turbines")
    ) == 67
    centre = in_metres(shapely.Point(float(row["lon"]), float(row["lat"])))
    assert not band.contains(shape.centroid) and band.buffer(-1200).contains(centre)
    assert "drawn out" in study.notes() and "found 1 of 2" in study.warned("few-zones")


@pytest.mark.parametrize(
    "speeds_ms",
    [
        10 - ((EAST_KM + NORTH_KM) ** 2 + 4 * (EAST_KM - NORTH_KM) ** 2) / 20_000,
        9 + np.cos((NORTH_KM - 0.4 * EAST_KM) / 30),
        9 + EAST_KM / 40,
    ],
    ids=["hill", "ridge", "ramp"],
)
def test_on_a_smooth_field_no_rectangle_of_that_area_is_better(study, speeds_ms):
    config = atlas(study, speeds_ms) + "[discover]\ncount = 1\n"
    study.run(config + "capacity_mw = 720\n")
    [shape], own_ms = leasable(study, 144), study.frame("zones").atlas_speed_ms[0]
    assert 4 * np.pi * shape.area / shape.length**2 > 0.4
    for length_km, width_km in [(12, 12), (18, 8), (24, 6)]:
        study.run(f"{config}length_km = {length_km}\nwidth_km = {width_km}\n")
        assert own_ms >= study.frame("zones").atlas_speed_ms[0], length_km


def test_the_score_leads_the_search_round_a_wreck_and_away_from_birds(study):
    write_tif(study / "birds.tif", np.hypot(EAST_KM + 15, NORTH_KM).astype("float32"))
    wreck = shapely.Point(-15_500, 300)
    write_geojson(study / "wreck.json", in_degrees(wreck))
    config = atlas(study, 9 + EAST_KM / 100) + exclusion("wreck.json", "buffer_km = 0.5")
    config += (
        criterion("Birds", "birds.tif", 0, 60) + "[discover]\ncount = 3\nmin_separation_km = 2\n"
    )
    study.run(f'rank_by = "score"\n{config}capacity_mw = 500\n')
    shapes = leasable(study, 100)
    assert shapes[0].convex_hull.contains(wreck) and shapes[0].distance(wreck) > 499
    assert all(a.distance(b) > 1999 for a, b in combinations(shapes, 2))
    assert (study.frame("zones").usable_area_km2 > 99).all()
    study.run(f'rank_by = "score"\n{config}')
    assert in_metres(zones_of(study)["D1"]).distance(wreck) < 1500
    study.run(f"{config}capacity_mw = 500\n")
    assert all(own.centroid.x > 20_000 for own in leasable(study, 100))


def test_a_size_in_two_ways_or_past_the_limit_is_refused(study):
    config = atlas(study, 9 + EAST_KM / 100)
    study.refuses(f"{config}[discover]\ncapacity_mw = 500\nwidth_km = 4\n", "cannot both be given")
    study.refuses(
        f"{config}[map]\ncapacity_density_mw_km2 = 1\n[discover]\ncapacity_mw = 5e4\n",
        "limit of 40000",
    )


@pytest.mark.parametrize(
    ("speed", "depth", "keys"),
    [
        ("galicia_wind-speed_100m.tif", "bathymetry/DERIVED_ETOPO1_0.1.grd", "max_depth_m = 300\n"),
        (
            "DERIVED_GWA_mean_ERA5_pixel.tif",
            "site-hornsrev/german_bight_1km_bathymetry.nc",
            "max_depth_m = 24\n[map]\nbounds = [6.5, 53.5, 9, 55.5]\n",
        ),
    ],
    ids=["Galicia", "German Bight"],
)
def test_gigawatts_on_real_grids(study, reference, speed, depth, keys):
    study.run(
        section("atlas", reference / "data/gwa" / speed)
        + section("bathymetry", reference / "data" / depth)
        + f"[screening]\nmin_shore_km = 8\nmin_depth_m = 15\n{keys}[discover]\ncapacity_mw = 1000\n"
    )
    zones = study.frame("zones")
    assert (
        len(leasable(study, 200, 50)) == 4
        and zones.passes.all()
        and (zones.depth_min_m >= 15).all()
    )
    assert ("cannot show their shape" in study.warned("coarse-map")) == ("ETOPO" in depth)
    assert (zones.usable_area_km2 > 0.995 * zones.area_km2).all()
