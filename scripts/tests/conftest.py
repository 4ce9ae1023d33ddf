"""Tests that drive the built binary, with Python's libraries as independent readers and writers."""

import csv
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pandas as pd
import pytest
from era5_forms import synthetic_year

ROOT = Path(__file__).resolve().parents[2]
OFFING = Path(os.environ.get("OFFING_BINARY", ROOT / "target/debug/offing"))


class Study:
    """A folder with a study in it."""

    def __init__(self, folder):
        self.folder = Path(folder)
        self.folder.mkdir(parents=True, exist_ok=True)

    def __truediv__(self, name):
        return self.folder / name

    def offing(self, *arguments, **options):
        command = [OFFING, *arguments]
        options = {"capture_output": True, "text": True, "timeout": 120, **options}
        return subprocess.run(command, cwd=self.folder, check=False, **options)

    def attempt(self, config, command="run"):
        (self / "study.toml").write_text(config)
        return self.offing(command, "study.toml")

    def run(self, config, command="run"):
        """Runs a config that must succeed."""
        process = self.attempt(config, command)
        assert process.returncode == 0, process.stderr
        return process

    def refuses(self, config, *words):
        """Runs a config that must give status 2 and a message with all the words."""
        process = self.attempt(config)
        assert process.returncode == 2, process.stderr
        error = process.stderr[process.stderr.index("error: ") :]
        assert all(word in error for word in words), error

    def config_for_elsewhere(self):
        """The demo's config for the zones that it gives, with whole paths to what is in data/.

        It is quicker for having three years, and no map beyond the boundary.
        """
        config = re.sub(r"\[discover]\n(.+\n)*", "", (self / "study.toml").read_text())
        config = re.sub(r"bounds = .*", "farm_mw = 450", config)
        config = config.replace("first_year = 2012", "first_year = 2019")
        return config.replace('"data/', f'"{self.folder}/data/')

    def three_years(self):
        """An [era5] with the demo's last three years."""
        return f'[era5]\npaths = "{self.folder}/data/*era5*"\nfirst_year = 2019\n'

    def table(self, name):
        with (self / f"results/{name}.csv").open(newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    def manifest(self):
        return json.loads((self / "results/run.json").read_text())

    def warnings(self):
        return {warning["code"] for warning in self.manifest()["warnings"]}

    def warned(self, code):
        """The messages of one code, as one text."""
        warnings = self.manifest()["warnings"]
        return " ".join(own["message"] for own in warnings if own["code"] == code)

    def notes(self):
        return " ".join(self.manifest()["notes"])

    def frame(self, name):
        return pd.read_csv(self / f"results/{name}.csv", dtype={"period": str})


@pytest.fixture
def study(tmp_path):
    return Study(tmp_path)


@pytest.fixture(scope="session")
def wind(tmp_path_factory):
    """A config's [era5], with a synthetic year over the site of `maps`."""
    path = tmp_path_factory.mktemp("wind") / "2020.nc"
    lons, lats = (-4.0, -3.75, -3.5, -3.25, -3.0), (52.0, 51.75, 51.5, 51.25, 51.0)
    cell = synthetic_year(lons=lons[:1], lats=lats[:1])
    cell.reindex(longitude=list(lons), latitude=list(lats), method="nearest").to_netcdf(path)
    return f'[era5]\npaths = "{path}"\n'


@pytest.fixture(scope="session")
def reference():
    """The folder of real files. A test that asks for it is skipped without one."""
    if not os.environ.get("OFFING_REFERENCE"):
        pytest.skip("needs OFFING_REFERENCE")
    return (ROOT / os.environ["OFFING_REFERENCE"]).resolve()


@pytest.fixture
def reported(study, reference):
    """Copies a fault's folder into the study, and gives its config."""

    def copy(name):
        for path in (reference / "faults" / name).iterdir():
            shutil.copyfile(path, study / path.name)
        return (study / "study.toml").read_text()

    return copy


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """The demo, run once. Tests leave it as it is."""
    study = Study(tmp_path_factory.mktemp("demo"))
    assert study.offing("demo", study.folder).returncode == 0
    return study


@pytest.fixture(scope="session")
def awkward(demo, tmp_path_factory):
    """The demo under names that formats give a meaning to, with the names of its zones.

    It also has what the demo leaves out: a mast, hydrogen, pumping, judgements and a search.
    """
    names = ['<b>A & "B"</b> <img src=x>', "=1+1", "../Île d'Yeu\\Nord/Süd", "خليج وهران"]
    config = demo.config_for_elsewhere()
    for plain, name in zip(("West Bank", "Cape", "Gulf", "Outer Deep"), names, strict=True):
        config = config.replace(f'"{plain}"', json.dumps(name))
    for plain in ("Synthetic demo coast", "Dearer capital"):
        config = config.replace(f'"{plain}"', json.dumps(names[0]))
    config = config.replace('model = "IEA-10-198"', 'model = "IEA-10-198"\nid = "<i>V/10</i>"')
    config = config.replace('layout = "grid"', 'effort = 0.01\nlayout = "optimised"')
    config = re.sub(r"weight = .*\n", "", config)
    config += f"""
        [score]
        pairwise = [[2, 4, 3], [3, 2], ["1/2"]]
        [hydrogen]
        [pumping]
        head_m = [50]
        [[station]]
        id = "Mast"
        path = "{demo.folder}/data/synthetic_mast.csv"
        lon = -30.72
        lat = 45.28
    """
    study = Study(tmp_path_factory.mktemp("awkward"))
    study.run(config.replace("hourly = false", "hourly = true"))
    return study, names
