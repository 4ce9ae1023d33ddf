use std::path::{Path, PathBuf};

use offing_core::{LonLat, Result};
use offing_cube::{Catalog, Header, Variable};
use rayon::prelude::*;

use crate::Progress;
use crate::cache::{Cache, Key};
use crate::inputs::Digests;

/// The way to the series files, through the cache.
#[derive(Clone, Copy)]
pub(crate) struct Reader<'a> {
    pub(crate) cache: &'a Cache,
    pub(crate) digests: &'a Digests,
    pub(crate) progress: &'a dyn Progress,
}

/// What is read from a set of files.
#[derive(Clone, Copy)]
pub(crate) struct Dataset {
    /// As the cache knows it.
    pub(super) kind: &'static str,
    /// As the progress display names its reading.
    pub(super) label: &'static str,
    variables: &'static [Variable],
    /// Where the config puts a series of one point.
    pub(super) place: Option<LonLat>,
}

impl Dataset {
    pub(crate) const ERA5: Dataset = Dataset {
        kind: "era5",
        label: "Reading ERA5",
        variables: offing_era5::VARIABLES,
        place: None,
    };

    pub(crate) fn waves(place: Option<LonLat>) -> Dataset {
        Dataset { kind: "waves", label: "Reading waves", variables: offing_waves::VARIABLES, place }
    }
}

impl Reader<'_> {
    pub(crate) fn catalog(&self, dataset: Dataset, paths: &[PathBuf]) -> Result<Catalog> {
        let read = |path: &PathBuf| {
            let header = self
                .header(dataset, path)?
                .placed(dataset.place)
                .map_err(|error| error.in_file(path))?;
            self.progress.advance();
            Ok((path.clone(), header))
        };
        let headers: Vec<Result<_>> = paths.par_iter().map(read).collect();
        Ok(Catalog::new(dataset.variables, headers.into_iter().collect::<Result<_>>()?))
    }

    fn header(&self, dataset: Dataset, path: &Path) -> Result<Header> {
        let key = Key::new(dataset.kind, vec![self.digests.of(path)], "header");
        if let Some(header) =
            self.cache.get(&key).and_then(|bytes| serde_json::from_slice(&bytes).ok())
        {
            return Ok(header);
        }
        let header = Header::read(path, dataset.variables);
        self.digests.confirm_unchanged(path)?;
        let header = header?;
        if let Ok(bytes) = serde_json::to_vec(&header) {
            self.cache.put(&key, &bytes);
        }
        Ok(header)
    }
}
