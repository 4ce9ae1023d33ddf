use offing_testkit::{assert_close, seeded};
use proptest::prelude::*;

use super::*;

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn the_search_finds_what_trying_every_land_pixel_finds(
        islands in prop::collection::vec((0..360usize, 0..720usize), 1..30),
        west in prop::sample::select(vec![-180.0, 0.0]),
        lon in prop_oneof![-180.0..180.0, Just(0.0), Just(180.0)],
        lat in -85.0..85.0,
    ) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("world.tif");
        let mut values = Array2::from_elem((360, 720), -100.0);
        islands.iter().for_each(|&pixel| values[pixel] = 5.0);
        write_geotiff(&path, &offing_testkit::field(west, 90.0, 0.5, &values), &[]).unwrap();
        let nearest_km = |from: LonLat| {
            let centre = |&(row, column): &(usize, usize)| LonLat {
                lon: west + 0.25 + column as f64 / 2.0,
                lat: 89.75 - row as f64 / 2.0,
            };
            islands.iter().map(|pixel| from.distance_km(centre(pixel))).fold(f64::MAX, f64::min)
        };
        let (zone, mut notices) = (zone_at(lon, lat), Notices::default());
        let shore = open(&path).unwrap().shore("A", &zone, &mut notices).unwrap().unwrap();
        assert_close(shore.centre_km, nearest_km(zone.centre()), 1e-6);
        let from_outline = zone.polygons().concat().concat().into_iter().map(nearest_km);
        prop_assert!((shore.nearest_km - from_outline.fold(f64::MAX, f64::min)).abs() < 0.01);
        prop_assert_eq!(notices.warnings(), []);
    }
}

#[test]
fn an_edge_or_a_gap_nearer_than_land_is_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    let coast = |column| match column {
        0..=5 => f32::NAN,
        90.. => 5.0,
        _ => -30.0,
    };
    let grid = open(&tile(folder.path().join("a.tif"), 3.0, coast)).unwrap();
    for (lon, lat, doubt) in
        [(3.7, 51.5, None), (3.7, 51.95, Some("ends")), (3.47, 51.5, Some("lacks values"))]
    {
        let mut notices = Notices::default();
        let shore = grid.shore("A", &zone_at(lon, lat), &mut notices).unwrap().unwrap();
        assert_close(shore.centre_km - shore.nearest_km, 3.35, 0.01);
        assert_eq!(notices.warnings().len(), usize::from(doubt.is_some()));
        assert!(doubt.is_none_or(|words| notices.warnings()[0].message.contains(words)));
    }
}

#[test]
fn land_that_an_earlier_tile_shows_as_sea_is_no_shore() {
    let (folder, mut notices) = (tempfile::tempdir().unwrap(), Notices::default());
    let sea = tile(folder.path().join("a.tif"), 3.0, |_| -30.0);
    let coast =
        tile(folder.path().join("b.tif"), 3.5, |column| if column < 30 { -30.0 } else { 5.0 });
    let zone = zone_at(3.7, 51.505);
    assert_eq!(open(&sea).unwrap().shore("A", &zone, &mut notices).unwrap(), None);
    let grid = Bathymetry::open(&[sea, coast], AUTO, &mut notices).unwrap();
    let shore = grid.shore("A", &zone, &mut notices).unwrap().unwrap();
    assert_close(
        shore.centre_km,
        zone.centre().distance_km(LonLat { lon: 4.005, lat: 51.505 }),
        1e-9,
    );
}
