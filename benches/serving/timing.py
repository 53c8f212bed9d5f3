"""wrk against the servers, which take turns so short that all meet the same machine."""
import contextlib
import ctypes
import signal
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple

import loads

TURN_SECONDS = 0.04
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

    def __init__(self, server, load, core):
        script = REPORT
        if load.body is not None:
            script += 'wrk.method = "POST"\nwrk.headers["Content-Type"] = "application/json"\n'
            script += f"wrk.body = [==[{loads.text(load.body).decode()}]==]\n"
        self.script = tempfile.NamedTemporaryFile("w", suffix=".lua", encoding="utf-8")
        self.script.write(script)
        self.script.flush()
        url = f"http://127.0.0.1:{server.port}{load.target}"
        command = ["taskset", "-c", str(core), "wrk", "-t1", "-c64", "-d1h", "-s", self.script.name, url]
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


def p99_ms(server, load, core):
    """Over a second without a break."""
    with Traffic(server, load, core) as traffic:
        traffic.turn(1)
        return traffic.finish()[1]


def one_round(servers, load, seconds, core):
    """A sample for each server. The order of their turns reverses each time."""
    with contextlib.ExitStack() as stack:
        traffic = {}
        for name, server in servers.items():
            traffic[name] = stack.enter_context(Traffic(server, load, core))
            traffic[name].turn(TURN_SECONDS)
        order = list(traffic.values())
        for _ in range(round(seconds / TURN_SECONDS)):
            order.reverse()
            for each in order:
                each.turn(TURN_SECONDS)
        return {name: each.finish()[0] for name, each in traffic.items()}
