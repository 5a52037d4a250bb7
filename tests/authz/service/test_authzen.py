import json
import os
from pathlib import Path

from harness import ADMIN, EVALUATION, SOURCE, Case, entity, question

SUITES = Path(os.environ["RTCHECK_SHARED_DIR"], "authzen")
BATCH = "/access/v1/evaluations"


class Interop(Case):
    def suite(self, name):
        if not SUITES.exists():
            self.skipTest(f"{SUITES} is absent")
        cases = json.loads((SUITES / name).read_text("utf-8"))
        self.assertTrue(cases["evaluation"])
        return cases

    def test_todo(self):
        cases = self.suite("todo.json")
        service = self.start(SUITES / "todo.rt")
        for case in cases["evaluation"]:
            self.assertIs(service.ok(EVALUATION, case["request"])["decision"], case["expected"])
        for case in cases["evaluations"]:
            self.assertEqual([{"decision": it["decision"]}
                              for it in service.ok(BATCH, case["request"])["evaluations"]],
                             case["expected"])

    def test_search(self):
        suites = {kind: self.suite(f"search-{kind}.json")
                  for kind in ("subject", "resource", "action")}
        service = self.start(SUITES / "search.rt", "--actions", "view, edit,delete")
        for kind, cases in suites.items():
            for case in cases["evaluation"]:
                found = service.ok(f"/access/v1/search/{kind}", case["request"])["results"]
                self.assertCountEqual(found, case["expected"]["results"], case["request"])


