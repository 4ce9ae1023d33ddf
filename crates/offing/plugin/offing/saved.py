"""A form's study on the disk: its config, and the layers that had to be exported for it.

The program runs a draft, which becomes the config once its results are published. An exported file
is named for its content, so those of the earlier config stay as they are until then.
"""

from __future__ import annotations

import hashlib
import itertools
import uuid
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

CONFIG = "study.toml"
INPUTS = "study-inputs"
HEADING = (
    "# Saved by Offing's QGIS plugin. `offing run` on this file repeats the study.\n"
    "# Once you edit it, the plugin leaves it alone. Digest: "
)
DIGEST_DIGITS = 12


class SavedStudy:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.draft = folder / f".study-{uuid.uuid4().hex}.toml"
        self.config: Path | None = None

    def __enter__(self) -> SavedStudy:
        self._is_new = not self.folder.exists()
        (self.folder / INPUTS).mkdir(parents=True, exist_ok=True)
        return self

    def __exit__(self, *_: object) -> None:
        # What cannot be removed now, the next run removes.
        with suppress(OSError):
            self.draft.unlink(missing_ok=True)
            self._remove_unused_inputs()
            (self.folder / INPUTS).rmdir()
            if self._is_new:
                self.folder.rmdir()

    def export(self, name: str, write: Callable[[Path], object]) -> Path:
        """Has `write` make a file. Gives its path from the config."""
        with TemporaryDirectory(prefix=".", dir=self.folder / INPUTS) as staging:
            staged = Path(staging, name)
            write(staged)
            digest = _digest_of(staged)
            # The user may have changed the file of the usual name.
            names = (
                self.folder / INPUTS / f"{staged.stem}-{digest[:digits]}{staged.suffix}"
                for digits in range(DIGEST_DIGITS, len(digest))
            )
            path = next(own for own in names if not own.exists() or _is_as_exported(own))
            if not path.exists():
                staged.rename(path)
        return path.relative_to(self.folder)

    def write_draft(self, toml: str) -> None:
        self.draft.write_bytes(_with_heading(f"\n{toml}".encode()))

    def keep(self) -> None:
        """Makes the draft the config, under the first name that holds nothing of the user's."""
        names = itertools.chain([CONFIG], (f"study-{n}.toml" for n in itertools.count(2)))
        paths = (self.folder / name for name in names)
        self.config = next(own for own in paths if not own.exists() or _is_as_saved(own))
        self.draft.replace(self.config)

    def _remove_unused_inputs(self) -> None:
        # Without its zeros, UTF-16 shows these names too.
        configs = [own.read_bytes().replace(b"\0", b"") for own in self.folder.glob("*.toml")]
        for path in (self.folder / INPUTS).iterdir():
            is_named = any(path.name.encode() in config for config in configs)
            if not is_named and _is_as_exported(path):
                path.unlink()


def _with_heading(body: bytes) -> bytes:
    return f"{HEADING}{hashlib.sha256(body).hexdigest()[:DIGEST_DIGITS]}\n".encode() + body


def _is_as_saved(path: Path) -> bool:
    text = path.read_bytes() if path.is_file() else b""
    return text == _with_heading(text[len(_with_heading(b"")) :])


def _is_as_exported(path: Path) -> bool:
    digits = path.stem.rpartition("-")[2]
    return len(digits) >= DIGEST_DIGITS and path.is_file() and _digest_of(path).startswith(digits)


def _digest_of(path: Path) -> str:
    digest = hashlib.sha256()
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            digest.update(block)
    return digest.hexdigest()
