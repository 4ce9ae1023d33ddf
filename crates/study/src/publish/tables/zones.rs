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
        rank Integer "" "The zone's rank; 1 is best. Zones that pass screening come first, then the untested, then those that fail" => |r| r.standing.rank;
        rank_basis Text "" "The figure that the zones are ranked by" => |r| r.basis.name();
        passes Boolean "" "Whether the zone meets every screening limit; empty when none is missed but one cannot be tested" => |r| r.standing.verdict.passes();
        fails Text "" "Why the zone fails, joined by `;`: the limits that it misses, then `land` if it is over half land, and `boundary`. Otherwise `excluded`, if none of it is usable" => |r| r.standing.verdict.fails().join(";");
        lon Real "°E" "Longitude of the zone's centre, or of a polygon's centroid" => |r| r.survey.zone.shape.centre().lon;
        lat Real "°N" "Latitude of the zone's centre, or of a polygon's centroid" => |r| r.survey.zone.shape.centre().lat;
        area_km2 Real "km²" "The zone's area on the ellipsoid" => |r| r.survey.zone.shape.area_km2();
        usable_area_km2 Real "km²" "The zone's sea area outside exclusions and neighbouring farms; with a map or an exclusion, it must also meet every limit. It needs a map, an exclusion, or a neighbour in the zone" => |r| r.survey.ground.usable_area_km2;
        boundary_share Real "" "Share of the area inside `[boundary]`" => |r| r.survey.site.boundary_share;
        shore_km Real "km" "Distance from the zone's centre to `[shore]`, or to the nearest land pixel's centre" => |r| r.survey.site.shore.as_ref()?.centre_km;
        shore_min_km Real "km" "Distance from the zone's nearest point to `[shore]`, or to the nearest land pixel's centre" => |r| r.survey.site.shore.as_ref()?.nearest_km;
        grid_km Real "km" "Distance from the zone's centre to `[power_grid]`" => |r| r.survey.site.grid_km;
        port_km Real "km" "Straight-line distance from the zone's centre to `[port]`" => |r| r.survey.site.port_km;
        atlas_coverage Real "" "Share of the area on atlas pixels that hold a value" => |r| r.survey.site.speed.or(r.survey.site.power_density)?.coverage;
        atlas_speed_ms Real "m/s" "Mean atlas wind speed over the zone, weighted by area" => |r| r.survey.site.atlas_speed_ms();
        atlas_speed_top10_ms Real "m/s" "Mean atlas wind speed over the windiest tenth of the zone" => |r| r.survey.site.speed?.top10;
        atlas_power_density_wm2 Real "W/m²" "Mean atlas power density over the zone, weighted by area" => |r| r.survey.site.atlas_power_density_wm2();
        atlas_power_density_top10_wm2 Real "W/m²" "Mean atlas power density over the tenth of the zone where it is highest" => |r| r.survey.site.power_density?.top10;
        depth_coverage Real "" "Share of the area on depth pixels that hold a value" => |r| r.survey.site.depth.as_ref()?.coverage;
        land_share Real "" "Share of the area with depth data that is land" => |r| r.survey.site.land_share();
        depth_min_m Real "m" "Least depth of the sea area" => |r| r.survey.site.sea_depth()?.min_m;
        depth_mean_m Real "m" "Mean depth of the sea area" => |r| r.survey.site.sea_depth()?.mean_m;
        depth_max_m Real "m" "Greatest depth of the sea area" => |r| r.survey.site.sea_depth()?.max_m;
        shallow_share Real "" "Share of the sea area shallower than `shallow_m`" => |r| r.survey.site.sea_depth()?.shallow_share;
        intermediate_share Real "" "Share of the sea area from `shallow_m` to `deep_m`" => |r| r.survey.site.sea_depth()?.intermediate_share;
        deep_share Real "" "Share of the sea area deeper than `deep_m`" => |r| r.survey.site.sea_depth()?.deep_share;
        foundation Text "" "The depth class with the largest share of the sea area: `fixed`, `transitional` or `floating`" => |r| r.survey.site.sea_depth()?.foundation.to_string();
        wave_cell_km Real "km" "Distance from the zone's centre to the wave cell used" => |r| r.survey.sea.as_ref()?.cell?.distance_km;
        hs99_m Real "m" "Significant wave height exceeded 1 % of the time" => |r| r.survey.sea.as_ref()?.state.hs99_m;
        wave_allowance_m Real "m" "The height allowed for waves, twice `hs99_m`. It is a screening rule, not a design wave" => |r| r.survey.sea.as_ref()?.state.allowance_m();
        wave_valid_share Real "" "Share of the wave record's years that has a value; sea ice lowers it" => |r| r.survey.sea.as_ref()?.state.valid_share;
        era5_lon Real "°E" "Longitude of the centre of the ERA5 cell used" => |r| r.survey.era5()?.cell.near.centre.lon;
        era5_lat Real "°N" "Latitude of the centre of the ERA5 cell used" => |r| r.survey.era5()?.cell.near.centre.lat;
        era5_cell_km Real "km" "Distance from the zone's centre to the centre of its ERA5 cell" => |r| r.survey.era5()?.cell.near.distance_km;
        era5_speed_ms Real "m/s" "ERA5's uncorrected mean wind speed at 100 m, over the period `all`" => |r| r.survey.era5()?.speed_ms;
        atlas_scale Real "" "The atlas's mean speed divided by ERA5's, whether or not that correction is applied" => |r| r.survey.era5()?.bias.atlas_scale;
        bias_station Text "" "The station that corrects the zone's wind" => |r| r.survey.era5()?.by_station.as_ref()?.station_id.as_str();
        station_scale Real "" "The station-corrected mean speed divided by ERA5's" => |r| r.survey.era5()?.by_station.as_ref()?.scale;
        record_years Integer "" "The number of years of wind in the period `all`" => |r| r.survey.era5()?.record_years;
        mean_speed_ms Real "m/s" "Mean wind speed at 100 m over the period `all`, after any correction" => |r| r.survey.mean_speed_ms();
        best_turbine Text "" "The best turbine by `rank_basis` among those not known to fall short of the air gap, or `mixed` for a layout of several types. With `together`, it is chosen for the zone alone; when ranking by score, it is chosen by LCOE, or else by capacity factor" => |r| r.best()?.turbine_id();
        net_aep_gwh Real "GWh/year" "Net yield of a single turbine of the type `best_turbine`" => |r| r.best()?.appraisal.energy().net_aep_gwh;
        net_cf Real "" "Net capacity factor of a single turbine of the type `best_turbine`" => |r| r.best()?.appraisal.energy().net_cf;
        capacity_mw Real "MW" "Capacity of the farm of the best turbine" => |r| r.best_farm()?.output.capacity_mw;
        farm_p50_gwh Real "GWh/year" "Net yield (P50) of the farm of the best turbine" => |r| r.best_farm()?.p50_gwh();
        farm_p90_gwh Real "GWh/year" "Lifetime P90 yield of the farm of the best turbine" => |r| r.best_farm()?.lifetime_gwh(Uncertainty::Z_90);
        farm_net_cf Real "" "Net capacity factor of the farm of the best turbine" => |r| r.best_farm()?.output.net_cf();
        lcoe_per_mwh Real "per MWh" "Levelised cost of energy (LCOE) with the best turbine, in the currency of `costs.csv`" => |r| r.best()?.appraisal.lcoe_per_mwh();
        hs50_m Real "m" "50-year significant wave height: the higher of the Gumbel and generalised Pareto estimates" => |r| r.survey.sea.as_ref()?.extremes.fifty_year();
        wind50_ms Real "m/s" "50-year ERA5 wind speed at the best turbine's hub, or without one at 100 m: the higher of the Gumbel and generalised Pareto estimates" => |r| r.design_winds()?.fifty_year_ms;
        iec_class Text "" "IEC wind class `I`, `II`, `III` or `S`, by `wind50_10min_ms` and `hub_speed_ms`; indicative only" => |r| iec_class(r.design_winds()?.ten_minute_ms?, r.design_winds()?.mean_ms);
        shore_edge_km Real "km" "Distance from the zone's nearest point to `[shore]`, or to the nearest land pixel's edge. `min_shore_km` tests it" => |r| r.survey.site.shore_edge_km;
        atlas_ratio Real "" "With the `atlas_ratio` correction, the factor on ERA5's speeds: the atlas speed in the zone divided by that in its ERA5 cell" => |r| r.survey.era5()?.atlas_ratio;
        wind50_10min_ms Real "m/s" "`wind50_ms` as a ten-minute mean, by the spectral correction" => |r| r.design_winds()?.ten_minute_ms;
        hub_speed_ms Real "m/s" "Mean wind speed at the height of `wind50_ms`, which `iec_class` also uses" => |r| r.design_winds()?.mean_ms;
        external_wake_loss Real "" "Share that the zone's farm loses to other farms' wakes, of the energy left after its own wakes" => |r| r.best_farm()?.output.losses.share("external_wake");
        taken_alone Boolean "" "Whether the farm's figures leave out the wakes of another zone within 20 km that could be built" => |r| r.best_farm().map(|_| r.design.is_taken_alone);
        untested Text "" "The screening limits that could not be tested, joined by `;`" => |r| r.standing.verdict.untested().join(";");
        port_sea_km Real "km" "With `[cables]`: the distance by sea, around land, from the zone's centre to the nearest `[port]`" => |r| r.survey.site.port_sea_km;
        first_share Real "" "Share of the Monte Carlo draws in which the zone ranks first. It needs two zones that have the ranking figure" => |r| r.assurance.confidence.first_share;
        tied_with Text "" "The zones that this one is tied with, joined by `;`. Two zones are tied if neither leads in 90 % of the Monte Carlo draws" => |r| r.assurance.tied_with.join(";");
        lcoe_low_per_mwh Real "per MWh" "The 10th percentile of the zone's LCOE in the Monte Carlo draws" => |r| r.assurance.confidence.cost_range?[0];
        lcoe_high_per_mwh Real "per MWh" "The 90th percentile of the zone's LCOE in the Monte Carlo draws" => |r| r.assurance.confidence.cost_range?[1];
        behind_first_share Real "" "Share of the Monte Carlo draws in which the first-ranked zone is ahead of this one; empty where screening decides their order" => |r| r.assurance.confidence.behind_first_share;
        tied_with_first Boolean "" "Whether the zone is tied with the first-ranked zone" => |r| r.is_tied_with_first();
        npv Real "" "With `[finance]`: the net present value (NPV) with the best turbine" => |r| r.best()?.appraisal.returns()?.npv;
        irr Real "" "With `[finance]`: the internal rate of return (IRR) with the best turbine. If there is none, `finance.csv` says why" => |r| r.best()?.appraisal.returns()?.irr.ok();
        strike_per_mwh Real "per MWh" "Strike price: the flat electricity price that gives `target_irr`" => |r| r.best()?.appraisal.returns()?.strike_per_mwh;
        slope_deg Real "°" "Mean slope of the seabed, on the depth grid's own pixels. A coarse grid understates it" => |r| r.survey.site.slope?.mean_deg;
        slope_max_deg Real "°" "Seabed slope of the zone's steepest depth pixel" => |r| r.survey.site.slope?.max_deg;
        score Real "" "With criteria: the zone's suitability from 0 to 1, by the `method` of `[score]`. Empty if a criterion has no value there" => |r| r.standing.rating.score;
        weights_first_share Real "" "Share of all sets of criterion weights under which the zone has the highest score" => |r| r.assurance.weights_first_share;
        unbeaten Boolean "" "Whether no other zone is as good in both cost and score, and better in one. False where screening puts the zone behind another" => |r| r.assurance.is_unbeaten;
        viewpoint_km Real "km" "With viewpoints: the distance from the nearest one, which is the least `nearest_km` in `visibility.csv`" => |r| r.standing.view.as_ref()?.sightings.iter().map(|own| own.nearest_km).reduce(f64::min);
        view_vertical_deg Real "°" "The farm's largest vertical angle from any viewpoint (`vertical_deg` in `visibility.csv`)" => |r| r.standing.view.as_ref()?.greatest(|own| own.vertical_deg);
        view_horizontal_deg Real "°" "The farm's largest horizontal angle from any viewpoint (`horizontal_deg` in `visibility.csv`)" => |r| r.standing.view.as_ref()?.greatest(|own| own.horizontal_deg);
        yield_source Text "" "The wind data behind the yield: `era5`, or `atlas` for [the atlas alone](atlas.md)" => |r| r.turbines.first().and(r.survey.yield_source())?.name();
    }
}
