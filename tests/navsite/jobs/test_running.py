import datetime as dt
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from threading import Barrier

import pytest
from django.db import Error, OperationalError, connection
from django.utils import timezone

from funds.models import Counterparty
from navsite.jobs import beat, broker, running
from navsite.jobs.kinds import JobKind, PassingRefusal, kinds
from navsite.jobs.models import Job
from navsite.jobs.schedules import daily, every
from navsite.text import Refusal
from tests.company import counterparty, fund
from tests.faults import assert_all_or_nothing

pytestmark = pytest.mark.django_db


@pytest.fixture
def declare(monkeypatch):
    """Jobs declared for one test, which wait until the test runs them."""
    monkeypatch.setattr(broker, "announce", lambda job_id: None)

    def declare(work, **options):
        monkeypatch.setitem(kinds(), "probe", JobKind("probe", "Probe", work, **options))
        return kinds()["probe"]

    return declare


def raising(error):
    def work(job, progress):
        raise error

    return work


def ran(job):
    running.run(job.pk)
    return Job.objects.get(pk=job.pk)


def elsewhere(work):
    """On another connection."""

    def then_close():
        try:
            return work()
        finally:
            connection.close()

    return ThreadPoolExecutor(1).submit(then_close)


def moscow(text):
    return timezone.make_aware(dt.datetime.fromisoformat(text))


def test_a_funds_jobs_run_in_order_once_each_whichever_message_arrives(declare):
    order = []

    def work(job, progress, number):
        running.run(job.pk)  # A repeated message, while the job is running.
        order.append(number)

    probe, first, other = declare(work), fund("A"), fund("B")
    jobs = [probe.start(None, first.pk, number=number) for number in (1, 2, 3)]
    probe.start(None, other.pk, number=4)
    for job in reversed(jobs):
        running.run(job.pk)
    assert order == [1, 2, 3]


@pytest.mark.parametrize(
    ("error", "shown"),
    [(Refusal("No {what}.", what="pri\0ce"), "No price."), (KeyError("secret"), "An internal error")],
)
def test_a_failed_job_says_why_and_is_not_run_again(declare, error, shown):
    job = ran(ran(declare(raising(error)).start(None)))
    assert (job.state, job.attempts) == ("failed", 1)
    assert job.error.startswith(shown)


def test_a_job_that_is_always_interrupted_is_given_up(declare):
    job = declare(raising(OperationalError())).start(None)
    assert [ran(job).state for _ in range(6)] == ["running"] * 5 + ["failed"]


def test_a_passing_failure_is_tried_later_and_holds_up_nothing(declare):
    probe = declare(raising(PassingRefusal("Down.")))
    job = ran(ran(probe.start(None)))
    assert (job.state, job.attempts, job.error) == ("waiting", 1, "Down.")
    assert ran(probe.start(None)).pk != job.pk
    for _ in range(4):
        Job.objects.filter(pk=job.pk).update(postponed_until=timezone.now())
        job = ran(job)
    assert (job.state, job.attempts, job.error) == ("failed", 5, "Down.")


def test_an_atomic_jobs_work_is_kept_only_with_the_note_that_it_is_done(declare):
    job = declare(lambda job, progress: counterparty("ONCE") and "", atomic=True).start(None)

    def run():
        running.run(job.pk)
        with suppress(Error):
            assert Counterparty.objects.exists() == (Job.objects.get().state == "done")

    assert_all_or_nothing(run, ignore=["jobs_job"])


@pytest.mark.django_db(transaction=True)
def test_jobs_across_connections(declare):
    """In one test, because emptying the tables after each is slow."""
    seen, together = [], Barrier(4)

    def work(job, progress):
        progress(1, 3)
        seen.append(elsewhere(lambda: Job.objects.get().done).result())
        if job.attempts == 1:  # The connection is lost, and the work carelessly goes on.
            connection.close()
        counterparty("ONCE")

    def click():
        together.wait()
        return probe.start(None)

    probe = declare(work, atomic=True)
    [job] = {click.result() for click in [elsewhere(click) for _ in range(4)]}
    assert (ran(job).state, Counterparty.objects.count()) == ("running", 0)
    assert (ran(job).state, Counterparty.objects.count(), seen) == ("done", 1, [1, 1])


@pytest.mark.parametrize(("backlog", "sent"), [(0, 1), (3, 0), (None, 0)])
def test_lost_messages_are_sent_again_one_to_a_lane_and_only_into_an_empty_queue(declare, monkeypatch, backlog, sent):
    probe, announced = declare(print), []
    probe.start(None, number=1)
    probe.start(None, number=2)
    monkeypatch.setattr(broker, "announce", announced.append)
    monkeypatch.setattr(broker, "backlog", lambda: backlog)
    beat.resend_unfinished()
    assert len(announced) == sent


def test_a_scheduled_job_starts_once_for_each_time_and_once_for_all_the_times_missed(declare):
    wanted = [True]
    declare(print, schedule=daily("07:30", "19:00"), wanted=lambda: wanted[0])

    def started_at(moment):
        beat.start_scheduled(moscow(moment))
        return Job.objects.filter(kind="probe", state="waiting").update(state="done")

    moments = ("2026-03-02 07:00", "2026-03-02 07:29", "2026-03-02 07:30", "2026-03-02 18:59", "2026-03-09 01:00")
    assert [started_at(moment) for moment in moments] == [0, 0, 1, 0, 1]
    wanted[0] = False
    assert started_at("2026-03-09 08:00") == 0


def test_an_interval_falls_on_round_times():
    assert every(minutes=15)(moscow("2026-03-02 07:44:59")) == moscow("2026-03-02 07:30")
