import pytest
from django.test import Client

from navsite.api import tokens
from tests import company


class Api:
    def __init__(self, user):
        self.user = user
        self.client = Client(headers={"Authorization": f"Bearer {tokens.issue(user, 'test')}", "Accept-Language": "en"})

    def get(self, path, **query):
        return self.client.get(path if path.startswith("/") else f"/api/v1/{path}", query)

    def send(self, path, data=None, method="post", **headers):
        return getattr(self.client, method)(f"/api/v1/{path}", data or {}, "application/json", headers=headers)


@pytest.fixture
def api(db):
    return lambda role, **fields: Api(company.person(role, **fields))
