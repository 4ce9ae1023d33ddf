"""Farms, extremes, access and cost, through `offing run`."""

import json

import numpy as np
import pandas as pd
import pytest
import shapely
import xarray as xr
from era5_forms import synthetic_year, write_new
from maps import GEOD
from pytest import approx
from scipy import stats
from validation.horns_rev import PYWAKE_WAKE_LOSSES, horns_rev


def small(demo, more, zone=""):
    """One of the demo's zones, with one large turbine and no rasters."""
    return (
        f'{demo.three_years()}[[turbine]]\nmodel = "IEA-15-240"\n'
        f'[[zone]]\nid = "A"\nlon = -30.5\nlat = 45.43\n{zone}\n{more}\n'
    )


@pytest.mark.parametrize(("wake", "pywake"), PYWAKE_WAKE_LOSSES.items())
def test_horns_rev_has_the_wake_losses_of_pywake(study, reference, wake, pywake):
    study.run(horns_rev(reference, f'[farm]\nwake = "{wake}"'))
    farm, turbines = study.frame("farm").iloc[0], study.frame("turbines")
    assert farm.wake_loss == approx(pywake, abs=0.003)
    assert (farm.turbines, farm.capacity_mw, farm.external_wake_loss) == (80, 160, 0)
    assert turbines.net_aep_gwh.sum() == approx(farm.farm_p50_gwh, rel=1e-5)
    assert 1 - farm.total_loss == approx((1 - farm.wake_loss) * 0.95 * 0.965 * 0.99 * 0.984)
    assert "layout-outside" not in study.warnings()


def test_return_levels_and_p90_on_real_wind(study, reference):
    study.run(horns_rev(reference))
    levels = study.frame("extremes").set_index(["height_m", "method", "return_years"])
    assert levels.value[100, "gumbel", 50] == approx(40.56, rel=0.005)
    assert levels.value[100, "gpd", 50] == approx(40.77, rel=0.005)
    assert levels.events[100, "gpd", 50] == 80
    assert (levels.lower < levels.value).all() and (levels.value < levels.upper).all()
    assert levels.value[70, "gumbel", 50] < levels.value[100, "gumbel", 50]

    farm, parts = study.frame("farm").iloc[0], study.frame("uncertainty").set_index("source")
    sigma = np.linalg.norm(parts.sigma.drop("total"))
    assert farm.farm_p90_gwh == approx(farm.farm_p50_gwh * (1 + stats.norm.ppf(0.1) * sigma))
    assert farm.farm_p90_1yr_gwh < farm.farm_p90_gwh < farm.farm_p75_gwh < farm.farm_p50_gwh


def test_the_spread_between_years_is_that_of_the_farm_in_its_wakes(study, reference):
    def farm_gwh(years):
        study.run(horns_rev(reference).replace("[[turbine]]", f"{years}\n[[turbine]]"))
        return study.frame("farm").farm_p50_gwh[0]

    yearly = [farm_gwh(f"first_year = {year}\nlast_year = {year}") for year in range(1997, 2002)]
    farm_gwh("last_year = 2001")
    spread = study.frame("uncertainty").set_index("source").sigma_1yr.future_years
    assert spread == approx(np.std(yearly, ddof=1) / np.mean(yearly), rel=0.01)


def test_wave_extremes_agree_with_scipy_and_a_low_tip_is_warned_of(demo, study):
    waves = demo / "data/synthetic_waves.nc"
    config = small(demo, f'[waves]\npaths = "{waves}"\ntide_m = 3')
    done = study.run(config.replace('240"', '240"\nhub_height_m = 130'))
    assert "low-crest-gap" in study.warnings() and "too short for extremes" in done.stderr
    levels = study.frame("extremes").query("return_years == 50").set_index("method").value
    with xr.open_dataset(waves) as file:
        series = [
            file.VHM0.sel(longitude=lon, latitude=45.4, method="nearest").to_series()
            for lon in (-30.6, -30.4)
        ]
    hs99_m = study.frame("zones").hs99_m[0]
    hs = min(series, key=lambda hs: abs(hs.groupby(hs.index.year).quantile(0.99).mean() - hs99_m))
    maxima = hs.groupby(hs.index.year).max()
    assert levels.gumbel == approx(stats.gumbel_r(*stats.gumbel_r.fit(maxima)).ppf(0.98), rel=1e-4)
    high = hs[hs > hs.quantile(0.99)]
    peaks = high.groupby((high.index.to_series().diff() > pd.Timedelta(hours=48)).cumsum()).max()
    pareto = stats.genpareto(*stats.genpareto.fit(peaks, floc=hs.quantile(0.99)))
    assert levels.gpd == approx(pareto.isf(len(maxima) / len(peaks) / 50), rel=1e-3)


