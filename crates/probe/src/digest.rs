//! Tells one content from another.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use twox_hash::XxHash3_128;

/// Small enough to stay in the processor's cache between reading and hashing.
const BUFFER_BYTES: usize = 64 << 10;

/// `xxh128:` and the 128-bit XXH3 of a file, as `xxhsum -H2` prints it.
///
/// It guards against accident and not against forgery, and so costs less than the reading does.
pub fn digest(path: &Path) -> io::Result<String> {
    digest_of(File::open(path)?, |_| ())
}

/// The same for any bytes. `on_read` hears how many have been read since it last did.
pub fn digest_of(mut content: impl Read, on_read: impl Fn(usize)) -> io::Result<String> {
    let (mut hasher, mut buffer) = (XxHash3_128::new(), vec![0; BUFFER_BYTES]);
    loop {
        match content.read(&mut buffer) {
            Ok(0) => return Ok(format!("xxh128:{:032x}", hasher.finish_128())),
            Ok(count) => {
                hasher.write(&buffer[..count]);
                on_read(count);
            }
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_is_what_xxhsum_prints() {
        let file = tempfile::NamedTempFile::new().unwrap();
        for (bytes, printed) in
            [(0, "99aa06d3014798d86001c324468d497f"), (200_001, "abd2cd6b67e6a2ddf68dca0e6f46865d")]
        {
            let content: Vec<u8> = (0..bytes).map(|index| (index % 251) as u8).collect();
            std::fs::write(&file, content).unwrap();
            assert_eq!(super::digest(file.path()).unwrap(), format!("xxh128:{printed}"));
        }
    }
}
