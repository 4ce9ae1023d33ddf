//! Depth classes and distance to shore.
