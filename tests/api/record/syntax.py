"""Spells rustdoc's types, bounds and generics as Rust, by paths that a user can write."""

from dataclasses import dataclass, replace

from rustdoc import Crate, Key, Node, split

# rustdoc gives the path at which an item is defined, and that is often private. These tables lead to the
# public one. If a new dependency needs an entry, the claims do not compile against the release.
FACADES: dict[str, str] = {
    "alloc": "std",
    "clap_builder": "clap",
    "core": "std",
    "serde_core": "serde",
    "sqlx_core": "sqlx",
    "sqlx_postgres": "sqlx",
    "sqlx_sqlite": "sqlx",
}
PUBLIC_MODULES: set[str] = {
    *("clap::builder", "http::header", "http::request", "jiff::civil", "jiff::tz"),
    *("serde::de", "tokio::io", "tokio::net"),
}
PRELUDE: set[str] = {
    *("AsRef", "Box", "Clone", "Copy", "Default", "Eq", "Fn", "FnMut", "FnOnce", "From", "Future", "Into"),
    *("IntoIterator", "Iterator", "Option", "Ord", "PartialEq", "PartialOrd", "Send", "Sized", "String"),
    *("Sync", "TryFrom", "TryInto", "Unpin", "Vec"),
}


class Unnameable(Exception):
    """An item of ours has no public path."""


def outside_path(path: tuple[str, ...]) -> str:
    crate, name = FACADES.get(path[0], path[0]), path[-1]
    if crate == "std" and name in PRELUDE:
        return name
    module = f"{crate}::{path[1]}"
    return f"{module}::{name}" if len(path) > 2 and (crate == "std" or module in PUBLIC_MODULES) else f"{crate}::{name}"


def angled(parts: list[str]) -> str:
    return f"<{', '.join(parts)}>" if parts else ""


def declared(generics: Node) -> list[Node]:
    """The parameters, without those that stand for `impl Trait` arguments."""
    return [it for it in generics["params"] if not it["kind"].get("type", {}).get("is_synthetic")]


@dataclass(frozen=True)
class Syntax:
    """Spells the nodes of one crate's JSON."""

    crate: Crate
    public: dict[Key | None, str]
    # What stands for `Self`, for a lifetime that is left out, and after the bounds of an `impl Trait`.
    self_type: str = "Self"
    elided: str = "'_"
    further_bounds: str = ""

    def name(self, id: int) -> str:
        key = self.crate.key(id)
        if key and key in self.public:
            return self.public[key]
        if not key or key[0][0].startswith("specus"):
            raise Unnameable(key[0][-1] if key else "a hidden item")
        return outside_path(key[0])

    def path(self, path: Node, bindings: tuple[str, ...] = ()) -> str:
        name = self.name(path["id"])
        kind, arguments = split(path["args"] or {"angle_bracketed": {"args": [], "constraints": []}})
        if kind == "parenthesized":
            return name + self.callable(arguments["inputs"], arguments["output"])
        parts = [*map(self.argument, arguments["args"]), *map(self.constraint, arguments["constraints"])]
        return name + angled([*parts, *bindings])

    def callable(self, inputs: list[Node], output: Node | None) -> str:
        # Its own elided lifetimes are bound by it, and must stay so.
        inner = replace(self, elided="'_")
        return f"({', '.join(map(inner.type, inputs))})" + (f" -> {inner.operand(output)}" if output else "")

    def lifetime(self, name: str | None) -> str:
        return self.elided if name in (None, "'_") else str(name)

    def argument(self, argument: Node) -> str:
        kind, value = split(argument)
        return self.lifetime(value) if kind == "lifetime" else self.type(value) if kind == "type" else value["expr"]

    def constraint(self, constraint: Node) -> str:
        kind, value = split(constraint["binding"])
        return constraint["name"] + (
            f" = {self.type(value['type'])}" if kind == "equality" else f": {self.bounds(value)}"
        )

    def operand(self, type: Node) -> str:
        """A type in a place where a `+` would be ambiguous."""
        return f"({self.type(type)})" if split(type)[0] in ("dyn_trait", "impl_trait") else self.type(type)

    def type(self, type: Node | None) -> str:
        kind, it = split(type or {"tuple": []})
        match kind:
            case "resolved_path":
                return self.path(it)
            case "generic" | "primitive":
                return {"Self": self.self_type, "never": "!"}.get(it, it)
            case "tuple":
                return f"({', '.join(map(self.type, it))}{',' if len(it) == 1 else ''})"
            case "slice":
                return f"[{self.type(it)}]"
            case "array":
                return f"[{self.type(it['type'])}; {it['len']}]"
            case "borrowed_ref":
                lifetime = f"{self.lifetime(it['lifetime'])} ".removeprefix("'_ ")
                return f"&{lifetime}{'mut ' if it['is_mutable'] else ''}{self.operand(it['type'])}"
            case "impl_trait":
                return f"impl {self.bounds(it)}{self.further_bounds}"
            case "dyn_trait":
                traits = [self.binder(one) + self.path(one["trait"]) for one in it["traits"]]
                return "dyn " + " + ".join(traits + ([self.lifetime(it["lifetime"])] if it["lifetime"] else []))
            case "function_pointer":
                inputs = [input for _, input in it["sig"]["inputs"]]
                return f"{self.binder(it)}fn{self.callable(inputs, it['sig']['output'])}"
            case "qualified_path":
                owner = self.type(it["self_type"])
                is_short = not it["trait"] or not it["trait"]["path"]
                return f"{owner}::{it['name']}" if is_short else f"<{owner} as {self.path(it['trait'])}>::{it['name']}"
        raise SystemExit(f"cannot spell a type of the kind `{kind}`")

    def binder(self, holder: Node) -> str:
        names = [parameter["name"] for parameter in holder["generic_params"]]
        return f"for{angled(names)} " if names else ""

    def bound(self, bound: Node) -> str:
        kind, it = split(bound)
        if kind == "trait_bound":
            return self.binder(it) + ("?" if it["modifier"] == "maybe" else "") + self.path(it["trait"])
        if kind == "use":
            return f"use<{', '.join(split(captured)[1] for captured in it)}>"
        return self.lifetime(it)

    def bounds(self, bounds: list[Node]) -> str:
        return " + ".join(map(self.bound, bounds))

    def parameters(self, generics: Node) -> list[str]:
        def parameter(name: str, kind: str, it: Node) -> str:
            if kind == "const":
                return f"const {name}: {self.type(it['type'])}"
            bounds = " + ".join(it["outlives"]) if kind == "lifetime" else self.bounds(it["bounds"])
            return f"{name}: {bounds}" if bounds else name

        return [parameter(it["name"], *split(it["kind"])) for it in declared(generics)]

    def predicates(self, generics: Node) -> list[str]:
        def predicate(kind: str, it: Node) -> str:
            if kind == "lifetime_predicate":
                return f"{it['lifetime']}: {' + '.join(it['outlives'])}"
            return f"{self.binder(it)}{self.type(it['type'])}: {self.bounds(it['bounds'])}"

        return [predicate(*split(it)) for it in generics["where_predicates"]]
