//! Measured wind, and what the power can make.

use maud::{Markup, html};

use super::table::{TURBINE, ZONE, shown, stacked, table};
use super::{by_turbine, charted, climate, folded, for_place, id_of, ranked_rows};
use crate::Results;
use crate::column;
use crate::draw::{Axis, Plot, SERIES, rose};

/// Each station's wind, and its highest capacity factor.
pub(crate) fn lines(results: &Results) -> Vec<String> {
    let yields = results.rows("yield").with(column::period, "all");
    let line = |station: crate::rows::Row| {
        let [speed, power] = [column::mean_speed_ms, column::power_density_wm2]
            .map(|column| station.number(column).unwrap_or(0.0));
        let own = yields.with(column::zone, id_of(station));
        let best = own
            .iter()
            .filter_map(|row| Some((row.number(column::net_cf)?, row.text(column::turbine))))
            .max_by(|a, b| a.0.total_cmp(&b.0));
        let best = best.map(|(net_cf, id)| {
            let of = |table| {
                results.rows(table).with(column::zone, id_of(station)).with(column::turbine, id)
            };
            let hydrogen =
                of("hydrogen").first().and_then(|row| row.number(column::tonnes_per_year));
            let water = of("pumping").with(column::period, "all").first().and_then(|row| {
                let (flow, head_m) =
                    (row.number(column::flow_m3_per_day)?, row.number(column::head_m)?);
                Some(format!("; it lifts {flow:.0}\u{a0}m³ a day by {head_m}\u{a0}m"))
            });
            format!(
                "; net capacity factor up to {:.1}\u{a0}%, with {id}{}{}",
                net_cf * 100.0,
                hydrogen
                    .map(|t| format!("; it makes {t:.1}\u{a0}t of hydrogen a year"))
                    .unwrap_or_default(),
                water.unwrap_or_default()
            )
        });
        format!(
            "Station {}: {speed:.2} m/s and {power:.0} W/m² at {} m{}.",
            id_of(station),
            station.value(column::height_m),
            best.unwrap_or_default()
        )
    };
    results.rows("station_records").iter().map(line).collect()
}

pub(super) fn stations(results: &Results) -> Option<Markup> {
    let records = results.rows("station_records");
    records.first()?;
    let (statistics, roses, histograms) = (
        results.rows("stations"),
        results.rows("wind_rose").with(column::period, "all"),
        results.rows("wind_histogram"),
    );
    let overview = [
        shown(column::station, "Station", "", 0),
        shown(column::height_m, "Height", "m", 0),
        shown(column::mean_speed_ms, "Mean speed", "m/s", 2),
        shown(column::power_density_wm2, "Power density", "W/m²", 0),
        shown(column::shear, "Shear", "", 2),
        shown(column::density_source, "Air density", "", 0),
        shown(column::used_rows, "Rows used", "", 0),
        shown(column::rejected_rows, "Rejected", "", 0),
    ];
    let fits = [
        shown(column::height_m, "Height", "m", 0),
        shown(column::method, "Method", "", 0),
        shown(column::weibull_k, "k", "", 2),
        shown(column::weibull_a_ms, "A", "m/s", 2),
        shown(column::weibull_location_ms, "Location", "m/s", 2),
        shown(column::calm_share, "Calms", "%", 1),
        shown(column::fit_mean_speed_ms, "Mean", "m/s", 2),
        shown(column::fit_power_density_wm2, "Power", "W/m²", 0),
        shown(column::wind_class, "Class", "", 0),
        shown(column::ks_p, "KS", "p", 3),
        shown(column::ad_p, "AD", "p", 3),
    ];
    Some(html! {
        (table(&records, &overview))
        @for (index, station) in records.iter().take(super::MOST_ZONES_CHARTED).enumerate() {
            @let (id, all) = (id_of(station), statistics.with(column::station, id_of(station)));
            @let periods = all.keep(|row| row.number(column::height_m) == station.number(column::height_m) && ["mle", "given"].contains(&row.text(column::method)));
            @let (bins, sectors) = (roses.with(column::zone, id), results.rows("correlation").with(column::station, id));
            (for_place(index, station, &html! {
                div.figures {
                    @if !bins.is_empty() { (rose("Wind rose", &bins)) }
                    @if periods.has(column::weibull_k) { (climate::histogram(&histograms.with(column::zone, id), periods.first())) }
                    @if periods.iter().any(|row| row.text(column::period).starts_with('m')) { (climate::months(&periods)) }
                    @if periods.iter().filter(|row| row.text(column::period).starts_with(char::is_numeric)).count() > 1 { (climate::years(&periods)) }
                    @if let Some(whole) = sectors.first() {
                        @let factors = sectors.pairs(column::direction_deg, column::scale);
                        @let x = Axis::marked("Direction (°)", [-15.0, 345.0], (0..4).map(|quarter| (f64::from(quarter * 90), (quarter * 90).to_string())));
                        (Plot::new(x, Axis::over("Station over ERA5", factors.iter().flat_map(|own| [own[1] - 0.02, own[1] + 0.02])))
                            .line(SERIES[0], &factors).dots(SERIES[0], &factors)
                            .figure(&format!("Correction from {} steps, R² {:.2}", whole.value(column::steps), whole.number(column::r2).unwrap_or(0.0))))
                    }
                }
                (table(&all.with(column::period, "all"), &fits))
            }))
        }
    })
}

