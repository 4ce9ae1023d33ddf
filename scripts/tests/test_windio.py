"""[export] windio and crs. `scripts/bench windio` feeds the same files to PyWake."""

import json
import re

import numpy as np
import pandas as pd
import pytest
import windIO
import xarray as xr
import yaml
from plants import TURBINE, ZONE, coast
from pyproj import Proj, Transformer
from pytest import approx

from benchmark import uneven

WINDIO = '[farm]\nwake = "jensen"\n[export]\nwindio = true\n'
# A fifth of a turn from true north at the site, and true to scale there.
TURNED = (
    f"+proj=omerc +lonc={uneven.LON} +lat_0={uneven.LAT} +alpha=80 +gamma=8 +datum=WGS84 +units=m"
)


def jensen(system):
    """The gross yield in GWh and the wake loss, from the file alone."""
    farm, wind = system["wind_farm"], system["site"]["energy_resource"]["wind_resource"]
    [layout] = farm["layouts"]
    x, y = (np.array(layout["coordinates"][axis]) for axis in "xy")
    kinds = [farm["turbine_types"][own] for own in layout.get("turbine_types", [])]
    kinds = kinds or [farm["turbines"]] * len(x)
    radii, hubs = (
        np.array([own[key] for own in kinds]) for key in ("rotor_diameter", "hub_height")
    )
    radii = radii / 2
    model = system["attributes"]["analysis"]["wind_deficit_model"]
    assert model["name"] == "Jensen"

    scales = np.broadcast_to(wind["weibull_a"]["data"], (len(x), 360))
    speeds = np.array(wind["wind_speed"])
    edges = np.r_[speeds - speeds[0], speeds[-1] + speeds[0]]
    beyond = np.exp(-((edges / scales[0][:, None]) ** np.c_[wind["weibull_k"]["data"]]))
    shares = -np.diff(beyond) * np.c_[wind["sector_probability"]["data"]]
    free = (scales / scales[0])[:, :, None] * speeds

    def read(curve, turbines, at):
        curves = [own["performance"][f"{curve}_curve"] for own in turbines]
        return np.array([
            np.interp(row, own[f"{curve}_wind_speeds"], own[f"{curve}_values"])
            for own, row in zip(curves, at, strict=True)
        ])  # fmt: skip

    # By source, target and direction.
    angle = np.radians(wind["wind_direction"])
    dx, dy, dz = ((own - own[:, None])[:, :, None] for own in (x, y, hubs))
    down = -dx * np.sin(angle) - dy * np.cos(angle)
    apart = np.hypot(dx * np.cos(angle) - dy * np.sin(angle), dz) + 1e-6
    wake = radii[:, None, None] + model["wake_expansion_coefficient"]["k_a"] * down.clip(0)
    rotor = radii[:, None]
    covered = 0
    for own, other in ((wake, rotor), (rotor, wake)):
        half = np.arccos(((apart**2 + own**2 - other**2) / (2 * apart * own)).clip(-1, 1))
        covered = covered + own**2 * (half - np.sin(2 * half) / 2) / (np.pi * rotor**2)
    reach = (covered * (radii[:, None, None] / wake) ** 2 * (down > 0)) ** 2
    waked = free
    for _ in range(8):
        deficits = (free * (1 - np.sqrt(1 - read("Ct", kinds, waked)))) ** 2
        waked = free - np.sqrt(np.einsum("std,sdu->tdu", reach, deficits, optimize=True))
    gross_w, waked_w = ((read("power", kinds, own) * shares).sum() for own in (free, waked))
    return gross_w * 8760 / 1e9, 1 - waked_w / gross_w


def exported(study):
    [path] = (study / "results/windio").iterdir()
    return yaml.load(path.read_bytes(), yaml.CSafeLoader)


@pytest.mark.parametrize(("case", "crs"), [("mixed", None), ("gradient", TURNED)])
def test_the_file_is_valid_and_alone_gives_the_farms_yield_and_wake_loss(study, case, crs):
    config = uneven.write(study.folder, case).read_text() + WINDIO
    study.run(config + (f'crs = "{crs}"' if crs else ""))
    system = windIO.validate(study / "results/windio/Z1.yaml", "plant/wind_energy_system")
    assert system == exported(study)
    resource = windIO.dict_to_netcdf(system["site"]["energy_resource"]["wind_resource"])
    assert float(resource.sector_probability.sum()) == approx(1)
    farm, turbines = study.frame("farm").iloc[0], study.frame("turbines")
    gross_gwh, wake_loss = jensen(system)
    assert gross_gwh == approx(farm.farm_gross_aep_gwh, rel=0.004)
    assert wake_loss == approx(farm.wake_loss, abs=0.0015)
    assert not {"distorting-crs", "windio-fit"} & study.warnings()

    coordinates = system["wind_farm"]["layouts"][0]["coordinates"]
    assert {coordinates["crs"], *turbines.crs.str.lstrip("'")} == {crs or "EPSG:32625"}
    to_grid = Transformer.from_crs(4326, coordinates["crs"], always_xy=True)
    expected = to_grid.transform(turbines.lon, turbines.lat)
    np.testing.assert_allclose([turbines.x_m, turbines.y_m], expected, atol=0.05, rtol=0)
    np.testing.assert_allclose([coordinates["x"], coordinates["y"]], expected, atol=0.05, rtol=0)


