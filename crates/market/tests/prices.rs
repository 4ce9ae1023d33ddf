//! Capture prices, and tables of the tests' own making. `scripts/tests` has whole exports.
#![allow(clippy::unwrap_used, reason = "a failed step here is a failed test")]

use offing_core::time::parse_iso;
use offing_core::{Notices, Result};
use offing_market::{PriceKeys, Prices};
use proptest::prelude::*;

fn read(text: &str) -> Result<Prices> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("prices.csv");
    std::fs::write(&path, text).unwrap();
    Prices::read(&[path], &PriceKeys::default(), &mut Notices::default())
}

fn price_at(prices: &Prices, time: &str) -> Option<f64> {
    let sales = prices.capture([(parse_iso(time).unwrap(), 1.0, 1.0)]).sales(false)?;
    Some(sales.capture_price_per_mwh)
}

#[test]
fn six_hours_worked_by_hand() {
    let times_s = || (0..6).map(|hour| hour * 3600);
    let prices = Prices::of(times_s().zip([20.0, 45.0, 90.0, 140.0, 70.0, -10.0]));
    let powers = times_s().zip([900.0, 700.0, 200.0, 0.0, 400.0, 1000.0]);
    let capture = prices.capture(powers.map(|(time_s, power)| (time_s, 1.0, power)));
    let [all, stopping] = [false, true].map(|stops| capture.sales(stops).unwrap());
    let shown = format!(
        "{:.2} {:.4} {:.2} {:.4}",
        all.capture_price_per_mwh,
        all.capture_rate().unwrap(),
        stopping.capture_price_per_mwh,
        stopping.sold_share
    );
    assert_eq!(shown, "26.72 0.4516 43.41 0.6875");
}

#[test]
fn a_farm_stops_for_a_negative_quarter_alone() {
    let prices = Prices::of([(0, 40.0), (900, -200.0), (1800, 40.0), (2700, 40.0)]);
    let sales = prices.capture([(0, 1.0, 5.0)]).sales(true).unwrap();
    assert_eq!([sales.sold_share, sales.capture_price_per_mwh], [0.75, 40.0]);
}

#[test]
fn the_clock_changes_in_spring_and_in_autumn() {
    let rows = [
        ("31.03.2019 01:00 - 31.03.2019 02:00", "1"),
        ("31.03.2019 02:00 - 31.03.2019 03:00", "N/A"),
        ("31.03.2019 03:00 - 31.03.2019 04:00", "2"),
        ("27.10.2019 02:00 - 27.10.2019 03:00", "3"),
        ("27.10.2019 02:00 - 27.10.2019 03:00", "4"),
        ("27.10.2019 03:00 - 27.10.2019 04:00", "n/e"),
    ];
    let mut lines = rows.map(|(time, price)| format!("\"{time}\",\"{price}\"\n"));
    for _forward_and_back in 0..2 {
        let prices = read(&format!("MTU (CET),Day-ahead Price [EUR/MWh]\n{}", lines.concat()));
        let times = ["03-31T00", "03-31T01", "10-27T00", "10-27T01", "10-27T02"];
        let found =
            times.map(|time| price_at(prices.as_ref().unwrap(), &format!("2019-{time}:00")));
        assert_eq!(found, [Some(1.0), Some(2.0), Some(3.0), Some(4.0), None]);
        lines.reverse();
    }
}

#[test]
fn a_doubt_is_named() {
    for (text, words) in [
        ("time,price\n2019-10-27 02:00,3\n2019-10-27 02:00,4\n", "set time_zone"),
        ("time (CET),price\n2019-03-31 01:00,3\n2019-03-31 02:00,4\n", "set utc_offset_h"),
        ("time,price ct/kWh\n2019-10-27 02:00,3\n", "price_factor"),
        ("time,price\n2019-10-27 02:00,-9999\n", "is no price"),
        ("time,Area,price\n2019-10-27 02:00,DK1,3\n2019-10-27 03:00,DK2,3\n", "DK1, DK2"),
        ("time,price\n2019-10-27 02:00,3 kg\n", "is not a number"),
        ("time,DK1 price,DK2 price\n2019-10-27 02:00,3,4\n", "price_column"),
    ] {
        let message = read(text).unwrap_err().to_string();
        assert!(message.contains(words) && message.contains("prices.csv"), "{message}");
    }
}

proptest! {
    #![proptest_config(offing_testkit::seeded(300))]

    #[test]
    fn a_damaged_table_is_read_or_refused_by_name(at in 0_usize..90, junk in "[ -~é\n]{0,6}") {
        let mut text = "MTU (CET/CEST),Price\n27.10.2019 02:00 - 27.10.2019 03:00,3\n\
                        27/10/2019 02:00:00 (CET) - 27/10/2019 03:00:00,4\n".to_owned();
        text.replace_range(at..at + 2, &junk);
        prop_assert!(read(&text).err().is_none_or(|error| error.has_file()));
    }
}
