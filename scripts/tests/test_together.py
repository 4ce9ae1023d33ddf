"""Farms side by side: zones built together, and who wakes whom."""

import pandas as pd
import pytest
from maps import zone
from pytest import approx

FARM = '[[turbine]]\nmodel = "IEA-15-240"\n[farm]\nturbines = 16\n'
SQUARE = "length_km = 6\nwidth_km = 6\n"
WEST, MIDDLE, EAST = (
    zone(lon, 51.5, name) + SQUARE for name, lon in zip("WME", (-3.66, -3.5, -3.34), strict=True)
)


def keep_layout(study, name):
    own = study.frame("turbines").query("zone == @name and is_best")
    own[["lon", "lat"]].to_csv(study / f"{name}.csv", index=False)
    return f'[[neighbour]]\nlayout = "{name}.csv"\nturbine = "{own.turbine.iloc[0]}"\n'


def pairs(study):
    return study.frame("wakes_between").set_index(["source", "target"])


def test_two_zones_together_lose_what_each_does_beside_the_other(study, demo):
    """They differ in cell, atlas speed and turbine."""
    data = demo / "data"
    inputs = demo.three_years()
    inputs += f'[atlas]\nspeed = "{data}/synthetic_wind-speed_100m.tif"\n'
    inputs += FARM.replace("[farm]", '[[turbine]]\nmodel = "IEA-10-198"\n[farm]')
    zones = {
        "A": zone(-30.70, 45.45, "A") + SQUARE + 'candidates = ["IEA-15-240"]\n',
        "B": zone(-30.58, 45.47, "B") + SQUARE + 'candidates = ["IEA-10-198"]\n',
    }
    study.run(inputs + "together = true\n" + "".join(zones.values()))
    together, between = study.frame("farm").set_index("zone"), pairs(study)
    neighbours = {name: keep_layout(study, name) for name in zones}
    assert study.frame("zones").era5_lon.nunique() == 2
    for own, other in ("AB", "BA"):
        study.run(inputs + zones[own] + neighbours[other])
        beside = study.frame("farm").iloc[0]
        assert beside.external_wake_loss > 0.002
        for column in ("wake_loss", "external_wake_loss", "farm_p50_gwh", "farm_p90_gwh"):
            assert together[column][own] == approx(beside[column], rel=1e-4)
        assert between.loss[other, own] == approx(beside.external_wake_loss, rel=1e-4)
        # The neighbour borrows the zone's hours, and has the atlas's speed at its own turbines.
        assert pairs(study).lost_gwh[own, other] == approx(between.lost_gwh[own, other], rel=0.05)


def test_the_sources_add_up_and_the_ranking_follows(study, wind):
    study.run(wind + FARM + MIDDLE + WEST + EAST)
    alone = study.frame("zones").set_index("zone")
    assert alone.taken_alone.all() and "together = true" in study.notes()
    assert "were each taken alone" in (study / "results/report.html").read_text()
    assert not (study / "results/wakes_between.csv").exists()

    study.run(wind + FARM + "together = true\n" + MIDDLE + WEST + EAST)
    zones, between = study.frame("zones").set_index("zone"), study.frame("wakes_between")
    assert len(between) == 6 and not zones.taken_alone.any()
    assert zones["rank"]["M"] == 3 and zones.external_wake_loss["M"] > 0.01
    sums = between.groupby("target")[["loss", "lost_gwh", "lost_net_gwh"]].sum()
    lost = study.frame("losses").query("loss == 'external_wake'").set_index("zone").lost_gwh
    assert dict(sums.loss) == approx(dict(zones.external_wake_loss), rel=1e-4)
    assert dict(sums.lost_gwh) == approx(dict(lost), rel=1e-4)
    assert dict(sums.lost_net_gwh) == approx(
        dict(alone.farm_p50_gwh - zones.farm_p50_gwh), rel=1e-3
    )
    years = study.frame("farm_periods").query("period == '2020'").set_index("zone")
    assert dict(years.net_cf) == approx(dict(zones.farm_net_cf))


