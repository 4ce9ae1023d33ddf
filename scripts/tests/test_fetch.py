"""What `offing fetch` asks for and brings, from a stand-in for the providers."""

import json
import sys

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from cds_stand_in import ATLAS_LAYERS, KEY, cost
from era5_archive import names_of
from fetching import cds_fixture, hours_asked, site_fixture  # noqa: F401

ATLAS = """[atlas]
speed = "atlas/DNK_wind-speed_100m.tif"
power_density = "atlas/DNK_power-density_100m.tif"
"""
WAVES = '[waves]\npaths = "waves"\n'
MARINE = "cmems_mod_glo_wav_my_0.2deg_PT3H-i"


def hours(first, last):
    return pd.date_range(first, f"{last} 23:00", freq="h")


def test_from_an_empty_folder_to_a_result_and_then_nothing_more(site, cds):
    site.configure(first_year=2019)
    site.fetch()
    site.has_the_archives_year(2019)
    assert site.has_the_archives_year(2020)["density_source"] == "moist"
    assert 0.2 < float(site.table("zones")[0]["net_cf"]) < 0.7
    assert site.warnings() <= {"short-record", "weibull-fallback"}

    submitted = cds.calls("submit")
    assert hours_asked(submitted) == dict.fromkeys(hours("2019", "2020-12-31"), 1)
    assert hours_asked(submitted, "lsm").total() == 1
    assert not hours_asked(submitted, "swh")
    assert {request.inputs["data_format"] for request in submitted} == {"grib"}
    assert cds.most_waiting <= 2
    site.fetches_nothing()


def test_a_further_year_is_all_that_is_fetched(site, cds):
    site.fetch()
    cds.log.clear()
    site.configure(first_year=2019)
    site.fetch()
    assert hours_asked(cds.calls("submit")) == dict.fromkeys(hours("2019", "2019-12-31"), 1)


def test_a_deleted_file_is_fetched_again(site):
    site.fetch()
    max((site / "era5").iterdir(), key=lambda path: path.stat().st_size).unlink()
    site.fetch()
    site.has_the_archives_year()


def test_a_zone_that_moves_off_the_files_gets_its_own_cells(site):
    site.fetch()
    site.configure(lon=3.05, lat=54.02)
    site.fetch()
    site.has_the_archives_year(cell=(3.0, 54.0))


@pytest.mark.parametrize(("lon", "lat"), [(7.8, 55.49), (-0.05, -33.1)])
def test_the_area_is_small_and_on_half_degrees(site, cds, lon, lat):
    site.configure(lon=lon, lat=lat)
    site.fetch()
    for request in cds.calls("submit"):
        north, west, south, east = area = request.inputs["area"]
        assert all(edge % 0.5 == 0 for edge in area)
        assert south < lat < north <= south + 1.5
        assert west < lon < east <= west + 2
    site.has_the_archives_year(cell=(round(lon * 4) / 4, round(lat * 4) / 4))


def test_bounds_are_rounded_outward(site, cds):
    site.configure(fetch="bounds = [6.9, 54.9, 8.6, 56.1]")
    site.fetch()
    assert {tuple(each.inputs["area"]) for each in cds.calls("submit")} == {(56.5, 6.5, 54.5, 9)}


def test_requests_are_priced_and_split_to_fit(site, cds):
    cds.cost_limit = 20_000
    site.fetch()
    submitted = cds.calls("submit")
    assert cds.calls("price")[0].seconds < submitted[0].seconds
    assert max(cost(request.inputs) for request in submitted) <= 20_000
    assert hours_asked(submitted) == dict.fromkeys(hours("2020", "2020-12-31"), 1)
    site.has_the_archives_year()
    site.fetches_nothing()


@pytest.mark.parametrize("form", ["netcdf", "zip"])
def test_takes_whatever_format_arrives(site, cds, form):
    cds.archive.form = form
    site.fetch()
    site.has_the_archives_year()
    site.fetches_nothing()


