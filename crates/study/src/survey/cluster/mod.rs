//! The survey's reading, cut into units for Slurm's tasks.

mod frozen;
mod work;

pub(crate) use self::frozen::Frozen;
pub(crate) use self::work::{Work, Worker};
