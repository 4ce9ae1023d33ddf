use offing_core::{Column, Table};
use offing_extremes::iec_class;
use offing_farm::Uncertainty;

use crate::publish::findings::ZoneRow;

pub(super) fn table(ranked: &[&ZoneRow]) -> Table {
    Table::new("zones", &columns(), ranked.iter().copied())
}

pub(crate) fn columns<'r, 'a>() -> Vec<Column<&'r ZoneRow<'a>>> {
    columns! { &ZoneRow;
        zone Text "" "The zone's id" => |r| r.survey.id();
        rank Integer "" "1 is best. Zones that pass come first, then the untested, then those that fail" => |r| r.standing.rank;
        rank_basis Text "" "The figure that the zones are ranked by" => |r| r.basis.name();
        passes Boolean "" "Whether it meets every limit; empty when none is missed but one cannot be tested" => |r| r.standing.verdict.passes();
        fails Text "" "The limits missed, then `land` (over half of it is) and `boundary`, joined by `;`. Otherwise `excluded`, if all of it is" => |r| r.standing.verdict.fails().join(";");
        lon Real "°E" "Centre, or a polygon's centroid" => |r| r.survey.zone.shape.centre().lon;
        lat Real "°N" "Centre, or a polygon's centroid" => |r| r.survey.zone.shape.centre().lat;
        area_km2 Real "km²" "Area on the ellipsoid" => |r| r.survey.zone.shape.area_km2();
        usable_area_km2 Real "km²" "With a map, an exclusion or a neighbour in it: its sea that is neither excluded nor a neighbour's. With either of the first two, it meets every limit too" => |r| r.survey.ground.usable_area_km2;
        boundary_share Real "" "Share of the area inside `[boundary]`" => |r| r.survey.site.boundary_share;
        shore_km Real "km" "From the centre to `[shore]`, or to the nearest land pixel's centre" => |r| r.survey.site.shore.as_ref()?.centre_km;
        shore_min_km Real "km" "The same from the zone's nearest point" => |r| r.survey.site.shore.as_ref()?.nearest_km;
        grid_km Real "km" "From the centre to `[power_grid]`" => |r| r.survey.site.grid_km;
        port_km Real "km" "From the centre to `[port]`, in a straight line" => |r| r.survey.site.port_km;
        atlas_coverage Real "" "Share of the area on atlas pixels that hold a value" => |r| r.survey.site.speed.or(r.survey.site.power_density)?.coverage;
        atlas_speed_ms Real "m/s" "The atlas's mean speed, by area" => |r| r.survey.site.atlas_speed_ms();
        atlas_speed_top10_ms Real "m/s" "The same over the windiest tenth of the area" => |r| r.survey.site.speed?.top10;
        atlas_power_density_wm2 Real "W/m²" "The atlas's mean power density, by area" => |r| r.survey.site.atlas_power_density_wm2();
        atlas_power_density_top10_wm2 Real "W/m²" "The same over the highest tenth of the area" => |r| r.survey.site.power_density?.top10;
        depth_coverage Real "" "Share of the area on depth pixels that hold a value" => |r| r.survey.site.depth.as_ref()?.coverage;
        land_share Real "" "Share of the covered area that is land" => |r| r.survey.site.land_share();
        depth_min_m Real "m" "Least depth of the sea area" => |r| r.survey.site.sea_depth()?.min_m;
        depth_mean_m Real "m" "Mean depth of the sea area" => |r| r.survey.site.sea_depth()?.mean_m;
        depth_max_m Real "m" "Greatest depth of the sea area" => |r| r.survey.site.sea_depth()?.max_m;
        shallow_share Real "" "Share of the sea area shallower than `shallow_m`" => |r| r.survey.site.sea_depth()?.shallow_share;
        intermediate_share Real "" "Share of the sea area from `shallow_m` to `deep_m`" => |r| r.survey.site.sea_depth()?.intermediate_share;
        deep_share Real "" "Share of the sea area deeper than `deep_m`" => |r| r.survey.site.sea_depth()?.deep_share;
        foundation Text "" "`fixed`, `transitional` or `floating`, by the largest of those shares" => |r| r.survey.site.sea_depth()?.foundation.to_string();
        wave_cell_km Real "km" "From the centre to the wave cell used" => |r| r.survey.sea.as_ref()?.cell?.distance_km;
        hs99_m Real "m" "Significant wave height exceeded 1 % of the time" => |r| r.survey.sea.as_ref()?.state.hs99_m;
        wave_allowance_m Real "m" "Twice `hs99_m`: a screening rule, not a design wave" => |r| r.survey.sea.as_ref()?.state.allowance_m();
        wave_valid_share Real "" "Share of the wave record's years that has a value; sea ice lowers it" => |r| r.survey.sea.as_ref()?.state.valid_share;
        era5_lon Real "°E" "Centre of the ERA5 cell used" => |r| r.survey.era5()?.cell.near.centre.lon;
        era5_lat Real "°N" "Centre of the ERA5 cell used" => |r| r.survey.era5()?.cell.near.centre.lat;
        era5_cell_km Real "km" "From the zone's centre to that cell's" => |r| r.survey.era5()?.cell.near.distance_km;
        era5_speed_ms Real "m/s" "ERA5's own mean at 100 m over `all`" => |r| r.survey.era5()?.speed_ms;
        atlas_scale Real "" "The atlas's speed over ERA5's, whether applied or not" => |r| r.survey.era5()?.bias.atlas_scale;
        bias_station Text "" "The station that corrects its wind" => |r| r.survey.era5()?.by_station.as_ref()?.station_id.as_str();
        station_scale Real "" "The corrected mean speed over ERA5's" => |r| r.survey.era5()?.by_station.as_ref()?.scale;
        record_years Integer "" "Years in `all`" => |r| r.survey.era5()?.record_years;
        mean_speed_ms Real "m/s" "Mean at 100 m over `all`, after any correction" => |r| r.survey.mean_speed_ms();
        best_turbine Text "" "The best by `rank_basis` among those not known to fall short of the air gap. With `together`, it is chosen with the zone taken alone. Where the score ranks, it is chosen by cost, or else by capacity factor. `mixed` for a layout of several" => |r| r.best()?.turbine_id();
        net_aep_gwh Real "GWh/year" "Net yield of one such turbine" => |r| r.best()?.appraisal.energy().net_aep_gwh;
        net_cf Real "" "Its net capacity factor" => |r| r.best()?.appraisal.energy().net_cf;
        capacity_mw Real "MW" "Of a farm of that turbine" => |r| r.best_farm()?.output.capacity_mw;
        farm_p50_gwh Real "GWh/year" "That farm's net yield" => |r| r.best_farm()?.p50_gwh();
        farm_p90_gwh Real "GWh/year" "Its P90 over the lifetime" => |r| r.best_farm()?.lifetime_gwh(Uncertainty::Z_90);
        farm_net_cf Real "" "Its net capacity factor" => |r| r.best_farm()?.output.net_cf();
        lcoe_per_mwh Real "per MWh" "Cost of energy with that turbine, in the currency of `costs.csv`" => |r| r.best()?.appraisal.lcoe_per_mwh();
        hs50_m Real "m" "50-year significant wave height: the higher of the two methods'" => |r| r.survey.sea.as_ref()?.extremes.fifty_year();
        wind50_ms Real "m/s" "The same for ERA5's wind at that turbine's hub, or without one at 100 m" => |r| r.design_winds()?.fifty_year_ms;
        iec_class Text "" "`I`, `II`, `III` or `S`, by `wind50_10min_ms` and the mean speed; indicative only" => |r| iec_class(r.design_winds()?.ten_minute_ms?, r.design_winds()?.mean_ms);
        shore_edge_km Real "km" "From the zone's nearest point to `[shore]`, or to the nearest land pixel's edge. `min_shore_km` tests it" => |r| r.survey.site.shore_edge_km;
        atlas_ratio Real "" "With that correction, the factor on ERA5's speeds: the atlas in the zone over the atlas in its ERA5 cell" => |r| r.survey.era5()?.atlas_ratio;
        wind50_10min_ms Real "m/s" "`wind50_ms` as a ten-minute mean, by the spectral correction" => |r| r.design_winds()?.ten_minute_ms;
        hub_speed_ms Real "m/s" "The mean speed at the height of `wind50_ms`, which `iec_class` also heeds" => |r| r.design_winds()?.mean_ms;
        external_wake_loss Real "" "Share that its farm loses to other farms, of what its own wakes leave" => |r| r.best_farm()?.output.losses.share("external_wake");
        taken_alone Boolean "" "Whether its farm's figures leave out the wakes of another zone within 20 km that could be built" => |r| r.best_farm().map(|_| r.design.is_taken_alone);
        untested Text "" "The limits that could not be tested, joined by `;`" => |r| r.standing.verdict.untested().join(";");
        port_sea_km Real "km" "With `[cables]`: from the centre to the nearest `[port]` by sea, round land" => |r| r.survey.site.port_sea_km;
        first_share Real "" "Share of the draws of the errors in which it is first. It needs two zones with the figure that ranks" => |r| r.assurance.confidence.first_share;
        tied_with Text "" "The zones with which neither is ahead in 90 % of the draws, joined by `;`" => |r| r.assurance.tied_with.join(";");
        lcoe_low_per_mwh Real "per MWh" "The 10th percentile of its cost of energy in those draws" => |r| r.assurance.confidence.cost_range?[0];
        lcoe_high_per_mwh Real "per MWh" "The 90th percentile" => |r| r.assurance.confidence.cost_range?[1];
        behind_first_share Real "" "Share of the draws in which the first zone is ahead of it; empty where screening settles that" => |r| r.assurance.confidence.behind_first_share;
        tied_with_first Boolean "" "Whether the first zone is among those that it is tied with" => |r| r.is_tied_with_first();
        npv Real "" "With `[finance]`: the net present value with its best turbine" => |r| r.best()?.appraisal.returns()?.npv;
        irr Real "" "The internal rate of return likewise. `finance.csv` says why, if there is none" => |r| r.best()?.appraisal.returns()?.irr.ok();
        strike_per_mwh Real "per MWh" "The flat price that gives `target_irr`" => |r| r.best()?.appraisal.returns()?.strike_per_mwh;
        slope_deg Real "°" "Mean slope of the seabed, on the depth grid's own pixels. A coarse grid understates it" => |r| r.survey.site.slope?.mean_deg;
        slope_max_deg Real "°" "That of the steepest pixel" => |r| r.survey.site.slope?.max_deg;
        score Real "" "With criteria: its suitability from 0 to 1, by the `method` of `[score]`. Empty if a criterion has no value there" => |r| r.standing.rating.score;
        weights_first_share Real "" "Share of all sets of weights under which it has the highest score" => |r| r.assurance.weights_first_share;
        unbeaten Boolean "" "Whether no other zone is as good in both cost and score, and better in one. False where screening puts it behind" => |r| r.assurance.is_unbeaten;
        viewpoint_km Real "km" "With viewpoints: the least `nearest_km` of `visibility.csv`" => |r| r.standing.view.as_ref()?.sightings.iter().map(|own| own.nearest_km).reduce(f64::min);
        view_vertical_deg Real "°" "The greatest `vertical_deg` there" => |r| r.standing.view.as_ref()?.greatest(|own| own.vertical_deg);
        view_horizontal_deg Real "°" "The greatest `horizontal_deg` there" => |r| r.standing.view.as_ref()?.greatest(|own| own.horizontal_deg);
        yield_source Text "" "What its yield is from: `era5`, or `atlas` for [the atlas alone](atlas.md)" => |r| r.turbines.first().and(r.survey.yield_source())?.name();
    }
}
