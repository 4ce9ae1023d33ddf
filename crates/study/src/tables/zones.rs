use offing_core::Table;

use crate::stages::ranking::Ranked;

pub(super) fn table(ranked: &[Ranked]) -> Table {
    let columns = columns! { &Ranked;
        zone Text "" "The zone's id" => |r| r.zone.zone.id.as_str();
        rank Integer "" "1 is best. Zones that pass come first, then the untested, then those that fail" => |r| r.rank;
        rank_basis Text "" "The figure that the zones are ranked by" => |r| r.basis.name();
        passes Boolean "" "Whether it meets every limit; empty when none is missed but one cannot be tested" => |r| r.zone.verdict.passes;
        fails Text "" "The limits missed, then `boundary`, joined by `;`" => |r| r.zone.verdict.fails.join(";");
        lon Real "°E" "Centre, or a polygon's centroid" => |r| r.zone.zone.shape.centre().lon;
        lat Real "°N" "Centre, or a polygon's centroid" => |r| r.zone.zone.shape.centre().lat;
        area_km2 Real "km²" "Area on the ellipsoid" => |r| r.zone.zone.shape.area_km2();
        usable_area_km2 Real "km²" "With a map or an exclusion: the sea in it that meets every limit and is not excluded" => |r| r.zone.usable_area_km2;
        boundary_share Real "" "Share of the area inside `[boundary]`" => |r| r.zone.site.boundary_share;
        shore_km Real "km" "From the centre to the shore" => |r| r.zone.site.shore.as_ref()?.centre_km;
        shore_min_km Real "km" "From the zone's nearest point to the shore" => |r| r.zone.site.shore.as_ref()?.nearest_km;
        grid_km Real "km" "From the centre to `[power_grid]`" => |r| r.zone.site.grid_km;
        port_km Real "km" "From the centre to `[port]`, in a straight line" => |r| r.zone.site.port_km;
        atlas_coverage Real "" "Share of the area on atlas pixels that hold a value" => |r| r.zone.site.speed.or(r.zone.site.power_density)?.coverage;
        atlas_speed_ms Real "m/s" "The atlas's mean speed, by area" => |r| r.zone.site.atlas_speed_ms();
        atlas_speed_top10_ms Real "m/s" "The same over the windiest tenth of the area" => |r| r.zone.site.speed?.top10;
        atlas_power_density_wm2 Real "W/m²" "The atlas's mean power density, by area" => |r| r.zone.site.atlas_power_density_wm2();
        atlas_power_density_top10_wm2 Real "W/m²" "The same over the highest tenth of the area" => |r| r.zone.site.power_density?.top10;
        depth_coverage Real "" "Share of the area on depth pixels that hold a value" => |r| r.zone.site.depth.as_ref()?.coverage;
        land_share Real "" "Share of the covered area that is land" => |r| r.zone.site.land_share();
        depth_min_m Real "m" "Least depth of the sea area" => |r| r.zone.site.sea_depth()?.min_m;
        depth_mean_m Real "m" "Mean depth of the sea area" => |r| r.zone.site.sea_depth()?.mean_m;
        depth_max_m Real "m" "Greatest depth of the sea area" => |r| r.zone.site.sea_depth()?.max_m;
        shallow_share Real "" "Share of the sea area shallower than `shallow_m`" => |r| r.zone.site.sea_depth()?.shallow_share;
        intermediate_share Real "" "Share of the sea area from `shallow_m` to `deep_m`" => |r| r.zone.site.sea_depth()?.intermediate_share;
        deep_share Real "" "Share of the sea area deeper than `deep_m`" => |r| r.zone.site.sea_depth()?.deep_share;
        foundation Text "" "`fixed`, `transitional` or `floating`, by the largest of those shares" => |r| r.zone.site.sea_depth()?.foundation.to_string();
        wave_cell_km Real "km" "From the centre to the wave cell used" => |r| r.zone.sea.as_ref()?.cell?.distance_km;
        hs99_m Real "m" "Significant wave height exceeded 1 % of the time" => |r| r.zone.sea.as_ref()?.state.hs99_m;
        wave_allowance_m Real "m" "Twice `hs99_m`: a screening rule, not a design wave" => |r| r.zone.sea.as_ref()?.state.allowance_m();
        wave_valid_share Real "" "Share of the wave record's years that has a value; sea ice lowers it" => |r| r.zone.sea.as_ref()?.state.valid_share;
        era5_lon Real "°E" "Centre of the ERA5 cell used" => |r| r.zone.wind.as_ref()?.cell.near.centre.lon;
        era5_lat Real "°N" "Centre of the ERA5 cell used" => |r| r.zone.wind.as_ref()?.cell.near.centre.lat;
        era5_cell_km Real "km" "From the zone's centre to that cell's" => |r| r.zone.wind.as_ref()?.cell.near.distance_km;
        era5_speed_ms Real "m/s" "ERA5's own mean at 100 m over `all`" => |r| r.zone.wind.as_ref()?.era5_speed_ms;
        atlas_scale Real "" "The atlas's speed over ERA5's, whether applied or not" => |r| r.zone.wind.as_ref()?.bias.atlas_scale;
        record_years Integer "" "Years in `all`" => |r| r.zone.wind.as_ref()?.record_years;
        mean_speed_ms Real "m/s" "Mean at 100 m over `all`, after any correction" => |r| r.zone.overall()?.climate.mean_speed_ms;
        best_turbine Text "" "The best by `rank_basis` among those not known to fall short of the air gap" => |r| r.best?.installed.turbine.id();
        net_aep_gwh Real "GWh/year" "Net yield of one such turbine" => |r| r.best?.hourly.net_aep_gwh;
        net_cf Real "" "Its net capacity factor" => |r| r.best?.hourly.net_cf;
        capacity_mw Real "MW" "Of a farm of that turbine" => |r| r.best?.farm.as_ref()?.capacity_mw;
        farm_p50_gwh Real "GWh/year" "That farm's net yield" => |r| r.best?.farm.as_ref()?.losses.net_gwh();
        farm_p90_gwh Real "GWh/year" "Its P90 over the lifetime" => |r| r.best?.farm.as_ref()?.p90_gwh()[0];
        farm_net_cf Real "" "Its net capacity factor" => |r| r.best?.farm.as_ref()?.net_cf();
        lcoe_per_mwh Real "per MWh" "Cost of energy with that turbine, in the currency of `costs.csv`" => |r| r.best?.lcoe_per_mwh();
        hs50_m Real "m" "50-year significant wave height: the higher of the two methods'" => |r| r.zone.sea.as_ref()?.extremes.fifty_year();
        wind50_ms Real "m/s" "The same for the wind at that turbine's hub, or without one at 100 m" => |r| r.design_winds_ms()?[0];
        iec_class Text "" "`I`, `II`, `III` or `S`, by that and the mean speed; indicative only" => |r| r.design_winds_ms().map(|[fifty_year, mean]| offing_extremes::iec_class(fifty_year, mean));
    };
    Table::new("zones", &columns, ranked)
}
