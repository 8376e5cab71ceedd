"""The Celery application. Without Redis it runs on the in-memory transport, in a worker thread."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "navsite.settings")

app = Celery("navsite", broker=os.environ.get("REDIS_URL") or "memory://")
app.conf.update(task_ignore_result=True, broker_transport_options={"polling_interval": 0.1})


@app.task(name="navsite.run_job")
def run_job(job_id: int) -> None:
    from navsite.jobs.running import run

    run(job_id)
