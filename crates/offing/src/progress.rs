use std::io::{self, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use offing_study::Progress;

use crate::layout::paragraph;

/// One progress bar at a time on stderr, drawn only on a terminal and wiped when its work ends.
pub(crate) struct Bars {
    visible: bool,
    current: Mutex<ProgressBar>,
}

impl Bars {
    pub(crate) fn new(visible: bool) -> Bars {
        Bars { visible, current: Mutex::new(ProgressBar::hidden()) }
    }

    pub(crate) fn clear(&self) {
        self.current().finish_and_clear();
    }

    fn current(&self) -> MutexGuard<'_, ProgressBar> {
        self.current.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Progress for Bars {
    fn begin(&self, what: &str, steps: usize) {
        let mut current = self.current();
        current.finish_and_clear();
        if let (true, Ok(style)) = (
            self.visible,
            ProgressStyle::with_template("{msg:17} [{bar:36}] {percent:>3} % {elapsed}"),
        ) {
            *current = ProgressBar::new(steps as u64)
                .with_style(style.progress_chars("=> "))
                .with_message(what.to_owned())
                .with_finish(ProgressFinish::AndClear);
        }
        if !current.is_hidden() {
            current.enable_steady_tick(Duration::from_millis(200));
        }
    }

    fn advance(&self) {
        self.current().inc(1);
    }

    fn announce(&self, sentence: &str) {
        if self.visible {
            // A reader that has gone away is no reason to abandon the work.
            let note = paragraph(&format!("note: {sentence}"));
            self.current().suspend(|| io::stderr().write_all(note.as_bytes()).ok());
        }
    }
}