def test_each_zone_gets_its_best_farm_and_names_stay_text(study):
    uneven.write(study.folder, "mixed")
    names = ["no", "1e3", '../a: "b" #c\\ \u2028é']
    config = 'synthetic = true\n[era5]\npaths = "wind.nc"\n'
    config += '[[turbine]]\nmodel = "V112"\n[[turbine]]\nmodel = "IEA-15-240"\nid = "null"\n'
    for name in names:
        config += f"[[zone]]\nid = {json.dumps(name)}\nlon = {uneven.LON}\nlat = {uneven.LAT}\n"
        config += "length_km = 4\nwidth_km = 3\n"
    study.run(config + WINDIO.replace('wake = "jensen"', "turbines = 4"))
    paths = sorted((study / "results/windio").iterdir())
    systems = [windIO.validate(path, "plant/wind_energy_system") for path in paths]
    assert systems == [yaml.load(path.read_bytes(), yaml.CSafeLoader) for path in paths]
    assert {own["site"]["name"] for own in systems} == {f"{own} (synthetic)" for own in names}
    assert {own["best_turbine"] for own in study.table("zones")} == {"null"}
    for system in systems:
        assert system["wind_farm"]["turbines"]["name"] == "null"
        assert system["wind_farm"]["turbines"]["rotor_diameter"] == approx(240, abs=3)
        assert len(system["site"]["boundaries"]["polygons"][0]["x"]) >= 4


def test_the_electrical_plant_is_that_of_the_tables(study, wind):
    study.run(wind + coast(study) + TURBINE + "[cables]\n" + ZONE + "[export]\nwindio = true")
    farm = windIO.validate(study / "results/windio/A.yaml", "plant/wind_energy_system")["wind_farm"]
    [station] = (own["electrical_substation"] for own in farm["electrical_substations"])
    stated = study.frame("substations").iloc[0]
    at = station["coordinates"]
    assert (*at["x"], *at["y"]) == approx(Proj(at["crs"])(stated.lon, stated.lat), abs=0.05)
    assert station["capacity"] == stated.capacity_mw

    array, links = farm["electrical_collection_array"], study.frame("cables")
    names = {-1: "OSS1"} | {own: f"T{own + 1}" for own in range(len(array["edges"]))}
    for (start, end, kind), link in zip(
        array["edges"], links[links.kind == "array"].itertuples(), strict=True
    ):
        assert (names[start], names[end]) == (link.from_end, link.to_end)
        assert array["cables"]["cross_section"][kind] == link.size_mm2
        assert array["cables"]["capacity"][kind] >= link.load_mw


def test_a_crs_that_does_not_suit_is_refused_or_warned_of(study):
    config = uneven.write(study.folder, "mixed").read_text() + WINDIO
    for crs in ("EPSG:4326", "EPSG:2263"):
        study.refuses(f'{config}crs = "{crs}"', "[export] crs", "not projected in metres")
    study.refuses(f'{config}crs = "UTM"', "[export] crs", "does not know")
    hidden = "+proj=ortho +lon_0=145 +lat_0=-45 +datum=WGS84"
    study.refuses(f'{config}crs = "{hidden}"', "not defined at zone Z1")
    assert "meant for an area" in study.run(f'{config}crs = "EPSG:32725"', "check").stderr

    study.run(f'{config}crs = "EPSG:3857"')
    assert "lengths wrong by up to 41." in study.warned("distorting-crs")
    turbines = study.frame("turbines")
    assert list(turbines.x_m) == approx(list(Proj(3857)(turbines.lon, turbines.lat)[0]), abs=0.05)
    assert exported(study)["wind_farm"]["layouts"][0]["coordinates"]["crs"] == "EPSG:32625"


def test_a_wind_that_no_weibull_is_like_is_warned_of(study):
    config = uneven.write(study.folder, "mixed").read_text() + WINDIO
    wind = xr.load_dataset(study / "wind.nc")
    # Calms, and the one speed at which wakes cost most.
    steady_ms = np.where(np.arange(wind.sizes["valid_time"]) % 2, 10.6, 1.0)[:, None, None]
    (wind * steady_ms / np.hypot(wind.u100, wind.v100)).to_netcdf(study / "wind.nc")
    study.run(config)
    gap = jensen(exported(study))[1] - study.frame("farm").wake_loss[0]
    assert abs(gap) > 0.002
    [stated] = re.findall(r"(\S+) points", study.warned("windio-fit"))
    assert float(stated) == approx(100 * gap, abs=0.1)


def test_each_hub_has_a_tab_of_its_own(study):
    study.run(uneven.write(study.folder, "mixed").read_text() + "[export]\ntab = true")
    mean_ms = pd.read_csv(study / "wind.csv").speed_ms.mean()
    for name, height_m in {"Z1": 100, "Z1@90m": 90, "Z1@130m": 130}.items():
        _, place, _, shares, *bins = (study / f"results/tab/{name}.tab").read_text().splitlines()
        assert float(place.split()[2]) == height_m
        table = np.loadtxt(bins)
        own_ms = (table[:, 0] - 0.5) @ table[:, 1:] @ np.array(shares.split(), float) / 1e5
        assert own_ms == approx(mean_ms * (height_m / 100) ** uneven.SHEAR, rel=0.003)
