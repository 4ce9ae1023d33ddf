"""`offing diff`, and the same account after a rerun."""

import html
import json
import shutil
import tarfile

import pytest
from conftest import ROOT
from era5_forms import synthetic_year
from maps import zone

STUDY = '[era5]\npaths = "era5"\n[[turbine]]\nmodel = "IEA-15-240"\n' + zone(0, 55, "A")
COSTS = "[costs]\ndepth_m = 30\ngrid_km = 50\nport_km = 50\nhs_mean_m = 1.5\n"


def add_year(study, year, scale=1):
    (study / "era5").mkdir(exist_ok=True)
    wind = synthetic_year(year)
    wind.assign(u100=wind.u100 * scale).to_netcdf(study / f"era5/{year}.nc")


def diff(study, earlier="earlier", later="results"):
    done = study.offing("diff", earlier, later, "--format=json")
    assert done.returncode == 0, done.stdout
    return json.loads(done.stdout)


def rerun(study, config):
    """Gives the comparison with the results before, which the run itself must tell alike."""
    shutil.rmtree(study / "earlier", ignore_errors=True)
    shutil.copytree(study / "results", study / "earlier")
    printed = study.run(config).stdout
    found, run = diff(study), study.manifest()
    assert found == {"event": "done", **run["changes"], "lines": run["changes_in_words"]}
    page = html.unescape((study / "results/report.html").read_text())
    for text in (printed, page, study.offing("diff", "earlier", "results").stdout):
        assert all(line in " ".join(text.split()) for line in found["lines"])
    return found


def test_the_input_that_changed_is_named(study):
    for year in (2018, 2019):
        add_year(study, year)
    study.run(STUDY)
    assert rerun(study, STUDY)["lines"] == ["No change in the years, the yields or the ranks."]
    (study / "era5/2018.nc").rename(study / "era5/renamed.nc")
    add_year(study, 2019, scale=1.1)
    add_year(study, 2020)
    found = rerun(study, STUDY)
    assert found["lines"][:2] == ["Inputs changed: 2019.nc.", "Inputs added: 2020.nc."]
    assert (found["years_added"], found["years_revised"], found["keys"]) == ([2020], [2019], [])
    assert "inputs added: 2020.nc" in " ".join(study.manifest()["changes_in_brief"])
    assert diff(study, "results", "earlier/run.json")["inputs"][1]["change"] == "removed"


def test_the_key_that_changed_is_named_before_those_that_follow(study):
    add_year(study, 2020)
    config = f"{STUDY}[finance]\nprice_per_mwh = 150\n{COSTS}"
    study.run(config)
    found = rerun(study, f"{config}discount_rate = 0.07\n{zone(0.2, 55, 'B')}")
    assert found["lines"][:3] == [
        "zone.B was added.",
        "costs.discount_rate from 0.041161175 to 0.07.",
        "Defaults that differ: finance.discount_rate, finance.target_irr.",
    ]
    [moved] = found["zones"]
    assert moved["lcoe_per_mwh"] > moved["previous_lcoe_per_mwh"]
    assert moved["npv"] < moved["previous_npv"] and moved["irr"] == moved["previous_irr"]
    found = rerun(study, f"{STUDY}[screening]\nmax_depth_m = 5\n")
    assert {"costs was removed.", "screening.max_depth_m is now set, to 5."} <= set(found["lines"])


def test_a_p90_or_a_strike_price_that_moves_alone_is_told(study):
    add_year(study, 2020)
    config = f"{STUDY}{COSTS}[finance]\nprice_per_mwh = 150\n[uncertainty]\n"
    study.run(config)
    config = config.replace("150", "150\ntarget_irr = 0.1")
    said = rerun(study, f"{config}speed = 0.2\n")["lines"][-1]
    assert said.startswith("A: P90 from ") and "strike price from " in said


def test_results_of_the_first_release_are_read_without_their_inputs(study):
    shutil.copytree(ROOT / "fixtures/release-0.1-map", study.folder, dirs_exist_ok=True)
    assert study.offing("run", "study.toml", "--out=new", "--set=farm.wake=jensen").returncode == 0
    (study / "study.toml").unlink()
    found = diff(study, "results", "new")
    assert found["inputs"] == [] and len(found["zones"]) == 1
    assert [key["key"] for key in found["keys"] if key["given"]] == ["farm.wake"]


def test_real_results_of_the_first_release_differ_in_no_input_or_key(study, reference):
    with tarfile.open(reference / "stored-by-9c44459.tar.gz") as stored:
        stored.extractall(study.folder)
    (study / "data").symlink_to(reference / "data")
    assert diff(study, "results")["zones"] == []
    assert study.offing("run", "study.toml", "--out=new").returncode == 0
    found = diff(study, "results", "new")
    assert (found["inputs"], found["keys"]) == ([], [])
    assert found["zones"][0]["previous_lcoe_per_mwh"] == 74.7161984


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (None, "no results folder"),
        ('{"schema_version": 1, "summ', "damaged"),
        ('{"schema_version": 2}', "later Offing"),
        ('{"schema_version": 1}', "no summary"),
    ],
)
def test_what_is_no_result_is_refused(study, text, words):
    if text:
        (study / "run.json").write_text(text)
    done = study.offing("diff", ".", ".")
    assert done.returncode == 2 and "run.json" in done.stderr and words in done.stderr
