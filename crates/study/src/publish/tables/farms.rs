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
        turbines Integer "" "The number of turbines in the farm" => |r| r.appraisal.output.turbines.len();
        capacity_mw Real "MW" "The farm's total rated power" => |r| r.appraisal.output.capacity_mw;
        farm_gross_aep_gwh Real "GWh/year" "The farm's gross yield, with no wake or other loss" => |r| r.appraisal.output.losses.gross_gwh;
        wake_loss Real "" "Share of the gross yield lost to the farm's own wakes" => |r| r.appraisal.output.losses.share("wake");
        external_wake_loss Real "" "Share lost to other farms' wakes, of the energy left after the farm's own wakes" => |r| r.appraisal.output.losses.share("external_wake");
        total_loss Real "" "Share of the gross yield lost to all causes" => |r| r.appraisal.output.losses.total();
        farm_p50_gwh Real "GWh/year" "P50: the central estimate of the farm's net yield" => |r| r.appraisal.p50_gwh();
        farm_p75_gwh Real "GWh/year" "P75: the lifetime mean net yield that is exceeded with a probability of 75 %" => |r| r.appraisal.lifetime_gwh(Uncertainty::Z_75);
        farm_p90_gwh Real "GWh/year" "P90: the lifetime mean net yield that is exceeded with a probability of 90 %" => |r| r.appraisal.lifetime_gwh(Uncertainty::Z_90);
        farm_p90_1yr_gwh Real "GWh/year" "One-year P90: the net yield that any one year exceeds with a probability of 90 %" => |r| r.appraisal.one_year_gwh(Uncertainty::Z_90);
        farm_net_cf Real "" "The farm's net capacity factor at P50" => |r| r.appraisal.output.net_cf();
        layout_gain Real "" "The optimised layout's gain over a grid: grid LCOE / optimised LCOE - 1, or without `[costs]` the relative gain in net energy. Empty where no grid fits, or none has a cost" => |r| r.design.layout_gain;
        array_km Real "km" "With `[cables]`: the total length of the array cable links" => |r| r.cabling()?.array.as_ref()?.network.length_m() / 1000.0;
        export_sea_km Real "km" "Length of the export route at sea. With several substations, it is the mean weighted by their power" => |r| r.cabling()?.export.as_ref()?.mean(|way| way.sea_km);
        export_land_km Real "km" "Length of the export route on land. With several substations, it is the mean weighted by their power" => |r| r.cabling()?.export.as_ref()?.mean(|way| way.land_km);
        export_system Text "" "The export system: `ac` or `dc`" => |r| r.cabling()?.connection()?.system().name();
        grid_point Text "" "Where the export route ends in `[power_grid]`: a name, or else a position" => |r| plant::grid_points(r.cabling()?)?.as_str();
        electrical_loss Real "" "The electrical loss applied: the value under `[losses]`, else `array_loss` and `export_loss` combined, else the default" => |r| r.appraisal.output.losses.share(FarmAssumptions::ELECTRICAL);
        array_loss Real "" "Share of the energy lost in the array cables, computed from the hourly power" => |r| r.appraisal.electrical?.array;
        export_loss Real "" "Share lost in the export cables, transformers and converters, of the energy left after `array_loss`" => |r| r.appraisal.electrical?.export;
        platforms Integer "" "The number of offshore substation platforms; 0 where a small farm's cables run ashore at the array voltage" => |r| r.cabling()?.platforms();
        yield_source Text "" "The wind data behind the yield: `era5` or `atlas`" => |r| r.of.source?.name();
    };
    Table::new("farm", &columns, farms(findings))
}

