"""The Climate Data Store and the Global Wind Atlas, on two loopback ports.

One port has their APIs, the other their files. A test sets `StandIn`'s attributes to choose what
goes wrong, and reads `log` to see what a client did.
"""

import hashlib
import json
import re
import threading
import time
import uuid
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import numpy as np
from era5_archive import VARIABLES, Archive, grid, hours_of, listed, names_of
from rasterio.io import MemoryFile
from rasterio.transform import from_origin

KEY = "5ec2e7ab-0000-4000-8000-made0up0key0"
DATASET = "reanalysis-era5-single-levels"
ATLAS_LAYERS = {"wind-speed": 9.5, "power-density": 850.0}
ALLOWED = {
    "product_type": ["reanalysis"],
    "variable": list(VARIABLES),
    "year": [str(year) for year in range(1940, 2100)],
    "month": [f"{month:02}" for month in range(1, 13)],
    "day": [f"{day:02}" for day in range(1, 32)],
    "time": [f"{hour:02}:00" for hour in range(24)],
}
OPTIONS = {"data_format": ["grib", "netcdf"], "download_format": ["unarchived", "zip"]}
QUEUE_CAP = "Number of API queued requests for this dataset is temporarily limited."
WAITING = ("accepted", "running")

RETRIEVE = "/api/retrieve/v1"
ROUTES = {
    "messages": "GET /api/catalogue/v1/messages",
    "check_key": "POST /api/profiles/v1/account/verification/pat",
    "describe": f"GET {RETRIEVE}/processes/{DATASET}(?:-timeseries)?",
    "price": f"POST {RETRIEVE}/processes/{DATASET}(?:-timeseries)?/costing",
    "constraints": f"POST {RETRIEVE}/processes/{DATASET}(?:-timeseries)?/constraints",
    "submit": f"POST {RETRIEVE}/processes/{DATASET}(?:-timeseries)?/execution",
    "list": f"GET {RETRIEVE}/jobs",
    "poll": f"GET {RETRIEVE}/jobs/([^/]+)",
    "cancel": f"DELETE {RETRIEVE}/jobs/([^/]+)",
    "results": f"GET {RETRIEVE}/jobs/([^/]+)/results",
    "atlas": r"(?:GET|HEAD) /api/gis/country/([A-Z]{3})/([\w-]+)/(\d+)",
}
NEED_KEY = {"check_key", "submit", "list", "poll", "cancel", "results"}


@dataclass
class Request:
    call: str  # a key of ROUTES, "unknown", or on the second port "download" or "head"
    target: str
    headers: dict  # with names in lower case
    body: bytes
    seconds: float = field(default_factory=time.monotonic)

    @property
    def inputs(self):
        return json.loads(self.body)["inputs"]


@dataclass
class Reply:
    status: int
    body: bytes = b""
    headers: dict = field(default_factory=dict)
    cut_at: int | None = None  # the connection ends after so many bytes of the body
    stalls: bool = False  # and hangs before it ends


HANG_UP = Reply(0)  # not even a status line


def as_json(content, status=200, headers=None):
    headers = {"Content-Type": "application/json", **(headers or {})}
    return Reply(status, json.dumps(content).encode(), headers)


def problem(status, title, headers=None, **fields):
    content = {"type": title, "title": title, "status": status, "trace_id": str(uuid.uuid4())}
    return as_json(content | fields, status, headers)


def gateway_error(status):
    page = f"<html><body><center><h1>{status}</h1></center><hr>nginx</body></html>"
    return Reply(status, page.encode(), {"Content-Type": "text/html"})


def cost(inputs):
    if "location" in inputs:
        return 1
    per_field = 6 if inputs.get("data_format") == "netcdf" else 1
    return per_field * len(listed(inputs, "variable")) * hours_of(inputs).size


