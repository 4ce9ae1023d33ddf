use std::path::{Path, PathBuf};

use gdal::raster::Buffer;
use gdal::spatial_ref::SpatialRef;
use gdal::{Dataset, DriverManager, Metadata};
use ndarray::Array2;
use offing_core::Notices;
use offing_geodata::{Mosaic, Raster, Shape, write_geotiff};
use offing_testkit::assert_close;

use crate::support::*;

fn open(path: &Path) -> offing_core::Result<Raster> {
    Raster::open(path, ANY, &mut Notices::default())
}

/// The coverage, the mean and the summed area.
fn overlay(paths: &[&PathBuf], zone: &Shape) -> [f64; 3] {
    let mosaic = Mosaic::new(paths.iter().map(|path| open(path).unwrap()).collect());
    let (mut sum, mut area) = (0.0, 0.0);
    let add = |value: f64, km2: f64| (sum, area) = (sum + value * km2, area + km2);
    let coverage = mosaic.overlay(zone, &mut Notices::default(), add).unwrap();
    assert!(coverage == 0.0 || mosaic.covers(zone));
    [coverage, sum / area, area]
}

/// A square 16-bit GeoTIFF with a value for each column and row.
fn tiff(
    path: PathBuf,
    epsg: Option<u32>,
    transform: [f64; 6],
    size: usize,
    value: impl Fn(usize, usize) -> i16,
) -> (PathBuf, Dataset) {
    let driver = DriverManager::get_driver_by_name("GTiff").unwrap();
    let mut dataset = driver.create_with_band_type::<i16, _>(&path, size, size, 1).unwrap();
    dataset.set_geo_transform(&transform).unwrap();
    if let Some(epsg) = epsg {
        dataset.set_spatial_ref(&SpatialRef::from_epsg(epsg).unwrap()).unwrap();
    }
    let values = (0..size * size).map(|index| value(index % size, index / size)).collect();
    let mut band = dataset.rasterband(1).unwrap();
    band.set_no_data_value(Some(-1.0)).unwrap();
    band.write((0, 0), (size, size), &mut Buffer::new((size, size), values)).unwrap();
    (path, dataset)
}

#[test]
fn a_written_grid_has_the_layout_of_the_atlas_and_is_refused_when_cut() {
    let folder = Folder::new();
    let path = folder.path("speed.tif");
    let values = Array2::from_shape_fn((600, 700), |(row, column)| (row * 1000 + column) as f32);
    write_geotiff(
        &path,
        &offing_testkit::field(3.0, 52.0, 0.0025, &values),
        &[("SOURCE", "synthetic")],
    )
    .unwrap();
    let dataset = Dataset::open(&path).unwrap();
    assert_eq!(dataset.metadata_item("COMPRESSION", "IMAGE_STRUCTURE").unwrap(), "ZSTD");
    assert_eq!(dataset.metadata_item("SOURCE", "").unwrap(), "synthetic");
    assert_eq!(std::fs::read(&path).unwrap()[..4], *b"II+\0");
    let pixel = shape(&box_wkt(3.025, 51.9475, 3.0275, 51.95));
    assert_close(overlay(&[&path], &pixel)[1], 20_010.0, 1e-12);
    for share in [0.99, 0.5, 0.01, 0.0] {
        cut_short(&path, share);
        assert_refused(open(&path), "again");
    }
    assert_eq!(path.parent().unwrap().read_dir().unwrap().count(), 1);
}

#[test]
fn a_step_under_the_centre_halves_the_zone_on_any_grid() {
    let folder = Folder::new();
    // Each grid's middle is at the zone's centre.
    for (epsg, lon, lat, x, y, pixel) in [
        (Some(4326), 7.5, 55.0, 7.5, 55.0, 0.01),
        (None, -7.5, 55.0, 352.5, 55.0, 0.01),
        (Some(4258), 7.5, 55.0, 7.5, 55.0, 0.01),
        (Some(4326), 180.0, -17.0, -180.0, -17.0, 0.01),
        (Some(3857), 7.5, 55.0, 834_896.181, 7_361_866.113, 1000.0),
        (Some(25832), 7.511_776_766, 55.082_645_832, 405_000.0, 6_105_000.0, 500.0),
        (Some(3035), 10.0, 52.0, 4_321_000.0, 3_210_000.0, 500.0),
        (Some(3832), 180.0, 0.0, 3_339_584.724, 0.0, 500.0),
    ] {
        let reach = 20.0 * pixel;
        for transform in [
            [x - reach, pixel, 0.0, y + reach, 0.0, -pixel],
            [x - reach, pixel, 0.0, y - reach, 0.0, pixel],
        ] {
            let zone = zone_at(lon, lat);
            let step = |low| move |column, _| if column < 20 { low } else { 30 };
            let path = tiff(folder.path("a.tif"), epsg, transform, 40, step(10)).0;
            let [coverage, mean, area] = overlay(&[&path], &zone);
            assert_eq!(coverage, 1.0, "{epsg:?}");
            assert_close(mean, 20.0, 1e-4);
            assert_close(area, 20.1, 1e-4);
            assert_eq!(overlay(&[&path], &zone_at(lon - 100.0, -lat))[0], 0.0);
            let path = tiff(folder.path("a.tif"), epsg, transform, 40, step(-1)).0;
            assert_close(overlay(&[&path], &zone)[0], 0.5, 1e-4);
        }
    }
}

