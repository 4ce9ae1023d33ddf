"""A rerun from the plugin: the project's layers, the user's edits, and the saved config."""

import shutil
from pathlib import Path

import pytest
from hosting import box, contents, data_fixture, host_fixture, qgis_fixture, ranking  # noqa: F401
from maps import elevation, section, write_tif, zone


@pytest.fixture
def given(qgis, data, tmp_path):
    """The parameters of a study that has been run once."""
    parameters = {**data, "ZONES": qgis.drawn(("A", box())), "FOLDER": tmp_path / "out"}
    qgis.done("assess", **parameters)
    return parameters


def shows_the_results(qgis, folder):
    layer = qgis.layer()
    shown = {name: own["net_cf"] for name, own in qgis.zones(layer["id"]).items() if own["colours"]}
    assert shown == pytest.approx(ranking(folder).net_cf.to_dict())
    own = {each["source"]: each["legend"] for each in qgis.tree(folder / "study.qgz")}
    assert layer["legend"] == own[layer["source"]]


@pytest.mark.parametrize("as_task", [False, True])
def test_a_rerun_refreshes_adds_and_removes_layers_in_place(qgis, given, tmp_path, as_task):
    folder, first = given["FOLDER"], qgis.tree()
    depths = qgis.layer("rasters/depth_m.tif")["id"]
    depth_m = qgis.sample(depths, -3.45, 51.51)
    qgis.tick(qgis.layer()["id"], False)
    mine = qgis.add(f"{folder}/offing.gpkg|layername=zones", "Mine", subset="rank = 1")
    qgis.draw(given["ZONES"], [("B", box(490))])
    changes = {"BATHYMETRY": write_tif(tmp_path / "deeper.tif", 2 * elevation()), "FARM": True}

    outcome = qgis.done("assess", as_task=as_task, **given | changes)
    assert outcome["on_main_thread"] == [True] and not (folder / "edited").exists()
    shows_the_results(qgis, folder)
    assert qgis.sample(depths, -3.45, 51.51) == 2 * depth_m
    assert list(qgis.zones(mine)) == ["B"] and not qgis.layer()["ticked"]
    [stale] = [own for own in outcome["warnings"] if "old style" in own]
    assert "Mine" in stale
    shown = [own for own in qgis.tree() if own["groups"]]
    assert [own["source"] for own in shown] == [
        own["source"] for own in qgis.tree(folder / "study.qgz")
    ]
    assert len(qgis.tree()) > len(first) + 1

    qgis.done("assess", as_task=as_task, **given)
    # Only the second zone stays, and with it the errors of the ranking.
    new = {mine, qgis.layer("offing.gpkg|layername=rank_errors")["id"]}
    assert [own["id"] for own in qgis.tree() if own["id"] not in new] == [
        own["id"] for own in first
    ]


def test_no_result_is_open_during_a_run_and_a_project_saved_then_is_whole(qgis, given, tmp_path):
    folder, project = given["FOLDER"], tmp_path / "mine.qgz"
    shows_the_results(qgis, folder)
    assert "offing.gpkg" in qgis.open_files(folder)
    steps = {"Screening": ["open_files", folder], "Screen": ["save", project]}
    outcome = qgis.done("assess", steps, **given)
    assert (outcome["open_files"], outcome["save"]) == ([], True)
    assert [own for own in qgis.tree(project) if own["groups"]] == qgis.tree()[:-1]


def test_a_result_can_be_the_zones_of_the_run_that_replaces_it(qgis, given):
    folder, layer = given["FOLDER"], qgis.layer()["id"]
    qgis.draw(given["ZONES"], [("B", box(490))])
    qgis.done("assess", **given)
    qgis.select(layer, "zone = 'B'")
    steps = {"Screening": ["open_files", folder]}
    assert qgis.done("assess", steps, **given | {"ZONES": {"selected": layer}})["open_files"] == []
    assert list(qgis.zones(layer)) == ["B"]


