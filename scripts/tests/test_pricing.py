"""What a cost rests on: each turbine's depth, the model's range, and the same checks everywhere."""

import numpy as np
import pytest
import rasterio
import shapely
from era5_forms import synthetic_year
from maps import NORTH, SIZE, WEST, read, section, write_tif, zone, zones_of
from numpy.polynomial.polynomial import polyval
from pyproj import Transformer
from pytest import approx
from rasterio.transform import from_origin

TURBINE = '[[turbine]]\nmodel = "IEA-15-240"\n'
SITE = "[costs]\nhs_mean_m = 1.5\ngrid_km = 40\nport_km = 40\n"
LONG = zone() + "length_km = 16\nwidth_km = 5\n"
DEEP_END = '[[exclusion]]\npath = "bed.tif"\nmax = -58\n'


def ramp(study):
    """From 20 m at the west end of LONG to 120 m at its east end."""
    lons = WEST + (np.arange(SIZE) + 0.5) * 0.005
    depths = np.clip(70 + (lons + 3.5) * 434, 15, 125)
    write_tif(study / "bed.tif", np.tile(-depths, (SIZE, 1)).astype("float32"))
    return section("bathymetry", "bed.tif")


def depths_under(path, turbines):
    with rasterio.open(path) as file:
        places = Transformer.from_crs(4326, file.crs, always_xy=True)
        points = zip(*places.transform(turbines.lon, turbines.lat), strict=True)
        return np.array([-value[0] for value in file.sample(points)])


def nrel_foundation(depths_m):
    fixed, floating = polyval(depths_m, [278.92, 5.4267]), polyval(depths_m, [1320.69, 0.40635])
    return np.where(depths_m <= 60, fixed, floating)


@pytest.mark.parametrize(("more", "kind"), [("", "mixed"), (DEEP_END, "fixed")])
def test_each_turbine_is_priced_at_its_own_depth(study, wind, more, kind):
    study.run(wind + ramp(study) + TURBINE + "[farm]\n" + SITE + LONG + more)
    turbines, cost = study.frame("turbines"), study.frame("costs").iloc[0]
    depths_m = depths_under(study / "bed.tif", turbines)
    assert study.frame("zones").depth_mean_m[0] == approx(70, abs=0.5)
    assert list(turbines.depth_m) == approx(depths_m)
    assert list(turbines.priced_foundation) == list(np.where(depths_m <= 60, "fixed", "floating"))
    assert (cost.priced_foundation, cost.priced_depth_m) == (kind, approx(depths_m.mean()))
    assert cost.foundation_per_kw == approx(nrel_foundation(depths_m).mean())
    report = (study / "results/report.html").read_text()
    assert f"{depths_m.min():.0f} to {depths_m.max():.0f} m of water" in report
    assert f"{(depths_m <= 60).sum()} fixed" in report


def test_a_farm_in_the_deep_part_of_a_shallow_zone_floats(study, wind):
    (study / "layout.csv").write_text("lon,lat\n-3.50,51.5\n-3.48,51.5\n-3.30,51.5\n")
    shallow = zone(-3.55) + 'length_km = 10\nwidth_km = 5\nlayout = "layout.csv"\n'
    study.run(wind + ramp(study) + TURBINE + SITE + shallow)
    turbines = study.frame("turbines")
    assert study.frame("zones").depth_mean_m[0] < 50
    assert list(turbines.depth_m) == approx(depths_under(study / "bed.tif", turbines), rel=0.04)
    assert turbines.depth_m[2] == 125, "one outside the zone has its own depth too"
    assert study.frame("costs").priced_foundation[0] == "floating"


def test_turbines_find_their_depth_on_a_projected_grid(study, wind):
    rows, columns = np.indices((300, 300))
    grid = {"crs": "EPSG:32630", "transform": from_origin(450_000, 5_720_000, 100, 100)}
    write_tif(study / "bed.tif", -(20 + columns * 0.2 + rows * 0.05).astype("float32"), **grid)
    study.run(wind + section("bathymetry", "bed.tif") + TURBINE + "[farm]\n" + SITE + LONG)
    turbines = study.frame("turbines")
    # To within the next pixel.
    assert list(turbines.depth_m) == approx(depths_under(study / "bed.tif", turbines), abs=0.26)


