"""Headless QGIS."""

import json
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any


def qgis(*arguments: str | Path) -> Any:
    """What in_qgis.py says of a project or some layers."""
    return answer_of("in_qgis.py", *arguments)


def exported_layouts(project: Path, folder: Path) -> Any:
    """Has printing_in_qgis.py export a project's pages into a folder. Gives what is on them."""
    return answer_of("printing_in_qgis.py", project, folder)


def exported_theme(project: Path, folder: Path, theme: str) -> Any:
    """The same for the layout Overview alone, in one theme."""
    return answer_of("printing_in_qgis.py", project, folder, theme)


def answer_of(script: str, *arguments: str | Path) -> Any:
    with started(script, *arguments) as process:
        answer, errors = process.communicate()
    if process.returncode:
        raise RuntimeError(errors)
    return json.loads(answer)


@contextmanager
def held_open(project: Path) -> Iterator[Callable[[str], bool]]:
    """Gives a function that has editing_in_qgis.py do something, and says whether that worked."""
    with started("editing_in_qgis.py", project, errors=None) as process:

        def obey(order: str) -> bool:
            assert process.stdin and process.stdout
            print(order, file=process.stdin, flush=True)
            return process.stdout.readline() == "True\n"

        if not process.stdout or process.stdout.readline() != "True\n":
            raise RuntimeError(f"QGIS cannot open {project}")
        yield obey


@contextmanager
def started(
    script: str, *arguments: str | Path, errors: int | None = subprocess.PIPE
) -> Iterator[subprocess.Popen[str]]:
    command = ["/usr/bin/python3", Path(__file__).with_name(script), *arguments]
    with tempfile.TemporaryDirectory() as home:
        environment = {
            "QT_QPA_PLATFORM": "offscreen",
            "HOME": home,
            "XDG_RUNTIME_DIR": home,
            "LANG": "C.UTF-8",
            "PATH": "/usr/bin:/bin",
        }
        words, pipe = [str(word) for word in command], subprocess.PIPE
        with subprocess.Popen(
            words, env=environment, stdin=pipe, stdout=pipe, stderr=errors, text=True
        ) as process:
            yield process
