"""Builds a page's study as a reader would: the page's TOML, pasted into a study that runs."""

import re
import subprocess
from pathlib import Path

HERE = Path(__file__).resolve().parent
PAGES = sorted(
    page for page in (HERE.parents[1] / "docs/how-to").glob("*.md") if page.stem != "README"
)
# Two pages tell the reader to remove the zones. The zone behind the reserve fails screening.
LEFT_OUT = {"drawn-zones": "[[zone]]", "find-zones": "[[zone]]", "cable-route": "[screening]"}


def blocks(page: Path, language: str) -> list[str]:
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def sections(toml: str) -> list[list[str]]:
    """The lines of each section, with its heading first. The top level's heading is empty."""
    found = [[""]]
    for line in filter(None, toml.splitlines()):
        if line.startswith("["):
            found.append([line.split()[0]])
        else:
            found[-1].append(line)
    return found


def config_of(page: Path) -> str:
    """The base study with the page's TOML, by the rules that docs/how-to/README.md gives."""
    base = sections((HERE / "base.toml").read_text())
    study = [section for section in base if section[0] != LEFT_OUT.get(page.stem)]
    for block in blocks(page, "toml"):
        for heading, *lines in sections(block):
            own = next((section for section in study if section[0] == heading), None)
            if own is None or heading.startswith("[["):
                study.append([heading, *lines])
            else:
                keys = {line.split()[0] for line in lines}
                own[1:] = [line for line in own[1:] if line.split()[0] not in keys] + lines
    return "\n\n".join("\n".join(section) for section in study) + "\n"


def write_study(page: Path, demo: Path, folder: Path) -> None:
    """Writes study.toml, and the files that it names: the demo's, and layers as if drawn."""
    config, data = config_of(page), folder / "data"
    (data / "era5").mkdir(parents=True)
    (folder / "study.toml").write_text(config)
    for source in (demo / "data").iterdir():
        name = source.name.removeprefix("synthetic_")
        (data / ("era5" if name.startswith("era5") else "") / name).symlink_to(source.resolve())
    for layer in set(re.findall(r'"data/(\w+)\.gpkg"', config)):
        options = ["-a_srs", "EPSG:4326", "-explodecollections", "-select", "name"]
        files = [data / f"{layer}.gpkg", HERE / "synthetic_layers.csv"]
        subprocess.run(["ogr2ogr", *options, "-where", f"layer = '{layer}'", *files], check=True)
