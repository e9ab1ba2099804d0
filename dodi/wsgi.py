import os

from django.conf import settings
from django.core.wsgi import get_wsgi_application

from dodi.server.base_path import mounted

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "dodi.settings")
application = mounted(get_wsgi_application(), settings.DODI_BASE_PATH)

from core.processes.memory import keep_freed_memory, share_one_heap  # noqa: E402
from documents.uploads.runner import wake  # noqa: E402  These need the apps loaded.
from dodi.config.checks import require_sound_settings  # noqa: E402
from search.meaning.keeper import keep_vectors_current  # noqa: E402

require_sound_settings()
share_one_heap()
keep_freed_memory()
wake()  # Takes up the uploads that a restart interrupted.
keep_vectors_current()
