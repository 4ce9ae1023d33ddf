//! What one call leaves for the next: the jobs that wait, and the files that are ours to replace.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use offing_core::{Error, Result};
use offing_probe::digest;
use serde::{Deserialize, Serialize};

use crate::Order;

/// The hidden state file of a download folder.
#[derive(Default, Serialize, Deserialize)]
pub struct Ledger {
    version: u32,
    pub(crate) jobs: Vec<Job>,
    /// The latest jobs that are over, so that none is mistaken for a new one of the same request.
    pub(crate) past_jobs: Vec<String>,
    /// What was delivered, oldest first.
    pub receipts: Vec<Receipt>,
    /// The atlas layers that were delivered.
    #[serde(default)]
    pub layers: Vec<LayerReceipt>,
    #[serde(skip)]
    path: PathBuf,
}

/// An order that the provider has answered.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Receipt {
    /// What was asked.
    pub order: Order,
    /// The file's name; `None` if the provider had nothing.
    pub file: Option<String>,
    /// The file's [`digest`].
    pub digest: String,
    /// When it came.
    pub received_s: i64,
    /// Whether it lacks hours that have been published.
    pub has_gaps: bool,
    /// How many deliveries of its months in a row lacked some before it.
    #[serde(default)]
    pub earlier_tries: u32,
}

/// What a fetched atlas file is, which its name need not say.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct LayerReceipt {
    /// The file's [`digest`].
    pub digest: String,
    /// The ISO 3166 three-letter code.
    pub country: String,
    /// Above the surface.
    pub height_m: f64,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Job {
    pub(crate) order: Order,
    /// `None` from just before the submit until its answer.
    pub(crate) id: Option<String>,
}

/// Keeps other fetches out of a folder until it is dropped or the process ends.
pub struct FolderLock {
    _file: File,
}

const VERSION: u32 = 1;

impl Ledger {
    /// Reads a folder's ledger. A damaged one counts as empty, which `say` hears of.
    pub fn open(folder: &Path, say: &dyn Fn(&str)) -> Result<Ledger> {
        let path = folder.join(".offing-fetch.json");
        let empty = Ledger { version: VERSION, path: path.clone(), ..Ledger::default() };
        let json: serde_json::Value = match fs::read(&path) {
            Ok(bytes) => serde_json::from_slice(&bytes).unwrap_or_default(),
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(empty),
            Err(error) => return Err(Error::reading(&path, &error)),
        };
        if json["version"].as_u64().is_some_and(|version| version > VERSION.into()) {
            let remedy = "Upgrade Offing, or delete this file to forget the waiting jobs.";
            return Err(Error::input("a newer Offing wrote this file", remedy).in_file(path));
        }
        match serde_json::from_value::<Ledger>(json) {
            Ok(ledger) => Ok(Ledger { path, ..ledger }),
            Err(_) => {
                say(&format!(
                    "{} is damaged, so waiting jobs are forgotten. The data files are kept.",
                    path.display()
                ));
                Ok(empty)
            }
        }
    }

    /// The orders that were submitted and are not yet delivered.
    pub fn waiting(&self) -> impl Iterator<Item = &Order> {
        self.jobs.iter().map(|job| &job.order)
    }

    /// Replaces the file, whole or not at all.
    pub fn save(&self) -> Result<()> {
        let draft = self.path.with_extension("tmp");
        let write = || -> io::Result<()> {
            let mut file = File::create(&draft)?;
            file.write_all(&serde_json::to_vec_pretty(self)?)?;
            offing_platform::send_to_disk(&file)?;
            drop(file);
            fs::rename(&draft, &self.path)
        };
        write().map_err(|error| Error::writing(&self.path, &error))
    }

    /// Gives a checked download its name in the same folder, never that of an existing file.
    pub fn shelve(&mut self, download: &Path, mut receipt: Receipt) -> Result<PathBuf> {
        let fail = |error: io::Error| Error::writing(download, &error);
        let ending = ending(download).map_err(fail)?;
        let stem = receipt.order.file_stem();
        let mut name = format!("{stem}.{ending}");
        for number in 2.. {
            if download.with_file_name(&name).symlink_metadata().is_err() {
                break;
            }
            name = format!("{stem}_{number}.{ending}");
        }
        let path = download.with_file_name(&name);
        receipt.digest = digest(download).map_err(fail)?;
        receipt.file = Some(name);
        // The receipt goes first: one without its file is ignored, but a file without its receipt
        // could never be replaced.
        self.receipts.retain(|old| old.file != receipt.file);
        self.receipts.push(receipt);
        self.save()?;
        fs::rename(download, &path).map_err(fail)?;
        Ok(path)
    }

    pub(crate) fn close(&mut self, order: &Order) -> Result<()> {
        let closed = self.jobs.extract_if(.., |job| job.order == *order);
        self.past_jobs.extend(closed.filter_map(|job| job.id));
        self.past_jobs.drain(..self.past_jobs.len().saturating_sub(200));
        self.save()
    }
}

impl Receipt {
    /// Whether the hours that it lacks seem to be missing at the provider.
    pub fn has_lasting_gaps(&self) -> bool {
        self.has_gaps && self.earlier_tries >= 2
    }

    /// Whether a file still has the bytes that were delivered.
    pub fn matches(&self, path: &Path) -> bool {
        digest(path).is_ok_and(|digest| digest == self.digest)
    }
}

impl FolderLock {
    /// Makes the folder if need be. Another holder means "try later".
    pub fn take(folder: &Path) -> Result<FolderLock> {
        let fail = |error: io::Error| Error::writing(folder, &error);
        fs::create_dir_all(folder).map_err(fail)?;
        let path = folder.join(".offing-fetch.lock");
        // Windows locks no file that is open for appending alone.
        let file = File::options().create(true).read(true).append(true).open(path).map_err(fail)?;
        match file.try_lock() {
            Ok(()) => Ok(FolderLock { _file: file }),
            Err(TryLockError::WouldBlock) => Err(Error::try_later(
                "another `offing fetch` is working in this folder",
                "Try again when it has finished.",
            )
            .in_file(folder)),
            Err(TryLockError::Error(error)) => Err(fail(error)),
        }
    }
}

fn ending(path: &Path) -> io::Result<&'static str> {
    let mut start = [0; 2];
    let mut file = File::open(path)?;
    file.read_exact(&mut start)?;
    Ok(match &start {
        b"GR" => "grib",
        b"PK" => "zip",
        _ => "nc",
    })
}
