//! `offing task`: one of a submission's tasks.

use std::path::Path;

use offing_core::{Error, Headway, Notices, Result};
use offing_slurm::Folder;

use crate::design::map_turbines;
use crate::inputs::cache::Cache;
use crate::inputs::store::{Dataset, Reader};
use crate::inputs::{Digests, Plan};
use crate::progress::Progress;
use crate::survey::cluster::{Frozen, Worker};

/// Does one task of a submission, and says each unit as it starts.
pub fn task(
    submission: &Path,
    index: usize,
    progress: &dyn Progress,
    say: &dyn Fn(&str),
) -> Result<()> {
    let frozen = Frozen::load(&Folder::at(submission))?;
    let units = frozen.units_of(index).ok_or_else(|| {
        Error::input(format!("there is no task {index}"), "Submit the study again.")
            .in_file(submission)
    })?;
    // The run gives the study's warnings, once.
    let notices = &mut Notices::default();
    let (config, files) = frozen.thaw(notices)?;
    let cache = Cache::open(Some(&config.cache_dir));
    cache.require_writable()?;
    let digests = Digests::recall(&files, &cache)?;
    let reader = Reader { cache: &cache, digests: &digests, progress };
    let plan = Plan::open(&config, &files, reader, notices)?;
    let turbines = map_turbines(&config, &plan)?;
    for unit in units {
        say(&format!("Reading {}", frozen.work.describe(*unit)));
        let [era5, waves] = frozen.work.sources(*unit, &plan);
        let sources: Vec<&Path> = era5.iter().chain(&waves).map(AsRef::as_ref).collect();
        digests.complete(&sources, &cache, Headway::UNSEEN, |_| ())?;
        // Under their digests, the run will find these headers too.
        reader.catalog(Dataset::ERA5, &era5, Headway::UNSEEN)?;
        plan.waves
            .as_ref()
            .map(|files| reader.catalog(files.dataset(), &waves, Headway::UNSEEN))
            .transpose()?;
        Worker::new(&config, &plan, &turbines, reader).fill(&frozen.work, *unit)?;
    }
    Ok(())
}
