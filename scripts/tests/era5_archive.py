"""A synthetic ERA5 archive, which answers a request with the file that the real one would send."""

import io
import itertools
import math
import tempfile
import threading
import zipfile
from datetime import datetime
from pathlib import Path

import eccodes
import numpy as np
import pandas as pd
import xarray as xr
from era5_forms import PARAMETERS, UNITS, write_new

VARIABLES = {
    "10m_u_component_of_wind": "u10",
    "10m_v_component_of_wind": "v10",
    "100m_u_component_of_wind": "u100",
    "100m_v_component_of_wind": "v100",
    "2m_temperature": "t2m",
    "2m_dewpoint_temperature": "d2m",
    "surface_pressure": "sp",
    "significant_height_of_combined_wind_waves_and_swell": "swh",
    "land_sea_mask": "lsm",
}
COAST_LON = 8.4  # land lies east of it
PROVISIONAL_FACTOR = 1.1  # on winds and waves, so that a month left provisional shows in a mean

# GRIB1's reference value (as an IBM float, then as a number) and binary scale, for 16 bits.
PACKING = dict.fromkeys(["u10", "v10", "u100", "v100"], ("c2400000", -64, -9)) | {
    "t2m": ("43100000", 256, -10),
    "d2m": ("43100000", 256, -10),
    "sp": ("45100000", 65536, 0),
    "swh": ("00000000", 0, -11),
    "lsm": ("00000000", 0, -15),
}
LIBRARIES = threading.Lock()  # neither ecCodes nor HDF5 is safe across threads


class Archive:
    """Hourly from 1940 to `last_hour`: final up to `last_final_hour`, ERA5T after it."""

    def __init__(self, last_hour="2021-06-10 23:00", last_final_hour="2021-03-31 23:00"):
        self.last_hour = last_hour
        self.last_final_hour = last_final_hour
        self.gaps = []  # (first, last) hours that replies leave out
        self.repeated_hours = 0  # so many of a GRIB reply's first hours come again at its end
        self.form = None  # "netcdf" or "zip", whatever was asked for

    def values(self, name, times, lons, lats):
        """Indexed by time, latitude and longitude."""
        hours = (times - pd.Timestamp("2000-01-01")) / pd.Timedelta(hours=1)
        phase = 2 * np.pi * np.asarray(hours)[:, None, None] / 8766
        lon, lat = np.meshgrid((np.asarray(lons) + 180) % 360 - 180, lats)
        cell = 1 + 0.1 * np.sin(2 * lon) + 0.1 * np.cos(3 * lat)
        provisional = np.where(self.is_provisional(times), PROVISIONAL_FACTOR, 1)[:, None, None]
        if name in ("u100", "u10"):
            values = (3 + 7 * np.sin(13.3 * phase) + 4 * np.sin(5.1 * phase)) * cell * provisional
        elif name in ("v100", "v10"):
            values = (6 * np.cos(7.7 * phase) + 3 * np.sin(2.2 * phase)) * cell * provisional
        elif name == "swh":
            values = (2 + 1.5 * np.sin(17.4 * phase)) * cell * provisional
            values = np.where(lon > COAST_LON, np.nan, values)
        elif name == "lsm":
            values = (lon > COAST_LON) + 0 * phase
        elif name == "sp":
            values = 101000 + 1200 * np.sin(11 * phase) * cell
        else:
            values = {"t2m": 283, "d2m": 280}[name] - 7 * np.cos(phase) + cell
        return values * 0.8 if name in ("u10", "v10") else values

    def mean_speed_ms(self, lon, lat, first_hour, last_hour):
        times = pd.date_range(first_hour, last_hour, freq="h")
        return np.hypot(*(self.values(n, times, [lon], [lat]) for n in ("u100", "v100"))).mean()

    def is_provisional(self, times):
        return times > pd.Timestamp(self.last_final_hour)

    def available(self, times):
        kept = (times >= "1940-01-01") & (times <= self.last_hour)
        for first, last in self.gaps:
            kept &= (times < first) | (times > last)
        return times[kept]

    def answer(self, inputs):
        """The file's bytes and suffix, or None if no hour asked for is in the archive."""
        times = self.available(hours_of(inputs))
        if times.empty:
            return None
        names, area = names_of(inputs), inputs.get("area")
        with LIBRARIES:
            if not area:
                files = self._point_files(names, times, **inputs["location"])
            elif self.form == "netcdf" or inputs.get("data_format") == "netcdf":
                files = self._netcdf_files(names, times, area)
            else:
                files = {"data.grib": self._grib(names, times, area)}
        if area and len(files) == 1 and "zip" not in (self.form, inputs.get("download_format")):
            [(name, content)] = files.items()
            return content, Path(name).suffix
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            for name, content in files.items():
                archive.writestr(name, content)
        return buffer.getvalue(), ".zip"

    def _point_files(self, names, times, longitude, latitude):
        """The time-series product: the nearest cell as scalars, and no expver."""
        lon, lat = (round(own * 4) / 4 for own in (longitude, latitude))
        data = xr.Dataset(coords={"valid_time": times, "latitude": lat, "longitude": lon})
        for name in names:
            values = self.values(name, times, [lon], [lat]).ravel().astype("f4")
            data[name] = ("valid_time", values, {"units": UNITS[name]})
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "reanalysis-era5-single-levels-timeseries-sfcx1y2z3.nc"
            write_new(data, path)
            return {path.name: path.read_bytes()}

    def _grib(self, names, times, area):
        """A row of bytes for each hour, holding a message for each variable."""
        rows = np.hstack([self._messages(name, times, *grid(name, area)) for name in names])
        return rows.tobytes() + rows[: self.repeated_hours].tobytes()

    def _messages(self, name, times, lons, lats):
        values = self.values(name, times, lons, lats).reshape(times.size, -1)
        present = ~np.isnan(values[0])
        reference_hex, reference, scale = PACKING[name]
        packed = np.round((values[:, present] - reference) / 2.0**scale).astype(">u2", order="C")
        data_bytes = 2 * int(present.sum())
        head = grib_header(name, lons, lats, present)
        # The data section: its length, 8 unused bits, scale, reference, 16 bits a value.
        head += (12 + data_bytes).to_bytes(3) + b"\x08"
        head += (abs(scale) | 0x8000 * (scale < 0)).to_bytes(2)
        head += bytes.fromhex(reference_hex) + b"\x10"
        message = bytearray(head + bytes(data_bytes + 1) + b"7777")
        message[4:7] = len(message).to_bytes(3)
        message += bytes(-len(message) % 120)

        rows = np.tile(np.frombuffer(message, "u1"), (times.size, 1))
        rows[:, len(head) : len(head) + data_bytes] = packed.view("u1")
        century, year = np.divmod(times.year.to_numpy() - 1, 100)
        octets = {13: year + 1, 14: times.month, 15: times.day, 16: times.hour, 25: century + 1}
        octets[49] = np.where(self.is_provisional(times), ord("5"), ord("1"))
        for octet, column in octets.items():  # of section 1, which follows 8 bytes
            rows[:, 7 + octet] = column
        return rows

    def _netcdf_files(self, names, times, area):
        files = {}
        for stream in ("oper", "wave"):
            members = [name for name in names if (name == "swh") == (stream == "wave")]
            if not members:
                continue
            lons, lats = grid(members[0], area)
            axes = {"valid_time": times, "latitude": lats, "longitude": lons}
            data = xr.Dataset(coords=axes)
            for name in members:
                units = {"units": (UNITS | {"swh": "m", "lsm": "(0 - 1)"})[name]}
                data[name] = (list(axes), self.values(name, times, lons, lats).astype("f4"), units)
            versions = np.where(self.is_provisional(times), "0005", "0001").astype(object)
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder) / f"data_stream-{stream}_stepType-instant.nc"
                write_new(data.assign_coords(number=0, expver=("valid_time", versions)), path)
                files[path.name] = path.read_bytes()
        return files


