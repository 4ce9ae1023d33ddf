"""The generated tables of docs/validation.md: Offing beside real farms, and beside itself."""
