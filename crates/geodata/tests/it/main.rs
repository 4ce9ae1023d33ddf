//! Shapes, vectors and rasters on small synthetic files, and on providers' own.
#![allow(clippy::unwrap_used, reason = "a failed step here is a failed test")]

mod distances;
mod offline;
mod rasters;
mod shapes;
mod support;
mod vectors;
