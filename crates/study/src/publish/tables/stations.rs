use offing_climate::{Sector, power_class};
use offing_core::time::iso;
use offing_core::{Geometry, Table};
use offing_station::{Estimate, Stretch, Summary};

use crate::publish::findings::Findings;
use crate::survey::{Reference, StationSurvey};

/// One method's fit of one period at one height.
struct FitRow<'a> {
    station_id: &'a str,
    stretch: &'a Stretch,
    summary: &'a Summary,
    fit: &'a Estimate,
}

pub(super) fn statistics(findings: &Findings) -> Table {
    let columns = columns! { FitRow;
        station Text "" "The station's id" => |r| r.station_id;
        period Text "" "`all`, a year, a month or a season" => |r| r.stretch.period.to_string();
        height_m Real "m" "The height of the statistics: the station's own, then each `to_height_m`" => |r| r.summary.height_m;
        method Text "" "The Weibull fitting method: `mle`, `mle3`, `moments`, `empirical`, `graphical` or `bayes`; or `given`" => |r| r.fit.method;
        n Integer "" "The number of speeds in the period, calms included" => |r| r.summary.count;
        calm_share Real "" "Share of calms, which the fits leave out" => |r| r.summary.calm_share;
        weibull_k Real "" "Weibull shape k; for `bayes`, the posterior mean" => |r| r.fit.weibull?.shape;
        weibull_a_ms Real "m/s" "Weibull scale A" => |r| r.fit.weibull?.scale_ms;
        weibull_location_ms Real "m/s" "Weibull location, which is 0 except for `mle3`" => |r| r.fit.weibull?.location_ms;
        mean_speed_ms Real "m/s" "Mean of the speeds themselves, calms included, whatever the method" => |r| r.summary.mean_speed_ms;
        power_density_wm2 Real "W/m²" "Mean of ½ρV³ from the speeds themselves, calms included, whatever the method" => |r| r.summary.power_density_wm2;
        wind_class Integer "" "Wind power class from 1 to 7, by `power_density_wm2`; at 10 m and 50 m only" => |r| power_class(r.summary.power_density_wm2, r.summary.height_m);
        ks Real "" "The Kolmogorov-Smirnov statistic D, of all the speeds above 0" => |r| r.fit.statistics?[0];
        ks_p Real "" "The Kolmogorov-Smirnov p-value, allowing for fitted parameters, on the thinned speeds" => |r| r.fit.p_values?.0[0];
        ad Real "" "The Anderson-Darling statistic A²" => |r| r.fit.statistics?[1];
        ad_p Real "" "The Anderson-Darling p-value, allowing for fitted parameters, on the thinned speeds" => |r| r.fit.p_values?.0[1];
        n_tested Integer "" "The number of speeds left for the tests of fit, after thinning" => |r| r.fit.p_values?.1;
        complete Boolean "" "Whether each year of the period has 98 % of its time steps" => |r| r.stretch.complete;
        air_density_kgm3 Real "kg/m³" "Mean air density" => |r| r.summary.density_kgm3;
        fit_mean_speed_ms Real "m/s" "The mean speed that the Weibull fit implies, calms included" => |r| r.fit.implied?[0];
        fit_power_density_wm2 Real "W/m²" "The power density that the Weibull fit implies" => |r| r.fit.implied?[1];
        weibull_k_lower Real "" "For `bayes`: lower end of the 95 % credible interval of the Weibull shape" => |r| r.fit.intervals?[0][0];
        weibull_k_upper Real "" "For `bayes`: upper end of the 95 % credible interval of the Weibull shape" => |r| r.fit.intervals?[0][1];
        weibull_a_lower_ms Real "m/s" "For `bayes`: lower end of the 95 % credible interval of the Weibull scale" => |r| r.fit.intervals?[1][0];
        weibull_a_upper_ms Real "m/s" "For `bayes`: upper end of the 95 % credible interval of the Weibull scale" => |r| r.fit.intervals?[1][1];
        mean_speed_lower_ms Real "m/s" "For `bayes`: lower end of the 95 % credible interval of the mean speed" => |r| r.fit.intervals?[2][0];
        mean_speed_upper_ms Real "m/s" "For `bayes`: upper end of the 95 % credible interval of the mean speed" => |r| r.fit.intervals?[2][1];
        power_density_lower_wm2 Real "W/m²" "For `bayes`: lower end of the 95 % credible interval of the power density" => |r| r.fit.intervals?[3][0];
        power_density_upper_wm2 Real "W/m²" "For `bayes`: upper end of the 95 % credible interval of the power density" => |r| r.fit.intervals?[3][1];
    };
    let mut rows = Vec::new();
    for StationSurvey { station, summaries, .. } in surveys(findings) {
        for (stretch, by_height) in station.wind.stretches.iter().zip(summaries) {
            for summary in by_height {
                let row = |fit| FitRow { station_id: &station.id, stretch, summary, fit };
                rows.extend(summary.estimates.iter().map(row));
            }
        }
    }
    Table::new("stations", &columns, rows)
}

