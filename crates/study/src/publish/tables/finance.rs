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
        npv Real "" "The owners' net present value (NPV) in year 0, after tax and debt. It is for the whole farm, or without `[farm]` for one turbine" => |r| r.business.returns.npv;
        irr Real "" "The owners' internal rate of return (IRR); empty if there is none" => |r| r.business.returns.irr.ok();
        strike_per_mwh Real "per MWh" "Strike price: the flat price in year 1, on the energy sold, that gives `target_irr`" => |r| r.business.returns.strike_per_mwh;
        capture_rate Real "" "Capture rate: `capture_price_per_mwh` divided by `mean_price_per_mwh`" => |r| r.business.sales.capture_rate();
        min_dscr Real "" "The lowest debt service cover ratio: a year's revenue less OPEX, divided by its debt service. Empty without debt" => |r| r.business.returns.min_dscr;
        payback_years Real "years" "Undiscounted payback time, from year 0 until the owners have their money back for good; empty if they never do" => |r| r.business.returns.payback_years;
        no_irr_reason Text "" "Why `irr` is empty" => |r| r.business.returns.irr.err()?.to_string();
        capture_price_per_mwh Real "per MWh" "Capture price: the revenue divided by the energy sold" => |r| r.business.sales.capture_price_per_mwh;
        mean_price_per_mwh Real "per MWh" "Mean electricity price over the hours that have both a price and wind data" => |r| r.business.sales.mean_price_per_mwh;
        sold_share Real "" "Share of the net energy that is sold: under 1 with `stop_at_negative_prices`" => |r| r.business.sales.sold_share;
        capex Real "" "The CAPEX in the cash flow: `capex_total`, less any construction interest or decommissioning that the cash flow counts separately" => |r| r.business.venture.capital();
        currency Text "" "The currency of the amounts in this table" => |r| r.currency;
    };
    Table::new("finance", &columns, rows(findings))
}

pub(super) fn cashflow(findings: &Findings) -> Table {
    let columns = columns! { YearRow;
        zone Text "" "The zone's id" => |r| r.turbine.place_id;
        turbine Text "" "The turbine's id" => |r| r.turbine.turbine_id();
        year Integer "" "The project year, counted from 0 when construction starts. Payments fall at a year's end" => |r| r.number;
        revenue Real "" "Revenue from the energy sold" => |r| r.year.revenue;
        equity_flow Real "" "Cash flow to the owners: `revenue` plus `borrowed`, less `capex`, `opex`, `debt_service` and `tax`" => |r| r.year.equity_flow();
        capex Real "" "CAPEX spent in the year; in the last year, decommissioning less scrap value" => |r| r.year.capital;
        borrowed Real "" "The amount drawn from the loan" => |r| r.year.borrowed;
        opex Real "" "OPEX: operation and maintenance" => |r| r.year.operation;
        debt_service Real "" "Interest and repayment on the loan" => |r| r.year.debt_service;
        tax Real "" "Tax paid; negative for a refund" => |r| r.year.tax;
    };
    let rows = rows(findings).flat_map(|Row { turbine, business, .. }| {
        let years = business.venture.cash_flow(&business.terms).into_iter().enumerate();
        years.map(move |(number, year)| YearRow { turbine, number, year })
    });
    Table::new("cashflow", &columns, rows)
}
