"""The project and the layers, as QGIS reads and draws them."""

import itertools
import json
import re
import shutil

import numpy as np
import pytest
import rasterio.warp
from maps import NORTH, STEP, WEST, elevation, section, write_tif, zone
from PIL import Image, ImageColor
from rasterio.transform import from_origin
from viewers.gis import qgis


def open_moved(results, tmp_path):
    moved = shutil.copytree(results, tmp_path / "sent on" / "résultats")
    project = qgis(moved / "study.qgz", tmp_path / "map.png")
    assert project["in_tree"] == len(project["layers"])
    for layer in project["layers"]:
        assert layer["valid"] and layer["source"].startswith(str(moved)), layer
        if layer["spatial"]:
            assert layer["crs"] == "EPSG:4326", layer
            assert layer["renderer"] in ("RuleRenderer", "singleSymbol", "singlebandpseudocolor")
    return project, Image.open(tmp_path / "map.png").convert("RGB")


def test_the_moved_project_draws_the_best_zone_strongest(demo, tmp_path):
    project, picture = open_moved(demo / "results", tmp_path)
    assert project["crs"] == "EPSG:32625"
    assert project["groups"] == ["Results", "Context", "Rasters", "Tables"]
    names = {layer["name"].removesuffix(" (synthetic)") for layer in project["layers"]}
    assert {"Shore", "Boundary", "ERA5 cells used", "Wave cells used", "Land", "Depth"} <= names

    classes = {k: v for k, v in project["legend"].items() if " to " in k}
    lightness = {}
    for row in demo.table("zones"):
        assert any(own.startswith(f"{row['rank']}. {row['zone']}") for own in project["labels"])
        x, y = project["pixels"][row["zone"]]
        around = np.asarray(picture.crop((x - 4, y - 4, x + 4, y + 4)))
        is_hatched = np.ptp(around.max(axis=2)) > 50
        assert is_hatched == (row["passes"] == "false")
        if row["passes"] == "true":
            cost = float(row["lcoe_per_mwh"])
            [colour] = [
                v for k, v in classes.items() if float(k.split()[0]) < cost <= float(k.split()[2])
            ]
            # The export route starts near the centre.
            drawn = np.median(around.reshape(-1, 3), axis=0)
            # The sea shows through.
            assert 0 < np.abs(np.subtract(drawn, ImageColor.getrgb(colour))).max() < 80
            lightness.setdefault(colour, []).append(sum(drawn))
    # By rank, each class of cost is lighter than the one before.
    assert sum(map(len, lightness.values())) == 4 and len(lightness) >= 3
    assert all(max(a) < min(b) for a, b in itertools.pairwise(lightness.values()))


def test_each_file_loads_alone_with_its_types_and_style(awkward, tmp_path):
    study, names = awkward
    results = shutil.copytree(study / "results", tmp_path / "results")
    geojson, package, table, as_text, raster = qgis(
        results / "zones.geojson",
        f"{results}/offing.gpkg|layername=zones",
        results / "zones.csv",
        f"{(results / 'zones.csv').as_uri()}?type=csv&geomType=none",
        results / "rasters/wind_speed_ms.tif",
    )
    for layer in (geojson, package, table, as_text):
        types = [layer["types"][name].lower() for name in ("zone", "rank", "net_cf")]
        assert types[0] in ("string", "text") and types[1].startswith("integer")
        assert types[2] in ("real", "double") and layer["features"] == len(names)
    for layer in (geojson, package):
        assert (layer["renderer"], layer["types"]["passes"]) == ("RuleRenderer", "Boolean")
        assert layer["aliases"]["net_aep_gwh"] == "Net AEP (GWh/year)"
    assert raster["renderer"] == "singlebandpseudocolor"

    tables = sorted(results.glob("*.csv"))
    loaded = qgis(*(f"{results}/offing.gpkg|layername={path.stem}" for path in tables))
    for path, layer in zip(tables, loaded, strict=True):
        rows = study.table(path.stem)
        assert (layer["features"], list(layer["types"])[1:]) == (len(rows), list(rows[0]))


def test_awkward_names_stay_text(awkward, tmp_path):
    study, names = awkward
    project, _ = open_moved(study / "results", tmp_path)
    assert project["title"].startswith(names[0])
    for layer in project["layers"]:
        assert set(layer.get("zones", [])) <= {*names, "Mast"}, layer["name"]
    assert set(project["pixels"]) == set(names)
    ranked = (re.match(r"\d\. (.*)", label) for label in project["labels"])
    assert {own[1] for own in ranked if own} == set(names)


def test_a_study_across_180_opens_on_its_zones(study, tmp_path):
    write_tif(study / "bed.tif", elevation(), west=179.5, north=-16.0)
    zones = zone(179.9, -16.3, "W") + zone(-179.8, -16.6, "E")
    study.run(section("bathymetry", "bed.tif") + zones)
    project, picture = open_moved(study / "results", tmp_path)
    (west, _), (east, _) = project["pixels"]["W"], project["pixels"]["E"]
    assert 200 < west < east < picture.width - 200
    for x, y in project["pixels"].values():
        assert picture.getpixel((x, y + 50)) not in [(255, 255, 255), picture.getpixel((x, y))]


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:32630"])
def test_a_clipped_raster_holds_the_value_under_each_pixel(study, crs):
    values = np.random.default_rng(5).uniform(6, 11, (400, 400)).astype("float32")
    corner = (
        (WEST - 0.5, NORTH + 0.5, STEP, STEP) if crs == "EPSG:4326" else (415e3, 5755e3, 250, 250)
    )
    write_tif(study / "speed.tif", values, crs=crs, transform=from_origin(*corner))
    study.run(section("atlas", "speed.tif") + zone())
    with (
        rasterio.open(study / "results/rasters/wind_speed_ms.tif") as clip,
        rasterio.open(study / "speed.tif") as source,
    ):
        rows, columns = np.indices(clip.shape).reshape(2, -1)
        xs, ys = rasterio.warp.transform(clip.crs, crs, *clip.xy(rows, columns))
        expected = values[rasterio.transform.rowcol(source.transform, xs, ys)]
        assert np.mean(clip.read(1).ravel() == expected) > 0.99
        assert clip.width * clip.height < values.size / 4
    assert "rasters/wind_speed_ms.tif" in json.dumps(study.manifest()["outputs"])
