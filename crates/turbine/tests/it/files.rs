use offing_core::{ErrorKind, Notices};
use offing_testkit::{reference, seeded};
use offing_turbine::{BuiltIn, CurveFile, built_in, catalogue};
use proptest::prelude::*;

use crate::{codes, csv, read, rows};

const PLAIN: &str = "wind_speed_ms,power_kw\n3,0\n6,600\n9,2000\n12,3000\n25,3000\n";

#[track_caller]
fn assert_refused(text: &str, rated_kw: Option<f64>, diameter_m: f64, words: &str) {
    let error = read(text, rated_kw, diameter_m).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Input);
    let message = error.to_string();
    assert!(message.contains("mine.csv") && message.contains(words), "{message}");
}

#[test]
fn reads_a_curve_and_says_where_it_cuts_out() {
    let text = "\u{feff}Power_kW, wind_speed_ms,note,thrust_coefficient\r\n\
                3000,25,,0.05\r\n3000,12,rated,0.5\r\n\r\n0,3,,0.8\r\n,,,\r\n";
    let (turbine, notices) = read(text, None, 120.0).unwrap();
    assert_eq!(
        (turbine.id(), turbine.rated_kw(), turbine.reference_hub_m()),
        ("mine", 3000.0, None)
    );
    assert_eq!(rows(&turbine).collect::<Vec<_>>(), [(3.0, 0.0), (12.0, 3000.0), (25.0, 3000.0)]);
    assert_eq!(turbine.curve().points()[1].thrust_coefficient, Some(0.5));
    assert_eq!(codes(&notices), [""; 0]);
    assert!(notices.notes()[0].contains("cuts out at 25 m/s"));
}

#[test]
fn refuses_every_wrong_unit_of_every_real_turbine() {
    for BuiltIn { turbine, .. } in catalogue().unwrap() {
        let (rated_kw, diameter_m) = (turbine.rated_kw(), turbine.diameter_m());
        let scaled =
            |speed: f64, power: f64| csv(rows(&turbine).map(|(v, p)| (v * speed, p * power)));
        for (factor, words) in [(1e3, "in W"), (1e-3, "in MW")] {
            for rating in [None, Some(rated_kw), Some(rated_kw * factor)] {
                assert_refused(&scaled(1.0, factor), rating, diameter_m, words);
            }
            assert_refused(&scaled(1.0, 1.0), Some(rated_kw * factor), diameter_m, words);
        }
        for rating in [None, Some(rated_kw)] {
            for factor in [3.6, 2.237, 1.944] {
                assert_refused(&scaled(factor, 1.0), rating, diameter_m, "knots");
            }
            assert_refused(&scaled(1.0, 1.0), rating, diameter_m / 2.0, "radius");
            assert_refused(&scaled(1.0, 1.0), rating, diameter_m / 0.3048, "in metres");
        }
    }
}

#[test]
fn a_file_cut_anywhere_before_20_ms_is_never_silent() {
    for model in ["V112", "NREL-5-126"] {
        let turbine = built_in(model).unwrap();
        let text = csv(rows(&turbine));
        for length in 0..text.len() {
            for rating in [None, Some(turbine.rated_kw())] {
                let Ok((cut, notices)) = read(&text[..length], rating, turbine.diameter_m()) else {
                    continue;
                };
                assert!(cut.curve().peak_kw() >= 0.95 * turbine.rated_kw(), "{length}");
                assert!(rows(&cut).zip(rows(&turbine)).all(|(a, b)| (a.1 - b.1).abs() < 1.0));
                assert!(cut.curve().cut_out_ms() >= 20.0 || codes(&notices) == ["curve-cut-out"]);
            }
        }
    }
}

