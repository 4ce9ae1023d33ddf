use offing_bathymetry::Foundation;
use offing_testkit::assert_close;

use super::*;

#[track_caller]
fn assert_refused(path: &Path, words: &str) {
    let error = open(path).unwrap_err().to_string();
    assert!(error.contains(words), "no \"{words}\" in: {error}");
}

fn mean_m(grid: &Bathymetry, lon: f64, lat: f64) -> f64 {
    grid.assess("A", &zone_at(lon, lat), &mut Notices::default()).unwrap().sea.unwrap().mean_m
}

#[test]
fn both_limits_belong_to_the_intermediate_class_and_zero_is_land() {
    let (folder, mut notices) = (tempfile::tempdir().unwrap(), Notices::default());
    let depths = [f32::NAN, 0.0, 49.0, 50.0, 100.0, 101.0];
    let path = tile(folder.path().join("a.tif"), 3.0, |column| -depths[column.clamp(47, 52) - 47]);
    let width_km = LonLat { lon: 3.47, lat: 51.5 }.distance_km(LonLat { lon: 3.53, lat: 51.5 });
    let zone = Shape::rectangle(LonLat { lon: 3.5, lat: 51.5 }, width_km, 1.0, 90.0).unwrap();
    let depth = open(&path).unwrap().assess("A", &zone, &mut notices).unwrap();
    let sea = depth.sea.unwrap();
    assert_close(depth.coverage, 5.0 / 6.0, 1e-5);
    assert_close(depth.land_share.unwrap(), 0.2, 1e-5);
    assert_close(sea.shallow_share, 0.25, 1e-5);
    assert_close(sea.intermediate_share, 0.5, 1e-5);
    assert_close(sea.mean_m, 75.0, 1e-5);
    assert_eq!((sea.min_m, sea.max_m, sea.foundation), (49.0, 101.0, Foundation::Transitional));
    assert_eq!(codes(&notices), ["depth-coverage", "land-in-zone"]);
}

#[test]
fn the_sign_is_read_from_the_values_or_refused() {
    let folder = tempfile::tempdir().unwrap();
    let grid = |value: fn(usize) -> f32| tile(folder.path().join("a.tif"), 3.0, value);
    assert_eq!(
        mean_m(&open(&grid(|c| if c < 80 { -30.0 } else { 5.0 })).unwrap(), 3.5, 51.5),
        30.0
    );
    assert_eq!(
        mean_m(&open(&grid(|c| if c < 80 { 30.0 } else { -9999.0 })).unwrap(), 3.5, 51.5),
        30.0
    );
    assert_refused(&grid(|c| [0.0, 11.0, 40.0, 41.0][c % 4]), "TID");

    let banks = grid(|column| if column < 80 { 30.0 } else { -2.0 });
    assert_refused(&banks, "could hold depth or elevation");
    let given = |path, positive| {
        Bathymetry::open(&[path], Settings { positive, ..AUTO }, &mut Notices::default())
    };
    assert_eq!(mean_m(&given(banks, Positive::Down).unwrap(), 3.5, 51.5), 30.0);
    assert!(given(grid(|_| 30.0), Positive::Up).unwrap_err().summary().contains("no sea"));
}

#[test]
fn a_grid_too_sparse_to_sample_shows_its_sign_near_the_zone() {
    let folder = tempfile::tempdir().unwrap();
    let sparse = |value: f32| {
        let path = folder.path().join(format!("{value}.tif"));
        let values =
            Array2::from_shape_fn((1500, 1500), |(row, _)| if row < 60 { value } else { f32::NAN });
        write_geotiff(&path, &offing_testkit::field(3.0, 52.0, 0.01, &values), &[]).unwrap();
        open(&path).unwrap()
    };
    assert_eq!(mean_m(&sparse(-30.0), 3.5, 51.7), 30.0);
    let outcome = sparse(30.0).assess("A", &zone_at(3.5, 51.7), &mut Notices::default());
    assert!(outcome.unwrap_err().remedy().contains("set positive"));
}

