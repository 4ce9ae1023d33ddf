"""`offing fetch` for depths, boundaries and open layers, and `offing init --country`."""

import json
import signal
import subprocess
from functools import partial

import numpy as np
import pytest
import rasterio
from cds_stand_in import HANG_UP, KEY, Reply, as_json, gateway_error
from fetching import FetchingStudy, cds_fixture  # noqa: F401
from open_country import Country, feature
from open_stand_in import OpenStandIn, addresses, dropped, exception, gzipped
from shapely import Point

REEFS = '[[exclusion]]\npath = "data/natura2000.geojson"\n'
DEPTHS = '[bathymetry]\npath = "depths.tif"\n'


class OpenStudy(FetchingStudy):
    def __init__(self, folder, cds, providers):
        super().__init__(folder, cds)
        (self / "study.toml").unlink()
        self.providers = providers
        self.environment |= addresses(providers.origin)
        del self.environment["CDSAPI_KEY"]

    def write(self, fetch, more="", lon=7.8, lat=55.5, margin_km=60):
        zone = f'[[zone]]\nid = "A"\nlon = {lon}\nlat = {lat}\n'
        (self / "study.toml").write_text(f"[fetch]\nmargin_km = {margin_km}\n{fetch}\n{more}{zone}")

    def does(self, *arguments):
        process = self.offing(*arguments, env=self.environment)
        assert process.returncode == 0, process.stdout + process.stderr
        return process.stdout + process.stderr

    def features(self, name):
        return json.loads((self / f"data/{name}.geojson").read_text())["features"]

    def asks_nothing(self):
        self.providers.log.clear()
        self.fetches_nothing()
        assert not self.providers.log

    def sources(self):
        return {own["name"]: own for own in self.manifest()["sources"]}


@pytest.fixture(name="providers")
def providers_fixture():
    with OpenStandIn() as stand_in:
        yield stand_in


@pytest.fixture(name="site")
def site_fixture(tmp_path, cds, providers):
    return OpenStudy(tmp_path, cds, providers)


def holds(path, values_at):
    with rasterio.open(path) as file:
        values, at = file.read(1), file.transform
    lon = at.c + (np.arange(values.shape[1]) + 0.5) * at.a
    lat = at.f + (np.arange(values.shape[0])[:, None] + 0.5) * at.e
    np.testing.assert_allclose(values, values_at(lon, lat), rtol=1e-5)


def test_three_commands_give_zones_and_costs_and_a_key_adds_era5(site, providers, cds):
    providers.country = Country(7.6, 55.2, 8.5, 55.7)
    site.does("init", "--country", "IRL")
    listing = site.does("fetch", "--dry-run")
    assert all(name in listing for name in ("boundary.geojson", "depths.tif", "pipelines"))
    assert not providers.log and not cds.log and list(site.files()) == ["study.toml"]

    said = site.does("fetch")
    assert all(words in said for words in ("ERA5 was skipped", ".cdsapirc", "Far Isles", "Strip"))
    assert "Nothing in the config uses" not in said and not cds.log
    assert [own["properties"]["voltage_kv"] for own in site.features("substations")] == [400, 220]
    site.does("run")
    zones = site.frame("zones")
    assert len(zones) >= 2 and set(zones.yield_source) == {"atlas"}
    assert zones.lcoe_per_mwh.between(40, 250).all() and zones.lon.between(7.6, 8.5).all()
    assert set(site.frame("farm").grid_point) <= {"North", "South"}
    with rasterio.open(site / "results/map/eligible.tif") as file:
        assert file.bounds == pytest.approx((7.6, 55.2, 8.5, 55.7), abs=0.003)
    page = (site / "results/report.html").read_text()
    assert {"atlas", "etopo", "eez", "ports", "natura2000"} < site.sources().keys()
    assert site.sources()["substations"]["licence"] in page and "OpenStreetMap" in page
    assert "military_areas.geojson is empty" in site.notes()
    assert not {"outgrown-download", "untested-exclusion"} & site.warnings()

    config = (site / "study.toml").read_text()
    years = "first_year = 2020\nlast_year = 2020"
    (site / "study.toml").write_text(config.replace("# first_year = 2015", years))
    site.environment["CDSAPI_KEY"] = KEY
    providers.log.clear()
    assert "skipped" not in site.does("fetch") and not providers.log
    site.does("run")
    assert set(site.frame("zones").yield_source) == {"era5"} and "era5" in site.sources()
    assert "ERA5" in " ".join(site.manifest()["changes_in_words"])
    site.asks_nothing()