class Evaluation(Case):
    def test_the_papers_request_needs_no_setup(self):
        service = self.start(SOURCE / "examples/policy.rt")
        reply = service.send(EVALUATION, question("Email", "Permit", "Charlie") | {"novel": 1},
                             {"X-Request-ID": "a b"})
        self.assertEqual(reply.json, {"decision": True, "context": {"verdict": "permit"}})
        self.assertEqual(reply.headers["X-Request-ID"], "a b")
        self.assertEqual(service.send("/x", None, {"X-Request-ID": "7"}).headers["X-Request-ID"],
                         "7")
        metadata = service.ok("/.well-known/authzen-configuration")
        self.assertEqual(metadata["policy_decision_point"], service.url)
        self.assertEqual(metadata["search_action_endpoint"],
                         service.url + "/access/v1/search/action")
        self.assertEqual(len(metadata), 6)
        tenant = self.serve("A.r <- B", "--url", "https://pdp.example.com/one?a#b")
        metadata = tenant.ok("/.well-known/authzen-configuration/one")
        self.assertEqual(metadata["policy_decision_point"], "https://pdp.example.com/one")

    def test_context_stands_in_for_no_property_nor_the_clock(self):
        service = self.serve("A.r <- * where resource.a.b = 1\nA.old <- * where now < 5\n"
                             "A.n <- * where n > 1")
        asked = question("A", "r", "B")
        for context in {"resource.a.b": 1}, {"resource": {"a": {"b": 1}}}:
            self.assertEqual(service.ok(EVALUATION, asked | {"context": context}), {
                "decision": False,
                "context": {"verdict": "conditional", "missing": ["resource.a.b"]}})
        asked["resource"]["properties"] = {"a": {"b": 1}, "unread": [1.5, {}], "none": None}
        self.assertTrue(service.ok(EVALUATION, asked)["decision"])
        asked["resource"]["properties"]["a.b"] = 2
        self.assert_refused(service.send(EVALUATION, asked), 400, "given twice")
        self.assertFalse(service.allows("A", "old", "B", now=1))
        self.assertTrue(service.allows("A", "n", "B", n=10 ** 30))
        for value in 2.5, {}, {"value": 2}:
            self.assert_refused(service.send(EVALUATION, question("A", "n", "B", n=value)), 400,
                                "`n` is not a valid int")

    def test_malformed_requests_name_their_cause(self):
        service = self.serve("A.r <- *", "--actions", "r")
        good = question("A", "r", "B")
        for change, cause in [
                ({"subject": None}, "subject is missing"),
                ({"subject": "B"}, "subject must be an object"),
                ({"subject": {"type": "u"}}, "subject.id is missing"),
                ({"subject": {"type": "u", "id": ""}}, "subject.id is missing or empty"),
                ({"subject": {"type": "u", "id": 1}}, "subject.id must be a string"),
                ({"subject": {"type": "u:x", "id": "y"}}, "subject.type cannot have a colon"),
                ({"resource": {"type": "principal", "id": "u:y"}}, "resource.id cannot have"),
                ({"action": {}}, "action.name is missing"),
                ({"context": []}, "context must be an object"),
                ({"context": {str(i): 1 for i in range(1001)}}, "may have 1000 properties"),
                ({"context": {"rtcheck": {"credential": []}}}, "may have only"),
                ({"context": {"rtcheck": {"credentials": ["x"]}}}, "not a signed token")]:
            self.assert_refused(service.send(EVALUATION, good | change), 400, cause)
        for body, cause in [("{", "invalid JSON"), ("[]", "JSON object"), ("[" * 9000, "JSON"),
                            ('{"a":1,"a":1}', "invalid JSON"), (b'{"a":"\xff"}', "invalid JSON")]:
            self.assert_refused(service.send(EVALUATION, body), 400, cause)
        self.assert_refused(service.send(EVALUATION, good, {"Content-Type": "text/plain"}), 400,
                            "Content-Type")
        self.assert_refused(service.send(EVALUATION, good, {"X-Min-Revision": "-1"}), 400,
                            "X-Min-Revision")
        self.assert_refused(service.send(EVALUATION, question("A", "s", "B")), 403, "that action")
        self.assert_refused(service.send(EVALUATION), 405, "takes POST")
        self.assert_refused(service.send(EVALUATION, good, {"X-Min-Revision": "1"}), 400,
                            "no store")
        self.assertTrue(service.ok(EVALUATION, json.dumps(good).encode("utf-8-sig"))["decision"])

    def test_batches(self):
        service = self.serve("A.r <- B")
        batch = question("A", "r", "B")

        def decisions(members, semantic):
            return [it["decision"] for it in service.ok(BATCH, batch | {
                "options": {"evaluations_semantic": semantic},
                "evaluations": [{"subject": entity(name)} for name in members]})["evaluations"]]

        self.assertEqual(decisions("BCB" * 300, "execute_all"), [True, False, True] * 300)
        self.assertEqual(decisions("BCB", "deny_on_first_deny"), [True, False])
        self.assertEqual(decisions(["B", "", "B"], "deny_on_first_deny"), [True, False])
        self.assertEqual(decisions(["C", "", "B", "C"], "permit_on_first_permit"),
                         [False, False, True])
        self.assertEqual(service.ok(BATCH, batch | {"evaluations": [{"action": {}}]}), {
            "evaluations": [{"decision": False, "context": {"verdict": "error", "error": {
                "status": 400, "message": "action.name is missing or empty"}}}]})
        self.assertTrue(service.ok(BATCH, batch | {"evaluations": []})["decision"])
        for change, cause in [({"evaluations": [{}] * 1001}, "may have 1000"),
                              ({"evaluations": [{}], "action": 1}, "action must be an object"),
                              ({"options": {"evaluations_semantic": "any"}},
                               "must be execute_all")]:
            self.assert_refused(service.send(BATCH, batch | change), 400, cause)

    def test_a_malformed_item_gets_a_false_decision_of_its_own(self):
        service = self.serve('A.r <- B where at < time("2025-06-28T01:04Z")')
        good = question("A", "r", "B", at="2025-06-27T18:03-07:00")
        items = [good, 1, {"subject": entity("B")}, good | {"action": "r"}, good]
        found = service.ok(BATCH, {"evaluations": items})["evaluations"]
        self.assertEqual([it["decision"] for it in found], [True, False, False, False, True])
        self.assertEqual([it["context"]["error"]["message"] for it in found[1:4]], [
            "an item of evaluations must be an object", "resource is missing",
            "action must be an object"])
        self.assertFalse(service.allows("A", "r", "B", at="2025-06-27T18:04-07:00"))

    def test_a_presented_credential_lasts_for_its_request(self):
        key, sign = self.issuer("Uni")
        service = self.serve(key + "role student\nShop.enter <- Uni.student")
        good, old = ({"credentials": [sign("-", "--expires", when, text="Uni.student <- u:ann")]}
                     for when in ("1d", "2020-01-01"))
        self.assertTrue(service.allows("Shop", "enter", "u:ann", rtcheck=good))
        self.assertFalse(service.allows("Shop", "enter", "u:ann"))
        lapsed = service.ok(EVALUATION, question("Shop", "enter", "u:ann", rtcheck=old, now=0))
        self.assertFalse(lapsed["decision"])
        self.assertIn("expired at 2020", lapsed["context"]["warnings"][0])
        found = service.ok("/access/v1/search/subject", question("Shop", "enter", "u:",
                                                                 rtcheck=good))
        self.assertEqual(found["results"], [entity("u:ann")])

    def test_a_new_key_opens_no_way_round_the_actions(self):
        key, sign = self.issuer("Any")
        owner = "key:" + key.split('"')[1]
        service = self.serve("A.secret <- u:eve", "--actions", "view")
        token = sign("-", "--expires", "1d", text=f'"{owner}".view <- A.secret')
        asked = question(owner, "view", "u:eve", rtcheck={"credentials": [token]})
        for path in EVALUATION, "/access/v1/search/subject", "/access/v1/search/action":
            self.assert_refused(service.send(path, asked), 403, "a key as the resource")
        self.assertEqual(service.ok("/access/v1/search/resource", asked)["results"], [])

    def test_the_time_limit_holds_for_a_whole_batch(self):
        service = self.serve("A.r <- B", "--request-timeout", 1)
        batch = question("A", "r", "B", unread=[1] * 300_000) | {"evaluations": [{}] * 1000}
        self.assertEqual(service.ok(BATCH, batch)["evaluations"][-1],
                         {"decision": False, "context": {"verdict": "unknown",
                                                         "cause": "deadline"}})

    def test_explanations_need_the_right_to_read(self):
        asked = question("A", "r", "B", rtcheck={"explain": True})
        self.assert_refused(self.serve("A.r <- B").send(EVALUATION, asked), 403, "right to read")
        service = self.serve("A.r <- B", *self.admin_flags(), token=ADMIN)
        self.assertIn("A.r <- B", service.ok(EVALUATION, asked)["context"]["explanation"])

    def test_a_condition_needs_the_right_to_read(self):
        policy, asked = "A.r <- B where n > 4", question("A", "r", "B")
        hidden = {"verdict": "conditional", "missing": ["n"]}
        self.assertEqual(self.serve(policy).ok(EVALUATION, asked)["context"], hidden)
        service = self.serve(policy, *self.admin_flags(), "--request-timeout", "1m", token=ADMIN)
        self.assertEqual(service.ok(EVALUATION, asked)["context"],
                         hidden | {"condition": "n >= 5", "condition_is_exact": True})

    def test_unknown_fields_are_ignored_whatever_they_hold(self):
        service, asked = self.serve("A.r <- B"), question("A", "r", "B")
        body = json.dumps(asked)[:-1] + ', "x": 1e400}'
        self.assertTrue(service.ok(EVALUATION, body)["decision"])
        found = service.ok("/access/v1/search/action",
                           asked | {"action": 7, "page": {"next_token": "AAAA"}})
        self.assertEqual(found["results"], [{"name": "r"}])