def test_a_short_reply_is_completed_later(site, cds):
    # The repeats make up the count of messages, but not of hours.
    cds.archive.gaps, cds.archive.repeated_hours = [("2020-12-20", "2020-12-31 23:00")], 12 * 24
    site.offing("fetch", "study.toml", env=site.environment)
    assert cds.calls("download")
    cds.archive.gaps, cds.archive.repeated_hours = [], 0
    site.fetch()
    site.has_the_archives_year()
    site.fetches_nothing()


def test_provisional_months_are_replaced_once_final(site, cds):
    site.configure(first_year=2021, last_year=None)
    site.fetch()
    row = site.climate("2021")
    steps = hours("2021", "2021-06-10").size
    assert (row["complete"], int(row["steps"])) == ("false", steps)
    share = hours("2021-04", "2021-06-10").size / steps
    assert float(row["provisional_share"]) == pytest.approx(share, abs=1e-4)
    site.fetches_nothing()

    site.environment["OFFING_TODAY"] = "2021-09-15"
    cds.archive.last_hour, cds.archive.last_final_hour = "2021-09-10 23:00", "2021-06-30 23:00"
    site.fetch()
    assert min(hours_asked(cds.calls("submit"))) == pd.Timestamp("2021-04-01")
    mean = cds.archive.mean_speed_ms(7.75, 55.5, "2021", cds.archive.last_hour)
    assert float(site.climate("2021")["mean_speed_ms"]) == pytest.approx(mean, abs=1e-3)

    site.configure(first_year=2021, last_year=2021)
    site.environment["OFFING_TODAY"] = "2022-05-15"
    cds.archive.last_hour, cds.archive.last_final_hour = "2022-05-10 23:00", "2022-02-28 23:00"
    site.fetch()
    assert float(site.has_the_archives_year(2021)["provisional_share"]) == 0
    assert site.warnings() <= {"short-record", "weibull-fallback"}
    site.fetches_nothing()


def test_a_month_that_turns_final_late_is_still_replaced(site, cds):
    cds.archive.last_final_hour = "2020-11-30 23:00"
    site.fetch()
    assert float(site.climate()["provisional_share"]) == pytest.approx(31 / 366, abs=1e-4)
    site.environment["OFFING_TODAY"] = "2021-07-15"
    cds.archive.last_final_hour = "2021-03-31 23:00"
    site.fetch()
    assert float(site.has_the_archives_year()["provisional_share"]) == 0


def test_a_month_that_the_archive_has_not_begun_is_no_failure(site, cds):
    site.configure(first_year=2021, last_year=None)
    cds.archive.last_hour = "2021-05-31 23:00"
    site.fetch()
    assert int(site.climate("2021")["steps"]) == hours("2021", "2021-05-31").size


def test_the_atlas_is_fetched_once(site, cds):
    site.configure(fetch='atlas_country = "DNK"', more=ATLAS)
    site.fetch()
    assert len(cds.calls("atlas")) == 2
    site.climate()
    zone = site.table("zones")[0]
    assert float(zone["atlas_speed_ms"]) == ATLAS_LAYERS["wind-speed"]
    assert float(zone["atlas_power_density_wm2"]) == ATLAS_LAYERS["power-density"]
    site.environment["OFFING_TODAY"] = "2031-01-01"
    site.fetches_nothing()


def test_a_country_that_the_atlas_lacks_leaves_no_file(site):
    site.configure(fetch='atlas_country = "XXX"', more=ATLAS)
    process = site.offing("fetch", "study.toml", env=site.environment)
    assert process.returncode in (1, 2)
    assert "XXX" in process.stderr
    assert not list(site.folder.rglob("*.tif"))


