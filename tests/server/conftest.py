import pytest

from support.wire import Wire


@pytest.fixture
def wire():
    with Wire() as client:
        yield client
