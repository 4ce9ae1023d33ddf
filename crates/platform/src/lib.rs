//! All that differs between Linux, macOS and Windows. `scripts/portable` keeps it out of other crates.
//!
//! `unix.rs` and `windows.rs` offer the same few items. The rest is built and tested on every system.

mod disk;
mod held;
mod signals;
mod stamp;
#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

pub use disk::{free_bytes, send_to_disk};
pub use held::{is_database_open, require_replaceable};
pub use signals::{end_by_signal, note_signals_in};
pub use stamp::Stamp;
