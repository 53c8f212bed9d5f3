"""Fetches, generates and builds the servers."""
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
TARGET = HERE.parent / "target"
GENERATED = TARGET / "generated"
OPTIONAL = ["specus+github", "specus+real", "specus+telemetry", "openapi-to-rust"]
BINARIES = {
    "hyper": TARGET / "release/hyper",
    "axum": TARGET / "release/axum",
    "axum+guards": TARGET / "release/axum-guarded",
    "axum+http2": TARGET / "release/axum-http2",
    "actix-web": TARGET / "release/actix-web",
    "openapi-to-rust": TARGET / "release/openapi-to-rust-shop",
    "specus": TARGET / "release/shop",
    "specus+guards": TARGET / "release/shop-guarded",
    "specus+real": TARGET / "release/real",
    "specus+telemetry": TARGET / "release/shop-telemetry",
    "specus+github": TARGET / "release/github",
}
DECODING = TARGET / "release/decoding"


def build(without, documents):
    for tool in "wrk", "h2load", "taskset":
        require(tool, "install it with your system's package manager")
    GENERATED.mkdir(parents=True, exist_ok=True)
    # A build for each, so that no server's features reach another's dependencies.
    cargo("by-hand")
    cargo("by-hand", "--bin", "axum-http2", "--features", "http2")
    cargo("shop")
    if "specus+real" not in without:
        fetch_github(documents)
        if not documents:
            sys.exit("error: name the folder of `openai.yaml` with `--documents`, or pass `--without specus+real`")
        copy(documents / "openai.yaml")
        cargo("real")
        cargo("real", "--bin", "decoding", "--features", "decoding")
    if "specus+telemetry" not in without:
        cargo("shop", "--bin", "shop-telemetry", "--features", "telemetry")
    if "openapi-to-rust" not in without:
        generate_peer()
        cargo("openapi-to-rust-shop")
    if "specus+github" not in without:
        fetch_github(documents)
        cargo("github")


def require(tool, advice):
    if not shutil.which(tool):
        sys.exit(f"error: `{tool}` is not on the PATH: {advice}")


def cargo(package, *options):
    command = ["cargo", "build", "--release", "--target-dir", TARGET, "-p", package, *options]
    if subprocess.run(command, cwd=HERE).returncode:
        sys.exit(f"error: {package} does not build")


def generate_peer():
    made = GENERATED / "openapi-to-rust/mod.rs"
    if not made.exists() or made.stat().st_mtime < (HERE / "shop.yaml").stat().st_mtime:
        require("openapi-to-rust", "`cargo install openapi-to-rust@0.23`, or pass `--without openapi-to-rust`")
        subprocess.run(["openapi-to-rust", "generate"], cwd=HERE / "openapi-to-rust", check=True, stdout=subprocess.DEVNULL)
        made.touch()


def copy(source):
    """Into the folder that the build scripts read, unless it is there, since that would start a build."""
    document = GENERATED / source.name
    if not document.exists() or document.read_bytes() != source.read_bytes():
        shutil.copyfile(source, document)


def fetch_github(documents):
    document = GENERATED / "github.json"
    if documents and (documents / document.name).exists():
        copy(documents / document.name)
    elif not document.exists():
        require("npm", "install Node.js, or put `github.json` in the folder that `--documents` names")
        with tempfile.TemporaryDirectory() as folder:
            command = ["npm", "pack", "--silent", "@octokit/openapi@24.0.0"]
            name = subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout.strip()
            with tarfile.open(Path(folder, name)) as package:
                document.write_bytes(package.extractfile("package/generated/api.github.com.json").read())
