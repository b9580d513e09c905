"""Runs what the manual shows. The blocks of one page share a folder.

A `sh` block is run. In a `console` block, the lines that follow a command must be in its output. A `yaml`
or `csv` block whose fence names a file is saved under that name, and a `cpp` block is compiled. A `shell`
block needs a cluster, root or a long time, and is left alone. The `python` blocks of a page make one script.
"""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from product import ROOT, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def shell(script):
    done = subprocess.run(
        ["bash", "-eo", "pipefail", "-c", script.replace("./dev run", "ninefold")],
        capture_output=True,
        text=True,
        timeout=600,
        check=False,
    )
    assert done.returncode == 0, f"{script}\n{done.stderr}"
    return done.stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_page_works_as_shown(page):
    text = page.read_text()
    for language, name, body in re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        if name:
            Path(name).write_text(body)
        elif language == "sh":
            shell(body)
        elif language == "console":
            command, *shown = body.splitlines()
            printed = [line.rstrip() for line in shell(command.removeprefix("$ ")).splitlines()]
            assert [line for line in shown if line != "…" and line not in printed] == []
        elif language == "cpp":
            run(f"g++ -std=c++20 -fsyntax-only -I{ROOT}/include -x c++ -", input=body)
    if script := "".join(re.findall(r"^```python\n(.*?)^```", text, re.MULTILINE | re.DOTALL)):
        run(f"{sys.executable} -", input=script)
    for target in re.findall(r"\]\(([^)#:]+)[)#]", text):
        assert (page.parent / target).exists()
