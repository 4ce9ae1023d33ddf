//! Power curves, hub heights and yield.