#[test]
fn names_the_fault() {
    for (from, to, words) in [
        (PLAIN, " \n", "empty"),
        (PLAIN, "wind_speed_ms,power_kw\n", "fewer than two"),
        (PLAIN, "<html>Not found</html>", "HTML page"),
        ("power_kw", "power_w", "seem to be in MW"),
        ("power_kw", "energy_kwh", "no columns of wind speed and power"),
        ("power_kw", "power_kw,power_kw", "two columns"),
        ("wind_speed_ms,power_kw", "power_kw,wind_speed_ms", "swapped"),
        ("9,2000", "9,2,000", "line 4: the row has 3 cells"),
        ("\n9,2000", "\r\n\r\n9,NaN", "line 5: the power is missing"),
        ("9,2000", "5,2000", "5 follows 6"),
        ("3,0", "3,-10", "at 3 m/s is -10"),
        ("25,3000\n", "25,30", "cut short"),
        (
            PLAIN,
            "wind_speed_ms,power_kw,thrust_coefficient\n3,0,80\n12,3000,50\n25,3000,5\n",
            "percentage",
        ),
        (
            PLAIN,
            "wind_speed_ms,power_kw,thrust_coefficient\n3,0,0.8\n12,3000,0.5\n25,3000,\n",
            "missing",
        ),
    ] {
        assert_refused(&PLAIN.replace(from, to), None, 120.0, words);
    }
    assert_refused(PLAIN, Some(f64::NAN), 120.0, "rated_kw");
    assert_refused(PLAIN, None, 0.0, "diameter_m");
}

#[test]
fn warns_of_what_is_unlikely() {
    let warnings =
        |text: &str, rated_kw, diameter_m| codes(&read(text, rated_kw, diameter_m).unwrap().1);
    assert_eq!(warnings(PLAIN, Some(2860.0), 120.0), [""; 0]);
    assert_eq!(warnings(PLAIN, Some(2850.0), 120.0), ["curve-above-rated"]);
    assert_eq!(warnings(PLAIN, Some(3300.0), 120.0), ["curve-below-rated"]);
    assert_eq!(warnings(PLAIN, None, 90.0), ["curve-efficiency"]);
    assert_eq!(warnings(PLAIN, None, 240.0), ["curve-efficiency"]);
    let ending = |rows| warnings(&PLAIN.replace("25,3000\n", rows), Some(3000.0), 120.0);
    assert_eq!(ending(""), ["curve-cut-out"]);
    assert_eq!(ending("50,3000\n"), ["curve-cut-out"]);
    assert_eq!(ending("15,300\n25,3000\n"), ["curve-dip"]);
    assert_eq!(ending("25,300\n"), ["curve-dip"]);
    assert_eq!(ending("25,3000\n25,0"), [""; 0]);
    assert_eq!(ending("25,3000\n28,1500\n31,400\n"), [""; 0]);
}

#[test]
#[ignore = "needs OFFING_REFERENCE"]
fn accepts_real_curves_and_spots_the_one_on_the_wrong_rotor() {
    for (name, diameter_m, expected) in [
        ("e101", 101.0, &["curve-efficiency"][..]),
        ("e115", 115.7, &[]),
        ("v112", 112.0, &[]),
        ("n131", 131.0, &[]),
        ("iea15", 240.0, &[]),
    ] {
        let path = reference(&format!("cases/curves/{name}.csv"));
        let mut file = CurveFile { path, ..CurveFile::default() };
        let mut notices = Notices::default();
        assert!(file.read(&mut notices).unwrap_err().remedy().contains("diameter_m"));
        file.diameter_m = Some(diameter_m);
        file.read(&mut notices).unwrap();
        assert_eq!(codes(&notices), expected, "{name}");
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_corrupt_file_gives_an_error_or_a_sound_curve(
        edits in prop::collection::vec(
            (0..PLAIN.len(), prop::sample::select(&b"0159.,-e\"\n\r \0\xff"[..])),
            1..4,
        ),
    ) {
        let mut bytes = PLAIN.as_bytes().to_vec();
        edits.into_iter().for_each(|(index, byte)| bytes[index] = byte);
        if let Ok((turbine, _)) = read(bytes, None, 120.0) {
            let mean_kw = turbine.curve().mean_power_kw(|speed| (speed / 30.0).clamp(0.0, 1.0));
            prop_assert!((0.0..=turbine.rated_kw()).contains(&mean_kw));
        }
    }
}
