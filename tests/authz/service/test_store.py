import concurrent.futures
import contextlib
import hashlib
import http.client
import json
import os
import random
import resource
import signal
import sqlite3
import threading

from harness import ADMIN, EVALUATION, SOURCE, Case, Cluster, eventually, question, rtcheck

CHANGES = "/store/v1/changes"
POLICY = "role r, s, banned\nA.r <- Filed\nA.ok <- A.r except A.banned\n"
KILLS = int(os.environ.get("RTCHECK_KILLS", "100"))


class AnyStore:
    """What holds for each kind of database."""

    def setUp(self):
        super().setUp()
        self.place = self.new_place()
        self.policy = self.file("policy.rt", POLICY)
        self.flags = self.admin_flags()

    def replica(self, *words, policy=None):
        return self.start(policy or self.policy, "--store", self.place, *self.flags, *words,
                          token=ADMIN)

    def test_a_write_is_checked_first_and_atomic(self):
        service = self.replica()
        self.assertEqual(service.write(add=["A.r <- Ann", "A.r <- Ben; A.banned <- Ben"]), 1)
        self.assertEqual([service.allows("A", "ok", name) for name in ("Ann", "Ben")], [True,
                                                                                        False])
        for change, cause in [
                ({"add": ["A.r <- Cy", "A.r <-"]}, "add[1]"),
                ({"add": ["A.r <- Cy", "A.s <- * except A.baned"]}, "\n  A.s <- * except A.baned"),
                ({"add": ["A.r <- Cy", "param n: int"]}, "cannot declare a parameter"),
                ({"add": ["A.r <- Cy", "eyJ.a.b"]}, "token"),
                ({"add": ["A.r <- Cy"], "remove": ["A.r <- Filed"]}, "no such entry"),
                ({"add": ["A.r <- Cy"], "delete": ["A.r <- Ann"]}, "only add and remove"),
                ({"add": [""]}, "no statement"), ({"add": [1]}, "must be a string")]:
            self.assert_refused(service.send(CHANGES, change), 400, cause)
        self.assertFalse(service.allows("A", "r", "Cy"))
        self.assertEqual(service.write(add=['"A".r ← (Ann) # there already']), 1)
        self.assertEqual(service.write(remove=['A.r<-"Ann".']), 2)
        self.assertEqual(service.entries(), ["A.banned <- Ben", "A.r <- Ben"])
        self.assert_refused(service.send(EVALUATION, question("A", "r", "Ben"),
                                         {"X-Min-Revision": "3"}), 503, "not reached")
        self.assertEqual(service.send(EVALUATION, question("A", "r", "Ben")).headers["X-Revision"],
                         "2")
        said = service.ok(CHANGES, {"add": ["A.r <- user:john.doe"]})
        self.assertIn("needs double quotes", said["diagnostics"][0]["hint"])
        self.assertEqual(service.ok(CHANGES, {"add": ["A.r <- Dee"]}), {"revision": 4})

    def test_it_decides_as_its_entries_would_in_a_file(self):
        alias = '"key:' + "k" * 43 + '"'
        pool = ["A.r <- Filed", "A.r <- B", "A.r <- A.s", "A.s <- B", "A.s <- C", "A.banned <- B",
                "A.banned <- A.s", "A.s <- * except A.novel; role novel", "A.novel <- C",
                f"A.r <- {alias}", f"A.banned <- {alias}", 'key B = "' + "k" * 43 + '"',
                "A.r <- C | D # either\n where 1 < 2"]
        asked = [(role, name) for role in ("r", "ok") for name in ("Filed", "B", "C", "D")]
        lines = "".join(json.dumps({"owner": "A", "role": role, "member": name}) + "\n"
                        for role, name in asked)
        writer, follower, chance, held = self.replica(), self.replica(), random.Random(1), set()
        for _ in range(80):
            chosen = set(chance.sample(pool, chance.choice([1, 1, 3])))
            revision = writer.write(add=sorted(chosen - held), remove=sorted(chosen & held))
            held ^= chosen
            file = self.file("same.rt", POLICY + ";\n".join(held))
            expected = ["permit" in line
                        for line in rtcheck(file, "--batch", "-", text=lines).splitlines()]
            for service in writer, follower:
                self.assertEqual([service.allows("A", role, name, revision) for role,
                                  name in asked],
                                 expected, held)

    def test_removing_an_entry_leaves_its_copy_in_a_file(self):
        service = self.replica(policy=self.file("ban.rt", POLICY + "A.banned <- Filed"))
        service.write(add=["A.banned <- Filed"])
        service.write(remove=["A.banned <- Filed"])
        self.assertFalse(service.allows("A", "ok", "Filed"))

    def warnings(self, service, **change):
        return [it["message"] for it in service.ok(CHANGES, change).get("diagnostics", [])]

    def test_a_removal_says_when_the_statement_still_holds(self):
        key = '"key:' + "k" * 43 + '"'
        service = self.replica(policy=self.file(
            "more.rt", POLICY + f"A.s <- Filed where 1 < n\nA.s <- {key}"))
        service.write(add=['key Uni = "' + "k" * 43 + '"', f"A.r <- {key}", "A.r <- Uni"])
        for entry in "A.r <- Filed", "A.s <- Filed where n>1", "A.s <- Uni", "A.r <- Uni":
            service.write(add=[entry])
            self.assertEqual(self.warnings(service, remove=[entry]),
                             [f"`{entry}` is removed from the store, but still holds"])
        self.assertEqual(self.warnings(service, remove=[f"A.r <- {key}"]), [])
        self.assertEqual([service.allows("A", role, "Uni") for role in "rs"], [False, True])

    def test_a_removal_beside_keys_is_made_in_place(self):
        service = self.replica()
        service.write(add=["apikey:k1.r <- user:z", 'key Uni = "' + "k" * 43 + '"', "A.r <- Uni"])
        service.write(add=["A.r <- Ann", "A.r <- Ben"])
        service.write(remove=["A.r <- Ben", "A.r <- Uni"])
        # A policy that is built anew cites its entries as <store>.
        said = service.ok(EVALUATION, question("A", "r", "Ann", rtcheck={"explain": True}))
        self.assertIn("by <added>", said["context"]["explanation"])

    def test_a_statement_is_one_entry_however_it_is_spelled(self):
        service = self.replica()
        for spellings in [
                ["A.r <- z where now < 4000000000", "A.r<-z where now<4_000_000_000",
                 '"A".r(4000000000 > now) ← ("z") # why'],
                ["A.r <- A.s | (z | y) where 1 < 2 and 2 < 3",
                 "A.r <- y | z | A.s where 3 > 2 and 1 < 2"],
                ["A.r <- z where n + 1 < 2 * m", "A.r <- z where m*2 > 1+n"],
                ["role a, b(x, y)", 'role "b"(y,x),a']]:
            revision = service.write(add=spellings)
            self.assertEqual(service.write(add=spellings[1:]), revision)
            self.assertEqual(service.entries(), spellings[:1])
            service.write(remove=spellings[-1:])
            self.assertEqual(service.entries(), [])
        different = [f"A.r <- z where {test}" for test in (
            "n < 5", "5 < n", "m < 5", "n <= 5", "n - m < 5", "m - n < 5", "n^2 < 5", "n * 2 < 5")]
        service.write(add=different)
        self.assertCountEqual(service.entries(), different)

    def test_a_removal_takes_every_spelling_that_an_earlier_release_stored(self):
        spellings = ["A.r <- z where now < 4000000000", "A.r <- z where now<4000000000"]
        self.replica().write(add=spellings[:1])
        self.sql("INSERT INTO rtcheck_entries VALUES "
                 f"('{hashlib.sha256(spellings[1].encode()).hexdigest()}', '{spellings[1]}')")
        service = self.replica()
        self.assertEqual(service.entries(), spellings)
        service.write(remove=spellings[:1])
        self.assertFalse(service.allows("A", "r", "z"))
        self.assertEqual(service.entries(), [])

    def test_each_write_of_a_slip_is_warned_of(self):
        service = self.replica(policy=self.file("slips.rt", """
            param cores: int; param address: string
            role blocked, guest(until), flagged(level), agent, member, view, pay, suspended
            doc:?d.view <- (?d.guest(until > now) | ?d.agent)
                except (?d.blocked | ?d.flagged(level > 2))
            Acme.pay <- * except Acme.suspended"""))
        for entry, warning in [
                ("doc:{}.blocked <- group:eng#member", "a comment cuts this name off"),
                ("doc:{}.blocked <- user:idp|abc", "`|` cuts this name off"),
                ("doc:{}.blokced <- user:bo", "no statement reads"),
                ("doc:{}.banned <- user:bo", "no statement reads"),
                ("dco:{}.blocked <- user:bo", "no statement reads"),
                ('doc:{}.blocked <- "10.0.0.0/8"', "compared as text"),
                ('doc:{}.flagged(level: "5") <- user:bo', "is of type string"),
                ("doc:{}.agent(cores: 8) <- user:bo", "does not limit the parameter"),
                ("doc:{}.guest(until: 1700000000000) <- user:bo", "milliseconds"),
                ('doc:{}.view <- * where not address in ["10.0.0.0/8"]', "compared as text")]:
            for name in "ba":
                said = self.warnings(service, add=[entry.format(name)])
                self.assertEqual(sum(warning in it for it in said), 1, said)
        for entry in "Acne.suspended <- Bo", "Acne.suspended <- Cy":
            self.assertIn("no statement reads", self.warnings(service, add=[entry])[0])
        self.assertIn("a comment cuts", self.warnings(
            service, remove=["doc:a.blocked <- group:eng#member"])[0])
        self.assertEqual(self.warnings(service, add=["doc:c.blocked <- group:eng.member",
                                                     "doc:c.guest(until: 5) <- user:bo"]), [])

    def test_a_renamed_ban_is_warned_of(self):
        def rules(org, team):
            return (f"role suspended, blocked\norg:?o.use <- * except ?o.{org}\n"
                    f"team:?t.use <- * except ?t.{team}")

        service = self.replica(policy=self.file("bans.rt", rules("suspended", "suspended")))
        bans = ["org:x.suspended <- user:bo", "org:y.suspended <- user:bo where now > 1"]
        service.write(add=[*bans, "team:x.suspended <- user:bo"])
        self.assertEqual(service.metric("unread_entries"), 0)
        self.file("bans.rt", rules("blocked", "suspended"))
        eventually(lambda: service.metric("unread_entries") == 2)
        eventually(lambda: f"stored entries of `suspended`: `{bans[0]}`, `{bans[1]}`\n"
                   in service.said())
        self.assertEqual(self.warnings(service, add=["org:z.suspended <- user:cy"]),
                         ["no statement reads the role of `org:z.suspended <- user:cy`"])
        service.write(remove=bans, add=["org:x.blocked <- user:bo"])
        self.assertEqual(service.metric("unread_entries"), 1)
        self.file("bans.rt", rules("suspended", "suspended") + "\norg:?o.r <- ?o.blocked")
        eventually(lambda: service.metric("unread_entries") == 0)

        # A new process knows no earlier files.
        restarted = self.replica(policy=self.file(
            "renamed.rt", "role blocked\norg:?o.use <- * except ?o.blocked"))
        self.assertEqual(restarted.metric("unread_entries"), 2)
        self.assertIn("`org:z.suspended <- user:cy`", restarted.said())

    def test_a_renamed_ban_is_found_in_a_credential_and_after_a_restart(self):
        key, sign = self.issuer("HR")
        rule = key + "role suspended, blocked\nA.use <- * except {}"
        service = self.replica(policy=self.file("bans.rt", rule.format("HR.suspended")))
        token = sign("-", "--expires", "1d", text="HR.suspended <- user:bo")
        service.write(add=[token])
        self.file("bans.rt", rule.format("HR.blocked"))
        eventually(lambda: "HR.suspended <- user:bo`" in service.said())
        self.assertEqual(service.metric("unread_entries"), 1)
        restarted = self.replica(policy=self.file("owner.rt", rule.format("People.suspended")))
        self.assertEqual(restarted.metric("unread_entries"), 1)
        service.write(remove=[token])
        self.assertEqual(service.metric("unread_entries"), 0)

    def test_a_backup_is_restored_in_place_while_serving(self):
        service = self.replica()
        service.write(add=["A.r <- Ann", "A.r <- Ben where 1 < 2"])
        backup = self.file("backup.json", service.send("/store/v1/export").text)
        service.write(add=["A.r <- Cy"], remove=["A.r <- Ann"])
        words = "store", "import", self.policy, "--store", self.place, "--from", backup
        self.assertIn("add --replace", rtcheck(*words, status=2))
        self.assertEqual(rtcheck(*words, "--replace"), "revision 3\n")
        self.assertEqual([service.allows("A", "r", name, 3) for name in ("Ann", "Ben", "Cy")],
                         [True, True, False])

    def test_credentials_and_revocations(self):
        key, sign = self.issuer("Uni")
        service = self.replica()
        ann, ben = (sign("-", "--expires", "1d", "--id", name, text=f"Uni.s <- {name}")
                    for name in ("Ann", "Ben"))
        self.assert_refused(service.send(CHANGES, {"add": [ann]}), 400, "cannot speak for Uni")
        for change, members in [({"add": [key, "A.r <- Uni.s", ann, ben]}, [True, True]),
                                ({"add": [sign("--revoke", "Ann")]}, [False, True]),
                                ({"add": ['revoke Uni "Ben"']}, [False, False]),
                                ({"remove": ['revoke Uni "Ben"']}, [False, True]),
                                ({"remove": [ben]}, [False, False])]:
            service.write(**change)
            self.assertEqual([service.allows("A", "r", name) for name in ("Ann", "Ben")], members)

    def test_export_and_import_give_everything_back(self):
        name = "'); DROP TABLE rtcheck_entries; --\0\n$1 é"
        key, sign = self.issuer("Uni")
        service = self.replica()
        service.write(add=[f"A.r <- {json.dumps(name)}", key, sign("--revoke", "x")])
        said = rtcheck("store", "change", self.policy, "--store", self.place, "--add-file", "-",
                       text="A.s(n: 1) <- B\n  where 1 < 2")
        self.assertEqual(said, "revision 2\n")
        self.assertTrue(service.allows("A", "s", "B", 2))
        exported = rtcheck("store", "export", "--store", self.place)
        self.assertEqual(exported, service.send("/store/v1/export").text)
        self.assertEqual(len(json.loads(exported)["entries"]), 4)
        statements, tokens = (
            self.file(f"{part}.txt",
                      rtcheck("store", "export", "--store", self.place, "--only", part))
            for part in ("statements", "tokens"))
        self.assertEqual(rtcheck("members", self.policy, statements, "--credential", tokens, "A.s"),
                         "complete\nB\n")

        self.place = self.new_place()
        words = "store", "import", self.policy, "--store", self.place, "--from", "-"
        self.assertIn("not valid JSON", rtcheck(*words, text=exported[:-9], status=2))
        rtcheck(*words, text=exported)
        self.assertIn("not empty", rtcheck(*words, text=exported, status=2))
        self.assertEqual(rtcheck("store", "export", "--store", self.place), exported)
        self.assertTrue(self.replica().allows("A", "r", name, 2))

    def test_the_released_formats_open(self):
        stored = SOURCE / "tests/stored/0.2"
        self.sql((stored / "store.sql").read_text("utf-8"))
        exported = (stored / "store.json").read_text("utf-8")
        self.assertEqual(rtcheck("store", "export", "--store", self.place), exported)
        self.assertEqual(self.replica().write(remove=["A.r <- Ann"]), 3)
        rtcheck("store", "import", self.policy, "--store", self.new_place(), "--from", "-",
                text=exported)

    def test_a_later_schema_is_refused_untouched(self):
        self.sql("CREATE TABLE rtcheck_head (version INTEGER); INSERT INTO rtcheck_head VALUES (2)")
        before = self.contents()
        for words in [("serve", self.policy, "--listen", "127.0.0.1:0"), ("store", "export"),
                      ("store", "change", self.policy, "--add", "A.r <- B")]:
            self.assertIn("schema version 2", rtcheck(*words, "--store", self.place, status=2))
        self.assertEqual(self.contents(), before)

    def test_entries_that_do_not_fit_the_files_fail_closed(self):
        service = self.replica()
        other = self.replica(policy=self.file("other.rt", POLICY + "role extra"))
        entry = "A.s <- * except A.extra"
        other.write(add=[entry])
        eventually(lambda: service.send("/readyz").status == 503)
        self.assert_refused(service.send(EVALUATION, question("A", "r", "Filed")), 503, "not fit")
        self.file("other.rt", POLICY)
        eventually(lambda: "kept the last good policy" in other.said())
        self.assertTrue(service.allows("A", "r", "Filed", service.write(remove=[entry])))
        eventually(lambda: other.metric("last_reload_failed") == 0)

    def test_a_replica_starts_over_where_the_log_does_not_lead_on(self):
        service = self.replica()
        service.write(add=["A.r <- Ann", "A.r <- Ben"])
        # As if a backup were restored, and written to.
        self.sql("BEGIN; DELETE FROM rtcheck_entries WHERE entry = 'A.r <- Ann';"
                 "UPDATE rtcheck_log SET stamp = 'other'; UPDATE rtcheck_head SET stamp = 'other';"
                 "COMMIT")
        eventually(lambda: not service.allows("A", "r", "Ann"))
        self.assertTrue(service.allows("A", "r", "Ben"))

    def test_kills_lose_no_acknowledged_write_and_leave_no_partial_one(self):
        chance, acknowledged, number = random.Random(2), set(), 0
        for _ in range(KILLS):
            service = self.replica()
            timer = threading.Timer(chance.uniform(0, 0.03), service.process.kill)
            with contextlib.suppress(OSError, http.client.HTTPException):
                for turn in range(10 ** 6):
                    number += 1
                    service.write(add=[f"w{number}.r <- p{part}" for part in range(5)])
                    acknowledged.add(f"w{number}")
                    if turn == 0:
                        timer.start()
            service.kill()
        stored = self.replica().ok("/store/v1/export")
        writes = {entry.partition(".")[0] for entry in stored["entries"]}
        self.assertGreaterEqual(len(acknowledged), KILLS)
        self.assertLessEqual(acknowledged, writes)
        self.assertEqual(len(stored["entries"]), 5 * len(writes))
        self.assertEqual(stored["revision"], len(writes))

    def test_a_failed_disk_write_is_reported_and_changes_nothing(self):
        service = self.replica()
        service.write(add=["A.r <- Ann"])
        with self.full_disk(service):
            reply = service.send(CHANGES, {"add": [f"A.r <- u{i}" for i in range(3000)],
                                           "remove": ["A.r <- Ann"]})
        self.assert_refused(reply, 503, "the store")
        self.assertEqual([service.allows("A", "r", name) for name in ("Ann", "u0")], [True, False])
        self.assertEqual(service.entries(), ["A.r <- Ann"])
        self.assertEqual(service.write(add=["A.r <- Ben"]), 2)

    def test_replicas_converge_and_never_grant_after_the_revoking_revision(self):
        replicas = [self.replica(), self.replica()]
        revisions = []

        def work(worker):
            own, other = replicas[worker % 2], replicas[1 - worker % 2]
            for turn in range(25):
                name = f"w{worker}x{turn}"
                for entry, is_allowed in (f"A.r <- {name}", True), (f"A.banned <- {name}", False):
                    revisions.append(revision := own.write(add=[entry]))
                    self.assertIs(other.allows("A", "ok", name, revision), is_allowed)

        with concurrent.futures.ThreadPoolExecutor(4) as pool:
            workers = [pool.submit(work, worker) for worker in range(4)]
            eventually(lambda: len(revisions) >= 60)
            self.restart_database()
            for worker in workers:
                worker.result()
        self.assertEqual(max(revisions), 200)
        for service in replicas:
            for role in "r", "banned":
                found = service.ok("/access/v1/search/subject", question("A", role, "any"),
                                   {"X-Min-Revision": "200"})["results"]
                self.assertEqual(len(found), 100 + (role == "r"))


