"""Documents that grow in one dimension each. A shape takes a count, and its size is in proportion to it."""
from collections.abc import Callable
from typing import Any

Json = dict[str, Any]
STRING: Json = {"type": "string"}
EMPTY: Json = {"204": {"description": "Done"}}


def ref(name: object, section: str = "schemas") -> Json:
    return {"$ref": f"#/components/{section}/M{name}"}


def record(properties: Json, **keywords: Any) -> Json:
    return {"type": "object", "properties": properties, **keywords}


def content(schema: Json) -> Json:
    return {"content": {"application/json": {"schema": schema}}}


def post(schema: Json) -> Json:
    return {"post": {"requestBody": content(schema), "responses": {"200": {"description": "It", **content(schema)}}}}


def document(schemas: list[Json], paths: Json | None = None, **sections: list[Json]) -> Json:
    """Components are named M0, M1 and so on. Without `paths`, one operation takes and gives M0."""
    named = {section: {f"M{i}": it for i, it in enumerate(members)}
             for section, members in {"schemas": schemas, **sections}.items()}
    return {"openapi": "3.1.0", "info": {"title": "Shape", "version": "1"},
            "paths": paths or {"/it": post(ref(0))}, "components": named}


def chain(n: int, link: Callable[[int, Json], Json]) -> Json:
    return document([link(i, ref(i + 1)) for i in range(n)] + [record({"end": STRING})])


def tagged(i: int) -> Json:
    return record({"kind": {"const": f"k{i}"}, f"p{i}": STRING}, required=["kind"])


def wide(n: int, **keywords: Any) -> Json:
    return record({f"p{i}": STRING for i in range(n)}, **keywords)


def operations(n: int, operation: Callable[[int], Json], schemas: list[Json], **sections: list[Json]) -> Json:
    return document(schemas, {f"/p{i}": operation(i) for i in range(n)}, **sections)


def heirs(n: int, parent: Json) -> Json:
    return document([parent] + [{"allOf": [ref(0), record({f"q{i}": STRING})]} for i in range(n)])


def get(**fields: Any) -> Json:
    return {"get": {"responses": EMPTY, **fields}}


def words(n: int) -> str:
    return "Some words. " * n


