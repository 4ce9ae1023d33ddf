"""A farm's energy by year and month, its meter beside that, and real farms' meters."""

from statistics import fmean

import pandas as pd
import pytest
from conftest import OFFING
from era5_forms import synthetic_year
from maps import zone
from pytest import approx
from validation import page
from validation.farms import METHODS, Method, errors, model, read_farms

# 45 MW, and a leap year.
READINGS = {"2020": 0.5, "2020-02": 0.625, "2020-03": 0.25}
FORMS = {
    "shares": "period,net_cf,source\n2020,0.5,a\n2020-02,0.625,b\n2020-03,0.25,c\n",
    "GWh, unsorted": "net_gwh,period\n8.37,2020-03\n197.64,2020\n19.575,2020-02\n",
    "MWh with a title and a total": (
        "Monthly report\n\nPeriod;Gross (MWh);Net (MWh)\n2020;1;197640\n02/2020;1;19575\n"
        "03/2020;1;8370\nTotal;3;225585\n"
    ),
    "a row of units": "Period,Energy\n,kWh\n2020,197640000\n2020-02,19575000\n2020-03,8370000\n",
    "per cent in the heading": "year,month,Load factor (%)\n2020,,50\n2020,Feb,62.5\n2020,3,25\n",
    "as Excel saves it": "\ufeffperiod;net_cf\r\nFeb-20;62,5%\r\nMar-20;25%\r\n2020;50%\r\n",
    "beside a budget": (
        "period,P50 capacity factor,Target CF,MWh\n2020,.4,.4,197640\n2020-02,.4,.4,19575\n"
        "2020-03,.4,.4,8370\n"
    ),
    "both ways": "period,GWh,net_cf\n2020,198,0.5\n2020-02,19.6,0.625\n2020-03,,0.25\n",
    "as dates": "period,net_cf\n01/02/2020,0.625\n01/03/2020,0.25\n01/04/2020,\n2020,0.5\n",
}


@pytest.fixture
def farm(study, wind):
    (study / "layout.csv").write_text("lon,lat\n-3.52,51.5\n-3.5,51.5\n-3.48,51.5\n")
    config = wind + '[[turbine]]\nmodel = "IEA-15-240"\n' + zone() + 'layout = "layout.csv"\n'
    return config + 'metered = "meter.csv"\n'


def test_periods_hold_the_energy_of_their_own_hours(study):
    synthetic_year(2020).to_netcdf(study / "2020.nc")
    synthetic_year(2021).isel(valid_time=slice(24 * 45)).to_netcdf(study / "2021.nc")
    config = '[era5]\npaths = "*.nc"\n[[turbine]]\nmodel = "IEA-15-240"\n' + zone(0, 55)
    study.run(config + "[export]\nhourly = true\n[farm]\nturbines = 1")
    periods, hours = study.frame("farm_periods").set_index("period"), study.frame("hourly/A")
    net_gwh = hours["power_IEA-15-240_kw"] / 1e6 * (1 - study.frame("farm").total_loss[0])
    expected = pd.concat([net_gwh.groupby(hours.time.str[:digits]).sum() for digits in (4, 7)])
    assert dict(periods.net_gwh) == approx(dict(expected), rel=1e-5)
    assert list(periods.hours[["2020", "2020-02", "2021-02"]]) == [8784, 696, 336]
    assert list(periods.query("not complete").index) == ["2021", "2021-02"]


def test_months_add_up_to_years_and_years_to_the_long_term(demo):
    periods = demo.frame("farm_periods").assign(year=lambda rows: rows.period.str[:4])
    years, keys = periods.query("period == year"), ["zone", "turbine", "year"]
    summed = periods.query("period != year").groupby(keys).net_gwh.sum()
    assert dict(summed) == approx(dict(years.set_index(keys).net_gwh), rel=1e-7)
    whole = years.groupby(keys[:2])[["net_gwh", "hours"]].sum()
    p50_gwh = demo.frame("farm").set_index(keys[:2]).farm_p50_gwh
    assert dict(whole.net_gwh / whole.hours * 8760) == approx(dict(p50_gwh), rel=1e-7)