@contextlib.contextmanager
def small_files(processes):
    for process in processes:
        resource.prlimit(process, resource.RLIMIT_FSIZE, (100_000, resource.RLIM_INFINITY))
    yield
    for process in processes:
        resource.prlimit(process, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)


class Sqlite(AnyStore, Case):
    def new_place(self):
        return self.folder / f"store{len(list(self.folder.iterdir()))}.db"

    def sql(self, script):
        with contextlib.closing(sqlite3.connect(self.place)) as database:
            database.executescript(script)

    def contents(self):
        return self.place.read_bytes()

    def full_disk(self, service):
        return small_files([service.process.pid])

    def restart_database(self):
        """There is no server."""

    def test_a_first_write_waits_for_another_writer(self):
        with contextlib.closing(sqlite3.connect(self.place, check_same_thread=False)) as other:
            other.execute("BEGIN IMMEDIATE")
            release = threading.Timer(1, other.rollback)
            release.start()
            said = rtcheck("store", "change", self.policy, "--store", self.place, "--add", "A.r<-B")
            release.join()
        self.assertEqual(said, "revision 1\n")

    def test_a_store_that_vanishes_is_not_made_anew(self):
        service = self.replica("--max-staleness", 1)
        self.assertEqual(self.place.stat().st_mode & 0o777, 0o600)
        self.place.unlink()
        self.assertEqual(service.send(CHANGES, {"add": ["A.r <- B"]}).status, 503)
        eventually(lambda: service.send("/readyz").status == 503)
        self.assertFalse(self.place.exists())

    def test_a_replaced_file_is_not_paired_with_the_old_log(self):
        for has_crashed in False, True:
            self.place = self.new_place()
            service = self.replica()
            service.write(add=["A.r <- Ann"])
            backup = service.send("/store/v1/export").text
            service.write(add=["A.r <- Ben"])
            restored = self.folder / "restored"
            rtcheck("store", "import", self.policy, "--store", restored, "--from", "-", text=backup)
            self.assertEqual(rtcheck("store", "export", "--store", restored), backup)
            if has_crashed:
                service.kill()
            restored.rename(self.place)
            if not has_crashed:
                eventually(lambda: "delete the -wal and -shm files" in service.said())
                self.assertEqual(service.send(EVALUATION, question("A", "r", "Ben")).status, 503)
                self.assertEqual(service.send(CHANGES, {"add": ["A.r <- Cy"]}).status, 503)
                service.stop()
            self.assertIn("delete the -wal and -shm files",
                          rtcheck("store", "export", "--store", self.place, status=2))
            for ending in "-wal", "-shm":
                os.remove(f"{self.place}{ending}")
            self.assertEqual(rtcheck("store", "export", "--store", self.place), backup)

    def test_a_service_never_takes_up_a_file_that_replaced_its_own(self):
        service = self.replica()
        copy = self.folder / "copy"
        with (contextlib.closing(sqlite3.connect(self.place)) as source,
              contextlib.closing(sqlite3.connect(copy)) as target):
            source.backup(target)
        service.write(add=["A.r <- Ben"])
        copy.rename(self.place)
        eventually(lambda: "stop the service" in service.said())
        self.assertEqual(service.send(EVALUATION, question("A", "r", "Ben")).status, 503)

    def test_a_connection_string_never_becomes_a_file(self):
        self.enterContext(contextlib.chdir(self.folder))
        before = set(self.folder.iterdir())
        words = "store", "change", self.policy, "--add", "A.r <- B", "--store"
        absent = f"host={self.folder}"
        for place in ([f"{absent} password=hunter2 dbname=y"], ["hots=db password=hunter2"],
                      [f"{absent} dbname=y", "password=hunter2"], ["Server=db;Pwd=hunter2"],
                      [f"{absent} port= password=hunter2"], ["user:hunter2@db"], ["postgres:rt"]):
            self.assertNotIn("hunter2", rtcheck(*words, *place, status=2))
        self.assertEqual(set(self.folder.iterdir()), before)
        for name in "./dbname=y", "env=prod.db":
            self.assertEqual(rtcheck(*words, name), "revision 1\n")
        self.assertIn("an SQLite file has it as its name", rtcheck(*words, "dbname=y", status=2))

    def test_another_file_is_left_alone(self):
        self.assertIn("not a database", rtcheck("store", "change", self.policy, "--store",
                                                self.policy, "--add", "A.r <- B", status=2))
        self.assertEqual(self.policy.read_text("utf-8"), POLICY)


