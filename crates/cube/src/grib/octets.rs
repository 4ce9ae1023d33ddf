//! Reads parts of a GRIB file. Octets are numbered from 1, as in the WMO's Manual on Codes.

use std::fs::File;

use positioned_io::ReadAt;

/// A file behind a small buffer. Of a global field only the headers and a few values are needed.
pub(super) struct Window<'a> {
    file: &'a File,
    length: u64,
    start: u64,
    buffer: Vec<u8>,
}

/// The start of a section.
#[derive(Clone, Copy)]
pub(super) struct Section {
    pub(super) offset: u64,
    pub(super) length: u64,
    octets: [u8; KEPT],
}

/// More than any section's fixed part.
const KEPT: usize = 80;
const READ_AHEAD: u64 = 4096;

impl<'a> Window<'a> {
    pub(super) fn new(file: &'a File, length: u64) -> Self {
        Window { file, length, start: 0, buffer: Vec::new() }
    }

    pub(super) fn bytes(&mut self, offset: u64, length: u64) -> Option<&[u8]> {
        let end = offset.checked_add(length).filter(|end| *end <= self.length)?;
        if offset < self.start || end > self.start + self.buffer.len() as u64 {
            self.buffer.resize(length.max(READ_AHEAD).min(self.length - offset) as usize, 0);
            self.start = offset;
            self.file
                .read_exact_at(offset, &mut self.buffer)
                .inspect_err(|_| self.start = u64::MAX)
                .ok()?;
        }
        self.buffer.get((offset - self.start) as usize..(end - self.start) as usize)
    }

    /// The section at `offset`, whose first `width` octets are its length. It must end by `limit`.
    pub(super) fn section(&mut self, offset: u64, width: u64, limit: u64) -> Option<Section> {
        let length = unsigned(self.bytes(offset, width)?);
        if length <= width || offset + length > limit {
            return None;
        }
        let mut octets = [0; KEPT];
        let start = self.bytes(offset, length.min(KEPT as u64))?;
        octets[..start.len()].copy_from_slice(start);
        Some(Section { offset, length, octets })
    }
}

impl Section {
    /// Octets past the section's end read as 0.
    pub(super) fn octets(&self, first: usize, last: usize) -> &[u8] {
        &self.octets[first - 1..last]
    }

    pub(super) fn octet(&self, number: usize) -> u8 {
        self.octets[number - 1]
    }

    pub(super) fn unsigned(&self, first: usize, last: usize) -> u64 {
        unsigned(self.octets(first, last))
    }

    /// GRIB writes a sign bit and a magnitude.
    pub(super) fn signed(&self, first: usize, last: usize) -> i64 {
        let sign_bit = 1 << (8 * (last - first) + 7);
        let raw = self.unsigned(first, last);
        if raw & sign_bit == 0 { raw as i64 } else { -((raw ^ sign_bit) as i64) }
    }

    pub(super) fn end(&self) -> u64 {
        self.offset + self.length
    }
}

pub(super) fn unsigned(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |number, byte| number << 8 | u64::from(*byte))
}
