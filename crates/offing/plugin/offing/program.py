"""Finds the `offing` program and starts it."""

from __future__ import annotations

import os
import shutil
import subprocess
from pathlib import Path

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import QgsApplication

from .refusal import Refusal
from .schema import VERSION

SETTING = "OFFING_BINARY"
SETTING_LABEL = "The offing program"
WHERE_TO_SET = f"Settings > Options > Processing > Providers > Offing > {SETTING_LABEL}"

# QGIS points these at its own libraries' data and drivers, which another build cannot read.
OF_QGIS = ("GDAL_", "OGR_", "CPL_", "PROJ_", "GEOTIFF_CSV", "HDF5_PLUGIN_", "NETCDF_PLUGIN_")
# `offing fetch` may start a tool that has a Python of its own.
OF_PYTHON = ("PYTHONHOME", "PYTHONPATH")


def find() -> str:
    """The program's path. One that is named but unfit is never passed over for another."""
    named = {
        f"the setting “{SETTING_LABEL}”": ProcessingConfig.getSetting(SETTING),
        "OFFING_BINARY": os.environ.get("OFFING_BINARY"),
    }
    origin = next((origin for origin, name in named.items() if name), None)
    path = shutil.which(named[origin] if origin else "offing")
    if path is None and origin:
        raise Refusal(
            f"{named[origin]}, which {origin} names, is not a program",
            f"Name the offing program under {WHERE_TO_SET}.",
        )
    if path is None:
        raise Refusal(
            "The offing program was not found",
            f"Install Offing {VERSION}. If it is not on the path, name it in OFFING_BINARY, "
            f"or under {WHERE_TO_SET}.",
        )
    _check_version(path)
    return path


def start(path: str, arguments: list[str]) -> subprocess.Popen[str]:
    try:
        return subprocess.Popen(
            [path, *arguments],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
            env=_environment(),
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError as error:
        raise Refusal(
            f"{path} cannot be started: {error.strerror}",
            f"Name an offing program that is built for this system under {WHERE_TO_SET}.",
        ) from error


def _check_version(path: str) -> None:
    with start(path, ["--version"]) as process:
        try:
            said = process.communicate(timeout=20)[0].strip()
        except subprocess.TimeoutExpired:
            process.kill()
            said = ""
    if not said.startswith("offing ") or process.returncode:
        raise Refusal(
            f"{path} does not answer as Offing does. It says: {said[:500] or 'nothing'}",
            f"Install Offing {VERSION} again, or name the right program under {WHERE_TO_SET}.",
        )
    if said != f"offing {VERSION}":
        raise Refusal(
            f"{path} is {said}, but this plugin is for {VERSION}",
            "Run `offing qgis-plugin` and install the zip that it writes, or name another "
            f"program under {WHERE_TO_SET}.",
        )


def _environment() -> dict[str, str]:
    kept = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(OF_QGIS + OF_PYTHON)
    }
    # The rest of such a path is the user's, and the program may need it.
    for name in kept.keys() & {"LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH"}:
        libraries = Path(QgsApplication.libraryPath())
        folders = kept[name].split(os.pathsep)
        kept[name] = os.pathsep.join(own for own in folders if Path(own) != libraries)
    return kept
