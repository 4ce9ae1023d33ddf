/// Hears how a run is getting on. Calls may come from any thread.
pub trait Progress: Sync {
    /// A piece of work of `steps` steps begins, and the one before it is over.
    fn begin(&self, what: &str, steps: usize);
    /// One step is done.
    fn advance(&self);
}
