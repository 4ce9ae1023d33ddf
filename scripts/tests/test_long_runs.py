"""Runs that take long or need much room: their bars, their inputs changing, and the disk."""

import json
import os
import resource
import shutil
import signal
import subprocess
from collections import defaultdict

import numpy as np
import pytest
import shapely
from maps import SIZE, elevation, section, write_geojson, write_tif, zone
from test_driving import events, files_in, mapping, of_kind


@pytest.fixture
def config(study):
    write_tif(study / "bed.tif", elevation())
    write_tif(study / "tile.tif", np.full((SIZE, SIZE), 9, "float32"))
    subprocess.run(["gdalbuildvrt", "-q", study / "speed.vrt", study / "tile.tif"], check=True)
    write_geojson(study / "park.geojson", shapely.box(-3.7, 51.3, -3.6, 51.4))
    rasters = section("atlas", "speed.vrt") + section("bathymetry", "bed.tif")
    return rasters + zone() + '[[exclusion]]\npath = "park.geojson"\n[map]\n'


def overwrite(path):
    with path.open("r+b") as file:
        file.seek(-1, os.SEEK_END)
        file.write(b" ")


def replace(path):
    """As rsync does, which keeps the size and the time."""
    shutil.copy2(path, path.with_name("new")).replace(path)


@pytest.mark.parametrize("change", [overwrite, replace])
@pytest.mark.parametrize("name", ["bed.tif", "tile.tif", "park.geojson"])
def test_an_input_that_changes_during_a_run_is_a_reason_to_try_later(study, config, name, change):
    study.run(config)
    before = files_in(study / "results")
    with mapping(study, resolution_m=50) as process:
        process.send_signal(signal.SIGSTOP)
        change(study / name)
        process.send_signal(signal.SIGCONT)
        last = json.loads(process.stdout.readlines()[-1])
    assert (process.returncode, last["file"]) == (75, str(study / name))
    assert files_in(study / "results") == before


def test_a_map_too_large_for_the_disk_or_the_limit_is_refused_by_its_key(study, config):
    study.refuses(config + "resolution_m = 1", "resolution_m")
    write_tif(study / "wide.tif", np.full((SIZE, SIZE), 9, "float32"), step=0.1)
    wide = section("atlas", "wide.tif") + "[map]\nresolution_m = 10\n"
    study.refuses(wide, "resolution_m = 10", "limit of")
    assert not (study / "results").exists()


@pytest.mark.parametrize("most_bytes", [300, 5_000, 40_000, 100_000])
def test_a_full_disk_names_the_result_and_the_cause(study, config, most_bytes):
    def limit():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (most_bytes, most_bytes))

    study.run(config)
    before = files_in(study / "results")
    error = events(study, "run", "study.toml", "--no-cache", status=1, preexec_fn=limit)[1]
    assert (study.folder / error["file"]).is_file() and ".offing" not in json.dumps(error)
    assert "too large" in error["cause"] and "free space" in error["remedy"], error
    assert not any(word in error["cause"] for word in ("sqlite", "INSERT", "CREATE")), error
    assert files_in(study / "results") == before


def test_each_long_stage_has_a_bar_that_fills(study, config):
    (study / "study.toml").write_text(config + "resolution_m = 100\n[discover]\ncount = 5")
    shares = defaultdict(list)
    for event in of_kind("progress", events(study, "run", "study.toml")[0]):
        shares[event["stage"]].append(event["done"] / event["total"])
    assert {"Checksums", "Reading layers", "Clipping", "Writing the map", "Writing"} < set(shares)
    assert all(own == sorted(own) and own[-1] == 1 for own in shares.values())
    assert {"Mapping", "Finding zones"} < set(shares)
