use offing_core::{Geometry, LonLat, Table};
use offing_farm::{Compared, Loss, Losses, Part, PeriodYield, Uncertainty};
use offing_geodata::MapGrid;

use super::plant;
use crate::appraise::FarmAppraisal;
use crate::config::FarmAssumptions;
use crate::design::{Cabling, FarmDesign, TurbineDesign};
use crate::publish::findings::{Findings, TurbineRow};

#[derive(Clone, Copy)]
struct Farm<'a> {
    of: TurbineRow<'a>,
    design: &'a FarmDesign,
    appraisal: &'a FarmAppraisal,
}

impl<'a> Farm<'a> {
    fn of(of: TurbineRow<'a>) -> Option<Farm<'a>> {
        Some(Farm { of, design: of.design.farm.as_ref()?, appraisal: of.appraisal.farm.as_ref()? })
    }

    fn cabling(&self) -> Option<&Cabling> {
        self.design.cabling.as_ref()
    }
}

/// One turbine of a farm.
struct Position<'a> {
    farm: Farm<'a>,
    index: usize,
    grid: Option<&'a MapGrid>,
    /// Its easting and northing on that.
    on_grid_m: Option<[f64; 2]>,
}

impl Position<'_> {
    fn place(&self) -> LonLat {
        self.farm.design.towers[self.index].place
    }

    fn kind(&self) -> &TurbineDesign {
        let Farm { of, design, .. } = self.farm;
        &of.all[design.kinds.start + design.towers[self.index].kind]
    }

    fn losses(&self) -> &Losses {
        &self.farm.appraisal.output.turbines[self.index]
    }
}

