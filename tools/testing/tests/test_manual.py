# SPDX-License-Identifier: GPL-2.0-only
"""The manual's pages lead to each other."""
import re

import pytest

from rig.host import PROJECT

PAGES = sorted(PROJECT.glob("Documentation/*/*.md"))


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(), flags=re.S)


def anchors(page):
    """As GitHub makes them of the headings."""
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", prose(page), re.M)}


def links(page):
    """The file and the anchor of each link into the project."""
    return [((page.parent / path).resolve() if path else page, anchor)
            for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page))]


@pytest.mark.parametrize("page", [PROJECT / "README.md", PROJECT / "CHANGELOG.md", *PAGES], ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    assert [f"{file.name}#{anchor}" for file, anchor in links(page)
            if not file.exists() or (anchor and anchor not in anchors(file))] == []


def test_the_readme_lists_every_page():
    assert set(PAGES) - {file for file, _ in links(PROJECT / "README.md")} == set()
