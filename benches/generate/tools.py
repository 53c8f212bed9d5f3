"""Each generator in its server mode, with every operation: a document in, a library crate out."""
import functools
import json
import os
import re
import shutil
import sys
from pathlib import Path

from measure import ROOT, TARGET, WORK, Cost, run

RELEASE = "ab5bd94"
# The command of each peer, and how to install the version that was measured.
PEERS = {
    "oas3-gen": "cargo install oas3-gen@0.29.0",
    "openapi-to-rust": "cargo install openapi-to-rust@0.23.0",
    "openapi-generator-cli": "pip install openapi-generator-cli==7.26.0  # needs Java",
}


def package(name: str) -> str:
    return f'[package]\nname = "{name}"\nversion = "0.0.0"\nedition = "2024"\n\n'


def dependency(folder: str, rest: str) -> str:
    return f"{{ path = {json.dumps(str(ROOT / folder))}, {rest} }}"


@functools.cache
def specus_command() -> Path:
    """The one that `SPECUS` names, or else a release build."""
    if "SPECUS" in os.environ:
        return Path(os.environ["SPECUS"]).resolve()
    run(["cargo", "build", "--release", "--package", "specus-cli"], ROOT)
    return TARGET / "release" / "specus"


@functools.cache
def released_command() -> tuple[Path, Path]:
    """The command of the last release, and its sources."""
    checkout = WORK / "released"
    if not (checkout / "Cargo.toml").exists():
        checkout.mkdir(parents=True, exist_ok=True)
        run(["git", "archive", "--output", WORK / "released.tar", RELEASE], ROOT)
        run(["tar", "-xf", WORK / "released.tar"], checkout)
    run(["cargo", "build", "--release", "--package", "specus-cli", "--target-dir", "target"], checkout)
    return checkout / "target/release/specus", checkout


def specus(document: Path, crate: Path, *flags: str) -> Cost:
    cost = run([specus_command(), "gen", document, *flags, "--out", "src/api"], crate)
    needed = re.search(r"needs the specus features ([a-z, -]*[a-z])", cost.output)
    features = json.dumps(needed[1].split(", ") if needed else [])
    runtime = dependency("runtime", f"features = {features}")
    (crate / "Cargo.toml").write_text(package("api") + f"[dependencies]\nspecus = {runtime}\n")
    (crate / "src/lib.rs").write_text("pub mod api;\n")
    shutil.copy(ROOT / "Cargo.lock", crate)
    return cost


def oas3_gen(document: Path, crate: Path) -> Cost:
    return run(["oas3-gen", "generate", "server-mod", "--workspace", "-i", document, "-o", crate], crate)


def openapi_to_rust(document: Path, crate: Path) -> Cost:
    # It has no way to say "all", so it is given the operations that it lists itself.
    listing = run(["openapi-to-rust", "server", "list", "--json", "--spec", document], crate).output
    operations, _ = json.JSONDecoder().raw_decode(listing[re.search(r"^\[", listing, re.M).start():])
    selected = [f"{operation['method']} {operation['path']}" for operation in operations]
    (crate / "openapi-to-rust.toml").write_text(f"""[generator]
spec_path = {json.dumps(str(document))}
output_dir = "src/api"
module_name = "api"
[features]
enable_async_client = false
[server]
framework = "axum"
prune_models = true
operations = {json.dumps(selected, ensure_ascii=False)}
""")
    cost = run(["openapi-to-rust", "generate"], crate)
    (crate / "Cargo.toml").write_text(package("api") + (crate / "src/api/REQUIRED_DEPS.toml").read_text())
    (crate / "src/lib.rs").write_text("pub mod api;\n")
    return cost


def openapi_generator(document: Path, crate: Path) -> Cost:
    # Without these it refuses many real documents, or leaves out models that its code names.
    options = ["--skip-validate-spec", "--generate-alias-as-model", "--global-property", "skipFormModel=false",
               "-p", "packageVersion=1.0.0"]
    return run(["openapi-generator-cli", "generate", "-g", "rust-axum", *options, "-i", document, "-o", crate], crate)


def specus_2(document: Path, crate: Path, *flags: str) -> Cost:
    return specus(document, crate, "--edition", "2", *flags)


def specus_lean(document: Path, crate: Path) -> Cost:
    return specus_2(document, crate, "--without", "serde,Clone,PartialEq")


GENERATORS = {"specus": specus, "specus-2": specus_2, "specus-lean": specus_lean,
              "oas3-gen": oas3_gen, "openapi-to-rust": openapi_to_rust,
              "openapi-generator-cli": openapi_generator}


def chosen(peers: list[str], without: list[str]) -> list[str]:
    """Specus, and those of the peers that are not left out."""
    peers = [peer for peer in peers if peer not in without]
    for peer in peers:
        if not shutil.which(peer):
            sys.exit(f"{peer} is not on PATH: run `{PEERS[peer]}`, or pass `--without {peer}`")
    specus_command()
    return ["specus", *peers]


def crate_of(tool: str, document: Path) -> Path:
    return WORK / tool / ("api-" + re.sub(r"[^a-z0-9]+", "-", document.stem.lower()))


def generate(tool: str, document: Path) -> Cost:
    """Generates into an empty folder."""
    crate = crate_of(tool, document)
    shutil.rmtree(crate, ignore_errors=True)
    cost = GENERATORS[tool](document, crate)
    # The crate lies below this repository's workspace, and is no member of it.
    manifest = (crate / "Cargo.toml").read_text()
    if "[workspace]" not in manifest:
        (crate / "Cargo.toml").write_text(manifest + "\n[workspace]\n")
    return cost


def sizes(tools: list[str], documents: list[Path]) -> dict[str, dict[str, int]]:
    """The lines and the kilobytes of Rust that each tool wrote."""
    def count(tool, size):
        files = (path for document in documents for path in crate_of(tool, document).glob("src/**/*.rs"))
        return sum(map(size, files))

    def lines(path):
        with path.open("rb") as file:
            return sum(1 for _ in file)

    return {"Lines": {tool: count(tool, lines) for tool in tools},
            "kB": {tool: count(tool, lambda path: path.stat().st_size) // 1000 for tool in tools}}
