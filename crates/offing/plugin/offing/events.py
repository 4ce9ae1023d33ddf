"""Runs one command with `--format json`, and turns its events into Processing's feedback."""

from __future__ import annotations

import json
import queue
import subprocess
import threading
from collections.abc import Generator
from contextlib import closing
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingFeedback

from . import program
from .refusal import Cancelled, Refusal

Event = dict[str, Any]

POLL_S = 0.05
# The program promises to end within two seconds of SIGTERM.
PATIENCE_S = 5
MOST_ZONES_LOGGED = 20


def drive(
    path: str, arguments: list[str], feedback: QgsProcessingFeedback, draft: Path | None = None
) -> Event:
    """Gives the `done` event. However it ends, the process is gone by then.

    `draft` is a config that is about to be removed, so that an error cannot point into it.
    """
    if feedback.isCanceled():
        raise Cancelled
    process = program.start(path, [*arguments, "--format=json"])
    last: Event = {}
    others: list[str] = []
    stage = None
    with closing(_lines(process, feedback)) as lines:
        for line in lines:
            event = _parsed(line)
            kind = event.get("event")
            if kind == "progress":
                if event["stage"] != stage:
                    stage = event["stage"]
                    # The label would take a name in angle brackets for HTML.
                    feedback.setProgressText(stage.replace("<", "⟨").replace(">", "⟩"))
                feedback.setProgress(100 * event["done"] / event["total"])
            elif kind == "note":
                feedback.pushInfo(event["message"])
            elif kind == "warning":
                feedback.pushWarning(f"{event['message']} [{event['code']}]")
            elif kind in ("done", "error"):
                last = event
            elif kind is None:
                others.append(line.strip())
                feedback.pushConsoleInfo(others[-1])
    if last.get("event") == "done":
        return last
    if feedback.isCanceled():
        raise Cancelled
    if last:
        raise _refusal(last, draft)
    raise Refusal(
        " ".join([f"{path} ended with status {process.returncode} and no result.", *others[-5:]]),
        "Check that there is memory enough, or run the same study from a terminal.",
    )


def log_ranking(done: Event, feedback: QgsProcessingFeedback) -> None:
    lines = ["SYNTHETIC DATA: these figures describe no real place."] if done["synthetic"] else []
    for zone in done["zones"][:MOST_ZONES_LOGGED]:
        verdict = {True: "passes", False: f"fails {zone['fails']}", None: "is not fully tested"}
        lines.append(f"{zone['rank']}. {zone['zone']} {verdict[zone['passes']]}.")
    for name in ("potential", "stations", "confidence", "finance", "scenarios", "changes"):
        said = done.get(name) or []
        lines += [said] if isinstance(said, str) else said
    for line in lines:
        feedback.pushInfo(line)
    for line in done["edits"]:
        feedback.pushWarning(line)


def _lines(
    process: subprocess.Popen[str], feedback: QgsProcessingFeedback
) -> Generator[str, None, None]:
    """A thread reads them, since Cancel must be seen while the program is silent."""
    lines: queue.SimpleQueue[str | None] = queue.SimpleQueue()

    def read() -> None:
        assert process.stdout
        with process.stdout:
            for line in process.stdout:
                lines.put(line)
        lines.put(None)

    threading.Thread(target=read, daemon=True).start()
    try:
        while True:
            if feedback.isCanceled():
                _stop(process)
            try:
                line = lines.get(timeout=POLL_S)
            except queue.Empty:
                continue
            if line is None:
                process.wait()
                return
            yield line
    finally:
        _stop(process)


def _stop(process: subprocess.Popen[str]) -> None:
    """On Windows `terminate` kills. The results are only staged, and the next run tidies up."""
    process.terminate()
    try:
        process.wait(PATIENCE_S)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


def _parsed(line: str) -> Event:
    """Empty for what a library or the system's loader printed."""
    try:
        event = json.loads(line)
    except ValueError:
        return {}
    return event if isinstance(event, dict) else {}


def _refusal(error: Event, draft: Path | None) -> Refusal:
    where = [error["file"], error["place"]]
    if draft and error["file"] == str(draft):
        line = error["line"]
        # Line 1 stands for the whole config.
        where = [draft.read_text("utf-8").split("\n")[line - 1]] if line and line > 1 else []
    place, cause = ", ".join(filter(None, where)), error["cause"]
    return Refusal(f"{place}: {cause}" if place else cause[:1].upper() + cause[1:], error["remedy"])
