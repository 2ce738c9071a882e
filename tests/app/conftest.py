import pytest

from tests.app.client import serving


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("scratch")) as running:
        yield running