pub(super) fn records(findings: &Findings) -> Table {
    records_named("station_records", surveys(findings))
}

fn records_named<'a>(
    name: &'static str,
    stations: impl Iterator<Item = &'a StationSurvey>,
) -> Table {
    let columns = columns! { &StationSurvey;
        station Text "" "The station's id" => |r| r.station.id.as_str();
        lon Real "°E" "The station's longitude, as given" => |r| r.station.place?.on_earth().lon;
        lat Real "°N" "The station's latitude, as given" => |r| r.station.place?.lat;
        height_m Real "m" "The height of the station's wind speeds" => |r| r.station.wind.series.height_m;
        first_time Text "" "Time of the first usable row, in UTC" => |r| iso(*r.station.wind.series.times_s.first()?);
        last_time Text "" "Time of the last usable row, in UTC" => |r| iso(*r.station.wind.series.times_s.last()?);
        used_rows Integer "" "Rows with a time and a speed" => |r| r.summaries[0][0].count.map(|_| r.station.wind.series.speeds_ms.len());
        rejected_rows Integer "" "Rows whose time or speed is missing, impossible or repeated" => |r| r.summaries[0][0].count.map(|_| r.station.wind.series.rejected_rows);
        mean_speed_ms Real "m/s" "Mean wind speed over the period `all`" => |r| r.summaries[0][0].mean_speed_ms;
        power_density_wm2 Real "W/m²" "Mean wind power density over the period `all`" => |r| r.summaries[0][0].power_density_wm2;
        shear Real "" "Power-law shear exponent, measured or given. Without one, Justus and Mikhail's rule applies" => |r| r.station.wind.shear;
        density_source Text "" "The source of the air density: `measured`, `altitude` or `standard`" => |r| r.station.wind.density_source;
    };
    Table::new(name, &columns, stations)
}

/// The records of the stations that have a position.
pub(super) fn points(findings: &Findings) -> (Table, Geometry) {
    let placed = surveys(findings).filter(|survey| survey.station.place.is_some());
    let places = surveys(findings).filter_map(|survey| Some(survey.station.place?.on_earth()));
    (records_named("station_points", placed), Geometry::Points(places.collect()))
}

fn surveys<'a>(findings: &Findings<'a>) -> impl Iterator<Item = &'a StationSurvey> {
    findings.stations.iter().map(|station| station.survey)
}

pub(super) fn correlation(references: &[Reference]) -> Table {
    let columns = columns! { (&Reference, &Sector);
        station Text "" "The station's id" => |r| r.0.station_id.as_str();
        direction_deg Real "°" "Centre of a sector of ERA5's wind direction; empty in the row for all sectors" => |r| r.1.direction_deg;
        steps Integer "" "The number of time steps that the station and ERA5 have in common" => |r| r.1.steps;
        era5_speed_ms Real "m/s" "ERA5's mean speed over the common time steps, at the station's height" => |r| r.1.means_ms[0];
        station_speed_ms Real "m/s" "The station's mean speed over the common time steps" => |r| r.1.means_ms[1];
        scale Real "" "The correction factor on the zones' wind speeds from this sector" => |r| r.1.factor;
        r2 Real "" "R² between the station's and ERA5's speeds" => |r| r.1.r2;
        speed_sigma Real "" "In the row for all sectors: the uncertainty of the corrected mean speed at the station" => |r| r.1.direction_deg.is_none().then(|| r.0.correlation.speed_doubt(0.0));
    };
    Table::new(
        "correlation",
        &columns,
        references
            .iter()
            .flat_map(|own| own.correlation.sectors.iter().map(move |sector| (own, sector))),
    )
}
