"""The map's farms beside zones of the same size, and the sea built out."""

import numpy as np
import pytest
import shapely
from maps import write_geojson, write_tif, zone, zones_of
from plants import COMPONENTS, TURBINE, coast
from pytest import approx
from validation.maps import RECTANGLES, at_horns_rev, mean_under


def under(study, raster, shape):
    return mean_under(study / f"results/map/{raster}.tif", shape)


def plain(demo, farm_mw, keys):
    """Small farms of small turbines on the demo's coast, with the default cost model."""
    config = demo.config_for_elsewhere().split("[[zone]]")[0]
    for designed in ("[cables]", "array_kv", "export = ", 'model = "comp'):
        config = config.replace(designed, f"# {designed}")
    config = config.replace("year = 2019", "year = 2012").replace("year = 2021", "year = 2014")
    places = {"Bank": (-30.96, 45.22), "Cape": (-30.5, 45.43), "Gulf": (-30.06, 45.14)}
    config += "".join(zone(*place, name) + keys for name, place in places.items())
    for model in ("E-101", "E-115", "V112", "N131"):
        config += f'[[turbine]]\nmodel = "{model}"\n'
    return config.replace("farm_mw = 450", f"farm_mw = {farm_mw}")


def assert_agrees(study, name):
    shape, costs = zones_of(study)[name], study.frame("costs").set_index(["zone", "turbine"])
    for farm in study.frame("farm").query("zone == @name").itertuples():
        own = [under(study, f"{stem}_{farm.turbine}", shape) for stem in ("farm_net_cf", "lcoe")]
        assert own[0] == approx(farm.farm_net_cf, abs=0.01)
        assert own[1] == approx(costs.lcoe_per_mwh[name, farm.turbine], rel=0.02)


@pytest.mark.parametrize(("length_km", "width_km"), [(10, 2), (5, 4), (10, 8)])
def test_zones_on_the_demos_coast_agree_with_the_map_under_them(study, demo, length_km, width_km):
    """All run east to west here. One that is turned across the wind beats the map's square."""
    sides = f"length_km = {length_km}\nwidth_km = {width_km}\n"
    study.run(plain(demo, length_km * width_km * 5, sides))
    whole = study.frame("zones").query("usable_area_km2 > 0.8 * area_km2").zone
    assert len(whole) >= 2
    for name in whole:
        assert_agrees(study, name)


@pytest.mark.parametrize(("lon", "system"), [(-3.65, "auto"), (-3.15, "ac"), (-3.15, "dc")])
def test_with_cables_a_pixel_loses_what_a_zone_on_it_does(study, wind, lon, system):
    config = f"{wind}{coast(study)}{TURBINE}{zone(lon)}length_km = 11\nwidth_km = 11\n{COMPONENTS}"
    config += f'[map]\nresolution_m = 1000\nfarm_mw = 600\n[cables]\nexport = "{system}"\n'

    def yields(more):
        study.run(config + more)
        assert_agrees(study, "A")
        pixels = under(study, "farm_net_cf_IEA-15-240", zones_of(study)["A"])
        potential = study.frame("potential").sum(numeric_only=True)
        return study.frame("farm").farm_net_cf[0], pixels, potential.built_out_twh

    lossless, designed = yields("[losses]\nelectrical = 0"), yields("")
    farm, pixels, built_out = 1 - np.divide(designed, lossless)
    assert farm == approx(study.frame("farm").electrical_loss[0], abs=1e-6)
    assert pixels == approx(farm, abs=0.002)
    assert built_out == approx(farm, abs=0.007)


def test_a_strip_across_the_wind_beats_the_map_as_the_run_says(study, demo):
    study.run(plain(demo, 100, "bearing_deg = 160\n"))
    farm = study.frame("farm").set_index(["zone", "turbine"]).farm_net_cf
    pixels = under(study, "farm_net_cf_N131", zones_of(study)["Cape"])
    assert 0 < farm["Cape", "N131"] - pixels < 0.02
    assert "across the prevailing wind" in study.notes()