def invalid_point_reason(inputs):
    if inputs.keys() != {"variable", "location", "date", "data_format"}:
        return "the inputs are variable, location, date and data_format"
    if not {*listed(inputs, "variable")} <= VARIABLES.keys() - {"land_sea_mask"}:
        return "variable has a value that is not valid"
    if not re.fullmatch(r"\d{4}-\d\d-\d\d/\d{4}-\d\d-\d\d", "".join(listed(inputs, "date"))):
        return "date must be one range"
    return (
        None if inputs["location"].keys() == {"latitude", "longitude"} else "location is not valid"
    )


def invalid_reason(request):
    inputs = request.inputs
    if "-timeseries/" in request.target:
        return invalid_point_reason(inputs)
    for name in inputs.keys() - {*ALLOWED, *OPTIONS, "area"}:
        return f"{name} is not an input of this dataset"
    for name, allowed in (ALLOWED | OPTIONS).items():
        values = listed(inputs, name)
        if any(value not in allowed for value in values) or (name in ALLOWED and not values):
            return f"{name} is missing or has a value that is not valid"
    area = listed(inputs, "area")
    if len(area) != 4 or not -90 <= float(area[2]) <= float(area[0]) <= 90:
        return "area must be north, west, south, east"
    if any(axis.size == 0 for name in names_of(inputs) for axis in grid(name, area)):
        return "the area holds no grid point"
    return None


@dataclass
class Job:
    inputs: dict
    states: list  # the present one first; each poll moves on, and the last one stays
    reason: str = "MARS returned an error: the tape is unreadable"
    expired: bool = False
    asset: dict | None = None
    id: str = field(default_factory=lambda: str(uuid.uuid4()))
    created: str = field(default_factory=lambda: datetime.now(UTC).isoformat()[:26])


