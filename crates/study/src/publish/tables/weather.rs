use offing_core::Table;
use offing_extremes::{Level, Method};

use crate::publish::findings::ZoneRow;
use crate::survey::Windows;

struct LevelRow<'a> {
    zone: &'a str,
    /// `None` for the waves.
    wind_height_m: Option<f64>,
    level: &'a Level,
}

pub(super) fn extremes(zones: &[ZoneRow]) -> Table {
    let columns = columns! { LevelRow;
        zone Text "" "The zone's id" => |r| r.zone;
        variable Text "" "`wind` for the wind speed, as a time step's mean, or `hs` for the significant wave height" => |r| if r.wind_height_m.is_some() { "wind" } else { "hs" };
        method Text "" "The distribution fitted: `gumbel` on yearly maxima, or `gpd` on storm peaks" => |r| if r.level.method == Method::Gumbel { "gumbel" } else { "gpd" };
        return_years Integer "" "The return period: 10, 50 or 100 years" => |r| r.level.years;
        value Real "" "The return level, which is exceeded once per return period on average" => |r| r.level.value;
        lower Real "" "Lower end of the return level's 95 % confidence interval" => |r| r.level.interval[0];
        upper Real "" "Upper end of the return level's 95 % confidence interval" => |r| r.level.interval[1];
        unit Text "" "The unit of `value`, `lower` and `upper`: `m/s` or `m`" => |r| if r.wind_height_m.is_some() { "m/s" } else { "m" };
        height_m Real "m" "The height of the wind speed: 100 m, and each hub height" => |r| r.wind_height_m;
        events Integer "" "The number of yearly maxima or storm peaks that were fitted" => |r| r.level.events;
    };
    let rows = zones.iter().flat_map(|ZoneRow { survey, design, .. }| {
        let winds = design.extreme_winds.iter().map(|winds| (Some(winds.height_m), &winds.levels));
        let all = winds.chain(survey.sea.iter().map(|sea| (None, &sea.extremes)));
        all.flat_map(move |(wind_height_m, levels)| {
            levels.0.iter().map(move |level| LevelRow { zone: survey.id(), wind_height_m, level })
        })
    });
    Table::new("extremes", &columns, rows)
}

pub(super) fn access(zones: &[ZoneRow]) -> Table {
    let columns = columns! { (&str, &Windows);
        zone Text "" "The zone's id" => |r| r.0;
        period Text "" "`all` or a month, over every year of the record" => |r| r.1.access.period.to_string();
        limit Text "" "The weather limits that apply: `crew` or `heavy_lift`" => |r| r.1.limit;
        window_h Integer "h" "The length of weather window that the work needs" => |r| r.1.access.window_h;
        share Real "" "Share of the time that lies in weather windows of at least `window_h`" => |r| r.1.access.share;
        mean_wait_h Real "h" "Mean wait from any hour until a window of `window_h` starts; empty if there is never one" => |r| r.1.access.mean_wait_h;
        start_share Real "" "Share of the hours at which work of `window_h` can start without waiting" => |r| r.1.access.start_share;
    };
    let rows = zones
        .iter()
        .flat_map(|zone| zone.survey.access.iter().map(|windows| (zone.survey.id(), windows)));
    Table::new("access", &columns, rows)
}