def test_era5_is_asked_for_the_sea_within_the_depth_limit(site, providers):
    providers.country = Country(6, 55.2, 8.5, 55.7)
    site.does("init", "--country", "IRL")
    site.fetch()
    site.fetch("--dry-run", "--set", "screening.max_depth_m=5000", says=["west 5.5, south 55,"])
    site.fetch("--dry-run", "--set", "screening.max_depth_m=15", says=["west 7.5, south 55,"])


def test_the_config_of_bounds_needs_no_download_by_hand(site, providers):
    providers.code = "DNK"
    site.does("init", "--bounds", "7,55,8.5,56")
    assert "by hand" not in site.does("fetch")
    assert all("/DNK/" in target for target in providers.asked("api"))
    site.does("run")
    assert float(site.table("zones")[0]["net_cf"]) > 0.3
    site.asks_nothing()


@pytest.mark.parametrize(
    ("code", "words"), [("CHE", "Switzerland"), ("XYZ", "XYZ"), ("Ireland", "give IRL")]
)
def test_a_country_without_a_sea_or_a_code_is_refused(site, code, words):
    process = site.offing("init", "--country", code)
    assert process.returncode == 2 and words in process.stderr and not site.files()


def test_bounds_keep_a_far_island_and_only_europe_gets_its_layers(site):
    site.does("init", "--country", "bra", "--bounds", "-30,37,-29.5,37.5")
    site.fetch()
    assert "Far Isles" in [own["properties"]["geoname"] for own in site.features("boundary")]
    assert not site.providers.asked("activities")


def test_without_a_country_the_boundary_is_that_near_the_zones(site):
    site.write('boundary = "territorial"', '[boundary]\npath = "sea.gpkg"\n', lon=7.6)
    site.fetch(says=["end in .geojson"])
    site.does("run")
    assert site.table("zones")[0]["passes"] == "false" and "territorial" in site.sources()
    site.asks_nothing()


def test_gdal_reads_the_stand_in_as_wfs_and_wcs(site, providers):
    def gdal(*command):
        environment = {"PATH": "/usr/bin:/bin", "HOME": str(site.home)}
        subprocess.run(command, cwd=site.folder, env=environment, check=True, timeout=60)

    service = f"WFS:{providers.origin}/activities/wfs?VERSION=2.0.0&OUTPUTFORMAT=application/json"
    paged = ["--config", "OGR_WFS_PAGE_SIZE", "3"]
    gdal("ogr2ogr", *paged, "reefs.geojson", service, "emodnet:natura2000areas")
    assert any("STARTINDEX=6" in target for target in providers.asked("activities"))
    site.write('layers = ["natura2000"]', REEFS)
    site.fetch()
    theirs = json.loads((site / "reefs.geojson").read_text())["features"]
    assert len(theirs) == 7
    for ours, other in zip(site.features("natura2000"), theirs, strict=True):
        assert ours["properties"]["name"] == other["properties"]["name"]
        np.testing.assert_allclose(*(own["geometry"]["coordinates"] for own in (ours, other)))
    service = f"WCS:{providers.origin}/depths/wcs?version=1.0.0&coverage=emodnet:mean"
    gdal("gdal_translate", "-q", "-projwin", "8.25", "55.5", "8.75", "55.25", service, "bed.tif")
    holds(site / "bed.tif", providers.emodnet_m)


