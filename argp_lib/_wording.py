"""One piece of advice in three forms. Arguments, controls and options share their names:

in code            pass absent="zero"
with the mouse     set "absent" to "zero"
in a terminal      pass --absent "zero"
"""

import ast
import re

_OF_READER = "column|date|where|decimal|dayfirst|encoding|sheet|repeated|blank|absent|daily|skip"
_OF_REPORT = "since|outflows are|per_year|peaks above|assets|inflows|events|level|horizon"
_ARGUMENT = re.compile(
    rf"""\b({_OF_READER}|missing)=(\{{.*?\}}|\[.*?\]|".*?"|'.*?'| (?=one of)|(?=its )|\w*)"""
)
_CONTROL = rf'"({_OF_READER}|{_OF_REPORT}|missing(?=" to ))"'  # "missing" is a value too


def by_mouse(advice_in_code: str) -> str:
    advice = advice_in_code
    for in_code, verb in [("Pass", "Set"), ("pass", "set"), ("with", "by setting")]:
        advice = re.sub(rf"\b{in_code} (?=\w+=)", f"{verb} ", advice)
    return _ARGUMENT.sub(_as_setting, advice).replace("Pass ", "Choose ")


def in_terminal(advice_by_mouse: str) -> str:
    advice = advice_by_mouse
    for verb, typed in [("Set", "Pass"), ("set", "pass"), ("by setting", "with")]:
        advice = re.sub(rf"\b{verb} (?={_CONTROL})", f"{typed} ", advice)
    return re.sub(f"{_CONTROL}( to(?= ))?", lambda one: "--" + re.sub("[ _]", "-", one[1]), advice)


def settings_in(advice_by_mouse: str) -> list[tuple[str, str]]:
    """Each control that it names with a value, and that value as one would type it."""
    found = re.findall(rf'{_CONTROL} to (".*?"|True|False|\d+(?:\.\d+)?)', advice_by_mouse)
    return list(dict.fromkeys((name, value.strip('"')) for name, value in found))


def _as_setting(argument: re.Match) -> str:
    name, value = argument.groups()
    if not value.strip():
        words_follow = value or argument.string.startswith("its ", argument.end())
        return f'"{name}" to ' if words_follow else f'"{name}"'
    if value.isalnum():
        return f'"{name}" to {value}'
    try:
        given = ast.literal_eval(value)
    except (ValueError, SyntaxError):  # a pattern, such as [year, month, day]
        return f'"{name}" to the names of {value[1:-1].replace(",", ";")}'
    if isinstance(given, dict):
        given = [f"{column}={label}" for column, label in given.items()]
    typed = "; ".join(map(str, given)) or "[]" if isinstance(given, list) else given
    return f'"{name}" to "{typed}"'
