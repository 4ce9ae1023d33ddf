//! Sends a job array and a last job to Slurm, and tells what became of them.
//!
//! Many clusters keep no accounts, and the queue forgets a job within minutes. So each job leaves its
//! exit status in a file, and the queue is asked only whether a job is still in it.

mod folder;
mod jobs;
mod queue;
mod tools;

pub use folder::{Ended, Folder};
pub use jobs::{Jobs, OWN_OPTIONS, Settings};
pub use queue::Sent;
pub use tools::{given_cpus, longest_array, require_sbatch};
