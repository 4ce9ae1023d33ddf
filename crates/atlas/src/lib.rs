//! Global Wind Atlas screening.
