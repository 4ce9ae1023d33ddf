//! The files that a study reads: finding them, and recording what they were.

mod advice;
mod digests;
mod locate;

pub(crate) use digests::Digests;
pub(crate) use locate::{Files, is_on_disk, series_on_disk};
