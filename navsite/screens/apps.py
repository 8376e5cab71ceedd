from django.apps import AppConfig
from django.utils.translation import get_language, gettext

from navsite.text import install_translator


class ScreensConfig(AppConfig):
    name = "navsite.screens"

    def ready(self) -> None:
        install_translator(gettext, get_language)
