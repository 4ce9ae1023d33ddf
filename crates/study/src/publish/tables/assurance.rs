//! The tables that say how sure the ranking is.

use offing_core::Table;

use crate::appraise::Swing;
use crate::decide::{Placing, Placings, RankError};
use crate::publish::findings::{Findings, ZoneRow};

struct ScenarioRow<'a> {
    of: &'a Placings,
    zone_id: &'a str,
    placing: &'a Placing,
}

pub(super) fn scenarios(findings: &Findings) -> Table {
    let columns = columns! { ScenarioRow;
        scenario Text "" "Its name. The study itself is `base`" => |r| r.of.scenario.as_str();
        zone Text "" "The zone's id" => |r| r.zone_id;
        rank Integer "" "As in `zones.csv`, under the scenario's keys" => |r| r.placing.rank;
        best_turbine Text "" "Likewise" => |r| r.placing.best_turbine.as_deref();
        farm_p50_gwh Real "GWh/year" "Likewise" => |r| r.placing.farm_p50_gwh;
        lcoe_per_mwh Real "per MWh" "Likewise" => |r| r.placing.lcoe_per_mwh;
        rank_basis Text "" "Likewise" => |r| r.of.basis.name();
        passes Boolean "" "Likewise" => |r| r.placing.passes;
        net_aep_gwh Real "GWh/year" "Likewise" => |r| r.placing.net_aep_gwh;
        farm_p90_gwh Real "GWh/year" "Likewise" => |r| r.placing.farm_p90_gwh;
        npv Real "" "Likewise" => |r| r.placing.npv;
        irr Real "" "Likewise" => |r| r.placing.irr;
        currency Text "" "Of this scenario's money. Another cost model may have another" => |r| r.of.money.as_ref()?.0.as_str();
        price_year Integer "" "The year of its prices" => |r| r.of.money.as_ref()?.1 as usize;
        score Real "" "As in `zones.csv`" => |r| r.placing.score;
    };
    let rows = findings.scenarios.iter().flat_map(|of| {
        let zones = findings.zones.iter().zip(&of.zones);
        let mut rows: Vec<_> = zones
            .map(|(zone, placing)| ScenarioRow { of, zone_id: zone.survey.id(), placing })
            .collect();
        rows.sort_by_key(|row| row.placing.rank);
        rows
    });
    Table::new("scenarios", &columns, rows)
}

pub(super) fn sensitivity(ranked: &[&ZoneRow]) -> Table {
    let columns = columns! { (&ZoneRow, &Swing);
        zone Text "" "The zone's id. Its inputs come by how far they move its cost" => |r| r.0.survey.id();
        input Text "" "`discount_rate`, `lifetime_years`, `capex`, `opex`, `wind_speed` (at the hub), or `net_cf` for the other errors of the yield" => |r| r.1.input;
        low Real "" "The input's low value" => |r| r.1.values[0];
        high Real "" "Its high value" => |r| r.1.values[1];
        lcoe_low_per_mwh Real "per MWh" "The cost of energy at `low`. For the wind, that is the higher cost" => |r| r.1.lcoes_per_mwh[0];
        lcoe_high_per_mwh Real "per MWh" "The same at `high`" => |r| r.1.lcoes_per_mwh[1];
        base Real "" "The input's value in the study" => |r| r.1.base;
        unit Text "" "Of those three values" => |r| r.1.unit;
        turbine Text "" "The zone's best, which stays as it is" => |r| r.0.best()?.turbine_id();
    };
    let rows = ranked.iter().flat_map(|zone| zone.assurance.swings.iter().map(|own| (*zone, own)));
    Table::new("sensitivity", &columns, rows)
}

pub(super) fn rank_errors(findings: &Findings) -> Table {
    let columns = columns! { &RankError;
        source Text "" "As in `uncertainty.csv`, or `capex` or `opex`" => |r| r.doubt.name;
        sigma Real "" "Its standard deviation in the first zone, as a share of the yield or of that cost. Where the atlas ranks, of the speed" => |r| r.doubt.sigma;
        shared_by_all Real "" "Share of its variance that moves all zones together" => |r| r.doubt.shared_by_all;
        shared_by_cell Real "" "Share that moves the zones on one ERA5 cell together" => |r| r.doubt.shared_by_cell;
        own_share Real "" "Share that is each zone's own" => |r| r.doubt.own_share();
        rival Text "" "The zone that most often beats the first" => |r| r.rival.as_str();
        lead_sigma Real "" "The standard deviation that it gives the lead over that zone, in the unit of the figure that ranks. They add in quadrature" => |r| r.lead_sigma;
    };
    Table::new("rank_errors", &columns, findings.rank_errors)
}
