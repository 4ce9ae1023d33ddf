use std::collections::HashSet;
use std::path::{Path, PathBuf};

use offing_core::{Headway, LonLat, Result};
use offing_cube::{Catalog, Header, Logged, Variable};
use rayon::prelude::*;

use crate::config::{Config, WaveSource};
use crate::inputs::cache::{Cache, Key};
use crate::inputs::digests::Digests;
use crate::inputs::locate::Files;
use crate::progress::{Progress, under_bar};

/// The way to the series files, through the cache.
#[derive(Clone, Copy)]
pub(crate) struct Reader<'a> {
    pub(crate) cache: &'a Cache,
    pub(crate) digests: &'a Digests,
    pub(crate) progress: &'a dyn Progress,
}

/// What is read from a set of files.
#[derive(Clone, Copy)]
pub(crate) struct Dataset<'a> {
    /// As the cache knows it.
    pub(super) kind: &'static str,
    /// As the progress display names its reading.
    pub(super) label: &'static str,
    variables: &'static [Variable],
    /// Where the config puts a series of one point.
    place: Option<LonLat>,
    /// How a table's columns are chosen, where no provider fixes them.
    columns: Option<&'a Logged>,
}

impl<'a> Dataset<'a> {
    pub(crate) const ERA5: Dataset<'static> = Dataset {
        kind: "era5",
        label: "Reading ERA5",
        variables: offing_era5::ALL_VARIABLES,
        place: None,
        columns: None,
    };

    pub(crate) fn waves(place: Option<LonLat>, columns: &'a Logged) -> Self {
        let variables = offing_waves::VARIABLES;
        Dataset { kind: "waves", label: "Reading waves", variables, place, columns: Some(columns) }
    }

    /// What ends the name of a cell-year in the cache. Only that of a logged table depends on the
    /// keys, and it is named apart from release 0.1's, which chose its columns and times otherwise.
    pub(super) fn ending(&self, is_of_table: impl FnOnce() -> bool) -> String {
        let placed = if self.place.is_some() { "_placed" } else { "" };
        match self.columns.is_some() && is_of_table() {
            true => format!("{placed}_table{}", self.keys_ending()),
            false => placed.to_owned(),
        }
    }

    /// Empty when no key for tables is given.
    fn keys_ending(&self) -> String {
        let given = self.columns.map(Logged::given).filter(|given| !given.is_empty());
        given.map_or(String::new(), |given| {
            format!("_{}", &blake3::hash(format!("{given:?}").as_bytes()).to_hex()[..32])
        })
    }
}

impl Reader<'_> {
    /// Gives every input its true digest, and meanwhile gets the series' headers ready: only one
    /// thread at a time can read NetCDF, so on their own they would leave the others idle.
    pub(crate) fn identify(&self, config: &Config, files: &Files) -> Result<()> {
        let paths = files.all();
        let as_set = |own: &[PathBuf]| own.iter().cloned().collect::<HashSet<PathBuf>>();
        let mut series = vec![(Dataset::ERA5, as_set(&files.era5))];
        if let Some(WaveSource::Files { buoy, columns, .. }) = &config.waves.source {
            series.push((Dataset::waves(*buoy, columns), as_set(&files.waves)));
        }
        let get_header_ready = |path: &Path| {
            for (dataset, _) in series.iter().filter(|(_, own)| own.contains(path)) {
                let key = self.header_key(*dataset, path);
                // A file that fails is tried again in its turn, which reports it.
                if !self.cache.has(&key)
                    && let Ok((_, bytes)) = self.read_header(*dataset, path, &key)
                {
                    self.cache.hold(&key, bytes);
                }
            }
        };
        under_bar(self.progress, "Checksums", |headway| {
            self.digests.complete(&paths, self.cache, headway, get_header_ready)
        })
    }

    pub(crate) fn catalog(
        &self,
        dataset: Dataset,
        paths: &[PathBuf],
        each_file: Headway,
    ) -> Result<Catalog> {
        let read = |path: &PathBuf| {
            let header = self
                .header(dataset, path)?
                .placed(dataset.place)
                .map_err(|error| error.in_file(path))?;
            each_file.complete();
            Ok((path.clone(), header))
        };
        let headers: Vec<Result<_>> = paths.par_iter().map(read).collect();
        Ok(Catalog::new(dataset.variables, headers.into_iter().collect::<Result<_>>()?))
    }

    fn header(&self, dataset: Dataset, path: &Path) -> Result<Header> {
        let key = self.header_key(dataset, path);
        match self.cache.get(&key).and_then(|bytes| serde_json::from_slice(&bytes).ok()) {
            Some(header) => Ok(header),
            None => Ok(self.read_header(dataset, path, &key)?.0),
        }
    }

    fn header_key(&self, dataset: Dataset, path: &Path) -> Key {
        // Release 0.1's, named "header", were read for fewer variables and with fewer checks.
        let item = format!("header_2{}", dataset.keys_ending());
        Key::new(dataset.kind, vec![self.digests.of(path)], &item)
    }

    /// Also gives it as the cache has it.
    fn read_header(&self, dataset: Dataset, path: &Path, key: &Key) -> Result<(Header, Vec<u8>)> {
        let header = Header::read_logged(path, dataset.variables, dataset.columns);
        self.digests.confirm_unchanged(path)?;
        let header = header?;
        let bytes = serde_json::to_vec(&header).unwrap_or_default();
        self.cache.put(key, &bytes);
        Ok((header, bytes))
    }
}
