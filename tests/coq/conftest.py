import shutil

import pytest

from refinecheck.auditing.coq.building import build
from refinecheck.auditing.coq.development import library


@pytest.fixture(scope="session")
def compiled(tmp_path_factory):
    """A folder with the library, compiled."""
    assert shutil.which("coqc"), "the tests marked `coq` need Coq"
    folder = tmp_path_factory.mktemp("library")
    build(folder, library(), "Checker")
    return folder
