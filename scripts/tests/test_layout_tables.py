"""A zone's or a neighbour's turbines from a table."""

import json

import numpy as np
import pandas as pd
import pytest
from pyproj import Transformer
from pytest import approx
from test_station_columns import write

X, Y = (axis.ravel() for axis in np.meshgrid(465e3 + np.arange(3) * 800, [5705e3, 5705.9e3]))
LON, LAT = Transformer.from_crs(32630, 4326, always_xy=True).transform(X, Y)
IDS = [f"A{number}" for number in range(6)]
UTM = 'layout_crs = "EPSG:32630"\n'


def farm(wind, keys="", path="s.csv"):
    return (
        f'{wind}[[turbine]]\nmodel = "V112"\n'
        f'[[zone]]\nlon = -3.49\nlat = 51.5\nlayout = "{path}"\n{keys}\n'
    )


def assert_built(study, config):
    study.run(config)
    assert study.frame("turbines")[["lon", "lat"]].to_numpy() == approx(np.c_[LON, LAT], abs=1e-5)


@pytest.mark.parametrize(
    ("columns", "keys"),
    [
        ({"id": IDS, "x": X, "y": Y}, UTM),
        ({"Northing (m)": Y, "Easting (m)": X}, UTM),
        ({"N": Y, "E": X}, UTM + 'layout_columns = ["E", "N"]'),
        ({"a": LAT, "b": LON}, "layout_columns = [2, 1]"),
        ({"X": LON, "Y": LAT}, 'layout_crs = "EPSG:4326"'),
        ({"x": X, "y": Y, "Long name": IDS, "lon": LON, "lat": LAT}, ""),
        ({"id": [f"#{number}" for number in range(6)], "lon": LON, "lat": LAT}, ""),
    ],
)
def test_positions_are_read_in_their_system_and_their_columns_named(study, wind, columns, keys):
    write(study, columns)
    assert_built(study, farm(wind, keys))
    assert 's.csv gives 6 positions, from "' in study.notes()
    assert "ignored-layout-key" not in study.warnings()


def test_a_neighbour_in_metres_takes_as_much_as_in_degrees(study, wind):
    def loss(columns, keys=""):
        write(study, columns)
        study.run(
            f'{wind}[[turbine]]\nmodel = "V112"\n[farm]\nturbines = 2\n[[zone]]\nlon = -3.4\n'
            f'lat = 51.5\n[[neighbour]]\nturbine = "V112"\nlayout = "s.csv"\n{keys}'
        )
        return study.frame("farm").external_wake_loss[0]

    in_degrees = loss({"lon": LON[:4], "lat": LAT[:4]})
    keys = 'crs = "EPSG:32630"\ncolumns = ["E", "N"]\nwhere = "id < 4"'
    assert loss({"id": range(6), "E": X, "N": Y}, keys) == approx(in_degrees) and in_degrees > 0


def test_what_is_in_doubt_is_refused_by_its_key(study, wind):
    write(study, {"x": X, "y": Y})
    study.refuses(farm(wind), "s.csv", "layout_crs")
    study.refuses(farm(wind, 'layout_crs = "EPSG:32610"'), "s.csv", "km from zone")
    study.refuses(farm(wind, UTM + 'layout_columns = "x"'), "layout_columns", "two")
    study.refuses(farm(wind, UTM + "layout_where = \"kind = 'T'\""), "kind", "layout_where")
    study.refuses(farm(wind, UTM + 'layout_where = "x < 0"'), "no row matches")
    write(study, {0: LON, 1: LAT, 2: LON + 0.01, 3: LAT}, "lon,lat,lon,lat\n", header=False)
    study.refuses(farm(wind), "column 1", "column 3", "layout_columns")
    write(study, {"id": IDS, "x": X, "y": Y}, header=False)
    study.refuses(farm(wind, UTM + "layout_columns = [2, 3]"), "no row of headings")
    write(study, {"lon": [*LON[:5], "#REF!"], "lat": LAT})
    study.refuses(farm(wind), "line 7", "#REF!", "decimal degrees")


def with_structure(name, **more):
    return {"id": [name, *IDS], **more, "lon": [-3.48, *LON], "lat": [51.51, *LAT]}


@pytest.mark.parametrize(
    "columns",
    [
        with_structure("OSS 1"),
        with_structure("Z", type=["Substation"] + ["Turbine"] * 6),
        with_structure("Hub", substation_id="Hub"),
    ],
)
def test_a_row_that_the_file_calls_a_substation_is_no_turbine(study, wind, columns):
    write(study, columns)
    assert_built(study, farm(wind))
    assert "no turbine: line 2" in study.notes()
    assert "substation-in-layout" not in study.warnings()


@pytest.mark.parametrize(
    "columns",
    [
        with_structure("Met mast"),
        with_structure("ESP"),
        with_structure("Z", status=["Cancelled"] + ["Built"] * 6),
    ],
)
def test_a_row_that_may_be_no_turbine_is_warned_of_until_where_leaves_it_out(study, wind, columns):
    write(study, columns)
    study.run(farm(wind))
    assert study.frame("farm").turbines[0] == 7
    assert all(word in study.warned("substation-in-layout") for word in ("line 2", "layout_where"))
    assert_built(study, farm(wind, "layout_where = \"id LIKE 'A%'\""))
    assert "substation-in-layout" not in study.warnings()


def test_where_chooses_a_vector_files_points_too(study, wind):
    features = [
        {
            "type": "Feature",
            "properties": {"name": name},
            "geometry": {"type": "Point", "coordinates": [lon, lat]},
        }
        for name, lon, lat in pd.DataFrame(with_structure("Z")).to_numpy()
    ]
    (study / "a.json").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    assert_built(study, farm(wind, "layout_where = \"name <> 'Z'\"", "a.json"))


@pytest.mark.parametrize("total", ["Total;;;18", "Total of 6 turbines;;;18", "Average;1;2;3"])
@pytest.mark.parametrize("units", [";m;m;MW", ";-;-;"])
def test_rows_of_titles_units_and_totals_are_no_turbines(study, wind, total, units):
    above = f"Reef wind farm\nid;Easting;Northing;Rating\n{units}\n"
    write(
        study, {0: IDS, 1: X, 2: Y, 3: 3}, above, total + "\n", header=False, sep=";", decimal=","
    )
    assert_built(study, farm(wind, UTM))
    assert "line 10" in study.notes()
