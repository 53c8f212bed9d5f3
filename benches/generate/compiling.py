"""What it costs to compile the generated code, and the runtime."""
import json
import re
import shutil
import sys
from functools import partial
from pathlib import Path

import documents
import tools
from measure import ROOT, WORK, Cost, alternate, note, run, table, total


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
    names = tools.chosen(peers, options.without)
    for name in names:
        note(f"generating with {name}")
        for path in paths:
            tools.generate(name, path)

    def check_all(name):
        return total([check(tools.crate_of(name, path), peers_may_fail and name != "specus") for path in paths])

    table(alternate({name: partial(check_all, name) for name in names}, options.rounds), tools.sizes(names, paths))


def sixteen(options):
    """`cargo check` of the code for the 16 documents that every peer compiles"""
    compare(options, list(tools.PEERS), documents.sixteen(), peers_may_fail=False)


def github(options):
    """`cargo check` of the code for GitHub's document, beside oas3-gen's, which fails"""
    compare(options, ["oas3-gen"], [documents.github()], peers_may_fail=True)


def split_application(document: Path) -> Path:
    """What `specus new` writes, with the generated API moved to a crate of its own."""
    server = WORK / "rebuild" / "server"
    shutil.rmtree(server, ignore_errors=True)
    run([tools.specus_command(), "new", server, "--spec", document])
    api, manifest = server / "api", (server / "Cargo.toml").read_text()
    (api / "src").mkdir(parents=True)
    (api / "src/lib.rs").write_text("specus::include_api!();\n")
    for name in ("build.rs", "openapi.json"):
        (server / name).rename(api / name)
    runtime, generator = (re.search(rf"^{name} = .*\n", manifest, re.M)[0] for name in ("specus", "specus-cli"))
    (api / "Cargo.toml").write_text(f"{tools.package('api')}[dependencies]\n{runtime}[build-dependencies]\n{generator}")
    (server / "Cargo.toml").write_text(manifest.replace(generator, "").replace(runtime, runtime + 'api.path = "api"\n'))
    main = server / "src/main.rs"
    main.write_text(re.sub(r"mod api \{[^}]*\}", "extern crate api;", main.read_text()))
    shutil.copy(ROOT / "Cargo.lock", server)
    return server


def rebuild(options):
    """rebuild a server of GitHub's whole API after editing one handler"""
    server = split_application(documents.github())
    build = partial(cargo, server, "build", "--message-format=json", incremental=True)
    handlers = min(path for path in server.glob("src/**/*.rs") if "async fn" in path.read_text()
                   and path.name != "main.rs")
    source, edits = handlers.read_text(), iter(range(options.rounds))
    first = build()
    scripts = (server.parent / "target").glob("debug/build/api-*/output")
    runs = {path: path.stat().st_mtime_ns for path in scripts}

    def edit_and_build():
        statement = f'println!("edit {next(edits)}");'
        handlers.write_text(re.sub(r"async fn [^{]*\{", lambda found: found[0] + statement, source, count=1))
        cost = build()
        messages = [json.loads(line) for line in cost.output.splitlines() if line.startswith('{"reason"')]
        compiled = [message["target"]["name"] for message in messages if message.get("fresh") is False]
        if compiled != ["server"]:
            sys.exit(f"only the server should have been compiled, but these were: {compiled}")
        if not runs or any(path.stat().st_mtime_ns != time for path, time in runs.items()):
            sys.exit("the generator ran again")
        return cost

    table(alternate({"one handler edited": edit_and_build}, options.rounds))
    print(f"\nThe generator did not run, and the API was not compiled. The first build took {first.cpu:.0f} s of CPU.")


def runtime(options):
    """the crates and the cold debug build of the runtime, beside axum's"""
    tokio = 'tokio = { version = "1", features = ["macros", "rt-multi-thread"] }'
    subjects = {
        "axum": 'axum = "0.8"',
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
