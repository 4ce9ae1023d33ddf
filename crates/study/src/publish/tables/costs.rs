use offing_core::Table;
use offing_economics::{Cost, Part};

use crate::config::Costs;
use crate::design::Make;
use crate::publish::findings::{Findings, TurbineRow};

struct Row<'a> {
    turbine: TurbineRow<'a>,
    costs: &'a Costs,
}

impl Row<'_> {
    fn cost(&self) -> Option<&Cost> {
        self.turbine.appraisal.cost()
    }
}

pub(super) fn table(findings: &Findings) -> Table {
    let columns = columns! { Row;
        zone Text "" "The zone's or station's id" => |r| r.turbine.place_id;
        turbine Text "" "The turbine's id" => |r| r.turbine.turbine_id();
        model Text "" "The cost model" => |r| r.costs.costing.model.name;
        currency Text "" "The currency of every cost in the results" => |r| r.costs.currency.as_str();
        price_year Integer "" "The year of the prices" => |r| r.costs.price_year as usize;
        priced_foundation Text "" "The foundation that is priced: the cheaper of `fixed` and `floating` that the depth allows, or `mixed` for a farm that has both" => |r| r.cost()?.foundation;
        capex_per_kw Real "per kW" "CAPEX: the sum of the turbine, foundation, array, export and other costs" => |r| r.cost()?.capital.total();
        turbine_per_kw Real "per kW" "CAPEX of the turbine" => |r| r.cost()?.capital.turbine;
        foundation_per_kw Real "per kW" "CAPEX of the foundation" => |r| r.cost()?.capital.foundation;
        array_per_kw Real "per kW" "CAPEX of the array cables" => |r| r.cost()?.capital.array;
        export_per_kw Real "per kW" "CAPEX of the grid connection" => |r| r.cost()?.capital.export;
        other_per_kw Real "per kW" "Other CAPEX: installation and soft costs" => |r| r.cost()?.capital.other;
        opex_per_kw_year Real "per kW and year" "OPEX: operation and maintenance" => |r| r.cost()?.opex_per_kw_year;
        present_value_per_kw Real "per kW" "Present value of all costs over the lifetime" => |r| r.cost()?.present_value_per_kw;
        present_value Real "" "Present value of all costs of one turbine over the lifetime" => |r| r.cost()?.present_value_per_kw * r.turbine.design.turbine().rated_kw();
        priced_cf Real "" "The capacity factor used for the LCOE: the farm's with `[farm]`, else one turbine's" => |r| r.turbine.appraisal.delivered_cf;
        lcoe_per_mwh Real "per MWh" "Levelised cost of energy (LCOE)" => |r| r.turbine.appraisal.lcoe_per_mwh();
        simple_cost_per_mwh Real "per MWh" "Present value of the costs divided by the lifetime's undiscounted energy, as some papers give it" => |r| r.cost()?.simple_cost_per_mwh(r.turbine.appraisal.delivered_cf?);
        priced_depth_m Real "m" "The depth used for costs: the mean at a farm's turbines, or without a farm the mean of the usable area" => |r| r.turbine.appraisal.price.as_ref()?.depth_m;
        capex_total Real "" "CAPEX of the whole farm; without a farm, of one turbine" => |r| r.cost()?.capital.total() * r.turbine.design.priced_kw();
        yield_source Text "" "The wind data behind the yield: `era5`, `atlas` or `station`" => |r| r.turbine.source?.name();
    };
    let of_stations = findings.station_turbines().filter(|row| row.appraisal.price.is_some());
    let rows =
        (findings.zone_turbines().filter(|row| row.design.make != Make::Part).chain(of_stations))
            .filter_map(|turbine| Some(Row { turbine, costs: findings.costs? }));
    Table::new("costs", &columns, rows)
}

pub(super) fn capex(findings: &Findings) -> Table {
    let columns = columns! { (TurbineRow, Part);
        zone Text "" "The zone's id" => |r| r.0.place_id;
        turbine Text "" "The farm that the row belongs to, by its `turbine` in `farm.csv`" => |r| r.0.turbine_id();
        part Text "" "The CAPEX item. A cost model other than `components` has the five parts of `costs.csv`" => |r| r.1.name;
        quantity Real "" "The quantity of the item, in `unit`" => |r| r.1.quantity;
        unit Text "" "The unit of `quantity`; `%` is a share of other items" => |r| r.1.unit;
        cost Real "" "The item's total cost. A farm's rows add up to its `capex_total`" => |r| r.1.cost;
    };
    let rows = findings.zone_turbines().filter(|row| row.design.farm.is_some()).flat_map(|row| {
        let parts = row.appraisal.price.as_ref().map(|price| price.parts(row.design.priced_kw()));
        parts.into_iter().flatten().map(move |part| (row, part))
    });
    Table::new("capex", &columns, rows)
}
