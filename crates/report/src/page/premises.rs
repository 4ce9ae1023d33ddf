//! The assumptions that drive the answer, in a manager's words.

use offing_core::text::{count, list, years};
use serde_json::Value;

use super::appendix::{items, text};
use super::plant::has_own_loss;
use crate::draw::extent;
use crate::ranking::{Basis, Ranking};
use crate::rows::Row;
use crate::shown::LIMITS;
use crate::{Results, column};

pub(super) struct Premise {
    pub(super) topic: &'static str,
    pub(super) words: String,
}

/// Those that the study has. The turbine, the losses and the wind are the first zone's.
pub(super) fn premises(results: &Results, ranking: &Ranking) -> Vec<Premise> {
    let (config, best) = (&results.manifest["config"], ranking.zones.first());
    let has_costs =
        ranking.zones.has(column::lcoe_per_mwh) || results.raster(crate::Theme::Cost).is_some();
    let costs = Some(&config["costs"]).filter(|_| has_costs);
    let all = [
        ("Weights", weights(results).filter(|_| ranking.basis == Basis::Score)),
        (
            "Discount rate",
            costs.and_then(discount_rate).map(|rate| rate + &for_the_owners(results)),
        ),
        ("Prices", costs.map(|own| prices(own) + &stand_ins(config, best))),
        ("Power sells at", best.and_then(|best| finance(results, ranking, best))),
        (
            "Turbine",
            best.and_then(|best| turbine(results, ranking, best)).or_else(|| of_the_map(results)),
        ),
        ("Cables", best.and_then(|best| cables(results, ranking, best))),
        (
            "Losses",
            best.map_or_else(|| losses_of_the_map(results), |best| losses(results, ranking, best)),
        ),
        (
            "P50 and P90",
            ranking
                .is_by_farm()
                .then(|| "The yields with a 50 and a 90\u{a0}% chance of being reached".to_owned()),
        ),
        ("Wind", wind(results, best).or_else(|| of_the_stations(results))),
        ("Limits", limits(results).filter(|_| best.is_some() || results.potential().is_some())),
    ];
    all.into_iter().filter_map(|(topic, words)| Some(Premise { topic, words: words? })).collect()
}

/// The heaviest first.
fn weights(results: &Results) -> Option<String> {
    let rows = results.rows("weights");
    let weighed = rows
        .iter()
        .filter_map(|own| Some((own.text(column::criterion), own.number(column::weight)?)));
    let mut weighed: Vec<(&str, f64)> = weighed.filter(|own| own.1 > 0.0).collect();
    weighed.sort_by(|a, b| b.1.total_cmp(&a.1));
    let words = weighed.iter().map(|(name, weight)| format!("{name} {:.0}\u{a0}%", weight * 100.0));
    (!weighed.is_empty()).then(|| list(words, 6))
}

fn discount_rate(costs: &Value) -> Option<String> {
    let over = format!("over {} years", costs["lifetime_years"]);
    if let Some(rate) = costs["fixed_charge_rate"].as_f64() {
        return Some(format!("A yearly charge of {} of the capital, {over}", percent(rate, 2)));
    }
    let terms = match costs["inflation_rate"].as_f64() {
        Some(inflation) => format!("with inflation of {}", percent(inflation, 2)),
        None => "real".to_owned(),
    };
    Some(format!("{}, {terms}, {over}", percent(costs["discount_rate"].as_f64()?, 2)))
}

/// Follows the rate of the costs, where a cash flow has one of its own.
fn for_the_owners(results: &Results) -> String {
    let rate = results.manifest["config"]["finance"]["discount_rate"].as_f64();
    let rate = rate.filter(|_| !results.rows("finance").is_empty());
    rate.map_or(String::new(), |own| {
        format!(", for the cost; {} for the present value", percent(own, 2))
    })
}

fn prices(costs: &Value) -> String {
    let [currency, model] = ["currency", "model"].map(|key| text(&costs[key]));
    format!("{currency} of {}, by the cost model {model}", costs["price_year"])
}

/// The figures that the study gave for its costs in place of data.
fn stand_ins(config: &Value, best: Option<Row>) -> String {
    let costs = &config["costs"];
    let (sails, is_at_sea) = match text(&costs["model"]) {
        "nrel-2023" | "components" => (true, true),
        "dea-2022" => (false, true),
        _ => (false, false),
    };
    let lacks = |section: &str, column| match best {
        Some(zone) => zone.is_empty(column),
        None => config[section]["path"].is_null() && config[section]["paths"].is_null(),
    };
    let all = [
        (is_at_sea && lacks("bathymetry", column::depth_mean_m), "depth_m", "m of water"),
        (sails && lacks("waves", column::wave_cell_km), "hs_mean_m", "m waves"),
        (is_at_sea && lacks("power_grid", column::grid_km), "grid_km", "km to the grid"),
        (sails && lacks("port", column::port_km), "port_km", "km to port"),
    ];
    let given = all.into_iter().filter_map(|(is_used, key, words)| {
        Some(format!("{}\u{a0}{words}", trimmed(costs[key].as_f64().filter(|_| is_used)?, 2)))
    });
    match list(given, 4) {
        none if none.is_empty() => none,
        some => format!(", assuming {some}"),
    }
}

