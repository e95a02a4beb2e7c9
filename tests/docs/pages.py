# SPDX-License-Identifier: GPL-3.0-or-later
"""The manual's pages, and the snippets, links and headings in them."""

import re
from dataclasses import dataclass

from ..grc.support import ROOT

PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/**/*.md"))]
LONG = "<!-- long -->"
"""On the line before a snippet that takes over 10 s, or needs a screen, root or a radio."""

FENCED = re.compile(r"^( *)```(\w*)\n(.*?)^\1```$", re.M | re.S)
NOT_RUN = ("", "text", "cpp", "cmake", "json", "yaml", "toml", "csv", "math")


def name_of(page):
    return str(page.relative_to(ROOT))


@dataclass
class Snippet:
    line: int
    language: str
    code: str
    long: bool


def snippets(text):
    """The shell and Python snippets. Of a console transcript, the lines after a $ count."""
    for found in FENCED.finditer(text):
        indent, language, code = found.groups()
        before = text[: found.start()]
        code = re.sub(f"(?m)^{indent}", "", code)
        if language == "console":
            language, code = "sh", "".join(re.findall(r"(?m)^\$ ((?:.*\\\n)*.*\n)", code))
        if language not in NOT_RUN:
            assert language in ("sh", "python"), f"nothing runs a snippet marked {language}"
            yield Snippet(before.count("\n") + 1, language, code, before.rstrip().endswith(LONG))


def links(text):
    """The targets of links and images, other than those on the web."""
    prose = re.sub(r"`[^`\n]*`", "", FENCED.sub("", text))
    return [target for target in re.findall(r"\]\(([^)\s]+)\)", prose) if "://" not in target]


def anchors(text):
    """Each heading's anchor, as GitHub and GitLab make it."""
    headings = re.findall(r"(?m)^#+ (.*)", FENCED.sub("", text))
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}
