"""Real services, on ports of their own, and a real PostgreSQL cluster.

RTCHECK names the command, and RTCHECK_SHARED_DIR the folder with the interop suites.
"""

import glob
import http.client
import json
import os
import shutil
import socket
import subprocess
import tempfile
import time
import unittest
from pathlib import Path
from types import SimpleNamespace

RTCHECK = os.environ["RTCHECK"]
SOURCE = Path(__file__).resolve().parents[3]
ADMIN = "admin-0123456789abcdef"
EVALUATION = "/access/v1/evaluation"


def entity(name):
    kind, colon, rest = name.partition(":")
    return {"type": kind, "id": rest} if colon else {"type": "principal", "id": name}


def question(owner, role, member, **context):
    return {"subject": entity(member), "action": {"name": role}, "resource": entity(owner),
            "context": context}


def eventually(holds, seconds=60):
    deadline = time.monotonic() + seconds
    while not holds():
        assert time.monotonic() < deadline, "it never came to hold"
        time.sleep(0.02)


def rtcheck(*words, status=0, text=None):
    done = subprocess.run([RTCHECK, *map(str, words)], input=text, capture_output=True,
                          encoding="utf-8", check=False, timeout=120)
    assert done.returncode == status, done.stderr
    return done.stderr if status else done.stdout


class Service:
    def __init__(self, words, token=None, tls=None):
        self.token, self.tls = token, tls
        self.errors = tempfile.NamedTemporaryFile("a+", encoding="utf-8")
        self.process = subprocess.Popen(
            [RTCHECK, "serve", *map(str, words), "--listen", "127.0.0.1:0", "--json"],
            stdout=subprocess.PIPE, stderr=self.errors, text=True)
        self.url = json.loads(self.process.stdout.readline() or "{}").get("url")
        assert self.url, self.said()
        self.port = int(self.url.rpartition(":")[2])

    def said(self):
        return Path(self.errors.name).read_text("utf-8")

    def stop(self):
        """A sanitizer's finding shows in the exit status."""
        if self.process.returncode is None:
            self.process.terminate()
            assert self.process.wait(60) == 0, self.said()
        self.process.stdout.close()
        self.errors.close()

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.stop()

    def connect(self):
        return socket.create_connection(("127.0.0.1", self.port), timeout=60)

    def send(self, path, body=None, headers=None):
        if self.tls:
            link = http.client.HTTPSConnection("127.0.0.1", self.port, timeout=60, context=self.tls)
        else:
            link = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        usual = {"Content-Type": "application/json"}
        if self.token:
            usual["Authorization"] = f"Bearer {self.token}"
        try:
            link.request("GET" if body is None else "POST", path,
                         json.dumps(body) if isinstance(body, dict) else body,
                         usual | (headers or {}))
            reply = link.getresponse()
            text = reply.read().decode()
        finally:
            link.close()
        is_json = reply.headers["Content-Type"] == "application/json"
        return SimpleNamespace(status=reply.status, headers=reply.headers, text=text,
                               json=json.loads(text) if is_json else None)

    def ok(self, path, body=None, headers=None):
        """Tries again after 503, as a client would."""
        replies = []
        eventually(lambda: replies.append(self.send(path, body, headers))
                   or replies[-1].status != 503)
        reply = replies[-1]
        assert reply.status == 200, reply.text
        return reply.json

    def allows(self, owner, role, member, revision=0, **context):
        return self.ok(EVALUATION, question(owner, role, member, **context),
                       {"X-Min-Revision": str(revision)})["decision"]

    def write(self, **change):
        return self.ok("/store/v1/changes", change)["revision"]

    def entries(self):
        return self.ok("/store/v1/export")["entries"]

    def metric(self, name):
        lines = self.send("/metrics").text.splitlines()
        return next(float(line.split()[-1]) for line in lines if line.startswith(f"rtcheck_{name}"))


class Case(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def file(self, name, text):
        draft = self.folder / "draft"
        draft.write_text(text, "utf-8")
        return draft.rename(self.folder / name)

    def start(self, *words, **options):
        service = Service(words, **options)
        self.addCleanup(service.stop)
        return service

    def serve(self, policy, *words, **options):
        return self.start(self.file("policy.rt", policy), *words, **options)

    def admin_flags(self):
        return "--tokens", self.file("tokens", f"ask,read,write {ADMIN}\n")

    def issuer(self, name):
        """The key's declaration, and a function that signs with it."""
        key = self.folder / f"{name}.pem"
        declaration = f'key {name} = "{rtcheck("keygen", key).strip()}"\n'
        return declaration, lambda *words, text=None: rtcheck(
            "sign", "--key", key, *words, text=text).strip()

    def assert_refused(self, reply, status, cause):
        self.assertEqual(reply.status, status, reply.text)
        self.assertIn(cause, reply.text)


class Cluster:
    """It listens only on a socket in its own folder. With a primary it is a standby of that."""

    def __init__(self, primary=None):
        self.folder = tempfile.mkdtemp()
        self.programs = Path(max(glob.glob("/usr/lib/postgresql/*/bin/initdb"))).parent
        # PostgreSQL does not run as root.
        self.user = "postgres" if os.geteuid() == 0 else None
        if self.user:
            shutil.chown(self.folder, self.user)
        self.databases = 0
        if primary:
            self.run("pg_basebackup", "--no-sync", "--checkpoint=fast", "--write-recovery-conf",
                     "-h", primary.folder, "-U", "rt", "-D", "data")
        else:
            self.run("initdb", "--no-sync", "-A", "trust", "-U", "rt", "-E", "UTF8", "-D", "data")
        self.start()

    def run(self, program, *words):
        return subprocess.run([self.programs / program, *words], user=self.user, cwd=self.folder,
                              check=True, stdout=subprocess.PIPE, text=True).stdout

    def start(self):
        self.run("pg_ctl", "start", "-w", "-D", "data", "-l", "log", "-o",
                 f"-c listen_addresses= -k {self.folder}")

    def crash(self):
        self.run("pg_ctl", "stop", "-D", "data", "-m", "immediate")

    def url(self, database):
        return f"postgresql://rt@/{database}?host={self.folder}"

    def sql(self, url, statement):
        return self.run("psql", "-XAtc", statement, url)

    def new_database(self, options=""):
        self.databases += 1
        self.sql(self.url("postgres"), f"CREATE DATABASE d{self.databases} {options}")
        return self.url(f"d{self.databases}")

    def remove(self):
        self.crash()
        shutil.rmtree(self.folder)
