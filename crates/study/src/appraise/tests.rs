use offing_core::Notices;
use offing_farm::Uncertainty;
use offing_testkit::assert_close;

use super::appraisal::{TurbineAppraisal, appraise};
use crate::design::Design;
use crate::samples::{self, SampleZone, WAKE_LOSS};
use crate::survey::Survey;

fn one_zone() -> (Survey, Design) {
    samples::survey_and_design(&[SampleZone { id: "A", depth_m: 34.0, gross_cfs: [0.5, 0.6] }])
}

/// The first turbine of the first zone.
fn under(config: &str, (survey, design): &(Survey, Design)) -> (TurbineAppraisal, Notices) {
    let mut notices = Notices::default();
    let mut appraisal =
        appraise(survey, design, &samples::config(config).assumptions, &mut notices);
    (appraisal.zones.swap_remove(0).swap_remove(0), notices)
}

#[test]
fn one_design_is_appraised_again_under_other_losses() {
    let study = one_zone();
    let delivered_cf = |config| under(config, &study).0.delivered_cf.unwrap();
    assert_close(delivered_cf(""), 0.5 * 0.85, 1e-12);
    assert_close(delivered_cf("[losses]\nwake = 0.2\nelectrical = 0.1"), 0.5 * 0.8 * 0.9, 1e-12);
    let usual = (1.0 - WAKE_LOSS) * 0.965 * 0.99 * 0.984;
    assert_close(delivered_cf("[farm]"), 0.5 * usual * 0.95, 1e-12);
    assert_close(delivered_cf("[farm]\n[losses]\navailability = 0.2"), 0.5 * usual * 0.8, 1e-12);
}

/// The capital is that of the fixed-bottom example of NREL's WAVES, at 34 m and 50 km.
#[test]
fn the_cost_of_energy_follows_the_rate() {
    let study = one_zone();
    for (rate, charge_rate) in [("", 0.0648), ("discount_rate = 0.07", 0.085_810_517)] {
        let (turbine, _) = under(&format!("[costs]\nhs_mean_m = 2\n{rate}"), &study);
        let cost = turbine.cost().unwrap();
        assert_close(cost.capital.total(), 4950.0, 1e-3);
        let yearly_per_kw = cost.capital.total() * charge_rate + cost.opex_per_kw_year;
        assert_close(turbine.lcoe_per_mwh().unwrap(), yearly_per_kw / (0.425 * 8.76), 1e-6);
    }
}

#[test]
fn a_missing_figure_is_said_of_its_zone() {
    let (turbine, notices) = under("[costs]", &one_zone());
    let warning = notices.each_warning().next().unwrap();
    assert!(turbine.price.is_none() && warning.message.contains("hs_mean_m"));
    assert!(warning.code == Some("cost-missing") && warning.subject.has_zone("A"));
}

#[test]
fn the_uncertainties_add_in_quadrature() {
    let given = "[uncertainty]\nwake = 0.06\navailability = 0\nelectrical = 0\nturbine = 0\nenvironmental = 0";
    let farm = under(given, &one_zone()).0.farm.unwrap();
    let p90_gwh = farm.lifetime_gwh(Uncertainty::Z_90);
    assert_close(p90_gwh, farm.p50_gwh() * (1.0 - 1.281_551_566 * 0.1), 1e-9);
}

#[test]
fn a_smaller_electrolyser_spills_what_is_above_it() {
    let config = "[losses]\ntotal = 0.2\n[hydrogen]\nelectrolyser_share = 0.6\nkwh_per_kg = 50";
    let hydrogen = under(config, &one_zone()).0.hydrogen.unwrap();
    assert_close(hydrogen.spilled_share, 0.25, 1e-12);
    assert_close(hydrogen.tonnes_per_year, 9000.0 * 4380.0 / 50.0 / 1000.0, 1e-12);
}
