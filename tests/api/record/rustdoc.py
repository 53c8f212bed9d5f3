"""Runs rustdoc, and finds the public paths in its JSON. Hidden items are not in that JSON at all."""

import json
import os
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Node = dict[str, Any]

# The path at which an item is defined, and its kind. Unlike an id, it is the same in every crate's JSON.
Key = tuple[tuple[str, ...], str]

# That of Rust 1.95. The format is not stable.
FORMAT: int = 57


def split(tagged: Node | str) -> tuple[str, Any]:
    """The name and the content of an enum's variant."""
    return (tagged, None) if isinstance(tagged, str) else next(iter(tagged.items()))


class Crate:
    """The JSON of one crate."""

    def __init__(self, file: Path) -> None:
        self.json: Node = json.loads(file.read_text(encoding="utf-8"))
        if self.json["format_version"] != FORMAT:
            raise SystemExit(f"this rustdoc writes format {self.json['format_version']}, and we read {FORMAT}")
        own = (item for item in self.json["index"].values() if item["crate_id"] == 0)
        self.items: list[Node] = list(own)
        self.defined: dict[Key | None, Node] = {self.key(item["id"]): item for item in self.items}

    def item(self, id: int) -> Node:
        return self.json["index"][str(id)]

    def key(self, id: int) -> Key | None:
        entry = self.json["paths"].get(str(id))
        return entry and (tuple(entry["path"]), entry["kind"])


@dataclass
class Export:
    """A public path. `item` is `None` if it is defined in no crate whose JSON we have."""

    path: str
    key: Key | None
    crate: Crate
    item: Node | None


def document(source: Path, packages: list[str], flag: str) -> dict[str, Crate]:
    """The JSON of each package's library, by the library's name."""
    # Only rustdoc is told to allow unstable options. If Cargo were, it would build every dependency again.
    wrapper = source.parent / "rustdoc"
    wrapper.write_text('#!/bin/sh\nRUSTC_BOOTSTRAP=1 exec rustdoc "$@"\n')
    wrapper.chmod(0o755)
    settings = {"RUSTDOC": str(wrapper), "RUSTDOCFLAGS": "-Z unstable-options --output-format json"}
    command = ["cargo", "doc", "--quiet", "--no-deps", "--lib", flag, *(f"--package={it}" for it in packages)]
    files = {name: Path(os.environ["CARGO_TARGET_DIR"], "doc", f"{name}.json") for name in map(library, packages)}
    # Runs with other features write the same files, and Cargo would take those for fresh.
    for file in files.values():
        file.unlink(missing_ok=True)
    subprocess.run(command, cwd=source, env=os.environ | settings, check=True)
    return {name: Crate(file) for name, file in files.items()}


def library(package: str) -> str:
    return package.replace("-", "_")


def exports(crates: dict[str, Crate], name: str) -> list[Export]:
    """Every public path of a crate. A re-export is followed into any other of `crates`."""

    def members(crate: Crate, module: Node, prefix: str) -> Iterator[Export]:
        for member in map(crate.item, module["inner"]["module"]["items"]):
            use = member["inner"].get("use")
            key = crate.key(use["id"] if use else member["id"])
            home = crates.get(key[0][0], crate) if key else crate
            item = home.defined.get(key) if key else None
            if use and use["is_glob"]:
                if not item or "module" not in item["inner"]:
                    raise SystemExit(f"cannot list what `{use['source']}::*` exports")
                yield from members(home, item, prefix)
                continue
            path = f"{prefix}::{(use or member)['name']}"
            yield Export(path, key, home, item)
            if item and "module" in item["inner"]:
                yield from members(home, item, path)

    root = crates[name]
    return sorted(members(root, root.item(root.json["root"]), name), key=lambda export: export.path)
