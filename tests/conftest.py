import os

os.environ["ARGP_OFFLINE"] = "1"
