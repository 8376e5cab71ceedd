from navsite.formats.ru.formats import *  # noqa: F403
