from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand
from django.urls import reverse

from navsite.serving import first_run, server
from navsite.serving.demo import refuse_demo
from navsite.text import Message


class Command(BaseCommand):
    help = "Serves the real books, with workers and the scheduler unless REDIS_URL is set."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=server.PORT)
        parser.add_argument("--host", default=server.LOOPBACK, help="the interface to listen on; set NAVSITE_URL too")
        parser.add_argument("--processes", type=int, default=1, help="more than one are run by gunicorn")

    def handle(self, port: int, host: str, processes: int, **options: Any) -> None:
        refuse_demo()
        listener = server.listen(port, host)
        if processes > 1:
            server.serve_in_processes(listener, processes, ready=self.greet)
        else:
            server.serve(listener, workers=not settings.REDIS_URL, ready=self.greet)

    def greet(self, address: str) -> None:
        self.stdout.write(str(Message("navsite is at {address}", address=address)))
        if first_run.is_pending():
            link = f"{address}{reverse('first-run')}?key={first_run.setup_key()}"
            self.stdout.write(str(Message("To create the administrator, open {link}", link=link)))
