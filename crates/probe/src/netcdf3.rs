//! The NetCDF library reads the missing end of a classic file as zeros, so its length is checked
//! against its header first. The layout is that of Unidata's file format specification.

use std::io::{self, Read};

use offing_core::{Error, Result};

pub(crate) fn check_length(file: impl Read, length: u64) -> Result<()> {
    let remedy = "Download or copy it again.";
    match (Header { file, wide_counts: false }).data_end() {
        Some(needed) if needed <= length => Ok(()),
        Some(needed) => Err(Error::input(
            format!(
                "the file is truncated: its header promises {needed} bytes and it has {length}"
            ),
            remedy,
        )),
        None => Err(Error::input("the NetCDF header is truncated or damaged", remedy)),
    }
}

/// More than the NetCDF library allows for one variable.
const MOST_DIMENSIONS: u64 = 1024;

struct Header<R> {
    file: R,
    wide_counts: bool,
}

struct Array {
    begin: u64,
    /// In one record, for a record variable.
    bytes: u64,
    in_records: bool,
}

impl<R: Read> Header<R> {
    /// Where the last value ends; `None` when the header makes no sense.
    fn data_end(mut self) -> Option<u64> {
        let version = self.integer(false)? & 0xff;
        self.wide_counts = version == 5;
        let records = self.count()?;
        let mut dimensions = Vec::new();
        for _ in 0..self.list_length()? {
            self.skip_name()?;
            dimensions.push(self.count()?);
        }
        self.skip_attributes()?;
        let mut arrays = Vec::new();
        for _ in 0..self.list_length()? {
            arrays.push(self.array(&dimensions, version > 1)?);
        }

        // Records are padded to four bytes, unless they hold one variable alone.
        let in_records: Vec<u64> =
            arrays.iter().filter(|a| a.in_records).map(|a| a.bytes).collect();
        let record_bytes = match in_records[..] {
            [only] => only,
            _ => in_records.iter().try_fold(0, |sum, bytes| padded(*bytes)?.checked_add(sum))?,
        };
        arrays.iter().try_fold(0, |end: u64, array| {
            let before_last = match (array.in_records, records) {
                (true, 0) => return Some(end),
                (true, _) => record_bytes.checked_mul(records - 1)?,
                (false, _) => 0,
            };
            Some(end.max(array.begin.checked_add(before_last)?.checked_add(array.bytes)?))
        })
    }

    fn array(&mut self, dimensions: &[u64], wide_offset: bool) -> Option<Array> {
        self.skip_name()?;
        let (mut values, mut in_records) = (1u64, false);
        for _ in 0..self.count().filter(|rank| *rank <= MOST_DIMENSIONS)? {
            match *dimensions.get(usize::try_from(self.count()?).ok()?)? {
                0 => in_records = true,
                length => values = values.checked_mul(length)?,
            }
        }
        self.skip_attributes()?;
        let bytes = values.checked_mul(self.type_bytes()?)?;
        // The stored size saturates at 4 GB, so it is worked out above instead.
        self.count()?;
        Some(Array { begin: self.integer(wide_offset)?, bytes, in_records })
    }

    fn skip_attributes(&mut self) -> Option<()> {
        for _ in 0..self.list_length()? {
            self.skip_name()?;
            let bytes = self.type_bytes()?.checked_mul(self.count()?)?;
            self.skip(bytes)?;
        }
        Some(())
    }

    /// No name is empty, which ends the walk at once in a file of zeros.
    fn skip_name(&mut self) -> Option<()> {
        let bytes = self.count().filter(|bytes| (1..=256).contains(bytes))?;
        self.skip(bytes)
    }

    fn list_length(&mut self) -> Option<u64> {
        self.integer(false)?;
        self.count()
    }

    fn type_bytes(&mut self) -> Option<u64> {
        match self.integer(false)? {
            1 | 2 | 7 => Some(1),
            3 | 8 => Some(2),
            4 | 5 | 9 => Some(4),
            6 | 10 | 11 => Some(8),
            _ => None,
        }
    }

    fn count(&mut self) -> Option<u64> {
        self.integer(self.wide_counts)
    }

    fn integer(&mut self, wide: bool) -> Option<u64> {
        let mut bytes = [0; 8];
        self.file.read_exact(&mut bytes[if wide { 0 } else { 4 }..]).ok()?;
        Some(u64::from_be_bytes(bytes))
    }

    fn skip(&mut self, bytes: u64) -> Option<()> {
        let bytes = padded(bytes)?;
        let skipped = io::copy(&mut self.file.by_ref().take(bytes), &mut io::sink()).ok()?;
        (skipped == bytes).then_some(())
    }
}

fn padded(bytes: u64) -> Option<u64> {
    bytes.checked_next_multiple_of(4)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// Three records of a short `u(t, x)`, x being 3, beside an int `t(t)`.
    fn sample() -> Vec<u8> {
        let name = |letter: u8| [1, u32::from(letter) << 24];
        let words = [
            &[0x4344_4601, 3, 10, 2][..],
            &name(b't'),
            &[0],
            &name(b'x'),
            &[3, 0, 0, 11, 2],
            &name(b'u'),
            &[2, 0, 1, 0, 0, 3, 8, 132],
            &name(b't'),
            &[1, 0, 0, 0, 4, 4, 140],
            &[7; 9],
        ];
        words.concat().into_iter().flat_map(u32::to_be_bytes).collect()
    }

    #[test]
    fn every_cut_is_refused_and_the_whole_is_not() {
        let whole = sample();
        check_length(&whole[..], whole.len() as u64).unwrap();
        for length in 4..whole.len() {
            let error = check_length(&whole[..length], length as u64).unwrap_err();
            assert!(error.summary().contains("truncated"), "{length}: {error}");
        }
    }

    proptest! {
        #![proptest_config(offing_testkit::seeded(2000))]

        #[test]
        fn a_corrupt_header_passes_or_is_called_damaged(at in 4usize..132, byte: u8) {
            let mut file = sample();
            file[at] = byte;
            if let Err(error) = check_length(&file[..], file.len() as u64) {
                prop_assert!(error.summary().contains("truncated"));
            }
        }
    }
}
