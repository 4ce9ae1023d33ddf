"""ECMWF's own clients and ecCodes accept the stand-in, which shows that it is faithful."""

import os

import cdsapi
import eccodes
import numpy as np
import pandas as pd
import pytest
import requests
from cds_stand_in import ALLOWED, DATASET, KEY, QUEUE_CAP, gateway_error
from ecmwf.datastores.processing import DownloadError, ProcessingFailedError
from era5_archive import VARIABLES, grid
from era5_forms import PARAMETERS
from fetching import cds_fixture  # noqa: F401

AREA = [56, 7.5, 55, 8.5]
REQUEST = ALLOWED | {"year": ["2021"], "month": ["03", "04"], "day": ["01", "31"], "area": AREA}


@pytest.fixture
def client(cds, tmp_path, monkeypatch):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    for name, value in {"HOME": tmp_path, "CDSAPI_URL": cds.url, "CDSAPI_KEY": KEY}.items():
        monkeypatch.setenv(name, str(value))
    monkeypatch.setattr("time.sleep", lambda _: None)
    return cdsapi.Client(quiet=True, progress=False, retry_max=3)


def test_cdsapi_downloads_grib_that_eccodes_reads_as_the_archive(cds, client, tmp_path):
    cds.faults["poll"] = [gateway_error(502)]
    cds.relative_href = True
    client.retrieve(DATASET, REQUEST, str(tmp_path / "a.grib"))

    names, seen = {number: name for name, number in PARAMETERS.items()}, set()
    with (tmp_path / "a.grib").open("rb") as file:
        while handle := eccodes.codes_grib_new_from_file(file):
            keys = ("paramId", "validityDate", "validityTime", "expver")
            number, date, time, expver = (eccodes.codes_get(handle, key) for key in keys)
            name, hour = names[number], pd.Timestamp(f"{date}T{time:04}")
            assert expver == ("0001" if hour.month == 3 else "0005")
            lons, lats = grid(name, AREA)
            assert list(eccodes.codes_get_array(handle, "distinctLongitudes")) == list(lons)
            truth = cds.archive.values(name, pd.DatetimeIndex([hour]), lons, lats).ravel()
            expected = pytest.approx(np.nan_to_num(truth, nan=9999), abs=1e-3, rel=1e-5)
            assert eccodes.codes_get_values(handle) == expected
            eccodes.codes_release(handle)
            seen.add((name, hour))
    assert len(seen) == len(VARIABLES) * 3 * 24
    assert not cds.calls("unknown")


def test_cdsapi_resumes_a_dropped_download(cds, client, tmp_path):
    cds.drops = [0.7]
    client.retrieve(DATASET, REQUEST | {"day": ALLOWED["day"]}, str(tmp_path / "a.grib"))
    assert [(tmp_path / "a.grib").read_bytes()] == list(cds.files.values())
    assert "range" in cds.calls("download")[1].headers


def test_the_official_client_hears_announcements_at_a_submit_alone(cds, client):
    cds.notices, heard = [{"severity": "warning", "content": "Maintenance at noon"}], []
    client.client._log_callback = lambda _, message, *__, **___: heard.append(message)
    assert client.client.submit(DATASET, REQUEST).status == "running"
    assert heard.count("Maintenance at noon") == 1


def test_the_official_client_prices_lists_and_cancels(cds, client):
    store = client.client
    assert store.check_authentication()
    assert store.estimate_costs(DATASET, REQUEST)["cost"] == 9 * 72
    assert store.estimate_costs(DATASET, REQUEST | {"data_format": "netcdf"})["cost"] == 6 * 9 * 72
    assert store.apply_constraints(DATASET, {})["year"][-1] == "2021"
    jobs = [store.submit(DATASET, REQUEST) for _ in range(4)]
    with pytest.raises(requests.HTTPError, match=QUEUE_CAP):
        jobs[3].get_results()
    page = store.get_jobs()
    assert page.request_ids + page.next.request_ids == [job.request_id for job in jobs[::-1]]
    assert jobs[0].delete()["status"] == "dismissed"


@pytest.mark.parametrize(
    ("settings", "changes", "message"),
    [
        ({"licence_accepted": False}, {}, "(?s)403.*licences not accepted.*manage-licences"),
        ({"disabled_reason": "Being moved"}, {}, "(?s)403.*permission denied.*Being moved"),
        ({"cost_limit": 10}, {}, "(?s)403.*cost limits exceeded"),
        ({}, {"month": ["13"]}, "(?s)400.*invalid request"),
        ({}, {"month": ["12"]}, "(?s)The job has failed.*available yet"),
        ({"fates": [{"expired": True}]}, {}, "results expired"),
        ({"fates": [{"states": ["dismissed"]}]}, {}, "API state 'dismissed'"),
        ({"size_error": 1}, {}, "Download failed"),
    ],
)
def test_cdsapi_understands_the_errors(cds, client, tmp_path, settings, changes, message):
    vars(cds).update(settings)
    with pytest.raises((requests.HTTPError, ProcessingFailedError, DownloadError), match=message):
        client.retrieve(DATASET, REQUEST | changes, str(tmp_path / "a.grib"))
