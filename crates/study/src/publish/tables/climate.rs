use offing_climate::{RoseBin, shear_class};
use offing_core::{Period, Table};
use offing_weibull::Weibull;
use offing_yield::PeriodClimate;

use crate::publish::findings::Findings;
use crate::survey::YieldSource;

struct Row<'a> {
    zone: &'a str,
    of: &'a PeriodClimate,
    is_from_atlas: bool,
}

impl<'a> Row<'a> {
    /// For the figures that only a series has.
    fn of_series(&self) -> Option<&'a PeriodClimate> {
        (!self.is_from_atlas).then_some(self.of)
    }
}

struct RoseRow<'a> {
    place_id: &'a str,
    period: Period,
    bin: RoseBin,
}

/// A zone's or a station's speeds over `all`.
#[derive(Clone, Copy)]
struct Speeds<'a> {
    place_id: &'a str,
    shares: &'a [f64],
    two_parameters: Option<Weibull>,
    three_parameters: Option<Weibull>,
}

pub(super) fn table(findings: &Findings) -> Table {
    let columns = columns! { Row;
        zone Text "" "The zone's id" => |r| r.zone;
        period Text "" "`all`, a year, a month or a season" => |r| r.of.period.to_string();
        complete Boolean "" "Whether each year of the period has 98 % of its time steps" => |r| r.of_series()?.complete;
        steps Integer "" "Time steps used" => |r| r.of_series()?.climate.steps;
        provisional_share Real "" "Share of the time from ERA5T, which may still be revised" => |r| r.of_series()?.climate.provisional_share;
        mean_speed_ms Real "m/s" "Mean speed at 100 m" => |r| r.of.climate.mean_speed_ms;
        mean_speed_10m_ms Real "m/s" "Mean speed at 10 m, if it is in the data" => |r| r.of.climate.mean_speed_10m_ms;
        power_density_wm2 Real "W/m²" "Wind power density: the mean of ½ρV³ over the time steps" => |r| r.of.climate.power_density_wm2;
        main_direction_deg Real "°" "The prevailing wind direction: the centre of the sector that the wind most often comes from" => |r| r.of_series()?.climate.rose.main_direction_deg();
        calm_share Real "" "Share of the time with no wind at all, which the fits leave out" => |r| r.of_series()?.calm_share;
        weibull_a_ms Real "m/s" "Scale A of the two-parameter Weibull fit" => |r| r.of.fit?.two.scale_ms;
        weibull_k Real "" "Shape k of the two-parameter Weibull fit" => |r| r.of.fit?.two.shape;
        weibull3_scale_ms Real "m/s" "Scale of the three-parameter Weibull fit" => |r| r.of_series()?.fit?.three.scale_ms;
        weibull3_shape Real "" "Shape of the three-parameter Weibull fit" => |r| r.of_series()?.fit?.three.shape;
        weibull3_location_ms Real "m/s" "Location of the three-parameter Weibull fit" => |r| r.of_series()?.fit?.three.location_ms;
        weibull3_r2 Real "" "R² of the three-parameter Weibull fit, against the observed shares in 1 m/s bins" => |r| r.of_series()?.fit?.r2;
        weibull3_rmse Real "" "Root mean square error of the three-parameter Weibull fit, against the observed shares in 1 m/s bins" => |r| r.of_series()?.fit?.rmse;
        shear Real "" "Power-law shear exponent from 10 m to 100 m: the mean of the monthly exponents" => |r| r.of.climate.shear;
        shear_class Text "" "The class of `shear`: `unstable`, `near-neutral` (0.1 to 0.2) or `stable`. It is only a label" => |r| r.of_series()?.climate.shear.map(shear_class);
        temperature_c Real "°C" "Mean air temperature at 100 m" => |r| r.of.climate.temperature_c;
        pressure_hpa Real "hPa" "Mean air pressure at 100 m" => |r| r.of.climate.pressure_hpa;
        relative_humidity Real "" "Mean relative humidity, from 0 to 1" => |r| r.of.climate.relative_humidity;
        air_density_kgm3 Real "kg/m³" "Mean air density at 100 m" => |r| r.of.climate.air_density_kgm3;
        density_source Text "" "How air density was computed: `moist`; `dry` without a dew point; `standard` without temperature or pressure" => |r| r.of.climate.density_source.to_string();
        source Text "" "The source of the wind: `era5` or `atlas`. The atlas gives one row, with assumed shear and air, and no directions" => |r| if r.is_from_atlas { YieldSource::Atlas } else { YieldSource::Era5 }.name();
    };
    Table::new("climate", &columns, rows(findings))
}

