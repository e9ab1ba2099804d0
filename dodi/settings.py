import os
from pathlib import Path

from core import limits
from dodi.config import databases, environment

PACKAGE_DIR = Path(__file__).resolve().parent
# A wheel holds templates/ and static/ inside the package; a checkout has them beside it.
ASSET_DIR = PACKAGE_DIR if (PACKAGE_DIR / "templates").is_dir() else PACKAGE_DIR.parent
DATA_DIR = environment.data_folder()

SECRET_KEY = environment.secret_key(DATA_DIR)
DEBUG = environment.flag("DODI_DEBUG")
ALLOWED_HOSTS = environment.listed("DODI_ALLOWED_HOSTS") or ["localhost", "127.0.0.1", "[::1]"]

# Empty, or the sub-path that the site is under, without a slash at its end.
DODI_BASE_PATH = environment.base_path()
FORCE_SCRIPT_NAME = DODI_BASE_PATH or None
SESSION_COOKIE_PATH = CSRF_COOKIE_PATH = LANGUAGE_COOKIE_PATH = f"{DODI_BASE_PATH}/"
if DODI_BASE_PATH:
    # Another Django site at the host's root sends its own cookies here too.
    SESSION_COOKIE_NAME, CSRF_COOKIE_NAME = "dodi_sessionid", "dodi_csrftoken"

# The production set-up: behind a proxy that ends TLS and sets the X-Forwarded headers.
DODI_HTTPS = environment.flag("DODI_HTTPS")
DODI_PROXIES = environment.number("DODI_PROXIES", 1 if DODI_HTTPS else 0)
if DODI_HTTPS:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"(^|/)api/v1/health/$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

DATA_UPLOAD_MAX_MEMORY_SIZE = limits.REQUEST_BYTES
DATA_UPLOAD_MAX_NUMBER_FILES = limits.UPLOAD_FILES

INSTALLED_APPS = [
    "dodi",
    "documents",
    "thesaurus",
    "search",
    "dodi.apps.AdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "mptt",
    "rest_framework",
    "rest_framework.authtoken",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "dodi.server.middleware.original_etags",
    "dodi.server.middleware.StaticFiles",
    "dodi.server.middleware.request_log",
    "dodi.server.middleware.content_security_policy",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "dodi.server.middleware.Limits",
    "dodi.upgrade.guard.RequireCurrentStore",
]

ROOT_URLCONF = "dodi.urls"
WSGI_APPLICATION = "dodi.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSET_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    },
]

DATABASES = databases.from_environment(DATA_DIR)
if len(DATABASES) > 1:
    DATABASE_ROUTERS = ["dodi.server.replicas.Router"]
    MIDDLEWARE.append("dodi.server.replicas.ReadFromReplica")
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

# Decoded index arrays that each process may keep.
DODI_CACHE_MB = environment.number("DODI_CACHE_MB", 1024)
DODI_KEEP_MISSED_SEARCHES = environment.flag("DODI_KEEP_MISSED_SEARCHES", default=True)
DODI_CONTACT_EMAIL = os.environ.get("DODI_CONTACT_EMAIL", "")
DODI_RUN_UPLOADS = environment.flag("DODI_RUN_UPLOADS", default=True)

AUTHENTICATION_BACKENDS = ["dodi.logins.Backend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
LOGIN_URL = "login"
LOGIN_REDIRECT_URL = LOGOUT_REDIRECT_URL = "home"

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("ko", "한국어")]
LOCALE_PATHS = [PACKAGE_DIR / "locale"]
TIME_ZONE = "UTC"
USE_TZ = True

STATIC_URL = f"{DODI_BASE_PATH}/static/"
STATICFILES_DIRS = [ASSET_DIR / "static"]
# Serve straight from the packages, so that there is no collectstatic step.
WHITENOISE_USE_FINDERS = True
# File names carry no version, so this is how long a browser may be behind an upgrade.
WHITENOISE_MAX_AGE = 0 if DEBUG else 600

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "rest_framework.authentication.BasicAuthentication",
        "rest_framework.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticatedOrReadOnly"],
    "DEFAULT_RENDERER_CLASSES": ["core.http.rest.QuickJson"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "core.http.rest.AlwaysJson",
    "DEFAULT_PAGINATION_CLASS": "core.http.rest.Pagination",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "core.http.exceptions.handle_exception",
    # `format` is a parameter of our own routes.
    "URL_FORMAT_OVERRIDE": None,
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Dodi API",
    "DESCRIPTION": "Thesaurus-backed search over XML documents.",
    "VERSION": "1",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "POSTPROCESSING_HOOKS": [
        "drf_spectacular.hooks.postprocess_schema_enums",
        "dodi.server.schema.allow_empty_defaults",
    ],
    "SERVERS": [{"url": DODI_BASE_PATH}] if DODI_BASE_PATH else [],
}

DODI_LOG_QUERIES = environment.flag("DODI_LOG_QUERIES")
_LOG_LEVEL = environment.log_level("DODI_LOG_LEVEL", "INFO")
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "ERROR" if _LOG_LEVEL == "ERROR" else "WARNING"},
    "loggers": {
        **{
            app: {"level": _LOG_LEVEL}
            for app in ("core", "dodi", "documents", "thesaurus", "search")
        },
        "django": {"handlers": [], "level": "NOTSET"},
        # Its warnings would repeat the request log.
        "django.request": {"level": "ERROR"},
    },
}
