"""Runs the commands and the code that the manual shows, and follows its links."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT, cli

PAGES = sorted(
    [
        ROOT / "README.md",
        *ROOT.glob("docs/*.md"),
        *ROOT.glob("specs/*.md"),
        *ROOT.glob("proofs/*.md"),
    ]
)
BLOCK = re.compile(
    r"^```(sh|python)\n(.*?)^```\n(?:\n```text\n(.*?)^```)?", re.MULTILINE | re.DOTALL
)


def text_of(page):
    return page.read_text(encoding="utf-8")


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def run_block(language, code, folder):
    """The block's output. A shell line must exit 0, unless it ends like `# exits 1`."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    commands = [([sys.executable, "-c", code], 0)]
    if language == "sh":
        lines = ((line, re.search(r"# exits (\d)$", line)) for line in code.splitlines())
        commands = [(["sh", "-c", line], int(exits[1]) if exits else 0) for line, exits in lines]
    output = ""
    for command, expected in commands:
        ran = subprocess.run(
            command,
            cwd=folder,
            env=os.environ | {"PATH": path},
            capture_output=True,
            encoding="utf-8",
            check=False,
        )
        assert ran.returncode == expected, f"{command[-1]}\n{ran.stdout}\n{ran.stderr}"
        output += ran.stdout
    return output


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(text_of(page))], ids=name_of
)
def test_each_example_runs_and_prints_what_the_page_shows(page, tmp_path):
    assert cli("template", tmp_path / "plan.xlsx").code == 0
    for language, code, shown in BLOCK.findall(text_of(page)):
        assert shown in run_block(language, code, tmp_path)


def test_the_readme_quotes_the_demo():
    quoted = re.search(r"```text\n(INFEASIBLE.*?)```", text_of(ROOT / "README.md"), re.DOTALL)[1]
    assert set(quoted.splitlines()) <= set(cli("demo").out.splitlines())


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_each_link_leads_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)", text_of(page)):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(linked), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
