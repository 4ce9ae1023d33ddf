use std::path::PathBuf;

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
}
