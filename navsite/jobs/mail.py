"""E-mail to users, sent by a job after the transaction commits. Nothing is sent unless a mail server is set."""

from collections.abc import Iterable
from smtplib import SMTPRecipientsRefused

from django.conf import settings
from django.core.mail import send_mail
from django.utils import translation

from navsite.jobs.kinds import PassingRefusal, Progress, job
from navsite.jobs.models import Job
from navsite.people.models import User
from navsite.text import N_, Refusal


def notify(users: Iterable[User], subject: object, body: object, path: str = "") -> None:
    """A letter to each active user who has an address, with a link to `path` on this site if one is given.

    Pass a `Message` or a lazy string: letters are worded in the site's language, not the sender's.
    """
    if not settings.SMTP_URL:
        return
    with translation.override(settings.LANGUAGE_CODE):
        link = f"\n\n{settings.SITE_URL}{path}" if path and settings.SITE_URL else ""
        one_line, text = " ".join(str(subject).split()), f"{body}{link}"
        for address in sorted({user.email for user in users if user.is_active and user.email}):
            send_letter.start(None, address=address, subject=one_line, body=text)


@job("send_letter", N_("Sending an e-mail"))
def send_letter(job: Job, progress: Progress, address: str, subject: str, body: str) -> str:
    try:
        send_mail(subject, body, None, [address])
    except OSError as error:
        if isinstance(error, SMTPRecipientsRefused) and all(code >= 500 for code, _ in error.recipients.values()):
            raise Refusal("The mail server refused the address {address}.", address=address) from error
        raise PassingRefusal("The mail server did not take the letter: {cause}", cause=error) from error
    return ""
