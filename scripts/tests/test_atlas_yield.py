"""Yields, farms and costs from the atlas alone, beside scipy and beside real hours."""

import json

import numpy as np
import pytest
import rasterio
from maps import SIZE, elevation, write_tif, zone, zones_of
from pytest import approx
from rasterio.features import geometry_mask
from scipy import integrate, stats
from scipy.special import gamma
from validation.atlas import write_atlas

TURBINE = '[[turbine]]\nmodel = "IEA-15-240"\n'
AIR_KGM3 = {100: 1.2133, 150: 1.2075}  # ISO 2533
FARM = (
    "length_km = 11\nwidth_km = 11\n[costs]\ngrid_km = 40\nport_km = 40\nhs_mean_m = 1.5\n[farm]\n"
)


def atlas(study, mean_ms=9.0, shape=2.4, height_m=100, more="", wm2=None, **where):
    """Both layers of a Weibull wind, or without a shape the speed alone."""
    flat = np.ones((SIZE, SIZE), "f4")
    write_tif(study / "speed.tif", flat * np.float32(mean_ms), **where)
    config = f'[atlas]\nspeed = "speed.tif"\nheight_m = {height_m}\nyield = true\n{more}\n'
    if shape:
        cubes = gamma(1 + 3 / shape) * (mean_ms / gamma(1 + 1 / shape)) ** 3
        wm2 = wm2 or 0.5 * AIR_KGM3[height_m] * cubes
        write_tif(study / "density.tif", flat * np.float32(wm2), **where)
        config += 'power_density = "density.tif"\n'
    return config


def depths(study):
    write_tif(study / "bed.tif", np.maximum(elevation(), -45))
    return '[bathymetry]\npath = "bed.tif"\n'


def under(study, raster):
    with rasterio.open(study / f"results/map/{raster}_IEA-15-240.tif") as file:
        inside = geometry_mask([zones_of(study)["A"]], file.shape, file.transform, invert=True)
        return np.nanmean(file.read(1)[inside])


@pytest.mark.parametrize(("mean_ms", "shape", "height_m"), [(9, 2.4, 100), (6.5, 1.4, 150)])
def test_the_yield_is_the_integral_of_the_curve_over_that_weibull(study, mean_ms, shape, height_m):
    config = atlas(study, mean_ms, shape, height_m, "shear = 0") + depths(study)
    study.run(f"{config}{TURBINE}{zone()}[map]\n[losses]\ntotal = 0")
    curve = study.frame("power_curves")
    to_curve = (AIR_KGM3[150] / 1.225) ** (1 / 3)
    wind = stats.weibull_min(shape, scale=mean_ms / gamma(1 + 1 / shape) * to_curve)
    speeds = np.linspace(curve.wind_speed_ms.min(), curve.wind_speed_ms.max(), 20001)
    power_kw = np.interp(speeds, curve.wind_speed_ms, curve.power_kw)
    expected = integrate.trapezoid(power_kw * wind.pdf(speeds), speeds) / 15000
    assert study.frame("zones").net_cf[0] == approx(expected, abs=3e-4)
    assert under(study, "net_cf") == approx(expected, abs=1e-3)
    assert study.frame("climate").weibull_k[0] == approx(shape, abs=0.005)
    assert "assumed-shape" not in study.warnings()


def test_shear_carries_the_wind_from_the_atlass_height_to_the_hub(study):
    study.run(atlas(study, more="shear = 0.14") + TURBINE + zone())
    assert study.frame("yield").hub_speed_ms[0] == approx(9 * 1.5**0.14, rel=1e-4)


def test_it_is_labelled_everywhere_and_invents_no_years_or_directions(study):
    export = '[era5]\npaths = "era5"\n[export]\nhourly = true\ntab = true\nwindio = true\n'
    config = f"{atlas(study)}{depths(study)}{export}{TURBINE}{zone()}{FARM}[map]\nfarm_mw = 600\n"
    printed = study.run(config).stdout
    for table in ("zones", "yield", "farm", "costs", "potential"):
        assert set(study.frame(table).yield_source) == {"atlas"}, table
    assert list(study.frame("yield").period) == list(study.frame("climate").period) == ["all"]
    row = study.table("zones")[0]
    assert not any(row[name] for name in ("record_years", "era5_lon", "wind50_ms"))
    assert not study.table("wind_rose") and not study.table("climate")[0]["main_direction_deg"]
    written = {path.name for path in (study / "results").iterdir()}
    assert not written & {"farm_periods.csv", "extremes.csv", "hourly", "tab", "windio"}
    assert "no files for A" in study.notes() and "no year of ERA5 in era5 yet" in study.notes()
    report = (study / "results/report.html").read_text()
    for text in (" ".join(printed.split()), report):
        assert "wind atlas alone" in text and "equally from all directions" in text
    assert "assuming 1.5\xa0m waves, 40\xa0km to the grid, 40\xa0km to port" in report
    assert "No protected area or other use of the sea was excluded" in report
    assert "Copernicus" not in json.dumps(study.manifest()["credits"])
    with rasterio.open(study / "results/map/lcoe_IEA-15-240.tif") as file:
        assert "atlas alone" in str((file.descriptions, file.tags()))
    assert under(study, "farm_net_cf") == approx(float(row["farm_net_cf"]), abs=0.01)
    assert under(study, "lcoe") == approx(float(row["lcoe_per_mwh"]), rel=0.02)


