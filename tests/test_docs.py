"""The manual's commands and examples run, and its generated pages are fresh."""

import os
import re
import shlex
from pathlib import Path

import pytest
from boilers import POUNCE

from bagasse.modelling.registry import UNIT_TYPES

pytestmark = pytest.mark.slow
ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="(.*?)")?\n(.*?)^```', re.MULTILINE | re.DOTALL)


@pytest.fixture
def own_registry():
    before = dict(UNIT_TYPES)
    yield
    UNIT_TYPES.clear()
    UNIT_TYPES.update(before)


def pages_in_order():
    """The README, and then the pages in the order of its table."""
    table = (ROOT / "README.md").read_text("utf-8").partition("## Manual")[2]
    return [ROOT / "README.md", *(ROOT / link for link in re.findall(r"\]\((docs/.*?)\)", table))]


def test_the_readme_lists_every_page():
    assert sorted(pages_in_order()) == sorted(PAGES)


def test_the_pages_can_be_followed_in_order_in_one_folder(cli, own_registry, monkeypatch):
    monkeypatch.setenv("PATH", f"{Path(POUNCE).parent}{os.pathsep}{os.environ['PATH']}")
    for page in pages_in_order():
        namespace = {}
        for language, title, text in BLOCK.findall(page.read_text("utf-8")):
            if title:
                assert not Path(title).exists(), f"{page.name} would have the reader overwrite {title}"
                Path(title).write_text(text, "utf-8")
            elif language == "python":
                exec(text, namespace)
            elif language == "sh":
                run_commands(text, cli)


def run_commands(block, cli):
    for line in block.splitlines():
        if not line.startswith("bagasse ") or line.startswith("bagasse app"):  # the workbench runs until it is stopped
            continue
        command, _, status = line.partition("  # exits with ")
        ran = cli(*shlex.split(command)[1:])
        assert ran.status == int(status or 0), (line, ran.err)


@pytest.mark.parametrize(
    ("page", "command"),
    [
        ("names.md", "names --markdown"),
        ("units.md", "equations"),
    ],
)
def test_generated_pages_are_fresh(page, command, cli):
    ran = cli(*command.split())
    assert ran.status == 0
    assert ran.out == (ROOT / "docs" / page).read_text("utf-8"), f"run: bagasse {command} > docs/{page}"


def test_validate_fails_on_a_miss(cli, monkeypatch):
    from bagasse.studies import validate
    from bagasse.studies.validate.figure import Figure

    figures = [Figure("near", 1.0, 1.05, 0.1), Figure("far", 1.0, 1.2, 0.1), Figure("wrong", 1.0, 1.0, reason="why")]
    monkeypatch.setattr(validate, "sections", lambda: [validate.Section("A paper", "Its source", figures)])
    ran = cli("validate", "--json")
    assert (ran.status, [figure["verdict"] for figure in ran.json["figures"]]) == (1, ["ok", "MISS", "known error"])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall("^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
