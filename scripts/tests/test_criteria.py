"""Criteria, weights and scores, for zones and on the map."""

import numpy as np
import pandas as pd
import pytest
import shapely
from maps import (
    NORTH,
    SIZE,
    STEP,
    WEST,
    area_km2,
    criterion,
    elevation,
    in_metres,
    read,
    section,
    write_geojson,
    write_tif,
    zone,
    zones_of,
)
from rasterio.features import geometry_mask
from rasterio.transform import from_origin

ROWS, COLUMNS = np.indices((SIZE, SIZE))
TWO_ZONES = zone(-3.6, name="W") + zone(-3.3, name="E")
DEPTH = '[[criterion]]\nfigure = "depth_mean_m"\nbest = 10\nworst = 100\n'


@pytest.fixture
def site(study):
    """Wind and depth rise to the east."""
    write_tif(study / "speed.tif", (7 + COLUMNS / 70).astype("float32"))
    write_tif(study / "bed.tif", elevation())
    return section("atlas", "speed.tif") + section("bathymetry", "bed.tif")


def under(study, name, zone_id, step=STEP):
    values = read(study, name)
    origin = from_origin(WEST, NORTH, step, step)
    return values[geometry_mask([zones_of(study)[zone_id]], values.shape, origin, invert=True)]


