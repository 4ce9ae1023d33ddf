"""`offing fetch` against every state and error of the Climate Data Store, and broken downloads."""

import time

import pytest
from cds_stand_in import DATASET, HANG_UP, KEY, QUEUE_CAP, Reply, gateway_error, problem
from fetching import cds_fixture, hours_asked, site_fixture  # noqa: F401

ALWAYS = 1000
NO_WAIT = "wait_minutes = 0"


def range_starts(cds):
    ranges = (request.headers.get("range") for request in cds.calls("download"))
    return [int(each.removeprefix("bytes=").split("-")[0]) for each in ranges if each]


def queue(site):
    """Leaves jobs waiting at the service, for a later call to find."""
    site.configure(fetch=NO_WAIT)
    site.cds.paused = True
    site.fetch(status=75)
    site.cds.paused = False
    site.configure()


def with_only_the_wind_to_fetch(site):
    site.fetch()
    max((site / "era5").iterdir(), key=lambda path: path.stat().st_size).unlink()
    site.cds.log.clear()


@pytest.mark.parametrize(
    ("name", "variable"),
    [
        (".cdsapirc", None),
        ("moved", "CDSAPI_RC"),
        (".ecmwfdatastoresrc", None),
        ("moved", "ECMWF_DATASTORES_RC_FILE"),
    ],
)
def test_the_key_comes_from_the_users_file(site, cds, name, variable):
    # The variable that holds the address stays, and beats the file's.
    (site.home / name).write_text(f"url: {cds.origin}/elsewhere\r\nkey:  {KEY} \r\n")
    del site.environment["CDSAPI_KEY"]
    site.environment["ECMWF_DATASTORES_URL"] = cds.url
    if variable:
        site.environment[variable] = str(site.home / name)
    queue(site)
    assert cds.jobs


def test_a_missing_key(site, cds):
    del site.environment["CDSAPI_KEY"]
    site.fetch(status=2, says=["key", ".cdsapirc"])
    assert not cds.calls("submit")


def test_a_wrong_key_is_not_retried_or_shown(site, cds):
    site.environment["CDSAPI_KEY"] = "mistyped-0123456789"
    assert "mistyped" not in site.fetch(status=2, says=["key"])
    assert len(cds.log) <= 2


@pytest.mark.parametrize("variable", ["CDSAPI_KEY", "CDSAPI_URL"])
def test_settings_of_the_retired_service_are_refused_before_any_request(site, cds, variable):
    old = {"CDSAPI_KEY": f"12345:{KEY}", "CDSAPI_URL": f"{cds.url}/v2"}
    site.environment[variable] = old[variable]
    site.fetch(status=2, says=["2024"])
    assert not cds.log


def test_an_unaccepted_licence_names_its_page(site, cds):
    cds.licence_accepted = False
    site.fetch(status=2, says=["licence", f"/datasets/{DATASET}?tab=download#manage-licences"])
    assert len(cds.calls("submit")) == 1


@pytest.mark.parametrize(("code", "title"), [(400, "invalid request"), (422, "invalid parameter")])
def test_an_invalid_request_is_quoted_without_the_key(site, cds, code, title):
    cds.faults["submit"] = [problem(code, title, detail=f"no such level for {KEY}")] * ALWAYS
    site.fetch(status=2, says=["no such level"])
    assert len(cds.calls("submit")) == 1


def test_a_request_refused_for_its_cost_is_split(site, cds):
    cds.cost_limit = 40_000
    cds.faults["price"] = [Reply(200, b'{"id": "size", "cost": 1, "limit": 121000}')] * ALWAYS
    site.fetch()
    site.has_the_archives_year()


def test_a_later_call_reattaches_to_queued_jobs(site, cds):
    queue(site)
    submitted = len(cds.calls("submit"))
    queue(site)
    assert len(cds.calls("submit")) == submitted
    site.fetch()
    assert set(hours_asked(cds.calls("submit")).values()) == {1}
    assert not cds.calls("cancel")
    site.has_the_archives_year()


def test_the_wait_for_a_queue_ends(site, cds):
    site.configure(fetch="wait_minutes = 0.01")
    cds.paused = True
    site.fetch(status=75, says=["queue"])
    assert len(cds.calls("poll")) > len(cds.jobs)


@pytest.mark.parametrize(
    ("state", "reason"),
    [("failed", "tape is unreadable"), ("rejected", "tape is unreadable"), ("frozen", "frozen")],
)
def test_a_job_that_ends_badly_gives_its_reason_and_the_next_call_starts_anew(
    site, cds, state, reason
):
    cds.fates = [{"states": ["running", state]}] * ALWAYS
    site.fetch(status=1, says=[reason])
    assert max(hours_asked(cds.calls("submit")).values(), default=1) == 1
    cds.fates = []
    for job in cds.jobs.values():  # the service's second thoughts about those still in flight
        if job.states[0] in ("accepted", "running"):
            job.states = ["successful"]
    site.fetch()
    site.has_the_archives_year()


@pytest.mark.parametrize("fate", ["dismissed", "deleted", "expired", "forgotten"])
def test_a_job_that_is_gone_is_submitted_again(site, cds, fate):
    queue(site)
    for job in cds.jobs.values():
        job.expired = fate == "expired"
        job.states = ["successful" if job.expired else fate]
    if fate == "forgotten":
        cds.jobs.clear()
    site.fetch()
    site.has_the_archives_year()


def test_the_queue_cap_is_waited_out(site, cds):
    cds.fates = [{"states": ["rejected"], "reason": QUEUE_CAP}] * 2
    site.fetch()
    site.has_the_archives_year()