def test_without_a_farm_the_usable_area_sets_the_depth(study, wind):
    study.run(wind + ramp(study) + TURBINE + SITE + LONG + DEEP_END)
    cost = study.frame("costs").iloc[0]
    assert (cost.priced_foundation, cost.priced_depth_m) == ("fixed", approx((20 + 58) / 2, abs=1))
    assert cost.foundation_per_kw == approx(nrel_foundation(cost.priced_depth_m))


def test_a_mean_depth_that_hides_deep_water_is_remarked(study, wind):
    config = wind + ramp(study) + TURBINE + SITE + LONG.replace("-3.5", "-3.54")
    study.run(config)
    assert f"but reaches {study.frame('zones').depth_max_m[0]:.0f} m" in study.notes()
    study.run(config + DEEP_END)
    assert "but reaches" not in study.notes()


def test_turbines_deeper_than_the_limit_are_warned_of_or_kept_out(study, wind):
    config = wind + ramp(study) + TURBINE + "[farm]\n[screening]\nmax_depth_m = 80\n" + LONG
    study.run(config)
    assert f"in up to {study.frame('turbines').depth_m.max():.0f} m" in study.warned("too-deep")
    study.run(config + "[map]")
    assert study.frame("turbines").depth_m.max() <= 80 and "too-deep" not in study.warnings()


def test_a_farm_that_is_partly_too_deep_for_its_model_has_no_cost(study, wind):
    study.run(wind + ramp(study) + TURBINE + "[farm]\n" + SITE + 'model = "dea-2022"\n' + LONG)
    turbines = study.frame("turbines")
    assert study.table("zones")[0]["lcoe_per_mwh"] == ""
    share = f"at {(turbines.depth_m > 60).sum()} of the {len(turbines)} turbines"
    assert share in study.warned("cost-range")


def test_the_map_has_no_cost_where_a_part_of_it_is_negative(study, wind):
    mistyped = "fixed_foundation_per_kw = [278.92, -6.0]\n"
    study.run(wind + ramp(study) + TURBINE + SITE + mistyped + "[map]\nresolution_m = 400\n")
    depths_m, costs = read(study, "depth_m"), read(study, "lcoe_IEA-15-240")
    is_negative = (depths_m > 278.92 / 6) & (depths_m <= 60)
    assert np.isnan(costs[is_negative]).all() and (costs[depths_m < 46] > 0).all()
    eligible_km2 = study.frame("potential").area_km2.sum()
    area_km2 = eligible_km2 * is_negative.sum() / read(study, "eligible").sum()
    assert f"The map has no cost on {area_km2:.0f} of its" in study.warned("cost-range")
    assert study.frame("supply_curve").area_km2.max() == approx(eligible_km2 - area_km2, rel=1e-3)


@pytest.mark.parametrize(("grid_km", "is_far"), [(290, False), (800, True)])
def test_the_map_warns_of_a_long_export_cable(study, wind, grid_km, is_far):
    study.run(wind + ramp(study) + TURBINE + SITE.replace("40", str(grid_km), 1) + "[map]")
    area_km2 = study.frame("potential").area_km2.sum()
    words = f"800 km from the grid on {area_km2:.0f} of its {area_km2:.0f} km²"
    assert (words in study.warned("cost-range")) == is_far


@pytest.mark.parametrize(("step_deg", "is_coarse"), [(0.1, True), (0.02, False)])
def test_a_zone_of_few_depth_pixels_is_warned_of(study, wind, step_deg, is_coarse):
    size = round(1 / step_deg)
    write_tif(study / "bed.tif", np.full((size, size), -4, "float32"), WEST, NORTH, step_deg)
    config = wind + section("bathymetry", "bed.tif", 'positive = "up"') + TURBINE + zone()
    study.run(config + SITE)
    assert ("coarse-depth" in study.warnings()) == is_coarse
    study.run(config.replace(zone(), "[map]\n") + SITE)
    assert ("coarse-depth" in study.warnings()) == is_coarse
    study.run(config + "[map]")
    assert "coarse-depth" not in study.warnings()