def test_era5_waves_come_apart_from_the_wind(site, cds):
    site.configure(fetch='waves_dataset = "era5"', more=WAVES)
    site.fetch()
    asked = [names_of(request.inputs) for request in cds.calls("submit")]
    assert {tuple(names) for names in asked if "swh" in names} == {("swh",)}
    site.has_the_archives_year()
    heights = cds.archive.values("swh", hours("2020", "2020-12-31"), [8.0], [55.5])
    expected = pytest.approx(np.percentile(heights, 99), abs=2e-3)
    assert float(site.table("zones")[0]["hs99_m"]) == expected
    site.fetches_nothing()


TOOLBOX = """
import argparse, json, os, pathlib, shutil, sys
here = pathlib.Path(__file__).parent
parser = argparse.ArgumentParser()
parser.add_argument("command", choices=["subset"])
for flags in (
    "-i --dataset-id", "-v --variable", "-o --output-directory", "-f --output-filename",
    "-x --minimum-longitude", "-X --maximum-longitude", "-t --start-datetime",
    "-y --minimum-latitude", "-Y --maximum-latitude", "-T --end-datetime",
):
    parser.add_argument(*flags.split(), required=True)
parser.add_argument("--coordinates-selection-method")
for flag in ("--overwrite", "--disable-progress-bar"):
    parser.add_argument(flag, action="store_true")
asked = parser.parse_args()
with (here / "calls").open("a") as log:
    print(json.dumps(vars(asked) | {"environment": list(os.environ.values())}), file=log)
folder = pathlib.Path(asked.output_directory)
folder.mkdir(parents=True, exist_ok=True)
target = folder / (asked.output_filename.removesuffix(".nc") + ".nc")
if not (here / "waves.nc").exists():
    target.write_bytes(b"CDF")
    sys.exit((here / "output").read_text())
shutil.copy(here / "waves.nc", target)
"""


def install_toolbox(site):
    site.configure(fetch=f'waves_dataset = "{MARINE}"', more=WAVES)
    (site.tools / "copernicusmarine").write_text(f"#!{sys.executable}{TOOLBOX}")
    (site.tools / "copernicusmarine").chmod(0o755)


def test_copernicus_marine_waves_come_through_its_toolbox(site):
    install_toolbox(site)
    axes = {"time": hours("2020", "2020-12-31")[::3], "latitude": [55.4, 55.6]}
    axes["longitude"] = [7.6, 7.8, 8.0]
    heights = (list(axes), np.full((2928, 2, 3), 3.25, "f4"), {"units": "m"})
    xr.Dataset({"VHM0": heights}, axes).to_netcdf(site.tools / "waves.nc")
    site.fetch()
    site.fetch()
    [call] = map(json.loads, (site.tools / "calls").read_text().splitlines())
    assert (call["dataset_id"], call["variable"]) == (MARINE, "VHM0")
    assert float(call["minimum_longitude"]) < 7.8 < float(call["maximum_longitude"])
    assert float(call["minimum_latitude"]) < 55.49 < float(call["maximum_latitude"])
    assert (call["start_datetime"][:10], call["end_datetime"][:10]) == ("2020-01-01", "2020-12-31")
    assert call["coordinates_selection_method"] == "outside"
    assert KEY not in call["environment"]
    site.climate()
    assert float(site.table("zones")[0]["hs99_m"]) == 3.25


def exceeds(dimension):
    selection = "Some of your subset selection [1, 9]"
    return f"{selection} for the {dimension} dimension exceed the dataset coordinates [2, 3]"


@pytest.mark.parametrize(
    ("error", "status", "words"),
    [
        ("Invalid username or password", 2, ["Invalid username", "copernicusmarine login"]),
        ("OS error: No space left on device", 1, ["No space left"]),
        ("Could not connect to authentication system", 75, ["Could not connect", "again later"]),
        (f"Coordinates out of dataset bounds: {exceeds('latitude')}", 2, ["covers the zones"]),
    ],
)
def test_a_failing_toolbox_is_quoted_and_leaves_no_file(site, error, status, words):
    """In the words of its version 2.5, after its warning of a period that is partly covered."""
    install_toolbox(site)
    said = {"INFO": "Using credentials", "WARNING": exceeds("time"), "ERROR": error}
    lines = [f"{level} - 2021-03-01T06:00:00Z - {text}" for level, text in said.items()]
    (site.tools / "output").write_text("\n".join(lines))
    site.fetch(status=status, says=words)
    assert not list((site / "waves").glob("[!.]*.nc"))


