"""The docs name every command, route and setting, and their examples and links work."""

import doctest
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
import typer.main

from service.cli.commands import app
from service.settings import Settings, variable
from tests.serving import local_environment, ok

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TEXT = "\n".join(page.read_text() for page in PAGES)


def commands(group=None, path=()):
    for name, command in (group or typer.main.get_command(app)).commands.items():
        if hasattr(command, "commands"):
            yield from commands(command, (*path, name))
        else:
            yield " ".join((*path, name)), command


def shell_blocks(text):
    return re.findall(r"```sh\n(.*?)```", text, re.DOTALL)


def words_of(line):
    """Without percentages or order, since sampled probabilities may move within their error."""
    return sorted(re.findall(r"\w+", re.sub(r"[\d.]+%", "", line)))


def test_every_command_is_listed_and_has_an_example():
    listed = (ROOT / "docs/commands.md").read_text()
    for name, command in commands():
        assert f"`hideseek {name}`" in listed
        assert f"hideseek {name}" in command.help


def test_every_route_is_listed(api):
    listed = (ROOT / "docs/api.md").read_text()
    for path, methods in ok(api.get("/openapi.json"))["paths"].items():
        for method in methods:
            assert f"`{method.upper()} {path}`" in listed


def test_the_docs_name_exactly_the_settings():
    named = set(re.findall(r"\b(?:HIDESEEK|NEO4J)_[A-Z_]+[A-Z]\b", TEXT))
    assert named == set(map(variable, Settings.model_fields))


def test_every_example_uses_options_that_exist():
    known = dict(commands())
    examples = "\n".join([*shell_blocks(TEXT), *(command.help for command in known.values())])
    command_line = r"(?:^|Example: )hideseek ((?:'[^']*'|.)*)"  # A quote may span lines.
    lines = re.findall(command_line, examples.replace("\\\n", ""), re.MULTILINE)
    assert len(lines) > len(known)
    for line in lines:
        words = shlex.split(line.partition("|")[0], comments=True)
        command = known.get(words[0]) or known[" ".join(words[:2])]
        options = {name for p in command.params for name in (*p.opts, *p.secondary_opts)}
        assert {word for word in words if word.startswith("--")} <= options | {"--help"}, line


@pytest.mark.parametrize("page", ["api.md", "commands.md"])
def test_the_tour_runs(page, api, env, tmp_path):
    (script,) = shell_blocks((ROOT / "docs" / page).read_text())
    script = script.replace("http://127.0.0.1:8000", str(api.base_url).rstrip("/"))
    path = f"{Path(sys.executable).parent}{os.pathsep}{env['PATH']}"
    done = subprocess.run(
        ["bash", "-e", "-c", script],
        env=env | {"PATH": path, "no_proxy": "127.0.0.1"},
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert "centers" in done.stdout.lower()


@pytest.mark.parametrize(
    "page", [p for p in PAGES if "```pycon" in p.read_text()], ids=lambda p: p.name
)
def test_the_python_examples_give_their_output(page):
    script = "\n".join(re.findall(r"```pycon\n(.*?)```", page.read_text(), re.DOTALL))
    examples = doctest.DocTestParser().get_doctest(script, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner().run(examples).failed == 0


@pytest.mark.server
@pytest.mark.parametrize("page", ["tutorial.md", "line-list.md"])
def test_a_tutorial_prints_what_it_shows(page, tmp_path):
    """Each block of commands runs, and the text block after it is a part of its output."""
    blocks = re.findall(r"```(sh|text|python)\n(.*?)```", (ROOT / "docs" / page).read_text(), re.S)
    env = local_environment(tmp_path / "home")
    env["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{env['PATH']}"
    assert "text" in dict(blocks)
    output = ""
    for kind, block in blocks:
        if kind == "text":
            printed = list(map(words_of, output.splitlines()))
            assert [s for s in block.splitlines() if words_of(s) not in printed] == [], output
            continue
        command = ["bash", "-e", "-c"] if kind == "sh" else [sys.executable, "-c"]
        done = subprocess.run(
            [*command, block], env=env, cwd=tmp_path, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        output = done.stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-").lower() for h in headings]
    assert page == PAGES[0] or f"docs/{page.name}" in PAGES[0].read_text()
