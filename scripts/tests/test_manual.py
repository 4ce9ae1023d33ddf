"""The manual's links lead somewhere, and the program accepts what its how-to pages tell people."""

import re
import shlex
import tomllib
from urllib.parse import unquote

import pytest
from conftest import ROOT
from manual.pages import PAGES, blocks, write_study


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_a_how_to_page_passes_check(page, demo, study):
    write_study(page, demo.folder, study.folder)
    runs = re.findall(r"^offing run (.*)", "".join(blocks(page, "sh")), re.MULTILINE)
    # A reader pastes one block after another, so no section may come twice.
    assert runs and tomllib.loads("".join(blocks(page, "toml")))
    for arguments in runs:
        process = study.offing("check", *shlex.split(re.sub(r"--out \S+", "", arguments)))
        assert process.returncode == 0, process.stderr


def prose(page):
    return re.sub(r"^ *```.*?^ *```", "", page.read_text(), flags=re.MULTILINE | re.DOTALL)


def anchors(page):
    """As GitHub makes them from the headings."""
    found = set()
    for heading in re.findall(r"^#+ (.*)", prose(page), re.MULTILINE):
        slug = re.sub(r"[^\w\- ]", "", re.sub(r"]\(.*?\)", "", heading).lower()).replace(" ", "-")
        anchor, repeats = slug, 0
        while anchor in found:
            repeats += 1
            anchor = f"{slug}-{repeats}"
        found.add(anchor)
    return found


def broken_links(page):
    text = re.sub(r"`[^`\n]*`", "", prose(page))
    for link in re.findall(r'(?:]\(|(?:src|href)=")([^)"\s]+)', text):
        if re.match(r"[a-z]+:", link):
            continue
        path, _, anchor = unquote(link).partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield link


def test_every_link_anchor_and_picture_exists():
    pages = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
    broken = [f"{page.relative_to(ROOT)}: {link}" for page in pages for link in broken_links(page)]
    assert not broken, "\n".join(broken)


def test_broken_links_are_found(tmp_path):
    page = tmp_path / "a.md"
    page.write_text(
        "# [[zone]] a.csv\n# B\n# B\n[x](#zone-acsv) [x](a.md#b-1) [x](https://a.org) `[x](y)`\n"
        '[`x`](b.md) [x](a.md#b-2) ![x](c.png) <img src="d.png">\n```sh\n# e\n```\n[x](#e)\n'
    )
    assert list(broken_links(page)) == ["b.md", "a.md#b-2", "c.png", "d.png", "#e"]
