"""Runs commands under measurement, in alternating rounds, and prints the tables."""
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
WORK = TARGET / "benches" / "generate"

TITLES = {"wall": "Wall time, s", "cpu": "CPU time, s", "memory": "Peak memory, MB"}


@dataclass
class Cost:
    wall: float
    cpu: float
    # Of the largest single process.
    memory: float
    ok: bool = True
    output: str = ""


def run(command, folder=WORK, env=None, may_fail=False) -> Cost:
    """The cost of a command and all its children."""
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryFile() as log:
        start = time.monotonic()
        child = subprocess.Popen([str(part) for part in command], cwd=folder, env=os.environ | (env or {}),
                                 stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        _, status, usage = os.wait4(child.pid, 0)
        wall = time.monotonic() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        # A child's peak starts at its parent's size, so this process must not hold long logs.
        log.seek(max(0, log.seek(0, os.SEEK_END) - (1 << 20)))
        output = log.read().decode(errors="replace")
    if child.returncode and not may_fail:
        sys.exit(f"`{' '.join(map(str, command))}` failed in {folder}:\n{output[-3000:]}")
    kibibytes = usage.ru_maxrss / 1024 if sys.platform == "darwin" else usage.ru_maxrss
    return Cost(wall, usage.ru_utime + usage.ru_stime, kibibytes / 1024, child.returncode == 0, output)


def total(costs: list[Cost]) -> Cost:
    return Cost(sum(cost.wall for cost in costs), sum(cost.cpu for cost in costs),
                max(cost.memory for cost in costs), all(cost.ok for cost in costs))


def alternate(subjects: dict, rounds: int) -> dict[str, list[Cost]]:
    """Calls each subject once a round. Each round starts with the next, so none always follows another."""
    names = list(subjects)
    costs = {name: [] for name in names}
    for index in range(rounds):
        first = index % len(names)
        for name in names[first:] + names[:first]:
            costs[name].append(cost := subjects[name]())
            note(f"round {index + 1}: {name}: {cost.cpu:.2f} s of CPU, {cost.memory:.0f} MB")
    return costs


def table(costs: dict[str, list[Cost]], counts: dict[str, dict[str, int]] | None = None) -> None:
    """Medians, with the least and the most, and each as a multiple of the first row's."""
    counts, first = counts or {}, next(iter(costs))
    row("", *TITLES.values(), *counts)
    row(*["---"] * (1 + len(TITLES) + len(counts)))
    for name, runs in costs.items():
        def ratio(value, base):
            return "" if name == first else f", **{value / base:.2f}×**"

        cells = []
        for field in TITLES:
            values = [getattr(cost, field) for cost in runs]
            spread = f" ({figure(min(values))}–{figure(max(values))})" if len(values) > 1 else ""
            middle = statistics.median(values)
            base = statistics.median(getattr(cost, field) for cost in costs[first])
            cells.append(figure(middle) + spread + ratio(middle, base))
        cells += [f"{count[name]:,}{ratio(count[name], count[first])}" for count in counts.values()]
        row(name if all(cost.ok for cost in runs) else f"{name} (fails)", *cells)


def row(*cells: str) -> None:
    print("|", " | ".join(cells), "|")


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.1f}" if value >= 10 else f"{value:.2f}"


def note(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def machine() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    model = next((line.split(":")[1].strip() for line in lines if line.startswith("model name")), platform.machine())
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    compiler = run(["rustc", "--version"], ROOT).output.strip()
    return f"{model}, {os.cpu_count()} cores, {memory:.0f} GiB, load {os.getloadavg()[0]:.1f}; {compiler}"
