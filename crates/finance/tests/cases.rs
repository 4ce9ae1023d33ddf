//! Against numpy-financial and NREL's System Advisor Model, and against identities.
#![allow(clippy::unwrap_used, reason = "a failed step here is a failed test")]

use offing_finance::{TaxLosses, Terms, Venture, Year};
use offing_testkit::{assert_close, read_csv, reference};
use proptest::prelude::*;

fn case(name: &str) -> (Venture, Terms) {
    let mut terms = Terms::over(25);
    (terms.discount_rate, terms.target_irr, terms.inflation) = (0.08, 0.1, 0.02);
    if name != "no_debt_no_tax" {
        (terms.tax_rate, terms.depreciation_years) = (0.25, 15);
        (terms.debt_share, terms.debt_rate, terms.debt_years) = (0.7, 0.05, 15);
    }
    if name == "annuity_tax_refunded" {
        terms.tax_losses = TaxLosses::Refunded;
    }
    (Venture::costing(3500e6, 80e6).selling(4e6, 100.0), terms)
}

#[test]
#[ignore = "needs OFFING_REFERENCE"]
fn the_three_cases_and_each_of_their_years() {
    let years = read_csv(&reference("plant/finance_cashflows.csv"));
    for row in &read_csv(&reference("plant/finance_results.csv"))[..3] {
        let (name, (venture, terms)) = (row.text("case"), case(row.text("case")));
        let returns = venture.returns(&terms);
        for (own, column, within) in [
            (returns.npv / 1e6, "equity_npv_at_8pct_m", 1e-3),
            (returns.irr.unwrap() * 100.0, "equity_irr_pct", 1e-4),
            (returns.strike_per_mwh.unwrap(), "flat_price_for_10pct_irr", 1e-4),
            (returns.min_dscr.unwrap_or(0.0), "min_dscr", 1e-4),
        ] {
            assert!((own - row.number(column)).abs() < within, "{name} {column}: {own}");
        }
        let flows = venture.cash_flow(&terms);
        assert_eq!(flows.len(), years.len());
        for (own, theirs) in flows.iter().zip(&years) {
            assert!((own.equity_flow() / 1e6 - theirs.number(&format!("{name}_m"))).abs() < 1e-4);
        }
    }
}

#[test]
fn building_is_paid_evenly_and_prices_rise_meanwhile() {
    let (venture, mut terms) = case("no_debt_no_tax");
    terms.construction_years = 2;
    let years = venture.cash_flow(&terms);
    let spent: Vec<f64> = years[..4].iter().map(|year| year.capital / 1e6).collect();
    assert_eq!((years.len(), &spent[..]), (28, &[875.0, 1750.0, 875.0, 0.0][..]));
    assert_close(years[3].operation, 80e6 * 1.02 * 1.02, 1e-12);
}

fn worth(years: &[Year], rate: f64, of: impl Fn(&Year) -> f64) -> f64 {
    years.iter().zip(0..).map(|(own, year)| of(own) / (1.0 + rate).powi(year)).sum()
}

proptest! {
    #![proptest_config(offing_testkit::seeded(200))]

    #[test]
    fn the_cost_of_energy_returns_the_discount_rate(rate in 0.001..0.3, years in 1_usize..60, opex in 0.0..0.1) {
        let mut terms = Terms::over(years);
        terms.target_irr = rate;
        let cost = rate / (1.0 - (1.0 + rate).powi(-(years as i32))) + opex;
        let returns = Venture::costing(1.0, opex).selling(1.0, cost).returns(&terms);
        prop_assert!((returns.irr.unwrap() - rate).abs() < 1e-9);
        prop_assert!((returns.strike_per_mwh.unwrap() / cost - 1.0).abs() < 1e-9);
    }

    /// The lender gets its rate; tax is on the whole profit; the strike price gives the target.
    #[test]
    fn the_books_balance(
        lifetime in 10_usize..40, building in 0_usize..6, writing_off in 1_usize..50, repaying in 1_usize..40,
        debt in 0.0..0.8, interest in 0.0..0.1, ending in -0.1..0.1,
    ) {
        let mut terms = Terms::over(lifetime);
        (terms.construction_years, terms.depreciation_years) = (building, writing_off);
        (terms.debt_share, terms.debt_rate, terms.debt_years) = (debt, interest, repaying);
        (terms.tax_rate, terms.tax_losses, terms.target_irr) = (0.3, TaxLosses::Refunded, 0.09);
        let venture = Venture::costing(1.0, 0.02).ending_with(ending).selling(1.0, 0.1);
        let years = venture.cash_flow(&terms);
        prop_assert!(worth(&years, interest, |own| own.borrowed - own.debt_service).abs() < 1e-9);
        let profit = worth(&years, 0.0, |own| own.equity_flow() + own.tax);
        prop_assert!((worth(&years, 0.0, |own| own.tax) - 0.3 * profit).abs() < 1e-9);
        let struck = venture.selling(1.0, venture.returns(&terms).strike_per_mwh.unwrap());
        prop_assert!(worth(&struck.cash_flow(&terms), 0.09, Year::equity_flow).abs() < 1e-9);
    }
}
