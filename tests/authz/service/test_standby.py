from harness import ADMIN, EVALUATION, Case, Cluster, eventually, question, rtcheck

POLICY = "role r"


class Standby(Case):
    def setUp(self):
        super().setUp()
        self.primary = Cluster()
        self.addCleanup(self.primary.remove)
        self.policy = self.file("policy.rt", POLICY)
        self.write("--add", "A.r <- Ann")
        self.standby = Cluster(self.primary)
        self.addCleanup(self.standby.remove)
        self.place = self.standby.url("postgres")

    def write(self, *words):
        return int(rtcheck("store", "change", self.policy, "--store", self.primary.url("postgres"),
                           *words).split()[1])

    def replica(self, place):
        return self.start(self.policy, "--store", place, "--max-staleness", 2, *self.admin_flags(),
                          token=ADMIN)

    def test_it_is_exported_and_followed_but_takes_no_writes(self):
        self.assertIn("A.r <- Ann", rtcheck("store", "export", "--store", self.place))
        services = [self.replica(self.place + more) for more in ("", "&target_session_attrs=any")]
        revision = self.write("--add", "A.r <- Ben")
        for service in services:
            self.assertTrue(service.allows("A", "r", "Ben", revision))
            self.assert_refused(service.send("/store/v1/changes", {"add": ["A.r <- Cy"]}), 503,
                                "standby")
            self.assertNotIn("cannot read the store", service.said())
        self.standby.run("pg_ctl", "promote", "-w", "-D", "data")
        self.assertTrue(services[1].allows("A", "r", "Cy", services[0].write(add=["A.r <- Cy"])))

    def test_a_primary_is_preferred(self):
        service = self.replica(f"host={self.standby.folder},{self.primary.folder} user=rt "
                               "dbname=postgres")
        self.assertEqual(service.write(add=["A.r <- Ben"]), 2)

    def test_nothing_is_decided_while_it_does_not_follow_its_primary(self):
        service = self.replica(self.place)

        def status():
            return service.send(EVALUATION, question("A", "r", "Ann")).status

        self.assertTrue(service.allows("A", "r", "Ann"))
        self.standby.sql(self.place, "SELECT pg_wal_replay_pause()")
        eventually(lambda: self.standby.sql(self.place, "SELECT pg_get_wal_replay_pause_state()")
                   == "paused\n")
        self.write("--remove", "A.r <- Ann")
        eventually(lambda: status() == 503)
        self.standby.sql(self.place, "SELECT pg_wal_replay_resume()")
        self.assertFalse(service.allows("A", "r", "Ann"))

        self.primary.crash()
        try:
            eventually(lambda: status() == 503)
        finally:
            self.primary.start()
        self.assertIn("does not follow its primary", service.said())
        eventually(lambda: status() == 200)