@pytest.mark.parametrize("layers", [{"shape": None}, {"wm2": 300}])
def test_a_shape_that_the_layers_do_not_give_is_assumed_with_a_warning(study, layers):
    rest = f"{depths(study)}{TURBINE}{zone()}{FARM}[map]\n"
    study.run(atlas(study, shape=3) + rest)
    known, sure = study.frame("zones").iloc[0], under(study, "net_cf")
    study.run(atlas(study, more="weibull_k = 3", **layers) + rest)
    assumed, message = study.frame("zones").iloc[0], study.warned("assumed-shape")
    assert "Zone A" in message and "100 % of the eligible sea" in message
    assert (assumed.net_cf, under(study, "net_cf")) == approx((known.net_cf, sure), abs=2e-4)
    assert assumed.farm_p90_gwh < 0.99 * known.farm_p90_gwh


def test_era5_takes_over_when_it_arrives_and_its_loss_is_a_warning(study, wind):
    source = wind.split('"')[1]
    config = f'{atlas(study)}{depths(study)}[era5]\npaths = "era5"\n{TURBINE}{zone()}{FARM}'
    study.run(config)
    assert not study.warnings() & {"atlas-stands-in", "assumed-variability"}
    (study / "era5").mkdir()
    (study / "era5/2020.nc").symlink_to(source)
    printed = study.run(config).stdout
    assert "Yields are now from hourly ERA5" in printed and "atlas alone, with" not in printed
    assert study.table("zones")[0]["yield_source"] == "era5"
    assert "atlas_alone" not in set(study.frame("uncertainty").source)
    (study / "era5/2020.nc").unlink()
    assert study.offing("run", "study.toml", "--strict").returncode == 2
    assert "now from the atlas alone" in study.run(config).stdout
    assert "files are gone" in study.warned("atlas-stands-in")


def test_a_zone_beyond_era5_takes_the_atlas_and_is_named(study, wind):
    config = atlas(study, step=0.02) + wind + TURBINE + zone() + zone(-1, 50, "Far")
    printed = study.run(config).stdout
    zones = study.frame("zones").set_index("zone")
    assert dict(zones.yield_source) == {"A": "era5", "Far": "atlas"}
    assert "Zone Far has no ERA5" in study.warned("atlas-stands-in")
    assert "The yields of Far are from the wind atlas alone" in printed


def test_what_the_atlas_cannot_give_is_refused(study):
    config = atlas(study) + TURBINE + zone()
    study.refuses(config.replace('speed = "speed.tif"\n', ""), "yield needs", "speed")
    hours = np.arange("2020", "2021", dtype="M8[h]").astype("M8[s]")
    (study / "p.csv").write_text("time,price\n" + "".join(f"{own}Z,50\n" for own in hours))
    study.refuses(
        config + '[finance]\nprices = "p.csv"', "hourly prices need ERA5", "price_per_mwh"
    )


def test_at_horns_rev_it_is_within_two_points_of_the_hours(study, reference):
    """The atlas's two figures are taken from the very hours that it is compared with."""
    files = sorted((reference / "data/site-hornsrev").glob("*-*.nc"))
    models = ("V112", "N131", "IEA-15-240")
    rest = "".join(f'[[turbine]]\nmodel = "{own}"\n' for own in models) + zone(7.84, 55.486)
    rest += "[farm]\n"
    study.run(f"[era5]\npaths = {json.dumps([str(own) for own in files])}\n{rest}")
    hourly, site = study.frame("farm"), study.frame("zones").iloc[0]
    alone = study.frame("yield").query("period == 'all'").net_cf.to_numpy()
    write_atlas(study.folder, reference, site.era5_lon, site.era5_lat)
    study.run('[atlas]\nspeed = "speed.tif"\npower_density = "density.tif"\nyield = true\n' + rest)
    farms = study.frame("farm")
    assert study.frame("yield").net_cf.to_numpy() == approx(alone, abs=0.02)
    assert farms.farm_net_cf.to_numpy() == approx(hourly.farm_net_cf, abs=0.02)
    assert np.all(
        farms.farm_p90_gwh / farms.farm_p50_gwh < hourly.farm_p90_gwh / hourly.farm_p50_gwh
    )


def test_the_real_atlas_of_galicia_gives_costed_zones(study, reference):
    data = reference / "data"
    study.run(f"""[atlas]\nspeed = "{data}/gwa/galicia_wind-speed_100m.tif"\nyield = true
[bathymetry]\npath = "{data}/bathymetry/DERIVED_ETOPO1_0.1.grd"
[screening]\nmax_depth_m = 400\nmin_shore_km = 5\n{TURBINE}[farm]\n[costs]\nhs_mean_m = 2.4\n[map]
[discover]\ncount = 2\ncapacity_mw = 300""")
    zones = study.frame("zones")
    assert list(zones.yield_source) == ["atlas"] * 2 and "assumed-shape" in study.warnings()
    assert zones.lcoe_per_mwh.between(60, 200).all() and zones.farm_net_cf.between(0.35, 0.6).all()
