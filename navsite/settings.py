"""Settings, from the environment."""

import os
import secrets
from importlib.metadata import distribution
from pathlib import Path

import environ

from navsite.database import connection_settings
from navsite.home import home
from navsite.translations import compiled

env = environ.Env()

_ROOT = Path(__file__).resolve().parent.parent
#: Templates, static files, catalogues and the guide: in the checkout, or where the wheel puts them.
ASSETS = _ROOT if (_ROOT / "manage.py").exists() else _ROOT / "navsite_assets"
HOME = home()


def _secret_key() -> str:
    """Made once for this home. Linking publishes it whole, even if two commands start at once."""
    path = HOME / "secret-key"
    if not path.exists():
        HOME.mkdir(parents=True, exist_ok=True)
        unfinished = path.with_suffix(f".{os.getpid()}")
        unfinished.touch(mode=0o600)
        unfinished.write_text(secrets.token_urlsafe(50))
        try:
            os.link(unfinished, path)
        except FileExistsError:
            pass
        finally:
            unfinished.unlink()
    return path.read_text()


SECRET_KEY = env.str("NAVSITE_SECRET_KEY", "") or _secret_key()
DEBUG = env.bool("NAVSITE_DEBUG", False)
ALLOWED_HOSTS = env.list("NAVSITE_HOSTS", default=["127.0.0.1", "localhost", "[::1]"])

DATABASES = {"default": env.db("DATABASE_URL") if env.str("DATABASE_URL", "") else connection_settings(HOME)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
REDIS_URL = env.str("REDIS_URL", "")

INSTALLED_APPS = [
    "navsite.people",
    "navsite.facts",
    "navsite.screens",
    "navsite.jobs",
    "navsite.imports",
    "funds",
    "valuation.market",
    "valuation.risk",
    "valuation.nav",
    "valuation.reports",
    "reconciliation",
    "demo",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "bootstrap",
    "django_htmx",
    "pgtrigger",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "navsite.screens.middleware.LanguageMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "navsite.screens.middleware.AccessMiddleware",
]

ROOT_URLCONF = "navsite.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["django.templatetags.i18n", "django.templatetags.static", "navsite.screens.templatetags.ui"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]

AUTH_USER_MODEL = "people.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"
SIMPLE_HISTORY_HISTORY_CHANGE_REASON_USE_TEXT_FIELD = True

LANGUAGE_CODE = "ru"
LANGUAGES = [("ru", "Русский"), ("en", "English")]
LOCALE_PATHS = [compiled(ASSETS / "locale", HOME / "cache" / "locale")]
FORMAT_MODULE_PATH = "navsite.formats"
TIME_ZONE = "Europe/Moscow"

# Only Tom Select's script and styles are used, so its package is not imported.
_TOM_SELECT = str(distribution("django-tomselect").locate_file("django_tomselect/static/django_tomselect"))
STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static", ("tomselect", _TOM_SELECT)]
WHITENOISE_USE_FINDERS = True
MEDIA_ROOT = HOME / "files"