SHAPES: dict[str, Callable[[int], Json]] = {
    "enum": lambda n: document([{"enum": [f"v{i}" for i in range(n)]}]),
    "named-enum": lambda n: document([{"enum": list(range(n)), "x-enum-varnames": [f"n{i}" for i in range(n)]}]),
    "two-enums": lambda n: document([{"allOf": [{"enum": [f"v{i}" for i in range(n)]}] * 2}]),
    "titled-constants": lambda n: document([{"oneOf": [{"const": f"v{i}", "title": f"T{i}"} for i in range(n)]}]),
    "described-constants": lambda n: document(
        [{"oneOf": [{"const": i, "description": f"D{i}"} for i in range(n)]}]),
    "properties": lambda n: document([wide(n)]),
    "required-properties": lambda n: document([wide(n, required=[f"p{i}" for i in range(n)])]),
    "undeclared-properties": lambda n: document([wide(n, required=[f"q{i}" for i in range(n)])]),
    "one-of-references": lambda n: document(
        [{"oneOf": [ref(i + 1) for i in range(n)], "discriminator": {"propertyName": "kind"}}]
        + [tagged(i) for i in range(n)]),
    "one-of-inline": lambda n: document([{"oneOf": [tagged(i) for i in range(n)]}]),
    "any-of-inline": lambda n: document([{"anyOf": [tagged(i) for i in range(n)]}]),
    "one-of-keys": lambda n: document([{"oneOf": [record({"id": STRING, f"p{i}": STRING}) for i in range(n)]}]),
    "one-of-patterns": lambda n: document([{"oneOf": [{**STRING, "pattern": f"^a{i}$"} for i in range(n)]}]),
    "all-of-members": lambda n: document([{"allOf": [record({f"p{i}": STRING}) for i in range(n)]}]),
    "all-of-chain": lambda n: chain(n, lambda i, below: {"allOf": [below, record({f"p{i}": STRING})]}),
    "reference-chain": lambda n: chain(n, lambda i, below: below),
    "described-reference-chain": lambda n: chain(n, lambda i, below: {**below, "description": f"D{i}"}),
    "list-chain": lambda n: chain(n, lambda i, below: record({"next": {"type": "array", "items": below}})),
    "field-chain": lambda n: chain(n, lambda i, below: record({"next": below})),
    "map-chain": lambda n: chain(
        n, lambda i, below: record({"next": {"type": "object", "additionalProperties": below}})),
    "union-chain": lambda n: chain(n, lambda i, below: {"oneOf": [STRING, record({"next": below})]}),
    "nested-unions": lambda n: chain(n, lambda i, below: {"oneOf": [tagged(i), below]}),
    "web": lambda n: document(
        [record({f"to{step}": ref((i + step) % n) for step in (1, 7, n - 1)}) for i in range(n)]),
    "inherited-description": lambda n: heirs(n, record({"id": {**STRING, "description": words(n)}})),
    "inherited-properties": lambda n: heirs(n, wide(n)),
    "inherited-enum": lambda n: heirs(n, record({"id": {"enum": [f"v{i}" for i in range(n)]}})),
    "inherited-pattern": lambda n: heirs(n, record({"id": {**STRING, "pattern": "^" + "ab" * n}})),
    "family": lambda n: heirs(n, record({"kind": STRING}, discriminator={"propertyName": "kind"})),
    "uses-of-an-enum": lambda n: document(
        [record({f"p{i}": ref(1) for i in range(n)}), {"enum": [f"v{i}" for i in range(n)]}]),
    "uses-of-a-union": lambda n: document(
        [record({f"p{i}": ref(1) for i in range(n)}), {"oneOf": [tagged(i) for i in range(n)]}]),
    "uses-of-a-chain": lambda n: document(
        [record({f"p{i}": ref(1) for i in range(n)})] + [ref(i + 2) for i in range(n)] + [STRING]),
    "nested-lists": lambda n: document([record({"list": {"$ref": "#/components/schemas/M0/$defs/0"}}, **{"$defs": {
        str(i): {"type": "array", "items": {"$ref": f"#/components/schemas/M0/$defs/{i + 1}"}} for i in range(n)}
        | {str(n): STRING}})]),
    "operations": lambda n: operations(n, lambda i: post(ref(0)), [wide(n)]),
    "controllers": lambda n: operations(n, lambda i: get(tags=[f"t{i}"]), []),
    "parameters": lambda n: operations(
        1, lambda _: get(parameters=[{"name": f"p{i}", "in": "query", "schema": STRING} for i in range(n)]), []),
    "headers": lambda n: operations(1, lambda _: get(responses={"200": {
        "description": "It", "headers": {f"h{i}": {"schema": STRING} for i in range(n)}}}), []),
    "media-types": lambda n: operations(1, lambda _: get(responses={"200": {
        "description": "It", "content": {f"application/v{i}+json": {"schema": tagged(i)} for i in range(n)}}}), []),
    "shared-parameter": lambda n: operations(
        n, lambda i: get(parameters=[ref(0, "parameters")]), [],
        parameters=[{"name": "q", "in": "query", "schema": STRING, "description": words(n)}]),
    "shared-response": lambda n: operations(
        n, lambda i: get(responses={"200": ref(0, "responses")}), [], responses=[{"description": words(n)}]),
    "rival-paths": lambda n: document([], {f"/it?v={i}": get() for i in range(n)}),
    "shared-headers": lambda n: operations(
        n, lambda i: get(responses={"200": ref(0, "responses")}), [],
        responses=[{"description": "It", "headers": {f"h{i}": {"schema": STRING} for i in range(n)}}]),
    "markup": lambda n: document([{**STRING, "description": "[a `b <c ``d *e\n> - " * n}]),
    "brackets": lambda n: document([{**STRING, "description": "[a](" * 10 * n}]),
}
