use std::io::Read;
use std::path::{Path, PathBuf};

use offing_core::Result;

use crate::library::damaged;

/// Which features of which file to read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct VectorSource {
    /// The file.
    pub path: PathBuf,
    /// The layer, where the file has several.
    pub layer: Option<String>,
    /// An OGR attribute filter: the config's `where`.
    pub filter: Option<String>,
    /// The coordinate system of a file that states none.
    pub crs: Option<String>,
}

impl VectorSource {
    /// The file, then those beside it that decide what is read. For a folder, the files in it.
    pub fn files(&self) -> Vec<PathBuf> {
        if let Ok(entries) = self.path.read_dir() {
            let paths = entries.flatten().map(|entry| entry.path());
            let mut files: Vec<PathBuf> = paths.filter(|path| path.is_file()).collect();
            files.sort();
            return files;
        }
        let extension = self.path.extension().unwrap_or_default().to_ascii_lowercase();
        let sidecars: &[&str] = match extension.to_str() {
            Some("shp") => &["shx", "dbf", "prj", "cpg"],
            Some("tab") => &["dat", "map", "id"],
            Some("mif") => &["mid"],
            Some("csv") => &["csvt", "prj"],
            Some("gml") => &["xsd", "gfs"],
            Some("gpkg") => &["gpkg-wal"],
            _ => &[],
        };
        let found = sidecars.iter().filter_map(|&sidecar| {
            let spellings = [sidecar.to_owned(), sidecar.to_uppercase()];
            spellings.into_iter().map(|e| self.path.with_extension(e)).find(|path| path.is_file())
        });
        std::iter::once(self.path.clone()).chain(found).collect()
    }

    /// GDAL takes a shapefile's damaged .dbf or .prj for an absent one, and says nothing.
    pub(super) fn check_sidecars(&self) -> Result<()> {
        for file in self.files() {
            let is_whole = match file.extension().unwrap_or_default().to_ascii_lowercase().to_str()
            {
                Some("dbf") => is_whole_table(&file),
                Some("prj") => is_whole_definition(&file),
                _ => continue,
            };
            if !is_whole.unwrap_or(false) {
                return Err(damaged(&format!("{} is not whole", file.display())));
            }
        }
        Ok(())
    }
}

/// A dBASE header gives the number of records, its own length and a record's.
fn is_whole_table(path: &Path) -> std::io::Result<bool> {
    let mut file = std::fs::File::open(path)?;
    let mut header = [0; 12];
    file.read_exact(&mut header)?;
    let number = |bytes: &[u8]| bytes.iter().rfold(0, |sum, &byte| sum << 8 | u64::from(byte));
    let length = number(&header[8..10]) + number(&header[4..8]) * number(&header[10..12]);
    Ok(file.metadata()?.len() >= length)
}

fn is_whole_definition(path: &Path) -> std::io::Result<bool> {
    let text = std::fs::read(path)?;
    let count = |bracket| text.iter().filter(|&&byte| byte == bracket).count();
    Ok(!text.is_empty() && count(b'[') == count(b']'))
}
