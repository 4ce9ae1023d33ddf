"""The plugin's zip, its forms, and how it drives the program."""

import configparser
import json
import subprocess
import threading
import time
import zipfile
from pathlib import Path

import pytest
from conftest import OFFING, ROOT
from fetching import cds_fixture, site_fixture  # noqa: F401
from hosting import (  # noqa: F401
    PREFIX,
    box,
    contents,
    data_fixture,
    host_fixture,
    qgis_fixture,
    ranking,
)
from maps import section, zone


def script(path, text):
    path.parent.mkdir(exist_ok=True)
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return str(path)


@pytest.fixture
def config(study, data):
    (study / "study.toml").write_text(section("atlas", data["ATLAS"]) + zone())
    return study / "study.toml"


def test_the_zip_is_whole_repeats_and_replaces_only_itself(study):
    version = study.offing("--version").stdout.split()[1]
    assert "Install from ZIP" in study.offing("qgis-plugin").stdout
    archive = study / f"offing-qgis-{version}.zip"
    first = archive.read_bytes()
    assert study.offing("qgis-plugin").returncode == 0 and archive.read_bytes() == first
    with zipfile.ZipFile(archive) as opened:
        sources = {own.name for own in (ROOT / "crates/offing/plugin/offing").glob("*.*")}
        made = {"LICENSE", "release.json", "schema.json"}
        assert set(opened.namelist()) == {f"offing/{name}" for name in sources | made}
        assert {own.date_time[0] for own in opened.infolist()} == {1980}
        metadata = configparser.ConfigParser()
        metadata.read_string(opened.read("offing/metadata.txt").decode())
    assert metadata["general"]["version"] == version

    with zipfile.ZipFile(study / "mine.zip", "w") as mine:
        mine.writestr("notes.txt", "mine")
    before = (study / "mine.zip").read_bytes()
    refused = study.offing("qgis-plugin", "mine.zip")
    assert refused.returncode == 2 and "not Offing's plugin" in refused.stderr
    assert (study / "mine.zip").read_bytes() == before


def test_the_forms_have_the_public_names_and_the_schemas_facts(qgis, study):
    forms = qgis.forms()
    assert set(forms) == {f"offing:{own}" for own in ("run", "assess", "find", "fetch", "demo")}
    for name in ("run", "assess", "find", "demo"):
        outputs = {"FOLDER", "ZONES", "REPORT"} | ({"CONFIG"} if name != "run" else set())
        assert set(forms[f"offing:{name}"]["outputs"]) == outputs
    schema = json.loads(study.offing("schema").stdout)["properties"]
    fields = forms["offing:find"]["parameters"]
    count, wake = schema["discover"]["properties"]["count"], schema["farm"]["properties"]["wake"]
    assert fields["COUNT"]["limits"] == [count["minimum"], count["maximum"]]
    assert fields["COUNT"]["default"] == count["default"]
    assert fields["COUNT"]["help"].startswith(count["description"])
    assert (fields["WAKE"]["limits"], fields["WAKE"]["default"]) == (wake["enum"], wake["default"])
    # Saved models hold indexes, so new turbines must go last.
    released = (
        "E-101 E-115 V90 V112 N131 SWT-3.6-120 IEA-3.4-130 NREL-5-126 LEANWIND-8-164 DTU-10-178 "
        "IEA-10-198 IEA-15-240 IEA-22-284 "
    )
    assert " ".join([*fields["TURBINES"]["limits"], ""]).startswith(released)


def test_the_demo_shows_its_own_project_with_progress(qgis, tmp_path):
    outcome = qgis.done("demo", as_task=True, FOLDER=tmp_path / "demo")
    assert all(Path(path).exists() for path in outcome["outputs"].values())
    assert "Screening" in outcome["stages"] and any(0 < own < 100 for own in outcome["progress"])
    assert outcome["warnings"] == []
    assert "5. Outer Deep fails max_depth_m." in outcome["notes"]
    assert outcome["on_main_thread"] == [True]

    shown, own = qgis.tree(), qgis.tree(tmp_path / "demo/results/study.qgz")
    [title] = {layer["groups"].pop(0) for layer in shown}
    assert title.startswith("Synthetic demo coast") and len(own) > 20
    assert [layer | {"id": 0} for layer in shown] == [layer | {"id": 0} for layer in own]
    assert all(layer["valid"] for layer in shown)
    assert qgis.project_crs() == "EPSG:32625"