@pytest.mark.parametrize(
    ("turbines", "warning", "note"),
    [(2, "30 MW", ""), (4, "", "under 300 MW"), (20, "", ""), (101, "", "over 1,500 MW")],
)
@pytest.mark.parametrize("model", ["nrel-2023", "dea-2022"])
def test_a_farm_far_from_the_models_size_is_remarked(study, wind, model, turbines, warning, note):
    farm = f'[farm]\nturbines = {turbines}\nwake = "jensen"\n'
    large = zone() + "length_km = 14\nwidth_km = 14\n"
    study.run(wind + TURBINE + farm + SITE + f'depth_m = 30\nmodel = "{model}"\n' + large)
    assert warning in study.warned("cost-range") and note in study.notes()
    assert ("cost-range" in study.warnings()) == bool(warning)
    assert ("prices each kW" in study.notes()) == bool(note)


@pytest.mark.parametrize("sea", [zone(), "[discover]\ncount = 1\n", "[map]\n", ""])
def test_a_mast_needs_a_cost_only_in_a_study_of_stations(study, wind, sea):
    mast = "[[station]]\nheight_m = 100\nshear = 0.1\nweibull = { shape = 2, scale_ms = 9 }\n"
    study.run((wind + ramp(study) + sea if sea else "") + TURBINE + SITE + mast)
    assert ("cost-missing" in study.warnings()) == (not sea)


@pytest.mark.parametrize(
    ("grid_km", "export_per_kw"), [(50, 676.03 + 50 * 3.587), (250, 851.01 + 250 * 2.561)]
)
def test_danish_export_cables_are_in_euros_of_2020(study, wind, grid_km, export_per_kw):
    costs = f'[costs]\nmodel = "dea-2022"\ndepth_m = 30\ngrid_km = {grid_km}\n'
    study.run(wind + TURBINE + zone() + costs)
    cost = study.frame("costs").iloc[0]
    assert (cost.export_per_kw, cost.price_year) == (approx(export_per_kw), 2020)


def test_zones_found_on_galicias_coarse_grid_keep_off_its_shore(study, reference):
    grid = reference / "data/bathymetry/DERIVED_ETOPO1_0.1.grd"
    lons, lats = np.arange(-10, -6.4, 0.5), np.arange(44.5, 41.4, -0.5)
    cell = synthetic_year(lons=lons[:1], lats=lats[:1])
    cell.reindex(longitude=lons, latitude=lats, method="nearest").to_netcdf(study / "wind.nc")
    study.run(
        section("atlas", reference / "data/gwa/galicia_wind-speed_100m.tif")
        + section("bathymetry", grid)
        + '[era5]\npaths = "wind.nc"\n[screening]\nmin_shore_km = 8\n[discover]\n'
        + TURBINE
        + SITE
    )
    with rasterio.open(grid) as file:
        rows, columns = np.nonzero(file.read(1) >= 0)
        lons, lats = rasterio.transform.xy(file.transform, rows, columns)
    near = (abs(lons - 352) < 3) & (abs(lats - 43) < 2)
    lons, lats = lons[near] - 360, lats[near]
    parts = shapely.box(lons - 0.05, lats - 0.05, lons + 0.05, lats + 0.05)
    to_metres = Transformer.from_crs(4326, 32629, always_xy=True).transform
    land = shapely.transform(shapely.union_all(parts), to_metres, interleaved=False)
    for name, found in zones_of(study).items():
        assert shapely.transform(found, to_metres, interleaved=False).distance(land) > 7_950
        assert f"Zone {name} is the size of 0.2 pixels" in study.warned("coarse-depth")
    assert len(zones_of(study)) == 4 and (study.frame("zones").shore_edge_km >= 8).all()
