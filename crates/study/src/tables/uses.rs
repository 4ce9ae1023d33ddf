use offing_core::Table;
use offing_core::time::YEAR_H;
use offing_economics::{Hydrogen, flow_m3_per_day};

use super::Choice;
use super::yields::Row;
use crate::config::{Costs, Pumping};

pub(super) fn hydrogen(choices: &[Choice], costs: Option<&Costs>) -> Table {
    let columns = columns! { (&Choice, &Hydrogen, Option<&Costs>);
        zone Text "" "The zone's or station's id" => |r| r.0.id;
        turbine Text "" "The turbine's id" => |r| r.0.turbine_id();
        tonnes_per_year Real "t/year" "From one turbine; with `[farm]`, after the farm's losses" => |r| r.1.tonnes_per_year;
        cost_per_kg Real "per kg" "The sum of the next four. It needs `[costs]`" => |r| r.1.costs_per_kg?.iter().sum::<f64>();
        energy_cost_per_kg Real "per kg" "The turbine's whole cost" => |r| r.1.costs_per_kg?[0];
        electrolyser_cost_per_kg Real "per kg" "The electrolyser's price, or its given cost" => |r| r.1.costs_per_kg?[1];
        operation_cost_per_kg Real "per kg" "Its operation" => |r| r.1.costs_per_kg?[2];
        replacement_cost_per_kg Real "per kg" "Its new stacks" => |r| r.1.costs_per_kg?[3];
        currency Text "" "That of `[costs]`" => |r| r.2?.currency.as_str();
        electrolyser_kw Real "kW" "Its rating" => |r| r.1.electrolyser_kw;
        spilled_share Real "" "Share of the energy that is above that rating" => |r| r.1.spilled_share;
    };
    Table::new(
        "hydrogen",
        &columns,
        choices
            .iter()
            .filter_map(|choice| Some((choice, choice.result.hydrogen.as_deref()?, costs))),
    )
}

pub(super) fn pumping(yields: &[Row], pumping: Option<&Pumping>) -> Table {
    let columns = columns! { (&Row, f64, f64);
        zone Text "" "The zone's or station's id" => |r| r.0.zone;
        turbine Text "" "The turbine's id" => |r| r.0.result.installed.turbine.id();
        period Text "" "`all`, a year, a month or a season" => |r| r.0.period.to_string();
        head_m Real "m" "The height lifted" => |r| r.1;
        flow_m3_per_day Real "m³/day" "From one turbine's net power" => |r| flow_m3_per_day(r.0.result.hourly.net_aep_gwh * 1e6 / YEAR_H, r.2, r.1);
    };
    let rows = pumping.into_iter().flat_map(|own| {
        yields.iter().flat_map(move |row| {
            own.heads_m.iter().map(move |head_m| (row, *head_m, own.efficiency))
        })
    });
    Table::new("pumping", &columns, rows)
}