def test_an_existing_farm_is_told_what_a_zone_adds_to_its_loss(study, wind):
    study.run(wind + FARM + MIDDLE + WEST + EAST)
    west, middle, east = (keep_layout(study, name) for name in "WME")
    losses = []
    for others in (west, west + east):
        study.run(wind + FARM + MIDDLE + others)
        losses.append(study.frame("farm").external_wake_loss[0])
    for together in ("false", "true"):
        study.run(f"{wind}{FARM}together = {together}\n{EAST}{west}{middle}id = 'Old'\n")
        between = pairs(study)
        assert between.loss["W", "Old"] == approx(losses[0], rel=0.01)
        assert between.loss["E", "Old"] == approx(losses[1] - losses[0], rel=0.01)
        assert list(between.loc["E", "Old"][["source_kind", "target_kind"]]) == [
            "zone",
            "neighbour",
        ]


def test_a_farm_that_is_a_zone_and_a_neighbour_counts_once(study, wind):
    study.run(wind + FARM + "together = true\n" + MIDDLE + WEST)
    expected, twin = pairs(study).loss["W", "M"], keep_layout(study, "W")
    for together in ("false", "true"):
        study.run(f'{wind}{FARM}together = {together}\n{MIDDLE}{WEST}layout = "W.csv"\n{twin}')
        assert study.frame("zones").set_index("zone").external_wake_loss["M"] == approx(
            expected, rel=1e-3
        )
        assert sorted(pairs(study).index) == [("M", "W"), ("W", "M")]
        assert "the positions of zone W, so they are one farm" in study.notes()


def test_a_zone_that_fails_is_not_built(study, wind):
    (study / "grid.csv").write_text("lon,lat\n-3.3,51.5\n")
    limit = '[power_grid]\npath = "grid.csv"\n[screening]\nmax_grid_km = 20\n'
    study.run(wind + limit + FARM + "together = true\n" + MIDDLE + WEST + EAST)
    assert sorted(pairs(study).index) == [("E", "M"), ("M", "E")]
    assert list(study.frame("zones").query("taken_alone").zone) == ["W"]
    assert "each taken alone: W." in study.notes()


def test_zones_that_overlap_are_refused_and_those_that_touch_are_warned_of(study, wind):
    config = wind + FARM + "together = true\n" + MIDDLE
    study.refuses(config + zone(-3.46, 51.51, "X") + SQUARE, "zone X", "zone M", "alternatives")
    study.run(config + zone(-3.34, 51.5, "X") + SQUARE)
    assert "crowded" not in study.warnings()
    touching = config + zone(-3.4135, 51.5, "X") + SQUARE
    study.run(touching.replace("turbines = 16", "turbines = 40"))
    assert "M and X" in study.warned("crowded")


def test_far_zones_are_not_said_to_be_taken_alone(study, wind):
    study.run(wind + FARM + WEST + zone(-3.25, 51.5, "X") + SQUARE)
    assert not study.frame("zones").taken_alone.any() and "together" not in study.notes()


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ('turbine = "V90"\nid = "M"', ('"M" is used twice',)),
        ('turbine = "V90"\ndiameter_m = 90', ("turbine and diameter_m",)),
        ('curve = "none.csv"', ("[[neighbour]]", "none.csv", "does not exist")),
        ("hub_height_m = 90", ("has no turbine", "curve")),
    ],
)
def test_a_neighbour_that_is_not_clear_is_refused(study, wind, keys, words):
    (study / "old.csv").write_text("lon,lat\n-3.7,51.5\n")
    study.refuses(f'{wind}{FARM}{MIDDLE}[[neighbour]]\nlayout = "old.csv"\n{keys}', *words)


def test_a_neighbours_own_curve_makes_no_candidate(study, wind):
    study.run(wind + FARM + MIDDLE + WEST)
    named = keep_layout(study, "W")
    study.frame("power_curves").drop(columns="turbine").to_csv(study / "old.csv", index=False)
    study.run(wind + FARM + MIDDLE + named)
    expected = pairs(study)
    own = 'curve = "old.csv"\ndiameter_m = 240\nhub_height_m = 150'
    study.run(wind + FARM + MIDDLE + named.replace('turbine = "IEA-15-240"', own))
    pd.testing.assert_frame_equal(pairs(study), expected, rtol=1e-4)
    assert set(study.frame("yield").turbine) == {"IEA-15-240"}
