"""Makes the README's pictures from a results folder: python -m viewers RESULTS PICTURES."""

import sys
import tempfile
from pathlib import Path

from PIL import Image

from viewers.browser import DESKTOP_PX, visit
from viewers.gis import exported_layouts

results, pictures = map(Path, sys.argv[1:])
pictures.mkdir(parents=True, exist_ok=True)
visit(results / "report.html", DESKTOP_PX, pictures / "report.png", height_px=1745)
with tempfile.TemporaryDirectory() as pages:
    exported_layouts(results / "study.qgz", Path(pages))
    Image.open(Path(pages, "overview.png")).save(pictures / "qgis.png")
for name in ("report.png", "qgis.png"):
    Image.open(pictures / name).convert("RGB").save(pictures / name, optimize=True)