def test_waves_that_are_not_published_yet_are_no_failure(site):
    install_toolbox(site)
    site.configure(first_year=2021, last_year=2021, fetch=f'waves_dataset = "{MARINE}"', more=WAVES)
    error = f"ERROR - Coordinates out of dataset bounds: {exceeds('time')}"
    (site.tools / "output").write_text(error)
    site.fetch()
    site.fetch()
    assert len((site.tools / "calls").read_text().splitlines()) == 1


def test_without_the_toolbox_it_says_how_to_install_it(site):
    site.configure(fetch=f'waves_dataset = "{MARINE}"', more=WAVES)
    process = site.offing("fetch", "study.toml", env=site.environment)
    assert process.returncode in (1, 2)
    assert "install copernicusmarine" in process.stdout + process.stderr


def test_says_where_to_get_bathymetry_and_boundaries(site):
    site.configure(more='[bathymetry]\npath = "depth.nc"\n[boundary]\npath = "eez.gpkg"\n')
    process = site.offing("fetch", "study.toml", env=site.environment)
    text = process.stdout + process.stderr
    assert all(word in text for word in ("depth.nc", "gebco.net", "eez.gpkg", "marineregions.org"))
    site.configure()
    site.has_the_archives_year()


def test_a_dry_run_lists_requests_and_sizes_and_changes_nothing(site, cds):
    site.configure(fetch='atlas_country = "DNK"\nwaves_dataset = "era5"', more=ATLAS + WAVES)
    site.fetch("--dry-run", says=["2020", "MB", "DNK", "wind-speed"])
    assert [path.name for path in site.folder.iterdir()] == ["study.toml"]
    assert not cds.calls("submit", "download", "atlas")


def test_without_years_it_plans_the_last_ten_and_the_present_one(site):
    site.configure(first_year=None, last_year=None)
    assert "2010" not in site.fetch("--dry-run", says=["2011", "2020", "2021"])


def test_files_fetched_for_an_earlier_config_are_refused(site):
    fetch = 'atlas_country = "DNK"\nwaves_dataset = "era5"'
    site.configure(fetch=fetch, more=ATLAS + WAVES)
    site.fetch()
    text = (site / "study.toml").read_text()
    site.refuses(text.replace("[atlas]", "[atlas]\nheight_m = 150"), "DNK at 100 m")
    site.refuses(text.replace('dataset = "era5"', f'dataset = "{MARINE}"'), "another waves_dataset")
    site.fetch(status=2, says=["era5-waves_2020"])
    (site / "study.toml").write_text(text.replace("[atlas]", "[atlas]\nheight_m = 150"))
    site.fetch(says=["for DNK at 150 m"])
    site.climate()
    site.fetches_nothing()


def test_a_fetched_file_that_has_changed_is_warned_of(site):
    site.fetch()
    site.climate()
    assert "changed-download" not in site.warnings()
    path = next((site / "era5").glob("era5-wind*"))
    content = bytearray(path.read_bytes())
    content[content.rindex(b"7777") - 3] ^= 1
    path.write_bytes(content)
    site.climate()
    assert "changed-download" in site.warnings()


def test_an_hour_that_never_comes_does_not_stop_the_schedule(site, cds):
    cds.archive.gaps = [("2020-03-03 03:00", "2020-03-03 03:00")]
    site.fetch(status=75)
    site.fetch(status=75)
    site.fetch(says=["30 days"])
    site.fetches_nothing()
    cds.archive.gaps, site.environment["OFFING_TODAY"] = [], "2021-07-16"
    site.fetch()
    site.has_the_archives_year()
