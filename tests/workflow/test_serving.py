"""The command's own server, without a browser."""

import subprocess
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from reportgen.workflow.preview import Preview
from reportgen.workflow.serving import make_server
from tests.support import COMMAND, case_text, refusal_of, write_files


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    case = write_files(tmp_path_factory.mktemp("served") / "ár 2026", {"case.toml": case_text()})
    with subprocess.Popen([*COMMAND, "serve", case, "--port", "0"], stdout=subprocess.PIPE, text=True) as server:
        yield urlsplit(server.stdout.readline().strip())
        server.terminate()


def get(address, path, headers=None):
    connection = HTTPConnection(address.hostname, address.port)
    connection.request("GET", path, headers=headers or {})
    response = connection.getresponse()
    response.read()
    connection.close()
    return response


def test_it_listens_on_loopback_and_serves_nothing_but_documents(address):
    assert address.hostname == "127.0.0.1"
    assert {get(address, path).status for path in ("/summary/en", "/stamp", "/rate")} == {200}
    assert get(address, "/").headers["Location"] == "/decision/en"
    others = ("/case.toml", "/../case.toml", "/decision/..%2Fcase.toml", "/data/peers.xlsx", "/decision/en.json")
    assert {get(address, path).status for path in others} == {404}


@pytest.mark.parametrize("path", ["/summary/en", "/summary/en.docx", "/rate", "/stamp"])
def test_it_answers_only_to_its_own_name_and_page(address, path):
    own = f"http://{address.netloc}"
    assert get(address, path, {"Origin": own, "Referer": f"{own}/", "Sec-Fetch-Site": "same-origin"}).status == 200
    for name, value in [
        ("Host", "other.example"),
        ("Origin", "null"),
        ("Origin", f"{own}0"),
        ("Referer", f"{own}0/"),
        ("Sec-Fetch-Site", "cross-site"),
        ("Sec-Fetch-Site", "same-site"),
    ]:
        assert get(address, path, {name: value}).status == 403


def test_a_download_has_its_name_or_the_mistake(address):
    disposition = get(address, "/summary/en.docx?set=tax_rate=25%25").headers["Content-Disposition"]
    assert disposition == "attachment; filename*=UTF-8''%C3%A1r%202026-summary-en-trial.docx"
    refused = get(address, "/summary/en.docx?set=tax_rate=25")
    assert refused.status == 422 and refused.headers.get_content_type() == "text/plain"


def test_a_port_that_is_in_use_is_refused(address, make_case):
    assert "Name another port" in refusal_of(make_server, Preview(make_case()), address.port)
