"""The funds and rivers: where each file is published, pinned to a commit and a checksum."""

from ._download import RemoteFile, try_again

_HOST = "https://raw.githubusercontent.com"
_FUNDS = (
    f"{_HOST}/nionmaron/Trend_Fundos_BB/ea834d059f0ee9edc0ddd579215af3a0be5b337c/Quote_History_BB"
)
_RIVERS = (
    f"{_HOST}/Environmental-Informatics/10-statistics-and-metrics-tfield156"
    "/d6a808845c1dc31b0a8f9037fd0d885f4cdddd25"
)

FUND_FILES = {
    "multi_asset": RemoteFile(
        _FUNDS,
        "10.869.591.0001-91.rds",
        "5c667aceb9bc7457c59153b895d30799a8090395f5f9d202f0e8003efbb4e682",
    ),
    "institutional": RemoteFile(
        _FUNDS,
        "02.296.928.0001-90.rds",
        "614d67452f7e28fc946a3dfd488890092f383d33ef765a470d95c1a7ee6696d5",
    ),
    "equity_burst": RemoteFile(
        _FUNDS,
        "18.690.918.0001-75.rds",
        "13bd5ada625021c27b3e1bd8b4ad10f2e468fc48a324408bc16ccc4513226ac5",
    ),
    "retail_shocks": RemoteFile(
        _FUNDS,
        "08.973.948.0001-35.rds",
        "484f909152aeee34d4964f2fb22d42eca39c4e9d365a3df31a770a63f26a90f7",
    ),
    "slow_start": RemoteFile(
        _FUNDS,
        "06.015.361.0001-98.rds",
        "c0fd31b1b1575673d1bbf1f1f7760e72a7f8234a6d83d20c3827e8b7a69e20fc",
    ),
    "seasonal": RemoteFile(
        _FUNDS,
        "01.996.007.0001-78.rds",
        "1fef3409d7f33f0f7a30916a63cff03501dd7b7e3a8995181b461782535c9403",
    ),
}

RIVER_FILES = {
    "tippecanoe": RemoteFile(
        _RIVERS,
        "TippecanoeRiver_Discharge_03331500_19431001-20200315.txt",
        "81491d5f88ba9fcab0f58603baa849e781c1f5ce9d2e791343dc2db30b7e9b0c",
    ),
    "wildcat": RemoteFile(
        _RIVERS,
        "WildcatCreek_Discharge_03335000_19540601-20200315.txt",
        "857a93d101c7790e891451621562011588ed0eccb2e749d0cadae236f7de31fb",
    ),
}


def try_all_again() -> None:
    for file in (FUND_FILES | RIVER_FILES).values():
        try_again(file)
