use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

/// A result whose error a user can act on.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Whose move it is. The command line turns this into the exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The config or an input file is wrong.
    Input,
    /// Nothing is wrong, but the work cannot be done yet.
    TryLater,
    /// Anything else, such as a full disk.
    Failure,
}

/// An error that names the file, the place in it, the cause and the remedy.
///
/// ```
/// use offing_core::Error;
///
/// let error = Error::input("the speed is negative", "Give speeds in m/s.");
/// assert_eq!(
///     error.at("line 3").in_file("curve.csv").to_string(),
///     "curve.csv, line 3: the speed is negative\nGive speeds in m/s."
/// );
/// ```
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

impl Error {
    /// A wrong config or input. `cause` is a lower-case clause, `remedy` a whole sentence.
    pub fn input(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, cause.into(), remedy.into())
    }

    /// Work that has to wait.
    pub fn try_later(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self::new(ErrorKind::TryLater, cause.into(), remedy.into())
    }

    /// A failure that is not the input's fault.
    pub fn failure(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self::new(ErrorKind::Failure, cause.into(), remedy.into())
    }

    /// An input file that could not be opened or read.
    pub fn reading(path: &Path, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound => Self::input(
                "the file does not exist",
                "Download it or correct the path. Paths in a config are relative to the config.",
            ),
            io::ErrorKind::IsADirectory => {
                Self::input("this is a folder, not a file", "Name the file inside it.")
            }
            _ => Self::input(
                format!("the file cannot be read: {error}"),
                "Check its permissions and that it is whole.",
            ),
        }
        .in_file(path)
    }

    /// A file or folder that could not be written.
    pub fn writing(path: &Path, reason: &dyn fmt::Display) -> Self {
        Self::failure(
            format!("cannot write here: {reason}"),
            "Check the free space and the folder's permissions, or choose another folder.",
        )
        .in_file(path)
    }

    /// Names the file, unless a deeper caller already has.
    #[must_use]
    pub fn in_file(mut self, path: impl Into<PathBuf>) -> Self {
        self.0.file.get_or_insert_with(|| path.into());
        self
    }

    /// Names the file in place of a temporary copy that the user never saw.
    #[must_use]
    pub fn instead_in_file(mut self, path: impl Into<PathBuf>) -> Self {
        self.0.file = Some(path.into());
        self
    }

    /// Names the place (a line, key, variable or feature), unless a deeper caller already has.
    #[must_use]
    pub fn at(mut self, place: impl Into<String>) -> Self {
        self.0.place.get_or_insert_with(|| place.into());
        self
    }

    /// Adds a sentence to the remedy, for a caller who knows more about what the file is for.
    #[must_use]
    pub fn and_remedy(mut self, sentence: &str) -> Self {
        self.0.remedy = format!("{} {sentence}", self.0.remedy);
        self
    }

    /// Puts what could not be done before the cause.
    #[must_use]
    pub fn within(mut self, undone: &str) -> Self {
        self.0.cause = format!("{undone}: {}", self.0.cause);
        self
    }

    /// Whether it names a file.
    pub fn has_file(&self) -> bool {
        self.0.file.is_some()
    }

    /// Whose move it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The file, the place and the cause, without the remedy.
    pub fn summary(&self) -> String {
        let Details { file, place, cause, .. } = &*self.0;
        match (file, place) {
            (Some(file), Some(place)) => format!("{}, {place}: {cause}", file.display()),
            (Some(file), None) => format!("{}: {cause}", file.display()),
            (None, Some(place)) => format!("{place}: {cause}"),
            (None, None) => cause.clone(),
        }
    }

    /// The file, if it names one.
    pub fn file(&self) -> Option<&Path> {
        self.0.file.as_deref()
    }

    /// The place in the file, if it names one.
    pub fn place(&self) -> Option<&str> {
        self.0.place.as_deref()
    }

    /// The line, where the place is one. Every reader of text names it as "line 3".
    pub fn line(&self) -> Option<usize> {
        self.place()?.strip_prefix("line ")?.parse().ok()
    }

    /// What is wrong, without where.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// What to do about it.
    pub fn remedy(&self) -> &str {
        &self.0.remedy
    }

    fn new(kind: ErrorKind, cause: String, remedy: String) -> Self {
        Self(Box::new(Details { kind, file: None, place: None, cause, remedy }))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{}", self.summary(), self.remedy())
    }
}

impl std::error::Error for Error {}

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    file: Option<PathBuf>,
    place: Option<String>,
    cause: String,
    remedy: String,
}
