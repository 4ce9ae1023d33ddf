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
        foundation Text "" "`fixed`, `transitional` or `floating`, by the depth classes" => |r| r.sea.foundation;
        wind_class Text "" "The mean speed's class, such as `8-9 m/s`: the atlas's, or without one ERA5's" => |r| r.sea.speed_from_ms.map(|from| format!("{from}-{} m/s", from + 1));
        speed_from_ms Real "m/s" "Its lower edge, included" => |r| r.sea.speed_from_ms.map(f64::from);
        area_km2 Real "km²" "Eligible sea" => |r| r.sea.amount.area_km2;
        capacity_gw Real "GW" "At the map's capacity density" => |r| r.sea.amount.capacity_gw;
        energy_twh Real "TWh/year" "Net, with each pixel's best turbine: with `[farm]` in farms that each stand alone, else with the flat loss. Sea without a yield has rows of its own" => |r| r.sea.amount.energy_twh;
        built_out_twh Real "TWh/year" "With `[farm]`: the same when all the eligible sea is built, so that the farms wake each other" => |r| r.built_out_twh;
        yield_source Text "" "`era5` or `atlas`, here and in every raster and table of the map" => |r| r.sea.amount.energy_twh.and(r.source)?.name();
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
        lcoe_per_mwh Real "per MWh" "When ranking by cost: the row is all the eligible sea up to this cost" => |r| r.lcoe_per_mwh;
        net_cf Real "" "Otherwise: all the eligible sea from this capacity factor up; with `[farm]`, that of the map's farm" => |r| r.net_cf;
        area_km2 Real "km²" "Its area" => |r| r.area_km2;
        capacity_gw Real "GW" "Its capacity" => |r| r.capacity_gw;
        energy_twh Real "TWh/year" "Its net yield" => |r| r.energy_twh;
    };
    Table::new("supply_curve", &columns, tally.into_iter().flat_map(Tally::supply))
}

pub(super) fn exclusions(tally: Option<&Tally>) -> Table {
    let columns = columns! { (Removed, f64);
        name Text "" "A key of `[screening]`, `boundary`, an exclusion's name, `neighbours`, `unknown_depth`, or `total`" => |r| r.0.name.as_str();
        kind Text "" "`limit`, `exclusion` or `total`" => |r| r.0.kind;
        area_km2 Real "km²" "The map's sea that it removes on its own; in `total`, overlaps count once" => |r| r.0.area_km2;
        share Real "" "That over all the map's sea" => |r| r.0.area_km2 / r.1;
        only_km2 Real "km²" "What nothing else removes, and so what lifting it would free" => |r| r.0.only_km2;
    };
    let rows = tally
        .into_iter()
        .flat_map(|tally| tally.removed().into_iter().map(|removed| (removed, tally.sea_km2)));
    Table::new("exclusions", &columns, rows)
}