fn finance(results: &Results, ranking: &Ranking, best: Row) -> Option<String> {
    let (terms, own) = (&results.manifest["config"]["finance"], results.of_best("finance", best)?);
    let price = format!(
        "{}\u{a0}{}",
        trimmed(own.number(column::capture_price_per_mwh)?, 1),
        ranking.per_mwh
    );
    let source = if terms["price_per_mwh"].is_null() { ", from past hourly prices" } else { "" };
    let share = |key: &str, noun: &str| match terms[key].as_f64()? {
        0.0 => Some(format!("no {noun}")),
        share => Some(format!("{noun} {}", percent(share, 1))),
    };
    let rising = terms["price_escalation"].as_f64().filter(|own| *own != 0.0);
    Some(format!(
        "{price}{source}{}; {}, {}, {}",
        rising.map(|own| format!(", changing by {} a year", percent(own, 1))).unwrap_or_default(),
        share("tax_rate", "tax")?,
        share("debt_share", "debt")?,
        share("inflation", "inflation")?,
    ))
}

fn turbine(results: &Results, ranking: &Ranking, best: Row) -> Option<String> {
    let id = Some(best.text(column::best_turbine)).filter(|id| !id.is_empty())?;
    let farm = results.of_best("farm", best).filter(|_| ranking.is_by_farm());
    let number =
        farm.map(|farm| format!("{} × ", farm.value(column::turbines))).unwrap_or_default();
    let Some(own) = results.of_best("yield", best) else {
        return Some(format!("{number}turbines of several kinds, as in its layout"));
    };
    let tried = results
        .rows("yield")
        .with(column::zone, best.text(column::zone))
        .distinct(column::turbine)
        .len();
    Some(format!(
        "{number}{id}: {}\u{a0}MW, rotor {:.0}\u{a0}m, hub {:.0}\u{a0}m{}",
        trimmed(own.number(column::rated_kw)? / 1000.0, 2),
        own.number(column::diameter_m)?,
        own.number(column::hub_height_m)?,
        if tried > 1 { format!("; the best of {tried} tried") } else { String::new() }
    ))
}

/// How the power reaches the grid, where that is designed or has a price.
fn cables(results: &Results, ranking: &Ranking, best: Row) -> Option<String> {
    if !results.manifest["config"]["cables"].is_object() {
        let costs = results.of_best("costs", best)?;
        let has_line =
            costs.number(column::export_per_kw)? > 0.0 && !best.is_empty(column::grid_km);
        return has_line
            .then(|| "Not designed. The way to the grid is taken as straight".to_owned());
    }
    let farm = results.of_best("farm", best).filter(|_| ranking.is_by_farm())?;
    let Some(sea_km) = farm.number(column::export_sea_km) else {
        return Some("No route to the grid is known".to_owned());
    };
    let on_land = farm.number(column::export_land_km).filter(|km| *km >= 0.05);
    let on_land = on_land.map(|km| format!(" and {km:.1} on land")).unwrap_or_default();
    let system = Some(farm.text(column::export_system)).filter(|own| !own.is_empty());
    let system = system.map(|own| format!(", as {}", own.to_uppercase())).unwrap_or_default();
    let loss = farm.number(column::electrical_loss).map(|loss| {
        let verb = if has_own_loss(farm) { "lose" } else { "are taken to lose" };
        format!(". They {verb} {}", percent(loss, 1))
    });
    let config = &results.manifest["config"];
    let knows_grid = !farm.is_empty(column::grid_point) || config["costs"]["grid_km"].is_number();
    let end = if knows_grid { "the grid" } else { "the shore, with nothing on land" };
    Some(format!(
        "{sea_km:.1}\u{a0}km at sea{on_land} to {end}{system}{}",
        loss.unwrap_or_default()
    ))
}

fn of_the_map(results: &Results) -> Option<String> {
    let ids = results.rows("power_curves").distinct(column::turbine);
    (results.rows("zones").is_empty() && !ids.is_empty()).then(|| list(&ids, 5))
}

fn losses(results: &Results, ranking: &Ranking, best: Row) -> Option<String> {
    let Some(farm) = results.of_best("farm", best).filter(|_| ranking.is_by_farm()) else {
        let own = results.of_best("yield", best)?;
        let loss = 1.0
            - own.number(column::net_aep_gwh)?
                / own.number(column::gross_aep_gwh).filter(|gross| *gross > 0.0)?;
        return Some(format!("A flat {} of one turbine's yield", percent(loss, 1)));
    };
    let from_others = farm.number(column::external_wake_loss).filter(|loss| *loss >= 0.0005);
    Some(format!(
        "{} in all. Its own wakes take {}{}",
        percent(farm.number(column::total_loss)?, 1),
        percent(farm.number(column::wake_loss)?, 1),
        from_others
            .map(|loss| format!(", and other farms' {} of the rest", percent(loss, 1)))
            .unwrap_or_default()
    ))
}

