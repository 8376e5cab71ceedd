"""Settings, from the environment."""

import datetime as dt
import os
import secrets
from importlib.metadata import distribution
from pathlib import Path
from urllib.parse import urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured
from django.http.request import split_domain_port

from navsite.database import connection_settings
from navsite.home import home
from navsite.translations import compiled

env = environ.Env()

_ROOT = Path(__file__).resolve().parent.parent
#: Templates, static files, catalogues and the guide: in the checkout, or where the wheel puts them.
ASSETS = _ROOT if (_ROOT / "manage.py").exists() else _ROOT / "navsite_assets"
HOME = home()
HOME.mkdir(mode=0o700, parents=True, exist_ok=True)


def _secret_key() -> str:
    """Made once for this home. Linking publishes it whole, even if two commands start at once."""
    path = HOME / "secret-key"
    if not path.exists():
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

#: The address that people use. Without it, the site answers only to this machine's own names.
SITE_URL = env.str("NAVSITE_URL", "").rstrip("/")
_SITE = urlsplit(SITE_URL)
if SITE_URL and (_SITE.scheme not in ("http", "https") or not _SITE.hostname or _SITE.path):
    raise ImproperlyConfigured("NAVSITE_URL must be like https://nav.example.org, with no path.")
_LOOPBACK = ["127.0.0.1", "localhost", "[::1]"]
ALLOWED_HOSTS = [*_LOOPBACK, *([split_domain_port(_SITE.netloc)[0]] if SITE_URL else [])]
CSRF_TRUSTED_ORIGINS = [SITE_URL] if SITE_URL else []

#: An https address means a proxy in front, which ends TLS and sets X-Forwarded-Proto and X-Forwarded-For.
BEHIND_PROXY = _SITE.scheme == "https"
if BEHIND_PROXY:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_SSL_HOST = _SITE.netloc
    SECURE_REDIRECT_EXEMPT = [r"^health/$", r"^ready/$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
# The warnings about TLS do not apply to traffic that never leaves the machine.
_ONLY_LOCAL = set(ALLOWED_HOSTS) == set(_LOOPBACK)
SILENCED_SYSTEM_CHECKS = ["security.W004", "security.W008", "security.W012", "security.W016"] if _ONLY_LOCAL else []

DATABASES = {"default": env.db("DATABASE_URL") if env.str("DATABASE_URL", "") else connection_settings(HOME)}
if DATABASES["default"].get("ENGINE") != "django.db.backends.postgresql":
    raise ImproperlyConfigured("DATABASE_URL must be like postgres://user:password@host:5432/name.")
DATABASES["default"] |= {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
DATABASES["default"].setdefault("OPTIONS", {}).setdefault("connect_timeout", 10)
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
REDIS_URL = env.str("REDIS_URL", "")
if REDIS_URL and urlsplit(REDIS_URL).scheme not in ("redis", "rediss", "redis+socket"):
    raise ImproperlyConfigured("REDIS_URL must be like redis://host:6379/0.")

#: Without a mail server nothing is sent.
SMTP_URL = env.str("NAVSITE_SMTP_URL", "")
if SMTP_URL:
    DEFAULT_FROM_EMAIL = env.str("NAVSITE_MAIL_FROM", "")
    if urlsplit(SMTP_URL).scheme not in ("smtp", "smtp+tls", "smtp+ssl") or not DEFAULT_FROM_EMAIL:
        raise ImproperlyConfigured(
            "NAVSITE_SMTP_URL must be like smtp+tls://user:password@host:587, and needs NAVSITE_MAIL_FROM."
        )
    vars().update({name: value for name, value in env.email_url("NAVSITE_SMTP_URL").items() if value})
    EMAIL_TIMEOUT = 20

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": "navsite.logs.JsonFormatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "json"}},
    "root": {"handlers": ["stderr"], "level": env.str("NAVSITE_LOG_LEVEL", "").upper() or "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        **{name: {"level": "ERROR"} for name in ("axes", "django.request", "waitress.queue")},
        **{name: {"level": "WARNING"} for name in ("celery", "httpx", "pgtrigger", "waitress")},
    },
}

INSTALLED_APPS = [
    "navsite.people",
    "navsite.facts",
    "navsite.screens",
    "navsite.jobs",
    "navsite.serving",
    "navsite.backups",
    "navsite.imports",
    "navsite.chain",
    "navsite.api",
    "navsite.guide",
    "funds",
    "funds.statements",
    "valuation.market",
    "valuation.market.feeds",
    "valuation.risk",
    "valuation.nav",
    "valuation.rulesets",
    "valuation.desk",
    "valuation.reports",
    "valuation.onboarding",
    "reconciliation",
    "demo",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "navsite.people.apps.ThrottlingConfig",
    "django_otp.plugins.otp_static",
    "django_otp.plugins.otp_totp",
    "bootstrap",
    "django_htmx",
    "pgtrigger",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "navsite.serving.middleware.RequestLogMiddleware",
    "navsite.screens.middleware.HeadersMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "navsite.screens.middleware.LanguageMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "navsite.serving.middleware.FirstRunMiddleware",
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
                "demo.banner.context",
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
LOGIN_URL = "sign-in"
# Failures lock a login only where they came from: see navsite/people/signing_in.py. Wrong one-time codes count too.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = dt.timedelta(minutes=15)
AXES_DISABLE_ACCESS_LOG = True  # The audit log has it.
AXES_SENSITIVE_PARAMETERS = ["username", "ip_address", "code", "csrfmiddlewaretoken"]
OTP_TOTP_THROTTLE_FACTOR = 0
OTP_TOTP_ISSUER = "navsite"
SIMPLE_HISTORY_HISTORY_CHANGE_REASON_USE_TEXT_FIELD = True

LANGUAGE_CODE = "ru"
LANGUAGES = [("ru", "Русский"), ("en", "English")]
LOCALE_PATHS = [compiled(ASSETS / "locale", HOME / "cache" / "locale")]
FORMAT_MODULE_PATH = "navsite.formats"
TIME_ZONE = "Europe/Moscow"


def _static_of(package: str, folder: str = "") -> str:
    """Only these packages' scripts and styles are used, so they are not imported."""
    return str(distribution(package).locate_file(f"{package}/static/{package}/{folder}"))


STATIC_URL = "/static/"
STATICFILES_DIRS = [
    ASSETS / "static",
    ("tomselect", _static_of("django_tomselect")),
    ("swagger", _static_of("drf_spectacular_sidecar", "swagger-ui-dist")),
]
WHITENOISE_USE_FINDERS = True
MEDIA_ROOT = HOME / "files"
#: Above the limit for an import, so that its own message is the one that people meet.
DATA_UPLOAD_MAX_NUMBER_FILES = 1000
#: A depositary types five figures for each line of a NAV.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 14_010