@pytest.mark.parametrize("form", FORMS)
def test_a_meter_reads_alike_in_every_form(study, farm, form):
    (study / "meter.csv").write_text(FORMS[form], encoding="utf-8")
    study.run(farm)
    rows = study.frame("metered").set_index("period")
    assert dict(rows.metered_cf) == approx(READINGS) and list(rows.index) == list(READINGS)
    modelled = study.frame("farm_periods").set_index("period").net_cf[rows.index]
    assert list(rows.modelled_cf) == list(modelled)
    assert list(rows.error) == approx(list(modelled / rows.metered_cf - 1))
    assert "doubtful-meter" not in study.warnings()


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("period,energy\n2020,190\n", ("net_gwh", "energy")),
        ("period,net_cf\n2020,41.6\n", ("line 2", "41.6", "%")),
        ("period,net_cf\n2020,0.4\n2020-01,-999\n", ("line 3", "below 0")),
        ("period,net_cf\n2020,0.4\n2020,0.5\n", ("line 3", "line 2", "2020")),
        ("period,net_cf\n2019-2020,0.4\n", ("line 2", "2019-2020", "2019-03")),
        ("date,net_mwh\n2020-01-01,700\n2020-01-02,650\n", ("line 2", "is a date")),
        ("date,net_gwh\n2020-01-01,50\n2020-04-01,40\n2020-07-01,30\n", ("line 2", "is a date")),
        ("period,North MWh,South MWh\n2020,1,2\n", ("North", "South")),
        ("period,net_cf\n", ("no period",)),
    ],
)
def test_a_doubtful_meter_is_refused(study, farm, table, words):
    (study / "meter.csv").write_text(table)
    study.refuses(farm, "meter.csv", *words)


def test_a_meter_that_may_not_be_the_farms_is_warned_of(study, farm):
    (study / "meter.csv").write_text("period,net_cf\n2019,0.4\n2020,0.5\n2020-05,0\n")
    study.run(farm + '[[turbine]]\nmodel = "V90"')
    assert "best of 2 turbines" in study.warned("doubtful-meter") and "all of 2019" in study.notes()
    assert [bool(row["error"]) for row in study.table("metered")] == [False, True, False]
    for table, words in (("2019,190", "nothing is set beside"), ("2020,190000", "Check the unit")):
        (study / "meter.csv").write_text(f"period,net_gwh\n{table}\n")
        study.run(farm)
        assert words in study.warned("doubtful-meter")


def months(count, net_cf):
    return "".join(f"2020-{month:02},{net_cf}\n" for month in range(1, count + 1))


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("period,net_cf\n2020-01,0.5\n2020-02,0\n2020-03,0.1\n", "model in 2020-02, 2020-03."),
        ("period,net_cf\n2020,0.4167\n" + months(10, 0.5), "2020 is not that of twelve"),
        ("period,net_cf\n2020,0.45\n" + months(12, 0.5), "2020 is not that of twelve"),
        ("period,Business case CF,Actual GWh\n2020,0.45,197.64\n", "disagree in 2020"),
    ],
)
def test_figures_that_may_not_be_of_their_period_are_warned_of(study, farm, table, words):
    (study / "meter.csv").write_text(table)
    study.run(farm)
    assert words in study.warned("doubtful-meter")


@pytest.mark.parametrize("count", [11, 12])
def test_a_year_may_stand_beside_its_months(study, farm, count):
    (study / "meter.csv").write_text("period,net_cf\n2020,0.5\n" + months(count, 0.5))
    study.run(farm)
    assert (
        "twelve" not in study.warned("doubtful-meter") and len(study.table("metered")) == count + 1
    )


def test_real_farms_are_as_near_their_meters_as_an_independent_run_found(reference, tmp_path):
    """The folder's README has 11.3 % and 20.6 % for ERA5 times the ratio of the atlas."""
    given = [farm for farm in read_farms(reference) if farm.metered_cf and farm.tier != "C"]
    results = [model(OFFING, reference, farm, Method("turbopark", True)) for farm in given]
    assert [len(errors(results, tier)) for tier in "AB"] == [7, 5]
    assert fmean(map(abs, errors(results, "A"))) < 0.113 + 0.01
    assert fmean(map(abs, errors(results, "B"))) < 0.206 + 0.01

    every = dict.fromkeys(METHODS, results)
    (tmp_path / "page.md").write_text("<!-- generated: farms -->\nold\n<!-- end -->\n")
    page.rewrite(tmp_path / "page.md", {"farms": page.by_farm(every)})
    assert "| barrow | A | 2025 | 30 | **24.2** |" in (tmp_path / "page.md").read_text()


@pytest.mark.parametrize("correction", ["atlas_ratio", "atlas"])
def test_a_real_meter_is_set_beside_its_months(study, reference, correction):
    folder = reference / "metered/west-of-duddon-sands"
    keys = [f"zone.metered={folder}/metered.csv", 'zone.candidates=["swt-3.6-120"]']
    keys += [f"atlas.speed={reference}/data/gwa/DERIVED_GWA_mean_ERA5_pixel.tif"]
    flags = [f"--set={key}" for key in (*keys, f"era5.bias_correction={correction}")]
    done = study.offing("run", folder / "study.toml", "--no-cache", "--out", "results", *flags)
    assert done.returncode == 0, done.stderr
    rows = study.frame("metered").iloc[1:]
    assert len(rows) == 12 and rows.metered_cf.corr(rows.modelled_cf) > 0.95
    assert ("level of the long term" in study.warned("doubtful-meter")) == (correction == "atlas")
