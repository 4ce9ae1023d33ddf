"""Run by a Python that has QGIS: exports a project's layouts, and describes them as JSON.

    printing_in_qgis.py PROJECT.qgz FOLDER [THEME]

FOLDER gets overview.png, overview.pdf, theme-NAME.png for each map theme, and zone-N.png for the
first pages of the atlas. With THEME, it gets only overview.png, in that theme.
"""

import json
import sys
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsLayerTreeModel,
    QgsLayoutExporter,
    QgsLayoutItem,
    QgsLayoutItemLabel,
    QgsProject,
)

DPI = 130
MOST_PAGES = 5


def export(layout: Any, picture: Path) -> dict[str, Any]:
    """Saves the page as a picture, and says what is on it."""
    settings = QgsLayoutExporter.ImageExportSettings()
    settings.dpi = DPI
    if QgsLayoutExporter(layout).exportToImage(str(picture), settings) != QgsLayoutExporter.Success:
        raise RuntimeError(f"cannot export {picture}")
    items = [item for item in layout.items() if isinstance(item, QgsLayoutItem)]
    view, scale = layout.itemById("Map"), layout.itemById("Scale")
    tables = layout.multiFrames()
    return {
        "boxes_mm": {item.id(): item.mapRectToScene(item.rect()).getCoords() for item in items},
        "texts": {it.id(): it.currentText() for it in items if isinstance(it, QgsLayoutItemLabel)},
        "extent_m": view.extent().toRectF().getCoords(),
        "layers": [layer.name() for layer in view.layersToRender()],
        "scale": view.scale(),
        "scale_bar_km": scale and scale.unitsPerSegment() * scale.numberOfSegments(),
        "crs": view.crs().authid(),
        "table": [[str(cell) for cell in row] for table in tables for row in table.contents()],
    }


def export_themes(project: Any, overview: Any, folder: Path) -> dict[str, Any]:
    themes, root = project.mapThemeCollection(), project.layerTreeRoot()
    model, pages = QgsLayerTreeModel(root), {}
    for name in themes.mapThemes():
        themes.applyTheme(name, root, model)
        overview.refresh()
        pages[name] = export(overview, folder / f"theme-{name}.png")
    return pages


def export_atlas(layout: Any, folder: Path) -> dict[str, Any]:
    atlas, pages = layout.atlas(), []
    atlas.beginRender()
    count = atlas.count()
    for page in range(min(count, MOST_PAGES)):
        atlas.seekTo(page)
        pages.append(export(layout, folder / f"zone-{page + 1}.png"))
    atlas.endRender()
    return {"count": count, "pages": pages}


def export_one_theme(path: str, folder: Path, theme: str) -> dict[str, Any]:
    project = QgsProject.instance()
    project.read(path)
    themes, root = project.mapThemeCollection(), project.layerTreeRoot()
    if not themes.hasMapTheme(theme):
        raise ValueError(f"{path} has no theme {theme}")
    themes.applyTheme(theme, root, QgsLayerTreeModel(root))
    overview = project.layoutManager().layoutByName("Overview")
    overview.refresh()
    return export(overview, folder / "overview.png")


def export_all(path: str, folder: Path) -> dict[str, Any]:
    project = QgsProject.instance()
    project.read(path)
    overview, atlas = map(project.layoutManager().layoutByName, ("Overview", "Zone atlas"))
    facts = {"overview": export(overview, folder / "overview.png")}
    as_text = QgsLayoutExporter.PdfExportSettings()
    as_text.textRenderFormat = as_text.textRenderFormat.__class__(1)
    QgsLayoutExporter(overview).exportToPdf(str(folder / "overview.pdf"), as_text)
    if atlas:
        facts["atlas"] = export_atlas(atlas, folder)
    return {**facts, "themes": export_themes(project, overview, folder)}


if __name__ == "__main__":
    application = QgsApplication([], False)
    application.initQgis()
    path, folder, theme = sys.argv[1], Path(sys.argv[2]), "".join(sys.argv[3:])
    folder.mkdir(parents=True, exist_ok=True)
    print(json.dumps(export_one_theme(path, folder, theme) if theme else export_all(path, folder)))
    application.exitQgis()
