//! What `run.json` says, for people.

use maud::{Markup, html};
use offing_core::text::{count, list};
use serde_json::Value;

use super::folded;
use super::table::grid;
use crate::Results;
use crate::column;

pub(super) const MOST_LISTED: usize = 12;
const MOST_INPUTS_LISTED: usize = 40;

pub(super) fn assumptions(results: &Results) -> Markup {
    let notes: Vec<String> = items(&results.manifest["notes"])
        .iter()
        .map(|note| without_folders(results, text(note)))
        .collect();
    let zones = results.rows("zones");
    let sections = results.manifest["config"].as_object().into_iter().flatten();
    let settings = sections
        .filter(|(name, _)| !["cache", "fetch"].contains(&name.as_str()))
        .filter_map(|(name, section)| {
            let values = section.as_object()?.iter().filter(|(key, _)| !key.starts_with("path"));
            let values = values
                .filter(|(_, value)| !text(value).contains(['/', '\\']))
                .map(|(key, value)| format!("{key} = {value}"));
            Some((name, values.collect::<Vec<_>>().join(", "))).filter(|pair| !pair.1.is_empty())
        });
    html! {
        ul {
            @if zones.has(column::net_cf) {
                @if !results.is_from_atlas() {
                    li { "Energy is mean power times 8760 hours. Long-term figures pool the complete years." }
                    li { "The wind of each time step is carried to the hub by its own shear, averaged over the rotor and corrected for air density." }
                }
                li { "A hub that is not given is at the turbine's reference height, or 100 m, unless the waves call for more." }
            }
            @if !results.rows("farm").is_empty() || results.rows("potential").has(column::built_out_twh) {
                li { "A farm takes its modelled wakes and the parts under “losses” below. The “total” there is the flat loss of one turbine alone." }
            }
            @if results.atlas_line().is_some() {
                li { "A yield from the atlas alone takes a Weibull distribution with the atlas's mean speed and power density, one shear and standard air. Its wind rose is even, so it cannot show which way a farm should face." }
            }
            @match results.manifest["config"]["era5"]["bias_correction"].as_str().filter(|_| !results.is_from_atlas()) {
                Some("atlas") => li { "Each zone's ERA5 speeds are multiplied by its “Atlas over ERA5” in the ranking." },
                Some("atlas_ratio") => li { "Each zone's ERA5 speeds are multiplied by its “Atlas, zone over cell” in the ranking, which keeps the level of ERA5's years." },
                Some("none") => li { "ERA5's speeds are used as they are, with no correction." },
                Some(_) => li { "Each zone's ERA5 speeds are corrected, sector by sector, by its nearest station." },
                None => li { "This study uses no ERA5." },
            }
            @if zones.has(column::hs99_m) {
                li { "The wave allowance is twice the significant height exceeded 1 % of the time: a screening rule, not a design wave." }
            }
        }
        @if !notes.is_empty() { (folded("Notes on how the inputs were read", &abridged(&notes, MOST_INPUTS_LISTED))) }
        (folded("Settings, defaults included", &html! { ul { @for (name, values) in settings { li { b { (name) ": " } bdi { (values) } } } } }))
    }
}

pub(super) fn inputs(results: &Results) -> Markup {
    let describe = |input: &Value| {
        let digest: String = text(&input["digest"]).chars().take(19).collect();
        let megabytes = input["bytes"].as_f64().unwrap_or(0.0) / 1e6;
        let size = if megabytes < 0.1 {
            format!("{:.1} kB", megabytes * 1e3)
        } else {
            format!("{megabytes:.1} MB")
        };
        format!("{} ({size}, {digest})", split_path(text(&input["path"])).1)
    };
    let inputs: Vec<String> = items(&results.manifest["inputs"]).iter().map(describe).collect();
    html! {
        p { "Made by Offing " (text(&results.manifest["version"])) " from a config" @if !inputs.is_empty() { " and " (count(inputs.len(), "file")) } "." }
        @if !inputs.is_empty() { (folded("The files", &abridged(&inputs, MOST_INPUTS_LISTED))) }
        @let sources: Vec<_> = items(&results.manifest["sources"]).iter().map(source).collect();
        @if !sources.is_empty() {
            h3 { "Sources" }
            p { "These inputs were downloaded by Offing, and have not been changed since." }
            (grid(&["Data", "Provider", "Licence", "From", "Fetched", "Files"].map(str::to_owned), &sources))
        }
        @let credits = items(&results.manifest["credits"]);
        @if !credits.is_empty() {
            h3 { "Credits" }
            ul { @for credit in credits { li { (text(credit)) } } }
        }
    }
}

fn source(source: &Value) -> Vec<String> {
    let fields = ["title", "credit", "licence", "page", "fetched"];
    let files = list(items(&source["files"]).iter().map(text), 2);
    fields.map(|field| text(&source[field]).to_owned()).into_iter().chain([files]).collect()
}

pub(super) fn abridged(lines: &[String], most: usize) -> Markup {
    html! {
        @if !lines.is_empty() {
            ul {
                @for line in lines.iter().take(most) { li { (line) } }
                @if lines.len() > most { li { code { "run.json" } " has " (lines.len() - most) " more." } }
            }
        }
    }
}

/// The page gets mailed, and its readers have no use for the analyst's folders.
pub(super) fn without_folders(results: &Results, message: &str) -> String {
    let paths = items(&results.manifest["inputs"]).iter().map(|input| text(&input["path"]));
    paths.fold(message.to_owned(), |message, path| message.replace(path, split_path(path).1))
}

fn split_path(path: &str) -> (&str, &str) {
    path.rsplit_once(std::path::is_separator).unwrap_or(("", path))
}

pub(super) fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

pub(super) fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}
