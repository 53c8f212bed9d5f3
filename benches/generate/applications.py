"""What the crate that `specus new` makes costs to build: for the first time, and after an edit."""
import itertools
import json
import re
import shutil
import socket
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import documents
import tools
from compiling import cargo
from measure import ROOT, WORK, Cost, alternate, note, run, table


def add_arguments(parser):
    parser.add_argument("document", type=Path, help="an OpenAPI document, such as museum.yaml")


def commands() -> dict:
    return {"release": tools.released_command(), "specus": (tools.specus_command(), ROOT)}


def new(name: str, command: Path, checkout: Path, document: Path) -> Path:
    crate = WORK / "applications" / document.stem / name / "server"
    shutil.rmtree(crate, ignore_errors=True)
    run([command, "new", crate, "--spec", document.resolve(), "--runtime", checkout])
    if "[workspace]" not in (manifest := (crate / "Cargo.toml").read_text()):
        (crate / "Cargo.toml").write_text(manifest + "\n[workspace]\n")
    shutil.copy(checkout / "Cargo.lock", crate)
    cargo(crate, "fetch")
    return crate


def of_oas3_gen(document: Path, profile: str) -> Path:
    """Its code under an empty `main`, so that it is linked too. No handler is written, which is in its favour."""
    crate = WORK / "applications" / document.stem / "oas3-gen" / "server"
    shutil.rmtree(crate, ignore_errors=True)
    tools.oas3_gen(document.resolve(), crate)
    manifest = (crate / "Cargo.toml").read_text()
    (crate / "Cargo.toml").write_text(manifest + ("" if "[workspace]" in manifest else "\n[workspace]\n") + profile)
    run(["cargo", "add", "tokio", "--features", "macros,rt-multi-thread"], crate)
    (crate / "src/main.rs").write_text("#[tokio::main]\nasync fn main() {}\n")
    cargo(crate, "fetch")
    return crate


def first_build(options):
    """the cold debug build of a new crate, beside the release's and oas3-gen's"""
    crates = {name: new(name, *command, options.document) for name, command in commands().items()}
    if "oas3-gen" in tools.chosen(["oas3-gen"], options.without):
        profile = re.search(r"\[profile[^\[]*", (crates["specus"] / "Cargo.toml").read_text())[0]
        crates["oas3-gen, with our profile"] = of_oas3_gen(options.document, "\n" + profile)

    def cold(crate):
        shutil.rmtree(crate.parent / "target", ignore_errors=True)
        return cargo(crate, "build", "--offline", incremental=True)

    table(alternate({name: partial(cold, crate) for name, crate in crates.items()}, options.rounds))


def split(server: Path) -> None:
    """Moves the generated API to a crate of its own, with the document and the build script."""
    api, manifest = server / "api", (server / "Cargo.toml").read_text()
    (api / "src").mkdir(parents=True)
    for name in ("build.rs", "openapi.json", "specus.lock", "src/api"):
        if (server / name).exists():
            (server / name).rename(api / name)
    is_checked_in = (api / "src/api").exists()
    (api / "src/lib.rs").write_text("mod api;\n\npub use api::*;\n" if is_checked_in else "specus::include_api!();\n")
    own = re.split(r"^\[(?:profile|workspace)", manifest, flags=re.M)[0]
    (api / "Cargo.toml").write_text(own.replace('name = "server"', 'name = "api"'))
    manifest = re.sub(r"^\[(?:build-dependencies|package\.metadata\.specus)\]\n(?:\w.*\n)*", "", manifest, flags=re.M)
    (server / "Cargo.toml").write_text(manifest.replace("[dependencies]\n", '[dependencies]\napi.path = "api"\n'))
    for root in server.glob("src/*.rs"):
        root.write_text(re.sub(r"mod api(;| \{[^}]*\})", "extern crate api;", root.read_text()))


def to_running(crate: Path, must_compile: set[str]) -> Cost:
    """Builds the server and starts it. The wall time ends when it takes a connection."""
    cost = cargo(crate, "build", "--offline", "--message-format=json", incremental=True)
    messages = [json.loads(line) for line in cost.output.splitlines() if line.startswith('{"reason":"compiler-artifact"')]
    compiled = {message["target"]["name"] for message in messages if not message["fresh"]}
    if must_compile and compiled != must_compile:
        sys.exit(f"{sorted(must_compile)} should have been compiled, but these were: {sorted(compiled)}")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        address = probe.getsockname()
    start = time.monotonic()
    command = [crate.parent / "target/debug/server", "serve", "--address", "%s:%d" % address]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as server:
        while server.poll() is None:
            with socket.socket() as probe:
                if probe.connect_ex(address) == 0:
                    cost.wall += time.monotonic() - start
                    server.kill()
                    return cost
            time.sleep(0.002)
    sys.exit(f"the server in {crate} did not start")


def editor(path: Path, pattern: str, addition: str):
    """A function that adds a new text behind the first match, each time to the file as it is now."""
    numbers = itertools.count()

    def edit():
        text, count = re.subn(pattern, lambda found: found[0] + addition % next(numbers), path.read_text(), count=1)
        if not count:
            sys.exit(f"{path} has nothing that matches {pattern}")
        path.write_text(text)

    return edit


def edits(crate: Path, is_split: bool) -> dict:
    """Each edit, with the crates that it is to compile."""
    handlers = min(path for path in crate.glob("src/*/*.rs") if "not_implemented()" in path.read_text())
    document = next((crate / "api" if is_split else crate).glob("openapi.*"))
    both = {"api", "server"} if is_split else {"server"}
    # The first of each that is text, and belongs to an operation or a schema.
    text = r'(?s)\n *"?%s"?:.*?\s"?%s"?: "?[A-Za-z]'
    return {"one handler": (editor(handlers, r"async fn [^{]*\{", 'println!("edit %d");'), {"server"}),
            "one description": (editor(document, text % ("paths", "description"), "x%d"), both),
            "one example": (editor(document, text % ("schemas", "example"), "x%d"), both)}


def compare_edits(options, document: Path, is_split: bool):
    crates = {name: new(name, *command, document) for name, command in commands().items()}
    for name, crate in crates.items():
        if is_split:
            split(crate)
        note(f"{name}: the first build took {to_running(crate, set()).cpu:.0f} s of CPU")
    every = {name: edits(crate, is_split) for name, crate in crates.items()}

    def after(name, kind):
        edit, compiled = every[name][kind]
        edit()
        return to_running(crates[name], compiled)

    for kind in (kind for kind in every["specus"] if kind.split()[1] in (options.edit or [kind.split()[1]])):
        print(f"\nAfter editing {kind}:\n")
        # Compiling a large API again takes so long that a third of the rounds will do.
        rounds = -(-options.rounds // 3) if is_split and kind != "one handler" else options.rounds
        table(alternate({name: partial(after, name, kind) for name in crates}, rounds))


def edit(options):
    """from an edit in a new crate to its running server, beside the release"""
    compare_edits(options, options.document, is_split=False)


def edit_github(options):
    """the same for GitHub's whole API, in a crate of its own"""
    compare_edits(options, documents.github(), is_split=True)
