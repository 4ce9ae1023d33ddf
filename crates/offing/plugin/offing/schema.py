"""What the program said of itself when it wrote the plugin."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

_RELEASE = json.loads(Path(__file__).with_name("release.json").read_bytes())
_SCHEMA = json.loads(Path(__file__).with_name("schema.json").read_bytes())

VERSION: str = _RELEASE["version"]
TURBINES: list[str] = _RELEASE["turbines"]


def declared(key: str) -> dict[str, Any]:
    """The schema of a section or a key, such as `farm.wake`. It is empty for an unknown one."""
    schema: dict[str, Any] = _SCHEMA
    for part in key.split("."):
        schema = schema.get("properties", {}).get(part, {})
    return schema
