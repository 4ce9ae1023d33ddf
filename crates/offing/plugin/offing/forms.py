"""Parameters that stand for keys of the config, with the schema's help, ranges and defaults."""

from __future__ import annotations

import html
from dataclasses import dataclass
from typing import Any

from qgis.core import (
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
)

from .schema import declared


@dataclass(frozen=True)
class Field:
    """A number or a choice."""

    name: str
    key: str
    label: str
    is_advanced: bool = False

    def parameter(self) -> QgsProcessingParameterDefinition:
        schema = declared(self.key)
        default = schema.get("default")
        label = f"{self.label} ({schema['x-unit']})" if "x-unit" in schema else self.label
        if "enum" in schema:
            parameter = QgsProcessingParameterEnum(
                self.name, label, schema["enum"], False, default, default is None, True
            )
        else:
            kinds = QgsProcessingParameterNumber.Type
            kind = kinds.Integer if schema["type"] == "integer" else kinds.Double
            parameter = QgsProcessingParameterNumber(
                self.name,
                label,
                kind,
                default,
                default is None,
                schema["minimum"],
                schema["maximum"],
            )
            parameter.setMetadata({"widget_wrapper": {"decimals": 4}})
        return explained(parameter, self.key, self.is_advanced)

    def changed(self, value: Any) -> Any:
        """The key's value, or `None` where the config need not have it."""
        schema = declared(self.key)
        if value is not None and "enum" in schema:
            value = named(value, schema["enum"])
        elif value is not None:
            value = int(float(value)) if float(value).is_integer() else float(value)
        return None if value == schema.get("default") else value


def named(value: Any, choices: list[str]) -> str:
    """Processing gives a choice by its index too."""
    text = str(value)
    return choices[int(text)] if text.isdecimal() and int(text) < len(choices) else text


def explained(
    parameter: QgsProcessingParameterDefinition, key: str, is_advanced: bool = False
) -> QgsProcessingParameterDefinition:
    """Its help names the key, as the program's messages do."""
    help_text = f"{declared(key)['description'].replace('`', '')} In a config: {key}."
    parameter.setHelp(html.escape(help_text, quote=False))
    return advanced(parameter) if is_advanced else parameter


def advanced(parameter: QgsProcessingParameterDefinition) -> QgsProcessingParameterDefinition:
    parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
    return parameter


def overrides() -> QgsProcessingParameterString:
    parameter = QgsProcessingParameterString(
        "SET", "Keys to override, one KEY=VALUE a line", None, True, True
    )
    parameter.setHelp("As --set takes them, such as costs.discount_rate=0.07.")
    return parameter
