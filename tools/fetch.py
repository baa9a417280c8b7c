"""Download the funds and rivers into the user's cache, so that the lessons start at once."""

import sys

import argp_lib as al
from argp_lib.data._catalogue import FUND_FILES, RIVER_FILES
from argp_lib.data._download import try_again


def main() -> int:
    for file in (FUND_FILES | RIVER_FILES).values():
        try_again(file)
    try:
        for name in al.datasets.FUNDS:
            al.datasets.fund(name)
        for name in al.datasets.RIVERS:
            al.datasets.river(name)
    except al.DataUnavailableError as error:
        print(f"{error}\nLessons that need a fund or a river will use a simulated stand-in.")
        return 1
    print("The funds and rivers are ready.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
