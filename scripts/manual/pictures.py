"""What each how-to page's picture shows: a part of the report, or of the QGIS layout Overview."""

import io
import tempfile
from dataclasses import dataclass
from pathlib import Path

from PIL import Image, ImageOps
from viewers.browser import browsing
from viewers.gis import exported_theme

MARGIN_PX = 16


@dataclass
class Report:
    """The report from the top of one element to the foot of another, by their CSS selectors."""

    first: str
    last: str
    width_px: int = 860

    def image(self, results: Path) -> Image.Image:
        with browsing(self.width_px, zoom=1.5) as page:
            page.goto((results / "report.html").resolve().as_uri())
            top, foot = (page.locator(own).first.bounding_box() for own in (self.first, self.last))
            if not top or not foot:
                raise RuntimeError(f"the report does not show {self}")
            height_px = foot["y"] + foot["height"] - top["y"]
            shot = page.screenshot(
                full_page=True,
                clip={"x": 0, "y": top["y"], "width": self.width_px, "height": height_px},
            )
        return ImageOps.expand(Image.open(io.BytesIO(shot)), (0, MARGIN_PX), "white")


@dataclass
class Layout:
    """The layout in one theme, cut to the box round some of its items."""

    theme: str
    items: tuple[str, ...] = ("Map", "Legend")

    def image(self, results: Path) -> Image.Image:
        with tempfile.TemporaryDirectory() as folder:
            boxes_mm = exported_theme(results / "study.qgz", Path(folder), self.theme)["boxes_mm"]
            page = Image.open(Path(folder, "overview.png")).convert("RGB")
        px_per_mm = page.width / boxes_mm["Page"][2]
        lefts, tops, rights, feet = zip(*(boxes_mm[item] for item in self.items), strict=True)
        box_mm = (min(lefts), min(tops), max(rights), max(feet))
        left, top, right, foot = (int(side * px_per_mm) for side in box_mm)
        return ImageOps.expand(page.crop((left, top, right, foot)), MARGIN_PX, "white")


PICTURES: dict[str, Report | Layout] = {
    "cable-route": Layout("Depth", ("Map",)),
    "cost-and-return": Report("#ranking h2", "#ranking table", 960),
    "drawn-zones": Layout("Wind"),
    "farm-yield": Report("#farms h2", "#farms figure", 940),
    "find-zones": Layout("Eligibility"),
    "mast": Report("#stations .place", "#stations .figures", 700),
    "new-year": Report(".changes", ".changes"),
    "print-map": Layout("Depth", ("Page",)),
    "scenarios": Report("#scenarios h2", "#scenarios .scroll + .scroll"),
    "shore-view": Report("#visibility .place", "#visibility .place"),
    "ties": Report("#confidence h2", "#confidence table"),
    "weighted-ranking": Report("#suitability h2", "#suitability .legend + .scroll"),
}


def draw(name: str, results: Path, picture: Path) -> None:
    # A palette keeps the file small.
    image = PICTURES[name].image(results).convert("RGB")
    image.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=1).save(picture, optimize=True)
