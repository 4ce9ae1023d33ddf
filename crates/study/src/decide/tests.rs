use offing_core::Notices;

use super::decision::{Decision, Given, decide};
use crate::appraise::appraise;
use crate::config::Basis;
use crate::samples::{self, SampleZone};

/// The deep zone has the better wind, and the shallow one the lower cost.
fn under(config: &str) -> (Decision, Notices) {
    let (survey, design) = samples::survey_and_design(&[
        SampleZone { id: "Shallow", depth_m: 20.0, gross_cfs: [0.5, 0.52] },
        SampleZone { id: "Deep", depth_m: 500.0, gross_cfs: [0.55, 0.54] },
    ]);
    let (config, mut notices) = (samples::config(config), Notices::default());
    let appraisal = appraise(&survey, &design, &config.assumptions, &mut notices);
    let given =
        Given { survey: &survey, design: &design, appraisal: &appraisal, figure: |_, _| None };
    (decide(given, &config.criteria, None, &mut notices), notices)
}

fn ranks(decision: &Decision) -> Vec<usize> {
    decision.zones.iter().map(|zone| zone.rank).collect()
}

#[test]
fn the_basis_decides_the_order_and_each_zone_has_its_own_best_turbine() {
    let (by_yield, by_cost) = (under("").0, under("[costs]\nhs_mean_m = 2").0);
    assert_eq!((by_yield.basis, ranks(&by_yield)), (Basis::NetCf, vec![2, 1]));
    assert_eq!((by_cost.basis, ranks(&by_cost)), (Basis::Lcoe, vec![1, 2]));
    let best: Vec<_> = by_cost.zones.iter().map(|zone| zone.best_turbine).collect();
    assert_eq!(best, [Some(1), Some(0)]);
}

#[test]
fn a_zone_that_fails_a_limit_ranks_last_however_good() {
    let (decision, _) = under("[screening]\nmax_depth_m = 60");
    assert_eq!(ranks(&decision), [1, 2]);
    assert_eq!(decision.zones[1].verdict.fails(), ["max_depth_m"]);
}

#[test]
fn an_untested_limit_is_said_of_each_zone_that_it_leaves_open() {
    let (decision, notices) = under("[screening]\nmax_depth_m = 60\nmin_speed_ms = 7");
    let passes: Vec<_> = decision.zones.iter().map(|zone| zone.verdict.passes()).collect();
    assert_eq!(passes, [None, Some(false)]);
    let [warning] = notices.each_warning().collect::<Vec<_>>()[..] else { panic!("{notices:?}") };
    assert!(warning.code == Some("untested-limit") && warning.subject.has_zone("Shallow"));
}

#[test]
fn a_basis_without_figures_gives_way_with_a_warning() {
    let (decision, notices) = under("rank_by = 'lcoe'\n[farm]");
    assert_eq!((decision.basis, notices.warnings()[0].code), (Basis::FarmNetCf, "unranked"));
}

#[test]
fn water_deeper_than_any_farm_is_noted_where_it_leads_and_no_limit_allows_it() {
    let is_noted = |config: &str| {
        let notices = under(config).1;
        notices.each_note().any(|note| note.message.starts_with("Zone Deep is 500 m deep"))
    };
    assert!(is_noted(""));
    assert!(!is_noted("[costs]\nhs_mean_m = 2") && !is_noted("[screening]\nmax_depth_m = 600"));
}
