import re
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
PAGES = [*SOURCE.glob("*.md"), *SOURCE.glob("docs/**/*.md")]


def prose_of(page):
    return re.sub(r"^```.*?^```$", "", page.read_text("utf-8"), flags=re.M | re.S)


def anchors_of(page):
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", prose_of(page), re.M)}


def links_of(page):
    for link in re.findall(r"\]\(([^)\s]+)\)", prose_of(page)):
        path, _, anchor = link.partition("#")
        if "://" not in path:
            yield (page.parent / path).resolve() if path else page, anchor


class Links(unittest.TestCase):
    def test_every_link_has_its_target(self):
        broken = [f"{page.relative_to(SOURCE)}: {target.name}#{anchor}"
                  for page in PAGES for target, anchor in links_of(page)
                  if not target.exists() or (anchor and anchor not in anchors_of(target))]
        self.assertEqual(broken, [])

    def test_the_contents_list_every_page(self):
        contents = SOURCE / "docs/README.md"
        listed = {target for target, _ in links_of(contents)}
        self.assertEqual(set(SOURCE.glob("docs/**/*.md")) - listed, {contents})
