"""What another program needs to drive Offing: the schema, --set, --format json and signals."""

import fcntl
import json
import os
import re
import signal
import subprocess
import sys
import time
import tomllib
from contextlib import contextmanager

import jsonschema
import pytest
from conftest import OFFING, ROOT
from era5_forms import synthetic_year
from fetching import cds_fixture, site_fixture  # noqa: F401
from maps import zone

SMALL = '[era5]\npaths = "a.nc"\n[[turbine]]\nmodel = "V112"\n' + zone(0, 55)


@pytest.fixture
def small(study):
    synthetic_year().to_netcdf(study / "a.nc")
    (study / "study.toml").write_text(SMALL)
    return study


def validator(study):
    schema = json.loads(study.offing("schema").stdout)
    jsonschema.validators.validator_for(schema).check_schema(schema)
    return jsonschema.validators.validator_for(schema)(schema)


def test_the_schema_takes_every_shipped_config(demo, study):
    study.offing("init", "--bounds", "7,55,8.5,56")
    shipped = [*(ROOT / "configs").glob("*.toml"), *(ROOT / "fixtures").glob("*/study.toml")]
    check = validator(study)
    assert len(shipped) >= 8
    for path in [*shipped, demo / "study.toml", demo / "stations.toml", study / "study.toml"]:
        check.validate(tomllib.loads(path.read_text()))


def test_the_schema_takes_the_configs_of_real_studies(study, reference):
    check, paths = validator(study), list(reference.glob("[cm]*/*/study.toml"))
    assert paths
    for path in paths:
        check.validate(tomllib.loads(path.read_text()))


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("nmae = 'a'", "nmae"),
        ("[costs]\ndiscount_rat = 0.07", "discount_rat"),
        ("[[turbine]]\nmodel = 'V112'\nhub_hight_m = 90", "hub_hight_m"),
        ("[turbine]\nmodel = 'V112'\nhub_hight_m = 90", "hub_hight_m"),
        ("[[station]]\nheight_m = 10\nweibull = { shape = 2, scale_ms = 7, k = 2 }", "'k'"),
        ("[costs]\ndiscount_rate = 7", "maximum"),
        ("[access]\nwindow_h = [6, 0]", "minimum"),
        ("[farm]\nwake = 'park'", "park"),
        ("[farm]\nrows = 2.5", "integer"),
        ("[boundary]\nlayer = 'a'", "'path' is a required"),
    ],
)
def test_the_schema_rejects_what_offing_does(study, text, word):
    with pytest.raises(jsonschema.ValidationError, match=word):
        validator(study).validate(tomllib.loads(text))
    study.refuses(text + "\n" + zone(), "line")


def test_the_schemas_defaults_are_those_of_a_run(small):
    small.run(SMALL + "[farm]\n[access]\n[costs]\n[hydrogen]")
    sections, resolved = validator(small).schema["properties"], small.manifest()["config"]
    for name in ("farm", "access", "hydrogen", "era5", "losses", "uncertainty"):
        keys = sections[name]["properties"]
        defaults = {key: own["default"] for key, own in keys.items() if "default" in own}
        if name == "farm":
            assert defaults.pop("effort") == 1 and "effort" not in resolved[name], "a grid has none"
        assert defaults and defaults.items() <= resolved[name].items(), name
        assert all(own["description"] for own in keys.values())


def test_set_gives_the_bytes_of_the_same_edit(small):
    def results():
        return [(small / f"results/{name}.csv").read_bytes() for name in ("zones", "farm")]

    small.run(SMALL.replace('"V112"', '"V112"\nhub_height_m = 120') + "[farm]\nwake = 'jensen'")
    edited, config = results(), small.manifest()["config"]
    (small / "study.toml").write_text(SMALL)
    changes = ["turbine.V112.hub_height_m=120", "farm.wake=jensen"]
    assert small.offing("run", "study.toml", *(f"--set={own}" for own in changes)).returncode == 0
    assert results() == edited
    assert (small.manifest()["config"], small.manifest()["set"]) == (config, changes)
    for command in ("run", "check", "submit"):
        flags = ["--dry-run"] if command == "submit" else []
        done = small.offing(command, "study.toml", "--set", "losses.total=15", *flags)
        assert done.returncode == 2 and "--set losses.total=15: total is 15" in done.stderr


def parsed(stdout):
    """The events, of which the last and no other is an outcome."""
    events = [json.loads(line) for line in stdout.splitlines()]
    assert {own["event"] for own in events[:-1]} <= {"progress", "note", "warning"}
    assert events[-1]["event"] in ("done", "error")
    return events


def events(study, *arguments, status=0, **options):
    done = study.offing(*arguments, "--format", "json", **options)
    assert (done.returncode, done.stderr) == (status, ""), done.stdout
    *before, last = parsed(done.stdout)
    assert last.get("status", 0) == status
    assert status == 0 or (last["cause"] and last["remedy"] and {"file", "line"} <= set(last))
    return before, last


