"""The providers that need no account, on one loopback port, with a synthetic country.

A test sets `OpenStandIn`'s attributes to choose what goes wrong, and reads `log`. To try Offing by
hand, run this file: it serves these and the Climate Data Store until Ctrl-C, and prints what to
export in another shell.
"""

import gzip
import json
import re
import threading
from contextlib import suppress
from urllib.parse import parse_qsl, unquote, urlsplit

import numpy as np
import xarray as xr
from cds_stand_in import KEY, Reply, StandIn, as_json, serve
from open_country import Country
from rasterio.io import MemoryFile
from rasterio.transform import from_bounds
from shapely import box, transform
from shapely.geometry import mapping, shape

PATHS = {
    "OFFING_ATLAS_URL": "",
    "OFFING_ETOPO_URL": "/etopo/ETOPO_2022_v1_15s.nc",
    "OFFING_EMODNET_DEPTHS_URL": "/depths/wcs",
    "OFFING_MARINE_REGIONS_URL": "/regions/ows",
    "OFFING_EMODNET_WFS_URL": "/activities/wfs",
    "OFFING_EMODNET_WCS_URL": "/ships/wcs",
    "OFFING_PORTS_URL": "/ports/attributed_ports.geojson",
    "OFFING_OVERPASS_URL": "/overpass/interpreter",
}
XML = {"Content-Type": "text/xml"}
NAMESPACES = (
    'xmlns:ows="http://www.opengis.net/ows/1.1" xmlns:gml="http://www.opengis.net/gml" '
    'xmlns:xlink="http://www.w3.org/1999/xlink"'
)


def addresses(origin):
    """Every provider's variable but the Climate Data Store's."""
    return {name: origin + path for name, path in PATHS.items()}


def exception(text, status=200):
    body = f"<ows:Exception><ows:ExceptionText>{text}</ows:ExceptionText></ows:Exception>"
    report = f"<ows:ExceptionReport {NAMESPACES}>{body}</ows:ExceptionReport>"
    return Reply(status, report.encode(), XML)


def geotiff(values_at, bounds, columns, rows):
    west, south, east, north = bounds
    lon = west + (np.arange(columns) + 0.5) * (east - west) / columns
    lat = north - (np.arange(rows)[:, None] + 0.5) * (north - south) / rows
    profile = {"driver": "GTiff", "count": 1, "dtype": "float32", "crs": "EPSG:4326"}
    profile |= {"nodata": np.nan, "transform": from_bounds(*bounds, columns, rows)}
    with MemoryFile() as memory:
        with memory.open(width=columns, height=rows, tiled=True, **profile) as file:
            file.write(values_at(lon, lat).astype("f4"), 1)
        return Reply(200, memory.read(), {"Content-Type": "image/tiff"})