def test_run_takes_overrides_a_line_each_and_either_folder(qgis, study, config):
    lines = "\r\n# a limit\r\n screening.min_speed_ms = 12 \r\nzone.A.id=$(touch x); <b>B</b>\r\n"
    outputs = qgis.done("run", CONFIG=config, SET=lines)["outputs"]
    assert outputs["FOLDER"] == str(study / "results")
    assert ranking(study / "results").fails.to_dict() == {"$(touch x); <b>B</b>": "min_speed_ms"}
    outputs = qgis.done("run", CONFIG=config, FOLDER=study / "-other", LOAD=False)["outputs"]
    assert list(qgis.hold_outside(outputs["ZONES"])) == ["A"]
    assert not [own for own in qgis.tree() if "-other" in own["source"]]


def test_an_error_has_its_file_line_cause_and_remedy(qgis, config):
    config.write_text(config.read_text() + "lenght_km = 3\n")
    qgis.refuses("run", f"{config}, line 8", "lenght_km", "Did you mean", CONFIG=config)
    qgis.refuses("run", "CONFIG", "is needed")


def test_the_program_is_found_by_the_setting_then_the_variable_then_the_path(qgis, study, config):
    old = script(study / "old/offing", "echo offing 0.0.1")
    broken = script(study / "broken/offing", "echo no libgdal.so >&2; exit 127")
    bare = {name: own for name, own in qgis.environment.items() if name != "OFFING_BINARY"}

    qgis.configure("", bare | {"PATH": str(study.folder)})
    assert qgis.reinstall() and len(qgis.forms()) == 5
    qgis.refuses("run", "was not found", "OFFING_BINARY", "Settings > Options", CONFIG=config)
    qgis.configure("", bare | {"PATH": str(OFFING.parent)})
    qgis.done("run", CONFIG=config)
    qgis.configure("", bare | {"PATH": str(OFFING.parent), "OFFING_BINARY": old})
    qgis.refuses("run", old, "0.0.1", "offing qgis-plugin", CONFIG=config)
    qgis.configure("", bare | {"PATH": str(OFFING.parent), "OFFING_BINARY": f"{old}-gone"})
    qgis.refuses("run", f"{old}-gone", "is not a program", CONFIG=config)
    qgis.configure(broken, qgis.environment)
    qgis.refuses("run", broken, "no libgdal.so", CONFIG=config)


def test_the_program_gets_none_of_qgiss_settings_and_a_crash_is_reported(qgis, study, config):
    text = f'[ "$1" = --version ] && exec {OFFING} "$1"\nenv >{study / "env"}\necho Oh; kill -9 $$'
    theirs = dict.fromkeys(["PROJ_LIB", "GDAL_DRIVER_PATH", "OGR_SKIP", "PYTHONHOME"], "/qgis")
    libraries = {"LD_LIBRARY_PATH": f"{PREFIX}/lib:/mine"}
    qgis.configure(script(study / "spy", text), qgis.environment | theirs | libraries)
    qgis.refuses("run", "status -9", "Oh", CONFIG=config)
    seen = dict(line.split("=", 1) for line in (study / "env").read_text().splitlines())
    assert not seen.keys() & {*theirs, "PROJ_DATA", "GDAL_DATA"}
    assert (seen["HOME"], seen["LD_LIBRARY_PATH"]) == (qgis.environment["HOME"], "/mine")


