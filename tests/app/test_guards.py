"""Every request goes to the test's own server on 127.0.0.1. Other names are only header values."""

import io
import subprocess
import sys

import psutil
import pytest

from refinecheck import limits
from refinecheck.app.uploads import named
from refinecheck.errors import InputError
from tests.app.client import ask
from tests.app.shop import EIGHT_PRESSES
from tests.support import ROOT, cli

PROFILE = 'format = "refinecheck-profile/1"\n'


def test_it_listens_on_loopback_alone(server):
    sockets = psutil.Process(server.process.pid).net_connections()
    listening = {tuple(one.laddr) for one in sockets if one.status == psutil.CONN_LISTEN}
    assert listening == {("127.0.0.1", server.port)}


@pytest.mark.parametrize("path", ["/", "/jobs", "/wrong/", "/%C3%A9/", "/static/main.js"])
def test_nothing_is_served_without_the_token(server, path):
    reply = server.request(path)
    assert reply.status == 403
    assert server.token.encode() not in reply.body


@pytest.mark.parametrize(
    ("header", "value"),
    [
        ("Host", "other.example:{port}"),
        ("Host", "127.0.0.1.other.example:{port}"),
        ("Host", "127.0.0.1"),
        ("Origin", "http://other.example"),
        ("Origin", "http://127.0.0.1:1"),
        ("Origin", "null"),
    ],
)
def test_another_host_or_origin_is_refused_even_with_the_token(server, header, value):
    headers = {header: value.format(port=server.port)}
    assert server.request(headers=headers).status == 403
    assert server.post([EIGHT_PRESSES], headers).status == 403


@pytest.mark.parametrize("name", ["127.0.0.1", "localhost"])
def test_its_own_names_are_admitted_and_may_load_only_from_it(server, name):
    host = f"{name}:{server.port}"
    reply = server.request(headers={"Host": host, "Origin": f"http://{host}"})
    assert reply.status == 200
    assert reply.headers["Content-Security-Policy"].startswith("default-src 'self';")
    assert reply.headers["Cache-Control"] == "no-store"


def test_too_many_bytes_or_files_are_refused_unread(server):
    headers = {
        "Content-Length": str(2 * limits.MAX_UNPACKED_BYTES),
        "Content-Type": "multipart/form-data; boundary=x",
    }
    many = [(f"{number}.csv", b"a") for number in range(limits.MAX_TABLES + 1)]
    for reply in (server.request("jobs", "POST", headers=headers), server.post(many)):
        assert (reply.status, reply.body[:16]) == (413, b"That is too much")


def test_a_malformed_question_is_refused(server):
    assert server.post([]).status == 400
    assert server.post([EIGHT_PRESSES], form={"folder": ".."}).status == 400
    assert server.post([EIGHT_PRESSES], form={"options": {"a = 1\nb": "1"}}).status == 400
    assert server.request("jobs/none").status == 404


def test_an_upload_gets_a_plain_name():
    def names(*given):
        return list(named((name, io.BytesIO()) for name in given))

    assert names("../a.csv", "C:\\x\\b.csv", "~$c*.csv") == ["a.csv", "b.csv", "$c_.csv"]
    for given in (["a.csv", "A.CSV"], [".."], ["NUL.csv"], ["x" * 300]):
        with pytest.raises(InputError, match="rename"):
            names(*given)


def test_a_profile_reaches_nothing_outside_the_upload(tmp_path):
    outside = tmp_path / "down.csv"
    outside.write_text("machine,day,hours\nP1,2,24\n")
    profile = f'{PROFILE}[options]\ndowntime = "{outside.as_posix()}"'.encode()
    by_form = {"options": {"downtime": str(outside)}, "is_current": True}
    for told in (
        ask(EIGHT_PRESSES, ("shop.toml", profile)),
        ask(EIGHT_PRESSES, form=by_form),
    ):
        assert "is not among your files" in told["problems"][0]["text"]

    (tmp_path / "off.csv").write_text("Shut\n2027-01-05\n")
    sheet = '[[sheet]]\nfile = "off.csv"\n[sheet.closures]\nstart = "Shut"'
    sheet += '\n[[sheet]]\nfile = "eight-presses.xlsx"\nname = "Stock"\nignore = true'
    profile = f'{PROFILE}folder = "{tmp_path.as_posix()}"\n{sheet}'.encode()
    told = ask(EIGHT_PRESSES, ("shop.toml", profile))
    assert "names off.csv, and there is no such file" in told["problems"][0]["text"]


def test_a_port_that_is_taken_is_bad_input(server):
    ran = cli("serve", "--no-browser", "--port", server.port)
    assert ran.code == 2
    assert "--port" in ran.err


def test_help_does_not_load_the_web_framework():
    code = "import sys; from refinecheck.cli.main import run; run(['--help']); "
    code += "sys.exit('flask' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True, capture_output=True)