def test_the_demos_farms_stand_in_their_zones_and_its_ranking_is_by_cost(demo):
    features = json.loads((demo / "results/zones.geojson").read_text())["features"]
    zones = {f["properties"]["zone"]: shapely.geometry.shape(f["geometry"]) for f in features}
    farms, diameters = (
        demo.frame("farm").set_index(["zone", "turbine"]),
        demo.frame("yield").groupby("turbine").diameter_m.max(),
    )
    usable_km2 = demo.frame("zones").set_index("zone").usable_area_km2
    for (zone, turbine), own in demo.frame("turbines").groupby(["zone", "turbine"]):
        assert shapely.contains_xy(zones[zone], own.lon, own.lat).all()
        first, second = np.triu_indices(len(own), 1)
        ends = [own[axis].values[end] for end in (first, second) for axis in ("lon", "lat")]
        assert GEOD.inv(*ends)[2].min() > 3 * diameters[turbine]
        assert len(own) == farms.turbines[zone, turbine]
        # Outer Deep fails screening, and so is built on whole. D1 was found for its capacity.
        spare_mw = 5 * (usable_km2[zone] or 91) - farms.capacity_mw[zone, turbine]
        assert abs(spare_mw) < 5 if zone == "D1" else 0 <= spare_mw < 10
    ranked, costs = demo.frame("zones"), demo.frame("costs")
    assert ranked.query("passes").lcoe_per_mwh.is_monotonic_increasing
    assert dict(costs.groupby("zone").lcoe_per_mwh.min()) == dict(
        ranked.set_index("zone").lcoe_per_mwh
    )
    yearly = costs.capex_per_kw * 0.0648 + costs.opex_per_kw_year
    assert list(costs.lcoe_per_mwh) == approx(list(yearly / (costs.priced_cf * 8.76)), rel=1e-6)
    assert list(costs.priced_cf) == list(farms.farm_net_cf)


def test_two_rows_of_five_and_a_neighbour_upwind(demo, study):
    config = small(demo, "[farm]\nturbines = 10\nrows = 2\n[losses]\nwake = 0.5")
    study.run(config)
    alone, turbines = study.frame("farm").iloc[0], study.frame("turbines")
    assert sorted(turbines.lat.round(3).value_counts()) == [5, 5] and alone.wake_loss < 0.1

    rows = "".join(f"-30,62;45,{tenths}\n" for tenths in range(390, 460, 10))
    (study / "west.csv").write_text("Longitude;Latitude\n" + rows)
    study.run(config + '[[neighbour]]\nlayout = "west.csv"\nturbine = "IEA-15-240"')
    farm = study.frame("farm").iloc[0]
    assert farm.wake_loss == alone.wake_loss and 0.001 < farm.external_wake_loss < 0.05
    assert farm.farm_p50_gwh == approx(alone.farm_p50_gwh * (1 - farm.external_wake_loss))


def test_a_layout_keeps_out_of_a_neighbour_in_its_zone(demo, study):
    study.run(small(demo, "[farm]\nturbines = 21"))
    built = study.frame("turbines").query("lon < -30.5")
    built[["lon", "lat"]].to_csv(study / "west.csv", index=False)
    study.run(small(demo, '[farm]\n[[neighbour]]\nlayout = "west.csv"\nturbine = "IEA-15-240"'))
    new = study.frame("turbines")
    assert "neighbour-inside" in study.warnings() and 0 < len(new) <= 3
    assert new.lon.min() > built.lon.max()


def test_a_farm_that_fits_only_in_staggered_rows_is_built(demo, study):
    study.run(small(demo, "[farm]\nturbines = 42"))
    own = study.frame("turbines")
    ends = [own[axis].values[end] for end in np.triu_indices(42, 1) for axis in ("lon", "lat")]
    assert GEOD.inv(*ends)[2].min() > 3 * 240


def test_ice_at_the_ends_of_a_record_lowers_access(demo, study):
    times = pd.date_range("2019-07-01", "2020-02-29 21:00", freq="3h")
    is_open = (times >= "2019-08-01") & (times < "2019-12-01")
    heights = np.where(is_open, 0.5, np.nan)[:, None, None] * np.ones((2, 2))
    grid = {"time": times, "latitude": [45.4, 45.6], "longitude": [-30.6, -30.4]}
    waves = xr.DataArray(heights, grid, attrs={"units": "m"}, name="VHM0")
    waves.to_netcdf(study / "ice.nc")
    study.run(small(demo, '[waves]\npaths = "ice.nc"\nsurge_m = 2\n[access]'))
    crew = study.frame("access").query("limit == 'crew' and period == 'all'")
    assert list(crew.share) == approx([is_open.mean()] * len(crew))
    assert "untested-limit" in study.warnings()


