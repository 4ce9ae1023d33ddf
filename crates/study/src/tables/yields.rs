use offing_core::{Period, Table};

use crate::stages::Assessment;
use crate::stages::periods::TurbineYield;
use crate::stages::stations::Assessed;

pub(super) struct Row<'a> {
    /// Or a station's id.
    pub(super) zone: &'a str,
    pub(super) period: Period,
    complete: Option<bool>,
    pub(super) result: &'a TurbineYield<'a>,
}

/// By zone and then station, by turbine, and by period.
pub(super) fn rows<'a>(zones: &'a [Assessment], stations: &'a [Assessed]) -> Vec<Row<'a>> {
    let mut rows = Vec::new();
    for zone in zones {
        for turbine in 0..zone.yields().len() {
            rows.extend(zone.periods().iter().map(|own| Row {
                zone: &zone.zone.id,
                period: own.period,
                complete: Some(own.complete),
                result: &own.yields[turbine],
            }));
        }
    }
    for Assessed { station, yields, .. } in stations {
        for turbine in 0..yields[0].len() {
            let periods = station.wind.stretches.iter().zip(yields);
            rows.extend(periods.map(|(own, yields)| Row {
                zone: &station.id,
                period: own.period,
                complete: own.complete,
                result: &yields[turbine],
            }));
        }
    }
    rows
}

pub(super) fn table(rows: &[Row]) -> Table {
    let columns = columns! { &Row;
        zone Text "" "The zone's or station's id" => |r| r.zone;
        turbine Text "" "The turbine's id" => |r| r.result.installed.turbine.id();
        period Text "" "`all`, a year, a month or a season" => |r| r.period.to_string();
        complete Boolean "" "Whether its years each have 98 % of their steps" => |r| r.complete;
        rated_kw Real "kW" "Rated power, the divisor of the capacity factors" => |r| r.result.installed.turbine.rated_kw();
        diameter_m Real "m" "Rotor diameter" => |r| r.result.installed.turbine.diameter_m();
        hub_height_m Real "m" "As given; else the reference height or 100 m, raised if the waves call for it" => |r| r.result.installed.hub.height_m;
        air_gap_m Real "m" "From the wave allowance to the lowest blade tip" => |r| r.result.installed.hub.air_gap_m;
        clears Boolean "" "Whether that is at least `min_air_gap_m`" => |r| r.result.installed.hub.clears;
        hub_speed_ms Real "m/s" "Mean speed at the hub" => |r| r.result.operation.hub_speed_ms;
        rews_ms Real "m/s" "Mean rotor-equivalent speed" => |r| r.result.operation.rews_ms;
        rews_corrected_ms Real "m/s" "The same, normalised to 1.225 kg/m³" => |r| r.result.operation.rews_corrected_ms;
        gross_aep_gwh Real "GWh/year" "Mean power times 8760 h, from the hourly series" => |r| r.result.hourly.gross_aep_gwh;
        net_aep_gwh Real "GWh/year" "The same after losses: the headline figure" => |r| r.result.hourly.net_aep_gwh;
        net_cf Real "" "Net capacity factor" => |r| r.result.hourly.net_cf;
        net_aep_weibull_gwh Real "GWh/year" "Net yield from the three-parameter Weibull instead" => |r| r.result.by_weibull?.net_aep_gwh;
        net_cf_weibull Real "" "Its capacity factor" => |r| r.result.by_weibull?.net_cf;
        crest_gap_m Real "m" "For `all`: from the 50-year crest, with tide and surge, to the lowest blade tip" => |r| r.result.crest_gap_m;
    };
    Table::new("yield", &columns, rows)
}
