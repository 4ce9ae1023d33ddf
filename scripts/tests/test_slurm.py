"""`offing submit` on a real Slurm."""

import fcntl
import re
import shlex
import shutil
from pathlib import Path

import cluster as slurm
import numpy as np
import pytest
import rasterio
from conftest import OFFING, Study

AWKWARD = 'it\'s "a" $HOME $(touch pwned) `id` 5%j é'
SMALL = """
[era5]
paths = ["data/synthetic_era5_*.nc"]
first_year = 2019
[map]
bounds = [-31, 45.1, -30, 45.6]
[[zone]]
lon = -30.5
lat = 45.43
[[turbine]]
model = "V112"
[slurm]
"""


@pytest.fixture(scope="module")
def cluster():
    with slurm.running() as own:
        yield own


@pytest.fixture
def small(demo, study):
    earlier = shutil.ignore_patterns("*_201[2-8].nc")
    shutil.copytree(demo / "data", study / "data", ignore=earlier)
    (study / "study.toml").write_text(SMALL)
    return study


def submit(study, cluster, *flags, keys=None, status=0):
    if keys is not None:
        (study / "study.toml").write_text(SMALL + keys)
    done = study.offing("submit", "study.toml", *flags, env=cluster.env, timeout=600)
    assert done.returncode == status, done.stdout + done.stderr
    return done


def jobs(done):
    return re.findall(r"job (\d+)", done.stdout)


def logs(done):
    return Path(re.search(r"Logs: (.*)", done.stdout)[1])


def assert_same_results(one, other):
    tables, maps = sorted(one.glob("*.csv")), sorted(one.glob("map/*.tif"))
    assert len(tables) > 3 and len(maps) > 1
    for path in tables:
        assert path.read_bytes() == (other / path.name).read_bytes(), path.name
    for path in maps:
        with rasterio.open(path) as own, rasterio.open(other / "map" / path.name) as theirs:
            assert own.transform == theirs.transform
            np.testing.assert_array_equal(own.read(), theirs.read())


def test_both_nodes_give_a_local_runs_results_under_awkward_names(cluster, demo, tmp_path):
    study = Study(tmp_path / AWKWARD)
    shutil.copytree(demo / "data", study / "data")
    keys = f"""
        [slurm]
        partition = "main"
        account = "wind & sea"
        time = "10:00"
        memory = "1500M"
        cpus = 1
        concurrency = 2
        options = ['''--comment={AWKWARD}''']
    """
    name = f"{AWKWARD}.toml"
    (study / name).write_text((demo / "study.toml").read_text() + keys)
    done = study.offing("submit", name, "--wait", env=cluster.env, timeout=600)
    assert done.returncode == 0, done.stderr
    assert f"30 of 30 units, in {slurm.ARRAY_SIZE} tasks" in done.stdout
    assert "West Bank" in done.stdout and "note: Each pixel of the map" in done.stderr
    assert_same_results(demo / "results", study / "results")
    assert study.manifest()["warnings"] == demo.manifest()["warnings"]
    array = ("--states=all", f"--jobs={jobs(done)[0]}")
    assert set(cluster.queue("%N", *array)) == set(slurm.NODES)
    assert set(cluster.queue("%l|%m", *array)) == {"10:00|1500M"}
    assert "with 1 thread" in (logs(done) / "task-0.log").read_text()
    assert not list(tmp_path.rglob("pwned"))


def test_the_tasks_leave_no_series_for_the_last_job_to_read(cluster, small):
    done = submit(small, cluster, "--wait", keys='[waves]\npaths = ["data/synthetic_waves.nc"]')
    assert "warning[short-record]" in done.stderr
    inputs = small.manifest()["inputs"]
    series = [own for own in inputs if re.search(r"era5_\d|waves\.nc", own["path"])]
    # The land mask comes from the first file.
    assert [own["read"] for own in series] == [True, False, False, False]


def test_a_killed_task_is_named_and_redone_alone(cluster, small):
    sent = submit(small, cluster, keys='options = ["--hold"]')
    array, run = jobs(sent)
    assert "still in Slurm's queue" in submit(small, cluster, status=75).stderr
    # The tasks wait for the cache's lock, which keeps them running until one is killed.
    with (small / ".offing-cache/offing-v1/lock").open() as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        cluster.call("scontrol", "release", array, run)
        log = logs(sent) / "task-1.log"
        slurm.until(lambda: log.exists() and "Task 1" in log.read_text(), "task 1 to start")
        cluster.call("scancel", "--signal=KILL", "--full", f"{array}_1")
        slurm.until(lambda: f"{array}_1" not in cluster.queue("%i"), "task 1 to end")
    cluster.drain()
    said = (logs(sent) / "run.log").read_text()
    assert "1 of 6 tasks failed" in said and "Task 1 (the map, 2020" in said and str(log) in said
    assert not (small / "results/zones.csv").exists()

    again = submit(small, cluster, "--wait", keys="")
    assert "1 of 6 units, in 1 task" in again.stdout
    assert "the map, 2020" in (logs(again) / "task-0.log").read_text()
    assert small.offing("run", "study.toml", "--no-cache", "--out", "local").returncode == 0
    assert_same_results(small / "local", small / "results")
    assert len(jobs(submit(small, cluster, "--wait"))) == 1


def test_the_plan_is_frozen(cluster, small):
    last = small / "data/synthetic_era5_2021.nc"
    last.rename(small / "later")
    sent = submit(small, cluster, keys='max_tasks = 1\noptions = ["--hold"]')
    (small / "study.toml").write_text("half an edit")
    (small / "later").rename(last)
    cluster.call("scontrol", "release", *jobs(sent))
    cluster.drain()
    assert {row["period"] for row in small.table("climate")} & {"2020", "2021"} == {"2020"}
    assert "2 of 6 units" in submit(small, cluster, "--dry-run", keys="").stdout


