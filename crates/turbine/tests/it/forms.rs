use offing_testkit::{assert_close, repository, seeded};
use offing_turbine::Turbine;
use proptest::prelude::*;

use crate::{codes, read, rows};

const CURVE: [(f64, f64); 5] =
    [(3.0, 0.0), (6.0, 600.0), (9.0, 2000.0), (12.0, 3000.0), (25.0, 3000.0)];
const FIXTURES: [&str; 7] =
    [".csv", ".wtg", "_wasp.pow", "_floris.yaml", "_windio.yaml", "_atlite.yaml", "_iec.json"];

fn fixture(ending: &str) -> String {
    std::fs::read_to_string(repository().join(format!("fixtures/curves/synthetic{ending}")))
        .unwrap()
}

fn one_value_a_line() -> String {
    let powers =
        [0, 0, 0, 200, 400, 600, 1000, 1500, 2000, 2400, 2800].into_iter().chain([3000; 14]);
    let lines: String =
        [120, 0, 25, 3].into_iter().chain(powers).map(|n| format!("\"{n}\"\n")).collect();
    format!("\"Synthetic\"\n{lines}\"Notes\"\n")
}

#[track_caller]
fn turbine(text: &str) -> Turbine {
    read(text, None, 120.0).map_err(|error| format!("{text}\n{error}")).unwrap().0
}

