use std::sync::{Mutex, PoisonError};

use offing_core::{Headway, Result};

/// Hears how a run is getting on. Calls may come from any thread.
pub trait Progress: Sync {
    /// A piece of work of `steps` steps begins, and the one before it is over.
    fn begin(&self, what: &str, steps: usize);
    /// One step is done.
    fn advance(&self);
    /// A sentence that cannot wait for the run's end.
    fn announce(&self, _sentence: &str) {}
}

/// Fine enough that an hour's work shows a step every few seconds.
pub(crate) const STEPS: usize = 1000;

/// Does some work under a bar of its own, which is full when that succeeds.
pub(crate) fn under_bar<T>(
    progress: &dyn Progress,
    what: &str,
    work: impl FnOnce(Headway) -> Result<T>,
) -> Result<T> {
    under_bar_of(STEPS, progress, what, work)
}

pub(crate) fn under_bar_of<T>(
    steps: usize,
    progress: &dyn Progress,
    what: &str,
    work: impl FnOnce(Headway) -> Result<T>,
) -> Result<T> {
    progress.begin(what, steps);
    // Shares that make up a whole step may sum to a hair less.
    let steps_at = |share: f64| (share.min(1.0) * steps as f64 + 1e-6) as usize;
    let done = Mutex::new(0.0);
    let add = |share: f64| {
        let mut done = done.lock().unwrap_or_else(PoisonError::into_inner);
        (steps_at(*done)..steps_at(*done + share)).for_each(|_| progress.advance());
        *done += share;
    };
    work(Headway::to(&add)).inspect(|_| add(1.0))
}
