import concurrent.futures
import contextlib
import email.utils
import json
import os
import re
import signal
import socket
import ssl
import subprocess
import time
import unittest.mock

from harness import ADMIN, EVALUATION, Case, eventually, question, rtcheck

BODY = json.dumps(question("A", "r", "B")).encode()
HEAD = b"POST /access/v1/evaluation HTTP/1.1\r\nContent-Type: application/json\r\n"
WHOLE = HEAD + b"Content-Length: %d\r\n\r\n" % len(BODY) + BODY


def read_to_end(link):
    with link, link.makefile("rb") as stream:
        return stream.read().decode()


def exchange(service, data):
    link = service.connect()
    link.sendall(data)
    link.shutdown(socket.SHUT_WR)
    return read_to_end(link)


class Http(Case):
    def test_bad_http_gets_its_cause_and_the_service_goes_on(self):
        service = self.serve("A.r <- B")
        for data, start in [
                (b"\x16\x03\x01 junk\r\n\r\n", "400 .*not valid HTTP"),
                (HEAD + b"Content-Length: -1\r\n\r\n", "400 .*Content-Length"),
                (HEAD + b"Content-Length: 1\r\nTransfer-Encoding: chunked\r\n\r\n", "400 "),
                (HEAD + b"Transfer-Encoding: gzip\r\n\r\n" + WHOLE, "400 .*Transfer-Encoding"),
                (HEAD + HEAD.split(b"\n")[1] + b"\n\r\n", "400 .*given twice"),
                (HEAD + b"Host: a\r\nHost: b\r\n" + WHOLE[len(HEAD):], "400 .*Host is given twice"),
                (HEAD + b"Content-Encoding: gzip\r\n" + WHOLE[len(HEAD):],
                 "415 .*Accept-Encoding: identity"),
                (HEAD + b"X-Request-ID: a\rX-Injected: 1\r\n\r\n", "400 "),
                (HEAD + b"X-Min-Revision: \r\n" + WHOLE[len(HEAD):], "400 .*is empty"),
                (HEAD + b"X: " + b"x" * 20_000 + b"\r\n\r\n", "431 .*16384"),
                (HEAD + b"Content-Length: 2000000\r\n\r\n" + b" " * 2_000_000, "413 .*1048576"),
                (HEAD + b"Transfer-Encoding: chunked\r\n\r\n200000\r\n", "413 "),
                (HEAD + b"Transfer-Encoding: chunked\r\n\r\n1;" + b"x" * 50_000, "431 ")]:
            said = exchange(service, data)
            self.assertRegex(said, re.compile(r"\AHTTP/1.1 " + start, re.S))
            self.assertNotRegex(said, "decision|X-Injected")
        self.assertIn("X-Request-ID: 7", exchange(
            service, HEAD + b"Content-Type: text/plain\r\nX-Request-ID: 7\r\n\r\n"))
        self.assertTrue(service.allows("A", "r", "B"))

    def test_pipelines_chunks_and_pieces(self):
        service = self.serve("A.r <- B")
        chunked = HEAD + b"Transfer-Encoding: chunked\r\n\r\n%x\r\n%s\r\n0\r\n\r\n" % (
            len(BODY), BODY)
        self.assertEqual(exchange(service, (WHOLE + chunked) * 100).count("permit"), 200)
        link = service.connect()
        link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        for byte in HEAD + b"Expect: 100-continue\r\nContent-Length: %d\r\n\r\n" % len(BODY):
            link.sendall(bytes([byte]))
        self.assertIn(b"100 Continue", link.recv(100))
        link.sendall(BODY + b"HEAD /healthz HTTP/1.0\r\n\r\n")
        self.assertRegex(read_to_end(link), re.compile(r"permit.*close\r\n\r\n\Z", re.S))

    def test_what_the_standards_ask_a_server_to_accept(self):
        service = self.serve("A.r <- B")
        absolute = WHOLE.replace(b" /access", b" HTTP://pdp.example:8181/access")
        identity = HEAD + b"Content-Encoding: identity\r\n" * 2 + WHOLE[len(HEAD):]
        self.assertEqual(exchange(service, b"\r\n".join([b"", WHOLE, b"", absolute, identity, b""]))
                         .count("permit"), 3)
        self.assertIn(" 200 ", exchange(
            service, b"GET /healthz HTTP/1.1\r\nContent-Encoding: gzip\r\n\r\n"))
        for path in "/healthz", "/absent":
            sent = email.utils.parsedate_to_datetime(service.send(path).headers["Date"])
            self.assertAlmostEqual(sent.timestamp(), time.time(), delta=600)

    def test_http_1_0_has_neither_chunks_nor_expectations(self):
        service = self.serve("A.r <- B")
        old = HEAD.replace(b"1.1", b"1.0") + b"Connection: keep-alive\r\n"
        self.assertEqual(exchange(service, (old + WHOLE[len(HEAD):]) * 2).count("permit"), 2)
        chunks = b"Transfer-Encoding: chunked\r\n\r\n%x\r\n%s\r\n0\r\n\r\n" % (len(BODY), BODY)
        said = exchange(service, old + chunks + WHOLE)
        self.assertEqual((said.count("permit"), said.count("Connection: close")), (1, 1))
        self.assertEqual(
            exchange(service, old + b"Expect: 100-continue\r\nContent-Length: 5\r\n\r\n"), "")

    def test_connections_are_limited_in_number_and_time(self):
        service = self.serve("A.r <- B", "--max-connections", 2, "--idle-timeout", 2)
        idle, slow = service.connect(), service.connect()
        slow.sendall(HEAD)
        self.assertIn("too many connections", read_to_end(service.connect()))
        self.assertEqual(read_to_end(idle) + read_to_end(slow), "")
        eventually(lambda: "too many" not in exchange(service, b""))

    def test_a_costly_request_does_not_stall_the_others(self):
        service = self.serve(
            "A.r <- B\nA.n(v: 2) <- B\nA.hard <- A.n(v: 1)\n"
            "A.n(v: (?v * ?v + ?w) % 1000000000039) <- A.n(v: ?v) & A.n(v: ?w)",
            "--threads", 1, "--budget", 10 ** 12, "--request-timeout", 3)
        with concurrent.futures.ThreadPoolExecutor() as pool:
            costly = pool.submit(service.ok, EVALUATION, question("A", "hard", "B"))
            eventually(lambda: service.metric("connections") == 2)
            self.assertTrue(all(service.allows("A", "r", "B") for _ in range(5)))
            self.assertFalse(costly.done())
            self.assertEqual(costly.result()["context"], {"verdict": "unknown",
                                                          "cause": "deadline"})

    def test_a_stop_lets_begun_requests_finish(self):
        service = self.serve("A.r <- B")
        idle, begun = service.connect(), service.connect()
        begun.sendall(HEAD + b"Expect: 100-continue\r\nContent-Length: %d\r\n\r\n" % len(BODY))
        begun.recv(100)
        service.process.terminate()
        self.assertEqual(read_to_end(idle), "")
        begun.sendall(BODY)
        self.assertRegex(read_to_end(begun), re.compile("Connection: close.*permit", re.S))
        self.assertEqual(service.process.wait(60), 0)