@pytest.mark.parametrize("as_task", [False, True])
def test_cancel_leaves_no_process_and_the_earlier_study_whole(qgis, data, tmp_path, as_task):
    parameters = {**data, "ZONES": qgis.drawn(("A", box())), "FOLDER": tmp_path}
    qgis.done("assess", **parameters)
    files, layers, figures = contents(tmp_path), qgis.tree(), qgis.zones(qgis.layer()["id"])

    qgis.draw(parameters["ZONES"], [("B", box(475))])
    long = parameters | {"SET": "map.resolution_m=20"}
    outcome = qgis.run("assess", long, {"Mapping": ["cancel"]}, as_task)
    assert "Cancelled" in outcome["error"] and not outcome["children"]
    assert contents(tmp_path) == files and not (tmp_path / ".offing-staging").exists()
    assert qgis.tree() == layers and qgis.zones(qgis.layer()["id"]) == figures


def test_a_cancel_after_the_last_rename_keeps_the_config_of_the_new_results(qgis, study):
    parameters = {"ZONES": qgis.drawn(("A", box())), "FOLDER": study / "out"}
    qgis.done("assess", **parameters)
    qgis.draw(parameters["ZONES"], [("B", box(475))])
    late = '{"event":"note","message":"renamed"}'
    text = f'[ "$1" = --version ] && exec {OFFING} "$1"\n{OFFING} "$@" >/dev/null\n'
    qgis.configure(script(study / "late", f"{text}echo '{late}'; exec sleep 60"), qgis.environment)
    outcome = qgis.run("assess", parameters, {"renamed": ["cancel"]})
    assert "too late" in outcome["warnings"][0] and not outcome["children"]
    assert set(qgis.zones(qgis.layer()["id"])) == {"A", "B"}
    assert study.offing("run", "out/study.toml", "--out", "results").returncode == 0
    assert set(ranking(study / "results").index) == {"A", "B"}


def test_fetch_lists_waits_is_cancelled_and_downloads(qgis, site):
    def cancel_once_it_waits():
        while not site.cds.calls("poll"):
            time.sleep(0.02)
        (site.home / "cancel").touch()

    qgis.configure("", site.environment | {"OFFING_BINARY": str(OFFING)})
    config = site / "study.toml"
    listing = qgis.done("fetch", CONFIG=config, DRY_RUN=True)
    assert "2020" in " ".join(listing["notes"]) and not site.cds.calls("submit")

    site.cds.paused = True
    qgis.refuses("fetch", "again", CONFIG=config, SET="fetch.wait_minutes=0")
    site.cds.log.clear()
    qgis.cancel_on(site.home / "cancel")
    threading.Thread(target=cancel_once_it_waits, daemon=True).start()
    waiting = qgis.run("fetch", {"CONFIG": config, "SET": "fetch.wait_minutes=60"})
    assert "Cancelled" in waiting["error"] and not waiting["children"]

    site.cds.paused = False
    assert qgis.done("fetch", CONFIG=config)["outputs"] == {"CONFIG": str(config)}
    site.has_the_archives_year()


def test_qgis_process_assesses_a_file(qgis, study, data, config, wind):
    study.run(
        config.read_text() + wind + '[[turbine]]\nmodel = "V112"\n[[turbine]]\nmodel = "N131"'
    )

    def qgis_process(*words):
        # Debian 12's wrapper adds a flag that the program behind it refuses.
        command = [max(PREFIX.glob("bin/qgis_process*")), *words]
        options = {"env": qgis.environment, "cwd": study.folder, "text": True, "timeout": 120}
        return subprocess.run(command, check=True, stdout=subprocess.PIPE, **options).stdout

    qgis_process("plugins", "enable", "offing")
    given = [f"{name}={data[name]}" for name in ("ATLAS", "ERA5")]
    given += ["ZONES=results/zones.geojson", "TURBINES=V112", "TURBINES=4", "FOLDER=out"]
    answer = json.loads(qgis_process("--json", "run", "offing:assess", "--", *given))
    assert answer["results"]["CONFIG"] == str(study / "out/study.toml")
    columns = ["net_cf", "area_km2", "atlas_speed_ms"]
    expected = ranking(study / "results")[columns].loc["A"].tolist()
    assert ranking(study / "out")[columns].loc["A"].tolist() == pytest.approx(expected, rel=1e-4)
