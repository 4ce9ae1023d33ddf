"""Makes the README's pictures from a results folder: python -m viewers RESULTS PICTURES."""

import sys
from pathlib import Path

from PIL import Image

from viewers.browser import DESKTOP_PX, visit
from viewers.gis import qgis

results, pictures = map(Path, sys.argv[1:])
pictures.mkdir(parents=True, exist_ok=True)
visit(results / "report.html", DESKTOP_PX, pictures / "report.png", height_px=1400)
qgis(results / "study.qgz", pictures / "qgis.png")
for name in ("report.png", "qgis.png"):
    Image.open(pictures / name).convert("RGB").quantize(255).save(pictures / name, optimize=True)