class OpenStandIn:
    """Serves from `with` to its end. A service is named by the first part of its path."""

    def __init__(self):
        self.country = Country()
        self.layers = None  # in place of the country's
        self.code = "IRL"  # of its seas, where a request names none
        self.most_features = 3  # on a page, whatever is asked
        self.paging = "kept"  # or "ignored"; or "refused", as for a layer without a key
        self.count_error = 0  # added to numberMatched
        self.swaps_axes = False
        self.reads_lon_first = True  # in a box, under the short name of EPSG:4326
        self.depth_sign = 1
        self.faults = {}  # service -> for each of its next requests None, a reply, or its editor
        self.log = []  # of service and target
        self.stalled, self.release = threading.Event(), threading.Event()

    def __enter__(self):
        self._server = serve(self, self._answer)
        self.origin = f"http://127.0.0.1:{self._server.server_port}"
        return self

    def __exit__(self, *_):
        self.release.set()
        self._server.shutdown()
        self._server.server_close()

    def asked(self, service):
        return [target for own, target in self.log if own == service]

    def _answer(self, _method, target, _headers, _body):
        url = urlsplit(target)
        service = url.path.split("/")[1]
        self.log.append((service, target))
        fault = self.faults[service].pop(0) if self.faults.get(service) else None
        if isinstance(fault, Reply):
            return fault
        query = {name.lower(): value for name, value in parse_qsl(url.query)}
        answers = {"api": self._atlas, "etopo": self._erddap, "ports": self._ports}
        answers |= {"depths": self._wcs, "ships": self._wcs, "overpass": self._overpass}
        answers |= {"regions": self._wfs, "activities": self._wfs}
        try:
            reply = answers[service](url, query)
        except (KeyError, TypeError, ValueError) as error:
            return exception(f"The request lacks or misstates {error}", 400)
        return fault(reply) if fault else reply

    def _atlas(self, url, _):
        layer = re.fullmatch(r"/api/gis/country/[A-Z]{3}/([\w-]+)/\d+", url.path)[1]
        own = self.country
        bounds = own.west - 0.05, own.south - 0.05, own.east + 0.3, own.north + 0.05
        size = [round((bounds[axis + 2] - bounds[axis]) / 0.0025) for axis in (0, 1)]
        factor, power = {"wind-speed": (1, 1), "power-density": (1.05, 3)}[layer]
        return geotiff(lambda lon, lat: factor * own.speed_ms(lon, lat) ** power, bounds, *size)

    def _erddap(self, url, _):
        """Each value in round brackets stands for the nearest pixel's centre."""
        axis = r"\[\((\S+?)\):(\d+):\((\S+?)\)\]"
        asked = [float(own) for own in re.fullmatch(f"z{axis}{axis}", unquote(url.query)).groups()]
        axes = {}
        for name, end, (first, stride, last) in [
            ("latitude", 90, asked[:3]),
            ("longitude", 180, asked[3:]),
        ]:
            if not -end <= first <= last <= end:
                return Reply(404, b'Error {\n code=404;\n message="beyond the axis";\n}')
            index = np.arange(int((first + end) * 240), int((last + end) * 240) + 1, int(stride))
            unit = "degrees_north" if end == 90 else "degrees_east"
            axes[name] = (name, (index + 0.5) / 240 - end, {"units": unit})
        z = self.country.elevation_m(axes["longitude"][1], axes["latitude"][1][:, None])
        variable = (list(axes), z.astype("f4"), {"units": "meters", "positive": "up"})
        return Reply(200, bytes(xr.Dataset({"z": variable}, axes).to_netcdf(engine="scipy")))

    def _ports(self, *_):
        """As the real file is: Windows-1252, with stray text after its end."""
        content = {"type": "FeatureCollection", "features": self.country.ports()}
        return Reply(200, (json.dumps(content, ensure_ascii=False) + "\nstray").encode("cp1252"))

    def _overpass(self, _, query):
        edges = re.search(r'"substation"\].*?\(([-\d.,]+)\)', query["data"])[1]
        south, west, north, east = map(float, edges.split(","))
        elements = []
        for number, ((lon, lat), tags) in enumerate(self.country.substations()):
            place = {"lon": lon, "lat": lat}
            own = {"type": "way", "center": place} if number % 2 else {"type": "node", **place}
            if west <= lon <= east and south <= lat <= north:
                elements.append(own | {"id": number, "tags": {"power": "substation", **tags}})
        return as_json({"version": 0.6, "elements": elements})

    def emodnet_m(self, lon, lat):
        """A metre shallower than ETOPO, so that a test can tell them apart, and blank on land."""
        elevation_m = self.country.elevation_m(lon, lat)
        return np.where(elevation_m < 0, self.depth_sign * (elevation_m + 1), np.nan)

    def _wcs(self, url, query):
        is_depth = url.path.startswith("/depths")
        name = "emodnet:mean" if is_depth else "emodnet:vesseldensity_allavg"
        request = query["request"].lower()
        if request != "getcoverage":
            return Reply(
                200, coverage_description(request, name, self.origin + url.path).encode(), XML
            )
        if (query["coverage"], query["version"], query["crs"]) != (name, "1.0.0", "EPSG:4326"):
            return exception("Could not find that coverage")
        bounds = [float(own) for own in query["bbox"].split(",")]
        size = [
            int(query.get(pixels) or round((bounds[axis + 2] - bounds[axis]) / float(query[step])))
            for axis, (pixels, step) in enumerate([("width", "resx"), ("height", "resy")])
        ]
        return geotiff(self.emodnet_m if is_depth else self.country.ship_hours, bounds, *size)

    def _wfs(self, url, query):
        code = re.search(r"iso_ter1='(\w+)'", query.get("cql_filter", ""))
        code = code[1] if code else self.code
        layers = {f"emodnet:{k}": v for k, v in (self.layers or self.country.layers()).items()}
        if url.path.startswith("/regions"):
            layers = {"MarineRegions:eez": self.country.seas(code)}
            layers["MarineRegions:eez_12nm"] = self.country.seas(code, 0.25)
        request = query["request"].lower()
        if request != "getfeature":
            return Reply(200, feature_description(request, layers).encode(), XML)
        name = query.get("typenames") or query["typename"]
        if name not in layers:
            return exception(f"Feature type {name} unknown", 400)
        features = [own | {"id": f"{name}.{n}"} for n, own in enumerate(layers[name])]
        if "bbox" in query:
            *edges, system = query["bbox"].split(",")
            order = (0, 1, 2, 3) if system == "EPSG:4326" and self.reads_lon_first else (1, 0, 3, 2)
            edges = [float(edges[at]) for at in order]
            features = [own for own in features if shape(own["geometry"]).intersects(box(*edges))]
        if query.get("resulttype") == "hits":
            hits = f'<FeatureCollection numberMatched="{len(features)}" numberReturned="0"/>'
            return Reply(200, hits.encode(), XML)
        return self._page(features, query)

    def _page(self, features, query):
        if "startindex" in query and self.paging == "refused":
            return exception("Cannot do natural order without a primary key", 400)
        start = int(query.get("startindex", 0)) if self.paging == "kept" else 0
        page = features[start:][: min(int(query.get("count", 10**6)), self.most_features)]
        for own in page:
            if "propertyname" in query:
                own["geometry"] = None
            elif self.swaps_axes:
                own["geometry"] = mapping(transform(shape(own["geometry"]), np.fliplr))
        counts = {"numberMatched": len(features) + self.count_error, "numberReturned": len(page)}
        return as_json({"type": "FeatureCollection", "features": page, **counts})


