"""Offing in QGIS's Processing framework. It starts the `offing` program, and computes nothing."""

from .provider import Plugin


def classFactory(_interface: object) -> Plugin:
    return Plugin()
