"""Loads a backup with the tables of its own release: python -m tests.releases.unmigrated FILE"""

import os
import sys
from pathlib import Path

import django

if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "dodi.settings"
    django.setup()
    from dodi.backup.archive import Reader
    from dodi.backup.restore import load_unmigrated

    load_unmigrated(Reader(Path(sys.argv[1])))
