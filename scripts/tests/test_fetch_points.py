"""ERA5 by points, from the stand-in's time-series product."""

import numpy as np
import pytest
from cds_stand_in import HANG_UP
from era5_archive import COAST_LON
from fetching import CELL, cds_fixture, site_fixture  # noqa: F401
from maps import write_tif, zone

POINTS = 'era5 = "points"'


def asked(site):
    inputs = [request.inputs for request in site.cds.calls("submit")]
    site.cds.log.clear()
    return [(*own["location"].values(), *own["date"]) for own in inputs]


def wind_files(site):
    return sorted(path.name for path in (site / "era5").glob("era5-*"))


def test_each_cell_is_one_request_for_all_its_years(site):
    site.configure(first_year=2018, fetch=POINTS, more=zone(7.79, 55.5, "B") + zone(7.2, 55.2, "C"))
    assert "2 requests" in site.fetch("--dry-run")
    site.fetch()
    dates = "2018-01-01/2020-12-31"
    assert {frozenset(own) for own in asked(site)} == {
        frozenset((*CELL, dates)),
        frozenset((7.25, 55.25, dates)),
    }
    site.configure(first_year=2018, fetch=POINTS)
    assert float(site.has_the_archives_year(2019)["provisional_share"]) == 0
    site.fetches_nothing()
    assert "outgrown-download" not in site.warnings()
    site.configure(first_year=2018, fetch=POINTS, lon=8.05)
    site.climate()
    assert "Zone A borrows" in site.warned("outgrown-download")


def test_the_depth_grid_chooses_the_cell_that_the_run_then_uses(site):
    lons = 7.5 + 0.01 * np.indices((100, 150))[1]
    bed = np.where(lons > COAST_LON, 5, -20).astype("f4")
    write_tif(site / "bed.tif", bed, west=7.5, north=56, step=0.01)
    site.configure(fetch=POINTS, lon=8.39, more='[bathymetry]\npath = "bed.tif"')
    site.fetch()
    assert len(wind_files(site)) == 1
    site.has_the_archives_year(cell=(8.25, 55.5))


def test_the_newest_months_count_as_provisional_until_they_are_fetched_again(site):
    site.configure(first_year=2020, last_year=2021, fetch=POINTS)
    site.fetch(says=["from 2021-03 on count as provisional"])
    early = site.climate("2021")
    assert float(early["provisional_share"]) == pytest.approx(1 - 59 * 24 / int(early["steps"]))
    site.fetches_nothing()

    site.cds.archive.last_hour, site.cds.archive.last_final_hour = "2022-02-01", "2021-10-31 23:00"
    site.environment["OFFING_TODAY"] = "2022-02-10"
    site.fetch(says=["Removed"])
    assert float(site.climate("2021")["provisional_share"]) == pytest.approx(61 / 365)
    site.cds.archive.last_hour = site.cds.archive.last_final_hour = "2022-04-20"
    site.environment["OFFING_TODAY"] = "2022-05-01"
    site.fetch()
    assert float(site.has_the_archives_year(2021)["provisional_share"]) == 0
    assert len(wind_files(site)) == 1
    site.fetches_nothing()


def test_a_lost_answer_makes_no_second_job_and_an_embargo_is_no_error(site):
    site.configure(fetch=POINTS + "\nwait_minutes = 0")
    site.cds.paused, site.cds.faults["poll"] = True, [HANG_UP]
    site.fetch(status=75)
    site.cds.paused = False
    site.configure(fetch=POINTS)
    site.fetch()
    assert len(site.cds.jobs) == 1
    site.configure(first_year=2021, last_year=2021, lon=7.2, fetch=POINTS)
    site.cds.archive.last_hour = "2020-12-31 23:00"
    site.fetch(says=["Not published yet"])


def test_a_map_takes_the_grid_beside_the_cells_already_fetched(site):
    site.configure(fetch=POINTS)
    site.fetch()
    site.cds.log.clear()
    site.configure(fetch=POINTS, more="[map]\nbounds = [7.5, 55.2, 8, 55.8]")
    site.fetch(says=["a map needs ERA5's grid"])
    assert all("area" in request.inputs for request in site.cds.calls("submit"))
    site.has_the_archives_year()
    assert site.frame("potential").energy_twh.notna().all()
    assert not list((site / "era5").glob("*E7.75N55.5*")), "the grid holds all of the cell's file"
    site.fetches_nothing()


def test_too_many_cells_are_refused_before_any_request(site):
    zones = "".join(zone(-30 + own % 20, 30 + own // 20, own) for own in range(200))
    site.configure(fetch=POINTS, more=zones)
    site.fetch(status=2, says=["201 cells", 'era5 = "grid"'])
    assert not site.cds.log


def test_the_atlas_serves_until_a_whole_year_of_the_grid_has_arrived(site):
    atlas = '[atlas]\nspeed = "speed.tif"\nyield = true'
    fetch = 'atlas_country = "DNK"\nwait_minutes = 0.03'
    site.configure(first_year=2020, last_year=2021, fetch=fetch, more=atlas)
    site.cds.fates = [{}, {"states": ["accepted"]}]  # the mask, and then 2020
    site.fetch(status=75)
    assert list((site / "era5").glob("era5-wind_2021*"))
    site.climate()
    assert site.table("zones")[0]["yield_source"] == "atlas"
    for job in site.cds.jobs.values():
        job.states = ["successful"]
    site.configure(first_year=2020, last_year=2021, more=atlas)
    site.fetch()
    site.climate()
    assert site.table("zones")[0]["yield_source"] == "era5"