def listed(inputs, field):
    value = inputs.get(field, [])
    return value if isinstance(value, list) else [value]


def names_of(inputs):
    return [VARIABLES[variable] for variable in listed(inputs, "variable")]


def hours_of(inputs):
    """The cross product of the date lists, less the days that no calendar has."""
    if "date" in inputs:
        first, last = listed(inputs, "date")[0].split("/")
        return pd.date_range(first, f"{last} 23:00", freq="h")
    days = []
    for date in itertools.product(*(listed(inputs, f) for f in ("year", "month", "day"))):
        try:
            days.append(datetime(*map(int, date)))
        except ValueError:
            continue
    hours = np.array([int(time[:2]) for time in listed(inputs, "time")], "m8[h]")
    return pd.DatetimeIndex(np.unique(np.array(days, "M8[s]")[:, None] + hours))


def grid(name, area):
    """The native points inside [north, west, south, east]."""
    north, west, south, east = map(float, area)
    east += 360 * (east < west)
    step = 0.5 if name == "swh" else 0.25

    def points(low, high):
        return np.arange(math.ceil(low / step), math.floor(high / step) + 1) * step

    return points(west, east), points(south, north)[::-1]


def grib_header(name, lons, lats, present):
    """What ecCodes writes before the data section."""
    step = 0.5 if name == "swh" else 0.25
    keys = {
        "marsClass": "ea",
        "marsType": "an",
        "marsStream": "wave" if name == "swh" else "oper",
        "experimentVersionNumber": "0001",
        "paramId": PARAMETERS[name],
        "Ni": lons.size,
        "Nj": lats.size,
        "latitudeOfFirstGridPointInDegrees": float(lats[0]),
        "latitudeOfLastGridPointInDegrees": float(lats[-1]),
        "longitudeOfFirstGridPointInDegrees": float(lons[0]),
        "longitudeOfLastGridPointInDegrees": float(lons[-1]),
        "iDirectionIncrementInDegrees": step,
        "jDirectionIncrementInDegrees": step,
        "bitmapPresent": int(name == "swh"),
    }
    handle = eccodes.codes_grib_new_from_samples("regular_ll_sfc_grib1")
    for key, value in keys.items():
        eccodes.codes_set(handle, key, value)
    eccodes.codes_set_values(handle, np.where(present, 1.0, 9999.0))
    head = eccodes.codes_get_message(handle)[: eccodes.codes_get(handle, "offsetSection4")]
    eccodes.codes_release(handle)
    return head
