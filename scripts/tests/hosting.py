"""What the tests of the QGIS plugin share: a headless QGIS that has installed it, and a site.

OFFING_QGIS_PYTHON names the Python of another QGIS than Debian's, such as ENV/bin/python.
"""

import json
import os
import subprocess
import threading
import tomllib
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import OFFING
from maps import SIZE, elevation, write_tif

PYTHON = Path(os.environ.get("OFFING_QGIS_PYTHON", "/usr/bin/python3"))
PREFIX = PYTHON.parents[1]
UTM = "EPSG:32630"


class Qgis:
    """Its methods are the functions of plugin_host.py."""

    def __init__(self, process, environment):
        self.process, self.environment = process, environment

    def __getattr__(self, name):
        return partial(self.call, name)

    def call(self, name, /, *arguments, **keywords):
        line = json.dumps([name, arguments, keywords], default=str)
        print(line, file=self.process.stdin, flush=True)
        return self.answer()

    def answer(self):
        # A deadlock must fail the test, and not hang it.
        watchdog = threading.Timer(120, self.process.kill)
        watchdog.start()
        line = self.process.stdout.readline()
        watchdog.cancel()
        answer = json.loads(line or '{"fault": "QGIS has ended"}')
        assert "fault" not in answer, answer["fault"]
        return answer["value"]

    def done(self, name, steps=(), as_task=False, **parameters):
        """Runs an algorithm that must succeed."""
        outcome = self.run(name, parameters, steps, as_task)
        assert outcome["outputs"] and not outcome["children"], outcome["error"]
        return outcome

    def refuses(self, name, *words, **parameters):
        outcome = self.run(name, parameters)
        assert outcome["error"] and "Traceback" not in outcome["error"], outcome
        assert all(word in outcome["error"] for word in words), outcome["error"]

    def drawn(self, *shapes, crs=UTM, kind="Polygon", name="Drawn"):
        """A scratch layer with unsaved features, each a pair of a name and WKT."""
        layer = self.add(f"{kind}?crs={crs}&field=name:string", name, "memory")
        self.draw(layer, shapes)
        return layer

    def layer(self, ending="layername=zones"):
        return next(own for own in self.tree() if own["source"].endswith(ending))


@contextmanager
def hosted(home):
    """A QGIS with a fresh profile, and the settings of its libraries that its launcher makes."""
    subprocess.run([OFFING, "qgis-plugin", home / "offing.zip"], check=True, capture_output=True)
    python = PREFIX / "share/qgis/python"
    environment = {
        "HOME": str(home),
        "XDG_RUNTIME_DIR": str(home),
        "TMPDIR": str(home),
        "LANG": "C.UTF-8",
        "PATH": f"{PREFIX}/bin:/bin",
        "PYTHONPATH": f"{python}:{python}/plugins",
        "QT_QPA_PLATFORM": "offscreen",
        "QGIS_PREFIX_PATH": str(PREFIX),
        "QGIS_CUSTOM_CONFIG_PATH": str(home),
        "PROJ_DATA": f"{PREFIX}/share/proj",
        "PROJ_NETWORK": "OFF",
        "GDAL_DATA": f"{PREFIX}/share/gdal",
        "OFFING_BINARY": str(OFFING),
    }
    if Path("/usr") != PREFIX:
        environment["GDAL_DRIVER_PATH"] = f"{PREFIX}/lib/gdalplugins"
    command = [PYTHON, Path(__file__).with_name("plugin_host.py"), home / "offing.zip"]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, env=environment, stdin=pipe, stdout=pipe, text=True) as process:
        qgis = Qgis(process, environment)
        assert qgis.answer()
        yield qgis


@pytest.fixture(name="host", scope="module")
def host_fixture(tmp_path_factory):
    with hosted(tmp_path_factory.mktemp("profile")) as qgis:
        yield qgis


@pytest.fixture(name="qgis")
def qgis_fixture(host):
    """With an empty project."""
    host.start()
    host.configure("", host.environment)
    return host


@pytest.fixture(name="data", scope="session")
def data_fixture(tmp_path_factory, wind):
    """The data parameters for the site of `maps`, whose wind rises to the east."""
    folder = tmp_path_factory.mktemp("data")
    speeds_ms = (7 + np.indices((SIZE, SIZE))[1] / 70).astype("float32")
    return {
        "ATLAS": write_tif(folder / "speed.tif", speeds_ms),
        "BATHYMETRY": write_tif(folder / "bed.tif", elevation()),
        "ERA5": tomllib.loads(wind)["era5"]["paths"],
        "TURBINES": ["IEA-15-240"],
    }


def box(east_km=465, north_km=5705, width_km=6, height_km=4):
    """In UTM, by its south-west corner."""
    west, south = east_km * 1000, north_km * 1000
    east, north = west + width_km * 1000, south + height_km * 1000
    corners = [(west, south), (east, south), (east, north), (west, north), (west, south)]
    return f"POLYGON (({', '.join(f'{x} {y}' for x, y in corners)}))"


def ranking(folder):
    return pd.read_csv(Path(folder, "zones.csv"), dtype={"zone": str}).set_index("zone")


def contents(folder):
    """The files that a user sees, without what QGIS itself keeps beside an open one."""
    paths = (own for own in folder.rglob("*") if own.is_file() and ".offing-cache" not in own.parts)
    return {
        str(own.relative_to(folder)): own.read_bytes()[100 if own.suffix == ".gpkg" else 0 :]
        for own in paths
        if not own.name.endswith(("-wal", "-shm", ".aux.xml"))
    }