@pytest.mark.parametrize(
    ("fate", "status"),
    [({"states": ["rejected"], "reason": QUEUE_CAP}, {75}), ({"expired": True}, {1, 75})],
)
def test_resubmitting_is_bounded(site, cds, fate, status):
    site.configure(fetch="wait_minutes = 0.02")
    cds.fates = [fate] * ALWAYS
    assert site.offing("fetch", "study.toml", env=site.environment).returncode in status
    assert 0 < len(cds.calls("submit")) < 50


def test_variations_that_the_service_is_free_to_make(site, cds):
    cds.links_results, cds.relative_href, cds.checksum = False, True, "abc123"
    cds.faults["results"] = [problem(404, "results not ready")]
    site.fetch()
    site.has_the_archives_year()


def test_an_announcement_is_passed_on_once(site, cds):
    cds.notices = [{"date": "2021-06-14", "severity": "warning", "content": "Maintenance at noon"}]
    assert site.fetch().count("Maintenance at noon") == 1


def test_a_disabled_dataset_is_left_for_later(site, cds):
    cds.disabled_reason = "Closed while its licence is revised"
    site.fetch(status=75, says=[cds.disabled_reason])
    assert len(cds.calls("submit")) == 1
    cds.disabled_reason = None
    site.fetch()
    site.has_the_archives_year()


@pytest.mark.parametrize("code", [408, 429, 500, 502, 503, 504, "hang-up"])
def test_passing_faults_are_retried(site, cds, code):
    fault = HANG_UP if code == "hang-up" else gateway_error(code)
    cds.faults = {call: [fault] * 2 for call in ("price", "submit", "poll", "results", "download")}
    site.fetch()
    assert not any(cds.faults.values())
    assert len(cds.jobs) == len(cds.files)
    site.fetches_nothing()


@pytest.mark.parametrize("call", ["submit", "poll", "results", "download"])
def test_retries_are_bounded_and_lose_no_job(site, cds, call):
    cds.faults[call] = [gateway_error(503)] * ALWAYS
    assert "<html>" not in site.fetch(status=75, says=["503"])
    assert 1 < len(cds.calls(call)) < 30
    cds.faults.clear()
    site.fetch()
    assert set(hours_asked(cds.jobs.values()).values()) == {1}


def test_retry_after_is_obeyed(site, cds):
    cds.faults["submit"] = [problem(429, "rate limit exceeded", {"Retry-After": 1})]
    site.fetch()
    refused, following = cds.calls("submit")[:2]
    assert following.seconds - refused.seconds >= 1


def test_a_retry_after_of_hours_is_left_to_a_later_call(site, cds):
    cds.faults["submit"] = [problem(429, "rate limit exceeded", {"Retry-After": 36000})]
    site.fetch(status=75)
    assert len(cds.calls("submit")) == 1


@pytest.mark.parametrize("honours_range", [True, False])
def test_a_dropped_download_is_resumed_or_restarted(site, cds, honours_range):
    with_only_the_wind_to_fetch(site)
    cds.drops, cds.honours_range = [0.3, 0.5], honours_range
    site.fetch()
    first, second = range_starts(cds)
    assert 0 < first < second
    assert not cds.calls("submit")[1:]
    site.holds_whole_downloads_only()
    site.has_the_archives_year()


@pytest.mark.parametrize("size_error", [-120, 120])
def test_a_download_of_the_wrong_length_is_not_kept(site, cds, size_error):
    cds.size_error = size_error
    process = site.offing("fetch", "study.toml", env=site.environment)
    assert process.returncode in (1, 75)
    assert "bytes" in process.stdout + process.stderr
    assert site.offing("run", "study.toml").returncode == 2
    cds.size_error = 0
    for job in cds.jobs.values():
        job.asset = None
    site.fetch()
    site.has_the_archives_year()


def test_a_download_that_is_no_data_is_not_kept(site, cds):
    with_only_the_wind_to_fetch(site)
    size = max(map(len, cds.files.values()))
    cds.faults["download"] = [Reply(200, b"<html>Sign in</html>".ljust(size))] * ALWAYS
    assert site.offing("fetch", "study.toml", env=site.environment).returncode in (1, 75)
    site.holds_whole_downloads_only()
    cds.faults.clear()
    site.fetch()
    site.has_the_archives_year()


def test_a_kill_during_a_download_loses_nothing(site, cds):
    with_only_the_wind_to_fetch(site)
    before = sum(map(len, site.files().values()))
    cds.drops, cds.stalls = [0.5], True
    process = site.start_fetch()
    try:
        assert cds.stalled.wait(30)
        deadline = time.monotonic() + 10
        while sum(map(len, site.files().values())) < before + 1e6:
            assert time.monotonic() < deadline, "nothing of the download reached the disk"
            time.sleep(0.02)
        site.fetch(status=75)  # a second writer stands back
    finally:
        process.kill()
        process.wait()
    site.holds_whole_downloads_only()
    assert site.offing("run", "study.toml").returncode == 2

    site.fetch()
    assert len(cds.calls("submit")) == 1
    assert range_starts(cds)[0] > 0
    site.has_the_archives_year()


def test_the_job_of_another_account_is_submitted_again(site, cds):
    queue(site)
    cds.faults["poll"] = [problem(403, "permission denied", detail="operation not permitted")]
    site.fetch(says=["another account"])
    site.has_the_archives_year()


def test_one_failing_year_does_not_hold_up_the_others(site, cds):
    site.configure(first_year=2017)
    cds.fates = [{}, {"states": ["failed"]}]
    site.fetch(status=1)
    assert len(list((site / "era5").glob("era5-wind*"))) == 3