pub(super) fn hydrogen(results: &Results) -> Option<Markup> {
    let (rows, note) = ranked_rows(results, &results.rows("hydrogen"), "hydrogen")?;
    let per_kg = format!("{}/kg", rows.first()?.text(column::currency));
    let columns = [
        ZONE,
        TURBINE,
        shown(column::electrolyser_kw, "Electrolyser", "kW", 0),
        shown(column::spilled_share, "Spilled", "%", 1),
        shown(column::tonnes_per_year, "Hydrogen", "t/year", 1),
        shown(column::cost_per_kg, "Cost", &per_kg, 2),
    ];
    let parts = [
        (column::energy_cost_per_kg, "Turbine"),
        (column::electrolyser_cost_per_kg, "Electrolyser"),
        (column::operation_cost_per_kg, "Its operation"),
        (column::replacement_cost_per_kg, "New stacks"),
    ];
    Some(html! {
        p.note { "From one turbine, without compression, storage or water." }
        (note)
        (by_turbine(results, &rows, |own| stacked(own, &rows, &columns, (column::cost_per_kg, "Cost by part"), &parts)))
    })
}

pub(super) fn pumping(results: &Results) -> Option<Markup> {
    let all = results.rows("pumping");
    let (overall, note) = ranked_rows(results, &all.with(column::period, "all"), "pumping")?;
    let head_m = overall.first()?.number(column::head_m);
    let monthly = all.keep(|row| {
        row.number(column::head_m) == head_m && row.text(column::period).starts_with('m')
    });
    Some(html! {
        (note)
        (by_turbine(results, &overall, |own| table(own, &[ZONE, TURBINE, shown(column::head_m, "Head", "m", 0), shown(column::flow_m3_per_day, "Flow", "m³/day", 0)])))
        (folded("By month", &html! { div.figures {
            @for (place, rows) in charted(results, &monthly, "pumping").0 {
                @let flows = rows.numbers(column::flow_m3_per_day).into_iter().map(|flow| flow / 1000.0);
                @let plot = SERIES.into_iter().zip(rows.distinct(column::turbine)).fold(Plot::new(Axis::months(), Axis::from_zero("Flow (1000 m³/day)", flows)), |mut plot, (colour, id)| {
                    let points = rows.with(column::turbine, id).by_month(column::flow_m3_per_day, 1e-3);
                    plot.line(colour, &points).dots(colour, &points).key(colour, id);
                    plot
                });
                (plot.figure(&format!("{}, lifting {} m", id_of(place), head_m.unwrap_or_default())))
            }
        } }))
    })
}
