//! How far some long work has come.

use std::sync::{Mutex, PoisonError};

/// A part of a progress bar. Work adds shares of its own part, from any thread, until they sum to 1.
///
/// ```
/// use std::sync::Mutex;
///
/// let done = Mutex::new(0.0);
/// let add = |share: f64| *done.lock().unwrap() += share;
/// offing_core::Headway::to(&add).part(0.5).each_of(4).complete();
/// assert_eq!(*done.lock().unwrap(), 0.125);
/// ```
#[derive(Clone, Copy)]
pub struct Headway<'a> {
    add: &'a (dyn Fn(f64) + Sync),
    weight: f64,
}

impl<'a> Headway<'a> {
    /// For work that nobody watches.
    pub const UNSEEN: Headway<'static> = Headway { add: &|_| (), weight: 0.0 };

    /// The whole of a bar, to which `add` adds a share.
    pub fn to(add: &'a (dyn Fn(f64) + Sync)) -> Headway<'a> {
        Headway { add, weight: 1.0 }
    }

    /// A share of this part.
    #[must_use]
    pub fn part(self, share: f64) -> Headway<'a> {
        Headway { weight: self.weight * share, ..self }
    }

    /// One of so many equal shares.
    #[must_use]
    pub fn each_of(self, steps: usize) -> Headway<'a> {
        self.part(1.0 / steps.max(1) as f64)
    }

    /// Does some work as this part, and then adds what that left unsaid.
    pub fn fill<T>(self, work: impl FnOnce(Headway) -> T) -> T {
        let left = Mutex::new(1.0);
        let add = |share: f64| {
            let mut left = left.lock().unwrap_or_else(PoisonError::into_inner);
            self.part(share.min(*left)).complete();
            *left -= share.min(*left);
        };
        let outcome = work(Headway::to(&add));
        add(1.0);
        outcome
    }

    /// Says that this part is done.
    pub fn complete(self) {
        (self.add)(self.weight);
    }
}
