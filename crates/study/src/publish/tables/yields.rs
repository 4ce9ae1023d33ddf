use offing_core::{Period, Table};
use offing_turbine::Operation;
use offing_yield::NetYield;

use crate::publish::findings::{Findings, TurbineRow};

/// One turbine in one period.
pub(super) struct Row<'a> {
    pub(super) turbine: TurbineRow<'a>,
    pub(super) period: Period,
    complete: Option<bool>,
    operation: Operation,
    pub(super) net: NetYield,
}

/// By zone and then station, by turbine, and by period.
pub(super) fn rows<'a>(findings: &Findings<'a>) -> Vec<Row<'a>> {
    let mut rows = Vec::new();
    let mut add = |turbines: &[TurbineRow<'a>], periods: Vec<(Period, Option<bool>)>| {
        for &turbine in turbines {
            rows.extend(periods.iter().enumerate().map(|(index, &(period, complete))| Row {
                turbine,
                period,
                complete,
                operation: turbine.design.yields[index].operation,
                net: turbine.appraisal.yields[index],
            }));
        }
    };
    for zone in &findings.zones {
        let climates = zone.survey.climates().iter();
        add(
            &zone.turbines,
            climates.map(|own| (own.period, zone.survey.era5().map(|_| own.complete))).collect(),
        );
    }
    for station in &findings.stations {
        let stretches = station.survey.station.wind.stretches.iter();
        add(&station.turbines, stretches.map(|own| (own.period, own.complete)).collect());
    }
    rows
}

pub(super) fn table(rows: &[Row]) -> Table {
    let columns = columns! { &Row;
        zone Text "" "The zone's or station's id" => |r| r.turbine.place_id;
        turbine Text "" "The turbine's id" => |r| r.turbine.turbine_id();
        period Text "" "`all`, a year, a month or a season" => |r| r.period.to_string();
        complete Boolean "" "Whether its years each have 98 % of their steps" => |r| r.complete;
        rated_kw Real "kW" "Rated power, the divisor of the capacity factors" => |r| r.turbine.design.installed.turbine.rated_kw();
        diameter_m Real "m" "Rotor diameter" => |r| r.turbine.design.installed.turbine.diameter_m();
        hub_height_m Real "m" "As given; else the reference height or 100 m, raised if the waves call for it" => |r| r.turbine.design.installed.hub.height_m;
        air_gap_m Real "m" "From the wave allowance to the lowest blade tip" => |r| r.turbine.design.installed.hub.air_gap_m;
        clears Boolean "" "Whether that is at least `min_air_gap_m`" => |r| r.turbine.design.installed.hub.clears;
        hub_speed_ms Real "m/s" "Mean speed at the hub" => |r| r.operation.hub_speed_ms;
        rews_ms Real "m/s" "Mean rotor-equivalent speed" => |r| r.operation.rews_ms;
        rews_corrected_ms Real "m/s" "The same, normalised to 1.225 kg/m³" => |r| r.operation.rews_corrected_ms;
        gross_aep_gwh Real "GWh/year" "Mean power times 8760 h, from the hourly series" => |r| r.net.hourly.gross_aep_gwh;
        net_aep_gwh Real "GWh/year" "The same after losses: the headline figure" => |r| r.net.hourly.net_aep_gwh;
        net_cf Real "" "Net capacity factor" => |r| r.net.hourly.net_cf;
        net_aep_weibull_gwh Real "GWh/year" "Net yield from the three-parameter Weibull instead" => |r| r.net.by_weibull?.net_aep_gwh;
        net_cf_weibull Real "" "Its capacity factor" => |r| r.net.by_weibull?.net_cf;
        crest_gap_m Real "m" "For `all`: from the 50-year crest, with tide and surge, to the lowest blade tip" => |r| r.turbine.design.crest_gap_m.filter(|_| r.period == Period::All);
        yield_source Text "" "`era5`, `atlas` or `station`" => |r| r.turbine.source?.name();
    };
    Table::new("yield", &columns, rows)
}
