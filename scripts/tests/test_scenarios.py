"""Each scenario against a separate run with the same keys set."""

import json

import pandas as pd
import pytest
import shapely
from conftest import Study
from era5_forms import synthetic_year
from maps import elevation, exclusion, section, write_geojson, write_tif, zone

FIGURES = ["zone", "rank", "best_turbine", "farm_p50_gwh", "lcoe_per_mwh", "rank_basis", "passes"]
FIGURES += ["net_aep_gwh", "farm_p90_gwh", "npv", "irr"]
TURBINES = '[[turbine]]\nmodel = "IEA-15-240"\n[[turbine]]\nmodel = "N131"\n'
MONEY = "[costs]\nhs_mean_m = 1.5\n[finance]\nprice_per_mwh = 150\n"
# The last reaches onto the land.
ZONES = (
    zone(-3.5, 51.5, "A") + zone(-3.5, 51.55, "B") + zone(-3.2, 51.2, "C") + zone(-3.78, 51.8, "D")
)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """Two years of a wind that differs from cell to cell, over a sloping bed."""
    folder = tmp_path_factory.mktemp("site")
    for year in (2019, 2020):
        wind = synthetic_year(year, lons=(-3.75, -3.5, -3.25), lats=(51.75, 51.5, 51.25))
        wind.isel(valid_time=slice(None, None, 3)).to_netcdf(folder / f"{year}.nc")
    bed = section("bathymetry", write_tif(folder / "bed.tif", elevation()))
    write_geojson(folder / "lane.geojson", shapely.box(-3.22, 51.1, -3.21, 51.3))
    return folder, f'[era5]\npaths = "{folder}/*.nc"\n{bed}{ZONES}{TURBINES}'


def scenario(name, keys, more=""):
    pairs = ", ".join(f"{json.dumps(key)} = {json.dumps(value)}" for key, value in keys.items())
    return f"[[scenario]]\nname = {json.dumps(name)}\nset = {{ {pairs} }}\n{more}\n"


def assert_each_is_a_run(study, config, scenarios):
    """`scenarios` are each one's keys, with the step that it should repeat from."""
    whole = config + "".join(scenario(f"S{n}", keys) for n, (keys, _) in enumerate(scenarios))
    checked = study.run(whole, "check").stdout
    study.run(whole)
    rows = study.frame("scenarios")
    base = rows[rows.scenario == "base"][FIGURES].reset_index(drop=True)
    pd.testing.assert_frame_equal(base, study.frame("zones")[FIGURES], check_dtype=False)
    (study / "plain.toml").write_text(config)
    for number, (keys, step) in enumerate(scenarios):
        assert [f"S{number}", "the", step] in map(str.split, checked.splitlines()), keys
        arguments = [f"--set={key}={json.dumps(value)}" for key, value in keys.items()]
        done = study.offing("run", "plain.toml", "--out", "apart", *arguments)
        assert done.returncode == 0, done.stderr
        apart = pd.read_csv(study / "apart/zones.csv")[FIGURES]
        own = rows[rows.scenario == f"S{number}"][FIGURES].reset_index(drop=True)
        pd.testing.assert_frame_equal(
            own, apart, check_dtype=False, check_exact=True, obj=str(keys)
        )
        assert not own.equals(base), keys


def test_scenarios_of_farms_equal_separate_runs(study, site):
    scenarios = [
        ({"costs.discount_rate": 0.07, "finance.tax_rate": 0.3}, "appraisal"),
        ({"costs.model": "dea-2022", "rank_by": "npv"}, "appraisal"),
        ({"losses.availability": 0.1, "turbine.N131.price": 1e6}, "appraisal"),
        ({"screening.max_depth_m": 45}, "limits"),
        ({"farm.wake": "jensen", "farm.capacity_density_mw_km2": 8}, "design"),
        ({"turbine.IEA-15-240.hub_height_m": 170, "turbine.2.model": "V112"}, "design"),
        ({"era5.first_year": 2020}, "survey"),
        ({"costs.model": "components"}, "survey"),
        ({"zone.A.candidates": "V112"}, "survey"),
    ]
    assert_each_is_a_run(study, f"{site[1]}[farm]\n{MONEY}", scenarios)


def test_a_scenario_that_picks_other_turbines_casts_other_wakes(study, site):
    scenarios = [
        ({"turbine.IEA-15-240.price": 9e7}, "appraisal"),
        ({"turbine.N131.price": 9e7}, "appraisal"),
        ({"farm.together": False}, "design"),
    ]
    assert_each_is_a_run(study, f"{site[1]}[farm]\ntogether = true\n{MONEY}", scenarios)
    assert study.frame("scenarios").query("zone == 'A'").best_turbine.nunique() == 2


def test_scenarios_of_cables_and_ground_equal_separate_runs(study, site):
    lane = exclusion(site[0] / "lane.geojson")
    config = f"{site[1]}{lane}[map]\n[farm]\ncapacity_mw = 60\n{MONEY}"
    scenarios = [
        ({"cables.export": "dc"}, "design"),
        ({"costs.price_factor_to_currency": 0.9}, "design"),
        ({"costs.grid_km": 90}, "survey"),
        ({"exclusion.X.buffer_km": 1, "screening.max_depth_m": 75}, "survey"),
    ]
    config = config.replace("[costs]", '[costs]\nmodel = "components"')
    assert_each_is_a_run(study, config, scenarios)


def test_scenarios_of_lone_turbines_equal_separate_runs(study, site):
    scenarios = [({"losses.total": 0.3}, "appraisal"), ({"farm.turbines": 4}, "survey")]
    assert_each_is_a_run(study, site[1] + MONEY, scenarios)


