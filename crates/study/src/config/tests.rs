use std::path::Path;

use offing_core::Result;
use offing_testkit::assert_close;
use proptest::prelude::*;
use serde_json::json;

use super::declare::Kind;
use super::keys::top;
use super::source::Source;
use super::study::Config;
use super::values::checked;

fn parse(text: &str) -> Result<Config> {
    Config::from_text(Path::new("work/study.toml"), text, &[])
}

#[test]
fn errors_name_the_line_the_cause_and_the_remedy() {
    for (text, expected) in [
        (
            "\n[[turbine]]\nhub_hight = 1",
            "line 3: unknown key \"hub_hight\" in [[turbine]]\nDid you mean hub_height_m?",
        ),
        (
            "[[exclusion]]\nbuffer_m = 500",
            "line 2: unknown key \"buffer_m\" in [[exclusion]]\nDid you mean buffer_km? Its unit is another, so convert the value.",
        ),
        (
            "[bathimetry]",
            "line 1: unknown key \"bathimetry\" in the top level\nDid you mean bathymetry?",
        ),
        (
            "[losses]\nout = 'x'",
            "line 2: unknown key \"out\" in [losses]\nMove it to the top of the file, above the first section. \
             Or use one of total, wake, blockage, availability, electrical, turbine, environmental, curtailment.",
        ),
        (
            "[losses]\ntotal = 15",
            "line 2: total is 15, which is out of range\nIt is a share from 0 to 0.99: write 0.15 for 15 %.",
        ),
        (
            "[losses]\ntotal = nan",
            "line 2: total is NaN, which is out of range\nGive a value from 0 to 0.99.",
        ),
        (
            "[losses]\ntotal = 0.1\nwake = 0.1",
            "line 3: total and wake cannot both be given\nGive the total or its parts.",
        ),
        (
            "[waves]\nhs99_m = '6 m'",
            "line 2: hs99_m cannot be '6 m'\nGive a number, without quotes or a unit.",
        ),
        ("\n[[zone]]\nlon = 7", "line 2: [[zone]] has no lat\nAdd it, such as lat = 55.49."),
        (
            "allow = 'short-recrod'",
            "line 1: \"short-recrod\" is not a warning code\nDid you mean \"short-record\"?",
        ),
    ] {
        assert_eq!(parse(text).err().unwrap().to_string(), format!("work/study.toml, {expected}"));
    }
}

#[test]
fn defaults_are_resolved_and_paths_are_relative_to_the_config() {
    let config = parse("[era5]\npaths = 'a.nc'\n[[zone]]\nlon = 7\nlat = 55").unwrap();
    assert_eq!(config.era5.unwrap().files.0, [Path::new("work/a.nc")]);
    assert_eq!((config.name.as_str(), config.assumptions.flat_loss), ("study", 0.15));
    assert_eq!(config.resolved["era5"]["bias_correction"], "none");
    assert_eq!(config.resolved["zone"][0]["length_km"], 6.7);
}

#[test]
fn parts_of_the_loss_multiply() {
    assert_close(
        parse("[losses]\nwake = 0.1\nelectrical = 0.2").unwrap().assumptions.flat_loss,
        0.28,
        1e-12,
    );
}

#[test]
fn every_declaration_is_sound() {
    let source = Source::new(Path::new("study.toml"), "");
    for section in top::SECTION.and_within() {
        let names = section.names();
        for key in section.all_keys() {
            let name = key.name;
            assert_eq!(names.iter().filter(|other| **other == name).count(), 1, "{name}");
            assert!(!key.help.is_empty(), "{name}");
            assert!(!key.is_required || !key.example.is_empty(), "{name}");
            if let super::declare::Checked::Number(default) = checked(&key, None, &source).unwrap()
            {
                assert!(matches!(key.kind, Kind::Number | Kind::Integer), "{name}");
                assert!((key.least..=key.most).contains(&default), "{name}");
            }
        }
    }
}

#[test]
fn every_key_of_screening_is_a_limit() {
    let keys: Vec<&str> = super::keys::screening::SECTION.names();
    assert_eq!(keys, super::criteria::Limit::ALL.map(super::criteria::Limit::name));
}