class StandIn:
    """Serves from `with` to its end."""

    def __init__(self):
        self.archive = Archive()
        self.licence_accepted = True
        self.disabled_reason = None  # why the dataset takes no requests
        self.cost_limit = 121_000
        self.queue_cap = 3  # a job beyond so many waiting ones is rejected
        self.paused = False  # no job leaves the queue
        self.fates = []  # the Job fields of the next jobs, such as {"states": ["failed"]}
        self.faults = {}  # call -> the replies that its next requests get in place of the truth
        self.notices = []
        self.page_size = 2
        self.links_results = True
        self.relative_href = False
        self.size_error = 0  # added to file:size
        self.checksum = None  # in place of the MD5
        self.honours_range = True
        self.drops = []  # the share of the body at which each of the next downloads breaks
        self.stalls = False  # a breaking download hangs until `release` is set
        self.stalled, self.release = threading.Event(), threading.Event()
        self.log, self.jobs, self.files = [], {}, {}
        self.most_waiting = 0
        self._lock = threading.Lock()

    def __enter__(self):
        self._servers = [serve(self, self._api), serve(self, self._store)]
        self.origin, self.store = (f"http://127.0.0.1:{s.server_port}" for s in self._servers)
        self.url = f"{self.origin}/api"
        return self

    def __exit__(self, *_):
        self.release.set()
        for server in self._servers:
            server.shutdown()
            server.server_close()

    def calls(self, *names):
        return [request for request in self.log if request.call in names]

    def _api(self, method, target, headers, body):
        line = f"{method} {urlsplit(target).path.rstrip('/')}"
        matches = ((call, re.fullmatch(route, line)) for call, route in ROUTES.items())
        call, match = next((each for each in matches if each[1]), ("unknown", None))
        request = Request(call, target, headers, body)
        with self._lock:
            self.log.append(request)
            if self.faults.get(call):
                return self.faults[call].pop(0)
            if not match:
                return problem(404, "not found")
            key = headers.get("private-token")
            if key != KEY and (key or call in NEED_KEY):
                return problem(401, "Authentication failed", detail="operation not allowed")
            if call in ("poll", "cancel", "results"):
                job = self.jobs.get(match[1])
                return getattr(self, f"_{call}")(job) if job else problem(404, "job not found")
            if call in ("price", "constraints", "submit"):
                try:
                    request.inputs.keys()
                except (ValueError, LookupError, TypeError, AttributeError):
                    return problem(422, "invalid parameter", detail="inputs: field required")
            return getattr(self, f"_{call}")(request, *match.groups())

    def _messages(self, _):
        return as_json({"messages": self.notices})

    def _check_key(self, _):
        return as_json({"id": 1, "role": "user"})

    def _describe(self, _):
        inputs = {name: {"title": name} for name in [*ALLOWED, *OPTIONS, "area"]}
        return as_json({"id": DATASET, "version": "1.0.0", "inputs": inputs, "links": []})

    def _constraints(self, _):
        years = [year for year in ALLOWED["year"] if year <= self.archive.last_hour[:4]]
        return as_json(ALLOWED | OPTIONS | {"year": years})

    def _price(self, request):
        reason = invalid_reason(request)
        units = 0 if reason else cost(request.inputs)
        reply = {"id": "size", "cost": float(units), "limit": float(self.cost_limit)}
        reply |= {"request_is_valid": not reason} | ({"invalid_reason": reason} if reason else {})
        return as_json(reply)

    def _submit(self, request):
        if self.disabled_reason:
            return problem(403, "permission denied", detail=self.disabled_reason)
        if reason := invalid_reason(request):
            return problem(400, "invalid request", detail=reason)
        if not self.licence_accepted:
            page = f"{self.origin}/datasets/{DATASET}?tab=download#manage-licences"
            return problem(403, "required licences not accepted", detail=f"Accept them at {page}")
        if cost(request.inputs) > self.cost_limit:
            return problem(403, "cost limits exceeded", detail="Your request is too large.")
        waiting = sum(job.states[0] in WAITING for job in self.jobs.values())
        self.most_waiting = max(self.most_waiting, waiting + 1)
        if waiting >= self.queue_cap:
            fate = {"states": ["rejected"], "reason": QUEUE_CAP}
        elif self.archive.available(hours_of(request.inputs)).empty:
            reason = "None of the data you have requested is available yet."
            reason = "The dates are under embargo." if "location" in request.inputs else reason
            fate = {"states": ["failed"], "reason": reason}
        else:
            fate = {"states": ["running", "successful"]} | (self.fates.pop(0) if self.fates else {})
        job = Job(request.inputs, **fate | {"states": ["accepted", *fate["states"]]})
        self.jobs[job.id] = job
        # Announcements come here alone, and never with a poll.
        metadata = {"datasetMetadata": {"messages": self.notices}}
        return as_json(self._status(job, "monitor") | {"metadata": metadata}, 201)

    def _status(self, job, relation="self"):
        address, state = f"{self.origin}{RETRIEVE}/jobs/{job.id}", job.states[0]
        links = [{"rel": relation, "href": address, "type": "application/json"}]
        dataset = DATASET + "-timeseries" * ("location" in job.inputs)
        status = {"processID": dataset, "type": "process", "jobID": job.id, "status": state}
        status |= {"created": job.created, "updated": job.created, "links": links}
        if state != "accepted":
            status["started"] = job.created
        if state not in WAITING:
            status["finished"] = job.created
            if self.links_results:
                links.append({"rel": "results", "href": f"{address}/results"})
        status["metadata"] = {
            "request": {"ids": job.inputs},
            "log": [[job.created, f"The job is {state}"]],
        }
        return status

    def _poll(self, job):
        if len(job.states) > 1 and not self.paused:
            job.states.pop(0)
        return as_json(self._status(job))

    def _cancel(self, job):
        job.states = ["dismissed"]
        return as_json(self._status(self.jobs.pop(job.id)))

    def _list(self, request):
        start = int(parse_qs(urlsplit(request.target).query).get("cursor", ["0"])[0])
        end = start + self.page_size
        jobs = [self._status(job, "monitor") for job in reversed(self.jobs.values())]
        following = {"rel": "next", "href": f"{self.origin}{RETRIEVE}/jobs?cursor={end}"}
        return as_json({"jobs": jobs[start:end], "links": [following] if jobs[end:] else []})

    def _results(self, job):
        state = job.states[0]
        if state in ("failed", "rejected"):
            title = "The job has failed" if state == "failed" else "The job has been rejected"
            return problem(400, title, traceback=job.reason)
        if state != "successful":
            return problem(404, "results not ready", detail=f"status of {job.id} is '{state}'")
        if job.expired:
            return problem(404, "results expired")
        if not job.asset:
            content, suffix = self.archive.answer(job.inputs)
            path = f"/cache/{job.id}{suffix}"
            self.files[path] = content
            kind = {".grib": "x-grib", ".nc": "netcdf", ".zip": "zip"}[suffix]
            job.asset = {
                "type": f"application/{kind}",
                "href": self.store.removeprefix("http:" * self.relative_href) + path,
                "file:size": len(content) + self.size_error,
                "file:checksum": self.checksum or hashlib.md5(content).hexdigest().lstrip("0"),
            }
        return as_json({"asset": {"value": job.asset}})

    def _atlas(self, _, country, layer, height):
        if country != "DNK" or layer not in ATLAS_LAYERS:
            return gateway_error(404)
        path = f"/country_tifs/{country}_{layer}_{height}m.tif"
        self.files[path] = atlas_layer(ATLAS_LAYERS[layer])
        return Reply(302, headers={"Location": self.store + path})

    def _store(self, method, target, headers, body):
        call = "head" if method == "HEAD" else "download"
        with self._lock:
            self.log.append(Request(call, target, headers, body))
            if self.faults.get(call):
                return self.faults[call].pop(0)
            if (content := self.files.get(target)) is None:
                return gateway_error(404)
            # Ranges are advertised even where they are ignored, as they are behind some proxies.
            tag = f'"{hashlib.md5(content).hexdigest()}"'
            reply, size = Reply(200, content, {"Accept-Ranges": "bytes", "ETag": tag}), len(content)
            asked = re.fullmatch(r"bytes=(\d+)-(\d*)", headers.get("range", ""))
            if asked and self.honours_range and headers.get("if-range", tag) == tag:
                first, last = int(asked[1]), min(int(asked[2] or size), size - 1)
                if first >= size:
                    return Reply(416, headers={"Content-Range": f"bytes */{size}"})
                reply.status, reply.body = 206, content[first : last + 1]
                reply.headers["Content-Range"] = f"bytes {first}-{last}/{size}"
            if call == "download" and self.drops:
                reply.cut_at, reply.stalls = int(len(reply.body) * self.drops.pop(0)), self.stalls
            return reply


