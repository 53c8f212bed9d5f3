"""The clients. Each repeats one kind of request until it is told to stop, and counts what came of it."""
import collections
import contextlib
import http.client
import itertools
import json
import threading
import time
from collections.abc import Callable

Link = http.client.HTTPConnection
JSON = {"Content-Type": "application/json"}
LINE = {"sku": "AMP-0001", "name": "Amphora", "quantity": 2, "price": 19.99, "gift": False}
ORDER = {"id": 7, "customer": {"name": "Livia", "email": "l@p.example", "address": "Roma"}, "lines": [LINE]}
ORDER_TEXT = json.dumps(ORDER).encode()
# Just within the limit on a body, and beyond it.
LARGE, TOO_LARGE = bytes(8 << 20), bytes(12 << 20)


class Unexpected(Exception):
    """An answer other than the right one."""


class Crowd:
    """Clients that run together."""

    def __init__(self) -> None:
        self.stopping = threading.Event()
        self.threads: list[threading.Thread] = []
        self.lock = threading.Lock()
        self.done: collections.Counter[str] = collections.Counter()
        self.failures: collections.Counter[tuple[str, str]] = collections.Counter()

    def add(self, kind: str, port: int, visit: Callable[[Link], None], count: int = 1, pause: float = 0) -> None:
        self.done[kind] += 0
        for _ in range(count):
            self.threads.append(threading.Thread(target=self.repeat, args=(kind, port, visit, pause), daemon=True))
            self.threads[-1].start()

    def repeat(self, kind: str, port: int, visit: Callable[[Link], None], pause: float) -> None:
        # `http.client` never tries again, so it hides no failure.
        with contextlib.closing(Link("127.0.0.1", port, timeout=60)) as link:
            while not self.stopping.wait(pause):
                try:
                    visit(link)
                except (OSError, ValueError, http.client.HTTPException, Unexpected) as error:
                    link.close()
                    with self.lock:
                        self.failures[kind, f"{type(error).__name__}: {error}"] += 1
                with self.lock:
                    self.done[kind] += 1

    def stop(self) -> None:
        self.stopping.set()
        for thread in self.threads:
            thread.join()


def post(link: Link, path: str, body: bytes, status: int, headers: dict[str, str] = JSON) -> bytes:
    """Sends all of the body before it reads, as most clients do."""
    link.request("POST", path, body, headers)
    response = link.getresponse()
    answer = response.read()
    if response.status != status:
        raise Unexpected(f"{response.status} in place of {status}")
    return answer


class Orders:
    """Numbered POSTs. nginx does not send one again once it may have reached a server."""

    def __init__(self) -> None:
        self.numbers = itertools.count()
        self.sent: list[str] = []
        self.seconds: list[float] = []

    def place(self, link: Link, path: str = "/orders") -> None:
        number, began = str(next(self.numbers)), time.monotonic()
        self.sent.append(number)
        answer = post(link, path, ORDER_TEXT, 200, JSON | {"X-Order": number})
        self.seconds.append(time.monotonic() - began)
        if json.loads(answer) != ORDER:
            raise Unexpected("another order came back")

    def place_afresh(self, link: Link) -> None:
        self.place(link, "/fresh/orders")


def upload_too_much(link: Link) -> None:
    post(link, "/orders", TOO_LARGE, 413)


def upload_to_nowhere(link: Link) -> None:
    post(link, "/nowhere", LARGE, 404)


def upload_and_log_in(link: Link) -> None:
    """Tries again with credentials, on the same connection unless it was told that this has ended."""
    for body in LARGE[:100_000], LARGE:
        post(link, "/locked", body, 401)
        if int(post(link, "/locked", body, 200, JSON | {"Authorization": "Bearer ave"})) != len(body):
            raise Unexpected("part of the upload is missing")


def read_slowly(link: Link, bytes_per_second: int, stopping: threading.Event) -> None:
    """Reads steadily until it is time to stop, and then the rest at once."""
    link.request("GET", "/download")
    response = link.getresponse()
    missing = int(response.headers["Content-Length"])
    while not stopping.wait(0.25):
        missing -= len(response.read(bytes_per_second // 4))
    while piece := response.read(1 << 20):
        missing -= len(piece)
    if response.status != 200 or missing:
        raise Unexpected("the download was cut off")


def lie_idle(link: Link, seconds: float, stopping: threading.Event) -> None:
    """Checks that nginx's connection to the server is still the same one after a pause."""
    before = post(link, "/peer", b"", 200)
    time.sleep(seconds)
    after = post(link, "/peer", b"", 200)
    stopping.wait()
    if after != before:
        raise Unexpected("the server closed the connection")


class Listener:
    """Follows the numbered events as a browser does, by asking again when a stream ends."""

    def __init__(self, stopping: threading.Event) -> None:
        self.stopping, self.last = stopping, 0

    def listen(self, link: Link) -> None:
        link.request("GET", "/events", headers={"Last-Event-ID": str(self.last)})
        response, text = link.getresponse(), b""
        if response.status != 200:
            raise Unexpected(f"{response.status} in place of 200")
        # A stream that lacks its last chunk raises an error here.
        while not self.stopping.is_set() and (piece := response.read1()):
            *events, text = (text + piece).split(b"\n\n")
            for event in events:
                self.last += 1
                if f"data: {self.last}".encode() not in event.split(b"\n"):
                    raise Unexpected("an event is missing")
