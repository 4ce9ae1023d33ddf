//! Headway for a call into a library that tells none.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use offing_core::Headway;

/// Moves the bar while `work` lasts, ever more slowly and never past half. Also gives the share of
/// the bar that this took.
pub(super) fn creeping<T>(headway: Headway, work: impl FnOnce() -> T) -> (T, f64) {
    const TICK: Duration = Duration::from_millis(500);
    const TICKS_TO_A_QUARTER: f64 = 60.0;
    let (working, ended) = channel::<()>();
    std::thread::scope(|scope| {
        let ticker = scope.spawn(move || {
            let (mut ticks, mut share) = (0.0, 0.0);
            while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                ticks += 1.0;
                let now = 0.5 * ticks / (ticks + TICKS_TO_A_QUARTER);
                headway.part(now - std::mem::replace(&mut share, now)).complete();
            }
            share
        });
        let outcome = work();
        drop(working);
        (outcome, ticker.join().unwrap_or(0.0))
    })
}
