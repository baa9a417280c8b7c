"""Download the funds and rivers into the user's cache, so that the lessons start at once."""

from .._errors import DataUnavailableError
from ..data import datasets
from ..data._catalogue import try_all_again


def fetch_all() -> bool:
    try_all_again()
    try:
        for name in datasets.FUNDS:
            datasets.fund(name)
        for name in datasets.RIVERS:
            datasets.river(name)
    except DataUnavailableError as error:
        print(f"{error}\nLessons that need a fund or a river will use a simulated stand-in.")
        return False
    print("The funds and rivers are ready.")
    return True
