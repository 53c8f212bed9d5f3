"""What it costs to check the generated code, and to build the runtime."""
import re
import shutil
from functools import partial
from pathlib import Path

import documents
import tools
from measure import WORK, Cost, alternate, note, run, table, total


def cargo(crate: Path, *arguments: str, incremental=False, may_fail=False) -> Cost:
    """The crates of one tool share a target folder."""
    env = {"CARGO_TARGET_DIR": str(crate.parent / "target"), "CARGO_INCREMENTAL": str(int(incremental))}
    return run(["cargo", *arguments], crate, env, may_fail)


def check(crate: Path, may_fail: bool) -> Cost:
    """Checks the generated crate alone: its dependencies are built first, under an empty library."""
    library = crate / "src/lib.rs"
    source = library.read_bytes()
    library.write_text("")
    cargo(crate, "check")
    library.write_bytes(source)
    return cargo(crate, "check", "--offline", "--message-format=short", may_fail=may_fail)


def compare(options, peers: list[str], paths: list[Path], peers_may_fail: bool):
    names = [*tools.chosen(peers, options.without)[1:], "specus-2", "specus-lean"]
    for name in names:
        note(f"generating with {name}")
        for path in paths:
            tools.generate(name, path)

    def check_all(name):
        return total([check(tools.crate_of(name, path), peers_may_fail and name in peers) for path in paths])

    table(alternate({name: partial(check_all, name) for name in names}, options.rounds), tools.sizes(names, paths))


def sixteen(options):
    """`cargo check` of the code for the 16 documents that every peer compiles"""
    compare(options, list(tools.PEERS), documents.sixteen(), peers_may_fail=False)


def github(options):
    """`cargo check` of the code for GitHub's document, beside oas3-gen's, which fails"""
    compare(options, ["oas3-gen"], [documents.github()], peers_may_fail=True)


def runtime(options):
    """the crates and the cold debug build of the runtime, beside axum's"""
    tokio = 'tokio = { version = "1", features = ["macros", "rt-multi-thread"] }'
    subjects = {
        "axum, http2": 'axum = { version = "0.8", features = ["http2"] }',
        "specus": "specus = " + tools.dependency("runtime", "features = []"),
    }
    crates, counts = {name: WORK / "runtime" / re.sub(r"\W+", "-", name) for name in subjects}, {}
    for name, crate in crates.items():
        (crate / "src").mkdir(parents=True, exist_ok=True)
        (crate / "src/lib.rs").write_text("")
        (crate / "Cargo.toml").write_text(f"{tools.package('empty')}[dependencies]\n{subjects[name]}\n{tokio}\n[workspace]\n")
        cargo(crate, "fetch")
        tree = cargo(crate, "tree", "--quiet", "--prefix=none", "--edges=normal,build").output
        counts[name] = len({tuple(line.split()[:2]) for line in tree.splitlines()}) - 1

    def cold(crate):
        shutil.rmtree(crate.parent / "target", ignore_errors=True)
        return cargo(crate, "build", "--offline")

    table(alternate({name: partial(cold, crate) for name, crate in crates.items()}, options.rounds), {"Crates": counts})
