"""The requests that are timed, and the check that every server answers them alike."""
import json
import sys
from typing import NamedTuple


class Load(NamedTuple):
    name: str
    title: str
    servers: list
    target: str
    body: dict | None
    answer: dict


def text(value):
    return json.dumps(value, separators=(",", ":"), ensure_ascii=False).encode()


def order(size):
    """An order with as many lines as make it `size` bytes."""
    customer = {"name": "Livia Drusilla", "email": "livia@palatine.example", "address": "Via Sacra 1, 00186 Roma"}
    value = {"id": 753, "customer": customer, "note": "Leave it with the porter, s'il vous plaît.", "lines": []}
    while len(text(value)) < size:
        n = len(value["lines"])
        line = {"sku": f"AMP-{n:04}", "name": f"Amphora of olive oil, lot {n}", "quantity": n % 20 + 1}
        value["lines"].append(line | {"price": (1999 + 37 * n) / 100, "gift": n % 3 == 0})
    return value


def post(name, size):
    body = order(size)
    title = f"POST of an order of {len(text(body)):,} bytes, sent back"
    return Load(name, title, ["axum", "actix-web", "specus", "openapi-to-rust"], "/orders", body, body)


GET = Load(
    "get",
    "GET with a path and a query value",
    ["axum", "hyper", "specus", "specus+telemetry", "specus+github", "actix-web"],
    "/products/42?currency=EUR",
    None,
    {"id": 42, "name": "Amphora", "cents": 1999, "currency": "EUR"},
)
ALL = [GET, post("post-1k", 1_000), post("post-50k", 50_000)]
VALIDATING = ["specus", "openapi-to-rust"]


def check(load, name, server):
    status, media_type, body = server.send(load.target, load.body)
    if (status, media_type) != (200, "application/json") or json.loads(body) != load.answer:
        sys.exit(f"error: {name} answers {load.name} wrongly: {status} {media_type} {body[:200]}")
    if name == "specus+telemetry" and b'operation_id="getProduct"' not in server.send("/metrics", None)[2]:
        sys.exit(f"error: {name} has not measured its request")
    if load.body and name in VALIDATING:
        *lines, last = load.body["lines"]
        for fault in {"sku": "amp-1"}, {"name": ""}, {"quantity": 1001}, {"price": -0.5}:
            status, _, _ = server.send(load.target, load.body | {"lines": [*lines, last | fault]})
            if status not in (400, 422):
                sys.exit(f"error: {name} answers {status} to an order whose last line has {fault}")
