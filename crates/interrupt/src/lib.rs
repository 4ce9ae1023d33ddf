//! A clean end on Ctrl-C or SIGTERM, which on Windows is Ctrl-Break.
//!
//! The work is never asked to stop, since one call into GDAL or HDF5 can outlast anyone's patience.
//! A thread of its own undoes what is half done, and then ends the process as the signal would have.
//! In a program that does not call [`watch`], nothing here has any effect.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError, RwLock, RwLockReadGuard};
use std::time::Duration;
use std::{io, thread};

/// Something to undo if the process is interrupted before this is dropped.
#[derive(Debug)]
#[must_use]
pub struct Undo(u64);

type Action = Box<dyn FnOnce() + Send>;

/// The signal's number, or 0.
static SIGNAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);
/// Shared by the steps that must not be cut short.
static STEPS: RwLock<()> = RwLock::new(());
static ACTIONS: Mutex<BTreeMap<u64, Action>> = Mutex::new(BTreeMap::new());

/// The process ends by then even if a disk or a pipe hangs.
const PATIENCE: Duration = Duration::from_millis(1700);

/// Starts to watch for the signals. `last_words` gets the signal's number once all is undone.
pub fn watch(last_words: impl FnOnce(i32) + Send + 'static) -> io::Result<()> {
    thread::Builder::new().spawn(move || {
        while SIGNAL.load(Ordering::SeqCst) == 0 {
            thread::sleep(Duration::from_millis(25));
        }
        let signal = SIGNAL.load(Ordering::SeqCst) as i32;
        let end = move || offing_platform::end_by_signal(signal);
        let in_any_case = move || {
            thread::sleep(PATIENCE);
            end();
        };
        thread::Builder::new().spawn(in_any_case).ok();
        let _no_more_steps = STEPS.write();
        let mut actions = actions();
        std::mem::take(&mut *actions).into_values().rev().for_each(|undo| undo());
        last_words(signal);
        end();
    })?;
    offing_platform::note_signals_in(&SIGNAL)
}

/// Does a short step whole, or after a signal never starts it. Steps must not nest.
pub fn uninterrupted<T>(step: impl FnOnce() -> T) -> T {
    let _step = begin_step();
    step()
}

/// Call this when only the outcome is left to report. After a signal it never returns, so that the
/// process has one outcome.
pub fn finish() {
    std::mem::forget(begin_step());
}

impl Undo {
    /// `action` runs while the other threads are still at work.
    pub fn by(action: impl FnOnce() + Send + 'static) -> Undo {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        let number = NEXT.fetch_add(1, Ordering::Relaxed);
        actions().insert(number, Box::new(action));
        Undo(number)
    }
}

impl Drop for Undo {
    fn drop(&mut self) {
        actions().remove(&self.0);
    }
}

fn begin_step() -> RwLockReadGuard<'static, ()> {
    while SIGNAL.load(Ordering::SeqCst) != 0 {
        thread::park();
    }
    STEPS.read().unwrap_or_else(PoisonError::into_inner)
}

fn actions() -> MutexGuard<'static, BTreeMap<u64, Action>> {
    ACTIONS.lock().unwrap_or_else(PoisonError::into_inner)
}