fn losses_of_the_map(results: &Results) -> Option<String> {
    let potential = results.rows("potential");
    match potential.has(column::built_out_twh) {
        true => Some("Modelled wakes, and a farm's other losses".to_owned()),
        false => {
            let total = results.manifest["config"]["losses"]["total"].as_f64();
            Some(format!(
                "A flat {} of one turbine's yield",
                percent(total.filter(|_| potential.has(column::energy_twh))?, 1)
            ))
        }
    }
}

fn wind(results: &Results, best: Option<Row>) -> Option<String> {
    let config = &results.manifest["config"];
    if best.map_or(results.is_from_atlas(), |best| best.text(column::yield_source) == "atlas") {
        return Some(format!(
            "The wind atlas alone: a Weibull distribution, equally from all directions, with a shear of {} and standard air",
            trimmed(config["atlas"]["shear"].as_f64()?, 3)
        ));
    }
    let is_hourly =
        best.map_or(config["era5"].is_object(), |best| !best.is_empty(column::record_years));
    if !is_hourly {
        let has_atlas = config["atlas"]["speed"].is_string();
        return has_atlas.then(|| {
            format!(
                "The wind atlas's long-term mean at {}\u{a0}m",
                trimmed(config["atlas"]["height_m"].as_f64().unwrap_or(100.0), 1)
            )
        });
    }
    let record = best.map(|best| {
        let periods = results.rows("climate").with(column::zone, best.text(column::zone));
        let complete = periods.keep(|row| !row.denies(column::complete));
        let complete: Vec<i32> =
            complete.iter().filter_map(|row| row.text(column::period).parse().ok()).collect();
        match complete.len() {
            0 => " of no complete year".to_owned(),
            all => format!(" of {} ({})", count(all, "year"), years(complete)),
        }
    });
    let has = |column| best.is_none_or(|best| !best.is_empty(column));
    let correction = match text(&config["era5"]["bias_correction"]) {
        "atlas" if has(column::atlas_scale) => "scaled to the wind atlas",
        "atlas_ratio" if has(column::atlas_ratio) => "moved to the site by the wind atlas",
        "station" if best.is_some() && has(column::station_scale) => "corrected by a station",
        _ => "uncorrected",
    };
    Some(format!("Hourly ERA5{}, {correction}", record.unwrap_or_default()))
}

fn of_the_stations(results: &Results) -> Option<String> {
    let hubs_m = extent(results.rows("yield").numbers(column::hub_height_m))?;
    let mut hubs_m = hubs_m.map(|own| trimmed(own, 1)).to_vec();
    hubs_m.dedup();
    Some(format!(
        "Each station's own, carried by a formula to a hub at {}\u{a0}m",
        hubs_m.join(" to ")
    ))
}

fn limits(results: &Results) -> Option<String> {
    let config = &results.manifest["config"];
    let demand = |limit: &crate::shown::Limit| {
        Some(limit.demand.replace("{}", &trimmed(config["screening"][limit.name].as_f64()?, 3)))
    };
    let mut demands: Vec<String> = LIMITS.iter().filter_map(demand).collect();
    demands.extend(config["boundary"].is_object().then(|| "inside the boundary".to_owned()));
    if let [west, south, east, north] = items(&config["map"]["bounds"]) {
        let [west, south, east, north] =
            [west, south, east, north].map(|own| trimmed(own.as_f64().unwrap_or_default(), 2));
        demands
            .push(format!("mapped from {west} to {east}°\u{a0}E and {south} to {north}°\u{a0}N"));
    }
    let exclusions = items(&config["exclusion"]).len();
    let idle = results.rows("exclusions").with(column::kind, "exclusion");
    let idle = idle.numbers(column::area_km2).into_iter().filter(|km2| *km2 == 0.0).count();
    demands.extend((exclusions > 0).then(|| match idle {
        0 => count(exclusions, "exclusion"),
        _ => format!("{}, {idle} with no effect on the map", count(exclusions, "exclusion")),
    }));
    let mut words = if demands.is_empty() { "None was set".to_owned() } else { demands.join("; ") };
    words[..1].make_ascii_uppercase();
    Some(words)
}

fn percent(share: f64, decimals: usize) -> String {
    format!("{}\u{a0}%", trimmed(share * 100.0, decimals))
}

/// To at most so many decimals.
fn trimmed(number: f64, decimals: usize) -> String {
    format!("{number:.decimals$}").trim_end_matches('0').trim_end_matches('.').to_owned()
}
