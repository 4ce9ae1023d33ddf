"""What every scenario shares: its settings, its targets, and timing whole commands."""

import shlex
import statistics
import subprocess
import tempfile
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Bench:
    """The binary to time, and a folder whose files are kept from one benchmark to the next."""

    offing: Path
    folder: Path
    repeats: int
    # The Python that has the tools of peers.txt.
    peers: Path


@dataclass(frozen=True)
class Target:
    statement: str
    met: bool


@dataclass(frozen=True)
class Cost:
    wall_s: float
    cpu_s: float
    peak_mb: float


def race(commands: Mapping[str, Command], repeats: int) -> dict[str, Cost]:
    """Prints and returns each command's median times and highest peak of memory.

    The commands take turns, so that a busy spell of the machine slows them alike.
    """
    rounds = [{name: measure(line) for name, line in commands.items()} for _ in range(repeats)]
    print(f"  {f'median of {repeats}':<20}{'wall s':>8}{'range':>14}{'CPU s':>8}{'peak MB':>9}")
    costs = {}
    for name in commands:
        runs = [by_name[name] for by_name in rounds]
        walls_s = [run.wall_s for run in runs]
        cost = costs[name] = Cost(
            statistics.median(walls_s),
            statistics.median(run.cpu_s for run in runs),
            max(run.peak_mb for run in runs),
        )
        spread = f"{min(walls_s):.2f}-{max(walls_s):.2f}"
        print(f"  {name:<20}{cost.wall_s:8.2f}{spread:>14}{cost.cpu_s:8.2f}{cost.peak_mb:9.0f}")
    return costs


def measure(command: Command) -> Cost:
    # GNU time starts the command because a child of this process would inherit its peak of memory.
    with tempfile.NamedTemporaryFile("r") as usage:
        timed: Command = ["/usr/bin/time", "--format=%U %S %M", "--output", usage.name, *command]
        start = time.perf_counter()
        process = subprocess.run(timed, capture_output=True, text=True, check=False)
        wall_s = time.perf_counter() - start
        if process.returncode != 0:
            line = shlex.join(map(str, command))
            raise SystemExit(f"{line} ended with status {process.returncode}:\n{process.stderr}")
        user_s, system_s, peak_kib = map(float, usage.read().split())
    return Cost(wall_s, user_s + system_s, peak_kib * 1024 / 1e6)