class Security(Case):
    def test_rights_are_separate(self):
        tokens = {right: right + "-0123456789abcdef" for right in ("ask", "read", "write")}
        file = self.file("tokens", "\ufeff# callers\r\n" + "".join(
            f"{right}\t{token} # {right}er\r\n" for right, token in tokens.items()))
        service = self.serve("A.r <- B", "--tokens", file, "--store", self.folder / "db")
        calls = {"ask": (EVALUATION, question("A", "r", "B")), "read": ("/store/v1/export", None),
                 "write": ("/store/v1/changes", {"add": ["A.r <- C"]})}
        for right, call in calls.items():
            for held, token in tokens.items():
                self.assertEqual(service.send(*call, {"Authorization": f"bearer {token}"}).status,
                                 200 if held == right else 403)
            for header in "", "Bearer ", "Bearer wrong", f"Basic {tokens[right]}":
                reply = service.send(*call, {"Authorization": header})
                self.assertEqual(reply.status, 401)
                self.assertIn("Bearer", reply.headers["WWW-Authenticate"])
        self.assertEqual([service.send(path).status for path in ("/readyz", "/metrics")], [200,
                                                                                           401])

        service.token = tokens["ask"]
        self.file("tokens", "ask #secret-0123456789abcdef")
        eventually(lambda: "kept the last good tokens" in service.said())
        self.assertNotIn("secret", service.said())
        self.file("tokens", "")
        eventually(lambda: service.send(*calls["ask"]).status == 401)

    def test_writes_are_off_without_tokens(self):
        service = self.serve("A.r <- B", "--store", self.folder / "db")
        self.assert_refused(service.send("/store/v1/changes", {"add": ["A.r <- C"]}), 403,
                            "--tokens")
        self.assert_refused(service.send("/store/v1/export"), 403, "--tokens")

    def test_it_does_not_start_open_to_the_network(self):
        self.assertIn("--allow-unauthenticated", rtcheck(
            "serve", self.file("p.rt", "A.r <- B"), "--listen", "0.0.0.0:0", status=2))

    def certificate(self):
        key, certificate = self.folder / "key.pem", self.folder / "certificate.pem"
        subprocess.run(["openssl", "req", "-x509", "-newkey", "ed25519", "-noenc", "-keyout", key,
                        "-out", certificate, "-subj", "/CN=test", "-addext",
                        "subjectAltName=IP:127.0.0.1"], check=True, capture_output=True)
        return certificate, ("--tls-certificate", certificate, "--tls-key", key)

    def test_tls(self):
        certificate, flags = self.certificate()
        service = self.serve("A.r <- B", *flags, tls=ssl.create_default_context(cafile=certificate))
        self.assertTrue(service.url.startswith("https:"))
        with service.connect() as plain, contextlib.suppress(ConnectionResetError):
            plain.sendall(WHOLE)
            self.assertNotIn(b"permit", plain.recv(999))
        self.file("key.pem", "broken")
        eventually(lambda: "kept the last good certificate" in service.said())
        self.assertTrue(service.allows("A", "r", "B"))

    def test_tls_keeps_a_stricter_system_setting(self):
        certificate, flags = self.certificate()
        older = ssl.create_default_context(cafile=certificate)
        older.maximum_version = ssl.TLSVersion.TLSv1_2
        self.assertTrue(self.serve("A.r <- B", *flags, tls=older).allows("A", "r", "B"))
        setting = self.file("openssl.cnf", "openssl_conf = a\n[a]\nssl_conf = b\n[b]\n"
                            "system_default = c\n[c]\nMinProtocol = TLSv1.3\n")
        with unittest.mock.patch.dict(os.environ, OPENSSL_CONF=str(setting)):
            strict = self.serve("A.r <- B", *flags, tls=older)
        self.assertRaises(ssl.SSLError, strict.send, "/healthz")


