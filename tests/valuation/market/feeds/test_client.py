import pytest

from navsite.imports import archive
from navsite.tables import limits
from navsite.text import Refusal
from valuation.market.feeds import client
from valuation.market.feeds.client import Client, Unreachable


def ask(server):
    with Client(server.address) as asking:
        return asking.get("curve.json", "/zcyc.json", {"date": "2026-03-30"}), asking.replies


def reset(handler):
    handler.connection.close()


def cut_short(handler):
    handler.answer(b'{"params"', Content_Length=500)


def silent(handler):
    handler.server.stopping.wait()


def dripping(handler):
    handler.answer(b"{", Content_Length=10_000)
    while not handler.server.stopping.wait(0.005):
        handler.wfile.write(b" ")


def test_passing_faults_are_retried_after_growing_pauses_and_replies_are_kept(server):
    server.faults = [reset, lambda handler: handler.answer(b"busy", 429, Retry_After=45), cut_short]
    document, replies = ask(server)
    assert "params" in document.json
    assert server.pauses == [0.3, 2, 45, 30]
    kept = [(reply["status"], archive.path_of(reply["digest"]).read_bytes()) for reply in replies]
    assert kept == [(429, b"busy"), (200, document.content)]


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (silent, "did not answer in time"),
        (dripping, "did not answer in time"),
        (lambda handler: handler.answer(b""), "reply was empty"),
        (lambda handler: handler.answer(b"<html>", 503), "error 503"),
    ],
)
def test_the_client_gives_up(server, monkeypatch, fault, cause):
    hasty = {"silence": 0.1, "whole_reply": 0.1} if "time" in cause else {}
    monkeypatch.setattr(client, "PATIENCE", client.Patience(before_retries=(1,), **hasty))
    server.faults = [fault] * 2
    with pytest.raises(Unreachable, match=f"failed 2 times: .*{cause}"):
        ask(server)


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (lambda handler: handler.answer(b"", 302, Location="/zcyc.json"), "code 302"),
        (lambda handler: handler.answer(b"no", 403), "code 403"),
        (lambda handler: handler.answer(b"<html>Are you a robot?</html>", Content_Type="text/html"), "web page"),
        (lambda handler: handler.answer(b" " * 5000), "larger than"),
    ],
)
def test_a_wrong_reply_is_refused_at_once(server, monkeypatch, fault, cause):
    monkeypatch.setattr(limits, "DOCUMENT_SIZE", 1000)
    server.faults = [fault]
    with pytest.raises(Refusal, match=cause):
        ask(server)
    assert len(server.asked) == 1
