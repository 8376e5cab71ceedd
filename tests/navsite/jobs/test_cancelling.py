import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from funds.models import Counterparty
from navsite.imports.models import Upload, UploadState
from navsite.imports.services import upload_files
from navsite.jobs import broker, progress, running
from navsite.jobs.cancelling import cancel
from navsite.jobs.each_fund import for_each_fund
from navsite.jobs.kinds import JobKind, kinds
from navsite.jobs.models import Job
from navsite.people.models import AuditEntry
from navsite.tables import reading
from navsite.text import Forbidden, Refusal
from tests.company import counterparty, person
from tests.navsite.jobs.test_running import elsewhere

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def _jobs_wait(monkeypatch):
    monkeypatch.setattr(broker, "announce", lambda job_id: None)
    monkeypatch.setattr(progress, "AT_MOST_EVERY_SECONDS", 0)


def started(monkeypatch, user, work, **options):
    monkeypatch.setitem(kinds(), "probe", JobKind("probe", "Probe", work, **options))
    return kinds()["probe"].start(user)


def test_a_waiting_job_is_cancelled_from_its_page_and_never_runs(monkeypatch, as_role):
    client = as_role("accountant", name="Бухгалтер")
    job = started(monkeypatch, client.user, lambda job, progress: counterparty("MADE") and "")
    with pytest.raises(Forbidden):
        cancel(person("chief_accountant"), job)
    assert "Отменить задание" in client.get(f"/jobs/{job.pk}/").text
    page = client.post(f"/jobs/{job.pk}/cancel/", follow=True).text
    assert "Задание отменено. Кто отменил: Бухгалтер." in page
    assert "Отменить задание" not in page
    running.run(job.pk)
    assert not Counterparty.objects.exists()
    assert AuditEntry.objects.filter(subject_type="jobs.job", user=client.user).count() == 1
    with pytest.raises(Refusal, match="already ended"):
        cancel(client.user, job)


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(("atomic", "kept"), [(False, ["A", "B"]), (True, [])])
def test_a_running_job_stops_at_its_next_step(monkeypatch, atomic, kept):
    user = person("accountant")

    def work(job, progress):
        def step(code):
            counterparty(code)
            if code == "B":
                elsewhere(lambda: cancel(user, Job.objects.get())).result()

        for_each_fund("ABC", step, progress)

    running.run(started(monkeypatch, user, work, atomic=atomic).pk)
    assert sorted(Counterparty.objects.values_list("code", flat=True)) == kept
    assert (Job.objects.get().state, "cancelled" in Job.objects.get().error) == ("failed", True)


@pytest.mark.django_db(transaction=True)
def test_an_import_is_cancelled_between_its_chunks(monkeypatch):
    user, chunk = person("accountant"), reading.Table._chunk
    job = upload_files(user, [SimpleUploadedFile("counterparties.csv", b"code,name,kind\nA,A,bank\nB,B,bank\n")])

    def cancelling(table, batch):
        if batch[0][1][0] == "B":
            elsewhere(lambda: cancel(user, job)).result()
        return chunk(table, batch)

    monkeypatch.setattr(reading, "CHUNK_ROWS", 1)
    monkeypatch.setattr(reading.Table, "_chunk", cancelling)
    running.run(job.pk)
    assert Upload.objects.get().state is UploadState.CANCELLED
    assert not Counterparty.objects.exists()
