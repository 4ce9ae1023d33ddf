use offing_core::Table;
use offing_siting::{Potential, Removed, Step, Tally};

use crate::survey::YieldSource;

struct PotentialRow {
    sea: Potential,
    built_out_twh: Option<f64>,
    source: Option<YieldSource>,
}

pub(super) fn potential(tally: Option<&Tally>, source: Option<YieldSource>) -> Table {
    let columns = columns! { PotentialRow;
        foundation Text "" "The depth class: `fixed`, `transitional` or `floating`" => |r| r.sea.foundation;
        wind_class Text "" "The class of mean wind speed, such as `8-9 m/s`, from the atlas or else from ERA5" => |r| r.sea.speed_from_ms.map(|from| format!("{from}-{} m/s", from + 1));
        speed_from_ms Real "m/s" "Lower edge of the wind class, included" => |r| r.sea.speed_from_ms.map(f64::from);
        area_km2 Real "km²" "Area of the eligible sea in this depth and wind class" => |r| r.sea.amount.area_km2;
        capacity_gw Real "GW" "Capacity of the class's area, at the map's capacity density" => |r| r.sea.amount.capacity_gw;
        energy_twh Real "TWh/year" "Net yield with each pixel's best turbine: with `[farm]`, of farms that do not wake each other, else with the flat loss. Sea without a yield has rows of its own" => |r| r.sea.amount.energy_twh;
        built_out_twh Real "TWh/year" "With `[farm]`: the net yield if all the eligible sea is built, so that the farms wake each other" => |r| r.built_out_twh;
        yield_source Text "" "The wind data behind the yields in every raster and table of the map: `era5` or `atlas`" => |r| r.sea.amount.energy_twh.and(r.source)?.name();
    };
    let rows = tally
        .into_iter()
        .flat_map(|tally| tally.potential().into_iter().zip(tally.built_out_twh()));
    Table::new(
        "potential",
        &columns,
        rows.map(|(sea, built_out_twh)| PotentialRow { sea, built_out_twh, source }),
    )
}

pub(super) fn supply(tally: Option<&Tally>) -> Table {
    let columns = columns! { Step;
        lcoe_per_mwh Real "per MWh" "When ranking by cost: the row totals all the eligible sea up to this LCOE" => |r| r.lcoe_per_mwh;
        net_cf Real "" "When not ranking by cost: the row totals all the eligible sea with at least this net capacity factor. With `[farm]`, it is that of the map's farm" => |r| r.net_cf;
        area_km2 Real "km²" "Cumulative area of eligible sea" => |r| r.area_km2;
        capacity_gw Real "GW" "Cumulative capacity of the eligible sea" => |r| r.capacity_gw;
        energy_twh Real "TWh/year" "Cumulative net yield of the eligible sea" => |r| r.energy_twh;
    };
    Table::new("supply_curve", &columns, tally.into_iter().flat_map(Tally::supply))
}

pub(super) fn exclusions(tally: Option<&Tally>) -> Table {
    let columns = columns! { (Removed, f64);
        name Text "" "The rule that removes sea: a key of `[screening]`, `boundary`, an exclusion's name, `neighbours`, `unknown_depth`, or `total`" => |r| r.0.name.as_str();
        kind Text "" "The kind of rule: `limit`, `exclusion` or `total`" => |r| r.0.kind;
        area_km2 Real "km²" "The sea area that the rule removes from the map on its own; in `total`, overlaps count once" => |r| r.0.area_km2;
        share Real "" "The area removed, as a share of all the map's sea" => |r| r.0.area_km2 / r.1;
        only_km2 Real "km²" "The area that only this rule removes, which lifting it would free" => |r| r.0.only_km2;
    };
    let rows = tally
        .into_iter()
        .flat_map(|tally| tally.removed().into_iter().map(|removed| (removed, tally.sea_km2)));
    Table::new("exclusions", &columns, rows)
}