def test_a_table_adds_to_its_section_and_unset_takes_away(study, site):
    config = f"{site[1]}[farm]\nturbines = 4\n[costs]\nhs_mean_m = 1.5\nfixed_charge_rate = 0.1\n"
    config += scenario("quoted", {"costs.discount_rate": 0.07}, 'unset = "costs.fixed_charge_rate"')
    config += '[[scenario]]\nname = "dotted"\nunset = "costs.fixed_charge_rate"\n'
    config += "set.costs.discount_rate = 0.07\n"
    config += '[[scenario]]\nname = "one"\nunset = "turbine.IEA-15-240"\n'
    config += scenario("idle", {"costs.depth_m": 20, "pumping.head_m": 5})
    study.run(config)
    rows = study.frame("scenarios").set_index("scenario")
    assert list(rows.lcoe_per_mwh["quoted"]) == list(rows.lcoe_per_mwh["dotted"])
    assert rows.lcoe_per_mwh["quoted"].iloc[0] < rows.lcoe_per_mwh["base"].iloc[0]
    assert set(rows.best_turbine["one"]) == {"N131"}
    assert 'The scenario "idle", [costs] depth_m: it does not override' in study.notes()


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"costs.discount_rat": 0.07}, "Did you mean discount_rate?"),
        ({"discount_rate": 0.07}, "Did you mean costs.discount_rate or"),
        ({"costs.discount_rate": 7}, "write 0.07 for 7 %"),
        ({"farm.capacity_mw": 90}, 'unset = ["farm.turbines"]'),
        ({"era5.paths": "other.nc"}, "changes the inputs"),
        ({"finance.prices": "prices.csv"}, "changes the inputs"),
        ({"zone.A.lon": -3.4}, "one of the inputs"),
        ({"discover.count": 2}, "own zones"),
        ({"out": "elsewhere"}, "whole run"),
        ({"turbine.N131.model": "N1310"}, "N1310"),
        ({"turbine.N131.hub_height_m": 20}, "hub"),
        ({"era5.first_year": 2030}, "the files hold 2019-2020"),
        ({}, "has no set"),
    ],
)
def test_a_scenario_that_cannot_be_run_is_refused_before_any_work(study, site, keys, words):
    (study / "study.toml").write_text(f"{site[1]}[farm]\nturbines = 4\n{scenario('What if', keys)}")
    for command in ("run", "check"):
        done = study.offing(command, "study.toml", "--format=json")
        *events, error = map(json.loads, done.stdout.splitlines())
        assert done.returncode == 2 and 'scenario "What if"' in error["cause"], error
        assert words in f"{error['cause']} {error['remedy']}", error
        assert not {"Screening", "Reading ERA5"} & {event.get("stage") for event in events}


def test_names_are_unique_and_a_late_failure_leaves_the_results(study, site):
    config = f"{site[1]}[farm]\nturbines = 4\n"
    study.refuses(config + scenario("Base", {"farm.rows": 2}), '"Base" is taken')
    study.run(config)
    before = study.manifest()
    study.refuses(config + scenario("Huge", {"farm.turbines": 900}), '"Huge"', "no zone has room")
    assert study.manifest() == before


def test_a_warning_of_a_scenario_alone_is_passed_on_and_can_be_allowed(study, site):
    config = site[1] + scenario("By cost", {"rank_by": "lcoe"})
    study.run(config)
    assert 'In the scenario "By cost": [unranked]' in study.warned("scenario")
    study.run(f'allow = "unranked"\n{config}')
    assert not {"scenario", "unranked"} & study.warnings()


def test_found_zones_stay_and_an_upset_is_told(site, tmp_path):
    study = Study(tmp_path)
    config = site[1].replace(ZONES, "") + "[discover]\ncount = 2\n"
    study.run(config)
    first, second = study.frame("zones").sort_values("rank").itertuples()
    limit = {"screening.max_depth_m": (first.depth_mean_m + second.depth_mean_m) / 2}
    said = " ".join(study.run(config + scenario("Shallow", limit)).stdout.split())
    assert (
        f'{first.zone} stays first in 0 of 1 scenario. {second.zone} is first in "Shallow".' in said
    )
    rows = study.frame("scenarios").set_index(["scenario", "zone"]).net_aep_gwh
    assert rows["Shallow"].sort_index().equals(rows["base"].sort_index())


def test_only_a_scenario_that_could_move_the_ranks_is_a_win(study, site):
    config = f'rank_by = "npv"\n{site[1]}{MONEY}discount_rate = 0.08\nprice_level = 0.1\n'
    config += scenario("Rate", {"costs.discount_rate": 0.07})
    config += scenario("Dry", {"screening.max_depth_m": 2})
    config += scenario("Dearer", {"finance.price_level": 0.11})
    said = " ".join(study.run(config).stdout.split())
    assert 'stays first in 1 of 2 scenarios. No zone passes in "Dry".' in said
    assert 'unchanged in "Rate"' in said and "The NPV keeps finance.discount_rate" in study.notes()
    assert "No zone pays what the owners ask" in said


def test_another_model_cannot_inherit_a_rate_of_exchange(study, site):
    config = f'{site[1]}[costs]\nhs_mean_m = 1\ncurrency = "DKK"\nprice_factor_to_currency = 7.1\n'
    danish = {"costs.model": "dea-2022"}
    study.refuses(config + scenario("Danish", danish), "EUR of 2020", "converts USD of 2022")
    study.run(config + scenario("Danish", danish | {"costs.price_factor_to_currency": 7.1}))


def test_a_scenario_that_lists_one_loss_says_what_that_does_to_one_turbine(study, site):
    study.run(site[1] + scenario("Down", {"losses.availability": 0.08}))
    assert "8.0 % in place of 15.0 %" in study.notes()