def of_kind(kind, all_events):
    chosen = [own for own in all_events if own["event"] == kind]
    return [{key: value for key, value in own.items() if key != "event"} for own in chosen]


def test_a_run_as_events(demo, study):
    arguments = ["run", demo / "study.toml", "--no-cache", "--out", "results"]
    short = ["--set", "era5.first_year=2017", "--set", "allow=short-record"]
    before, done = events(study, *arguments, *short, "--strict")
    assert done["folder"] == str(study / "results")
    features = json.loads((study / "results/zones.geojson").read_text())["features"]
    assert done["zones"] == [own["properties"] for own in features]
    assert of_kind("warning", before) == study.manifest()["warnings"] != []
    assert [own["message"] for own in of_kind("note", before)] == study.manifest()["notes"]
    progress = of_kind("progress", before)
    assert all(0 <= own["done"] <= own["total"] > 0 for own in progress)
    assert {"stage": "Screening", "done": 5, "total": 5} in progress
    assert {"stage": "Wind and yield", "done": 5000, "total": 5000} in progress


def test_each_exit_status_as_events(small):
    assert events(small, "check", "study.toml")[1]["tables"][0]["rows"][0][0] == "A"
    before, _ = events(small, "run", "study.toml", "--quiet")
    assert {own["event"] for own in before} == {"warning"}

    before, error = events(small, "run", "study.toml", "--strict", status=2)
    assert "short-record" in {own["code"] for own in of_kind("warning", before)}
    assert "short-record" in error["remedy"]
    assert "--colour" in events(small, "run", "study.toml", "--colour", status=2)[1]["cause"]
    events(small, "run", "study.toml", "--out", "a.nc/below", status=1)
    with (small / "results/.offing-files").open() as ledger:
        fcntl.flock(ledger, fcntl.LOCK_EX)
        events(small, "run", "study.toml", status=75)

    (small / "study.toml").write_text(SMALL + 'layout = "a\\tb\\n.csv"\nwidht_km = 2')
    error = events(small, "check", "study.toml", status=2)[1]
    assert (error["file"], error["line"]) == (str(small / "study.toml"), 10)
    assert error["remedy"] == "Did you mean width_km?"


def test_a_fetch_as_events(site, cds):
    def fetch(*more, status=0):
        return events(site, "fetch", "study.toml", *more, status=status, env=site.environment)[0]

    notes = fetch("--dry-run", "--set", "era5.first_year=2019")
    assert any(re.search("Would request.*2019", own["message"]) for own in notes)
    cds.paused = True
    fetch("--set", "fetch.wait_minutes=0", status=75)
    cds.paused = False
    assert any(own["message"].startswith("Saved") for own in fetch())


def files_in(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@contextmanager
def mapping(study, resolution_m):
    """Starts a run, and gives its process once that has begun the map."""
    setting = f"--set=map.resolution_m={resolution_m}"
    command = [OFFING, "run", "study.toml", "--format=json", setting]
    with subprocess.Popen(command, cwd=study.folder, stdout=subprocess.PIPE, text=True) as process:
        while json.loads(process.stdout.readline()).get("stage") != "Mapping":
            pass
        yield process


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("has_results", [False, True])
def test_a_signal_removes_what_was_staged_and_ends_the_process(small, number, has_results):
    if has_results:
        small.run(SMALL)
    before = files_in(small / "results")
    # Minutes of work, which stages its files at the start.
    with mapping(small, resolution_m=10) as process:
        assert any((small / "results/.offing-staging").iterdir())
        process.send_signal(number)
        last = parsed(process.stdout.read())[-1]
    assert (process.returncode, last["status"]) == (-number, 128 + number)
    assert files_in(small / "results") == before
    assert (small / "results").exists() == has_results


def test_a_signal_stops_the_marine_toolbox_too(site):
    toolbox = site.tools / "copernicusmarine"
    toolbox.write_text(
        f"#!{sys.executable}\nimport os, time\nopen('waves/.offing-marine.nc', 'w')\n"
        "print(os.getpid(), file=open('pid.part', 'w'), flush=True)\n"
        "os.rename('pid.part', 'pid')\ntime.sleep(60)\n"
    )
    toolbox.chmod(0o755)
    site.configure(fetch='waves_dataset = "some_waves"', more='[waves]\npaths = "waves"')
    process = site.start_fetch()
    while not (site / "pid").exists():
        assert process.poll() is None
        time.sleep(0.05)
    process.terminate()
    assert process.wait() == -signal.SIGTERM
    assert not list((site / "waves").glob(".offing-marine*"))
    with pytest.raises(ProcessLookupError):
        os.kill(int((site / "pid").read_text()), 0)


def test_set_picks_by_a_name_with_dots(study):
    (study / "study.toml").write_text('[[zone]]\nid = "St. Anne 1.2"\nlon = 7\nlat = 55')
    done = study.offing("run", "study.toml", "--set", "zone.St. Anne 1.2.lon=8")
    assert done.returncode == 0, done.stderr
    assert study.frame("zones").lon[0] == 8
