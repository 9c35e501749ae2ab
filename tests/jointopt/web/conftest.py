import pytest

from tests.jointopt.web.serving import served


@pytest.fixture(scope="session")
def address(tmp_path_factory):
    """Of a server whose folder holds a table that no request may read."""
    folder = tmp_path_factory.mktemp("served")
    (folder / "secret.csv").write_text("thickness,fx,fy\n31.5,4321,1234\n")
    with served(cwd=folder) as found:
        yield found
