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
        complete Boolean "" "Whether each year of the period has 98 % of its time steps" => |r| r.complete;
        rated_kw Real "kW" "Rated power, the divisor of the capacity factors" => |r| r.turbine.design.installed.turbine.rated_kw();
        diameter_m Real "m" "Rotor diameter" => |r| r.turbine.design.installed.turbine.diameter_m();
        hub_height_m Real "m" "Hub height: as given, else the turbine's reference height or 100 m, raised if the waves require it" => |r| r.turbine.design.installed.hub.height_m;
        air_gap_m Real "m" "Air gap from the wave allowance to the lowest blade tip" => |r| r.turbine.design.installed.hub.air_gap_m;
        clears Boolean "" "Whether the air gap is at least `min_air_gap_m`" => |r| r.turbine.design.installed.hub.clears;
        hub_speed_ms Real "m/s" "Mean speed at the hub" => |r| r.operation.hub_speed_ms;
        rews_ms Real "m/s" "Mean rotor-equivalent speed" => |r| r.operation.rews_ms;
        rews_corrected_ms Real "m/s" "Mean rotor-equivalent speed, normalised to an air density of 1.225 kg/m³" => |r| r.operation.rews_corrected_ms;
        gross_aep_gwh Real "GWh/year" "Gross annual energy production (AEP): mean power times 8760 h, from the hourly series" => |r| r.net.hourly.gross_aep_gwh;
        net_aep_gwh Real "GWh/year" "Net AEP, after losses: the headline figure" => |r| r.net.hourly.net_aep_gwh;
        net_cf Real "" "Net capacity factor" => |r| r.net.hourly.net_cf;
        net_aep_weibull_gwh Real "GWh/year" "Net AEP from the three-parameter Weibull fit, instead of the hourly series" => |r| r.net.by_weibull?.net_aep_gwh;
        net_cf_weibull Real "" "Net capacity factor from the three-parameter Weibull fit" => |r| r.net.by_weibull?.net_cf;
        crest_gap_m Real "m" "For the period `all`: the clearance from the 50-year wave crest, with tide and surge, to the lowest blade tip" => |r| r.turbine.design.crest_gap_m.filter(|_| r.period == Period::All);
        yield_source Text "" "The wind data behind the yield: `era5`, `atlas` or `station`" => |r| r.turbine.source?.name();
    };
    Table::new("yield", &columns, rows)
}
