//! Jobs that have been sent.

use std::collections::BTreeSet;
use std::time::Duration;

use offing_core::{Error, Result};
use serde::{Deserialize, Serialize};

use crate::tools::call;
use crate::{Ended, Folder};

const FILE: &str = "jobs.json";

/// Reasons for pending that waiting does not mend. Two that sound so are not among them: without
/// accounting, Slurm 23.11 and later show a sound job as `InvalidAccount` for half a minute, and
/// `PartitionNodeLimit` may mean only that the nodes are drained.
const HOPELESS: [&str; 7] = [
    "PartitionConfig",
    "PartitionTimeLimit",
    "BadConstraints",
    "InvalidQOS",
    "DependencyNeverSatisfied",
    "PerJob",
    "launch failed",
];

/// The jobs of one submission.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Sent {
    name: String,
    /// The array's, if there is one, and then the last job's.
    pub ids: Vec<String>,
    cluster: Option<String>,
}

impl Sent {
    pub(crate) fn new(name: &str) -> Sent {
        Sent { name: name.to_owned(), ..Sent::default() }
    }

    fn of(folder: &Folder) -> Option<Sent> {
        serde_json::from_slice(&folder.read(FILE).ok()?).ok()
    }

    pub(crate) fn save(&self, folder: &Folder) -> Result<()> {
        folder.write(FILE, &serde_json::to_vec(self).unwrap_or_default())
    }

    /// Takes `ID` or `ID;CLUSTER` from among whatever a site's wrapper prints.
    pub(crate) fn add(&mut self, printed: &str) -> Result<()> {
        let mut lines = printed.lines().rev().map(|line| {
            let line = line.trim().trim_start_matches("Submitted batch job ");
            line.split_once(';').map_or((line, None), |(id, cluster)| (id, Some(cluster)))
        });
        let (id, cluster) = lines.find(|line| line.0.parse::<u64>().is_ok()).ok_or_else(|| {
            Error::failure(
                format!("sbatch printed \"{printed}\" in place of a job's id"),
                format!("Cancel what it queued with `scancel --name={}`.", self.name),
            )
        })?;
        self.ids.push(id.to_owned());
        self.cluster = cluster.map(str::to_owned);
        Ok(())
    }

    /// Whether any is pending or running; `None` if the queue does not answer. Jobs that can never
    /// start are cancelled, and are an error.
    pub(crate) fn is_queued(&self) -> Result<Option<bool>> {
        let Some(listed) = self.namesakes() else { return Ok(None) };
        let own = listed.iter().filter(|job| self.ids.contains(&job.0));
        let reasons: Vec<&str> = own.map(|job| job.1.as_str()).collect();
        match reasons.iter().find(|reason| HOPELESS.iter().any(|sign| reason.contains(sign))) {
            None => Ok(Some(!reasons.is_empty())),
            Some(reason) => {
                self.cancel();
                Err(Error::input(
                    format!("Slurm would never start the jobs ({reason}), so they were cancelled"),
                    "Compare cpus, time and run_options under [slurm] with the limits that `sinfo --long` lists, or name another partition or account.",
                ))
            }
        }
    }

    /// The ids of a study's jobs that have not ended. The queue is asked by name, since the record of
    /// the `latest` submission may have gone with the cache.
    pub fn unfinished(name: &str, latest: Option<&Folder>) -> Vec<String> {
        let sent = latest.and_then(Sent::of).unwrap_or_else(|| Sent::new(name));
        // A job stays in the queue for a moment after it has left its status.
        let has_ended = latest.is_some_and(|folder| folder.run().status.is_some());
        let ids = sent.namesakes().into_iter().flatten().map(|job| job.0);
        let ids: BTreeSet<String> =
            ids.filter(|id| !(has_ended && sent.ids.contains(id))).collect();
        ids.into_iter().collect()
    }

    /// Each queued job of this name, with its reason for pending.
    fn namesakes(&self) -> Option<Vec<(String, String)>> {
        let name = format!("--name={}", self.name);
        let listed = self.call("squeue", &["--all", "--noheader", "--format=%F|%r", &name]).ok()?;
        let jobs = listed.lines().filter_map(|line| line.trim().split_once('|'));
        Some(jobs.map(|(id, reason)| (id.to_owned(), reason.to_owned())).collect())
    }

    /// Returns once the last job has ended or both have left the queue.
    pub fn wait(&self, folder: &Folder, on_poll: &dyn Fn()) -> Result<Ended> {
        const MOST_SILENCES: u32 = 30;
        // A shared file system may show a file some time after it was written.
        const LOOKS_AFTER_THE_END: u32 = 5;
        let (mut silences, mut looks, mut pause) = (0, 0, Duration::from_millis(500));
        loop {
            on_poll();
            let ended = folder.run();
            if ended.status.is_some() || looks == LOOKS_AFTER_THE_END {
                return Ok(ended);
            }
            match self.is_queued()? {
                Some(is_queued) => (silences, looks) = (0, if is_queued { 0 } else { looks + 1 }),
                None if silences < MOST_SILENCES => silences += 1,
                None => {
                    let remedy =
                        format!("The jobs go on. Their logs are in {}.", folder.path().display());
                    return Err(Error::try_later("squeue does not answer", remedy));
                }
            }
            std::thread::sleep(pause);
            pause = pause.mul_f64(1.1).min(Duration::from_secs(30));
        }
    }

    pub(crate) fn cancel(&self) {
        // The last job goes first, or it would start when the array ends.
        for id in self.ids.iter().rev() {
            self.call("scancel", &[id]).ok();
        }
    }

    fn call(&self, program: &str, arguments: &[&str]) -> std::io::Result<String> {
        let cluster = self.cluster.iter().map(|name| format!("--clusters={name}"));
        call(
            program,
            &cluster.chain(arguments.iter().map(|own| (*own).to_owned())).collect::<Vec<_>>(),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_are_found_as_sites_print_them() {
        let mut sent = Sent::new("study");
        sent.add("12").unwrap();
        sent.add("Your project has 40 hours left\n13;north\n").unwrap();
        assert_eq!(
            (sent.ids.join(" "), sent.cluster.as_deref()),
            ("12 13".to_owned(), Some("north"))
        );
        assert!(sent.add("Welcome").is_err());
    }
}