#[test]
fn a_tile_of_land_takes_the_sign_of_the_others() {
    let (folder, mut notices) = (tempfile::tempdir().unwrap(), Notices::default());
    let tiles = [
        tile(folder.path().join("a.tif"), 3.0, |_| -30.0),
        tile(folder.path().join("b.tif"), 4.0, |_| 20.0),
    ];
    let grid = Bathymetry::open(&tiles, AUTO, &mut notices).unwrap();
    assert_eq!(codes(&notices), ["depth-sign"]);
    let depth = grid.assess("A", &zone_at(4.0, 51.5), &mut notices).unwrap();
    assert_eq!(depth.coverage, 1.0);
    assert_close(depth.land_share.unwrap(), 0.5, 1e-6);
}

#[derive(Clone, Copy, Debug)]
struct Form {
    file: &'static str,
    variables: &'static [&'static str],
    lat: fn(f64) -> f64,
    west: f64,
    is_transposed: bool,
    positive: Option<&'static str>,
}

const PLAIN: Form = Form {
    file: "a.nc",
    variables: &["elevation"],
    lat: |index| 51.0 + index * 0.02,
    west: -4.0,
    is_transposed: false,
    positive: None,
};

/// A bed that deepens by 100 m a degree northwards and 10 m a degree eastwards, packed.
fn write_netcdf(folder: &Path, form: Form) -> PathBuf {
    let path = folder.join(form.file);
    let mut file = netcdf::create(&path).unwrap();
    let lats: Vec<f64> = (0..50).map(|index| (form.lat)(f64::from(index))).collect();
    let lons: Vec<f64> = (0..60).map(|index| form.west + f64::from(index) * 0.02).collect();
    for (name, unit, values) in [("lat", "degrees_north", &lats), ("lon", "degrees_east", &lons)] {
        file.add_dimension(name, values.len()).unwrap();
        let mut axis = file.add_variable::<f64>(name, &[name]).unwrap();
        axis.put_attribute("units", unit).unwrap();
        axis.put_values(values, ..).unwrap();
    }
    let sign = if form.positive == Some("down") { 10.0 } else { -10.0 };
    let bed = Array2::from_shape_fn((50, 60), |(row, column)| {
        (sign * (100.0 * (lats[row] - 50.0) + 10.0 * (lons[column] - form.west))).round() as i16
    });
    let (axes, bed) =
        if form.is_transposed { (["lon", "lat"], bed.t()) } else { (["lat", "lon"], bed.view()) };
    for (name, scale) in form.variables.iter().rev().zip([0.1, 0.7]) {
        let mut variable = file.add_variable::<i16>(name, &axes).unwrap();
        variable.put_attribute("scale_factor", scale).unwrap();
        if let Some(positive) = form.positive {
            variable.put_attribute("positive", positive).unwrap();
        }
        variable.put_values(&bed.iter().copied().collect::<Vec<_>>(), ..).unwrap();
    }
    path
}

#[test]
fn every_form_of_netcdf_gives_the_same_depth() {
    for form in [
        PLAIN,
        Form { file: "a.data", ..PLAIN },
        Form { variables: &["stdev", "elevation"], ..PLAIN },
        Form { lat: |index| 52.0 - index * 0.02, ..PLAIN },
        Form { west: 356.0, ..PLAIN },
        Form { is_transposed: true, ..PLAIN },
        Form { variables: &["h"], positive: Some("down"), ..PLAIN },
    ] {
        let folder = tempfile::tempdir().unwrap();
        let grid =
            open(&write_netcdf(folder.path(), form)).unwrap_or_else(|e| panic!("{form:?}: {e}"));
        assert_close(mean_m(&grid, -3.7, 51.2), 123.0, 1e-4);
        drop(grid);
        assert_eq!(folder.path().read_dir().unwrap().count(), 1, "{form:?} left a file");
    }
}

#[test]
fn netcdf_that_would_be_misread_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let write = |form| write_netcdf(folder.path(), form);
    assert_refused(&write(Form { variables: &["a", "b"], ..PLAIN }), "no variable is plainly");
    assert_refused(&write(Form { variables: &["tid"], positive: Some("down"), ..PLAIN }), "TID");
    assert_refused(&write(Form { lat: |i| 51.0 + i * 0.02 + i * i * 2e-5, ..PLAIN }), "not evenly");
    let path = write(PLAIN);
    let bytes = std::fs::read(&path).unwrap();
    std::fs::write(&path, &bytes[..bytes.len() - 500]).unwrap();
    assert_refused(&path, "cut short");
}