class Operation(Case):
    def test_files_reload_and_a_broken_edit_keeps_the_last_good_policy(self):
        self.file("a.rt", "A.r <- B")
        service = self.start(self.folder)
        self.file("b.rt", "A.r <- C")
        eventually(lambda: service.allows("A", "r", "C"))
        self.file("b.rt", "A.r <- D\nA.r <-")
        eventually(lambda: service.metric("last_reload_failed") == 1)
        self.assertRegex(service.said(), re.compile("b.rt:2:.*kept the last good policy", re.S))
        self.assertEqual([service.allows("A", "r", name) for name in "BCD"], [True, True, False])
        self.assertEqual(service.send("/readyz").status, 200)
        (self.folder / "b.rt").unlink()
        eventually(lambda: not service.allows("A", "r", "C"))
        eventually(lambda: service.metric("last_reload_failed") == 0)
        reloads = service.metric("reloads_total")
        service.process.send_signal(signal.SIGHUP)
        eventually(lambda: service.metric("reloads_total") == reloads + 1)

    def test_a_pipe_is_refused_since_a_reload_would_find_it_empty(self):
        self.assertIn("cannot be read a second time", rtcheck(
            "serve", "/dev/stdin", "--listen", "127.0.0.1:0", text="A.r <- B", status=2))

    def test_the_log_and_the_metrics_keep_text_as_text(self):
        log, name = self.folder / "log", 'x"}\n{"verdict":"permit"} %s {}'
        service = self.serve("A.r <- B where n > 0", "--decision-log", log)
        service.send(EVALUATION, question("A", "r", name), {"X-Request-ID": '"\xff'})
        eventually(lambda: log.read_text("utf-8"))
        rotated = log.rename(self.folder / "log.1")
        service.process.send_signal(signal.SIGHUP)
        eventually(log.exists)
        service.allows("A", "r", "B")
        self.assertEqual(service.metric('decisions_total{verdict="conditional"}'), 1)
        metrics = service.send("/metrics").text
        for line in metrics.splitlines():
            self.assertRegex(line,
                             r'^(# (HELP|TYPE) .*|rtcheck_\w+(\{\w+="[-+.\w]+"\})? [-.e\d]+)$')
        service.stop()
        first, second = (json.loads(path.read_text("utf-8")) for path in (rotated, log))
        self.assertEqual((first["member"], first["verdict"], first["revision"]), (name, "deny", 0))
        self.assertEqual(second["verdict"], "conditional")
        self.assertIn(first["policy_sha256"], metrics)

    def test_a_log_that_cannot_be_written_is_reported(self):
        service = self.serve("A.r <- B", "--decision-log", "/dev/full")
        self.assertTrue(service.allows("A", "r", "B"))
        eventually(lambda: "cannot write the decision log" in service.said())
        self.assertEqual(service.metric("lost_log_lines_total"), 1)
        policy = self.folder / "policy.rt"
        self.assertIn("not a decision log", rtcheck(
            "serve", policy, "--listen", "127.0.0.1:0", "--decision-log", policy, status=2))

    def test_reloads_and_writes_under_load(self):
        """Each version of the file, and each write, keeps exactly one of two members."""
        service = self.serve("A.r <- x0", "--store", self.folder / "db", "--threads", 2,
                             "--decision-log", self.folder / "log", *self.admin_flags(),
                             token=ADMIN)
        service.write(add=["A.s <- x0"])
        batch = {"evaluations": [question("A", role, f"x{i}") for role in "rs" for i in (0, 1)]}
        done = False

        def ask():
            while not done:
                found = [it["decision"] for it in service.ok(EVALUATION + "s",
                                                             batch)["evaluations"]]
                self.assertEqual((sum(found[:2]), sum(found[2:])), (1, 1))
                self.assertEqual(len(service.ok("/access/v1/search/subject",
                                                question("A", "s", "any"))["results"]), 1)

        with concurrent.futures.ThreadPoolExecutor() as pool:
            askers = [pool.submit(ask) for _ in range(3)]
            try:
                turn = 0
                while service.metric("reloads_total") < 10:
                    turn += 1
                    service.write(add=[f"A.s <- x{turn % 2}"], remove=[f"A.s <- x{1 - turn % 2}"])
                    self.file("policy.rt", f"A.r <- x{turn % 2}")
                    service.process.send_signal(signal.SIGHUP)
            finally:
                done = True
            for asker in askers:
                asker.result()
