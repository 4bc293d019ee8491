import json

import pytest

from instruments.form.cells import cells_of
from instruments.form.head import head_cells


class Editor:
    """One person's open form, as its scripts speak to the server."""

    def __init__(self, client, session):
        self.client, self.session = client, session
        self.url = f"/sessions/{session.pk}/edit/"
        self.reload()

    def reload(self, query=""):
        self.page = self.client.get(self.url + query)
        self.seen = self.page.context["state"]

    def post(self, action, **message):
        body = json.dumps({name: self.seen[name] for name in ("revision", "basis")} | message)
        return self.client.post(f"{self.url}{action}/", body, "application/json")

    def send(self, action, texts):
        cells = self.seen["cells"]
        edits = [{"path": p, "old": cells.get(p, ""), "new": text} for p, text in texts.items()]
        return self.post(action, moves=len(self.seen["moves"]), edits=edits).json()

    def save(self, texts):
        return self.send("save", texts)

    def rows(self, change, path, **where):
        reply = self.post("rows", change=change, path=path, **where)
        self.reload()
        return reply

    @property
    def stored(self):
        self.session.refresh_from_db()
        return head_cells(self.session) | dict(cells_of(self.session.record))


@pytest.fixture
def open_form(pages, calibrator):
    return lambda session, user=calibrator: Editor(pages(user), session)


@pytest.fixture
def editor(open_form, draft):
    return open_form(draft)


@pytest.fixture
def colleague(open_form, hire, draft):
    return open_form(draft, hire("colleague", "calibrator"))
