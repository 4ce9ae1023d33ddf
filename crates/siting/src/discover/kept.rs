//! What is dear to work out again, kept within a bound on memory.

use std::collections::HashMap;

/// By a column and a row. When it is full it starts again, which costs time and changes no result.
pub(super) struct Kept<T> {
    items: HashMap<[usize; 2], (T, usize)>,
    bytes: usize,
    most_bytes: usize,
}

impl<T> Kept<T> {
    pub(super) fn within_mb(most_mb: usize) -> Kept<T> {
        Kept { items: HashMap::new(), bytes: 0, most_bytes: most_mb << 20 }
    }

    pub(super) fn take(&mut self, key: [usize; 2]) -> Option<T> {
        let (item, bytes) = self.items.remove(&key)?;
        self.bytes -= bytes;
        Some(item)
    }

    /// For a key that it does not hold.
    pub(super) fn put(&mut self, key: [usize; 2], item: T, bytes: usize) -> &T {
        if self.bytes + bytes > self.most_bytes {
            self.items.clear();
            self.bytes = 0;
        }
        self.bytes += bytes;
        &self.items.entry(key).or_insert((item, bytes)).0
    }
}
