"""One server's process, and wrk against it."""
import contextlib
import http.client
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import loads

REPORT = """
done = function(summary, latency)
  local e = summary.errors
  print(summary.requests, summary.duration, latency:percentile(99), e.connect + e.read + e.write + e.status)
end
"""


class Sample(NamedTuple):
    rate: float
    cpu_us: float
    p99_ms: float


class Server(contextlib.AbstractContextManager):
    def __init__(self, binary, core):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        command = ["taskset", "-c", str(core), binary, "serve", "--address", f"127.0.0.1:{self.port}"]
        self.process = subprocess.Popen(command, env={"PATH": "/usr/bin:/bin"}, stderr=subprocess.DEVNULL)
        while True:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", self.port)) == 0:
                    return
            if self.process.poll() is not None:
                sys.exit(f"error: {binary} did not start")
            time.sleep(0.01)

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()

    def send(self, target, body):
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=30)) as link:
            if body is None:
                link.request("GET", target)
            else:
                link.request("POST", target, loads.text(body), {"Content-Type": "application/json"})
            response = link.getresponse()
            return response.status, response.getheader("Content-Type"), response.read()

    def cpu_ns(self):
        """Of all threads, in user and kernel mode."""
        threads = Path(f"/proc/{self.process.pid}/task").glob("*/schedstat")
        return sum(int(thread.read_text().split()[0]) for thread in threads)

    def peak_mb(self):
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0]) / 1024

    def load(self, load, seconds, core):
        script = REPORT
        if load.body is not None:
            script += 'wrk.method = "POST"\nwrk.headers["Content-Type"] = "application/json"\n'
            script += f"wrk.body = [==[{loads.text(load.body).decode()}]==]\n"
        with tempfile.NamedTemporaryFile("w", suffix=".lua", encoding="utf-8") as file:
            file.write(script)
            file.flush()
            url = f"http://127.0.0.1:{self.port}{load.target}"
            command = ["taskset", "-c", str(core), "wrk", "-t1", "-c64", f"-d{seconds}s", "-s", file.name, url]
            before = self.cpu_ns()
            output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
            used = self.cpu_ns() - before
        requests, microseconds, p99, errors = map(float, output.splitlines()[-1].split())
        if errors or not requests:
            sys.exit(f"error: {errors:.0f} of {requests:.0f} requests failed:\n{output}")
        # The requests that wrk abandoned must not run into the next server's turn.
        while (now := self.cpu_ns()) != before:
            before = now
            time.sleep(0.01)
        return Sample(requests / microseconds * 1e6, used / requests / 1e3, p99 / 1e3)
