use offing_core::Table;
use offing_extremes::{Level, Method};
use offing_waves::Access;

use crate::stages::Assessment;

pub(super) fn extremes(zones: &[Assessment]) -> Table {
    let columns = columns! { (&str, Option<f64>, &Level);
        zone Text "" "The zone's id" => |r| r.0;
        variable Text "" "`wind`, as a time step's mean, or `hs`, the significant wave height" => |r| if r.1.is_some() { "wind" } else { "hs" };
        method Text "" "`gumbel` on yearly maxima, or `gpd` on storm peaks" => |r| if r.2.method == Method::Gumbel { "gumbel" } else { "gpd" };
        return_years Integer "" "10, 50 or 100" => |r| r.2.years;
        value Real "" "The level that is passed once in that time on average" => |r| r.2.value;
        lower Real "" "Lower end of its 95 % interval" => |r| r.2.interval[0];
        upper Real "" "Upper end" => |r| r.2.interval[1];
        unit Text "" "`m/s` or `m`" => |r| if r.1.is_some() { "m/s" } else { "m" };
        height_m Real "m" "Of the wind: 100 m and each hub" => |r| r.1;
        events Integer "" "The maxima or peaks that were fitted" => |r| r.2.events;
    };
    let rows = zones.iter().flat_map(|zone| {
        let winds = zone
            .wind
            .iter()
            .flat_map(|wind| &wind.extremes)
            .map(|(height_m, levels)| (Some(*height_m), levels));
        let all = winds.chain(zone.sea.iter().map(|sea| (None, &sea.extremes)));
        all.flat_map(move |(height_m, levels)| {
            levels.0.iter().map(move |level| (zone.zone.id.as_str(), height_m, level))
        })
    });
    Table::new("extremes", &columns, rows)
}

pub(super) fn access(zones: &[Assessment]) -> Table {
    let columns = columns! { (&str, &(&str, Access));
        zone Text "" "The zone's id" => |r| r.0;
        period Text "" "`all` or a month, over every year of the record" => |r| r.1.1.period.to_string();
        limit Text "" "`crew` or `heavy_lift`" => |r| r.1.0;
        window_h Integer "h" "The length of the work" => |r| r.1.1.window_h;
        share Real "" "Share of the time that lies in runs within the limits of at least that length" => |r| r.1.1.share;
        mean_wait_h Real "h" "From any hour until such work can start; empty if it never can" => |r| r.1.1.mean_wait_h;
        start_share Real "" "Share of the hours at which it can start at once" => |r| r.1.1.start_share;
    };
    let rows = zones
        .iter()
        .flat_map(|zone| zone.access.iter().map(|access| (zone.zone.id.as_str(), access)));
    Table::new("access", &columns, rows)
}
