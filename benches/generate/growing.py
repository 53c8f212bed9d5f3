"""How the cost grows with each of the shapes that a document can grow in."""
import argparse
import json
import re
import shutil
import statistics
import subprocess
import sys
from bisect import bisect_left
from functools import partial
from pathlib import Path

import tools
from compiling import cargo
from measure import ROOT, WORK, Cost, figure, row, run
from shapes import SHAPES

FOLDER = WORK / "shapes"
# A run that needs more is stopped.
MOST_SECONDS, MOST_KIBIBYTES = 10, 3 << 20
DEEP = ["list-chain", "field-chain", "map-chain", "union-chain", "nested-lists", "web"]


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
    ending = " (refused)" if "Failed with" in output else "" if runs[0].ok or "breaking" in output else " (stopped)"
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


class Crate:
    """A library of the code for one shape."""

    def __init__(self, options: argparse.Namespace) -> None:
        self.specus = (options.command or tools.specus_command()).resolve()
        self.folder = FOLDER / "crate"
        (self.folder / "src").mkdir(parents=True, exist_ok=True)
        runtime = tools.dependency("runtime", "features = []")
        (self.folder / "Cargo.toml").write_text(
            tools.package("api") + f"[dependencies]\nspecus = {runtime}\n[profile.dev]\ndebug = false\n[workspace]\n")
        shutil.copy(ROOT / "Cargo.lock", self.folder)
        (self.folder / "src/lib.rs").write_text("")
        cargo(self.folder, "build")

    def generate(self, shape: str, count: int) -> str:
        """The line that `gen` asks for, if any."""
        (self.folder / "src/lib.rs").write_text("")
        output = run([self.specus, "gen", write(shape, count), "--out", "src/api.rs"], self.folder).output
        return "".join(re.findall(r"#!\[recursion_limit.*?]", output))

    def build(self, line: str = "") -> Cost:
        (self.folder / "src/lib.rs").write_text(f"{line}\npub mod api;\n")
        settings = [f"CARGO_TARGET_DIR={FOLDER / 'target'}", "CARGO_INCREMENTAL=0"]
        return capped(["env", *settings, "cargo", "build", "--offline", "--message-format=short"], 60, self.folder)


def depth(options: argparse.Namespace) -> None:
    """find where `gen` asks for a `recursion_limit`, and where the compiler needs one"""
    crate, counts = Crate(options), range(1, options.count or 300)

    def overflows(shape: str, count: int) -> bool:
        crate.generate(shape, count)
        return not crate.build().ok

    row("Shape", "The notice comes at", "The compiler fails at", f"Builds at {counts.stop} with the line")
    row(*["---"] * 4)
    for shape in options.shape or DEEP:
        noticed = 1 + bisect_left(counts, True, key=lambda count: bool(crate.generate(shape, count)))
        failed = 1 + bisect_left(counts, True, hi=min(2 * noticed, len(counts)), key=partial(overflows, shape))
        builds = crate.build(crate.generate(shape, counts.stop)).ok
        row(shape, str(noticed), str(failed), "yes" if builds else "no")
        if failed < noticed or not builds:
            sys.exit("the notice is missing or wrong")


def enums(options: argparse.Namespace) -> None:
    """build the code for huge enums"""
    crate, count = Crate(options), options.count or 10_000
    row("Shape", f"At {count // 4:,}", f"At {count:,}")
    row(*["---"] * 3)
    for shape in options.shape or ["enum", "named-enum", "described-constants"]:
        lines = (crate.generate(shape, size) for size in (count // 4, count))
        row(shape, *(cell([crate.build(line) for _ in range(options.rounds)]) for line in lines))


if __name__ == "__main__":
    Path(sys.argv[3]).write_text(json.dumps(SHAPES[sys.argv[1]](int(sys.argv[2]))))