def test_what_cannot_be_built_or_costed_is_named(demo, study):
    study.refuses(small(demo, "[farm]\nturbines = 200"), "too small for 200", "3 diameters")
    study.refuses(small(demo, "[farm]\nspacing_d = 0.5"), "spacing_d", "closer than one")
    study.refuses(small(demo, "[farm]\nturbines = 2\nrows = 5"), "rows (5)", "turbines (2)")
    study.refuses(small(demo, "[costs]\nother_per_kw = 1"), "other_per_kw", "dea-2022")
    (study / "own.csv").write_text("lon,lat\n-30.5,45.43\n-30.5,45.431\n")
    study.refuses(small(demo, "", 'layout = "own.csv"'), "own.csv", "111 m apart", "240 m")
    (study / "own.csv").write_text("lat,lon\n-30.5,45.43\n")
    study.refuses(small(demo, "", 'layout = "own.csv"'), "own.csv", "swapped")

    (study / "own.csv").write_text("x,y\n500000,5030000\n")
    study.refuses(small(demo, "", 'layout = "own.csv"'), "own.csv", "coordinate system")

    (study / "own.csv").write_text("lon,lat\ndeg,deg\n-30.5,45.43\n-30.5,45.5\n")
    done = study.run(small(demo, "[costs]\ndepth_m = 30\n[access]", 'layout = "own.csv"'))
    assert {
        "layout-outside",
        "cost-missing",
        "unranked",
        "no-access",
        "assumed-variability",
    } <= study.warnings()
    assert "hs_mean_m" in done.stderr and study.table("costs")[0]["lcoe_per_mwh"] == ""


def test_access_on_a_real_buoy_agrees_with_pandas(study, reference):
    path = reference / "data/waves/NO_TS_MO_FINO1_202209.nc"
    study.run(f'[waves]\npaths = "{path}"\n[access]\n[[zone]]\nlon = 6.59\nlat = 54.01')
    with xr.open_dataset(path) as file:
        hs = file.VHM0.max("DEPTH").to_series().dropna()
    calm = hs.resample("h").max() <= 1.5
    runs = calm.groupby((calm != calm.shift()).cumsum()).transform("sum")
    for row in study.frame("access").query("period == 'all'").itertuples():
        can_start = calm[::-1].rolling(row.window_h).sum()[::-1] == row.window_h
        waits = (
            calm.index.to_series().where(can_start).bfill() - calm.index
        ).dt.total_seconds() / 3600
        assert (row.limit, row.share, row.mean_wait_h) == (
            "crew",
            approx((runs >= row.window_h).mean()),
            approx(waits.mean()),
        )
    assert len(study.table("access")) == 8


def test_iea_task_37_through_a_study(study, reference):
    per_mille = [25, 24, 29, 36, 63, 65, 100, 122, 63, 38, 39, 83, 213, 46, 32, 22]
    origin = np.radians(np.repeat(np.arange(16) * 22.5, per_mille))[:, None, None]
    wind = synthetic_year().isel(valid_time=slice(1000))[["u100", "v100", "u10", "v10"]]
    for height in (10, 100):
        wind[f"u{height}"][:], wind[f"v{height}"][:] = -9.8 * np.sin(origin), -9.8 * np.cos(origin)
    write_new(wind, study / "a.nc")
    # The case has no air, so the curve is moved to undo the standard atmosphere's at the hub.
    thinner = (1 - 0.0065 * 110 / 288.15) ** (4.25593 / 3)
    speeds = np.append(np.linspace(4, 9.8, 581), 25)
    powers = 3350 * ((speeds.clip(max=9.8) - 4) / 5.8) ** 3
    curve = {"speed_ms": speeds * thinner, "power_kw": powers, "thrust_coefficient": 8 / 9}
    pd.DataFrame(curve).to_csv(study / "curve.csv", index=False)
    x, y = pd.read_csv(reference / "data/farms/iea37_16.csv")[["x", "y"]].values.T
    lon, lat, _ = GEOD.fwd([0] * 16, [55] * 16, np.degrees(np.arctan2(x, y)), np.hypot(x, y))
    pd.DataFrame({"lon": lon, "lat": lat}).to_csv(study / "layout.csv", index=False)
    study.run(
        '[era5]\npaths = "a.nc"\n[farm]\nwake = "iea37"\n'
        '[[turbine]]\nid = "T"\ncurve = "curve.csv"\ndiameter_m = 130\nhub_height_m = 110\n'
        '[[zone]]\nid = "A"\nlon = 0\nlat = 55\nlayout = "layout.csv"\n'
    )
    net_mwh = 16 * 3350 * 8.76 * (1 - study.frame("farm").wake_loss[0])
    assert net_mwh == approx(366_941.57116, rel=1e-4)
