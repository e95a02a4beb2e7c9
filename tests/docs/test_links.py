# SPDX-License-Identifier: GPL-3.0-or-later
"""The manual's relative links lead somewhere, and nothing in docs/ is left unlinked."""

import pytest

from ..grc.support import ROOT
from .pages import PAGES, anchors, links, name_of


def broken_links(page):
    for link in links(page.read_text()):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        if not target.exists() or (anchor and anchor not in anchors(target.read_text())):
            yield link


def targets(page):
    return {(page.parent / link.partition("#")[0]).resolve() for link in links(page.read_text())}


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_to_files_and_headings(page):
    assert list(broken_links(page)) == []


def test_the_readme_lists_every_page():
    assert set(PAGES) - targets(ROOT / "README.md") == {ROOT / "README.md"}


def test_every_image_is_shown():
    assert set(ROOT.glob("docs/img/*")).difference(*map(targets, PAGES)) == set()


def test_a_missing_file_or_heading_is_noticed(tmp_path):
    page = tmp_path / "a.md"
    page.write_text("# `μ`, and more\n[a](a.md#μ-and-more) [b](#less) ![c](c.png) `f[0](x)`\n")
    assert list(broken_links(page)) == ["#less", "c.png"]
