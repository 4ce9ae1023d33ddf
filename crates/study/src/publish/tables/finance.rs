use offing_core::Table;
use offing_finance::Year;

use crate::appraise::Business;
use crate::publish::findings::{Findings, TurbineRow};

#[derive(Clone, Copy)]
struct Row<'a> {
    turbine: TurbineRow<'a>,
    business: &'a Business,
    currency: &'a str,
}

struct YearRow<'a> {
    turbine: TurbineRow<'a>,
    number: usize,
    year: Year,
}

fn rows<'a>(findings: &'a Findings) -> impl Iterator<Item = Row<'a>> {
    findings.zone_turbines().filter_map(|turbine| {
        let (business, currency) =
            (turbine.appraisal.business.as_ref()?, &findings.costs?.currency);
        Some(Row { turbine, business, currency })
    })
}

pub(super) fn table(findings: &Findings) -> Table {
    let columns = columns! { Row;
        zone Text "" "The zone's id" => |r| r.turbine.place_id;
        turbine Text "" "The turbine's id" => |r| r.turbine.turbine_id();
        npv Real "" "The owners' net present value in year 0, after tax and debt. Of the whole farm; without `[farm]`, of one turbine" => |r| r.business.returns.npv;
        irr Real "" "Their internal rate of return; empty if there is none" => |r| r.business.returns.irr.ok();
        strike_per_mwh Real "per MWh" "The flat price of year 1, on the energy sold, that gives `target_irr`" => |r| r.business.returns.strike_per_mwh;
        capture_rate Real "" "`capture_price_per_mwh` over `mean_price_per_mwh`" => |r| r.business.sales.capture_rate();
        min_dscr Real "" "The least cover ratio: a year's revenue less operation, over its debt service. Empty without debt" => |r| r.business.returns.min_dscr;
        payback_years Real "years" "From year 0 until the owners have their money back for good, undiscounted; empty if they never do" => |r| r.business.returns.payback_years;
        no_irr_reason Text "" "Why `irr` is empty" => |r| r.business.returns.irr.err()?.to_string();
        capture_price_per_mwh Real "per MWh" "Revenue over the energy sold" => |r| r.business.sales.capture_price_per_mwh;
        mean_price_per_mwh Real "per MWh" "The mean over the hours that prices and wind share" => |r| r.business.sales.mean_price_per_mwh;
        sold_share Real "" "Share of the net energy that is sold: under 1 with `stop_at_negative_prices`" => |r| r.business.sales.sold_share;
        capital Real "" "What the cash flow spends on building: `capex_total`, less any part that it counts for itself" => |r| r.business.venture.capital();
        currency Text "" "Of all these amounts" => |r| r.currency;
    };
    Table::new("finance", &columns, rows(findings))
}

pub(super) fn cashflow(findings: &Findings) -> Table {
    let columns = columns! { YearRow;
        zone Text "" "The zone's id" => |r| r.turbine.place_id;
        turbine Text "" "The turbine's id" => |r| r.turbine.turbine_id();
        year Integer "" "From 0, in which building starts. Payments fall at a year's end" => |r| r.number;
        revenue Real "" "From the power sold" => |r| r.year.revenue;
        equity_flow Real "" "What the owners get: revenue and what is borrowed, less the other four" => |r| r.year.equity_flow();
        capital Real "" "Spent on building; in the last year, on decommissioning less scrap" => |r| r.year.capital;
        borrowed Real "" "Drawn from the loan" => |r| r.year.borrowed;
        operation Real "" "Operation and maintenance" => |r| r.year.operation;
        debt_service Real "" "Interest and repayment" => |r| r.year.debt_service;
        tax Real "" "Negative for a refund" => |r| r.year.tax;
    };
    let rows = rows(findings).flat_map(|Row { turbine, business, .. }| {
        let years = business.venture.cash_flow(&business.terms).into_iter().enumerate();
        years.map(move |(number, year)| YearRow { turbine, number, year })
    });
    Table::new("cashflow", &columns, rows)
}
