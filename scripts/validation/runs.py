"""Runs Offing on a study, and reads what it wrote."""

import csv
import json
import subprocess
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

Row = dict[str, str]


@dataclass(frozen=True)
class Setup:
    offing: Path
    reference: Path
    # An empty folder for the studies, their cache and their results.
    scratch: Path

    def run(self, config: str, keys: Mapping[str, object] | None = None) -> Path:
        """Gives the results folder, which the next run replaces."""
        study, out = self.scratch / "study.toml", self.scratch / "results"
        study.write_text(config, encoding="utf-8")
        call(self.offing, "run", study, "--out", out, *overrides(keys or {}))
        return out


def call(*command: str | Path) -> None:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise SystemExit(f"{' '.join(map(str, command))}\n{done.stderr}")


def overrides(keys: Mapping[str, object]) -> list[str]:
    return [f"--set={key}={json.dumps(value)}" for key, value in keys.items()]


def read_rows(path: Path) -> list[Row]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))