#[track_caller]
fn assert_refused(text: &str, words: &str) {
    let message = read(text, None, 120.0).unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

fn thrusts(turbine: &Turbine) -> Vec<f64> {
    turbine.curve().points().iter().filter_map(|point| point.thrust_coefficient).collect()
}

#[test]
fn every_format_is_known_by_its_content() {
    for ending in FIXTURES {
        let turbine = turbine(&fixture(ending));
        assert_eq!(rows(&turbine).collect::<Vec<_>>(), CURVE, "{ending}");
        assert!(ending.contains("atlite") || thrusts(&turbine) == [0.8, 0.8, 0.7, 0.5, 0.05]);
    }
    let curve = turbine(&one_value_a_line()).curve().clone();
    assert_eq!((curve.power_kw(6.0), curve.cut_out_ms()), (600.0, 25.0));
}

#[test]
fn tables_are_read_in_common_wordings() {
    type Row = fn(f64, f64) -> String;
    let tables: [(&str, Row); 12] = [
        ("", |v, p| format!("{v},{p}")),
        ("", |v, p| format!("{}\t{v}", p / 1e3)),
        ("wind_speed,value\n", |v, p| format!("{v},{}", p * 1e3)),
        ("Wind speed (m/s)  Power output (kW)\n", |v, p| format!("  {v}   {p}")),
        ("# ws power_w\n", |v, p| format!("{v} {}", p * 1e3)),
        ("Speed,Power\nkm/h,MW\n", |v, p| format!("{},{}", v * 3.6, p / 1e3)),
        ("Wind [knots]|P [kW]\n", |v, p| format!("{}|{p}", v * 3600.0 / 1852.0)),
        ("Kennlinie, 2020\n\nWindgeschwindigkeit;Leistung (kW)\n", |v, p| format!("{v},0;{p},0")),
        ("v;1,1;1,225\n", |v, p| format!("{v};{};{p}", p * 0.9)),
        ("Rotor speed [rpm],Wind,Thrust [kN],Cp,PowerkW\n", |v, p| format!("7,{v},90,0.4,{p}")),
        (",windSpeed,power\n", |v, p| format!("1,{v},{p}")),
        ("Prędkość;Moc\n", |v, p| format!("{v};{p}")),
    ];
    for (header, row) in tables {
        let text = CURVE.iter().fold(header.to_owned(), |text, &(v, p)| text + &row(v, p) + "\n");
        assert_eq!(rows(&turbine(&text)).collect::<Vec<_>>(), CURVE, "{text}");
    }
    let across = "Wind speed (m/s),3,6,9,12,25\nPower (kW),0,600,2000,3000,3000\n";
    assert_eq!(rows(&turbine(across)).collect::<Vec<_>>(), CURVE);
}

#[test]
fn a_faulty_first_or_last_row_is_not_taken_for_a_title_or_a_footer() {
    for cell in ["NaN", "", "#REF!", "ca. 3", "3 m/s"] {
        let rows = "6,600\n9,2000\n12,3000\n22,3000\n";
        assert_refused(&format!("wind_speed_ms,power_kw\n{cell},20\n{rows}"), "line 2");
        assert_refused(&format!("wind_speed_ms,power_kw\n{rows}{cell},3000\n"), "line 6");
        assert_refused(&format!("{cell},20\n{rows}"), "line 1");
    }
}

#[test]
fn a_rating_is_read_in_the_unit_that_suits_the_curve() {
    for line in
        ["Capacity,3100000", "Capacity,3.1", "Rated power: 3.1 MW", "Rated power,\"3,100\",kW"]
    {
        assert_eq!(turbine(&format!("{line}\n{}", fixture(".csv"))).rated_kw(), 3100.0, "{line}");
    }
    assert_refused(&format!("Rated power,3000,MW\n{}", fixture(".csv")), "rated_kw seems");
    let (turbine, notices) =
        read(format!("Capacity,2700\n{}", fixture(".csv")), None, 130.0).unwrap();
    assert_eq!((turbine.rated_kw(), turbine.diameter_m()), (2700.0, 130.0));
    assert_eq!(codes(&notices), ["curve-diameter", "curve-above-rated"]);
}

#[test]
fn a_density_is_found_wherever_it_is_stated() {
    let table = |beside: &str| -> String {
        CURVE.iter().map(|(speed, power)| format!("{speed},{power}{beside}\n")).collect()
    };
    let titled = [
        "Power curve at air density 1.10 kg/m3",
        "rho = 1.10",
        "ρ=1.10kg/m³",
        "Site air density [kg/m3],1.10",
        "V164 8 MW,Air density 1.10 kg/m3",
        "Hub height,120,Air density,1.10",
        "Power curve for 1.10 kg/m³ (mode 0)",
    ]
    .map(|title| format!("{title}\nwind_speed_ms,power_kw\n{}", table("")));
    let others = [
        format!("wind_speed_ms,power_kw,air_density\n{}", table(",1.10")),
        format!("v;P;;\n{}", table("").replace(',', ";").replace(";600", ";600;;Air density;1.1")),
    ];
    for text in titled.iter().chain(&others) {
        assert_close(turbine(text).curve().power_kw(9.0 * (1.1_f64 / 1.225).cbrt()), 2000.0, 1e-9);
    }
    assert_refused(&format!("Air density,1,10\nv,P\n{}", table("")), "a comma splits");
}

#[test]
fn a_cut_out_is_told_from_the_figures_round_it() {
    for (title, cut_out_ms) in [
        ("Cut-in,3,Cut-out,20", 20.0),
        ("Rated power 3 MW; cut-out (10 min mean) 22 m/s", 22.0),
        ("Cut-in / cut-out 3 / 21", 21.0),
        ("Cut-in/cut-out wind speed: 3-20 m/s", 20.0),
        ("Vitesse d'arrêt : 20 m/s", 20.0),
        ("Cut-out 22 m/s\nCut-out (3 s gust) 32 m/s\nCut-out hysteresis: 2 m/s", 22.0),
        ("Cut-out temperature 40 C", 25.0),
    ] {
        let text = format!("{title}\nv,P\n3,0\n6,600\n9,2000\n12,3000\n25,3000\n");
        assert_eq!(turbine(&text).curve().cut_out_ms(), cut_out_ms, "{title}");
    }
}

#[test]
fn a_note_that_mentions_a_figure_does_not_state_it() {
    let table = "v,P\n3,0\n6,600\n9,2000\n12,3000\n25,3000\n";
    for note in [
        "Sound power at rated power: 106.5 dB(A)",
        "Sound power level at 95% rated power,106.5",
        "Specific rated power: 312 W/m2",
        "Generator rated power 3200 kW",
        "Hub height / rotor diameter: 90 m / 120 m",
        "Valid for air density 1.10 - 1.30 kg/m3",
        "Air density: standard (1000 m max altitude)",
        "Reference air density 1.225\nSite air density 1.10",
    ] {
        let (own, notices) = read(format!("{note}\n{table}"), None, 120.0).unwrap();
        assert_eq!(rows(&own).collect::<Vec<_>>(), CURVE, "{note}");
        assert_eq!((own.rated_kw(), codes(&notices)), (3000.0, vec![]), "{note}");
    }
}

#[test]
fn horsepower_is_converted_and_a_blank_plateau_is_no_cut_out() {
    let rise = "3,0\n6,600\n9,2000\n12,3000\n14,3000\n";
    assert_close(turbine(&format!("v,Power (hp)\n{rise}25,3000\n")).rated_kw(), 2237.1, 1e-4);
    assert_refused(&format!("v,P\n{rise}20,\n25,\n"), "power is missing");
}

#[test]
fn a_cut_out_listed_twice_is_a_step_and_power_stays_within_its_points() {
    let curve = turbine("V: [3, 6, 9, 12, 25, 25]\nPOW: [0, 0.6, 2, 3, 3, 0]\n").curve().clone();
    assert_eq!([7.5, 25.0, 25.01].map(|speed| curve.power_kw(speed)), [1300.0, 3000.0, 0.0]);
    assert!((0..400).all(|step| (0.0..=3000.0).contains(&curve.power_kw(f64::from(step) / 10.0))));
}

#[test]
fn a_wtg_names_its_mode_and_stops_at_its_cut_out() {
    let text = fixture(".wtg").replace("CutOut=\"25\"", "CutOut=\"22\"");
    let (turbine, notices) = read(text, None, 120.0).unwrap();
    assert_eq!([22.0, 22.1].map(|speed| turbine.curve().power_kw(speed)), [3000.0, 0.0]);
    assert!(notices.notes()[0].contains("table 2 of 3") && notices.notes()[0].contains("Mode 0"));
    assert!(notices.notes()[1].contains("cuts out at 22 m/s"));
}

#[test]
fn another_density_shifts_the_rise_but_not_the_cut_out() {
    let (turbine, notices) = read(fixture(".wtg").replace("1.225", "1.15"), None, 120.0).unwrap();
    assert_close(turbine.curve().power_kw(9.0 * (1.15_f64 / 1.225).cbrt()), 2000.0, 1e-9);
    assert_eq!((turbine.curve().cut_out_ms(), codes(&notices)), (25.0, vec!["curve-density"]));
}

#[test]
fn thrust_on_its_own_speeds_changes_neither_curve() {
    let text = fixture("_windio.yaml").replace("*speeds", "[3, 7.5, 9, 12, 25]");
    let turbine = turbine(&text);
    assert_eq!(rows(&turbine).nth(2), Some((7.5, 1300.0)));
    assert_eq!(thrusts(&turbine), [0.8, 0.8, 0.8, 0.7, 0.5, 0.05]);
}

#[test]
fn a_curve_is_made_from_cp_with_a_warning() {
    let text = "performance:\n  rated_power: 3.0e6\n  Cp_curve:\n    Cp_wind_speeds: [3, 25]\n    Cp_values: [0.4, 0.4]\n";
    let (turbine, notices) = read(text, None, 120.0).unwrap();
    // 0.5 * 1.225 kg/m3 * 11,310 m2 * 0.4 * (8 m/s)^3
    assert_close(turbine.curve().power_kw(8.0), 1418.7, 1e-4);
    assert_eq!((turbine.curve().power_kw(20.0), codes(&notices)), (3000.0, vec!["curve-derived"]));
}

#[test]
fn a_unit_may_stand_apart_from_its_prefix() {
    for unit in ["K W", "kilo-watts"] {
        let text = format!("v,Power [{unit}]\n3,0\n6,600\n9,2000\n12,3000\n25,3000\n");
        assert_eq!(read(&text, None, 120.0).unwrap().0.curve().power_kw(9.0), 2000.0);
    }
}

#[test]
fn a_first_power_that_is_missing_is_noted() {
    let (turbine, notices) =
        read("v,kW\n3,n/a\n6,600\n9,2000\n12,3000\n25,3000\n", None, 120.0).unwrap();
    assert_eq!(turbine.curve().power_kw(5.0), 0.0);
    assert!(notices.notes().join(" ").contains("\"n/a\" in place of a power at line 2"));
}

#[test]
fn what_is_unclear_or_too_large_is_refused() {
    assert_refused("v,Power mode 1,Power mode 2\n3,0,0\n12,3000,2900\n", "could be the power");
    assert_refused("wind_speed,cp\n3,0.1\n25,0.04\n", "coefficients");
    assert_refused("v;P\n3;0\n9;1.234\n25;2.999\n", "line 3: \"1.234\" in column 2 is ambiguous");
    assert_refused("v,P\n3,0\n6,0.2\n9,0.7\n12,1\n25,1\n", "shares");
    assert_refused(&"3,0\n".repeat(10_001), "limit of 10000");
    assert_refused(&format!("V: [1]\nPOW: {}", "[".repeat(100_000)), "limit");
    let aliases: String = (1..60).map(|n| format!("a{n}: &a{n} [*a{0}, *a{0}]\n", n - 1)).collect();
    assert_refused(&format!("a0: &a0 [1]\n{aliases}V: *a59\nPOW: *a59\n"), "not a number");
    assert_refused("V: [1]\nV: [2]\nPOW: [1]\n", "given twice");
}

#[test]
fn a_file_cut_anywhere_is_refused_or_right_or_warned_of() {
    for text in FIXTURES.map(fixture).into_iter().chain([one_value_a_line()]) {
        let whole = turbine(&text);
        for length in 0..text.len() {
            if let Ok((cut, notices)) = read(&text[..length], None, 120.0) {
                assert!(
                    rows(&cut).eq(rows(&whole)) || !codes(&notices).is_empty(),
                    "{}",
                    &text[..length]
                );
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn any_corrupt_format_gives_an_error_or_a_sound_curve(
        form in 0..=FIXTURES.len(),
        edits in prop::collection::vec(
            (any::<prop::sample::Index>(), prop::sample::select(&b"0159.,-e\"\n\r <>[]:&*#\xff"[..])),
            1..4,
        ),
    ) {
        let mut bytes = FIXTURES.get(form).map_or_else(one_value_a_line, |end| fixture(end)).into_bytes();
        edits.into_iter().for_each(|(index, byte)| *index.get_mut(&mut bytes) = byte);
        if let Ok((turbine, _)) = read(bytes, None, 120.0) {
            let mean_kw = turbine.curve().mean_power_kw(|speed| (speed / 30.0).clamp(0.0, 1.0));
            prop_assert!((0.0..=turbine.curve().peak_kw()).contains(&mean_kw));
        }
    }
}