def test_layers_that_a_script_holds_do_not_keep_the_old_figures_alive(qgis, given):
    sources = [
        f"{given['FOLDER']}/{name}" for name in ("offing.gpkg|layername=zones", "zones.geojson")
    ]
    assert [list(qgis.hold_outside(own)) for own in sources] == [["A"], ["A"]]
    qgis.draw(given["ZONES"], [("B", box(490))])
    qgis.done("assess", **given)
    shows_the_results(qgis, given["FOLDER"])
    assert [sorted(qgis.hold_outside(own)) for own in sources] == [["A", "B"], ["A", "B"]]


def test_edits_of_a_result_are_never_lost(qgis, given):
    folder, layer = given["FOLDER"], qgis.layer()["id"]
    files = contents(folder)
    qgis.rename_zones(layer, "Mine")
    qgis.refuses("assess", "unsaved edits", "Save or discard", **given)
    qgis.refuses("run", "unsaved edits", CONFIG=folder / "study.toml")
    assert list(qgis.zones(layer)) == ["Mine"] and contents(folder) == files

    qgis.rename_zones(layer, "Mine", save=True)
    assert any("offing.gpkg was changed" in own for own in qgis.done("assess", **given)["warnings"])
    [kept] = folder.glob("edited/*/offing.gpkg")
    assert list(qgis.hold_outside(f"{kept}|layername=zones")) == ["Mine"]
    shows_the_results(qgis, folder)


def test_a_failed_rerun_changes_nothing(qgis, given, tmp_path):
    files, layers = contents(given["FOLDER"]), qgis.tree()
    qgis.draw(given["ZONES"], [("B", box(490))])
    qgis.refuses("assess", "gone.tif", "does not exist", **given | {"ATLAS": tmp_path / "gone.tif"})
    assert contents(given["FOLDER"]) == files and qgis.tree() == layers
    shows_the_results(qgis, given["FOLDER"])


@pytest.mark.parametrize("is_during_the_run", [False, True])
def test_an_edited_config_and_its_zones_are_left_alone(qgis, given, study, is_during_the_run):
    folder = given["FOLDER"]
    edit = ["append", folder / "study.toml", "[farm]\n"]
    if not is_during_the_run:
        qgis.call(*edit)
    for name, east_km in [("B", 480), ("C", 490)]:
        qgis.draw(given["ZONES"], [(name, box(east_km))])
        steps = {"Screening": edit} if is_during_the_run and name == "B" else {}
        outcome = qgis.done("assess", steps, **given)
        assert outcome["outputs"]["CONFIG"] == str(folder / "study-2.toml")
        assert any("study.toml has your own changes" in own for own in outcome["warnings"])
    assert len(list(folder.glob("study-inputs/*"))) == 2
    assert study.offing("run", folder / "study.toml", "--out", "results").returncode == 0
    assert list(ranking(study / "results").capacity_mw.dropna().index) == ["A"]


def test_a_moved_project_and_the_studys_own_get_no_duplicates(qgis, study, data):
    config = study / "first/study.toml"
    config.parent.mkdir()
    config.write_text(f'out = "made"\n{section("atlas", data["ATLAS"])}{zone()}')
    qgis.done("run", CONFIG=config)
    count = len(qgis.tree())
    assert qgis.save(study / "first/mine.qgz")
    qgis.start()
    moved = Path(shutil.move(config.parent, study / "second"))
    for name, project in [("B", "mine.qgz"), ("C", "made/study.qgz")]:
        qgis.start(moved / project)
        steps = {"Screening": ["open_files", moved / "made"]}
        outcome = qgis.done("run", steps, CONFIG=moved / "study.toml", SET=f"zone.A.id={name}")
        assert (len(qgis.tree()), list(qgis.zones(qgis.layer()["id"]))) == (count, [name])
        assert outcome["open_files"] == []

    qgis.done("run", CONFIG=moved / "study.toml", FOLDER=moved / "made/inner")
    assert len(qgis.tree()) == 2 * count
