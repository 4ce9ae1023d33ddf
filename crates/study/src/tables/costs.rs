use offing_core::Table;

use super::Choice;
use crate::config::Costs;

pub(super) fn table(choices: &[Choice], costs: Option<&Costs>) -> Table {
    let columns = columns! { (Choice, &Costs);
        zone Text "" "The zone's or station's id" => |r| r.0.id;
        turbine Text "" "The turbine's id" => |r| r.0.turbine_id();
        model Text "" "The cost model" => |r| r.1.costing.model.name;
        currency Text "" "Of every cost in the results" => |r| r.1.currency.as_str();
        price_year Integer "" "The year of the prices" => |r| r.1.price_year as usize;
        priced_foundation Text "" "`fixed` or `floating`: the cheaper that the mean depth allows" => |r| r.0.cost()?.foundation;
        capex_per_kw Real "per kW" "Capital cost: the sum of the next five" => |r| r.0.cost()?.capital.total();
        turbine_per_kw Real "per kW" "The turbine" => |r| r.0.cost()?.capital.turbine;
        foundation_per_kw Real "per kW" "Its foundation" => |r| r.0.cost()?.capital.foundation;
        array_per_kw Real "per kW" "Array cables" => |r| r.0.cost()?.capital.array;
        export_per_kw Real "per kW" "Grid connection" => |r| r.0.cost()?.capital.export;
        other_per_kw Real "per kW" "Installation and soft costs" => |r| r.0.cost()?.capital.other;
        opex_per_kw_year Real "per kW and year" "Operation and maintenance" => |r| r.0.cost()?.opex_per_kw_year;
        present_value_per_kw Real "per kW" "Of all costs over the lifetime" => |r| r.0.cost()?.present_value_per_kw;
        present_value Real "" "The same for one turbine" => |r| r.0.cost()?.present_value_per_kw * r.0.result.installed.turbine.rated_kw();
        priced_cf Real "" "The capacity factor used: the farm's with `[farm]`, else one turbine's" => |r| r.0.result.delivered_cf;
        lcoe_per_mwh Real "per MWh" "Levelised cost of energy" => |r| r.0.result.lcoe_per_mwh();
        simple_cost_per_mwh Real "per MWh" "Present value over the lifetime's undiscounted energy, as some papers give" => |r| r.0.cost()?.simple_cost_per_mwh(r.0.result.delivered_cf?);
    };
    Table::new(
        "costs",
        &columns,
        choices
            .iter()
            .copied()
            .filter(|choice| choice.is_zone || choice.cost().is_some())
            .filter_map(|choice| Some((choice, costs?))),
    )
}