class Search(Case):
    PATH = "/access/v1/search/subject"

    def test_pages_agree_with_evaluation(self):
        service = self.serve(
            "doc:1.view <- (Org.staff except Org.banned) | Org.guest\n"
            "Org.guest <- u:guest where day = 1\nOrg.staff <- group:0 | Bare\n"
            + "".join(f"Org.staff <- u:{i}\nOrg.banned <- u:{3 * i}\n" for i in range(30)))
        asked = question("doc:1", "view", "u:ignored")
        page, pages = {"limit": 7}, []
        while page.get("token") != "":
            pages.append(service.ok(self.PATH, asked | {"page": page}))
            page = {"token": pages[-1]["page"]["next_token"]}
        self.assertEqual([it["page"]["count"] for it in pages], [7, 7, 6])
        self.assertEqual(sum(it["context"]["undecided"] for it in pages), 1)
        self.assertEqual([result["id"] for it in pages for result in it["results"]], sorted(
            str(i) for i in range(100) if service.allows("doc:1", "view", f"u:{i}")))
        self.assertEqual(service.ok(self.PATH, question("doc:1", "view", "any"))["results"],
                         [entity("Bare")])
        self.assertEqual(service.ok(self.PATH, asked | {"page": {"limit": 0}})["results"], [])

        token = pages[0]["page"]["next_token"]
        for change in [{"page": {"token": token, "limit": 8}}, {"page": {"token": "AAAA"}},
                       {"page": {"token": token}, "context": {"day": 1}}, {"page": {"limit": -1}}]:
            self.assert_refused(service.send(self.PATH, asked | change), 400, "page.")
        self.assert_refused(service.send(self.PATH, question("doc:1", "view", "v:", day="x")), 400,
                            "`day`")

    def test_a_page_never_passes_a_name_that_the_deadline_cut(self):
        endless = ("A.n(v: 2) <- u:b\nA.r <- u:a | A.n(v: 1) | u:c\n"
                   "A.n(v: (?v * ?v + ?w) % 1000000000039) <- A.n(v: ?v) & A.n(v: ?w)")
        service = self.serve(endless, "--request-timeout", 1, "--budget", 10 ** 10)
        asked = question("A", "r", "u:")
        first = service.ok(self.PATH, asked)
        self.assertEqual(first["results"], [entity("u:a")])
        self.assert_refused(
            service.send(self.PATH, asked | {"page": {"token": first["page"]["next_token"]}}), 503,
            "ran out before one name was decided")

    def test_the_first_page_tells_of_wildcards_and_their_exceptions(self):
        service = self.serve(
            "doc:1.view <- (user:* | user:ann | group:eng) except doc:1.blocked\n"
            "doc:1.blocked <- user:bo | user:cy | group:ops\n"
            "doc:1.edit <- user:* where mfa\n"
            'doc:?d.audit <- user:ann where ?d != "doc:secret"')
        everyone = {"type": "user", "verdict": "permit", "like": ["user:*"], "unlike": [],
                    "except": [entity("user:bo"), entity("user:cy")]}
        found = service.ok(self.PATH, question("doc:1", "view", "user:"))
        self.assertEqual(found["results"], [entity("user:ann")])
        self.assertEqual(found["context"], {"undecided": 0, "wildcards": [everyone]})
        for other in "group:", "any":
            self.assertEqual(service.ok(self.PATH, question("doc:1", "view", other))["context"],
                             {"undecided": 0})
        self.assertEqual(
            service.ok(self.PATH, question("doc:1", "edit", "user:"))["context"]["wildcards"],
            [everyone | {"verdict": "conditional", "missing": ["mfa"], "except": []}])
        self.assertNotIn("wildcards", service.ok(
            self.PATH, question("doc:1", "edit", "user:", mfa=False))["context"])
        found = service.ok("/access/v1/search/resource", question("doc:", "audit", "user:ann"))
        self.assertEqual(found["context"]["wildcards"], [
            everyone | {"type": "doc", "like": ["doc:*"], "except": [entity("doc:secret")]}])
