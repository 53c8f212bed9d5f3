"""The requests that are timed, and the check that every server answers them alike."""
import copy
import json
import sys
from typing import NamedTuple

import bodies


class Load(NamedTuple):
    name: str
    title: str
    servers: list
    target: str
    answer: dict | list
    body: bytes | None = None
    # Each is the way to a value in the body, and another value that the document refuses there.
    faults: tuple = ()
    headers: dict = {}
    http2: bool = False
    all_cores: bool = False


def post(name, what, servers, target, value, faults, spell=bodies.compact):
    body = spell(value)
    return Load(name, f"POST of {what}, of {len(body):,} bytes, sent back", servers, target, value, body, faults)


def order(name, size):
    faults = {"sku": "amp-1", "name": "", "quantity": 1001, "price": -0.5}
    faults = tuple((("lines", -1, key), value) for key, value in faults.items())
    servers = ["axum", "actix-web", "specus", "openapi-to-rust", "hyper"]
    return post(name, "an order", servers, "/orders", bodies.order(size), faults)


def real(name, what, value, faults):
    arguments = ["axum", "actix-web", "specus+real", "hyper"], f"/{name}", value, faults
    return [post(name, what, *arguments),
            post(f"{name}-shuffled", f"{what} with its keys shuffled and indented", *arguments, bodies.scrambled)]


GET = Load(
    "get",
    "GET with a path and a query value",
    ["axum", "hyper", "specus", "specus+telemetry", "specus+github", "actix-web"],
    "/products/42?currency=EUR",
    {"id": 42, "name": "Amphora", "cents": 1999, "currency": "EUR"},
)
ALL = [
    GET,
    GET._replace(name="guarded", title="The GET, with a bearer token and three middleware",
                 servers=["axum+guards", "specus+guards"], headers={"Authorization": "Bearer salve", "X-Tenant": "7"}),
    GET._replace(name="http2", title="The GET over HTTP/2", servers=["axum+http2", "specus"], http2=True),
    GET._replace(name="all-cores", title="The GET, with a thread for each core", servers=["axum", "specus"], all_cores=True),
    order("order-1k", 1_000),
    order("order-50k", 50_000),
    *real("chat", "a chat request", bodies.chat(),
          ((("temperature",), 2.5), (("messages", -1, "role"), "judge"), (("tools", -1, "function", "name"), 7),
           (("messages", -5, "content", 1, "image_url", "url"), "no scheme"))),
    *real("issues", "a hundred issues", bodies.issues(),
          (((-1, "user", "repos_url"), "https://forge.example/a b"), ((-1, "updated_at"), "2025-02-30T00:00:00Z"),
           ((-1, "author_association"), "EMPEROR"), ((-1, "title"), None))),
]
VALIDATING = ["specus", "specus+real", "openapi-to-rust"]


def with_fault(value, way, wrong):
    value = node = copy.deepcopy(value)
    for step in way[:-1]:
        node = node[step]
    node[way[-1]] = wrong
    return bodies.compact(value)


def holds(answer, sent):
    """Whether an answer has all that was sent. It may also have the document's defaults."""
    if isinstance(sent, dict):
        return isinstance(answer, dict) and all(key in answer and holds(answer[key], sent[key]) for key in sent)
    if isinstance(sent, list):
        return isinstance(answer, list) and len(answer) == len(sent) and all(map(holds, answer, sent))
    return answer == sent


def check(load, name, server):
    status, headers, body = server.send(load.target, load.body, load.headers)
    if (status, headers["Content-Type"]) != (200, "application/json") or not holds(json.loads(body), load.answer):
        sys.exit(f"error: {name} answers {load.name} wrongly: {status} {headers['Content-Type']} {body[:400]}")
    if name == "specus+telemetry" and b'operation_id="getProduct"' not in server.send("/metrics", None, {})[2]:
        sys.exit(f"error: {name} has not measured its request")
    if load.headers:
        changes = {"Authorization": "Bearer vale"}, {"X-Tenant": "none"}, {"User-Agent": "robot"}
        statuses = [server.send(load.target, None, load.headers | change)[0] for change in changes]
        if statuses != [401, 400, 403] or headers["Cache-Control"] != "private":
            sys.exit(f"error: the guards of {name} answer {statuses}, with Cache-Control {headers['Cache-Control']}")
    for way, wrong in load.faults if name in VALIDATING else ():
        status, _, _ = server.send(load.target, with_fault(load.answer, way, wrong), {})
        if status not in (400, 422):
            sys.exit(f"error: {name} answers {status} to {load.name} with {wrong!r} at {way}")