pub(super) fn rose_table(findings: &Findings) -> Table {
    let columns = columns! { RoseRow;
        zone Text "" "The zone's or station's id" => |r| r.place_id;
        period Text "" "`all` or a year; for a station, any period" => |r| r.period.to_string();
        direction_deg Real "°" "Centre of the sector that the wind comes from, clockwise from north" => |r| r.bin.direction_deg;
        speed_from_ms Real "m/s" "Lower edge of the speed class at 100 m or the station's height, included" => |r| r.bin.speed_from_ms;
        speed_to_ms Real "m/s" "Upper edge of the speed class; empty for the last" => |r| r.bin.speed_to_ms;
        share Real "" "Share of all the time in this sector and speed class. The shares and `calm_share` add up to 1" => |r| r.bin.share;
    };
    let of_stations = findings.stations.iter().flat_map(|row| {
        let (station, roses) = (&row.survey.station, &row.survey.roses);
        (station.wind.stretches.iter().zip(roses)).filter_map(|(stretch, rose)| {
            Some((station.id.as_str(), stretch.period, rose.as_ref()?))
        })
    });
    let of_zones = rows(findings)
        .filter(|row| !row.is_from_atlas && matches!(row.of.period, Period::All | Period::Year(_)))
        .map(|Row { zone, of, .. }| (zone, of.period, &of.climate.rose))
        .filter(|(.., rose)| rose.main_direction_deg().is_some());
    let bins = of_zones.chain(of_stations).flat_map(|(place_id, period, rose)| {
        rose.bins().map(move |bin| RoseRow { place_id, period, bin })
    });
    Table::new("wind_rose", &columns, bins)
}

pub(super) fn histogram_table(findings: &Findings) -> Table {
    let columns = columns! { (Speeds, usize);
        zone Text "" "The zone's or station's id" => |r| r.0.place_id;
        speed_from_ms Real "m/s" "Lower edge of the speed bin at 100 m or the station's height, included" => |r| r.1 as f64;
        speed_to_ms Real "m/s" "Upper edge of the speed bin" => |r| r.1 as f64 + 1.0;
        share Real "" "Share of the speeds above 0 that fall in this bin, over the period `all`" => |r| r.0.shares[r.1];
        weibull_share Real "" "The bin's share according to the two-parameter Weibull fit" => |r| r.0.two_parameters?.share_of_bin(r.1);
        weibull3_share Real "" "The bin's share according to the three-parameter Weibull fit" => |r| r.0.three_parameters?.share_of_bin(r.1);
    };
    let of_zones =
        rows(findings).filter(|row| !row.is_from_atlas).map(|Row { zone, of, .. }| Speeds {
            place_id: zone,
            shares: &of.speed_shares,
            two_parameters: of.fit.map(|fit| fit.two),
            three_parameters: of.fit.map(|fit| fit.three),
        });
    let of_stations = findings.stations.iter().map(|row| {
        let fit = |method: usize| row.survey.summaries[0][0].estimates.get(method)?.weibull;
        Speeds {
            place_id: &row.survey.station.id,
            shares: &row.survey.speed_shares,
            two_parameters: fit(0),
            three_parameters: fit(1),
        }
    });
    let bins = (of_zones.chain(of_stations))
        .flat_map(|speeds| (0..speeds.shares.len()).map(move |bin| (speeds, bin)));
    Table::new("wind_histogram", &columns, bins)
}

fn rows<'a>(findings: &Findings<'a>) -> impl Iterator<Item = Row<'a>> {
    let zones = findings.zones.iter().map(|zone| zone.survey);
    zones.flat_map(|zone| {
        let is_from_atlas = zone.atlas_wind().is_some();
        zone.climates().iter().map(move |of| Row { zone: zone.id(), of, is_from_atlas })
    })
}
