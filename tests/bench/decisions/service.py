"""Measures `rtcheck serve` on drive, beside nginx with a fixed body, and prints Markdown.

    service.py BUILD [MINUTES]

The server has the first core, and wrk the second. MINUTES is how long memory is watched.
"""

import http.client
import json
import os
import shutil
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

from contenders import contenders
from run import figure, table
from workloads import Drive

ROUNDS = 7
SECONDS = 4
CONNECTIONS = 32
PATH = "/access/v1/evaluation"
NGINX = """
daemon off; master_process off; pid nginx.pid; events {}
http {
    access_log off; keepalive_requests 1000000000; client_body_temp_path temp;
    fastcgi_temp_path temp; proxy_temp_path temp; scgi_temp_path temp; uwsgi_temp_path temp;
    server {
        listen 127.0.0.1:PORT; default_type application/json;
        return 200 '{"decision":true,"context":{"verdict":"permit"}}';
    }
}
"""


@dataclass
class Server:
    process: int
    port: int
    bodies: Path

    def processor_seconds(self) -> float:
        fields = Path(f"/proc/{self.process}/stat").read_text("ascii").split()
        return (int(fields[13]) + int(fields[14])) / os.sysconf("SC_CLK_TCK")

    def megabytes(self) -> float:
        pages = int(Path(f"/proc/{self.process}/statm").read_text("ascii").split()[1])
        return pages * os.sysconf("SC_PAGE_SIZE") / 1e6

    def load(self, seconds: int) -> tuple[float, float, float]:
        """Requests per second, p99, and the server's processor time for each, both in µs."""
        before = self.processor_seconds()
        said = subprocess.run(
            ["taskset", "-c", "1", "wrk", "-t1", f"-c{CONNECTIONS}", f"-d{seconds}", "-s",
             Path(__file__).with_name("requests.lua"), f"http://127.0.0.1:{self.port}{PATH}",
             "--", self.bodies], stdout=subprocess.PIPE, text=True, check=True).stdout
        count, microseconds, p99, errors = map(float, said.splitlines()[-1].split())
        if errors:
            sys.exit(f"{errors:.0f} requests failed")
        return 1e6 * count / microseconds, p99, 1e6 * (self.processor_seconds() - before) / count


def write_bodies(folder: Path) -> Path:
    def entity(name: str) -> dict[str, str]:
        return dict(zip(("type", "id"), name.split(":", 1)))

    requests = (line.split("\t")
                for line in (folder / "requests.tsv").read_text("utf-8").splitlines())
    (folder / "bodies").write_text("".join(
        json.dumps({"subject": entity(member), "action": {"name": "view"},
                    "resource": entity(resource)}) + "\n"
        for resource, member, *_ in requests), encoding="utf-8")
    return folder / "bodies"


def start(words: list[str | Path], stack: ExitStack) -> subprocess.Popen[str]:
    process = stack.enter_context(
        subprocess.Popen(["taskset", "-c", "0", *words], stdout=subprocess.PIPE, text=True))
    stack.callback(process.terminate)
    return process


def start_nginx(folder: Path, bodies: Path, stack: ExitStack) -> Server:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    (folder / "nginx.conf").write_text(NGINX.replace("PORT", str(port)), encoding="utf-8")
    process = start([shutil.which("nginx") or "/usr/sbin/nginx", "-p", folder, "-c", "nginx.conf",
                     "-e", "error.log"], stack)
    time.sleep(1)
    return Server(process.pid, port, bodies)


def start_rtcheck(build: Path, folder: Path, bodies: Path, stack: ExitStack) -> Server:
    process = start([build / "rtcheck", "serve", folder / "policy.rt", "--listen", "127.0.0.1:0",
                     "--threads", "1"], stack)
    assert process.stdout
    server = Server(process.pid, int(process.stdout.readline().rpartition(":")[2]), bodies)
    link = http.client.HTTPConnection("127.0.0.1", server.port)
    truth = contenders(build)["Floor"].run("drive", folder).answers
    for body, answer in zip(bodies.read_text("utf-8").splitlines()[:5000], truth):
        link.request("POST", PATH, body, {"Content-Type": "application/json"})
        if json.load(link.getresponse())["decision"] != (answer == "1"):
            sys.exit("the service and the floor answer differently")
    link.close()
    return server


def main(build: Path, minutes: int) -> None:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()), "drive")
        Drive().write(folder)
        bodies = write_bodies(folder)
        ours = start_rtcheck(build, folder, bodies, stack)
        theirs = start_nginx(folder, bodies, stack)
        rounds = [(ours.load(SECONDS), theirs.load(SECONDS)) for _ in range(ROUNDS)]
        table(["", "rtcheck", "nginx", "Median ratio", "Target"], [
            [label, *(figure(statistics.median(it[side][i] for it in rounds)) for side in (0, 1)),
             figure(statistics.median(own[i] / peer[i] for own, peer in rounds)), target]
            for i, (label, target) in enumerate([
                ("Requests per second", "≥ 0.6"), ("p99, µs", "≤ 3"),
                ("The server's processor time for each, µs", "")])])
        sizes = [ours.megabytes()]
        for _ in range(minutes):
            ours.load(60)
            sizes.append(ours.megabytes())
        table(["Minutes under load", *map(str, range(minutes + 1))],
              [["Resident MB", *(f"{size:.1f}" for size in sizes)]])


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(Path(sys.argv[1]).resolve(), int(sys.argv[2]) if sys.argv[2:] else 5)
