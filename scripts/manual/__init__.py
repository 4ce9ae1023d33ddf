"""Makes the how-to pages executable, so that their TOML, commands and pictures stay true."""
