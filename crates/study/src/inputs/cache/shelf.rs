//! Checksummed entries in a folder. Nothing that goes wrong here is more than a warning.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use offing_core::text::count;
use offing_core::{Error, Notices};

use crate::warnings::CACHE;

/// Everything is kept under this name, so that the folder named in a config may hold other things.
const FOLDER: &str = "offing-v1";
/// Tells backup tools to pass the folder over (bford.info/cachedir).
const TAG: &str = "Signature: 8a477f597d28d172789f06886806bc55\n";
pub(super) const TEMPORARY_PREFIX: &str = ".tmp";

pub(super) struct Shelf {
    root: PathBuf,
    /// Shared among runs, so that pruning can tell when it is alone.
    lock: Option<File>,
    was_foreign: bool,
    unwritable: Mutex<Option<io::Error>>,
    writable: AtomicBool,
    damaged: Mutex<BTreeSet<String>>,
}

impl Shelf {
    pub(super) fn open(folder: &Path) -> Shelf {
        let mut shelf = Shelf { writable: AtomicBool::new(true), ..Shelf::peek(folder) };
        shelf.was_foreign = !shelf.root.exists()
            && fs::read_dir(folder)
                .is_ok_and(|mut entries| entries.any(|e| e.is_ok_and(|e| e.file_name() != FOLDER)));
        match shelf.prepare() {
            Ok(lock) => shelf.lock = Some(lock),
            Err(error) => shelf.give_up_writing(error),
        }
        shelf
    }

    pub(super) fn peek(folder: &Path) -> Shelf {
        Shelf {
            root: folder.join(FOLDER),
            lock: None,
            was_foreign: false,
            unwritable: Mutex::default(),
            writable: AtomicBool::new(false),
            damaged: Mutex::default(),
        }
    }

    pub(super) fn require_writable(&self) -> offing_core::Result<()> {
        locked(&self.unwritable).as_ref().map_or(Ok(()), |error| {
            let remedy = "Set [cache] dir to a folder with room that every node can write.";
            Err(Error::failure(format!("the cache cannot be written: {error}"), remedy)
                .in_file(&self.root))
        })
    }

    pub(super) fn root(&self) -> &Path {
        &self.root
    }

    /// An entry's content, if it is there and whole.
    pub(super) fn get(&self, name: &str) -> Option<Vec<u8>> {
        let mut bytes = match fs::read(self.root.join(name)) {
            Err(error)
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
            {
                return None;
            }
            read => read.unwrap_or_default(),
        };
        match bytes.split_last_chunk() {
            Some((content, sum)) if checksum(name, content) == *sum => {
                bytes.truncate(content.len());
                Some(bytes)
            }
            _ => {
                locked(&self.damaged).insert(name.to_owned());
                None
            }
        }
    }

    /// Stores an entry by rename, so that it is whole or absent. Returns whether it could.
    pub(super) fn put(&self, name: &str, content: &[u8]) -> bool {
        let path = self.root.join(name);
        let write = || {
            let sum = checksum(name, content);
            let folder = path.parent().unwrap_or(&self.root);
            fs::create_dir_all(folder)?;
            // As any file is made, so that a team can share the folder.
            let mut file = tempfile::Builder::new()
                .prefix(TEMPORARY_PREFIX)
                .make_in(folder, |draft| File::create_new(draft))?;
            file.as_file_mut().write_all(content)?;
            file.as_file_mut().write_all(&sum)?;
            // Unlike `persist`, this takes a path over Windows's 260 characters.
            let mut draft = file.into_temp_path();
            let renamed = fs::rename(&draft, &path);
            draft.disable_cleanup(renamed.is_ok());
            // Windows may refuse while another run reads the same entry, which it has just stored.
            let is_stored = || fs::read(&path).is_ok_and(|own| own == [content, &sum].concat());
            renamed.or_else(|error| if is_stored() { Ok(()) } else { Err(error) })
        };
        self.writable.load(Ordering::Relaxed)
            && offing_interrupt::uninterrupted(write)
                .map_err(|error| self.give_up_writing(error))
                .is_ok()
    }

    /// Whether no other run is using the folder. Until this is dropped, none can start to.
    pub(super) fn is_alone(&self) -> bool {
        self.lock.as_ref().is_some_and(|lock| lock.unlock().is_ok() && lock.try_lock().is_ok())
    }

    pub(super) fn report(&self, notices: &mut Notices) {
        let folder = self.root.parent().unwrap_or(&self.root).display();
        if self.was_foreign {
            notices.warn(
                CACHE,
                format!(
                    "The cache folder {folder} held files that this version did not write. They are \
                     left alone, and the inputs were read afresh."
                ),
            );
        }
        let damaged = locked(&self.damaged).len();
        if damaged > 0 {
            let files = count(damaged, "damaged file");
            notices.warn(
                CACHE,
                format!(
                    "The cache in {folder} had {files}, so the inputs were read in their place."
                ),
            );
        }
        if let Some(error) = &*locked(&self.unwritable) {
            notices.warn(
                CACHE,
                format!(
                    "The cache in {folder} cannot be written ({error}), so the next run will be no \
                     quicker. Delete it, set [cache] dir to a folder with room, or use --no-cache."
                ),
            );
        }
    }

    fn prepare(&self) -> io::Result<File> {
        fs::create_dir_all(&self.root)?;
        for (name, text) in [("CACHEDIR.TAG", TAG), (".gitignore", "*\n")] {
            if !self.root.join(name).exists() {
                fs::write(self.root.join(name), text)?;
            }
        }
        let lock =
            File::options().read(true).append(true).create(true).open(self.root.join("lock"))?;
        // Without locks, entries are still safe; they are only never pruned.
        lock.lock_shared().ok();
        Ok(lock)
    }

    fn give_up_writing(&self, error: io::Error) {
        self.writable.store(false, Ordering::Relaxed);
        locked(&self.unwritable).get_or_insert(error);
    }
}

/// It covers the name too, so that an entry copied over another is not believed.
fn checksum(name: &str, content: &[u8]) -> [u8; 32] {
    blake3::Hasher::new()
        .update(blake3::hash(name.as_bytes()).as_bytes())
        .update(content)
        .finalize()
        .into()
}

pub(crate) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
