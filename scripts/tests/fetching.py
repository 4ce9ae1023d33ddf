"""What the tests of `offing fetch` share: a study whose every address is the stand-in's."""

import os
import subprocess
from collections import Counter

import pytest
from cds_stand_in import KEY, StandIn
from conftest import OFFING, Study
from era5_archive import hours_of, names_of
from open_stand_in import addresses

CELL = (7.75, 55.5)  # ERA5's nearest to the zone


def config(first_year=2020, last_year=2020, fetch="", more="", lon=7.8, lat=55.49):
    years = {"first_year": first_year, "last_year": last_year}
    years = "\n".join(f"{key} = {year}" for key, year in years.items() if year)
    return f"""[era5]\npaths = "era5"\n{years}\n[fetch]\n{fetch}\n{more}
[[zone]]\nid = "A"\nlon = {lon}\nlat = {lat}\n[[turbine]]\nmodel = "IEA-15-240"\n"""


class FetchingStudy(Study):
    """Its environment is built from nothing, so no proxy, key or tool of the user's is in it."""

    def __init__(self, folder, cds):
        super().__init__(folder / "study")
        self.cds, self.home, self.tools = cds, folder / "home", folder / "bin"
        self.home.mkdir()
        self.tools.mkdir()
        self.environment = {
            "HOME": str(self.home),
            "PATH": str(self.tools),
            "CDSAPI_URL": cds.url,
            "CDSAPI_KEY": KEY,
            # A test that is to reach these starts their stand-in. Here they get "not found".
            **addresses(cds.origin),
            "OFFING_RETRY_SECONDS": "0.002",
            "OFFING_TODAY": "2021-06-15",
        }
        for name in {"LD_LIBRARY_PATH", "PROJ_DATA", "GDAL_DATA"} & os.environ.keys():
            self.environment[name] = os.environ[name]
        self.configure()

    def configure(self, **changes):
        (self / "study.toml").write_text(config(**changes))

    def fetch(self, *options, status=0, says=()):
        """Gives all that it printed. Whatever happens, the key must have stayed secret."""
        process = self.offing("fetch", "study.toml", *options, env=self.environment, timeout=30)
        text = process.stdout + process.stderr
        assert process.returncode == status, text
        assert all(word.lower() in text.lower() for word in says), text
        assert KEY not in text
        assert not [name for name, content in self.files().items() if KEY.encode() in content]
        for request in self.cds.calls("download", "head", "atlas"):
            assert KEY not in repr(request)
        assert not [request for request in self.cds.log if KEY in request.target]
        assert not self.cds.calls("unknown")
        return text

    def start_fetch(self):
        command = [OFFING, "fetch", "study.toml"]
        return subprocess.Popen(command, cwd=self.folder, env=self.environment)

    def fetches_nothing(self):
        self.cds.log.clear()
        self.fetch()
        assert not self.cds.calls("submit", "download", "atlas")

    def files(self):
        paths = (path for path in self.folder.rglob("*") if path.is_file())
        return {str(path.relative_to(self.folder)): path.read_bytes() for path in paths}

    def climate(self, period="all"):
        process = self.offing("run", "study.toml")
        assert process.returncode == 0, process.stderr
        return next(row for row in self.table("climate") if row["period"] == period)

    def has_the_archives_year(self, year=2020, cell=CELL):
        row = self.climate(str(year))
        mean = self.cds.archive.mean_speed_ms(*cell, f"{year}-01-01", f"{year}-12-31 23:00")
        assert (row["complete"], int(row["steps"])) == ("true", 8760 + 24 * (year % 4 == 0))
        assert float(row["mean_speed_ms"]) == pytest.approx(mean, abs=1e-3)
        return row

    def holds_whole_downloads_only(self):
        """Of the files that a run would read."""
        for path in (self / "era5").glob("[!.]*"):
            if path.suffix in (".grib", ".nc", ".zip"):
                assert path.read_bytes() in self.cds.files.values(), path


def hours_asked(requests, name="u100"):
    """How often each hour of a variable was asked for."""
    inputs = (request.inputs for request in requests)
    return Counter(hour for each in inputs if name in names_of(each) for hour in hours_of(each))


@pytest.fixture(name="cds")
def cds_fixture():
    with StandIn() as stand_in:
        yield stand_in


@pytest.fixture(name="site")
def site_fixture(tmp_path, cds):
    return FetchingStudy(tmp_path, cds)
