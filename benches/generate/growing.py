"""How the cost grows with each of the shapes that a document can grow in."""
import argparse
import json
import statistics
import subprocess
import sys
from pathlib import Path

import tools
from measure import WORK, Cost, figure, row, run
from shapes import SHAPES

FOLDER = WORK / "shapes"
# A run that needs more is stopped.
MOST_SECONDS, MOST_KIBIBYTES = 10, 3 << 20


def add_arguments(command: argparse.ArgumentParser) -> None:
    command.add_argument("--shape", action="append", choices=SHAPES, metavar="NAME", help="measure only this shape")
    command.add_argument("--count", type=int, help="the size of each shape")
    command.add_argument("--command", type=Path, help="measure this `specus`, in place of the checkout's")


def write(shape: str, count: int) -> Path:
    """A child's peak memory starts at its parent's size, so another process builds the document."""
    FOLDER.mkdir(parents=True, exist_ok=True)
    path = FOLDER / f"{shape}-{count}.json"
    subprocess.run([sys.executable, "-B", __file__, shape, str(count), path], check=True)
    return path


def capped(command: list[str | Path], seconds: int = MOST_SECONDS, folder: Path = FOLDER) -> Cost:
    limits = f'ulimit -c 0; ulimit -t {seconds}; ulimit -d {MOST_KIBIBYTES}; exec "$@"'
    return run(["sh", "-c", limits, "sh", *command], folder, may_fail=True)


def cell(runs: list[Cost]) -> str:
    cpu, memory = (statistics.median(getattr(cost, field) for cost in runs) for field in ("cpu", "memory"))
    output = runs[0].output
    ending = "" if runs[0].ok or "breaking" in output else " (refused)" if "Failed with" in output else " (stopped)"
    return f"{figure(cpu)} s, {memory:,.0f} MB{ending}"


def growth(options: argparse.Namespace) -> None:
    """generate from, and compare, documents that grow in one dimension each"""
    specus, count = (options.command or tools.specus_command()).resolve(), options.count or 10_000
    row("Shape", "Document, kB", f"`gen` at {count // 4:,}", f"`gen` at {count:,}", "Code, kB",
        f"`diff` at {count // 4:,}", f"`diff` at {count:,}")
    row(*["---"] * 7)
    for shape in options.shape or SHAPES:
        generating, comparing, out = [], [], FOLDER / "api.rs"
        for size in count // 4, count:
            old, new = write(shape, size), write(shape, size + 1)
            out.unlink(missing_ok=True)
            generating.append(cell([capped([specus, "gen", old, "--out", out]) for _ in range(options.rounds)]))
            comparing.append(cell([capped([specus, "diff", old, new]) for _ in range(options.rounds)]))
        code = f"{out.stat().st_size // 1000:,}" if out.exists() else ""
        row(shape, f"{old.stat().st_size // 1000:,}", *generating, code, *comparing)
        sys.stdout.flush()


if __name__ == "__main__":
    Path(sys.argv[3]).write_text(json.dumps(SHAPES[sys.argv[1]](int(sys.argv[2]))))
