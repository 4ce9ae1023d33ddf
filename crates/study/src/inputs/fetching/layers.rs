//! Fetches one open layer, unless its file is there and still fits the study.

use std::path::Path;

use offing_bathymetry::{Bathymetry, Positive};
use offing_core::text::count;
use offing_core::{Bounds, Error, Headway, Notices, Result};
use offing_fetch::{Area, Pieces, Record, Scope, Source};
use offing_geodata::{Mosaic, Obstacles, Raster, RasterKind, Region, VectorSource};

use super::grids;
use super::wanted::{Ground, follows_boundary, is_covered, is_used};
use crate::config::{Config, Target};
use crate::inputs::locate::is_on_disk;

pub(crate) struct Errand<'a> {
    pub(crate) config: &'a Config,
    pub(crate) dry_run: bool,
    pub(crate) now_s: i64,
    pub(crate) say: &'a dyn Fn(&str),
}

impl Errand<'_> {
    pub(crate) fn fetch(&self, target: &Target, ground: Ground) -> Result<()> {
        let Target { source, path } = target;
        let (config, say) = (self.config, self.say);
        if Source::LAYERS.contains(source) && !is_used(config, target) {
            say(&format!(
                "Nothing in the config uses the layer {}. To use it, name {} as the path of {}.",
                source.name,
                path.display(),
                usual_section(source)
            ));
        }
        let record = Record::of(path);
        if record.is_none() && (is_on_disk(path) || path.symlink_metadata().is_ok()) {
            say(&format!(
                "Kept {}, which is your own, in place of {}.",
                path.display(),
                source.title
            ));
            return Ok(());
        }
        let Some(scope) = ground.scope(config, source, config.fetch.margin_km) else {
            return self.without_area(target);
        };
        let is_enough = |own: &Record| {
            own.sources.first().is_some_and(|name| name == source.name) && own.scope.holds(&scope)
        };
        if record.as_ref().is_some_and(is_enough) {
            return Ok(());
        }
        let by_hand = format!("Or download it from {} and name it in the config.", source.page);
        let outcome = self.describe(target, &scope, ground).and_then(|what| {
            let anew = if record.is_some() { " anew, since the study has changed" } else { "" };
            let verb = if self.dry_run { "Would download" } else { "Downloading" };
            say(&format!("{verb} {} to {}{anew}: {what}.", source.title, path.display()));
            if self.dry_run { Ok(()) } else { self.download(target, scope.clone()) }
        });
        outcome.map_err(|error| error.instead_in_file(path).and_remedy(&by_hand))
    }

    fn without_area(&self, Target { source, path }: &Target) -> Result<()> {
        let waits = follows_boundary(self.config) && !Source::BOUNDARIES.contains(source);
        if !waits {
            let remedy = "Set bounds under [map] or [fetch], or add a zone. For a boundary, \
                          country under [fetch] will do.";
            return Err(Error::input("fetch does not know the study's area", remedy).in_file(path));
        }
        let (title, path) = (source.title, path.display());
        (self.say)(&match self.dry_run {
            true => format!(
                "Would download {title} to {path}: from {}, for the boundary's area.",
                source.host()?
            ),
            false => format!("Not fetched: {path}, whose area follows from the boundary."),
        });
        Ok(())
    }

    /// Refuses what is too large before anything is asked.
    fn describe(
        &self,
        Target { source, path }: &Target,
        scope: &Scope,
        ground: Ground,
    ) -> Result<String> {
        if path.file_name().is_none_or(|name| name.to_string_lossy().contains(['*', '?'])) {
            return Err(Error::input("a download cannot go to a pattern", "Name one file."));
        }
        let is_beyond = ground.whole.is_some_and(|whole| !is_covered(source, whole));
        if is_beyond && Source::DEPTHS.contains(source) {
            let cause =
                format!("{} are of European seas, and the study reaches beyond", source.title);
            return Err(Error::input(cause, "Set bathymetry = \"etopo\" under [fetch]."));
        }
        let sign = self.config.bathymetry.as_ref().map(|own| own.settings.positive);
        if Source::DEPTHS.contains(source) && sign == Some(Positive::Down) {
            let cause = "fetched depths are elevations, but the config reads them as positive down";
            return Err(Error::input(cause, "Remove `positive` under [bathymetry]."));
        }
        let mut parts = vec![format!("from {}", source.host()?)];
        parts.extend(scope.country.iter().map(|code| format!("for {code}")));
        parts.extend(
            scope.area.map(|[w, s, e, n]| format!("west {w}, south {s}, east {e}, north {n}")),
        );
        if let Some(grid) =
            scope.area.map(|area| grids::layout(source, area)).transpose()?.flatten()
        {
            parts.push(format!(
                "{} with pixels of {:.0} m, about {:.0} MB",
                count(grids::tiles(&grid).len(), "tile"),
                grid.widest_pixel_km()[1] * 1000.0,
                (grid.pixels() as f64 * 4e-6).ceil()
            ));
        }
        parts.extend(
            is_beyond.then(|| "it is of European seas, and the study reaches beyond".to_owned()),
        );
        Ok(parts.join("; "))
    }

    fn download(&self, Target { source, path }: &Target, scope: Scope) -> Result<()> {
        let pieces = Pieces::of(path)?;
        let (sources, content, endings) =
            match scope.area.filter(|_| source.pixels_per_deg().is_some()) {
                Some(area) => {
                    let (sources, has_values) = grids::download(&pieces, source, area, self.say)?;
                    (sources, has_values.then(|| "a GeoTIFF".to_owned()), ["tif", "tiff"])
                }
                None => {
                    let features = pieces.features(source, &scope, self.say)?;
                    let content = (features > 0)
                        .then(|| format!("{} in GeoJSON", count(features, "feature")));
                    (vec![*source], content, ["geojson", "json"])
                }
            };
        if content.is_some() {
            self.check(source, pieces.draft()).map_err(|error| {
                pieces.clear();
                let cause = format!("the download is unusable: {}", error.cause());
                Error::failure(cause, "It was not kept. Run `offing fetch` again to ask anew.")
            })?;
        }
        Record::new(&sources, scope, self.now_s, content.is_none()).shelve(pieces.draft(), path)?;
        pieces.clear();
        let content = content.unwrap_or_else(|| {
            format!("it is empty, as the provider has no {} there", source.title)
        });
        let mut line =
            format!("Saved {}: {content}. {} ({}).", path.display(), source.credit, source.licence);
        if sources.len() > 1 {
            line += " Land and other blanks are filled from ETOPO 2022.";
        }
        if !endings
            .iter()
            .any(|ending| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending)))
        {
            line += &format!(" Other programs may need its name to end in .{}.", endings[0]);
        }
        (self.say)(&line);
        Ok(())
    }

    /// Opens a draft as a run would.
    fn check(&self, source: &Source, draft: &Path) -> Result<()> {
        let (unheard, path) = (&mut Notices::default(), draft.to_owned());
        let vector = VectorSource { path: path.clone(), ..VectorSource::default() };
        if let Some(depths) =
            self.config.bathymetry.as_ref().filter(|_| Source::DEPTHS.contains(&source))
        {
            Bathymetry::open(&[path], depths.settings, unheard).map(drop)
        } else if source.pixels_per_deg().is_some() {
            Raster::open(draft, RasterKind { noun: "values", names: &[] }, unheard).map(drop)
        } else if Source::BOUNDARIES.contains(&source) {
            Region::read(&vector, unheard)?
                .bounds()
                .map_or(Ok(()), |own| self.check_against_atlas(own))
        } else {
            Obstacles::read(&vector, [-180.0, -90.0, 180.0, 90.0], 0.0, Headway::UNSEEN, unheard)
                .map(drop)
        }
    }

    /// A boundary that is asked for by country has no box to be held against, but that country's
    /// atlas shows where it should lie.
    fn check_against_atlas(&self, boundary: Bounds) -> Result<()> {
        let (fetch, kind) = (&self.config.fetch, RasterKind { noun: "wind speed", names: &[] });
        let path = self.config.atlas.speed.as_ref();
        let path = path.filter(|_| fetch.country.is_some() && fetch.country == fetch.atlas_country);
        let atlas = path.and_then(|path| Raster::open(path, kind, &mut Notices::default()).ok());
        if atlas.is_some_and(|atlas| Mosaic::new(vec![atlas]).grid_over(boundary).is_none()) {
            let cause = format!(
                "it lies outside the country's atlas, at {}, so latitude and longitude may be swapped",
                Area::around(boundary)
            );
            return Err(Error::failure(cause, ""));
        }
        Ok(())
    }
}

fn usual_section(source: &Source) -> &'static str {
    match source.name {
        "ports" | "european_ports" => "[port]",
        "substations" => "[power_grid]",
        _ => "an [[exclusion]] or a [[criterion]]",
    }
}
