//! The rules that the real cases do not reach, on inputs whose answers are known by construction.

use offing_testkit::{Row, assert_close};

use crate::support::{Study, WINDS, hours, wind};

fn period<'a>(rows: &'a [Row], name: &str) -> &'a Row {
    rows.iter().find(|row| row.text("period") == name).unwrap()
}

#[test]
fn an_incomplete_year_has_its_rows_but_stays_out_of_all() {
    let study = Study::with_wind();
    study.write_wind(2020, &hours(2020)[..2000]);
    assert!(study.run().warned("incomplete-year"));
    let climate = study.table("climate");
    let summary =
        |name| (period(&climate, name).text("steps"), period(&climate, name).text("complete"));
    assert_eq!(
        ["all", "2020", "m01"].map(summary),
        [("8760", "true"), ("2000", "false"), ("744", "true")]
    );

    study.configure("first_year = 2020");
    assert!(study.run().warned("no-complete-year"));
    assert_eq!(period(&study.table("climate"), "all").text("steps"), "2000");
}

#[test]
fn a_six_hourly_year_weighs_as_much_as_an_hourly_one() {
    let study = Study::with_wind();
    let coarse: Vec<i64> = hours(2018).into_iter().step_by(6).collect();
    study.write_era5("era5/2018.nc", &coarse, &WINDS, |name, time, cell| {
        0.6 * wind(name, time, cell)
    });
    study.run();
    for (table, column) in [("climate", "mean_speed_ms"), ("yield", "net_cf")] {
        let rows = study.table(table);
        let [all, coarse, fine] =
            ["all", "2018", "2019"].map(|name| period(&rows, name).number(column));
        assert_close(all, (coarse + fine) / 2.0, 1e-8);
    }
}

#[test]
fn wind_comes_from_the_nearest_sea_cell_and_waves_from_the_nearest_wet_one() {
    let study = Study::with_wind();
    study.write_era5("era5/mask.nc", &hours(2019)[..1], &["lsm"], |_, _, cell| {
        [0.5, 0.3, 0.0, 0.0][cell]
    });
    // The wet cell is under ice at first; after that its heights are 0.01 to 1.01 m.
    study.write_waves("waves.nc", &hours(2019)[..111], |step, cell| match cell {
        2 if step >= 10 => (step - 9) as f32 / 100.0,
        3 => 9.0,
        _ => f32::NAN,
    });
    study.configure("[waves]\npaths = 'waves.nc'");
    let output = study.run();
    assert!(output.warned("coastal-cell") && output.warned("short-wave-record"));
    let zone = &study.table("zones")[0];
    assert_eq!((zone.text("era5_lon"), zone.text("era5_lat")), ("7.25", "55.25"));
    assert_close(zone.number("hs99_m"), 1.0, 1e-6);
    assert_close(zone.number("wave_cell_km"), 26.73, 1e-3);
}

#[test]
fn the_hub_rises_to_clear_the_waves_and_a_low_one_is_never_best() {
    let study = Study::with_wind();
    study.configure("[waves]\nhs99_m = 16.25\n[[turbine]]\nmodel = 'N131'\nhub_height_m = 100");
    assert!(study.run().warned("low-air-gap"));
    let yields = study.table("yield");
    let hub = |row: &Row| {
        ["hub_height_m", "air_gap_m", "clears"].map(|column| row.text(column).to_owned())
    };
    assert_eq!(hub(&yields[0]), ["100", "2", "false"]);
    assert_eq!(hub(yields.last().unwrap()), ["104", "15.5", "true"]);
    assert_eq!(study.table("zones")[0].text("best_turbine"), "V112");
}

#[test]
fn untested_zones_and_zones_without_wind_are_ranked_and_named() {
    let study = Study::with_wind();
    let zones = "[[zone]]\nid = '=far'\nlon = 9\nlat = 55\n[[zone]]\nid = 'B'\nlon = 7.02\nlat = 55.23\n\
                 [[zone]]\nid = 'windy'\nlon = 7.25\nlat = 55";
    study.configure(&format!("[screening]\nmax_depth_m = 50\n{zones}"));
    let output = study.run();
    assert!(
        ["untested-limit", "no-wind-cell", "shared-cell"].iter().all(|code| output.warned(code))
    );
    let rows = study.table("zones");
    let order: Vec<_> = rows.iter().map(|row| (row.text("zone"), row.text("passes"))).collect();
    assert_eq!(order, [("windy", ""), ("A", ""), ("B", ""), ("'=far", "")]);
    assert_eq!(rows[3].text("net_cf"), "");
}

/// The areas are pyproj's.
#[test]
fn each_feature_of_a_vector_file_is_a_zone() {
    let study = Study::with_wind();
    study.write("leases.geojson", include_str!("../../../../fixtures/synthetic_zones.geojson"));
    study.configure("[[zone]]\npath = 'leases.geojson'\nid_field = 'lease'");
    study.run();
    let zones = study.table("zones");
    let ids: Vec<&str> = zones.iter().map(|zone| zone.text("zone")).collect();
    assert_eq!(ids, ["Sønder, \"B\"", "007", "A"]);
    assert_close(zones[0].number("area_km2"), 53.36436, 1e-5);
    assert_close(zones[1].number("area_km2"), 70.79980, 1e-5);
}