def gzipped(reply):
    return Reply(200, gzip.compress(reply.body), reply.headers | {"Content-Encoding": "gzip"})


def dropped(reply, stalls=False):
    return Reply(200, reply.body, reply.headers, len(reply.body) // 2, stalls)


def feature_description(request, layers):
    if request == "getcapabilities":
        entry = "<FeatureType><Name>{}</Name><DefaultCRS>EPSG:4326</DefaultCRS></FeatureType>"
        paging = "<ows:DefaultValue>TRUE</ows:DefaultValue>"
        return f"""<WFS_Capabilities version="2.0.0" {NAMESPACES}><ows:OperationsMetadata>
            <ows:Constraint name="ImplementsResultPaging">{paging}</ows:Constraint>
            </ows:OperationsMetadata><FeatureTypeList>{"".join(map(entry.format, layers))}
            </FeatureTypeList></WFS_Capabilities>"""
    entry = """<element name="{0}" type="{0}Type" substitutionGroup="gml:AbstractFeature"/>
        <complexType name="{0}Type"><complexContent><extension base="gml:AbstractFeatureType">
        <sequence><element name="the_geom" type="gml:GeometryPropertyType"/>
        <element name="name" type="string"/></sequence>
        </extension></complexContent></complexType>"""
    types = "".join(entry.format(name.split(":")[1]) for name in layers)
    return f'<schema xmlns="http://www.w3.org/2001/XMLSchema" {NAMESPACES}>{types}</schema>'


def coverage_description(request, name, address):
    head = f'version="1.0.0" xmlns="http://www.opengis.net/wcs" {NAMESPACES}'
    if request == "getcapabilities":
        return f"""<WCS_Capabilities {head}><Capability><Request><DescribeCoverage><DCPType><HTTP>
            <Get><OnlineResource xlink:href="{address}?"/></Get></HTTP></DCPType></DescribeCoverage>
            </Request></Capability><ContentMetadata><CoverageOfferingBrief><name>{name}</name>
            <label>Synthetic</label>
            <lonLatEnvelope><gml:pos>-36 15</gml:pos><gml:pos>43 90</gml:pos>
            </lonLatEnvelope></CoverageOfferingBrief></ContentMetadata></WCS_Capabilities>"""
    step = 1 / 960
    return f"""<CoverageDescription {head}><CoverageOffering><name>{name}</name>
        <domainSet><spatialDomain><gml:RectifiedGrid dimension="2" srsName="EPSG:4326">
        <gml:limits><gml:GridEnvelope><gml:low>0 0</gml:low><gml:high>75839 71999</gml:high>
        </gml:GridEnvelope></gml:limits><gml:axisName>x</gml:axisName><gml:axisName>y</gml:axisName>
        <gml:origin><gml:pos>{-36 + step / 2} {90 - step / 2}</gml:pos></gml:origin>
        <gml:offsetVector>{step} 0</gml:offsetVector><gml:offsetVector>0 {-step}</gml:offsetVector>
        </gml:RectifiedGrid></spatialDomain></domainSet>
        <supportedCRSs><requestResponseCRSs>EPSG:4326</requestResponseCRSs></supportedCRSs>
        <supportedFormats><formats>GeoTIFF</formats></supportedFormats>
        </CoverageOffering></CoverageDescription>"""


def main():
    with OpenStandIn() as providers, StandIn() as cds, suppress(KeyboardInterrupt):
        variables = addresses(providers.origin) | {"CDSAPI_URL": cds.url}
        variables |= {"CDSAPI_RC": "/nonexistent", "ECMWF_DATASTORES_RC_FILE": "/nonexistent"}
        variables |= {"NO_PROXY": "127.0.0.1", "no_proxy": "127.0.0.1"}
        variables |= {"OFFING_TODAY": "2021-06-15", "OFFING_RETRY_SECONDS": "0.05"}
        lines = [f"export {name}={value}" for name, value in variables.items()]
        print(*lines, f"# For ERA5 too: export CDSAPI_KEY={KEY}", sep="\n")
        print("# Every country's sea is 7 to 8.5 E and 55.1 to 55.9 N.", flush=True)
        threading.Event().wait()


if __name__ == "__main__":
    main()