def test_depths_across_180_survive_gzip_and_a_dropped_connection(site, providers):
    providers.country = Country(179, -17.5, 180.4, -16.5)
    providers.faults["etopo"] = [dropped, gzipped, HANG_UP]
    site.write('bathymetry = "etopo"', DEPTHS, lon=179.99, lat=-17)
    site.fetch(says=["2 tiles", "NOAA"])
    holds(site / "depths.tif", providers.country.elevation_m)
    site.does("run")
    assert float(site.table("zones")[0]["shore_km"]) == pytest.approx(0.41 * 106.5, abs=0.5)


def test_emodnets_blank_land_is_filled_and_its_sign_is_checked(site, providers):
    site.write('bathymetry = "emodnet"\nlayers = ["ship_density"]', DEPTHS, lon=8, margin_km=35)
    providers.depth_sign = -1
    site.fetch(status=1, says=["sign", "Nothing in the config uses the layer ship_density"])
    holds(site / "data/ship_density.tif", providers.country.ship_hours)
    providers.depth_sign = 1
    site.fetch(says=["filled from ETOPO"])
    with rasterio.open(site / "depths.tif") as file:
        (sea,), (land,) = file.sample([(8.0, 55.5), (8.6, 55.5)])
    assert sea == pytest.approx(providers.country.elevation_m(8.0, 55.5) + 1, abs=0.1) and land > 0
    site.does("run")
    assert site.sources().keys() == {"emodnet", "etopo"}


def test_finished_pages_and_tiles_are_not_asked_for_again(site, providers):
    site.write('bathymetry = "etopo"\nlayers = ["natura2000"]', DEPTHS + REEFS, margin_km=150)
    providers.faults["etopo"] = [None, *[gateway_error(503)] * 6]
    providers.faults["activities"] = [None, partial(dropped, stalls=True)]
    process = site.start_fetch()
    assert providers.stalled.wait(30)
    process.send_signal(signal.SIGINT)
    process.wait(10)
    assert not (site / "depths.tif").exists() and not (site / "data/natura2000.geojson").exists()
    firsts = [providers.asked(service)[0] for service in ("etopo", "activities")]
    providers.log.clear()
    site.fetch()
    assert not set(firsts) & {target for _, target in providers.log}
    assert len(site.features("natura2000")) == 7
    holds(site / "depths.tif", providers.country.elevation_m)
    assert not list(site.folder.rglob("*.parts"))


@pytest.mark.parametrize(
    ("attribute", "value", "words"),
    [
        ("paging", "ignored", "repeats features"),
        ("paging", "refused", "primary key"),
        ("count_error", 1, "counts 8 features, but sent 7"),
        ("count_error", -2, "counts 5 features, but sent 6"),
        ("swaps_axes", True, "swapped"),
        ("faults", {"activities": [exception("Database is down")]}, "Database is down"),
        ("faults", {"activities": [None, Reply(200)]}, "empty reply"),
        ("faults", {"activities": [lambda own: Reply(200, own.body[:-30])]}, "cut short"),
    ],
)
def test_a_doubtful_layer_is_not_saved_and_the_others_are(site, providers, attribute, value, words):
    site.write('layers = ["natura2000", "ports"]', REEFS)
    setattr(providers, attribute, value)
    site.fetch(status=1, says=[words, "emodnet.ec.europa.eu"])
    assert not (site / "data/natura2000.geojson").exists()
    assert site.features("ports")[0]["properties"]["Name"] == "Bahía"


def test_a_server_that_reads_latitude_first_gives_no_empty_layer(site, providers):
    providers.reads_lon_first = False
    site.write('layers = ["natura2000"]', REEFS)
    site.fetch()
    assert len(site.features("natura2000")) == 7


def test_a_layer_that_cannot_be_paged_is_asked_for_whole(site, providers):
    points = [feature(Point(7.8, 55 + n / 1000), n=n) for n in range(700)]
    providers.layers = {"portlocations": points}
    providers.paging, providers.most_features = "refused", 1000
    site.write('layers = ["european_ports"]')
    site.fetch()
    assert [own["properties"]["n"] for own in site.features("european_ports")] == [*range(700)]


