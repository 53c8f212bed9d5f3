"""One server's process."""
import contextlib
import http.client
import socket
import subprocess
import sys
import time
from pathlib import Path


class Server(contextlib.AbstractContextManager):
    def __init__(self, binary, cores, all_cores=False):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        command = ["taskset", "-c", cores, binary, "serve", "--address", f"127.0.0.1:{self.port}"]
        env = {"PATH": "/usr/bin:/bin"} | ({"ALL_CORES": "1"} if all_cores else {})
        self.process = subprocess.Popen(command, env=env, stderr=subprocess.DEVNULL)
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

    def send(self, target, body, headers):
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=30)) as link:
            if body is None:
                link.request("GET", target, headers=headers)
            else:
                link.request("POST", target, body, headers | {"Content-Type": "application/json"})
            response = link.getresponse()
            return response.status, response.headers, response.read()

    def cpu_ns(self):
        """Of all threads, in user and kernel mode."""
        threads = Path(f"/proc/{self.process.pid}/task").glob("*/schedstat")
        return sum(int(thread.read_text().split()[0]) for thread in threads)

    def peak_mb(self):
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0]) / 1024
