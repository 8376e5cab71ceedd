from email import message_from_bytes
from email.policy import default
from socketserver import StreamRequestHandler, TCPServer
from threading import Thread

import pytest
from django.db import transaction
from django.utils.translation import gettext_lazy

from navsite.jobs.mail import notify
from navsite.jobs.models import Job
from navsite.text import Message
from tests.company import person
from tests.installation import free_port

pytestmark = pytest.mark.django_db


@pytest.fixture
def send(settings, django_capture_on_commit_callbacks):
    settings.SMTP_URL, settings.SITE_URL = "smtp://127.0.0.1", "https://nav.example.org"

    def send(*letter):
        with django_capture_on_commit_callbacks(execute=True):
            notify(*letter)

    return send


@pytest.fixture
def reader():
    return person("accountant", email="accountant@example.org")


def test_each_active_user_with_an_address_gets_a_letter_in_russian(send, reader, mailoutbox):
    others = [person("auditor"), person("auditor", email="gone@example.org", is_active=False)]
    send([reader, reader, *others], gettext_lazy("Password changed"), Message("{x:money}", x=1.5), "/navs/1/")
    [letter] = mailoutbox
    assert (letter.to, letter.subject) == ([reader.email], "Пароль изменён")
    assert letter.body == "1,50\n\nhttps://nav.example.org/navs/1/"


def test_a_line_break_in_a_subject_stays_in_the_subject(send, reader, mailoutbox):
    send([reader], "Фонд\r\nBcc: other@example.org", "")
    assert mailoutbox[0].message()["Bcc"] is None


def test_nothing_is_sent_without_a_mail_server(reader):
    notify([reader], "Subject", "Body")
    assert not Job.objects.exists()


def test_nothing_is_sent_about_what_was_rolled_back(send, reader, mailoutbox):
    with transaction.atomic():
        notify([reader], "Subject", "Body")
        transaction.set_rollback(True)
    send([reader], "Other", "Body")
    assert [letter.subject for letter in mailoutbox] == ["Other"]


def test_a_letter_waits_for_a_mail_server_that_is_down(send, reader, settings):
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", free_port()
    send([reader], "Subject", "Body")
    job = Job.objects.get()
    assert (job.state, bool(job.postponed_until)) == ("waiting", True)


class MailServer(StreamRequestHandler):
    """Takes one letter, for anybody but `nobody@`."""

    def handle(self):
        self.wfile.write(b"220 ready\r\n")
        for line in self.rfile:
            if line.upper().startswith(b"DATA"):
                self.wfile.write(b"354 go on\r\n")
                self.server.letter = message_from_bytes(b"".join(iter(self.rfile.readline, b".\r\n")), policy=default)
            quitting = line.upper().startswith(b"QUIT")
            self.wfile.write(b"550 who?\r\n" if b"nobody@" in line else b"221 bye\r\n" if quitting else b"250 ok\r\n")


def test_a_letter_reaches_a_mail_server_and_an_unknown_address_is_not_tried_again(send, reader, settings):
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    with TCPServer(("127.0.0.1", 0), MailServer) as server:
        Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        settings.EMAIL_HOST, settings.EMAIL_PORT = server.server_address
        send([reader, person("auditor", email="nobody@example.org")], "СЧА утверждена", "Текст")
        server.shutdown()
    assert (server.letter["Subject"], server.letter.get_content().strip()) == ("СЧА утверждена", "Текст")
    assert list(Job.objects.order_by("id").values_list("state", flat=True)) == ["done", "failed"]
