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
OPTIONAL = ["specus+github", "specus+telemetry", "openapi-to-rust"]
BINARIES = {
    "hyper": TARGET / "release/hyper",
    "axum": TARGET / "release/axum",
    "actix-web": TARGET / "release/actix-web",
    "openapi-to-rust": TARGET / "release/openapi-to-rust-shop",
    "specus": TARGET / "release/shop",
    "specus+telemetry": TARGET / "release/shop-telemetry",
    "specus+github": TARGET / "release/github",
}


def build(without, github):
    for tool in "wrk", "taskset":
        require(tool, "install it with your system's package manager")
    GENERATED.mkdir(parents=True, exist_ok=True)
    # A build for each, so that no server's features reach another's dependencies.
    cargo("by-hand")
    cargo("shop")
    if "specus+telemetry" not in without:
        cargo("shop", "--bin", "shop-telemetry", "--features", "telemetry")
    if "openapi-to-rust" not in without:
        generate_peer()
        cargo("openapi-to-rust-shop")
    if "specus+github" not in without:
        fetch_github(github)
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


def fetch_github(given):
    document = GENERATED / "github.json"
    if given:
        if not document.exists() or document.read_bytes() != Path(given).read_bytes():
            shutil.copyfile(given, document)
    elif not document.exists():
        require("npm", "install Node.js, or pass `--github FILE` or `--without specus+github`")
        with tempfile.TemporaryDirectory() as folder:
            command = ["npm", "pack", "--silent", "@octokit/openapi@24.0.0"]
            name = subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout.strip()
            with tarfile.open(Path(folder, name)) as package:
                document.write_bytes(package.extractfile("package/generated/api.github.com.json").read())
