"""The Celery application. Without Redis it runs on the in-memory transport, in worker threads."""

from celery import Celery, Task
from django.conf import settings
from django.db import close_old_connections

QUEUE = "navsite"

# No Django fix-up: it would close the database connection after every task.
app = Celery("navsite", broker=settings.REDIS_URL or "memory://localhost", fixups=[])
app.conf.update(
    task_default_queue=QUEUE,
    task_ignore_result=True,
    # A message that cannot be sent at once is sent by the scheduler later; nobody waits for the broker.
    task_publish_retry=False,
    broker_transport_options={
        "polling_interval": 0.05,
        "max_retries": 0,
        "socket_connect_timeout": 2,
        "socket_timeout": 5,
    },
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    worker_enable_remote_control=False,
    worker_hijack_root_logger=False,
    worker_prefetch_multiplier=1,
    worker_cancel_long_running_tasks_on_connection_loss=False,
)


@app.task(name="navsite.run_job", bind=True)
def run_job(task: Task, job_id: int) -> None:
    from navsite.jobs.running import run

    if not task.request.is_eager:
        close_old_connections()
    run(job_id)
