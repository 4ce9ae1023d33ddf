//! A study as it was submitted, so that editing its config or adding files does not reach its jobs.

use std::path::{Path, PathBuf};

use offing_core::text::count;
use offing_core::{Error, Notices, Result};
use offing_slurm::{Ended, Folder};
use serde::{Deserialize, Serialize};

use super::work::{Unit, Work};
use crate::config::Config;
use crate::inputs::Files;

const FILE: &str = "plan.json";
const VERSION: &str = env!("CARGO_PKG_VERSION");

#[derive(Serialize, Deserialize)]
pub(crate) struct Frozen {
    version: String,
    config_path: PathBuf,
    config_text: String,
    #[serde(default)]
    overrides: Vec<String>,
    era5: Vec<PathBuf>,
    waves: Vec<PathBuf>,
    pub(crate) work: Work,
    pub(crate) tasks: usize,
}

impl Frozen {
    pub(crate) fn new(config: &Config, files: &Files, work: Work, most_tasks: usize) -> Frozen {
        Frozen {
            version: VERSION.to_owned(),
            config_path: config.path.clone(),
            config_text: config.text.clone(),
            overrides: config.overrides.clone(),
            era5: files.era5.clone(),
            waves: files.waves.clone(),
            tasks: work.units.len().min(most_tasks),
            work,
        }
    }

    pub(crate) fn save(&self, folder: &Folder) -> Result<()> {
        let json = serde_json::to_vec(self)
            .map_err(|error| Error::writing(&folder.path().join(FILE), &error))?;
        folder.write(FILE, &json)
    }

    pub(crate) fn load(folder: &Folder) -> Result<Frozen> {
        let frozen = serde_json::from_slice::<Frozen>(&folder.read(FILE)?).ok();
        frozen.filter(|own| own.version == VERSION).ok_or_else(|| {
            Error::failure(
                "the plan is damaged, or from another version of Offing",
                "Submit the study again.",
            )
            .in_file(folder.path().join(FILE))
        })
    }

    pub(crate) fn thaw(&self, notices: &mut Notices) -> Result<(Config, Files)> {
        let config = Config::from_text(&self.config_path, &self.config_text, &self.overrides)?;
        let mut files = Files::locate(&config, notices)?;
        files.era5.clone_from(&self.era5);
        files.waves.clone_from(&self.waves);
        Ok((config, files))
    }

    /// A job that has waited long must not undo a later run of an edited config, or of newer files.
    pub(crate) fn review_edits(
        &self,
        folder: &Folder,
        out: &Path,
        notices: &mut Notices,
    ) -> Result<()> {
        let is_the_same = |now: Config| {
            let files = Files::locate(&now, &mut Notices::default());
            now.text == self.config_text
                && files.is_ok_and(|files| files.era5 == self.era5 && files.waves == self.waves)
        };
        if Config::load(&self.config_path, &self.overrides).is_ok_and(is_the_same) {
            return Ok(());
        }
        let written = |path: PathBuf| path.metadata().and_then(|file| file.modified()).ok();
        if written(out.join("run.json")) > written(folder.path().join(FILE)) {
            let cause = "the study was changed and run after this job was submitted, so those newer results are kept";
            return Err(
                Error::failure(cause, "Submit again for results from the cluster.").in_file(out)
            );
        }
        notices.note("The config or its list of files has changed since it was submitted. These are the results of the earlier one.");
        Ok(())
    }

    /// A task's share: one unit, or several if the array would be too long.
    pub(crate) fn units_of(&self, task: usize) -> Option<&[Unit]> {
        let start = |task: usize| task * self.work.units.len() / self.tasks;
        (task < self.tasks).then(|| &self.work.units[start(task)..start(task + 1)])
    }

    /// Each task that has not ended well, with its index.
    fn failed_tasks(&self, folder: &Folder) -> Vec<(usize, Ended)> {
        let tasks = folder.tasks(self.tasks).into_iter().enumerate();
        tasks.filter(|(_, task)| task.status != Some(0)).collect()
    }

    /// The first of them, each as its index, its work and its cause.
    pub(crate) fn describe_failures(&self, folder: &Folder) -> Vec<String> {
        const MOST_NAMED: usize = 20;
        let describe = |(index, task): (usize, Ended)| {
            let units = self.units_of(index).unwrap_or_default();
            let first = units.first().map_or(String::new(), |unit| self.work.describe(*unit));
            let more = match units.len() {
                0 | 1 => String::new(),
                all => format!(", and {} more", all - 1),
            };
            format!("{index} ({first}{more}): {}", task.cause())
        };
        self.failed_tasks(folder).into_iter().take(MOST_NAMED).map(describe).collect()
    }

    /// Names each task that has not ended well, with its log.
    pub(crate) fn require_tasks_done(&self, folder: &Folder) -> Result<()> {
        let failed = self.failed_tasks(folder);
        if failed.is_empty() {
            return Ok(());
        }
        let cause = format!(
            "{} of {} failed, so no result was written",
            failed.len(),
            count(self.tasks, "task")
        );
        let advice = failed.iter().find_map(|task| task.1.remedy());
        let advice = advice
            .as_deref()
            .unwrap_or("If Slurm killed a task, ask for more time or memory under [slurm].");
        let tasks: String =
            self.describe_failures(folder).iter().map(|task| format!("\n- Task {task}")).collect();
        let remedy = format!("{advice}\nSubmit again, and only what is missing is redone.{tasks}");
        Err(match failed.iter().any(|task| task.1.status == Some(2)) {
            true => Error::input(cause, remedy),
            false => Error::failure(cause, remedy),
        })
    }
}
