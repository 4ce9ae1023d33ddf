"""A study's config, built from a form and written as TOML."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .refusal import Refusal
from .schema import declared

Table = dict[str, Any]

NAMING_KEYS = ("id", "name", "model", "figure")
# The starts of TOML's strings, lists and tables; its flags; and its numbers.
IS_TOML = re.compile(
    r"""["'[{].*|(true|false|inf|[+-]?(0|[1-9][0-9_]*)(\.[0-9_]+)?([eE][+-]?[0-9]+)?)(\s*#.*)?"""
)


@dataclass(frozen=True)
class Typed:
    """TOML as the user typed it, on one line. The program checks it."""

    text: str


def put(config: Table, key: str, value: Any) -> None:
    """Sets a key as `--set` names it: `name`, `farm.wake` or `turbine.V112.hub_height_m`."""
    section, *rest = (part.strip() for part in key.split("."))
    if not rest:
        config[section] = value
        return
    *pick, name = rest
    is_repeated = "maxItems" in declared(section)
    tables = config.setdefault(section, [{}] if is_repeated else {})
    if not isinstance(tables, (list, dict)) or (pick and not is_repeated):
        raise Refusal(f"{key} cannot be set", f"Give all of {section} on one line, or key by key.")
    table = _picked(tables, key, ".".join(pick)) if isinstance(tables, list) else tables
    table[name] = value


def override(config: Table, line: str) -> None:
    """Writes a line of `--set` into the config, so that the saved one needs no flag."""
    key, equals, text = (part.strip() for part in line.partition("="))
    if not equals:
        raise Refusal(
            f"The setting “{line}” has no value",
            "Write one KEY=VALUE a line, such as costs.discount_rate=0.07.",
        )
    if key == "out":
        raise Refusal("out cannot be set here", "Choose the results folder in its place.")
    put(config, key, Typed(text) if IS_TOML.fullmatch(text) else text)


def as_toml(config: Table) -> str:
    sections = {name: own for name, own in config.items() if _is_section(own)}
    text = _pairs({name: own for name, own in config.items() if name not in sections})
    for name, section in sections.items():
        if isinstance(section, dict):
            text += f"\n[{_key(name)}]\n{_pairs(section)}"
        else:
            text += "".join(f"\n[[{_key(name)}]]\n{_pairs(table)}" for table in section)
    return text


def _picked(tables: list[Table], key: str, pick: str) -> Table:
    names = [next((own[key] for key in NAMING_KEYS if key in own), None) for own in tables]
    pick = pick.strip("\"'")
    if pick in names:
        return tables[names.index(pick)]
    if pick.isdecimal() and 1 <= int(pick) <= len(tables):
        return tables[int(pick) - 1]
    if not pick and len(tables) == 1:
        return tables[0]
    section = key.partition(".")[0]
    known = ", ".join(own if isinstance(own, str) else str(n) for n, own in enumerate(names, 1))
    raise Refusal(
        f"{key} does not name one {section} of this study",
        f"Write {section}.NAME.KEY, where NAME is one of: {known}.",
    )


def _is_section(value: Any) -> bool:
    return isinstance(value[0] if isinstance(value, list) and value else value, dict)


def _pairs(table: Table) -> str:
    return "".join(f"{_key(name)} = {_value(value)}\n" for name, value in table.items())


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else _value(name)


def _value(value: Any) -> str:
    if isinstance(value, Typed):
        return value.text
    if isinstance(value, (bool, int, float)):
        return str(value).lower()
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    text = value.as_posix() if isinstance(value, Path) else str(value)
    # In a path, the program reads an escape such as \t as Windows's separator and a letter.
    return '"' + re.sub(r'["\\\x00-\x1f\x7f]', lambda own: f"\\u{ord(own[0]):04X}", text) + '"'
