"""`python run.py fetch`: download the funds and rivers."""

import sys

from argp_lib.course._fetch import fetch_all

if __name__ == "__main__":
    sys.exit(0 if fetch_all() else 1)