pub(super) fn losses(findings: &Findings) -> Table {
    let columns = columns! { (TurbineRow, &Loss);
        zone Text "" "The zone's id" => |r| r.0.place_id;
        turbine Text "" "The turbine's id" => |r| r.0.turbine_id();
        loss Text "" "The kind of loss: `wake`, `external_wake`, or a key of `[losses]`" => |r| r.1.name;
        share Real "" "The loss as a share of the energy left after the losses before it" => |r| r.1.share;
        lost_gwh Real "GWh/year" "The energy that the farm loses to this cause" => |r| r.1.lost_gwh;
        remaining_gwh Real "GWh/year" "The energy left after this loss" => |r| r.1.remaining_gwh;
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
        source Text "" "The source of uncertainty; `total` adds the others in quadrature" => |r| r.1.name;
        sigma Real "" "Standard deviation, as a share of the lifetime's mean yield" => |r| r.1.sigma;
        sigma_1yr Real "" "Standard deviation, as a share of one year's yield" => |r| r.1.sigma_1yr;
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
        net_cf Real "" "The farm's net capacity factor over the period's hours that the wind record holds" => |r| r.1.capacity_factor(r.0.appraisal.output.capacity_mw);
        hours Real "h" "The number of the period's hours that the wind record holds" => |r| r.1.hours;
        complete Boolean "" "Whether the wind record holds 98 % of the period" => |r| r.1.is_complete();
    };
    let rows =
        farms(findings).flat_map(|farm| farm.appraisal.periods.iter().map(move |own| (farm, own)));
    Table::new("farm_periods", &columns, rows)
}

pub(super) fn metered(findings: &Findings) -> Table {
    let columns = columns! { (TurbineRow, &Compared);
        zone Text "" "The zone's id" => |r| r.0.place_id;
        period Text "" "A year or a month of the metered production" => |r| r.1.period.to_string();
        metered_cf Real "" "The metered net capacity factor. A metered energy is divided by the modelled farm's capacity" => |r| r.1.metered_cf;
        modelled_cf Real "" "The modelled net capacity factor, from the same period's wind; empty unless that wind record is complete" => |r| r.1.modelled_cf;
        error Real "" "The model's relative error: `modelled_cf` / `metered_cf` - 1" => |r| r.1.error();
        turbine Text "" "The turbine of the modelled farm: the zone's `best_turbine`" => |r| r.0.turbine_id();
    };
    let best = farms(findings).filter(|farm| farm.of.is_best);
    let rows = best.flat_map(|farm| farm.appraisal.metered.iter().map(move |own| (farm.of, own)));
    Table::new("metered", &columns, rows)
}

pub(super) fn turbines(findings: &Findings) -> (Table, Geometry) {
    let columns = columns! { &Position;
        zone Text "" "The zone's id" => |r| r.farm.of.place_id;
        turbine Text "" "The turbine's id; in a mixed farm, the type at this position" => |r| r.kind().turbine().id();
        number Integer "" "The turbine's number, from 1 in the order of the layout" => |r| r.index + 1;
        is_best Boolean "" "Whether this is the farm of the zone's `best_turbine`" => |r| r.farm.of.is_best;
        lon Real "°E" "The turbine's longitude" => |r| r.place().lon;
        lat Real "°N" "The turbine's latitude" => |r| r.place().lat;
        hub_height_m Real "m" "The turbine's hub height" => |r| r.kind().installed.hub.height_m;
        gross_aep_gwh Real "GWh/year" "The turbine's gross yield in the wind at its position, with no loss" => |r| r.losses().gross_gwh;
        wake_loss Real "" "Share of the turbine's gross yield lost to the farm's own wakes" => |r| r.losses().share("wake")?;
        external_wake_loss Real "" "Share lost to other farms' wakes, of the energy left after the farm's own wakes" => |r| r.losses().share("external_wake")?;
        net_aep_gwh Real "GWh/year" "The turbine's net yield, after all the farm's losses" => |r| r.losses().net_gwh();
        depth_m Real "m" "Water depth at the depth grid's pixel under the turbine; empty if that is not sea" => |r| r.farm.design.depths_m[r.index];
        priced_foundation Text "" "With `[costs]`, the foundation that is priced: the cheaper of `fixed` and `floating` that the turbine's depth allows" => |r| r.farm.of.appraisal.price.as_ref()?.foundations[r.index];
        free_speed_ms Real "m/s" "Mean free-stream wind speed at the hub, without wakes. With an atlas correction, it follows the atlas at the turbine's position" => |r| r.farm.design.free_speeds_ms[r.index];
        farm_turbine Text "" "The farm that the turbine belongs to, by its `turbine` in `farm.csv`" => |r| r.farm.of.turbine_id();
        x_m Real "m" "The turbine's easting in `crs`" => |r| r.on_grid_m?[0];
        y_m Real "m" "The turbine's northing in `crs`" => |r| r.on_grid_m?[1];
        crs Text "" "The CRS of `x_m` and `y_m`: `[export] crs`, or else the zone's UTM zone" => |r| r.grid?.code();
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
