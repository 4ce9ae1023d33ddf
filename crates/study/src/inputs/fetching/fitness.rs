//! Says where a fetched layer does not serve the study that reads it.

use std::path::Path;

use offing_core::Notices;
use offing_fetch::{Record, Source};

use super::wanted::{Ground, is_covered, is_same};
use crate::config::Config;
use crate::inputs::locate::Files;
use crate::warnings::{EMPTY_DOWNLOAD, OUTGROWN_DOWNLOAD, UNTESTED_EXCLUSION};

/// Whether the provider has nothing there. Any other empty layer is taken for a mistake.
pub(crate) fn is_rightly_empty(path: &Path) -> bool {
    Record::all_of(path).iter().any(|own| own.is_empty)
        && Record::of(path).is_some_and(|own| own.is_empty)
}

pub(crate) fn review(config: &Config, files: &Files, ground: Ground, notices: &mut Notices) {
    let mut paths: Vec<&Path> =
        files.all_but_series().filter(|own| !Record::all_of(own).is_empty()).collect();
    paths.sort();
    paths.dedup();
    for path in paths {
        let (file, asked) =
            (path.display(), config.fetch.targets().find(|own| is_same(&own.path, path)));
        let Some(record) = Record::of(path) else {
            notices.note(format!("{file} is no longer as it was fetched, so it counts as your own, and no provider is credited with it."));
            continue;
        };
        let Some(source) = record.sources.first().and_then(|name| Source::named(name)) else {
            continue;
        };
        // The margin may be used up: a study is wrong only once it reaches beyond the data.
        let mut needed = ground.scope(config, source, 0.0).unwrap_or_else(|| record.scope.clone());
        if asked.is_none() {
            (needed.country, needed.is_main_sea) =
                (record.scope.country.clone(), record.scope.is_main_sea);
        }
        if asked.is_some_and(|own| own.source != source) || !record.scope.holds(&needed) {
            let message = format!(
                "{file} holds the {} that were fetched for a smaller area or other settings than \
                 the study now has, so some may be missing. Run `offing fetch`.",
                source.title
            );
            notices.warn(OUTGROWN_DOWNLOAD, message);
        } else if ground.whole.is_some_and(|whole| !is_covered(source, whole)) {
            let message = format!(
                "{file} is of European seas alone, and the study reaches beyond them. Nothing there \
                 was tested against {}: use a national layer.",
                source.title
            );
            notices.warn(UNTESTED_EXCLUSION, message);
        } else if record.is_empty {
            notices.note(format!(
                "{file} is empty: the provider has no {} near the study.",
                source.title
            ));
        }
        if let Some(code) =
            record.scope.country.as_ref().filter(|_| Source::BOUNDARIES.contains(&source))
        {
            let far = if record.scope.is_main_sea { ", and any far islands" } else { "" };
            notices.note(format!(
                "{file} is the sea of {code}, less any that is disputed or shared{far}."
            ));
        }
        let measured = [("[power_grid]", &config.power_grid), ("[port]", &config.port)];
        for (section, _) in measured
            .iter()
            .filter(|own| record.is_empty && own.1.as_ref().is_some_and(|own| own.path == path))
        {
            let message = format!(
                "{file} holds no {}, so {section} has no effect and distances are taken to the \
                 shore. Raise margin_km under [fetch], or give a layer of your own.",
                source.title
            );
            notices.warn(EMPTY_DOWNLOAD, message);
        }
    }
}
