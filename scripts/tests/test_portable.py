"""scripts/portable, the lint that keeps code for one system in crates/platform."""

import subprocess

import pytest
from conftest import ROOT


def lint(folder, name, text):
    (folder / name).parent.mkdir(parents=True)
    (folder / name).write_text(text + "\n")
    command = [ROOT / "scripts/portable", folder]
    return subprocess.run(command, capture_output=True, text=True, check=False)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("src/a.rs", "use std::os::unix::fs::MetadataExt;"),
        ("src/a.rs", "use std::{io, os::fd::AsRawFd};"),
        ("src/a.rs", "use std::os::windows::fs::OpenOptionsExt;"),
        ("src/a.rs", "#[cfg(not(unix))]"),
        ("src/a.rs", '#[cfg(all(test, target_os = "linux"))]'),
        ("src/a.rs", "#[cfg(any(\n    unix,\n    test\n))]"),
        ("src/a.rs", "if cfg!(windows) {}"),
        ("src/a.rs", "cfg_select! {\n    unix => {}\n}"),
        ("src/a.rs", '#[cfg_attr(windows, path = "b.rs")]'),
        ("src/a.rs", "rustix::fs::statvfs(folder)"),
        ("src/a.rs", 'fs::read("/proc/meminfo")'),
        ("src/a.rs", 'env::var_os("HOME")'),
        ("tests/platform/a.rs", "libc::kill(id, 15)"),
        ("Cargo.toml", "signal-hook.workspace = true"),
        ("Cargo.toml", "[target.'cfg(unix)'.dependencies]"),
    ],
)
def test_code_for_one_system_passes_only_in_its_crate(tmp_path, name, text):
    assert lint(tmp_path, f"platform/{name}", text).returncode == 0
    refused = lint(tmp_path, f"report/{name}", text)
    assert refused.returncode == 1
    assert f"report/{name}:" in refused.stderr


@pytest.mark.parametrize(
    "text",
    [
        "times_s.windows(2)",
        "Access {\n    calms,\n    windows,\n}",
        '#[cfg_attr(windows, ignore = "needs ulimit")]',
    ],
)
def test_portable_code_passes(tmp_path, text):
    assert lint(tmp_path, "report/src/a.rs", text).returncode == 0
