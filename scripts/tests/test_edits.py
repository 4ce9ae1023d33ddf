"""A rerun loses nothing that a user saved into its results."""

import os
import shutil
import sqlite3
from contextlib import closing

import pytest
from conftest import ROOT
from maps import elevation, section, write_tif, zone
from viewers.gis import held_open, qgis


@pytest.fixture
def rerun(study):
    """Runs a small study once, and gives a function that runs it again and lists the kept files."""
    config = section("bathymetry", write_tif(study / "depth.tif", elevation())) + zone()

    def again():
        done = study.run(config)
        assert not study.warnings()
        assert ("kept in" in done.stdout + done.stderr) == bool(study.manifest()["edited"])
        return [study / "results" / name for name in study.manifest()["edited"]]

    assert again() == []
    return again


def query(package, sql):
    with closing(sqlite3.connect(package)) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        return [value for (value,) in database.execute(sql)]


def zone_ids(package):
    return query(package, "SELECT zone FROM zones")


@pytest.mark.parametrize("is_still_open", [False, True])
def test_what_qgis_saved_survives_two_reruns(study, rerun, is_still_open):
    with held_open(study / "results/study.qgz") as qgis_does:
        assert all(map(qgis_does, ["rename_zone Mine", "add_layer wrecks", "save_project Draft"]))
        kept = rerun() if is_still_open else None
    package, project = kept or rerun()
    assert (package.name, project.name) == ("offing.gpkg", "study.qgz")
    assert str(package.parent.relative_to(study.folder)) in study.notes()
    assert rerun() == []

    assert zone_ids(study / "results/offing.gpkg") == ["A"]
    assert zone_ids(package) == ["Mine"] and query(package, "SELECT fid FROM wrecks") == [1]
    assert qgis(project, study / "kept.png")["title"] == "Draft"
    relinked = qgis(project.with_name("relinked.qgz"), study / "relinked.png")
    assert all(layer["valid"] for layer in relinked["layers"])
    assert "wrecks" in [layer["name"] for layer in relinked["layers"]]
    assert list(relinked["pixels"]) == ["Mine"]


def test_opening_is_no_edit(study, rerun):
    for is_still_open in (False, True):
        with held_open(study / "results/study.qgz") as qgis_does:
            assert qgis_does("look")
            assert not is_still_open or rerun() == []
        assert rerun() == []
    for result in (study / "results").glob("*.csv"):
        result.write_bytes(result.read_bytes())
    assert rerun() == []
    assert not any((study / "results" / name).exists() for name in ("edited", ".offing-open"))


def test_a_save_into_a_package_that_a_rerun_has_replaced_is_kept_by_the_next(study, rerun):
    with closing(sqlite3.connect(study / "results/offing.gpkg", isolation_level=None)) as database:
        database.execute("PRAGMA journal_mode = WAL")
        database.execute("SELECT * FROM zones").fetchall()
        assert rerun() == [] and "open in another program" in study.notes()
        database.execute("CREATE TABLE remarks AS SELECT 'mine' AS remark")
    [package] = rerun()
    assert query(package, "SELECT remark FROM remarks") == ["mine"]


def test_an_edit_that_a_crash_left_in_the_log_is_kept(study, rerun):
    package = study / "results/offing.gpkg"
    with closing(sqlite3.connect(shutil.copy(package, study / "copy.gpkg"))) as database:
        database.executescript("PRAGMA journal_mode = WAL; CREATE TABLE mine AS SELECT 7 AS n")
        for ending in ("", "-wal"):
            shutil.copy(study / f"copy.gpkg{ending}", f"{package}{ending}")
    [kept] = rerun()
    assert query(kept, "SELECT n FROM mine") == [7] and zone_ids(package) == ["A"]


def test_each_edit_of_any_result_is_kept_apart_even_of_one_that_is_no_longer_written(study, rerun):
    kept = []
    for remark in (b"first", b"second"):
        (study / "results/zones.csv").write_bytes(remark)
        kept += rerun()
    assert [path.read_bytes() for path in kept] == [b"first", b"second"]

    [style] = (study / "results/rasters").glob("depth_m.qml")
    style.write_text("<qgis/>")
    study.run(zone())
    [name] = study.manifest()["edited"]
    assert name.endswith("rasters/depth_m.qml") and not style.exists()
    assert (study / "results" / name).read_text() == "<qgis/>"


def test_a_failed_run_moves_nothing(study, rerun):
    (study / "results/zones.csv").write_text("mine")
    study.refuses(section("bathymetry", "absent.tif") + zone(), "absent.tif")
    assert (study / "results/zones.csv").read_text() == "mine"
    assert [path.read_text() for path in rerun()] == ["mine"]


def test_a_copied_folder_is_not_taken_for_an_edited_one(study, rerun):
    shutil.move(study / "results", study / "sent")
    shutil.copytree(
        study / "sent",
        study / "results",
        ignore=shutil.ignore_patterns(".*"),
        copy_function=shutil.copy,
    )
    assert rerun() == []


def test_in_the_results_of_release_0_1_a_file_newer_than_run_json_is_edited(study):
    shutil.copytree(ROOT / "fixtures/release-0.1-map", study.folder, dirs_exist_ok=True)
    for path in (study / "results").rglob("*"):
        os.utime(path, (1e9, 1e9 + (path.name == "farm.csv")))
    mine = (study / "results/farm.csv").read_bytes()
    assert study.offing("run", "study.toml").returncode == 0
    [name] = study.manifest()["edited"]
    assert name.endswith("/farm.csv") and (study / "results" / name).read_bytes() == mine


def test_a_quiet_run_says_where_an_edit_went(study, rerun):
    (study / "results/zones.csv").write_text("mine")
    said = study.offing("run", "study.toml", "--quiet")
    assert "zones.csv was changed" in said.stderr and not said.stdout
    assert not study.offing("run", "study.toml", "--quiet").stderr


def test_a_project_that_is_saved_after_its_package_was_kept_is_pointed_to_it(study, rerun):
    with held_open(study / "results/study.qgz") as qgis_does:
        assert qgis_does("add_layer wrecks")
        [package] = rerun()
        assert qgis_does("save_project Draft")
    assert [path.name for path in rerun()] == ["study.qgz"]
    assert str(package.relative_to(study.folder)) in study.notes()