pub(super) fn farm(findings: &Findings) -> Table {
    let columns = columns! { Farm;
        zone Text "" "The zone's id" => |r| r.of.place_id;
        turbine Text "" "The turbine's id, or `mixed`" => |r| r.of.turbine_id();
        wake_model Text "" "The wake model" => |r| r.design.wake.name();
        turbines Integer "" "How many there are" => |r| r.appraisal.output.turbines.len();
        capacity_mw Real "MW" "Their rated power" => |r| r.appraisal.output.capacity_mw;
        farm_gross_aep_gwh Real "GWh/year" "Their yield with no wake or other loss" => |r| r.appraisal.output.losses.gross_gwh;
        wake_loss Real "" "Share lost to the farm's own wakes" => |r| r.appraisal.output.losses.share("wake");
        external_wake_loss Real "" "Share of the rest that is lost to other farms' wakes" => |r| r.appraisal.output.losses.share("external_wake");
        total_loss Real "" "Share lost in all" => |r| r.appraisal.output.losses.total();
        farm_p50_gwh Real "GWh/year" "Net yield: the central estimate" => |r| r.appraisal.p50_gwh();
        farm_p75_gwh Real "GWh/year" "Mean over the lifetime that is reached with a chance of 75 %" => |r| r.appraisal.lifetime_gwh(Uncertainty::Z_75);
        farm_p90_gwh Real "GWh/year" "The same with a chance of 90 %" => |r| r.appraisal.lifetime_gwh(Uncertainty::Z_90);
        farm_p90_1yr_gwh Real "GWh/year" "Yield that any one year reaches with a chance of 90 %" => |r| r.appraisal.one_year_gwh(Uncertainty::Z_90);
        farm_net_cf Real "" "Capacity factor at P50" => |r| r.appraisal.output.net_cf();
        layout_gain Real "" "What an optimised layout gains over the grid: energy for the money with `[costs]`, else net energy. Empty where no grid fits, or none has a cost" => |r| r.design.layout_gain;
        array_km Real "km" "With `[cables]`: the length of all array links" => |r| r.cabling()?.array.as_ref()?.network.length_m() / 1000.0;
        export_sea_km Real "km" "That of the export route at sea. With several substations, the mean by their power" => |r| r.cabling()?.export.as_ref()?.mean(|way| way.sea_km);
        export_land_km Real "km" "The same on land" => |r| r.cabling()?.export.as_ref()?.mean(|way| way.land_km);
        export_system Text "" "`ac` or `dc`" => |r| r.cabling()?.connection()?.system().name();
        grid_point Text "" "Where the route ends in `[power_grid]`: a name, or else a position" => |r| plant::grid_points(r.cabling()?)?.as_str();
        electrical_loss Real "" "The share applied: as given under `[losses]`, else the next two together, else the default" => |r| r.appraisal.output.losses.share(FarmAssumptions::ELECTRICAL);
        array_loss Real "" "What the array cables lose of the hourly power" => |r| r.appraisal.electrical?.array;
        export_loss Real "" "What the export cables, transformers and converters lose of the rest" => |r| r.appraisal.electrical?.export;
        platforms Integer "" "Offshore substations; 0 where a small farm's cables run ashore at the array's voltage" => |r| r.cabling()?.platforms();
        yield_source Text "" "`era5` or `atlas`" => |r| r.of.source?.name();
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

pub(super) fn periods(findings: &Findings) -> Table {
    let columns = columns! { (Farm, &PeriodYield);
        zone Text "" "The zone's id" => |r| r.0.of.place_id;
        turbine Text "" "The turbine's id" => |r| r.0.of.turbine_id();
        period Text "" "A UTC year such as `2019`, or a month such as `2019-03`" => |r| r.1.period.to_string();
        net_gwh Real "GWh" "The farm's net energy in those of the period's hours that the wind record holds" => |r| r.1.energy_gwh;
        net_cf Real "" "Its capacity factor over those hours" => |r| r.1.capacity_factor(r.0.appraisal.output.capacity_mw);
        hours Real "h" "Those hours" => |r| r.1.hours;
        complete Boolean "" "Whether they are 98 % of the period" => |r| r.1.is_complete();
    };
    let rows =
        farms(findings).flat_map(|farm| farm.appraisal.periods.iter().map(move |own| (farm, own)));
    Table::new("farm_periods", &columns, rows)
}

pub(super) fn metered(findings: &Findings) -> Table {
    let columns = columns! { (TurbineRow, &Compared);
        zone Text "" "The zone's id" => |r| r.0.place_id;
        period Text "" "A year or a month of the meter" => |r| r.1.period.to_string();
        metered_cf Real "" "The meter's net capacity factor. An energy is divided by the modelled farm's capacity" => |r| r.1.metered_cf;
        modelled_cf Real "" "The model's, from the same period's wind; empty unless that is complete" => |r| r.1.modelled_cf;
        error Real "" "Modelled over metered, less 1" => |r| r.1.error();
        turbine Text "" "That of the modelled farm: the zone's `best_turbine`" => |r| r.0.turbine_id();
    };
    let best = farms(findings).filter(|farm| farm.of.is_best);
    let rows = best.flat_map(|farm| farm.appraisal.metered.iter().map(move |own| (farm.of, own)));
    Table::new("metered", &columns, rows)
}

pub(super) fn turbines(findings: &Findings) -> (Table, Geometry) {
    let columns = columns! { &Position;
        zone Text "" "The zone's id" => |r| r.farm.of.place_id;
        turbine Text "" "The turbine's id; in a mixed farm, this one's own" => |r| r.kind().turbine().id();
        number Integer "" "From 1, in the order of the layout" => |r| r.index + 1;
        is_best Boolean "" "Whether this is the farm of the zone's `best_turbine`" => |r| r.farm.of.is_best;
        lon Real "°E" "Its position" => |r| r.place().lon;
        lat Real "°N" "Its position" => |r| r.place().lat;
        hub_height_m Real "m" "Its hub height" => |r| r.kind().installed.hub.height_m;
        gross_aep_gwh Real "GWh/year" "Its yield in its own wind, with no loss" => |r| r.losses().gross_gwh;
        wake_loss Real "" "Share lost to the farm's own wakes" => |r| r.losses().share("wake")?;
        external_wake_loss Real "" "Share of the rest that is lost to other farms' wakes" => |r| r.losses().share("external_wake")?;
        net_aep_gwh Real "GWh/year" "Its yield after all the farm's losses" => |r| r.losses().net_gwh();
        depth_m Real "m" "Of the depth grid's pixel under it; empty if that is not sea" => |r| r.farm.design.depths_m[r.index];
        priced_foundation Text "" "With `[costs]`, `fixed` or `floating`: the cheaper that its depth allows" => |r| r.farm.of.appraisal.price.as_ref()?.foundations[r.index];
        free_speed_ms Real "m/s" "Its mean speed at the hub without wakes. With the atlas applied, it follows the atlas at its position" => |r| r.farm.design.free_speeds_ms[r.index];
        farm Text "" "The `turbine` of its farm in `farm.csv`" => |r| r.farm.of.turbine_id();
        x_m Real "m" "Its easting in `crs`" => |r| r.on_grid_m?[0];
        y_m Real "m" "Its northing in `crs`" => |r| r.on_grid_m?[1];
        crs Text "" "`[export] crs`, or else the zone's UTM zone" => |r| r.grid?.code();
    };
    let mut rows = Vec::new();
    for zone in &findings.zones {
        let grid = findings.grids.and_then(|own| own.for_tables(zone.survey.zone.shape.centre()));
        for farm in zone.turbines.iter().copied().filter_map(Farm::of) {
            let places: Vec<LonLat> = farm.design.towers.iter().map(|tower| tower.place).collect();
            let points_m = grid.and_then(|grid| grid.project(&places));
            rows.extend((0..places.len()).map(|index| Position {
                farm,
                index,
                grid,
                on_grid_m: points_m.as_ref().map(|own| own[index]),
            }));
        }
    }
    let points = Geometry::Points(rows.iter().map(Position::place).collect());
    (Table::new("turbines", &columns, &rows), points)
}

fn farms<'a>(findings: &Findings<'a>) -> impl Iterator<Item = Farm<'a>> {
    findings.zone_turbines().filter_map(Farm::of)
}
