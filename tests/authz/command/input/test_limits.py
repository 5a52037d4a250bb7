"""The limits on files and requests, within 2 GB. RTCHECK names the command."""

import os
import tempfile
import unittest

from shapes import REQUEST, SHAPES, ask, each, run_capped

RTCHECK = os.environ["RTCHECK"]
SQUARES = "A.n(v: 2) <- B\nA.n(v: ?v * ?v) <- A.n(v: ?v)\n"
ENDLESS = [
    SQUARES + "A.r <- A.n(v: ?v) where ?v % 7 = 0",
    each("A.n(v: {i}) <- B", 300) + "\nA.t(a: ?a, b: ?b, c: ?c, d: ?d) <- "
    "A.n(v: ?a) & A.n(v: ?b) & A.n(v: ?c) & A.n(v: ?d)\n"
    "A.r <- A.t(a: ?a, b: ?b, c: ?c, d: ?d) where ?a * ?b + ?c * ?d = -1",
    each("A.n(v: 10^9999 + {i}) <- B", 300) + "\nA.t(v: ?a^30 * ?b + ?c) <- "
    "A.n(v: ?a) & A.n(v: ?b) & A.n(v: ?c)\nA.r <- A.t(v: ?v) where ?v < 0",
    "A.r <- B where some ?x, ?y, ?z: ?x^3 + ?y^3 + ?z^3 = 33",
]


class Limits(unittest.TestCase):
    def assert_refused(self, run, cause):
        self.assertEqual(run.status, 2, run.output[:300])
        self.assertIn(cause, run.output[:1000])

    def test_ten_times_the_usual_size_is_answered(self):
        for shape in SHAPES:
            with self.subTest(shape.name):
                run = shape.run(RTCHECK, 10 * shape.usual)
                self.assertEqual(run.output.split()[0], shape.verdict, run.output[:300])

    def test_a_limit_is_the_last_size_that_is_taken(self):
        for limit, text in [
                (100_000, lambda n: f"A.r <- B where {'9' * n} > 0"),
                (10_000, lambda n: f"A.r <- B where 2^{n} > 0"),
                (10_000, lambda n: f"A.r <- B | {n} of A.r.r"),
                (1024, lambda n: "A.r <- B where some " + each("?v{i}", n, ", ") + ": "
                 + each("?v{i} = 1", n, " and ")),
                (256, lambda n: f"A.r({each('a{i}: 1', n, ', ')}) <- B")]:
            with self.subTest(text(2)):
                self.assertEqual(ask(RTCHECK, text(limit)).status, 0)
                self.assert_refused(ask(RTCHECK, text(limit + 1)), str(limit))

    def test_deep_nesting_is_refused(self):
        for opening in "(", "not ", "-", "2^", "some ?x: ":
            self.assert_refused(ask(RTCHECK, "A.r <- B where " + opening * 10 ** 6), "100")
        self.assert_refused(run_capped(RTCHECK, ["eval", "input"], "P(" + "(" * 10 ** 6), "100")
        self.assert_refused(
            run_capped(RTCHECK, ["/dev/null", "--batch", "input"], "[" * 10 ** 6), "100")

    def test_a_constant_cannot_outgrow_its_text(self):
        self.assert_refused(ask(RTCHECK, "A.r <- B where ((9^9999)^9999)^9999 > 0"), "digits")

    def test_a_large_file_or_line_is_refused(self):
        with tempfile.NamedTemporaryFile() as sparse:
            sparse.truncate(2 ** 33)
            for path in sparse.name, "-":
                self.assert_refused(run_capped(RTCHECK, ["lint", path]), str(2 ** 30))
        self.assert_refused(
            run_capped(RTCHECK, ["/dev/null", "--batch", "input"], " " * 2 ** 25), str(2 ** 24))
        self.assert_refused(run_capped(RTCHECK, ["inspect", "input"], "a" * 2 ** 17), str(2 ** 16))

    def test_endless_work_is_unknown_within_the_memory(self):
        for text in ENDLESS:
            with self.subTest(text[-60:]):
                run = ask(RTCHECK, text, "--json")
                self.assertRegex(run.output, '^{"verdict":"unknown","cause":"(budget|bound|number)')

    def test_numbers_that_fill_the_memory_end_in_an_error(self):
        runs = [run_capped(RTCHECK, list(REQUEST), ENDLESS[2], cap=megabytes * 10 ** 6)
                for megabytes in range(60, 100, 10)]
        self.assertLessEqual({run.status for run in runs}, {2, 4})
        self.assertIn("rtcheck: error: memory ran out\n", [run.output for run in runs])

    def test_only_the_first_of_many_slips_get_a_search_for_what_was_meant(self):
        run = ask(RTCHECK, each("param meant{i}: int\nA.r <- B where ment{i} > 0", 300), "--json")
        self.assertLessEqual(run.output.count("did you mean"), 2 * 50)
        words = [f"--with=ment{i}=1" for i in range(300)]
        run = ask(RTCHECK, each("param meant{i}: int", 300) + "\nA.r <- B", *words)
        self.assertEqual((run.status, run.output.count("did you mean")), (0, 50))

    def test_a_value_that_squares_itself_is_followed_as_far_as_needed(self):
        self.assertEqual(ask(RTCHECK, SQUARES + "A.r <- A.n(v > 10^1000)").status, 0)