@pytest.mark.parametrize("rectangle", RECTANGLES)
def test_horns_rev_agrees_with_the_map_under_it(study, reference, rectangle):
    study.run(at_horns_rev(reference, rectangle))
    assert_agrees(study, "A")


def sea(study, demo, *shapes):
    """The demo's wind over a sea of those shapes."""
    write_geojson(study / "sea.geojson", *shapes)
    write_tif(study / "atlas.tif", np.full((300, 400), 9.5, "f4"), -31, 45.75, 0.0025)
    return (
        f'[era5]\npaths = "{demo.folder}/data/*era5*2020*"\n[atlas]\nspeed = "atlas.tif"\n'
        '[boundary]\npath = "sea.geojson"\n[[turbine]]\nmodel = "IEA-10-198"\n[map]\n[farm]\n'
    )


def square(turbines, lon=-30.5):
    """Its ground at 5 MW/km²."""
    half_deg = (turbines * 2.0) ** 0.5 / 2 / 111.14
    return shapely.box(
        lon - half_deg * 1.419, 45.4 - half_deg, lon + half_deg * 1.419, 45.4 + half_deg
    )


@pytest.mark.parametrize("turbines", [30, 200, 400])
def test_ground_built_out_yields_what_a_farm_on_it_does(study, demo, turbines):
    config = sea(study, demo, square(turbines))
    done = study.run(
        f'{config}turbines = {turbines}\n[[zone]]\npath = "sea.geojson"\n'.replace(
            "[map]", "[map]\nfarm_mw = 1000"
        )
    )
    potential, farm = study.frame("potential").sum(numeric_only=True), study.frame("farm").iloc[0]
    assert potential.built_out_twh * 1000 == approx(farm.farm_p50_gwh, rel=0.02)
    assert (potential.built_out_twh < potential.energy_twh) == (turbines > 100)
    assert f"{potential.built_out_twh:.1f} TWh" in " ".join(done.stdout.split())


def test_seas_that_do_not_touch_are_clusters_of_their_own(study, demo):
    def built_out_cf(*shapes):
        study.run(sea(study, demo, *shapes))
        potential = study.frame("potential").sum(numeric_only=True)
        return potential.built_out_twh / potential.capacity_gw / 8.76

    west, east = square(100, -30.7), square(100, -30.3)
    assert built_out_cf(west, east) == approx(
        (built_out_cf(west) + built_out_cf(east)) / 2, rel=1e-3
    )
    assert built_out_cf(west, east, square(200)) < built_out_cf(west, east) - 0.01


@pytest.mark.parametrize(
    ("farm", "more", "size"),
    [
        ("", "", "1000 MW"),
        ("capacity_mw = 600", "[discover]", "600 MW"),
        ("turbines = 12", "", "12 turbines"),
        (
            "capacity_density_mw_km2 = 4",
            "[discover]\ncount = 1\nlength_km = 5\nwidth_km = 4",
            "80 MW",
        ),
    ],
)
def test_the_maps_farm_takes_its_size_from_the_study(study, demo, farm, more, size):
    study.run(f"{sea(study, demo, square(100))}{farm}\n{more}")
    assert f"square farm of {size}" in study.notes() and "no effect" not in study.notes()
    supply, potential = study.frame("supply_curve"), study.frame("potential")
    farm_cf = under(study, "farm_net_cf_IEA-10-198", square(100))
    assert supply.energy_twh.iloc[-1] == approx(
        potential.capacity_gw.sum() * 8.76 * farm_cf, rel=1e-3
    )


def test_a_density_that_no_zone_could_have_is_warned_of(study, demo):
    study.run(sea(study, demo, square(30)) + "capacity_density_mw_km2 = 60")
    assert "IEA-10-198" in study.warned("crowded")