fn resolved_with(text: &str, overrides: &[&str]) -> Result<serde_json::Value> {
    let overrides: Vec<String> = overrides.iter().map(|own| (*own).to_owned()).collect();
    Config::from_text(Path::new("study.toml"), text, &overrides).map(|config| config.resolved)
}

const TWO_ZONES: &str = "[costs]\ndiscount_rate = 0.05\n[[zone]]\nid = 'West Bank'\nlon = 7\nlat = 55\n\
                         [[zone]]\nlon = 8\nlat = 55\n[turbine]\nmodel = 'V112'";

#[test]
fn an_override_is_read_as_the_file_would_be() {
    for (assignment, pointer, expected) in [
        ("costs.discount_rate=0.07", "/costs/discount_rate", json!(0.07)),
        ("costs.model = dea-2022", "/costs/model", json!("dea-2022")),
        ("costs={ lifetime_years = 30 }", "/costs/discount_rate", json!(0.041_161_175)),
        ("access.window_h=[6, 12]", "/access/window_h", json!([6, 12])),
        ("name=2026-01-31", "/name", json!("2026-01-31")),
        ("name=a=b, \"c\"", "/name", json!("a=b, \"c\"")),
        ("name=\"a\"\nsynthetic=true", "/synthetic", json!(false)),
        ("out=\"runs\\new\"", "/out", json!("runs/new")),
        ("zone.West Bank.lon=6", "/zone/0/lon", json!(6.0)),
        ("zone.\"West Bank\".lon=6", "/zone/0/lon", json!(6.0)),
        ("zone.2.width_km=4", "/zone/1/width_km", json!(4.0)),
        ("turbine.hub_height_m=120", "/turbine/0/hub_height_m", json!(120.0)),
        ("turbine.V112.price=3e6", "/turbine/0/price", json!(3e6)),
    ] {
        let resolved = resolved_with(TWO_ZONES, &[assignment]).unwrap();
        assert_eq!(resolved.pointer(pointer), Some(&expected), "{assignment}");
    }
    assert_eq!(resolved_with("", &["name=a", "name=b"]).unwrap()["name"], "b");
}

#[test]
fn a_wrong_override_is_named_in_place_of_a_line() {
    for (assignment, words) in [
        ("costs.discount_rate=7", "write 0.07 for 7 %"),
        ("costs.discount_rate=0,07", "cannot be 0,07"),
        ("costs.discount_rate=", "Give a number"),
        ("costs.discount_rate", "KEY=VALUE"),
        ("costs.discount_rat=0.07", "Did you mean discount_rate?"),
        ("discount_rate=0.07", "Did you mean costs.discount_rate or finance.discount_rate?"),
        ("costs.fixed_charge_rate=0.07", "set the whole section"),
        ("costs.model.name=a", "a key, not a section"),
        ("costs=7", "not written as the section"),
        ("zone.lon=7", "West Bank, 2"),
        ("zone.0.lon=7", "no [[zone]] \"0\""),
        ("=7", "unknown key"),
    ] {
        let error = resolved_with(TWO_ZONES, &[assignment]).unwrap_err().to_string();
        assert!(error.starts_with(&format!("study.toml, --set {assignment}: ")), "{error}");
        assert!(error.contains(words), "{error}");
    }
}

proptest! {
    #![proptest_config(offing_testkit::seeded(500))]

    #[test]
    fn a_mangled_override_is_taken_or_named(assignment in r#"(zone|costs|name|lon|1|[."'=\[{ é\\]){0,8}"#) {
        if let Err(error) = resolved_with(TWO_ZONES, &[&assignment]) {
            prop_assert!(error.summary().starts_with("study.toml, --set "), "{}", error);
        }
    }

    #[test]
    fn a_mangled_config_parses_or_names_its_line(at in any::<prop::sample::Index>(), cut: bool, junk in "[ -~é\n]{0,3}") {
        let whole = "name = \"a\"\n[era5]\npaths = [\"e/*.nc\"]\nfirst_year = 2019\n[losses]\nwake = 0.1\n\
                     [[zone]]\nlon = 7.5\nlat = 55\n[[turbine]]\nmodel = 'V112'\n";
        let (head, tail) = whole.split_at(at.index(whole.len()));
        if let Err(error) = parse(&format!("{head}{junk}{}", if cut { "" } else { tail })) {
            prop_assert!(error.summary().starts_with("work/study.toml, line "), "{}", error);
        }
    }
}
