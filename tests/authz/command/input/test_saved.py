"""Each kind of file, saved in the ways that people save files. RTCHECK names the command."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[4]
EXAMPLES = SOURCE / "examples"
STORED = SOURCE / "tests/stored/0.2"
FILE = object()
QUERY = "--query", "Stopped(b, s, d), b - s > 20"
KINDS = {
    EXAMPLES / "federation.rt": ["members", FILE, "Press.student", "--with", "now=0"],
    EXAMPLES / "spending.rttest": ["test", EXAMPLES / "spending.rt", FILE],
    EXAMPLES / "requests.jsonl": [EXAMPLES / "documents.rt", "--batch", FILE],
    EXAMPLES / "programs/subway.dl": ["verify", FILE, *QUERY],
    EXAMPLES / "programs/subway.aut": ["verify", FILE, *QUERY],
    EXAMPLES / "programs/counting.goto": ["eval", FILE],
    STORED / "tokens/registrar.jwt": ["inspect", FILE],
    STORED / "proof.json": ["check-proof", FILE, STORED / "policy", "--audience", "shop"],
}


def spaced_with(space):
    """Outside strings, and at both ends of each line."""
    return lambda text: re.sub(r'"(?:\\.|[^"\\])*"|( |^|$)', lambda it: it[0].strip() or space,
                               text, flags=re.M).encode()


SAVINGS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: ("\ufeff" + text).replace("\n", "\r\n").encode("utf-16-le"),
    "UTF-16, big-endian": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "tabs": spaced_with("\t"),
    "no-break spaces": spaced_with("\u00a0"),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n \n\n")).encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "two files joined": lambda text: b"\xef\xbb\xbf\n" + text.encode("utf-8-sig"),
}
# Each is put before the file, on a second line.
GUESSES = {
    "legacy code page": '"Zoë"'.encode("cp1252"),
    "curly|straight": "“Ann”".encode(),
    "order in which": "\u202eAnn".encode(),
}


class Saved(unittest.TestCase):
    def run_on(self, original, content):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, original.name).write_bytes(content)
            words = [original.name if word is FILE else word for word in KINDS[original]]
            return subprocess.run([os.environ["RTCHECK"], *words], cwd=folder, check=False,
                                  capture_output=True, encoding="utf-8")

    def test_each_gives_the_clean_result(self):
        for original in KINDS:
            clean = self.run_on(original, original.read_bytes())
            self.assertEqual(clean.returncode, 0, clean.stderr)
            for name, save in SAVINGS.items():
                with self.subTest(file=original.name, saved=name):
                    done = self.run_on(original, save(original.read_text("utf-8")))
                    self.assertEqual((done.returncode, done.stdout), (0, clean.stdout), done.stderr)

    def test_a_guess_is_refused_with_its_cause_and_place(self):
        for original in KINDS:
            for cause, line in GUESSES.items():
                with self.subTest(file=original.name, cause=cause):
                    done = self.run_on(original, b"\n" + line + b"\n" + original.read_bytes())
                    self.assertEqual(done.returncode, 2)
                    self.assertRegex(done.stderr, cause)
                    self.assertRegex(done.stderr, original.name + r":2:\d+: error")
