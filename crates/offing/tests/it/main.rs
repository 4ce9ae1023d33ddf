//! Runs the `offing` binary as a user would.
#![allow(clippy::unwrap_used, clippy::panic, reason = "a failed step here is a failed test")]

mod bad_input;
mod cases;
mod commands;
mod definitions;
mod interruptions;
mod reruns;
mod support;
