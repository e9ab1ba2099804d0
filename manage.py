#!/usr/bin/env python
from dodi.cli import main

if __name__ == "__main__":
    main()
