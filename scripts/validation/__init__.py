"""Offing beside the meters of real farms."""
