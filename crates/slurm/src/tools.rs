//! Slurm's commands, and what it tells a job.

use std::io;
use std::num::NonZeroUsize;
use std::process::{Command, Stdio};

use offing_core::{Error, Result};

/// In the order of preference. The first is unset without `--cpus-per-task`.
const CPU_VARIABLES: [&str; 2] = ["SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"];
const USUAL_ARRAY_SIZE: usize = 1001;

/// The CPUs that Slurm gave this process, which may be fewer than it can see.
pub fn given_cpus() -> Option<NonZeroUsize> {
    CPU_VARIABLES.iter().find_map(|name| std::env::var(name).ok()?.trim().parse().ok())
}

/// Refuses a machine that cannot send jobs.
pub fn require_sbatch() -> Result<()> {
    let folders = std::env::var_os("PATH").unwrap_or_default();
    match std::env::split_paths(&folders).any(|folder| folder.join("sbatch").is_file()) {
        true => Ok(()),
        false => Err(Error::failure(
            "sbatch is not on the PATH, so this machine cannot send jobs to Slurm",
            "Submit from the cluster's login node, perhaps after `module load slurm`. Here, use `offing run`, or see the calls with --dry-run.",
        )),
    }
}

/// The most tasks that the cluster takes in one array. It is 0 if arrays are turned off.
pub fn longest_array() -> usize {
    let config = call("scontrol", &["show".to_owned(), "config".to_owned()]);
    array_limit(&config.unwrap_or_default())
}

fn array_limit(config: &str) -> usize {
    let value = |key: &str| -> Option<usize> {
        let after = config.split_once(key)?.1.trim_start_matches([' ', '=']);
        after.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
    };
    // Every task counts as a job, and the queue has other users.
    let others = [value("max_array_tasks"), value("MaxJobCount").map(|jobs| jobs / 2)];
    others.into_iter().flatten().fold(value("MaxArraySize").unwrap_or(USUAL_ARRAY_SIZE), usize::min)
}

/// Whether a variable of the user's, or of a job that this runs in, must be kept from Slurm's
/// commands. Defaults such as `SBATCH_ACCOUNT` are the user's to set.
fn interferes(variable: &str) -> bool {
    // These would block the submit, divert a task's log, or turn the last job into an array.
    const OF_OWN_OPTIONS: [&str; 3] = ["SBATCH_WAIT", "SBATCH_ERROR", "SBATCH_ARRAY_INX"];
    // These narrow which jobs are listed or cancelled.
    const FILTERS: [&str; 2] = ["SQUEUE_", "SCANCEL_"];
    CPU_VARIABLES.contains(&variable)
        || OF_OWN_OPTIONS.contains(&variable)
        || FILTERS.iter().any(|prefix| variable.starts_with(prefix))
}

/// What a command printed, or why it failed.
pub(crate) fn call(program: &str, arguments: &[String]) -> io::Result<String> {
    let mut command = Command::new(program);
    for (name, _) in std::env::vars_os().filter(|pair| interferes(&pair.0.to_string_lossy())) {
        command.env_remove(name);
    }
    let output = command.args(arguments).stdin(Stdio::null()).output()?;
    let text = |bytes| String::from_utf8_lossy(bytes).trim().to_owned();
    match output.status.success() {
        true => Ok(text(&output.stdout)),
        false => Err(io::Error::other(text(&output.stderr).replace('\n', "; "))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_limit_holds() {
        assert_eq!(array_limit(""), 1001);
        assert_eq!(array_limit("MaxArraySize            = 4\nMaxJobCount = 10000"), 4);
        assert_eq!(array_limit("MaxArraySize = 40001\nMaxJobCount = 10000"), 5000);
        assert_eq!(
            array_limit("MaxArraySize = 1001\nSchedulerParameters = a,max_array_tasks=50,b"),
            50
        );
    }
}
