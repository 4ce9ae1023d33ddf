//! `offing qgis-plugin`: the zip that QGIS installs.

use std::fs::{self, File};
use std::io::{self, Cursor, Write};
use std::path::Path;

use offing_core::{Error, Result};
use serde_json::json;
use zip::write::SimpleFileOptions;
use zip::{DateTime, ZipArchive, ZipWriter};

use crate::terminal::print;

macro_rules! sources {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../plugin/offing/", $name)))),*]
    };
}

/// Each file's name and text.
const SOURCES: &[(&str, &str)] = sources![
    "__init__.py",
    "algorithm.py",
    "commands.py",
    "config.py",
    "events.py",
    "forms.py",
    "group.py",
    "holding.py",
    "icon.svg",
    "inputs.py",
    "main_thread.py",
    "program.py",
    "provider.py",
    "rasters.py",
    "refusal.py",
    "saved.py",
    "schema.py",
    "studies.py",
    "suitability.py",
    "values.py",
    "vectors.py",
];

const METADATA: &str = concat!(
    include_str!("../plugin/offing/metadata.txt"),
    "version=",
    env!("CARGO_PKG_VERSION"),
    "\n"
);

pub(crate) fn write(file: &Path) -> Result<()> {
    if file.symlink_metadata().is_ok() && !is_the_plugin(file) {
        let cause = "this exists already, and is not Offing's plugin";
        return Err(Error::input(cause, "Name another file, or remove this one.").in_file(file));
    }
    let catalogue = offing_turbine::catalogue()?;
    let turbines: Vec<&str> = catalogue.iter().map(|entry| entry.turbine.id()).collect();
    let release = json!({ "version": env!("CARGO_PKG_VERSION"), "turbines": turbines }).to_string();
    // With these the forms open before the program is found, and QGIS starts without running it.
    let schema = offing_study::schema();
    let others = [
        ("metadata.txt", METADATA),
        ("LICENSE", include_str!("../../../LICENSE")),
        ("release.json", &release),
        ("schema.json", &schema),
    ];
    (file.parent().map_or(Ok(()), fs::create_dir_all))
        .and_then(|()| fs::write(file, zipped(&[SOURCES, &others].concat())?))
        .map_err(|error| Error::writing(file, &error))?;
    print(&format!(
        "Wrote {}.\nIn QGIS, choose Plugins > Manage and Install Plugins > Install from ZIP.\n\
         Offing then appears in the Processing Toolbox.\n",
        file.display()
    ))
}

/// Of any version.
fn is_the_plugin(file: &Path) -> bool {
    let archive = || ZipArchive::new(File::open(file).ok()?).ok();
    file.is_file()
        && archive().is_some_and(|own| own.index_for_name("offing/release.json").is_some())
}

/// Every file has one date, so that the bytes repeat.
fn zipped(files: &[(&str, &str)]) -> io::Result<Vec<u8>> {
    let options = SimpleFileOptions::default().last_modified_time(DateTime::default());
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        archive.start_file(format!("offing/{name}"), options)?;
        archive.write_all(text.as_bytes())?;
    }
    Ok(archive.finish()?.into_inner())
}
