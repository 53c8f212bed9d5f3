"""Turns a public API into claims: lines of Rust that compile only while some part of it is as it was.

A claim uses the API as a user's code could, so an addition or a looser bound breaks none.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from rustdoc import Export, Key, Node, split
from syntax import Syntax, Unnameable, angled, declared, outside_path

# No user can rely on these: they are unstable, or tell how a type is made.
IGNORED_TRAITS: set[str] = {"Drop", "Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}


@dataclass(frozen=True)
class Claim:
    code: str
    # rustdoc does not say whether a future is `Send`, or a trait is sealed. Such a claim is tried on the
    # release, and kept if it holds.
    is_guess: bool = field(default=False, compare=False)


@dataclass(frozen=True)
class Scope:
    """The generic parameters and the `where` clause of a claim."""

    parameters: tuple[str, ...] = ()
    predicates: tuple[str, ...] = ()

    def plus(self, syntax: Syntax, generics: Node) -> "Scope":
        return Scope((*self.parameters, *syntax.parameters(generics)), (*self.predicates, *syntax.predicates(generics)))

    def head(self) -> str:
        return angled(sorted(self.parameters, key=lambda it: not it.startswith("'")))

    def tail(self) -> str:
        return f" where {', '.join(self.predicates)}" if self.predicates else ""

    def function(self, inputs: list[str], output: str, body: str, qualifier: str = "") -> str:
        rest = f"({', '.join(inputs)}){f' -> {output}' if output else ''}{self.tail()} {{ {body} }}"
        named = tuple(name for name in ("'it", "'this") if re.search(rf"{name}\b", rest))
        return f"{qualifier}fn f{replace(self, parameters=named + self.parameters).head()}{rest}"


def applied(path: str, generics: Node) -> str:
    return path + angled([it["name"] for it in declared(generics)])


def attempt(subject: str, claims: Callable[[], Iterator[Claim]]) -> list[Claim]:
    """The claims, or a comment on why there are none."""
    try:
        return list(claims())
    except Unnameable as name:
        return [Claim(f"// Not held: {subject} names `{name}`, which has no public path.")]


def of_crate(exports: list[Export], public: dict[Key | None, str]) -> list[Claim]:
    claims = [claim for export in exports for claim in of_export(export, Syntax(export.crate, public))]
    for crate in dict.fromkeys(export.crate for export in exports):
        impls = (item["inner"]["impl"] for item in crate.items if "impl" in item["inner"])
        claims += of_impls(
            Syntax(crate, public), [it for it in impls if not it["blanket_impl"] and not it["is_negative"]]
        )
    return list(dict.fromkeys(claims))


def of_export(export: Export, syntax: Syntax) -> Iterator[Claim]:
    path, kind = export.path, export.key[1] if export.key else "macro"
    if kind in ("macro", "proc_attribute", "proc_derive"):
        # A trait may have the same name. A private type hides that, and leaves only a macro to import.
        module, _, name = path.rpartition("::")
        yield Claim(f"mod macros {{ pub use {module}::*; struct {name} {{}} }} use macros::{name};")
        return
    yield Claim(f"use {path}{'::{self}' if kind == 'module' else ''};")
    if export.item:
        yield from attempt(f"`{path}`", lambda: of_item(syntax, path, export.item or {}))
    elif export.key and kind in ("struct", "enum"):
        yield Claim(Scope().function([f"it: {path}"], outside_path(export.key[0]), "it"))


def of_item(syntax: Syntax, path: str, item: Node) -> Iterator[Claim]:
    kind, it = split(item["inner"])
    if kind == "function":
        yield from of_function(syntax, Scope(), path, it)
    elif kind in ("constant", "static"):
        yield Claim(Scope().function([], replace(syntax, elided="'static").type(it["type"]), path))
    elif kind == "trait":
        yield from of_trait(syntax, path, it)
    elif kind != "module":
        scope, whole = Scope().plus(syntax, it["generics"]), applied(path, it["generics"])
        syntax = replace(syntax, self_type=whole)
        yield from of_defaults(syntax, path, it["generics"])
        if kind == "type_alias":
            yield Claim(scope.function([f"it: {whole}"], syntax.type(it["type"]), "it"))
        elif kind == "struct":
            yield from of_fields(syntax, scope, path, item)
        else:
            yield from of_enum(syntax, scope, path, item)


def of_defaults(syntax: Syntax, path: str, generics: Node) -> Iterator[Claim]:
    defaults = [default for it in declared(generics) if (default := it["kind"].get("type", {}).get("default"))]
    if defaults:
        needed = generics | {"params": declared(generics)[: -len(defaults)]}
        whole = path + angled([*(it["name"] for it in needed["params"]), *map(syntax.type, defaults)])
        yield Claim(Scope().plus(syntax, needed).function([f"it: {applied(path, needed)}"], whole, "it"))


def of_enum(syntax: Syntax, scope: Scope, path: str, item: Node) -> Iterator[Claim]:
    enum = item["inner"]["enum"]
    variants = {f"{path}::{it['name']}": it for it in map(syntax.crate.item, enum["variants"])}
    for name, variant in variants.items():
        yield from of_fields(syntax, scope, name, variant)
    if "non_exhaustive" not in item["attrs"] and not enum["has_stripped_variants"]:
        arms = " ".join(f"{name} {{ .. }} => {{}}" for name in variants)
        yield Claim(scope.function([f"it: {syntax.self_type}"], "", f"match it {{ {arms} }}"))


def of_fields(syntax: Syntax, scope: Scope, path: str, item: Node) -> Iterator[Claim]:
    """A struct or a variant can be built, if it could be. Otherwise each public field can be read."""
    kind, shape = split(split(item["inner"])[1]["kind"])
    ids = shape if kind == "tuple" else shape["fields"] if shape else []
    fields = {
        it["name"]: syntax.type(it["inner"]["struct_field"])
        for it in (syntax.crate.item(id) for id in ids if id is not None)
    }
    is_whole = None not in ids if kind == "tuple" else not (shape and shape["has_stripped_fields"])
    if is_whole and "non_exhaustive" not in item["attrs"]:
        names = [f"_{name}" if kind == "tuple" else f"r#{name}" for name in fields]
        inputs = [f"{name}: {type}" for name, type in zip(names, fields.values())]
        value = f"({', '.join(names)})" if kind == "tuple" else f" {{ {', '.join(names)} }}" if shape else ""
        yield Claim(scope.function(inputs, syntax.self_type, path + value))
        return
    for name, type in fields.items():
        body = f"match it {{ {path} {{ {name}: field, .. }} => Some(field), _ => None }}"
        yield Claim(scope.function([f"it: &{syntax.self_type}"], f"Option<*const {type}>", body))


def of_function(syntax: Syntax, outer: Scope, path: str, function: Node) -> Iterator[Claim]:
    """A function of the same signature can pass its arguments on, and return the result."""
    scope, signature, header = outer.plus(syntax, function["generics"]), function["sig"], function["header"]
    # A free function has no `self` to which the lifetimes of its result would be tied.
    borrows = any(name == "self" and "borrowed_ref" in type for name, type in signature["inputs"])
    lifetime = (signature["inputs"][0][1]["borrowed_ref"]["lifetime"] or "'this") if borrows else "'_"

    def inputs(syntax: Syntax) -> list[str]:
        types = (
            replace(syntax, elided=lifetime if name == "self" else "'_").type(it) for name, it in signature["inputs"]
        )
        return [f"_{index}: {type}" for index, type in enumerate(types)]

    types = [it["name"] for it in declared(function["generics"]) if "lifetime" not in it["kind"]]
    arguments = ", ".join(f"_{index}" for index in range(len(signature["inputs"])))
    call = f"{path}{'::' if types else ''}{angled(types)}({arguments})"
    output = replace(syntax, elided=lifetime).type(signature["output"])
    qualifier = "async " if header["is_async"] else "const " if header["is_const"] else ""
    yield Claim(scope.function(inputs(syntax), output, call + (".await" if header["is_async"] else ""), qualifier))
    if header["is_async"] or output.startswith("impl ") and not output.endswith("+ Send"):
        names = (it.partition(":")[0] for it in scope.parameters if not it.startswith(("'", "const ")))
        scope = replace(scope, predicates=(*scope.predicates, *(f"{name}: Send + Sync" for name in names)))
        sendable = inputs(replace(syntax, further_bounds=" + Send + Sync"))
        yield Claim(scope.function(sendable, "impl Send", call), is_guess=True)


def of_trait(syntax: Syntax, path: str, trait: Node) -> Iterator[Claim]:
    whole, members = applied(path, trait["generics"]), [syntax.crate.item(id) for id in trait["items"]]
    caller = replace(syntax, self_type="This")
    scope = Scope((f"This: {whole}",)).plus(caller, trait["generics"])
    if trait["is_dyn_compatible"]:
        yield Claim(Scope().plus(syntax, trait["generics"]).function([f"it: &dyn {whole}"], "", ""), is_guess=True)
    for bound in trait["bounds"]:
        yield from attempt(f"`{path}`", lambda: of_bound(scope, "This", caller.bound(bound)))
    for member in members:
        kind, it = split(member["inner"])
        name = f"<This as {whole}>::{member['name']}"
        if kind == "function":
            yield from attempt(f"`{name}`", lambda: of_function(caller, scope, name, it))
        elif kind == "assoc_const":
            yield Claim(scope.function([], caller.type(it["type"]), name))
        else:
            yield from of_bound(scope, name, caller.bounds(it["bounds"]) or "Sized")
    required = [it for it in members if not split(it["inner"])[1].get("has_body")]
    for chosen in (required, members):
        yield from attempt(f"`{path}`", lambda: of_implementing(syntax, whole, trait, chosen))


def of_implementing(syntax: Syntax, whole: str, trait: Node, members: list[Node]) -> Iterator[Claim]:
    """A type that has the supertraits can implement the trait with just these members."""

    def method(name: str, it: Node) -> str:
        scope, output = Scope().plus(syntax, it["generics"]), syntax.type(it["sig"]["output"])
        inputs = ", ".join(
            f"{'self' if name == 'self' else '_'}: {syntax.type(type)}" for name, type in it["sig"]["inputs"]
        )
        body = "async { loop {} }" if output.startswith("impl Future") else "loop {}"
        qualifier = "async " if it["header"]["is_async"] else ""
        return f"{qualifier}fn {name}{scope.head()}({inputs}) -> {output}{scope.tail()} {{ {body} }}"

    types = {it["name"]: it["inner"]["assoc_type"]["bounds"] for it in members if "assoc_type" in it["inner"]}
    parameters = ("Own", *(f"{name}: {syntax.bounds(bounds)}" for name, bounds in types.items()))
    scope = Scope(parameters, (f"Self: {syntax.bounds(trait['bounds'])}",)).plus(syntax, trait["generics"])
    body = [f"type {name} = {name};" for name in types]
    body += [method(it["name"], it["inner"]["function"]) for it in members if "function" in it["inner"]]
    own = f"Mine<({', '.join(['Own', *types])},)>"
    code = f"struct Mine<T>(T); impl{scope.head()} {whole} for {own}{scope.tail()} {{ {' '.join(body)} }}"
    yield Claim(code, is_guess=True)


def of_bound(scope: Scope, type: str, bounds: str) -> Iterator[Claim]:
    bounds = f"Sized + {bounds}" if bounds.startswith("'") else bounds
    yield Claim(scope.function([f"it: {type}"], f"impl {bounds}", "it"))


def of_impls(syntax: Syntax, impls: list[Node]) -> list[Claim]:
    by_type: dict[str, list[Claim]] = {}
    for impl in impls:
        try:
            header = replace(syntax, elided="'it")
            owner = replace(syntax, self_type=header.type(impl["for"]))
            trait = impl["trait"] and header.path(impl["trait"])
        except Unnameable:
            # The type or the trait is no part of the API.
            continue
        claims = by_type.setdefault(owner.self_type, [])
        if not trait:
            for member in map(syntax.crate.item, impl["items"]):
                name = f"<{owner.self_type}>::{member['name']}"
                claims += attempt(f"`{name}`", lambda: of_member(owner, impl, name, member))
        elif trait.rpartition("::")[2] not in IGNORED_TRAITS:
            claims += attempt(f"`{trait}` for `{owner.self_type}`", lambda: of_trait_impl(owner, impl))
    return [claim for type in sorted(by_type) for claim in sorted(by_type[type], key=lambda it: it.code)]


def of_member(syntax: Syntax, impl: Node, name: str, member: Node) -> Iterator[Claim]:
    (kind, it), scope = split(member["inner"]), Scope().plus(syntax, impl["generics"])
    if kind == "function":
        yield from of_function(syntax, scope, name, it)
    else:
        yield Claim(scope.function([], replace(syntax, elided="'static").type(it["type"]), name))


def of_trait_impl(syntax: Syntax, impl: Node) -> Iterator[Claim]:
    header, bindings = replace(syntax, elided="'it"), []
    for member in map(syntax.crate.item, impl["items"]):
        if "assoc_type" in member["inner"]:
            bindings.append(f"{member['name']} = {header.type(member['inner']['assoc_type']['type'])}")
    bound = header.path(impl["trait"], tuple(bindings))
    yield from of_bound(Scope().plus(syntax, impl["generics"]), syntax.self_type, bound)
