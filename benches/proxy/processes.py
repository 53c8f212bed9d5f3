"""nginx, and the servers behind it."""
import contextlib
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

HERE = Path(__file__).resolve().parent


def free_ports() -> Iterator[int]:
    """Ports below those that the system gives to clients, so that none is taken during a restart."""
    for port in range(20_000, 30_000):
        with contextlib.suppress(OSError):
            socket.create_server(("127.0.0.1", port)).close()
            yield port


def wait_until_listening(process: subprocess.Popen, port: int) -> None:
    while process.poll() is None:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.01)
    sys.exit(f"error: {process.args[0]} did not start")


class Backend(contextlib.AbstractContextManager):
    """One server process after another, on one port."""

    def __init__(self, binary: Path, port: int, folder: Path) -> None:
        self.binary, self.port = binary, port
        self.orders, self.log = folder / f"{port}.orders", folder / f"{port}.log"
        self.start()

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.wait()

    def start(self) -> None:
        command = [self.binary, "serve", "--address", f"127.0.0.1:{self.port}"]
        with self.orders.open("a") as orders, self.log.open("a") as log:
            self.process = subprocess.Popen(command, env={}, stdout=orders, stderr=log)
        wait_until_listening(self.process, self.port)

    def stop(self) -> float:
        """Sends SIGTERM, and gives the seconds until the process has ended."""
        began = time.monotonic()
        self.process.terminate()
        if self.process.wait() != 0:
            sys.exit(f"error: a server ended with {self.process.returncode}:\n{self.log.read_text()}")
        return time.monotonic() - began

    def answered(self) -> list[str]:
        """The orders of all the processes that have ended."""
        return self.orders.read_text().split()

    def complaints(self) -> list[str]:
        return [line for line in self.log.read_text().splitlines() if not line.startswith("listening on")]


class Nginx(contextlib.AbstractContextManager):
    def __init__(self, binary: str, port: int, backends: list[Backend], folder: Path) -> None:
        self.log = folder / "error.log"
        text = (HERE / "nginx.conf").read_text()
        for name, value in ("front", port), ("first", backends[0].port), ("second", backends[1].port):
            text = text.replace("{{" + name + "}}", str(value))
        (folder / "nginx.conf").write_text(text)
        self.process = subprocess.Popen([binary, "-p", folder, "-c", "nginx.conf", "-e", self.log])
        wait_until_listening(self.process, port)

    def __exit__(self, *_: object) -> None:
        self.process.terminate()
        self.process.wait()

    def complaints(self) -> list[str]:
        """Also of requests that it saved by trying again, except where a stopped server refused to connect."""
        expected = "(111: Connection refused) while connecting", "buffered to a temporary file"
        return [line for line in self.log.read_text().splitlines() if not any(part in line for part in expected)]
