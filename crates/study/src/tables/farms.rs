use offing_core::{Geometry, LonLat, Table};
use offing_farm::{Loss, Losses, Part, Uncertainty};

use super::Choice;
use crate::stages::farm::Farm;

type Row<'a> = (Choice<'a>, &'a Farm);

pub(super) fn farm(choices: &[Choice]) -> Table {
    let columns = columns! { Row;
        zone Text "" "The zone's id" => |r| r.0.id;
        turbine Text "" "The turbine's id" => |r| r.0.turbine_id();
        wake_model Text "" "The wake model" => |r| r.1.wake.name();
        turbines Integer "" "How many there are" => |r| r.1.output.turbines.len();
        capacity_mw Real "MW" "Their rated power" => |r| r.1.output.capacity_mw;
        farm_gross_aep_gwh Real "GWh/year" "Their yield with no wake or other loss" => |r| r.1.output.losses.gross_gwh;
        wake_loss Real "" "Share lost to the farm's own wakes" => |r| r.1.output.losses.share("wake");
        external_wake_loss Real "" "Share of the rest that is lost to neighbours' wakes" => |r| r.1.output.losses.share("external_wake");
        total_loss Real "" "Share lost in all" => |r| r.1.output.losses.total();
        farm_p50_gwh Real "GWh/year" "Net yield: the central estimate" => |r| r.1.output.losses.net_gwh();
        farm_p75_gwh Real "GWh/year" "Mean over the lifetime that is reached with a chance of 75 %" => |r| r.1.uncertainty.below(r.1.output.losses.net_gwh(), Uncertainty::Z_75)[0];
        farm_p90_gwh Real "GWh/year" "The same with a chance of 90 %" => |r| r.1.p90_gwh()[0];
        farm_p90_1yr_gwh Real "GWh/year" "Yield that any one year reaches with a chance of 90 %" => |r| r.1.p90_gwh()[1];
        farm_net_cf Real "" "Capacity factor at P50" => |r| r.1.output.net_cf();
    };
    Table::new("farm", &columns, farms(choices))
}

pub(super) fn losses(choices: &[Choice]) -> Table {
    let columns = columns! { (Choice, &Loss);
        zone Text "" "The zone's id" => |r| r.0.id;
        turbine Text "" "The turbine's id" => |r| r.0.turbine_id();
        loss Text "" "`wake`, `external_wake`, or a key of `[losses]`" => |r| r.1.name;
        share Real "" "Its share of what the losses before it leave" => |r| r.1.share;
        lost_gwh Real "GWh/year" "What it takes from the farm" => |r| r.1.lost_gwh;
        remaining_gwh Real "GWh/year" "What it leaves" => |r| r.1.remaining_gwh;
    };
    let rows = farms(choices)
        .flat_map(|(choice, farm)| farm.output.losses.items.iter().map(move |loss| (choice, loss)));
    Table::new("losses", &columns, rows)
}

pub(super) fn uncertainty(choices: &[Choice]) -> Table {
    let columns = columns! { (Choice, Part);
        zone Text "" "The zone's id" => |r| r.0.id;
        turbine Text "" "The turbine's id" => |r| r.0.turbine_id();
        source Text "" "What is uncertain; `total` adds the others in quadrature" => |r| r.1.name;
        sigma Real "" "Standard deviation, as a share of the lifetime's mean yield" => |r| r.1.sigma;
        sigma_1yr Real "" "The same for one year's yield" => |r| r.1.sigma_1yr;
    };
    let rows = farms(choices).flat_map(|(choice, farm)| {
        farm.uncertainty
            .0
            .iter()
            .copied()
            .chain([farm.uncertainty.total()])
            .map(move |part| (choice, part))
    });
    Table::new("uncertainty", &columns, rows)
}

pub(super) fn turbines(choices: &[Choice]) -> (Table, Geometry) {
    let columns = columns! { &(Choice, usize, LonLat, &Losses);
        zone Text "" "The zone's id" => |r| r.0.id;
        turbine Text "" "The turbine's id" => |r| r.0.turbine_id();
        number Integer "" "From 1, in the order of the layout" => |r| r.1;
        is_best Boolean "" "Whether this is the farm of the zone's `best_turbine`" => |r| r.0.is_best;
        lon Real "°E" "Its position" => |r| r.2.lon;
        lat Real "°N" "Its position" => |r| r.2.lat;
        hub_height_m Real "m" "Its hub height" => |r| r.0.result.installed.hub.height_m;
        gross_aep_gwh Real "GWh/year" "Its yield with no loss" => |r| r.0.result.hourly.gross_aep_gwh;
        wake_loss Real "" "Share lost to the farm's own wakes" => |r| r.3.share("wake")?;
        external_wake_loss Real "" "Share of the rest that is lost to neighbours' wakes" => |r| r.3.share("external_wake")?;
        net_aep_gwh Real "GWh/year" "Its yield after all the farm's losses" => |r| r.3.net_gwh();
    };
    let rows = farms(choices).flat_map(|(choice, farm)| {
        let turbines = (1..).zip(&farm.places).zip(&farm.output.turbines);
        turbines.map(move |((number, place), losses)| (choice, number, *place, losses))
    });
    let rows: Vec<_> = rows.collect();
    (
        Table::new("turbines", &columns, &rows),
        Geometry::Points(rows.iter().map(|row| row.2).collect()),
    )
}

fn farms<'a>(choices: &'a [Choice]) -> impl Iterator<Item = Row<'a>> {
    choices.iter().copied().filter_map(|choice| Some((choice, choice.result.farm.as_deref()?)))
}
