import pytest

from support.wire import Wire


@pytest.fixture(autouse=True, scope="module")
def cache_folder(tmp_path_factory):
    """The server writes the explanations of diagnostics there."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(folder := tmp_path_factory.mktemp("cache")))
        yield folder


@pytest.fixture
def wire():
    with Wire() as client:
        yield client
