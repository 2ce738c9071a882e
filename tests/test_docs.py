"""Runs the commands and the code that the manual shows, and follows its links."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import refinecheck
from tests.support import ROOT, cli, envelope, instance

PAGES = sorted(
    [
        *ROOT.glob("*.md"),
        *ROOT.glob("docs/*.md"),
        *ROOT.glob("specs/*.md"),
        *ROOT.glob("proofs/*.md"),
    ]
)
EXAMPLES = ROOT / "docs" / "examples"
# An input file, or something to run: with its last line's exit code, and some of what it prints.
BLOCK = re.compile(
    r"^(?:<!-- exits (\d) -->\n+)?```(sh|python|\w+ [\w.-]+)\n(.*?)^```\n(?:\n```text\n(.*?)^```)?",
    re.MULTILINE | re.DOTALL,
)


def text_of(page):
    return page.read_text(encoding="utf-8")


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def run_block(language, code, folder, last_exit):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    lines = [[sys.executable, "-c", code]]
    if language == "sh":
        lines = [["sh", "-c", line] for line in code.splitlines()]
    commands = [(line, last_exit if line is lines[-1] else 0) for line in lines]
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
    shutil.copytree(EXAMPLES, tmp_path / "docs" / "examples")
    for exits, language, code, shown in BLOCK.findall(text_of(page)):
        if " " in language:
            (tmp_path / language.split()[1]).write_text(code, encoding="utf-8")
        else:
            assert shown in run_block(language, code, tmp_path, int(exits or 0))


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_each_command_reads_the_same_in_cmd_and_powershell(page):
    for _, language, code, _ in BLOCK.findall(text_of(page)):
        if language == "sh":
            assert all(line.startswith(("refinecheck ", "python ")) for line in code.splitlines())
    for line in re.findall(r"^(?:refinecheck|python|pip|make) [-a-z].*", text_of(page), re.M):
        if not line.endswith((".", ":")):  # prose
            assert not re.search(r"['#$`;\\*]|&&", line), line


@pytest.mark.parametrize("script", sorted(EXAMPLES.glob("*.py")), ids=name_of)
def test_some_page_runs_each_example(script):
    blocks = (code for page in PAGES for _, _, code, _ in BLOCK.findall(text_of(page)))
    assert any(f"python {name_of(script)} " in code for code in blocks)


def test_the_example_gate_holds_back_a_plan_that_fails(tmp_path):
    refinecheck.save(tmp_path / "plan.json", instance(), envelope(production=[]))
    gate = f'python "{EXAMPLES / "release_gate.py"}" plan.json release'
    assert "Hold: the plan is invalid." in run_block("sh", gate, tmp_path, last_exit=1)


@pytest.mark.parametrize("page", ["CONTRIBUTING.md", "docs/architecture.md"])
def test_the_guides_to_the_code_name_files_that_exist(page):
    paths = re.findall(r"`([\w.]+/[\w/.]*)`", text_of(ROOT / page))
    named = [path for path in paths if not path.startswith(".")]
    assert named
    assert [
        p for p in named if not any((top / p).exists() for top in (ROOT, ROOT / "refinecheck"))
    ] == []


def test_the_readme_quotes_the_demo(stopped_clock):
    quoted = re.findall(r"```text\n(INFEASIBLE.*?)```", text_of(ROOT / "README.md"), re.DOTALL)
    assert len(quoted) == 2
    assert set("".join(quoted).splitlines()) <= set(cli("demo").out.splitlines())


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_each_link_leads_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)", text_of(page)):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(linked), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
