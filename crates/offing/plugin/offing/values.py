"""Parameters' values, as a dialog, a model, a script or `qgis_process` may give them."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingUtils,
    QgsProperty,
    QgsProviderRegistry,
)
from qgis.PyQt.QtCore import QVariant


def plain(value: Any, context: QgsProcessingContext) -> Any:
    """With expressions worked out, paths as text, and `None` for every kind of nothing."""
    if isinstance(value, QgsProperty):
        value = value.value(context.expressionContext())[0]
    if isinstance(value, (list, tuple)):
        return [plain(item, context) for item in value] or None
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    is_null = isinstance(value, QVariant) and value.isNull()
    return None if is_null or (isinstance(value, str) and not value.strip()) else value


def listed(value: Any) -> list[Any]:
    return [own for own in (value if isinstance(value, list) else [value]) if own is not None]


def lines(value: Any) -> list[str]:
    """Those that are neither blank nor a comment."""
    every = (line.strip() for text in listed(value) for line in re.split(r"[\r\n]", str(text)))
    return [line for line in every if line and not line.startswith("#")]


def table_rows(table: Any, width: int) -> list[list[str]]:
    """Those that are not blank. Processing gives all the cells in one list, or in one text."""
    given = table.split(",") if isinstance(table, str) else list(table or [])
    cells = [cell for row in given for cell in (row if isinstance(row, list) else [row])]
    texts = ["" if cell is None else str(cell).strip() for cell in cells] + [""] * (width - 1)
    rows = (texts[first : first + width] for first in range(0, len(cells), width))
    return [row for row in rows if any(row)]


def whole_path(text: str) -> Path:
    """Links stay, since a scheduled rerun should follow one that is pointed elsewhere."""
    return Path(text).expanduser().absolute()


def open_layer(value: Any, context: QgsProcessingContext) -> QgsMapLayer | None:
    """The layer itself, or the one of the project or the model that it names. Nothing is loaded."""
    if isinstance(value, QgsMapLayer):
        return value
    return QgsProcessingUtils.mapLayerFromString(str(value), context, False)


def source_parts(layer: QgsMapLayer) -> dict[str, Any]:
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    return {name: part for name, part in parts.items() if part or part == 0}


def file_of(layer: QgsMapLayer) -> Path | None:
    """With its folder's links resolved."""
    text = source_parts(layer).get("path")
    return Path(text).parent.resolve() / Path(text).name if text else None


def is_temporary(path: Path) -> bool:
    """Whether QGIS removes it on closing."""
    return path.resolve().is_relative_to(Path(QgsProcessingUtils.tempFolder()).resolve())
