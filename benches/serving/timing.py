"""wrk or h2load against the servers, which take turns so short that all meet the same machine."""
import contextlib
import ctypes
import re
import signal
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple

TURN_SECONDS = 0.04
# h2load reports only when it has finished, so each of its turns is a whole run.
HTTP2_REQUESTS = 16_000
REPORT = """
done = function(summary, latency)
  local e = summary.errors
  print(summary.requests, latency:percentile(99), e.connect + e.read + e.write + e.status)
end
"""


class Sample(NamedTuple):
    rate: float
    cpu_us: float


class Traffic(contextlib.AbstractContextManager):
    """wrk at work on one server. Both are suspended between their turns."""

    def __init__(self, server, load, cores):
        script = REPORT + "".join(f'wrk.headers["{name}"] = "{value}"\n' for name, value in load.headers.items())
        if load.body is not None:
            script += 'wrk.method = "POST"\nwrk.headers["Content-Type"] = "application/json"\n'
            script += f"wrk.body = [==[{load.body.decode()}]==]\n"
        self.script = tempfile.NamedTemporaryFile("w", suffix=".lua", encoding="utf-8")
        self.script.write(script)
        self.script.flush()
        url = f"http://127.0.0.1:{server.port}{load.target}"
        command = ["taskset", "-c", cores, "wrk", "-t1", "-c64", "-d1h", "-s", self.script.name, url]
        self.server, self.seconds, self.cpu_before = server, 0.0, server.cpu_ns()
        self.wrk = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)

    def __exit__(self, *_):
        self.wrk.kill()
        self.wrk.wait()
        self.server.process.send_signal(signal.SIGCONT)
        self.script.close()

    def signal(self, number):
        self.server.process.send_signal(number)
        self.wrk.send_signal(number)

    def turn(self, seconds):
        self.signal(signal.SIGCONT)
        start = time.monotonic()
        time.sleep(seconds)
        self.seconds += time.monotonic() - start
        self.signal(signal.SIGSTOP)

    def finish(self):
        """The sample, and the 99th percentile of latency in ms, which counts any time between turns."""
        # To wrk's main thread, which would sleep on if its worker took the signal.
        ctypes.CDLL(None).tgkill(self.wrk.pid, self.wrk.pid, signal.SIGINT)
        self.signal(signal.SIGCONT)
        start = time.monotonic()
        output, _ = self.wrk.communicate(timeout=30)
        self.seconds += time.monotonic() - start
        used = self.server.cpu_ns() - self.cpu_before
        if self.wrk.returncode:
            sys.exit(f"error: wrk failed:\n{output}")
        requests, p99, errors = map(float, output.splitlines()[-1].split())
        if errors or not requests:
            sys.exit(f"error: {errors:.0f} of {requests:.0f} requests failed:\n{output}")
        # The requests that wrk abandoned must not run into another server's turn.
        before = None
        while (now := self.server.cpu_ns()) != before:
            before = now
            time.sleep(0.01)
        return Sample(requests / self.seconds, used / requests / 1e3), p99 / 1e3


def p99_ms(server, load, cores):
    """Over a second without a break."""
    with Traffic(server, load, cores) as traffic:
        traffic.turn(1)
        return traffic.finish()[1]


def one_round(servers, load, seconds, cores):
    """A sample for each server. The order of their turns reverses each time."""
    with contextlib.ExitStack() as stack:
        traffic = {}
        for name, server in servers.items():
            traffic[name] = stack.enter_context(Traffic(server, load, cores))
            traffic[name].turn(TURN_SECONDS)
        order = list(traffic.values())
        for _ in range(round(seconds / TURN_SECONDS)):
            order.reverse()
            for each in order:
                each.turn(TURN_SECONDS)
        return {name: each.finish()[0] for name, each in traffic.items()}


def http2_turn(server, load, cores):
    """The seconds that h2load took, with 16 requests under way on each of four connections."""
    url = f"http://127.0.0.1:{server.port}{load.target}"
    command = ["taskset", "-c", cores, "h2load", "-c4", "-m16", f"-n{HTTP2_REQUESTS}", url]
    output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    if f"status codes: {HTTP2_REQUESTS} 2xx" not in output:
        sys.exit(f"error: requests failed:\n{output}")
    return HTTP2_REQUESTS / float(re.search(r"([\d.]+) req/s", output)[1])


def http2_round(servers, load, seconds, cores):
    """As `one_round`."""
    order, taken, requests = list(servers), dict.fromkeys(servers, 0.0), 0
    before = {name: server.cpu_ns() for name, server in servers.items()}
    while min(taken.values()) < seconds:
        order.reverse()
        requests += HTTP2_REQUESTS
        for name in order:
            taken[name] += http2_turn(servers[name], load, cores)
    return {name: Sample(requests / taken[name], (server.cpu_ns() - before[name]) / requests / 1e3)
            for name, server in servers.items()}
