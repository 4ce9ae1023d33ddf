use std::path::PathBuf;

/// What the command line may change about a run.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Keys to override, each as `KEY=VALUE`.
    pub set: Vec<String>,
    /// The results folder, in place of the config's.
    pub out: Option<PathBuf>,
    /// Whether a warning that the config does not allow is an error.
    pub strict: bool,
    /// Whether to do without the cache.
    pub no_cache: bool,
    /// The folder of a Slurm submission, whose frozen config and files are used.
    #[doc(hidden)]
    pub submission: Option<PathBuf>,
}
