import http.client
import json
from urllib.parse import urlsplit

import pytest

from construct.api import drawing
from construct.kinds import KINDS
from construct.problems.reading import parse
from construct.statements.statement import Statement
from construct.web import actions
from construct.web.thumbnails import thumbnail
from tests.inspection import EXAMPLES, SAMPLED

TEXT = (EXAMPLES / "four-bar.toml").read_text("utf-8")


def request(address, path, body=None, **headers):
    connection = http.client.HTTPConnection(urlsplit(address).netloc)
    headers = {"Content-Type": "application/json"} | {
        name.replace("_", "-"): value for name, value in headers.items()
    }
    connection.request(
        "GET" if body is None else "POST", path, body if body is None else json.dumps(body), headers
    )
    with connection.getresponse() as response:
        return response.status, response.read()


def test_only_its_own_page_is_answered(address):
    assert address.startswith("http://127.0.0.1:")
    assert request(address, "/", Host="example.test")[0] == 403
    assert request(address, "/api/draw", {"text": TEXT}, Origin="http://example.test")[0] == 403
    assert request(address, "/api/draw", {"text": TEXT}, Content_Type="text/plain")[0] == 415
    assert request(address, "/api/draw", {"text": TEXT}, Origin=address.rstrip("/"))[0] == 200


def test_no_request_names_a_file(address, tmp_path):
    (tmp_path / "style.toml").write_text("")
    reply = json.loads(
        request(address, "/api/draw", {"text": f"style = '{tmp_path / 'style.toml'}'\n{TEXT}"})[1]
    )
    assert (reply["error"]["field"], "sheet" in reply) == ("style", False)
    assert request(address, "/static/..%2Fapp.py")[0] == 404
    assert request(address, "/api/thumbnail/example/..%2Fpyproject")[0] in (400, 404)
    assert request(address, "/api/check", {"text": TEXT, "answers": str(tmp_path / "style.toml")})[0] == 400


def test_requests_are_capped(address):
    assert request(address, "/api/draw", {}, Content_Length="900000")[0] == 413


@pytest.mark.parametrize("action", [*actions.ACTIONS, "download"])
def test_malformed_requests_are_refused_cleanly(address, action):
    for body in (
        [],
        {},
        {
            "text": 1 if action == "sketch-open" else TEXT,  # the text is all that it reads
            "edits": 1,
            "answers": {"v_C": []},
            "file": "!",
            "points": {},
            "corners": [1],
            "format": "exe",
        },
    ):
        status, reply = request(address, f"/api/{action}", body)
        assert status in (200, 400)
        assert json.loads(reply)["error"]["message"]


def test_a_busy_port(address, cli):
    status, _, errors = cli("serve", "--port", urlsplit(address).port)
    assert (status, "choose another with --port" in errors) == (2, True)


@pytest.mark.parametrize("path", SAMPLED, ids=lambda path: path.stem)
def test_each_example_survives_the_form_and_has_a_thumbnail(path):
    first = actions.draw({"text": path.read_text("utf-8")})
    second = actions.draw({"text": first["text"], "edits": first["values"]})
    assert second["sheet"]["results"] == first["sheet"]["results"]
    assert parse(second["text"]).keys() == parse(first["text"]).keys()
    assert thumbnail("example", path.stem).startswith("<svg")


def test_each_kind_has_a_thumbnail():
    assert all("<path" in thumbnail("kind", name) for name in KINDS)


def test_a_page_inked_alone_is_the_same_as_in_the_whole_sheet():
    statement = Statement.from_file(EXAMPLES / "shaper.toml")
    whole, alone = (drawing.draw(statement, {}, only).pages for only in (0, 2))
    assert alone[1].items == whole[1].items
    assert not alone[0].items
    assert [page.views for page in alone] == [page.views for page in whole]
