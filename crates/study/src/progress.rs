use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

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
    let bar = Mutex::new(Bar { steps, work_left: 1.0, bar_left: 1.0, has_moved: false });
    let show = |change: &dyn Fn(&mut Bar)| {
        let mut bar = bar.lock().unwrap_or_else(PoisonError::into_inner);
        let before = bar.steps_done();
        change(&mut bar);
        (before..bar.steps_done()).for_each(|_| progress.advance());
    };
    let add = |share: f64| show(&|bar| bar.add(share));
    let outcome = std::thread::scope(|scope| {
        let (_working, ended) = channel::<()>();
        // A bar of fewer steps counts things, and must count true.
        if steps == STEPS {
            scope.spawn(move || {
                while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                    show(&Bar::tick);
                }
            });
        }
        work(Headway::to(&add))
    });
    outcome.inspect(|_| add(1.0))
}

const TICK: Duration = Duration::from_millis(500);

/// A call into a library tells nothing until it returns: GDAL reads all of a GeoJSON file merely
/// to open it. Meanwhile the bar creeps on, and the rest of the work fills what that leaves.
struct Bar {
    steps: usize,
    work_left: f64,
    bar_left: f64,
    has_moved: bool,
}

impl Bar {
    fn add(&mut self, share: f64) {
        let before = self.steps_done();
        let work_left = (self.work_left - share).max(0.0);
        self.bar_left *= work_left / self.work_left.max(f64::MIN_POSITIVE);
        self.work_left = work_left;
        self.has_moved |= self.steps_done() > before;
    }

    fn tick(&mut self) {
        if !std::mem::take(&mut self.has_moved) && self.steps_done() + 2 < self.steps {
            self.bar_left *= 0.995;
        }
    }

    /// Shares that make up a whole step may sum to a hair less.
    fn steps_done(&self) -> usize {
        ((1.0 - self.bar_left) * self.steps as f64 + 1e-6) as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_silent_bar_creeps_but_only_its_work_fills_it() {
        let mut bar = Bar { steps: STEPS, work_left: 1.0, bar_left: 1.0, has_moved: false };
        bar.add(0.2);
        bar.tick();
        assert_eq!(bar.steps_done(), 200);
        bar.tick();
        assert_eq!(bar.steps_done(), 204);
        bar.add(0.4);
        assert_eq!(bar.steps_done(), 602);
        (0..10_000).for_each(|_| bar.tick());
        assert!(bar.steps_done() < STEPS);
        bar.add(1.0);
        assert_eq!(bar.steps_done(), STEPS);
    }
}
