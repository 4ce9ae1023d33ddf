use offing_core::{Geometry, LonLat, Table};
use offing_farm::{Loss, Losses, Part, Uncertainty};

use crate::appraise::FarmAppraisal;
use crate::design::FarmDesign;
use crate::publish::findings::{Findings, TurbineRow};

#[derive(Clone, Copy)]
struct Farm<'a> {
    of: TurbineRow<'a>,
    design: &'a FarmDesign,
    appraisal: &'a FarmAppraisal,
}

/// One turbine of a farm.
struct Position<'a> {
    farm: Farm<'a>,
    index: usize,
}

impl Position<'_> {
    fn place(&self) -> LonLat {
        self.farm.design.places[self.index]
    }

    fn losses(&self) -> &Losses {
        &self.farm.appraisal.output.turbines[self.index]
    }
}

pub(super) fn farm(findings: &Findings) -> Table {
    let columns = columns! { Farm;
        zone Text "" "The zone's id" => |r| r.of.place_id;
        turbine Text "" "The turbine's id" => |r| r.of.turbine_id();
        wake_model Text "" "The wake model" => |r| r.design.wake.name();
        turbines Integer "" "How many there are" => |r| r.appraisal.output.turbines.len();
        capacity_mw Real "MW" "Their rated power" => |r| r.appraisal.output.capacity_mw;
        farm_gross_aep_gwh Real "GWh/year" "Their yield with no wake or other loss" => |r| r.appraisal.output.losses.gross_gwh;
        wake_loss Real "" "Share lost to the farm's own wakes" => |r| r.appraisal.output.losses.share("wake");
        external_wake_loss Real "" "Share of the rest that is lost to neighbours' wakes" => |r| r.appraisal.output.losses.share("external_wake");
        total_loss Real "" "Share lost in all" => |r| r.appraisal.output.losses.total();
        farm_p50_gwh Real "GWh/year" "Net yield: the central estimate" => |r| r.appraisal.p50_gwh();
        farm_p75_gwh Real "GWh/year" "Mean over the lifetime that is reached with a chance of 75 %" => |r| r.appraisal.lifetime_gwh(Uncertainty::Z_75);
        farm_p90_gwh Real "GWh/year" "The same with a chance of 90 %" => |r| r.appraisal.lifetime_gwh(Uncertainty::Z_90);
        farm_p90_1yr_gwh Real "GWh/year" "Yield that any one year reaches with a chance of 90 %" => |r| r.appraisal.one_year_gwh(Uncertainty::Z_90);
        farm_net_cf Real "" "Capacity factor at P50" => |r| r.appraisal.output.net_cf();
    };
    Table::new("farm", &columns, farms(findings))
}

pub(super) fn losses(findings: &Findings) -> Table {
    let columns = columns! { (TurbineRow, &Loss);
        zone Text "" "The zone's id" => |r| r.0.place_id;
        turbine Text "" "The turbine's id" => |r| r.0.turbine_id();
        loss Text "" "`wake`, `external_wake`, or a key of `[losses]`" => |r| r.1.name;
        share Real "" "Its share of what the losses before it leave" => |r| r.1.share;
        lost_gwh Real "GWh/year" "What it takes from the farm" => |r| r.1.lost_gwh;
        remaining_gwh Real "GWh/year" "What it leaves" => |r| r.1.remaining_gwh;
    };
    let rows = farms(findings).flat_map(|farm| {
        farm.appraisal.output.losses.items.iter().map(move |loss| (farm.of, loss))
    });
    Table::new("losses", &columns, rows)
}

pub(super) fn uncertainty(findings: &Findings) -> Table {
    let columns = columns! { (TurbineRow, Part);
        zone Text "" "The zone's id" => |r| r.0.place_id;
        turbine Text "" "The turbine's id" => |r| r.0.turbine_id();
        source Text "" "What is uncertain; `total` adds the others in quadrature" => |r| r.1.name;
        sigma Real "" "Standard deviation, as a share of the lifetime's mean yield" => |r| r.1.sigma;
        sigma_1yr Real "" "The same for one year's yield" => |r| r.1.sigma_1yr;
    };
    let rows = farms(findings).flat_map(|Farm { of, appraisal, .. }| {
        let parts = appraisal.uncertainty.0.iter().copied();
        parts.chain([appraisal.uncertainty.total()]).map(move |part| (of, part))
    });
    Table::new("uncertainty", &columns, rows)
}

pub(super) fn turbines(findings: &Findings) -> (Table, Geometry) {
    let columns = columns! { &Position;
        zone Text "" "The zone's id" => |r| r.farm.of.place_id;
        turbine Text "" "The turbine's id" => |r| r.farm.of.turbine_id();
        number Integer "" "From 1, in the order of the layout" => |r| r.index + 1;
        is_best Boolean "" "Whether this is the farm of the zone's `best_turbine`" => |r| r.farm.of.is_best;
        lon Real "°E" "Its position" => |r| r.place().lon;
        lat Real "°N" "Its position" => |r| r.place().lat;
        hub_height_m Real "m" "Its hub height" => |r| r.farm.of.design.installed.hub.height_m;
        gross_aep_gwh Real "GWh/year" "Its yield with no loss" => |r| r.farm.of.appraisal.energy().gross_aep_gwh;
        wake_loss Real "" "Share lost to the farm's own wakes" => |r| r.losses().share("wake")?;
        external_wake_loss Real "" "Share of the rest that is lost to neighbours' wakes" => |r| r.losses().share("external_wake")?;
        net_aep_gwh Real "GWh/year" "Its yield after all the farm's losses" => |r| r.losses().net_gwh();
        depth_m Real "m" "Of the depth grid's pixel under it; empty if that is not sea" => |r| r.farm.design.depths_m[r.index];
        priced_foundation Text "" "With `[costs]`, `fixed` or `floating`: the cheaper that its depth allows" => |r| r.farm.of.appraisal.price.as_ref()?.foundations[r.index];
    };
    let rows: Vec<Position> = farms(findings)
        .flat_map(|farm| (0..farm.design.places.len()).map(move |index| Position { farm, index }))
        .collect();
    let points = Geometry::Points(rows.iter().map(Position::place).collect());
    (Table::new("turbines", &columns, &rows), points)
}

fn farms<'a>(findings: &Findings<'a>) -> impl Iterator<Item = Farm<'a>> {
    findings.zone_turbines().filter_map(|of| {
        Some(Farm { of, design: of.design.farm.as_ref()?, appraisal: of.appraisal.farm.as_ref()? })
    })
}
