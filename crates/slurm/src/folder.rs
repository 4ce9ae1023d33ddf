//! One submission's scripts, logs and exit statuses.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use offing_core::{Error, Result};

/// How many submissions of a study keep their logs.
const KEPT: u32 = 5;
/// How both Offing and Slurm lead an error in a log.
const ERROR: &str = "error: ";

/// A numbered folder among those of one study.
#[derive(Clone, Debug)]
pub struct Folder(PathBuf);

/// What a job left.
#[derive(Clone, Debug)]
pub struct Ended {
    /// `None` if it was killed, or has not ended.
    pub status: Option<i32>,
    log: PathBuf,
}

impl Folder {
    /// One that exists.
    pub fn at(path: &Path) -> Folder {
        Folder(path.to_owned())
    }

    /// The study's last.
    pub fn latest(study: &Path) -> Option<Folder> {
        numbers(study).max().map(|number| Folder(study.join(number.to_string())))
    }

    /// The study's next, which is not made yet.
    pub fn next(study: &Path) -> Folder {
        Folder(study.join((numbers(study).max().unwrap_or(0) + 1).to_string()))
    }

    /// Makes it, and removes the oldest. Slurm fails a job whose log has no folder.
    pub fn create(&self) -> Result<()> {
        let study = self.0.parent().unwrap_or(&self.0);
        if self.0.to_string_lossy().contains('\\') {
            let cause = "Slurm cannot write logs under a path with a backslash";
            return Err(Error::input(cause, "Set [cache] dir to another folder.").in_file(&self.0));
        }
        fs::create_dir_all(study).and_then(|()| fs::create_dir(&self.0)).map_err(|error| {
            match error.kind() {
                ErrorKind::AlreadyExists => {
                    Error::try_later("the study is being submitted already", "Wait for those jobs.")
                }
                _ => Error::writing(&self.0, &error),
            }
        })?;
        let last = numbers(study).max().unwrap_or(0);
        for old in numbers(study).filter(|number| number + KEPT <= last) {
            fs::remove_dir_all(study.join(old.to_string())).ok();
        }
        Ok(())
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        &self.0
    }

    /// Writes a file in it.
    pub fn write(&self, name: &str, content: &[u8]) -> Result<()> {
        let path = self.0.join(name);
        fs::write(&path, content).map_err(|error| Error::writing(&path, &error))
    }

    /// Reads a file in it.
    pub fn read(&self, name: &str) -> Result<Vec<u8>> {
        let path = self.0.join(name);
        fs::read(&path).map_err(|error| Error::reading(&path, &error))
    }

    /// What each of the array's tasks left.
    pub fn tasks(&self, count: usize) -> Vec<Ended> {
        self.refresh();
        (0..count).map(|index| self.ended(&format!("task-{index}"))).collect()
    }

    /// What the last job left.
    pub fn run(&self) -> Ended {
        self.refresh();
        self.ended("run")
    }

    /// What the last job wrote to its standard output.
    pub fn printed(&self) -> String {
        text(&self.0.join("run.txt"))
    }

    fn ended(&self, stem: &str) -> Ended {
        let status = text(&self.0.join(format!("{stem}.status"))).trim().parse().ok();
        Ended { status, log: self.0.join(format!("{stem}.log")) }
    }

    /// Listing a folder makes NFS forget which names were absent.
    fn refresh(&self) {
        fs::read_dir(&self.0).map(Iterator::count).ok();
    }
}

impl Ended {
    /// What its log says before any error.
    pub fn messages(&self) -> String {
        let lines = text(&self.log);
        lines
            .split_inclusive('\n')
            .take_while(|line| !line.contains(ERROR) || self.status == Some(0))
            .collect()
    }

    /// Why it failed, with its log if it has one.
    pub fn cause(&self) -> String {
        let lines = text(&self.log);
        let error = lines.lines().rev().find_map(|line| line.split_once(ERROR));
        let cause = match (error, self.status) {
            (Some((_, cause)), _) => cause.trim_matches(['*', ' ']).to_owned(),
            (None, Some(status @ 129..)) => format!("killed by signal {}", status - 128),
            (None, Some(status)) => format!("exit status {status}"),
            (None, None) if self.log.exists() => "killed".to_owned(),
            (None, None) => {
                return "cancelled while pending, or its node lacks the cache".to_owned();
            }
        };
        format!("{cause}. Log: {}", self.log.display())
    }

    /// The indented lines below its last error, if it has any.
    pub fn remedy(&self) -> Option<String> {
        let lines = text(&self.log);
        let below =
            lines.rsplit_once(ERROR)?.1.lines().skip(1).map_while(|line| line.strip_prefix("  "));
        Some(below.collect::<Vec<_>>().join("\n")).filter(|remedy| !remedy.is_empty())
    }
}

fn numbers(study: &Path) -> impl Iterator<Item = u32> + use<> {
    let entries = fs::read_dir(study).into_iter().flatten().flatten();
    entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok())
}

fn text(path: &Path) -> String {
    String::from_utf8_lossy(&fs::read(path).unwrap_or_default()).into_owned()
}
