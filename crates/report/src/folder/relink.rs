//! A QGIS project names its layers by relative paths, which no longer hold once it is moved.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

pub(super) const RELINKED: &str = "relinked.qgz";
/// Far over any project's size.
const MOST_BYTES: u64 = 200 << 20;

/// Writes a working copy beside a project that now lies two folders deeper than it was saved.
pub(super) fn write_relinked(project: &Path) -> io::Result<()> {
    let mut archive = ZipArchive::new(File::open(project)?)?;
    let mut copy = ZipWriter::new(io::Cursor::new(Vec::new()));
    for index in 0..archive.len() {
        let member = archive.by_index(index)?;
        let name = member.name()?.into_owned();
        if !name.ends_with(".qgs") {
            drop(member);
            copy.raw_copy_file(archive.by_index_raw(index)?)?;
            continue;
        }
        if member.size() > MOST_BYTES {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        let xml = io::read_to_string(member.take(MOST_BYTES))?;
        copy.start_file(name, SimpleFileOptions::default())?;
        copy.write_all(relinked(&xml, |file| project.with_file_name(file).is_file()).as_bytes())?;
    }
    std::fs::write(project.with_file_name(RELINKED), copy.finish()?.get_ref())
}

/// A path starts an element's text, an attribute's value or what follows `file:`.
fn relinked(xml: &str, was_kept: impl Fn(&str) -> bool) -> String {
    let mend = |text: &str| {
        let file = text.split(['|', '?', '<', '"']).next().unwrap_or_default();
        match file.strip_prefix("./") {
            Some(name) if !was_kept(name) => format!("../../{}", &text[2..]),
            None if file.starts_with("../") => format!("../../{text}"),
            _ => text.to_owned(),
        }
    };
    xml.split_inclusive(['>', '"', ':']).map(mend).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn paths_lead_back_up_unless_their_files_were_kept_too() {
        let saved = r#"<a source="./offing.gpkg|layername=zones"/><b>./map/a.tif</b><c>file:../x.csv?y</c><d>/abs ./e</d>"#;
        assert_eq!(
            super::relinked(saved, |file| file == "offing.gpkg"),
            r#"<a source="./offing.gpkg|layername=zones"/><b>../../map/a.tif</b><c>file:../../../x.csv?y</c><d>/abs ./e</d>"#
        );
    }
}