def test_a_timeout_of_overpass_is_no_empty_layer_but_an_empty_one_runs(site, providers):
    grid = '[power_grid]\npath = "data/substations.geojson"\n[cables]\n'
    site.write('bathymetry = "etopo"\nlayers = ["substations"]', DEPTHS + grid)
    timeout = as_json({"elements": [], "remark": "runtime error: Query timed out"})
    providers.faults["overpass"] = [timeout, as_json({"elements": []})]
    site.fetch(status=75, says=["timed out"])
    assert not (site / "data/substations.geojson").exists()
    site.fetch(says=["empty"])
    site.does("run")
    assert "[power_grid]" in site.warned("empty-download")


def test_a_european_layer_elsewhere_is_empty_and_the_run_says_so(site, providers):
    providers.country = Country(-72, 40, -70, 41)
    ships = '[[exclusion]]\npath = "data/ship_density.tif"\nmin = 10\n'
    fetch = 'bathymetry = "etopo"\nlayers = ["natura2000", "ship_density"]'
    site.write(fetch, DEPTHS + REEFS + ships, lon=-70.4, lat=40.5)
    site.fetch(says=["European seas"])
    assert {service for service, _ in providers.log} == {"etopo"}
    site.does("run")
    assert site.warned("untested-exclusion").count("European seas alone") == 2


def test_a_study_that_moves_is_fetched_anew_but_an_edited_file_is_the_users(site):
    write = partial(site.write, 'bathymetry = "etopo"\nlayers = ["natura2000"]', DEPTHS + REEFS)
    write(margin_km=20, lon=8.3, lat=55.3)
    site.fetch()
    few = len(site.features("natura2000"))
    write(margin_km=20, lon=7.75, lat=55.3)
    site.does("run")
    assert "natura2000.geojson" in site.warned("outgrown-download")
    site.fetch(says=["anew"])
    site.does("run")
    assert len(site.features("natura2000")) > few and "outgrown-download" not in site.warnings()

    layer = site / "data/natura2000.geojson"
    layer.write_text(edited := layer.read_text().replace("Reef", "Mine"))
    write(margin_km=80)
    site.fetch(says=["your own"])
    site.does("run")
    assert layer.read_text() == edited and site.sources().keys() == {"etopo"}
    assert "EMODnet" not in " ".join(site.manifest()["credits"])


def test_a_swapped_boundary_is_refused_and_its_dependants_wait(site, providers):
    site.does("init", "--country", "IRL")
    providers.swaps_axes = True
    site.fetch(status=1, says=["swapped", "follows from the boundary"])
    assert (site / "data/ports.geojson").exists() and not providers.asked("etopo")


def test_a_vast_area_is_refused_before_any_request(site, providers):
    site.write('bathymetry = "etopo"', DEPTHS + "[map]\nbounds = [-180, -80, 180, 80]\n")
    site.fetch(status=2, says=["limit", "smaller bounds"])
    assert not providers.log


def test_a_coarse_map_is_told_what_would_make_it_finer(site):
    site.write('bathymetry = "etopo"\nlayers = ["pipelines"]', DEPTHS)
    site.fetch()
    pipe = '[[exclusion]]\npath = "data/pipelines.geojson"\nbuffer_km = 0.1\n'
    for keys, advice in [
        ("resolution_m = 300", "Lower resolution_m"),
        ("max_pixels = 10000", "Raise max_pixels"),
    ]:
        site.write("", f"{DEPTHS}{pipe}[map]\nbounds = [7.5, 55.3, 8.2, 55.9]\n{keys}\n")
        site.does("run")
        assert advice in site.warned("coarse-map")
    with rasterio.open(site / "results/map/eligible.tif") as file:
        assert file.res == pytest.approx((3 / 240, 3 / 240))
