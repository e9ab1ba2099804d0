"""Calls one measuring function with Django set up, and prints its result as JSON."""

import json
import sys
from importlib import import_module

import django

if __name__ == "__main__":
    django.setup()
    from dodi.schema import prepare_database

    prepare_database("serve")
    module, name = sys.argv[1].split(".")
    function = getattr(import_module(f"benchmarks.{module}"), name)
    print(json.dumps(function(*json.loads(sys.argv[2]))))
