"""Headless QGIS."""

import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any


def qgis(*arguments: str | Path) -> Any:
    """What in_qgis.py says of a project or some layers."""
    command = ["/usr/bin/python3", Path(__file__).with_name("in_qgis.py"), *arguments]
    with tempfile.TemporaryDirectory() as home:
        environment = {
            "QT_QPA_PLATFORM": "offscreen",
            "HOME": home,
            "XDG_RUNTIME_DIR": home,
            "LANG": "C.UTF-8",
            "PATH": "/usr/bin:/bin",
        }
        words = [str(word) for word in command]
        done = subprocess.run(words, env=environment, capture_output=True, text=True, check=False)
    if done.returncode:
        raise RuntimeError(done.stderr)
    return json.loads(done.stdout)
