use offing_core::Table;
use offing_core::time::YEAR_H;
use offing_economics::{Hydrogen, flow_m3_per_day};

use super::yields::Row;
use crate::config::{Costs, Pumping};
use crate::publish::findings::{Findings, TurbineRow};

struct HydrogenRow<'a> {
    turbine: TurbineRow<'a>,
    hydrogen: Hydrogen,
    costs: Option<&'a Costs>,
}

struct PumpingRow<'a> {
    of: &'a Row<'a>,
    head_m: f64,
    efficiency: f64,
}

pub(super) fn hydrogen(findings: &Findings) -> Table {
    let columns = columns! { HydrogenRow;
        zone Text "" "The zone's or station's id" => |r| r.turbine.place_id;
        turbine Text "" "The turbine's id" => |r| r.turbine.turbine_id();
        tonnes_per_year Real "t/year" "Hydrogen output of one turbine; with `[farm]`, after the farm's losses" => |r| r.hydrogen.tonnes_per_year;
        cost_per_kg Real "per kg" "Cost of hydrogen: the sum of the energy, electrolyser, operation and replacement costs. It needs `[costs]`" => |r| r.hydrogen.costs_per_kg?.iter().sum::<f64>();
        energy_cost_per_kg Real "per kg" "The turbine's whole cost, per kg of hydrogen" => |r| r.hydrogen.costs_per_kg?[0];
        electrolyser_cost_per_kg Real "per kg" "The electrolyser's CAPEX per kg of hydrogen, or its given cost per kg" => |r| r.hydrogen.costs_per_kg?[1];
        operation_cost_per_kg Real "per kg" "The electrolyser's OPEX per kg of hydrogen" => |r| r.hydrogen.costs_per_kg?[2];
        replacement_cost_per_kg Real "per kg" "The cost of replacement stacks per kg of hydrogen" => |r| r.hydrogen.costs_per_kg?[3];
        currency Text "" "The currency of the costs, as in `[costs]`" => |r| r.costs?.currency.as_str();
        electrolyser_kw Real "kW" "The electrolyser's rated power" => |r| r.hydrogen.electrolyser_kw;
        spilled_share Real "" "Share of the energy that is lost because it exceeds the electrolyser's rating" => |r| r.hydrogen.spilled_share;
    };
    let rows = findings.zone_turbines().chain(findings.station_turbines()).filter_map(|turbine| {
        Some(HydrogenRow { turbine, hydrogen: turbine.appraisal.hydrogen?, costs: findings.costs })
    });
    Table::new("hydrogen", &columns, rows)
}

pub(super) fn pumping(yields: &[Row], pumping: Option<&Pumping>) -> Table {
    let columns = columns! { PumpingRow;
        zone Text "" "The zone's or station's id" => |r| r.of.turbine.place_id;
        turbine Text "" "The turbine's id" => |r| r.of.turbine.turbine_id();
        period Text "" "`all`, a year, a month or a season" => |r| r.of.period.to_string();
        head_m Real "m" "The pumping head: the height to which the water is lifted" => |r| r.head_m;
        flow_m3_per_day Real "m³/day" "The water that one turbine's net power lifts" => |r| flow_m3_per_day(r.of.net.hourly.net_aep_gwh * 1e6 / YEAR_H, r.efficiency, r.head_m);
    };
    let rows = pumping.into_iter().flat_map(|&Pumping { ref heads_m, efficiency }| {
        let of_yield =
            move |of| heads_m.iter().map(move |&head_m| PumpingRow { of, head_m, efficiency });
        yields.iter().flat_map(of_yield)
    });
    Table::new("pumping", &columns, rows)
}
