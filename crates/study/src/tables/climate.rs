use offing_climate::{RoseBin, shear_class};
use offing_core::{Period, Table};

use crate::stages::Assessment;
use crate::stages::periods::PeriodResult;
use crate::stages::stations::Assessed;

struct Row<'a> {
    zone: &'a str,
    result: &'a PeriodResult<'a>,
}

pub(super) fn table(zones: &[Assessment]) -> Table {
    let columns = columns! { Row;
        zone Text "" "The zone's id" => |r| r.zone;
        period Text "" "`all`, a year, a month or a season" => |r| r.result.period.to_string();
        complete Boolean "" "Whether its years each have 98 % of their steps" => |r| r.result.complete;
        steps Integer "" "Time steps used" => |r| r.result.climate.steps;
        provisional_share Real "" "Share of the time from ERA5T, which may still be revised" => |r| r.result.climate.provisional_share;
        mean_speed_ms Real "m/s" "Mean speed at 100 m" => |r| r.result.climate.mean_speed_ms;
        mean_speed_10m_ms Real "m/s" "Mean speed at 10 m, if it is in the data" => |r| r.result.climate.mean_speed_10m_ms;
        power_density_wm2 Real "W/m²" "Mean of ½ρV³, step by step" => |r| r.result.climate.power_density_wm2;
        main_direction_deg Real "°" "Centre of the fullest sector; where the wind comes from" => |r| r.result.climate.rose.main_direction_deg();
        calm_share Real "" "Share of the time with no wind at all, which the fits leave out" => |r| r.result.calm_share;
        weibull_a_ms Real "m/s" "Scale of the two-parameter fit" => |r| r.result.fit?.two.scale_ms;
        weibull_k Real "" "Shape of the two-parameter fit" => |r| r.result.fit?.two.shape;
        weibull3_scale_ms Real "m/s" "Scale of the three-parameter fit" => |r| r.result.fit?.three.scale_ms;
        weibull3_shape Real "" "Its shape" => |r| r.result.fit?.three.shape;
        weibull3_location_ms Real "m/s" "Its location" => |r| r.result.fit?.three.location_ms;
        weibull3_r2 Real "" "Its R² against the observed shares in 1 m/s bins" => |r| r.result.fit?.r2;
        weibull3_rmse Real "" "Its root mean square error in those shares" => |r| r.result.fit?.rmse;
        shear Real "" "Power-law exponent from 10 m to 100 m: the mean of each month's" => |r| r.result.climate.shear;
        shear_class Text "" "`unstable`, `near-neutral` (0.1 to 0.2) or `stable`; a label only" => |r| r.result.climate.shear.map(shear_class);
        temperature_c Real "°C" "Mean at 100 m" => |r| r.result.climate.temperature_c;
        pressure_hpa Real "hPa" "Mean at 100 m" => |r| r.result.climate.pressure_hpa;
        relative_humidity Real "" "Mean, from 0 to 1" => |r| r.result.climate.relative_humidity;
        air_density_kgm3 Real "kg/m³" "Mean at 100 m" => |r| r.result.climate.air_density_kgm3;
        density_source Text "" "`moist`; `dry` without a dew point; `standard` without temperature or pressure" => |r| r.result.climate.density_source.to_string();
    };
    Table::new("climate", &columns, rows(zones))
}

pub(super) fn rose_table(zones: &[Assessment], stations: &[Assessed]) -> Table {
    let columns = columns! { (&str, Period, RoseBin);
        zone Text "" "The zone's or station's id" => |r| r.0;
        period Text "" "`all` or a year; for a station, any period" => |r| r.1.to_string();
        direction_deg Real "°" "Centre of the sector that the wind comes from, clockwise from north" => |r| r.2.direction_deg;
        speed_from_ms Real "m/s" "Lower edge of the speed class at 100 m or the station's height, included" => |r| r.2.speed_from_ms;
        speed_to_ms Real "m/s" "Its upper edge; empty for the last" => |r| r.2.speed_to_ms;
        share Real "" "Share of all the time; the shares and `calm_share` add up to 1" => |r| r.2.share;
    };
    let of_stations = stations.iter().flat_map(|own| {
        own.station.wind.stretches.iter().zip(&own.roses).filter_map(|(stretch, rose)| {
            Some((own.station.id.as_str(), stretch.period, rose.as_ref()?))
        })
    });
    let of_zones =
        rows(zones).map(|Row { zone, result }| (zone, result.period, &result.climate.rose));
    let roses =
        of_zones.filter(|own| matches!(own.1, Period::All | Period::Year(_))).chain(of_stations);
    let bins = roses.flat_map(|(id, period, rose)| rose.bins().map(move |bin| (id, period, bin)));
    Table::new("wind_rose", &columns, bins)
}

pub(super) fn histogram_table(zones: &[Assessment], stations: &[Assessed]) -> Table {
    let columns = columns! { (&str, [Option<offing_weibull::Weibull>; 2], usize, f64);
        zone Text "" "The zone's or station's id" => |r| r.0;
        speed_from_ms Real "m/s" "Lower edge of the bin at 100 m or the station's height, included" => |r| r.2 as f64;
        speed_to_ms Real "m/s" "Its upper edge" => |r| r.2 as f64 + 1.0;
        share Real "" "Share of the speeds above 0, over `all`" => |r| r.3;
        weibull_share Real "" "The same by the two-parameter fit" => |r| r.1[0]?.share_of_bin(r.2);
        weibull3_share Real "" "The same by the three-parameter fit" => |r| r.1[1]?.share_of_bin(r.2);
    };
    let of_zones = rows(zones).map(|Row { zone, result }| {
        (
            zone,
            [result.fit.map(|fit| fit.two), result.fit.map(|fit| fit.three)],
            &result.speed_shares,
        )
    });
    let of_stations = stations.iter().map(|own| {
        (
            own.station.id.as_str(),
            [0, 1].map(|method| own.summaries[0][0].estimates.get(method)?.weibull),
            &own.speed_shares,
        )
    });
    let bins = of_zones.chain(of_stations).flat_map(|(id, fits, shares)| {
        shares.iter().enumerate().map(move |(bin, share)| (id, fits, bin, *share))
    });
    Table::new("wind_histogram", &columns, bins)
}

fn rows<'a>(zones: &'a [Assessment<'a>]) -> impl Iterator<Item = Row<'a>> {
    zones
        .iter()
        .flat_map(|zone| zone.periods().iter().map(|result| Row { zone: &zone.zone.id, result }))
}
