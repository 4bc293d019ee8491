#!/usr/bin/env python
from labcal.command import main

if __name__ == "__main__":
    main()
