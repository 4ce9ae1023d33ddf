//! Bytes kept for one run: in memory up to a budget, then in a temporary file.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use positioned_io::{RandomAccessFile, ReadAt, WriteAt};

use crate::inputs::cache::locked;

const MEMORY_BYTES: usize = 48 << 20;

#[derive(Default)]
pub(super) struct Scratch(Mutex<State>);

#[derive(Default)]
struct State {
    places: HashMap<String, Place>,
    memory_bytes: usize,
    /// Has no name, so that not even a kill leaves it behind.
    file: Option<Arc<RandomAccessFile>>,
    file_bytes: u64,
}

#[derive(Clone)]
enum Place {
    Memory(Arc<Vec<u8>>),
    File { file: Arc<RandomAccessFile>, offset: u64, length: usize },
}

impl Scratch {
    pub(super) fn has(&self, key: &str) -> bool {
        locked(&self.0).places.contains_key(key)
    }

    pub(super) fn put(&self, key: String, mut bytes: Vec<u8>) {
        let mut state = locked(&self.0);
        let spilled = (state.memory_bytes > MEMORY_BYTES).then(|| state.spill(&bytes)).flatten();
        let place = spilled.unwrap_or_else(|| {
            bytes.shrink_to_fit();
            state.memory_bytes += bytes.len();
            Place::Memory(Arc::new(bytes))
        });
        state.places.insert(key, place);
    }

    pub(super) fn get(&self, key: &str) -> Option<Arc<Vec<u8>>> {
        let place = locked(&self.0).places.get(key)?.clone();
        match place {
            Place::Memory(bytes) => Some(bytes),
            Place::File { file, offset, length } => {
                let mut bytes = vec![0; length];
                file.read_exact_at(offset, &mut bytes).ok()?;
                Some(Arc::new(bytes))
            }
        }
    }
}

impl State {
    /// `None` when there is no room for a temporary file; memory has to do then.
    fn spill(&mut self, bytes: &[u8]) -> Option<Place> {
        if self.file.is_none() {
            self.file =
                Some(Arc::new(tempfile::tempfile().and_then(RandomAccessFile::try_new).ok()?));
        }
        let (file, offset) = (self.file.clone()?, self.file_bytes);
        (&*file).write_all_at(offset, bytes).ok()?;
        self.file_bytes += bytes.len() as u64;
        Some(Place::File { file, offset, length: bytes.len() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_passes_the_budget_comes_back_from_the_file() {
        let scratch = Scratch::default();
        let items = [vec![1; MEMORY_BYTES + 1], vec![2; 10], vec![3; 20]];
        items.iter().for_each(|item| scratch.put(item[0].to_string(), item.clone()));
        assert_eq!(locked(&scratch.0).file_bytes, 30);
        assert!(items.iter().all(|item| *scratch.get(&item[0].to_string()).unwrap() == *item));
    }
}
