//! The two read paths against the values that were written, and so against each other.

use netcdf::Endianness;
use proptest::prelude::*;

use super::*;
use crate::grid::GridIndex;
use crate::{Measure, Variable};

const WIND: [Variable; 1] = [Variable {
    names: &["u"],
    measure: Measure::Speed,
    plausible: -150.0..=150.0,
    noise: 0.01,
    timing: crate::Timing::Series,
}];
const SIZES: [(&str, usize); 3] = [("time", 30), ("lat", 5), ("lon", 7)];

#[derive(Clone, Debug)]
struct Storage {
    order: Vec<usize>,
    chunk: [usize; 3],
    packed: bool,
    deflate: Option<bool>,
    big_endian: bool,
    written_steps: usize,
}

fn truth([step, row, column]: [usize; 3]) -> f32 {
    (step * 35 + row * 7 + column) as f32 / 8.0
}

fn write(path: &Path, storage: &Storage) {
    hdf5::silence();
    let mut file = netcdf::create(path).unwrap();
    for (name, size) in SIZES {
        file.add_dimension(name, size).unwrap();
        let mut axis = file.add_variable::<f64>(name, &[name]).unwrap();
        axis.put_values(&(0..size).map(|i| i as f64).collect::<Vec<_>>(), ..).unwrap();
    }
    file.variable_mut("time").unwrap().put_attribute("units", "hours since 2020-03-05").unwrap();
    let ordered = |values: [usize; 3]| storage.order.iter().map(|d| values[*d]).collect::<Vec<_>>();
    let dimensions: Vec<&str> = storage.order.iter().map(|d| SIZES[*d].0).collect();
    let mut variable = match storage.packed {
        true => file.add_variable::<i16>("u", &dimensions).unwrap(),
        false => file.add_variable::<f32>("u", &dimensions).unwrap(),
    };
    variable.set_chunking(&ordered(storage.chunk)).unwrap();
    if let Some(shuffle) = storage.deflate {
        variable.set_compression(1, shuffle).unwrap();
    }
    if storage.big_endian {
        variable.set_endianness(Endianness::Big).unwrap();
    }
    let scale = if storage.packed { 0.125f32 } else { 1.0 };
    variable.put_attribute("scale_factor", scale).unwrap();
    for index in 0..storage.written_steps * 35 {
        let at = [index / 35, index / 7 % 5, index % 7];
        variable.put_value(truth(at) / scale, &ordered(at)[..]).unwrap();
    }
}

fn storages() -> impl Strategy<Value = Storage> {
    (
        Just(vec![0, 1, 2]).prop_shuffle(),
        [1usize..=30, 1usize..=5, 1usize..=7],
        any::<bool>(),
        any::<Option<bool>>(),
        prop::bool::weighted(0.15),
        prop_oneof![4 => Just(30usize), 1 => 1usize..30],
    )
        .prop_map(|(order, chunk, packed, deflate, big_endian, written_steps)| Storage {
            order,
            chunk,
            packed,
            deflate,
            big_endian,
            written_steps,
        })
}

proptest! {
    #![proptest_config(offing_testkit::seeded(60))]

    #[test]
    fn both_paths_read_what_was_written(
        storage in storages(),
        first in 0usize..15,
        cells in prop::collection::vec((0usize..5, 0usize..7), 1..6),
    ) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("wind.nc");
        write(&path, &storage);
        let header = read_header(&path, &WIND).unwrap();
        let crate::header::Storage::NetCdf(slab) = &header.fields[0].storage else { panic!() };
        let indices: Vec<_> = cells.iter().map(|&(row, column)| GridIndex { row, column }).collect();
        let request = Request { storage: slab, steps: first..29, cells: &indices };
        let expected: Vec<Vec<Option<f32>>> = cells.iter().map(|&(row, column)| {
            (first..29).map(|t| (t < storage.written_steps).then(|| truth([t, row, column]))).collect()
        }).collect();
        let known = |block: &Block| -> Vec<Vec<Option<f32>>> {
            block.iter().map(|cell| cell.iter().map(|v| (!v.is_nan()).then_some(*v)).collect()).collect()
        };

        let quick = chunks::read(&hdf5::File::open(&path).unwrap(), &request);
        if storage.written_steps == 30 {
            prop_assert_eq!(quick.is_some(), !storage.big_endian);
        }
        let slow = library::read(&open(&path).unwrap(), &request).unwrap();
        let either = read_blocks(&path, &[request]).unwrap();
        for block in quick.iter().chain([&slow, &either[0]]) {
            prop_assert_eq!(&known(block), &expected);
        }
    }
}
