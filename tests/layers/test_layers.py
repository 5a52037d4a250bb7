import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

CHECK = Path(__file__).resolve().parents[2] / ".ci/layers.py"


def faults(files):
    with tempfile.TemporaryDirectory() as root:
        for name, included in files.items():
            Path(root, name).parent.mkdir(parents=True, exist_ok=True)
            Path(root, name).write_text(f'#include "{included}"\n', "utf-8")
        done = subprocess.run([sys.executable, CHECK, root], capture_output=True, text=True)
    assert (done.returncode != 0) == bool(done.stderr)
    return done.stderr


class Layers(unittest.TestCase):
    def test_includes_run_upward_only(self):
        self.assertEqual(faults({"engine/text/a.hpp": "engine/base/b.hpp"}), "")
        self.assertIn("not above it", faults({"engine/base/a.hpp": "engine/text/b.hpp"}))
        self.assertIn("not above it", faults({"policy/load/a.hpp": "rtcheck/rtcheck.hpp"}))
        self.assertIn("not above it", faults({"engine/base/a.hpp": "../text/b.hpp"}))

    def test_a_new_folder_needs_a_place(self):
        self.assertIn("is not in", faults({"engine/new/a.hpp": "engine/base/b.hpp"}))

    def test_the_checker_reaches_no_evaluator_through_other_headers(self):
        self.assertIn("may not reach engine/evaluate", faults({
            "authz/checker/a.cpp": "policy/check/b.hpp",
            "policy/check/b.hpp": "engine/evaluate/solver.hpp"}))
