//! A file that is cut short or corrupt gives an error or the right values, and never a panic.
#![allow(clippy::unwrap_used, reason = "a failed step here is a failed test")]

use std::collections::BTreeMap;
use std::io::Write;

use offing_core::{ErrorKind, LonLat, Result};
use offing_cube::{Catalog, Header, Measure, Span, Timing, Variable};
use proptest::prelude::*;
use proptest::sample::Index;

const WIND: &[Variable] = &[Variable {
    names: &["u100", "100u"],
    measure: Measure::Speed,
    plausible: -98.0..=98.0,
    noise: 0.01,
    timing: Timing::Series,
}];

/// Each holds eight hours in which u100 at 0.25 E 55 N is 10.5, 11.5 and so on.
const FILES: [&[u8]; 4] = [
    include_bytes!("../../../fixtures/series/synthetic.grib1"),
    include_bytes!("../../../fixtures/series/synthetic.grib2"),
    include_bytes!("../../../fixtures/series/synthetic_ccsds.grib2"),
    include_bytes!("../../../fixtures/series/synthetic.csv"),
];
const FIRST_HOUR_S: i64 = 1_583_366_400;

fn read(bytes: &[u8]) -> Result<BTreeMap<i64, f32>> {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(bytes).unwrap();
    let header = Header::read(file.path(), WIND)?.placed(None)?;
    let catalog = Catalog::new(WIND, vec![(file.path().to_owned(), header)]);
    let year =
        catalog.read(&[(LonLat { lon: 0.25, lat: 55.0 }, Span::Year(2020))], &|_| ())?.remove(0);
    Ok(year.times_s.into_iter().zip(year.values[0].iter().copied()).collect())
}

/// How many of the values read are not the true ones.
fn wrong_values(bytes: &[u8]) -> usize {
    let truth = |time_s: i64| 10.5 + (time_s - FIRST_HOUR_S) as f32 / 3600.0;
    match read(bytes) {
        Ok(values) => values.into_iter().filter(|(time_s, value)| *value != truth(*time_s)).count(),
        Err(error) => {
            assert_eq!(error.kind(), ErrorKind::Input, "{error}");
            0
        }
    }
}

fn archives() -> [Vec<u8>; 2] {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    zip.start_file("data.grib", zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(FILES[0]).unwrap();
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(FILES[3]).unwrap();
    [zip.finish().unwrap().into_inner(), gzip.finish().unwrap()]
}

#[test]
fn whole_files_give_every_value() {
    for bytes in FILES.into_iter().chain(archives().iter().map(Vec::as_slice)) {
        assert_eq!((read(bytes).unwrap().len(), wrong_values(bytes)), (8, 0));
    }
}

proptest! {
    #![proptest_config(offing_testkit::seeded(3000))]

    #[test]
    fn a_cut_file_gives_no_wrong_value(file in 0..FILES.len(), length: Index) {
        prop_assert_eq!(wrong_values(&FILES[file][..length.index(FILES[file].len())]), 0);
    }

    /// These formats have no checksum, so the one value that was hit may change.
    #[test]
    fn a_corrupt_byte_spoils_no_other_step(file in 0..FILES.len(), at: Index, byte: u8) {
        let mut bytes = FILES[file].to_vec();
        *at.get_mut(&mut bytes) = byte;
        prop_assert!(wrong_values(&bytes) <= 1);
    }

    #[test]
    fn a_damaged_archive_gives_no_wrong_value(file in 0..2usize, at: Index, byte: u8, cut: bool) {
        let mut bytes = archives()[file].clone();
        *at.get_mut(&mut bytes) = byte;
        bytes.truncate(if cut { at.index(bytes.len()) } else { usize::MAX });
        prop_assert_eq!(wrong_values(&bytes), 0);
    }
}
