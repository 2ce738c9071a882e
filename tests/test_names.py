"""One name for each thing, so that a search finds the right one."""

import ast
from collections import defaultdict

from tests.support import ROOT

PACKAGE = ROOT / "refinecheck"
FILES = [path.relative_to(PACKAGE) for path in sorted(PACKAGE.rglob("*.py"))]


def repeated(named):
    places = defaultdict(list)
    for name, file in named:
        places[name].append(file)
    return {name: files for name, files in places.items() if len(files) > 1}


def test_no_two_files_share_a_name_but_a_command_and_its_check_in_the_kernel():
    shared = repeated((file.stem, file) for file in FILES if file.stem != "__init__")
    packages = {name: [file.parts[0] for file in files] for name, files in shared.items()}
    assert {name: found for name, found in packages.items() if found != ["cli", "kernel"]} == {}


def test_no_two_classes_outside_the_kernel_share_a_name():
    classes = (
        (node.name, file)
        for file in FILES
        if file.parts[0] != "kernel"
        for node in ast.parse((PACKAGE / file).read_bytes()).body
        if isinstance(node, ast.ClassDef)
    )
    assert repeated(classes) == {}
