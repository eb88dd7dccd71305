import pytest
from starlette.testclient import TestClient

from app import create_app


@pytest.fixture(scope="session")
def client():
    with TestClient(create_app()) as running:
        yield running
