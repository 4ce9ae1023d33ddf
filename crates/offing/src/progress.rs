use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use offing_study::Progress;

/// One progress bar on stderr, drawn only on a terminal and wiped when the work ends.
pub(crate) struct Bars(ProgressBar);

impl Bars {
    pub(crate) fn new(visible: bool) -> Bars {
        let bar = if visible { ProgressBar::new(1) } else { ProgressBar::hidden() };
        if let Ok(style) = ProgressStyle::with_template("{msg:16} [{bar:36}] {pos}/{len} {elapsed}")
        {
            bar.set_style(style.progress_chars("=> "));
        }
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(200));
        }
        Bars(bar)
    }
}

impl Progress for Bars {
    fn begin(&self, what: &str, steps: usize) {
        self.0.reset();
        self.0.set_length(steps as u64);
        self.0.set_message(what.to_owned());
    }

    fn advance(&self) {
        self.0.inc(1);
    }
}

impl Drop for Bars {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
