"""Rewords the library's messages for Python. They name the program's options, where a caller has keywords."""
from __future__ import annotations

import re

_SWITCHES = ("best", "exact", "small")
_PLACEHOLDERS = ("N", "NAME")
_OPTION = re.compile(r"""
    (?<!\w)'[^']*' | "[^"]*"                                         # the user's own text
    | `(?P<command>[a-z]+)\ --(?P<switch>[a-z]+)`
    | (?<![^\s(])--(?P<name>[a-z]+(?:-[a-z]+)*)(?![\w/-]|\.\w)
      (?:\ (?P<value>N|NAME|\d+|all|comma|point|plain|pcmax|bpplib|orlib|swf)\b
        |(?P<bare>(?=:|\ must\b|\ takes\b|\ is\ required|\ ')))?
""", re.VERBOSE)


def _reword(found: re.Match[str]) -> str:
    if found["command"]:
        return f"{found['command']}({found['switch']}=True)"
    if not found["name"]:
        return found[0]
    name, value = found["name"].replace("-", "_"), found["value"] or ""
    if found["bare"] is not None:
        return name
    if name.startswith("no_"):
        return f"{name.removeprefix('no_')}=False"
    if name in _SWITCHES:
        return f"{name}=True {value}".rstrip()
    return f'{name}="{value}"' if value.isalpha() and value not in _PLACEHOLDERS else f"{name}={value}"


def with_keywords(message: str) -> str:
    """Turns `--claim` into `claim=`, `--best` into `best=True`, and `--decimal comma` into `decimal="comma"`."""
    return _OPTION.sub(_reword, message)
