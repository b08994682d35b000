"""The examples in the docstrings and the manual, and the tutorial."""

import doctest
import inspect
import os
import pydoc
import re
import subprocess
import sys

import numpy as np
import pytest

import sumrank
from support import ROOT

MODULES = [sumrank, sumrank.interleaved, sumrank.packets, sumrank.sage, sumrank.storage]
PUBLIC = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in MODULES
    for name in module.__all__
}
ITEMS = {name: item for name, item in PUBLIC.items() if not inspect.ismodule(item)}


def run(tests):
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    results = [runner.run(test) for test in tests]
    assert not any(result.failed for result in results)
    return sum(result.attempted for result in results)


def test_the_examples_in_the_docstrings_hold():
    names = {"np": np, "sumrank": sumrank}
    tests = [
        test
        for name, item in [*ITEMS.items(), *((module.__name__, module) for module in MODULES)]
        for test in doctest.DocTestFinder(recurse=name in ITEMS).find(item, name, False, names)
    ]
    assert run(tests) > 50


def test_everything_public_has_a_docstring():
    for name, item in ITEMS.items():
        members = {key: value for key, value in vars(item).items() if not key.startswith("_")}
        methods = [value for value in members.values() if callable(value)]
        assert all(inspect.getdoc(part) for part in [item, *methods]), name


@pytest.mark.parametrize("page", ["docs/python.md", "python/README.md"])
def test_the_examples_in_the_manual_print_what_it_shows(page):
    text = "\n".join(re.findall(r"```pycon\n(.*?)```", (ROOT / page).read_text(), re.DOTALL))
    assert run([doctest.DocTestParser().get_doctest(text, {}, page, page, 0)]) > 3


def test_the_tutorial_runs_and_draws_its_figure(tmp_path):
    environment = os.environ | {"MPLBACKEND": "agg"}
    tutorial = ROOT / "python/examples/tutorial.py"
    subprocess.run([sys.executable, tutorial], cwd=tmp_path, env=environment, check=True)
    assert (tmp_path / "rates.png").read_bytes().startswith(b"\x89PNG")


def test_the_guide_shows_its_example_and_what_that_prints(tmp_path):
    environment = os.environ | {"MPLBACKEND": "agg"}
    example, page = ROOT / "python/examples/own_code.py", ROOT / "docs/your-own-code.md"
    printed = subprocess.check_output(
        [sys.executable, example], cwd=tmp_path, env=environment, text=True
    )
    blocks = re.findall(r"```(\w+)\n(.*?)```", page.read_text(), re.DOTALL)
    assert printed == "".join(text for kind, text in blocks if kind == "text")
    assert all(text in example.read_text() for kind, text in blocks if kind == "python")
    assert "word error rate" in (tmp_path / "own-code.svg").read_text()


def test_numpy_is_the_only_library_that_is_imported():
    script = "import sys, numpy; old = {*sys.modules}; import sumrank; print(*{*sys.modules} - old)"
    added = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert {name.split(".")[0] for name in added} - sys.stdlib_module_names <= {"numpy", "sumrank"}


def test_help_names_the_array_types_and_does_not_spell_them_out():
    for module in MODULES:
        assert "_SupportsArray" not in pydoc.render_doc(module)
