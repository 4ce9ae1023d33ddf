"""Runs the how-to pages, and makes their pictures.

python -m manual DEMO STUDIES PICTURES [PAGE...]

DEMO is the folder that `offing demo` wrote, and STUDIES gets a folder for each page. The pages'
commands take `offing` from the PATH.
"""

import subprocess
import sys
from pathlib import Path

from manual.pages import PAGES, blocks, write_study
from manual.pictures import draw


def follow(page: Path, folder: Path) -> None:
    commands = blocks(page, "sh")
    if page.stem == "new-year":
        # Its reader has run the study before, and has just downloaded the last year.
        commands.insert(0, "mkdir downloads; mv data/era5/*2021.nc downloads")
        commands.insert(1, "offing run study.toml")
    subprocess.run(["bash", "-ec", "\n".join(commands)], cwd=folder, check=True)


demo, studies, pictures = map(Path, sys.argv[1:4])
by_name = {page.stem: page for page in PAGES}
for name in sys.argv[4:] or by_name:
    print(f"== {name}", flush=True)
    write_study(by_name[name], demo, studies / name)
    follow(by_name[name], studies / name)
    draw(name, studies / name / "results", pictures / f"{name}.png")