def atlas_layer(value):
    """One value from 7 to 9 E and 55 to 56 N, stored as version 4 of the atlas is."""
    step = 0.0025
    profile = {"driver": "GTiff", "width": 800, "height": 400, "count": 1, "dtype": "float32"}
    profile |= {"crs": "EPSG:4326", "nodata": np.nan, "bigtiff": "yes", "compress": "zstd"}
    profile |= {"predictor": 3, "tiled": True, "blockxsize": 512, "blockysize": 512}
    transform = from_origin(7 - step / 2, 56 + step / 2, step, step)
    with MemoryFile() as memory:
        with memory.open(transform=transform, **profile) as file:
            file.write(np.full((1, 400, 800), value, "f4"))
        return memory.read()


def serve(stand_in, answer):
    class Handler(BaseHTTPRequestHandler):
        protocol_version = "HTTP/1.1"
        disable_nagle_algorithm = True

        def handle(self):
            with suppress(ConnectionError):  # a client may be killed at any moment
                super().handle()

        def respond(self):
            headers = {name.lower(): value for name, value in self.headers.items()}
            body = self.rfile.read(int(headers.get("content-length", 0)))
            reply = answer(self.command, self.path, headers, body)
            if reply is HANG_UP or reply.cut_at is not None:
                self.close_connection = True
            if reply is HANG_UP:
                return
            self.send_response(reply.status)
            for name, value in {"Content-Length": len(reply.body), **reply.headers}.items():
                self.send_header(name, str(value))
            self.end_headers()
            if self.command != "HEAD":
                self.wfile.write(reply.body[: reply.cut_at])
            if reply.stalls:
                stand_in.stalled.set()
                stand_in.release.wait(60)

        do_GET = do_HEAD = do_POST = do_DELETE = respond

        def log_message(self, *_):
            pass

    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    return server