def test_waiting_jobs_are_known_without_the_cache(cluster, small):
    sent = submit(small, cluster, "--out", "new/a", keys='options = ["--hold"]')
    shutil.rmtree(small / ".offing-cache")
    said = submit(small, cluster, "--out", "data/../new/a", status=75).stderr
    cluster.call("scancel", *jobs(sent))
    cluster.drain()
    assert all(job in said for job in jobs(sent))


def test_a_late_job_does_not_undo_a_newer_run(cluster, small):
    sent = submit(small, cluster, keys='max_tasks = 1\noptions = ["--hold"]')
    small.run(SMALL.replace("V112", "N131"))
    cluster.call("scontrol", "release", *jobs(sent))
    cluster.drain()
    assert small.table("zones")[0]["best_turbine"] == "N131"
    assert "newer results are kept" in (logs(sent) / "run.log").read_text()


def test_waiting_relays_the_runs_warnings_and_remedy(cluster, small):
    said = submit(small, cluster, "--wait", "--strict", keys="max_tasks = 1", status=2).stderr
    assert "warning[short-record]" in said and "to allow = " in said


def test_a_damaged_input_fails_its_tasks_by_name(cluster, small):
    path = small / "data/synthetic_era5_2020.nc"
    content = bytearray(path.read_bytes())
    # Values alone, well past a chunk's index, so that the header still reads.
    start = content.index(b"TREE", len(content) // 4) + 50_000
    content[start : start + 8] = bytes(8)
    path.write_bytes(content)
    said = submit(small, cluster, "--wait", status=2).stderr
    assert "Task 1 (the map, 2020" in said and path.name in said and "task-1.log" in said


@pytest.mark.parametrize(
    ("keys", "word"),
    [
        ("cpus = 64", "Slurm would never start|sbatch refused"),
        ('time = "3-00"', "Slurm would never start"),
        ('memory = "900G"', "sbatch refused"),
        ('run_options = ["--partition=absent"]', "partition"),
        ("memory = 4", "4G"),
        ('options = ["--arr=1-3"]', "sets --arr itself"),
        ('options = ["--qos", "long"]', "--qos=long"),
    ],
)
def test_what_slurm_cannot_run_leaves_nothing_queued(cluster, small, keys, word):
    assert re.search(word, submit(small, cluster, keys=keys, status=2).stderr)
    cluster.drain()
    assert not (small / "results").exists()


@pytest.mark.parametrize("reason", ["InvalidAccount", "PartitionNodeLimit"])
def test_a_reason_that_may_pass_cancels_nothing(cluster, small, monkeypatch, reason):
    """This cluster gives neither, so its squeue is made to."""
    (small / "bin").mkdir()
    squeue = shutil.which("squeue", path=cluster.env["PATH"])
    (small / "bin/squeue").write_text(f"#!/bin/sh\n{squeue} \"$@\" | sed 's/|.*/|{reason}/'\n")
    (small / "bin/squeue").chmod(0o755)
    monkeypatch.setitem(cluster.env, "PATH", f"{small / 'bin'}:{cluster.env['PATH']}")
    submit(small, cluster, "--wait", keys="max_tasks = 1")
    assert small.table("zones")


def test_the_users_variables_neither_bend_the_jobs_nor_shield_them(cluster, small, monkeypatch):
    stray = {"SBATCH_WAIT": "1", "SBATCH_ARRAY_INX": "0-1", "SBATCH_ERROR": str(small / "stray")}
    for name, value in (stray | {"SCANCEL_NAME": "another", "SBATCH_TIMELIMIT": "7"}).items():
        monkeypatch.setitem(cluster.env, name, value)
    submit(small, cluster, keys='time = "3-00"', status=2)
    cluster.drain()
    sent = submit(small, cluster, keys='max_tasks = 1\noptions = ["--hold"]')
    array, run = jobs(sent)
    assert set(cluster.queue("%i|%l")) == {f"{array}_0|7:00", f"{run}|7:00"}
    cluster.call("scontrol", "release", array, run)
    cluster.drain()
    assert "Task 0" in (logs(sent) / "task-0.log").read_text()


def test_without_slurm_a_dry_run_still_prints_the_calls(demo, tmp_path):
    study, bare = Study(tmp_path / AWKWARD), {"env": {"PATH": str(tmp_path)}}
    (study / "data").symlink_to(demo / "data")
    (study / "study.toml").write_text(SMALL + 'concurrency = 3\noptions = ["--qos long"]')
    refused = study.offing("submit", "study.toml", **bare)
    assert refused.returncode == 1 and "sbatch is not on the PATH" in refused.stderr
    printed = study.offing("submit", "study.toml", "--dry-run", **bare).stdout.splitlines()
    array, run = (shlex.split(line) for line in printed if line.startswith("sbatch"))
    assert {"--array=0-5%3", "--qos=long"} <= set(array) and AWKWARD in array[-1]
    assert "--dependency=afterany:ARRAY_JOB_ID" in run
    assert any(Path(OFFING).name in line and " run " in line for line in printed)
    assert sorted(path.name for path in study.folder.iterdir()) == ["data", "study.toml"]


def test_set_reaches_the_tasks_and_the_run(cluster, small):
    changes = ["--set", "turbine.hub_height_m=130", "--set", f"name={AWKWARD}"]
    done = submit(small, cluster, "--wait", *changes)
    assert "has changed since" not in done.stderr
    assert small.manifest()["config"]["name"] == AWKWARD
    assert {row["hub_height_m"] for row in small.table("yield")} == {"130"}
    # The tasks summed the map for that hub, so the run had no year left to read.
    assert sum(own["read"] for own in small.manifest()["inputs"]) <= 1