class Postgres(AnyStore, Case):
    @classmethod
    def setUpClass(cls):
        cls.cluster = Cluster()
        cls.addClassCleanup(cls.cluster.remove)

    def new_place(self):
        return self.cluster.new_database()

    def sql(self, script):
        return self.cluster.sql(self.place, script)

    def contents(self):
        return self.sql("SELECT * FROM rtcheck_head, pg_tables WHERE schemaname = 'public'")

    def test_a_name_that_the_encoding_lacks_is_bad_input(self):
        place = self.cluster.new_database("ENCODING LATIN1 LOCALE 'C' TEMPLATE template0")
        service = self.serve("role r", "--store", place, *self.admin_flags(), token=ADMIN)
        change = {"add": ["A.r <- Ann", "A.r <- Ωmega"]}
        self.assert_refused(service.send("/store/v1/changes", change), 400, "encoding")
        self.assertEqual(service.write(add=["A.r <- Zoë"]), 1)
        self.assertEqual(service.entries(), ["A.r <- Zoë"])

    def backends(self):
        return [int(process) for process in self.sql(
            "SELECT pid FROM pg_stat_activity WHERE application_name = 'rtcheck'"
            " AND datname = current_database()").split()]

    @contextlib.contextmanager
    def full_disk(self, _):
        # Its backends then cannot write a table or the log.
        for process in self.backends():
            self.cluster.run("/usr/bin/prlimit", "--pid", str(process), "--fsize=20000")
        yield
        self.restart_database()

    def restart_database(self):
        self.cluster.crash()
        self.cluster.start()

    def test_a_replica_that_is_cut_off_fails_closed(self):
        service = self.replica("--max-staleness", 1)
        asked = question("A", "r", "Filed")
        backends = self.backends()

        def send(number):
            for process in backends:
                with contextlib.suppress(ProcessLookupError):
                    os.kill(process, number)

        # A database that hangs, and then one that is gone.
        for cut, mend in ((lambda: send(signal.SIGSTOP), lambda: send(signal.SIGCONT)),
                          (self.cluster.crash, self.cluster.start)):
            cut()
            try:
                eventually(lambda: service.send("/readyz").status == 503)
                self.assert_refused(service.send(EVALUATION, asked), 503, "cut off")
                self.assertEqual(service.send("/healthz").status, 200)
                eventually(lambda: "the database does not answer" in service.said())
            finally:
                mend()
            eventually(lambda: service.send(EVALUATION, asked).status == 200)

    def test_a_new_schema_does_not_hide_the_store(self):
        self.replica().write(add=["A.banned <- Filed"])
        self.sql("CREATE SCHEMA rt")
        words = "store", "change", self.policy, "--add", "A.r <- B", "--store"
        self.assertIn("hides a store", rtcheck(*words, self.place, status=2))
        self.sql("CREATE SCHEMA tenant")
        path = self.place + "&options=-csearch_path%3D"
        self.assertEqual(rtcheck(*words, path + "tenant,public"), "revision 1\n")
        self.assertEqual(rtcheck(*words, path + "public"), "revision 2\n")

    def test_a_connection_string_connects(self):
        self.replica().write(add=["A.banned <- Filed"])
        self.place = (f"host={self.cluster.folder} user=rt password=x "
                      f"dbname=d{self.cluster.databases}")
        self.assertFalse(self.replica().allows("A", "ok", "Filed"))

    def test_each_host_has_its_error(self):
        hosts = [self.folder / "one", self.folder / "two"]
        said = rtcheck("store", "export", "--store", f"host={hosts[0]},{hosts[1]}", status=2)
        for host in hosts:
            self.assertIn(str(host), said)

    def test_no_message_has_the_password(self):
        for url in (self.place.replace("rt@", "nobody:hunter2@"), "postgresql://u:hunter2%zz@/d",
                    f"postgresql://:hunter2/x@/d?host={self.cluster.folder}"):
            self.assertNotIn("hunter2", rtcheck("store", "export", "--store", url, status=2))
