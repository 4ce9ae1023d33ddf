"""Opens results in the programs that people open them in."""
