"""An mdBook preprocessor that makes links to the rest of the repository work in the built book.

Pages link to files by their relative paths, so that the links work where the files are read. Each file outside
`docs/` that a link leads to becomes a chapter of an appendix, and the link is turned to that chapter.
"""

import json
import posixpath
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Chapter = dict[str, Any]

APPENDIX: str = "repository"
LANGUAGES: dict[str, str] = {".py": "python", ".rs": "rust", ".toml": "toml", ".yaml": "yaml"}
# A block of code, which is left as it is, or the destination of a relative link.
LINK: re.Pattern[str] = re.compile(r"^```.*?^```|\]\((?P<path>[^():#\s]+)(?P<anchor>#[^)]*)?\)", re.M | re.S)


def chapters(items: list[Any]) -> Iterator[Chapter]:
    for item in items:
        if isinstance(item, dict) and "Chapter" in item:
            yield item["Chapter"]
            yield from chapters(item["Chapter"]["sub_items"])


def chapter(name: str, path: str, content: str, children: list[Any]) -> dict[str, Chapter]:
    fields = {"number": None, "source_path": None, "parent_names": []}
    return {"Chapter": {"name": name, "path": path, "content": content, "sub_items": children, **fields}}


class Book:
    """Files are named by their paths in the repository."""

    def __init__(self, repository: Path) -> None:
        self.repository = repository
        self.appended: list[str] = []

    def place_of(self, file: str) -> str:
        """The path of a file's chapter. One that the book lacks is noted for the appendix."""
        if file.startswith("docs/") and file.endswith(".md"):
            return file.removeprefix("docs/").replace("README.md", "index.md")
        if file not in self.appended:
            self.appended.append(file)
        return f"{APPENDIX}/{re.sub(r'[^A-Za-z0-9]+', '-', file).strip('-')}.md"

    def relinked(self, markdown: str, file: str) -> str:
        def turn(link: re.Match[str]) -> str:
            if not link["path"]:
                return link[0]
            target = posixpath.normpath(posixpath.join(posixpath.dirname(file), link["path"]))
            if (self.repository / target).is_dir():
                target += "/README.md"
            if not (self.repository / target).is_file():
                sys.exit(f"error: {file} links to {target}, which does not exist")
            path = posixpath.relpath(self.place_of(target), posixpath.dirname(self.place_of(file)) or ".")
            return f"]({path}{link['anchor'] or ''})"

        return LINK.sub(turn, markdown)

    def content_of(self, file: str) -> str:
        text = (self.repository / file).read_text(encoding="utf-8")
        if file.endswith(".md"):
            return self.relinked(text, file)
        return f"# `{file}`\n\n``````{LANGUAGES.get(Path(file).suffix, 'text')}\n{text}``````\n"

    def appendix(self) -> dict[str, Chapter]:
        # The list grows on the way, as its files link to further ones.
        contents = {file: self.content_of(file) for file in self.appended}
        files = sorted(contents)
        children = [chapter(file, self.place_of(file), contents[file], []) for file in files]
        index = "".join(f"- [`{file}`]({posixpath.basename(self.place_of(file))})\n" for file in files)
        title = "Files of the repository"
        return chapter(title, f"{APPENDIX}/index.md", f"# {title}\n\n{index}", children)


def main() -> None:
    # With arguments, mdBook only asks whether a renderer is supported.
    if len(sys.argv) > 1:
        return
    context, tree = json.load(sys.stdin.buffer)
    book = Book(Path(context["root"]).resolve().parent)
    # mdBook 0.4 has them as `sections`.
    items = tree.get("items") or tree["sections"]
    for page in chapters(items):
        page["content"] = book.relinked(page["content"], f"docs/{page['source_path']}")
    items += ["Separator", book.appendix()]
    json.dump(tree, sys.stdout)


if __name__ == "__main__":
    main()
