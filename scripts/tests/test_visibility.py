"""Farms from viewpoints, against worked figures and pyproj."""

import re

import numpy as np
import pytest
import shapely
from maps import GEOD, SIZE, criterion, features, read, section, write_geojson, write_tif, zone

TURBINE = '[[turbine]]\nmodel = "IEA-15-240"\nhub_height_m = 150\n'


def viewpoint(name, km, more="eye_m = 10"):
    """So far west of the zone's centre."""
    lon, lat, _ = GEOD.fwd(-3.5, 51.5, 270, km * 1000)
    return f'[[viewpoint]]\nid = "{name}"\nlon = {lon}\nlat = {lat}\n{more}\n'


def test_a_tip_of_270_m_from_10_m_up_and_its_sketch(study, wind):
    towers = [(-3.5, 51.5), (-3.48, 51.51), (-3.48, 51.488)]
    (study / "layout.csv").write_text("lon,lat\n" + "".join(f"{x},{y}\n" for x, y in towers))
    points = "".join(viewpoint(str(km), km) for km in (20, 40, 74.95, 75.05))
    study.run(f'{wind}{TURBINE}{zone()}layout = "layout.csv"\n{points}')
    rows = study.frame("visibility").set_index("viewpoint")
    assert list(rows.nearest_km) == pytest.approx(list(rows.index))
    assert f"{rows.vertical_deg[20]:.3f} {rows.vertical_deg[40]:.3f}" == "0.761 0.311"
    assert f"{rows.hidden_m[40]:.1f} {study.frame('viewpoints').horizon_km[0]:.2f}" == "53.1 12.10"
    assert list(rows.turbines_seen) == [3, 3, 1, 0] and list(rows.hubs_seen) == [3, 3, 0, 0]
    eye = GEOD.fwd(-3.5, 51.5, 270, 20_000)[:2]
    bearings = [GEOD.inv(*eye, *own)[0] for own in towers]
    assert rows.horizontal_deg[20] == pytest.approx(max(bearings) - min(bearings), abs=1e-6)
    assert study.frame("zones").view_vertical_deg[0] == rows.vertical_deg[20]
    assert features(study, "visibility")[0]["geom"].geoms[0].coords[-1] == pytest.approx(towers[0])

    page = (study / "results/report.html").read_text()
    assert "Terrain, buildings, haze and weather are left out" in page
    sketch = page[page.index('<svg class="horizon"') :].split("</svg>")[0]
    drawn = [tuple(map(float, own)) for own in re.findall(r"M(\S+) ([\d.]+)V([\d.]+)m", sketch)]
    across = (drawn[-1][0] - drawn[0][0]) / rows.horizontal_deg[20]
    up = max(base - tip for _, base, tip in drawn) / rows.vertical_deg[20]
    assert len(drawn) == 3 and up == pytest.approx(across, rel=0.01)


def test_without_a_farm_the_outline_stands_in_and_the_map_agrees(study):
    write_tif(study / "speed.tif", np.full((SIZE, SIZE), 9, "float32"))
    config = section("atlas", "speed.tif") + zone() + viewpoint("Beach", 20)
    study.run(config)
    [row] = study.table("visibility")
    assert float(row["nearest_km"]) == pytest.approx(20 - 3.35, abs=0.001)
    assert row["vertical_deg"] == "" and "has only distances" in study.notes()
    study.run(config + TURBINE + "[map]\n" + criterion("View", "view_vertical_deg", 0, 2))
    [row] = study.table("visibility")
    assert row["turbines_seen"] == "" and "anywhere on the outline" in study.notes()
    assert read(study, "score")[99:101, 99:101].mean() == pytest.approx(1 - 0.761 / 2, abs=0.002)


def test_points_from_files_keep_their_names_and_heights(study):
    (study / "a.csv").write_text(
        "Name;lon;lat;Eye (m)\n=Cliff;-3,8;51,5;80,5\nBay;-3,8;51,6;\nBay;-3,8;51,7;3\n"
    )
    write_geojson(study / "b.json", shapely.Point(51.5, -3.8), names=["<b>Swapped"])
    files = '[[viewpoint]]\npath = "a.csv"\neye_m = 5\n[[viewpoint]]\npath = "b.json"\n'
    study.run(zone() + TURBINE + files + "[[viewpoint]]\nlon = -3.5\nlat = 51.5\n")
    heights = {row["viewpoint"]: row["eye_m"] for row in features(study, "viewpoints")}
    assert heights == {"=Cliff": 80.5, "Bay": 5, "Bay-3": 3, "<b>Swapped": 2, "V5": 2}
    assert "b.json has no heights" in study.notes()
    said = study.warned("doubtful-viewpoint")
    assert "500 km from <b>Swapped" in said and "V5 lies inside zone A" in said
    assert "<b>Swapped" not in (study / "results/report.html").read_text()

    study.refuses(zone() + '[[viewpoint]]\npath = "a.csv"\nid_field = "Name"\n', "used twice")
    (study / "a.csv").write_text("lon,lat,eye_m\n-3.8,51.5,12 ft\n")
    study.refuses(zone() + files, "a.csv", "line 2", "eye_m cannot be 12 ft")
    (study / "a.csv").write_text("lon,lat\n" + "-3.8,51.5\n" * 501)
    study.refuses(zone() + files, "limit of 500")
