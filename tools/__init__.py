"""The commands of `run.py`."""

import sys

# On importing nbformat, jsonschema would spend seconds on this optional parser of web addresses.
# No notebook needs it, and the tests and the site's build start dozens of Pythons.
sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
