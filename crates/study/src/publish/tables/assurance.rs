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
        scenario Text "" "The scenario's name. The study itself is `base`" => |r| r.of.scenario.as_str();
        zone Text "" "The zone's id" => |r| r.zone_id;
        rank Integer "" "The zone's rank in this scenario, as in `zones.csv`" => |r| r.placing.rank;
        best_turbine Text "" "The zone's best turbine in this scenario" => |r| r.placing.best_turbine.as_deref();
        farm_p50_gwh Real "GWh/year" "The farm's net yield (P50) in this scenario" => |r| r.placing.farm_p50_gwh;
        lcoe_per_mwh Real "per MWh" "The zone's LCOE in this scenario" => |r| r.placing.lcoe_per_mwh;
        rank_basis Text "" "The figure that ranks the zones in this scenario" => |r| r.of.basis.name();
        passes Boolean "" "Whether the zone passes screening in this scenario" => |r| r.placing.passes;
        net_aep_gwh Real "GWh/year" "Net yield of a single turbine in this scenario" => |r| r.placing.net_aep_gwh;
        farm_p90_gwh Real "GWh/year" "The farm's lifetime P90 yield in this scenario" => |r| r.placing.farm_p90_gwh;
        npv Real "" "The zone's net present value in this scenario" => |r| r.placing.npv;
        irr Real "" "The zone's internal rate of return in this scenario" => |r| r.placing.irr;
        currency Text "" "The currency of this scenario, which may differ if it changes the cost model" => |r| r.of.money.as_ref()?.0.as_str();
        price_year Integer "" "The price year of this scenario" => |r| r.of.money.as_ref()?.1 as usize;
        score Real "" "The zone's suitability score in this scenario" => |r| r.placing.score;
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
        zone Text "" "The zone's id. Its rows are sorted by how far each input moves its LCOE" => |r| r.0.survey.id();
        input Text "" "The input that is varied: `discount_rate`, `lifetime_years`, `capex`, `opex`, `wind_speed` (at the hub), or `net_cf` for the other errors of the yield" => |r| r.1.input;
        low Real "" "The input's low value" => |r| r.1.values[0];
        high Real "" "The input's high value" => |r| r.1.values[1];
        lcoe_low_per_mwh Real "per MWh" "LCOE with the input at `low`. For wind speed, that is the higher LCOE" => |r| r.1.lcoes_per_mwh[0];
        lcoe_high_per_mwh Real "per MWh" "LCOE with the input at `high`" => |r| r.1.lcoes_per_mwh[1];
        base Real "" "The input's value in the study" => |r| r.1.base;
        unit Text "" "The unit of `low`, `high` and `base`" => |r| r.1.unit;
        turbine Text "" "The zone's best turbine, which is kept as the inputs vary" => |r| r.0.best()?.turbine_id();
    };
    let rows = ranked.iter().flat_map(|zone| zone.assurance.swings.iter().map(|own| (*zone, own)));
    Table::new("sensitivity", &columns, rows)
}

pub(super) fn rank_errors(findings: &Findings) -> Table {
    let columns = columns! { &RankError;
        source Text "" "The source of error: one of those in `uncertainty.csv`, or `capex` or `opex`" => |r| r.doubt.name;
        sigma Real "" "The error's standard deviation in the first-ranked zone, as a share of the yield, CAPEX or OPEX. If zones are ranked by atlas speed, it is a share of the speed" => |r| r.doubt.sigma;
        shared_by_all Real "" "Share of the error's variance that is common to all zones" => |r| r.doubt.shared_by_all;
        shared_by_cell Real "" "Share of the error's variance that is common only to the zones in one ERA5 cell" => |r| r.doubt.shared_by_cell;
        own_share Real "" "Share of the error's variance that is independent for each zone" => |r| r.doubt.own_share();
        rival Text "" "The zone that most often beats the first-ranked zone" => |r| r.rival.as_str();
        lead_sigma Real "" "The standard deviation that this error gives the first zone's lead over `rival`, in the unit of the ranking figure. The rows add in quadrature" => |r| r.lead_sigma;
    };
    Table::new("rank_errors", &columns, findings.rank_errors)
}
