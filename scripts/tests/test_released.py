"""What the releases offered and stored, which every later release must keep."""

import json
import re
import shlex
import shutil
import tarfile
from functools import reduce

import pytest
from conftest import ROOT
from fetching import cds_fixture, site_fixture  # noqa: F401

FIXTURES = ROOT / "fixtures"


def released(kind, release="*"):
    files = sorted(FIXTURES.glob(f"release-{release}-interface.txt"))
    lines = [line for file in files for line in file.read_text().splitlines()]
    found = [shlex.split(line)[1:] for line in lines if line.startswith(f"{kind} ")]
    assert found
    return found


def refusal(study, section, values):
    """Of a config with these values, and just enough else for them to be read."""
    heading = {"top": "", "station.weibull": "[station]\nheight_m = 10\n[station.weibull]"}
    needed = {"station": {"path": "a"}, "era5": {"paths": "a"}, "bathymetry": {"path": "a"}}
    needed["turbine"] = {"rated_kw": 3000, "cut_in_ms": 3, "rated_ms": 12, "cut_out_ms": 25}
    lines = [f"{key} = {value!r}" for key, value in (needed.get(section, {}) | values).items()]
    config = "\n".join([heading.get(section, f"[{section}]"), *lines])
    return study.attempt(config, "check").stderr


def test_every_command_takes_its_flags(study):
    for command, *flags in released("command"):
        done = study.offing(command, "--help")
        assert done.returncode == 0 and set(flags) <= set(re.findall(r"-[\w-]+", done.stdout))


def test_the_schema_has_every_key_and_choice(study):
    schema = json.loads(study.offing("schema").stdout)

    def keys_of(section):
        parts = [] if section == "top" else section.split(".")
        return reduce(lambda own, name: own["properties"][name], parts, schema)["properties"]

    for section, *keys in released("keys", "0.2"):
        assert set(keys) <= keys_of(section).keys(), section
    for section, key, *choices in released("choices", "0.2"):
        own = keys_of(section)[key]
        assert set(choices) <= set(own.get("items", own)["enum"]), key


def test_every_key_is_known(study):
    for section, *keys in released("keys", "0.1"):
        first_unknown = refusal(study, section, dict.fromkeys([*keys, "no_such_key"], 1))
        assert 'unknown key "no_such_key"' in first_unknown, section


def test_every_choice_is_offered(study):
    for section, key, *choices in released("choices", "0.1"):
        offered = refusal(study, section, {key: "no such choice"}).partition("Use one of")[2]
        assert all(f'"{choice}"' in offered for choice in choices), key


def test_every_warning_can_be_allowed(study):
    codes = [code for (code,) in released("warning")]
    study.run(f"allow = {codes}\n[[zone]]\nlon = 7\nlat = 55", "check")


def test_every_column_keeps_its_place_and_type(awkward):
    """A test in `study` holds the results page to the tables, those that this study lacks too."""
    study, _ = awkward
    page = (ROOT / "docs/results.md").read_text()
    blocks = dict(re.findall(r"<!-- generated: (\w+) -->\n(.*?)<!-- end", page, re.DOTALL))
    for table, *columns in released("columns"):
        declared = re.findall(r"^\| `(\w+)` \| (\w+)", blocks[table], re.MULTILINE)
        assert [":".join(pair) for pair in declared[: len(columns)]] == columns
    for table, *columns in released("columns", "0.1"):
        if table not in ("correlation", "blade", "performance", "turbine"):
            assert list(study.table(table)[0])[: len(columns)] == [c.split(":")[0] for c in columns]


def rerun_reads_no_series(study, tables):
    """Gives the kinds of change that the rerun reports."""
    stored = {name: study.table(name) for name in tables}
    done = study.offing("run", "study.toml")
    assert done.returncode == 0, done.stderr
    run = study.manifest()
    assert [own["read"] for own in run["inputs"] if re.search("era5|1997", own["path"])] == [False]
    assert "cache" not in study.warnings()
    for name, rows in stored.items():
        for then, now in zip(rows, study.table(name), strict=True):
            # With [farm], the release's map had a flat loss: see docs/upgrading.md.
            then.pop("energy_twh", None)
            assert then.items() <= now.items(), name
    return {kind for kind, changes in run["changes"].items() if changes}


def test_a_stored_map_and_farm_rerun_from_their_cache(study):
    shutil.copytree(FIXTURES / "release-0.1-map", study.folder, dirs_exist_ok=True)
    tables = {path.stem for path in (study / "results").glob("*.csv")}
    # Each turbine's wind follows the atlas, and the map has a farm's wakes: see docs/upgrading.md.
    moved = {"zones", "farm", "losses", "uncertainty", "turbines", "hydrogen", "supply_curve"}
    assert {"potential", "yield", *moved} < tables
    places = study.frame("turbines")[["lon", "lat"]]
    assert rerun_reads_no_series(study, tables - moved) == {
        "zones",
        "previous_potential",
        "previous_version",
    }
    [zone] = study.manifest()["changes"]["zones"]
    assert zone["farm_p50_gwh"] == pytest.approx(zone["previous_farm_p50_gwh"], rel=0.005)
    assert places.equals(study.frame("turbines")[["lon", "lat"]])


def test_a_study_stored_from_real_files_reruns_from_its_cache(study, reference):
    with tarfile.open(reference / "stored-by-9c44459.tar.gz") as stored:
        stored.extractall(study.folder)
    (study / "data").symlink_to(reference / "data")
    tables = ["climate", "yield", "farm", "potential"]
    # The release priced the farm at its zone's mean depth: see docs/upgrading.md.
    assert rerun_reads_no_series(study, tables) == {
        "zones",
        "previous_potential",
        "previous_version",
    }
    [zone] = study.manifest()["changes"]["zones"]
    assert zone["lcoe_per_mwh"] == pytest.approx(zone["previous_lcoe_per_mwh"], rel=0.005)


@pytest.mark.usefixtures("cds")
def test_a_stored_ledger_still_knows_its_waiting_job(site):
    (site / "era5").mkdir()
    shutil.copy(FIXTURES / "release-0.1-ledger.json", site / "era5/.offing-fetch.json")
    assert "damaged" not in site.fetch("--dry-run", says=["Would collect", "2019"])


@pytest.mark.usefixtures("cds")
def test_a_stored_layer_and_a_waiting_cell_are_still_known(site):
    shutil.copytree(FIXTURES / "release-0.2-fetched", site.folder, dirs_exist_ok=True)
    said = site.fetch("--dry-run", says=["Would collect", "7.75E 55.50N", "Nothing to request"])
    assert "ports" not in said, "it is neither fetched again nor taken for the user's own"
