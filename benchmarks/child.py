"""Calls one measuring function with Django set up, and prints its result as JSON.

A generator is advanced once for each line on standard input.
"""

import json
import sys
from collections.abc import Iterator
from importlib import import_module

import django

if __name__ == "__main__":
    django.setup()
    from dodi.upgrade.database import prepare_database

    prepare_database("serve")
    module, name = sys.argv[1].split(".")
    function = getattr(import_module(f"benchmarks.{module}"), name)
    result = function(*json.loads(sys.argv[2]))
    if isinstance(result, Iterator):
        for _line in sys.stdin:
            print(json.dumps(next(result)), flush=True)
    else:
        print(json.dumps(result))
