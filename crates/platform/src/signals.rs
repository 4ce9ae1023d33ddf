//! Requests to stop.

use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;

use signal_hook::consts::SIGINT;
use signal_hook::flag::register_usize;

use crate::system;

const INTERRUPT: usize = 2;
const TERMINATE: usize = 15;

/// Has Ctrl-C store 2, and SIGTERM 15. Windows cannot send that, so Ctrl-Break stands for it.
pub fn note_signals_in(number: &Arc<AtomicUsize>) -> io::Result<()> {
    register_usize(SIGINT, Arc::clone(number), INTERRUPT)?;
    register_usize(system::REQUEST_TO_END, Arc::clone(number), TERMINATE).map(drop)
}

/// Ends the process at once, so that a shell sees the status 128 plus the number.
pub fn end_by_signal(number: i32) {
    system::end_by_signal(number);
}
