import atexit
import os
import shutil
import tempfile

# Never the developer's own store.
os.environ["DODI_DATA_DIR"] = tempfile.mkdtemp(prefix="dodi-test-")
atexit.register(shutil.rmtree, os.environ["DODI_DATA_DIR"], ignore_errors=True)

from dodi.settings import *  # noqa: E402, F403
from dodi.settings import DATA_DIR, DATABASES, MIDDLEWARE  # noqa: E402

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, so that the live server's threads have connections of their own.
    DATABASES["default"]["TEST"] = {"NAME": DATA_DIR / "test.sqlite3"}
    options = DATABASES["default"]["OPTIONS"]
    options["init_command"] += "; PRAGMA synchronous=OFF"
DATABASES["default"]["CONN_MAX_AGE"] = 0
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Each test's client would read every migration again.
MIDDLEWARE.remove("dodi.upgrade.guard.RequireCurrentStore")
DODI_RUN_UPLOADS = False
WHITENOISE_AUTOREFRESH = True
