use offing_core::Table;
use offing_farm::Losses;

use crate::design::{FarmId, Waking};
use crate::publish::findings::Findings;

struct Row<'a> {
    findings: &'a Findings<'a>,
    target: FarmId,
    /// The target's.
    waked: &'a Losses,
    waking: Waking,
}

impl Row<'_> {
    fn id(&self, farm: FarmId) -> &str {
        match farm {
            FarmId::Zone(index) => self.findings.zones[index].survey.id(),
            FarmId::Neighbour(index) => &self.findings.neighbours[index].input.id,
        }
    }

    /// Of the target.
    fn other_loss(&self) -> f64 {
        let own = match self.target {
            FarmId::Zone(index) => self.findings.zones[index].best_farm(),
            FarmId::Neighbour(_) => None,
        };
        own.map_or(self.findings.other_farm_loss, |farm| farm.other_loss)
    }

    fn lost_gwh(&self) -> f64 {
        self.waked.external_gwh(self.waking.loss)
    }
}

fn kind(farm: FarmId) -> &'static str {
    match farm {
        FarmId::Zone(_) => "zone",
        FarmId::Neighbour(_) => "neighbour",
    }
}

pub(super) fn between(findings: &Findings) -> Table {
    let columns = columns! { Row;
        source Text "" "The id of the zone or the neighbour that casts the wakes. A zone's farm is that of its `best_turbine`" => |r| r.id(r.waking.source);
        target Text "" "The id of the zone or the neighbour that suffers the wakes" => |r| r.id(r.target);
        loss Real "" "Share lost to the source's wakes, of the energy left after the target's own wakes. A zone's rows add up to its `external_wake_loss`" => |r| r.waking.loss;
        lost_gwh Real "GWh/year" "Energy lost to the source's wakes, before the target's other losses, as in `losses.csv`" => |r| r.lost_gwh();
        lost_net_gwh Real "GWh/year" "Energy lost to the source's wakes, after the target's other losses: the drop in its metered production" => |r| r.lost_gwh() * (1.0 - r.other_loss());
        source_kind Text "" "Whether the source is a `zone` or a `neighbour`" => |r| kind(r.waking.source);
        target_kind Text "" "Whether the target is a `zone` or a `neighbour`" => |r| kind(r.target);
    };
    let zones = findings.zones.iter().enumerate().filter_map(|(index, zone)| {
        let farm = zone.best()?.design.farm.as_ref()?;
        Some((FarmId::Zone(index), &farm.made.waked.losses, &farm.waked_by))
    });
    let neighbours = findings.neighbours.iter().enumerate().filter_map(|(index, own)| {
        Some((FarmId::Neighbour(index), &own.design?.waked, &own.design?.waked_by))
    });
    let rows = zones.chain(neighbours).flat_map(|(target, waked, waked_by)| {
        waked_by.iter().map(move |&waking| Row { findings, target, waked, waking })
    });
    Table::new("wakes_between", &columns, rows)
}