def test_the_worked_example_by_each_method(study, reference):
    sites = pd.read_csv(reference / "plant/mcda_example.csv").set_index("site")
    ends = {"wind_ms": (11, 7), "depth_m": (10, 60), "grid_km": (0, 120), "ships_per_day": (0, 40)}
    config = 'rank_by = "score"\n'
    config += "".join(zone(-3.875 + n / 4, name=name) for n, name in enumerate(sites.index))
    for name, (best, worst) in ends.items():
        write_tif(study / f"{name}.tif", sites[name].to_numpy()[COLUMNS // 50])
        config += criterion(name, f"{name}.tif", best, worst)
    judged = "pairwise = [3, 5, 7, 3, 5, 3]"
    for column, keys in [
        ("topsis", f'method = "topsis"\n{judged}'),
        ("geometric_mean", 'method = "geometric"'),
        ("weighted_geometric_mean", f'method = "geometric"\n{judged}'),
        ("weighted_sum", 'pairwise = [[3, 5, "7/1"], [3, 5], [3]]'),
    ]:
        study.run(f"{config}[score]\n{keys}\n")
        zones = study.frame("zones").set_index("zone")
        assert list(zones.index) == list(sites[column].sort_values(ascending=False).index)
        assert np.allclose(zones.score[sites.index], sites[column], rtol=0, atol=1e-4), column
    assert np.allclose(zones.weights_first_share[sites.index], sites.smaa_rank1, rtol=0, atol=0.01)
    weights = study.frame("weights")
    assert np.allclose(weights.weight, [0.5650, 0.2622, 0.1175, 0.0553], rtol=0, atol=1e-4)
    assert abs(weights.consistency_ratio[0] - 0.0433) < 1e-4 and not study.warnings()
    assert zones.first_share.isna().all() and "first_share and tied_with are empty" in study.notes()


def test_the_map_under_a_zone_has_its_score_even_from_a_finer_raster(study, site):
    # Every other fine column is a lane, and no pixel of the map has its centre on one.
    lanes = np.where(np.indices((3 * SIZE,) * 2)[1] % 3 == 1, 0, 30).astype("float32")
    write_tif(study / "ships.tif", lanes, step=STEP / 3)
    write_tif(study / "birds.tif", (ROWS[::5, ::5] / 10).astype("float32"), step=STEP * 5)
    write_geojson(study / "lane.json", shapely.LineString([(-3.45, 51), (-3.4, 52)]))
    study.run(
        site
        + TWO_ZONES
        + "[map]\n"
        + criterion("Ships", "ships.tif", 0, 40, "weight = 3")
        + criterion("Birds", "birds.tif", 0, 20, "weight = 2")
        + criterion("Wind", "atlas_speed_ms", 11, 7, "weight = 2")
        + criterion("Depth", "depth_mean_m", 10, 100, "weight = 1")
        + criterion("Shore", "shore_km", 60, 0, "weight = 1")
        + criterion("Lane", "lane.json", 30, 0, 'weight = 1\nmeasure = "distance_km"')
    )
    rows = study.frame("criteria")
    for own in study.frame("zones").itertuples():
        parts = rows[rows.zone == own.zone]
        assert own.score == pytest.approx((parts.score * parts.weight).sum(), abs=1e-8)
        assert under(study, "score", own.zone).mean() == pytest.approx(own.score, abs=0.003)
    assert np.isnan(read(study, "score")[:, :40]).all()


def test_distance_and_overlap_are_means_over_the_zone(study):
    reserve = shapely.Point(-3.53, 51.51).buffer(0.03)
    write_geojson(study / "reserve.json", reserve)
    measures = {
        "Near": (20, 0, 'measure = "distance_km"'),
        "In": (0, 1, 'measure = "overlap"'),
        "Buffer": (0, 1, 'measure = "overlap"\nbuffer_km = 1'),
    }
    study.run(zone() + "".join(criterion(k, "reserve.json", *v) for k, v in measures.items()))
    values, shape = study.frame("criteria").set_index("criterion").value, zones_of(study)["A"]
    assert values["In"] == pytest.approx(area_km2(shape & reserve) / area_km2(shape), abs=5e-4)
    shape, reserve = in_metres(shape), in_metres(reserve)
    share = (shape & reserve.buffer(1000, 64)).area / shape.area
    assert values["Buffer"] == pytest.approx(share, abs=1e-3)
    west, south, east, north = shape.bounds
    x, y = np.meshgrid(np.arange(west + 10, east, 20), np.arange(south + 10, north, 20))
    points = shapely.points(x, y)[shapely.contains_xy(shape, x, y)]
    assert values["Near"] == pytest.approx(
        shapely.distance(points, reserve).mean() / 1000, abs=0.01
    )


def test_a_criterion_without_data_gives_no_score_and_says_so(study, site):
    write_tif(study / "birds.tif", np.where(COLUMNS < 80, 5, np.nan).astype("float32"))
    config = f'rank_by = "score"\n{site}{TWO_ZONES}[map]\n{DEPTH}'
    process = study.run(config + criterion("Birds", "birds.tif", 0, 10))
    east = study.frame("criteria").set_index(["zone", "criterion"]).loc["E", "Birds"]
    assert np.isnan([east.value, east.score, study.frame("zones").score[1]]).all()
    said = study.warned("criterion-data")
    assert "no score for E (it could be 0.21 to 0.71)" in said and "on only 5" in said
    assert "no score for E" in " ".join(process.stdout.split())
    assert '"Birds"' in study.warned("map-coverage") and np.isnan(under(study, "score", "E")).all()

    study.run(config + criterion("Birds", "birds.tif", 0, 10, "fill = 0"))
    values = study.frame("criteria").query("criterion == 'Birds'").set_index("zone").value
    assert values.to_dict() == pytest.approx({"W": 2.5, "E": 0}, abs=0.01)
    assert not {"criterion-data", "map-coverage"} & study.warnings()


@pytest.mark.parametrize("code", [-3.4028235e38, -2147483648, 1e20, -99999, -1, 255])
def test_a_code_for_no_data_is_never_averaged_in_silence(study, code):
    ships = np.full((SIZE, SIZE), 30, "float32")
    ships[100, 100] = code
    write_tif(study / "ships.tif", ships)
    study.run(zone() + criterion("Ships", "ships.tif", 0, 100))
    if abs(code) > 2e9:
        assert study.frame("criteria").value[0] == 30 and "undeclared-nodata" in study.warnings()
    else:
        assert f"{code} in A" in study.warned("criterion-data")
        study.run(zone() + criterion("Ships", "ships.tif", 0, 100, f"nodata = {code}"))
        assert study.frame("criteria").value[0] == 30 and not study.warnings()


def test_a_fill_beyond_the_edge_a_wrong_scale_and_a_veto_of_all_are_warned_of(study, site):
    write_tif(study / "ships.tif", np.full((SIZE, SIZE // 2), 30, "float32"))
    config = f'rank_by = "score"\n{site}{TWO_ZONES}[score]\nmethod = "geometric"\n'
    config += criterion("Ships", "ships.tif", 0, 20, "fill = 0") + criterion(
        "Metres", "shore_km", 20000, 0
    )
    process = study.run(config + criterion("Wind", "atlas_speed_ms", 8, 8.5))
    assert "reaches only 0 % of E" in study.warned("criterion-data")
    assert all(own in study.warned("criterion-range") for own in ('"Metres"', "Exchange them"))
    assert '"Ships" vetoes W' in study.notes() and '"Wind" vetoes E' in study.notes()
    assert "unranked" in study.warnings() and "No zone scores above 0" in process.stdout


def test_doubtful_judgements_scales_and_maps_are_warned_of(study, site):
    write_geojson(study / "far.json", shapely.Point(51.5, -3.5).buffer(0.1))
    study.run(
        f"{site}{TWO_ZONES}[map]\n{DEPTH}"
        + criterion("Shallow", "shallow_share", 100, 50)
        + criterion("Reserve", "far.json", 0, 1, 'measure = "overlap"')
        + '[score]\npairwise = [5, "1/5", 5]\n'
    )
    assert "consistency ratio is 2.7586" in study.warned("inconsistent-weights")
    assert '"Shallow"' in study.warned("criterion-range")
    assert '"Shallow", with 33 % of the weight' in study.warned("partial-score")
    assert "lies far from the study" in study.warned("criterion-data")
    assert "only with rank_by" in study.notes()
    assert "Suitability score without Shallow" in (study / "results/report.html").read_text()


def test_a_failed_zone_sways_neither_topsis_nor_the_open_weights(study, site):
    config = f'rank_by = "score"\n{site}{TWO_ZONES}{DEPTH}'
    config += criterion("Wind", "atlas_speed_ms", 11, 7) + "[screening]\nmax_depth_m = 80\n"
    config += '[score]\nmethod = "topsis"\n'
    study.run(config)
    columns = ["zone", "score", "weights_first_share"]
    before = study.frame("zones")[columns]
    study.run(config + zone(-3.1, 51.1, "Deep") + "[map]\n")
    pd.testing.assert_frame_equal(study.frame("zones")[columns][:2], before)
    assert np.isnan(study.frame("zones").score[2]) and "gives the others no score" in study.notes()
    assert not (study / "results/map/score.tif").exists() and "no map/score.tif" in study.notes()


def test_cost_against_score_its_errors_and_a_scenario_of_weights(study, site, wind):
    config = (
        f'rank_by = "score"\n{site}{TWO_ZONES}{zone(-3.6, 51.2, "S")}{wind}'
        '[[turbine]]\nmodel = "IEA-15-240"\n[costs]\nhs_mean_m = 1.5\ngrid_km = 40\nport_km = 50\n'
        + criterion("Yield", "net_cf", 0.7, 0.2, "weight = 1")
        + criterion("Depth", "depth_mean_m", 10, 100, "weight = 1")
    )
    scenario = '[[scenario]]\nname = "Yield"\nset = { "criterion.Depth.weight" = 0 }\n'
    study.run(config + scenario)
    zones = study.frame("zones")
    for own in zones.itertuples():
        is_beaten = ((zones.lcoe_per_mwh < own.lcoe_per_mwh) & (zones.score > own.score)).any()
        assert own.unbeaten == (not is_beaten)
    assert not zones.unbeaten.all() and zones.first_share.sum() == pytest.approx(1)
    assert 0.5 < zones.first_share[0] < 1
    columns = ["zone", "rank", "score"]
    varied = study.frame("scenarios").query("scenario == 'Yield'")[columns].reset_index(drop=True)
    process = study.offing("run", "study.toml", "--set", "criterion.Depth.weight=0")
    pd.testing.assert_frame_equal(study.frame("zones")[columns], varied)
    assert varied.zone[0] != zones.zone[0] and "score from" in process.stdout


@pytest.mark.parametrize(
    ("config", "words"),
    [
        (criterion("A", "depth_m", 1, 2), ["line 7", '"depth_mean_m"']),
        (criterion("A", "rank", 1, 2), ["follows from the ranking"]),
        (criterion("A", "foundation", 1, 2), ["no column of numbers"]),
        (criterion("A", "lon", 1, 1), ["both 1"]),
        (criterion("A", "a.geojson", 0, 1), ["needs a measure"]),
        (criterion("A", "a.tif", 0, 1, 'measure = "overlap"'), ["takes no measure"]),
        (criterion("A", "a.tif", 0, 1), ["[[criterion]]", "does not exist"]),
        (criterion("A", "line.json", 0, 50, 'measure = "overlap"'), ["0.5 for 50 %"]),
        (criterion("A", "line.json", 0, 1, 'measure = "overlap"'), ["cover no area"]),
        (criterion("A", "lon", 0, 1, "weight = 0.3") + DEPTH, ["has no weight"]),
        (criterion("A", "lon", 0, 1, "weight = 0"), ["every weight is 0"]),
        (DEPTH * 2, ["is taken"]),
        (f"{DEPTH}weight = 1\n[score]\npairwise = [1]", ["cannot both be given"]),
        (f"{DEPTH}[score]\npairwise = [[1, 3], [0.33, 1]]", ["4 judgements", "diagonal"]),
        (f'{DEPTH}[score]\npairwise = ["1/0"]', ["out of range"]),
        (
            "".join(criterion(own, "lon", 0, 1) for own in "ABC") + "[score]\npairwise=[[2],[3,4]]",
            ["one judgement fewer"],
        ),
    ],
)
def test_a_wrong_criterion_is_refused(study, config, words):
    write_geojson(study / "line.json", shapely.LineString([(-3.5, 51), (-3.5, 52)]))
    study.refuses(zone() + config, *words)