#[test]
fn a_global_grid_is_joined_at_its_seam_and_a_repeated_column_counts_once() {
    let folder = Folder::new();
    let path = folder.path("world.tif");
    for (west, columns, lon) in [(0.0, 360, 0.0), (-180.0, 360, 180.0), (-0.5, 361, -0.5)] {
        let values = Array2::from_shape_fn((180, columns), |(_, column)| (column % 360) as f32);
        write_geotiff(&path, &offing_testkit::field(west, 90.0, 1.0, &values), &[]).unwrap();
        let [coverage, mean, area] = overlay(&[&path], &zone_at(lon, 40.5));
        assert_eq!(coverage, 1.0);
        assert_close(mean, 179.5, 1e-5);
        assert_close(area, 20.1, 1e-4);
    }
}

#[test]
fn a_later_tile_fills_only_what_the_earlier_leaves() {
    let folder = Folder::new();
    let zone = shape(&box_wkt(3.0, 51.0, 4.0, 51.2));
    let striped = |column, _| if column < 10 { -1 } else { 10 };
    let fine =
        tiff(folder.path("a.tif"), Some(4326), [3.0, 0.01, 0.0, 51.3, 0.0, -0.01], 40, striped).0;
    let coarse =
        tiff(folder.path("b.tif"), Some(25831), [4e5, 5e3, 0.0, 5.8e6, 0.0, -5e3], 50, |_, _| 20).0;
    assert_close(overlay(&[&fine], &zone)[0], 0.3, 1e-6);
    let [coverage, mean, area] = overlay(&[&fine, &coarse], &zone);
    assert_eq!(coverage, 1.0);
    assert_close(mean, 17.0, 1e-5);
    assert_close(area, zone.area_km2(), 1e-5);
}

#[test]
fn scale_and_offset_apply_after_nodata() {
    let folder = Folder::new();
    let value = |column, _| if column == 0 { -1 } else { 250 };
    let (path, dataset) =
        tiff(folder.path("a.tif"), None, [2.0, 1.0, 0.0, 52.0, 0.0, -1.0], 2, value);
    dataset.rasterband(1).unwrap().set_scale(0.01).unwrap();
    dataset.rasterband(1).unwrap().set_offset(5.0).unwrap();
    drop(dataset);
    let [coverage, mean, _] = overlay(&[&path], &zone_at(3.0, 51.5));
    assert_close(coverage, 0.5, 1e-6);
    assert_close(mean, 7.5, 1e-12);
}

#[test]
fn a_text_grid_that_lacks_many_rows_is_refused() {
    let header = "ncols 3\nnrows 200\nxllcorner 3\nyllcorner 51\ncellsize 0.01\n";
    let folder = Folder::new();
    let path = folder.text("a.asc", &format!("{header}{}", "-1 -2 -3\n".repeat(200)));
    assert_eq!(open(&path).unwrap().survey(&mut Notices::default()).unwrap().values.len(), 600);
    cut_short(&path, 0.5);
    assert_refused(open(&path), "cut short");
}

#[test]
fn pictures_stacks_and_unplaced_grids_are_refused() {
    let folder = Folder::new();
    let projected =
        tiff(folder.path("a.tif"), None, [4e5, 500.0, 0.0, 6e6, 0.0, -500.0], 4, |_, _| 1).0;
    assert_refused(open(&projected), "states no projection");
    let (driver, path) =
        (DriverManager::get_driver_by_name("GTiff").unwrap(), folder.path("b.tif"));
    drop(driver.create_with_band_type::<u8, _>(&path, 4, 4, 3).unwrap());
    assert_refused(open(&path), "colour picture");
    drop(driver.create_with_band_type::<f32, _>(&path, 4, 4, 5).unwrap());
    assert_refused(open(&path), "5 bands");
    drop(driver.create_with_band_type::<f32, _>(&path, 4, 4, 1).unwrap());
    assert_refused(open(&path), "where its pixels lie");
    assert_refused(open(&folder.path("none.tif")), "does not exist");
}
