"""The application for gunicorn, or any other WSGI server, on real servers."""

import os

from django.core.wsgi import get_wsgi_application
from django.db import connection

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "navsite.settings")
application = get_wsgi_application()

from navsite.serving.demo import refuse_demo  # noqa: E402
from navsite.serving.server import warm_up  # noqa: E402

refuse_demo()
warm_up()  # Once, for all the processes.
connection.close()  # They must not share it.
