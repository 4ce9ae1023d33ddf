//! The five steps for every pixel of the map. A map is too large to hold, so each block of pixels
//! goes through all of them in turn.

use offing_core::{Bounds, Error, Headway, Notices, Result};
use offing_geodata::{CogWriter, Shape};
use offing_report::ResultsFolder;
use offing_siting::{Additions, Model, Tally};

use crate::appraise::{MapSources, Pricing};
use crate::config::{self, Basis, Config, Correction};
use crate::decide::{Lookouts, MapFigures, map_merit};
use crate::design::{Discovery, map_cable_losses, map_farms, map_ratings_kw, map_turbines};
use crate::inputs::store::Reader;
use crate::inputs::{Layers, Plan};
use crate::progress::under_bar;
use crate::publish::{Extras, MapLayers, PREVIEW_PIXELS, Sheets};
use crate::stopwatch::Stopwatch;
use crate::survey::map::{AtlasAlone, MapYears, UntestedLimits, Winds, grid};
use crate::survey::{ExportSurface, Router, Rules, waves_for_costs};
use crate::warnings::{NO_WAKE_LOSS, UNCORRECTED_MAP};

/// A finished map.
pub(crate) struct Mapped {
    pub(crate) layers: MapLayers,
    pub(crate) tally: Tally,
    pub(crate) found: Vec<Shape>,
    pub(crate) years: Option<MapYears>,
    /// With `[cables]`.
    pub(crate) exports: Option<ExportSurface>,
}

pub(crate) struct Mapper<'a> {
    pub(crate) config: &'a Config,
    pub(crate) settings: &'a config::Map,
    pub(crate) plan: &'a Plan,
    pub(crate) layers: &'a Layers,
    pub(crate) reader: Reader<'a>,
}

impl Mapper<'_> {
    pub(crate) fn run(
        &self,
        folder: &ResultsFolder,
        stopwatch: &mut Stopwatch,
        notices: &mut Notices,
    ) -> Result<Mapped> {
        let Mapper { config, settings, plan, layers, reader } = *self;
        let grid = grid(settings, plan, layers, notices)?;
        self.review_wind(notices)?;
        let listed = map_turbines(config, plan)?;
        let with_yields = if plan.has_wind(config) { listed.len() } else { 0 };
        (Sheets::bulk(config, settings, grid, with_yields).require_room(folder, reader.progress))
            .map_err(|error| settings.blame_size(error))?;
        let winds = Winds::new(config, plan, layers, &listed, reader, grid.bounds())?;
        let is_from_atlas = plan.atlas_alone(config).is_some();
        let turbines = if winds.is_some() || is_from_atlas { &listed[..] } else { &[] };
        let farms = map_farms(config, settings, turbines, notices);
        let (field, years) =
            winds.as_ref().map(|winds| winds.field(farms.as_ref(), notices)).transpose()?.unzip();
        let atlas_yields =
            AtlasAlone { config, plan, layers, reader }.yields(grid, turbines, farms.as_ref())?;
        stopwatch.lap("map_wind");

        let exports = self.exports(grid.bounds(), stopwatch, notices)?;
        let cable_losses = farms.as_ref().and_then(|farms| map_cable_losses(config, farms));
        let mut additions = Additions::default();
        additions.routes = exports.as_ref().map(|own| &own.surface);
        additions.losses = cable_losses.as_ref();
        additions.atlas_yields = atlas_yields.as_ref();
        let rules = under_bar(reader.progress, "Tracing the shore", |headway| {
            Rules::for_map(config, layers, grid.bounds(), headway)
        })?;
        let footprints = plan.neighbours.iter().filter_map(|farm| farm.footprint.as_ref());
        let neighbours: Vec<_> = footprints.filter(|farm| farm.is_near(grid.bounds())).collect();
        let land_share = winds.as_ref().and_then(|winds| winds.land_share.as_ref());
        let sources = MapSources {
            has_depth: layers.bathymetry.is_some(),
            has_waves: waves_for_costs(config, plan).is_some(),
            power_grid: layers.power_grid.as_ref(),
            port: layers.port.as_ref(),
            shore: rules.coast.shore(),
        };
        let model = Model {
            terrain: rules.map_terrain(&neighbours, land_share),
            atlas: layers.speed.as_ref().map(|layer| layer.mosaic()),
            is_scaled: is_from_atlas || config.correction().applies_atlas(),
            wind: field.as_ref(),
            ratings_kw: map_ratings_kw(plan, turbines, notices),
            costs: (Pricing::of(&config.assumptions).filter(|_| !turbines.is_empty()))
                .and_then(|pricing| pricing.map(&sources, turbines, notices)),
        };
        let classes_m = (config.bathymetry.as_ref())
            .map_or([0.0; 2], |grid| [grid.settings.shallow_m, grid.settings.deep_m]);
        let merit = map_merit(&config.criteria, &model);
        let mut tally = Tally::new(&model, merit, classes_m, settings.density_mw_km2);
        if let Some(farms) = farms {
            tally = tally.building_out(grid, farms);
        }
        let mut untested = UntestedLimits::new(&rules, &model.terrain, notices);
        let (lookouts, shore) = (&Lookouts::of(&plan.viewpoints), rules.coast.shore());
        let figures =
            MapFigures { config, layers, model: &model, shore, lookouts, turbines: &listed };
        let mut scoring = figures.scoring(&grid, notices);
        let extras = Extras {
            has_costs: model.costs.is_some(),
            has_routes: exports.is_some(),
            is_from_atlas,
            scoring: scoring.as_ref(),
        };
        let mut sheets = Sheets::create(config, folder, grid, turbines, extras)?;
        let slopes = layers.slopes.as_ref().filter(|_| sheets.has_slopes());
        let size = [CogWriter::BLOCK; 2];
        reader.progress.begin("Mapping", grid.corners(size).count());
        for corner in grid.corners(size) {
            let (mut block, ratings_kw) =
                (model.block_with(grid.block(corner, size), additions)?, &model.ratings_kw);
            if let Some(scoring) = &mut scoring {
                scoring.add(&mut block, &model, merit)?;
            }
            if let Some(slopes) = slopes {
                block.add_slopes(slopes.mosaic())?;
            }
            rayon::join(|| tally.add(&block, ratings_kw), || sheets.add(corner, &block)).1?;
            untested.add(&block)?;
            reader.progress.advance();
        }
        tally.review_with(&model, (&grid, settings.bounds), &settings.finer(&grid), notices);
        untested.review(&tally, notices);
        atlas_yields.iter().for_each(|own| own.review(&tally, notices));
        if let Some((scoring, own)) = scoring.as_ref().zip(config.criteria.suitability.as_ref()) {
            scoring.review(&own.names(), &tally, notices);
        }
        if let Some((exports, unrouted)) = exports.as_ref().zip(tally.unrouted()) {
            exports.warn_of_map(unrouted.area_km2, unrouted.place, notices);
        }
        self.review_assumptions(&model, &tally, notices);
        let needs_depth = (config.assumptions.costs.iter()).any(|own| own.costing.needs_site());
        if let Some(depths) =
            layers.bathymetry.as_ref().filter(|_| needs_depth && model.costs.is_some())
        {
            depths.review_for_map_costs(grid.bounds(), notices);
        }
        stopwatch.lap("map_pixels");
        let map_layers = under_bar(reader.progress, "Writing the map", |headway| {
            self.review_lakes(grid.bounds(), &sheets, headway.part(0.1), notices)?;
            sheets.finish(headway.part(0.9))
        })?;
        stopwatch.lap("map_files");

        let mut found = Vec::new();
        if let Some(wanted) = settings.discover {
            let discovery = Discovery {
                settings,
                layers,
                grid,
                model,
                additions,
                tally: &tally,
                scoring: scoring.as_ref().filter(|_| config.criteria.rank_by == Some(Basis::Score)),
                given: &plan.zones,
            };
            found = under_bar(reader.progress, "Finding zones", |headway| {
                discovery.find(wanted, headway, notices)
            })?;
            stopwatch.lap("discovery");
        }
        Ok(Mapped { layers: map_layers, tally, found, years, exports })
    }

    fn exports(
        &self,
        bounds: Bounds,
        stopwatch: &mut Stopwatch,
        notices: &mut Notices,
    ) -> Result<Option<ExportSurface>> {
        let Some(router) = Router::new(self.config, self.layers, self.reader.cache) else {
            return Ok(None);
        };
        let exports = router.for_map(bounds, &self.plan.zones, self.reader.progress, notices);
        stopwatch.lap("map_routes");
        exports
    }

    fn review_wind(&self, notices: &mut Notices) -> Result<()> {
        let has_wind = self.layers.speed.is_some() || self.plan.era5.is_some();
        let is_by_score = self.config.criteria.rank_by == Some(Basis::Score);
        if self.settings.discover.is_some() && !has_wind && !is_by_score {
            let error =
                Error::input("there is no wind to find zones by", "Add [atlas] speed, or [era5].");
            return Err(error.at("[discover]").in_file(&self.config.path));
        }
        if self.config.correction() == Correction::Station && self.plan.era5.is_some() {
            let message = "The station corrects the zones alone. The map has ERA5's own speeds.";
            notices.warn(UNCORRECTED_MAP, message);
        }
        Ok(())
    }

    fn review_assumptions(&self, model: &Model, tally: &Tally, notices: &mut Notices) {
        let assumptions = &self.config.assumptions;
        assumptions.costs.iter().for_each(|costs| tally.review_costs(&costs.costing, notices));
        if !(model.ratings_kw.is_empty()
            || assumptions.farm.is_some()
            || assumptions.flat_loss_has_wakes)
        {
            let message = format!(
                "The map takes a loss of {:.1} %, with nothing for wakes, so its yields and its \
                 potential are too high and its costs too low. Add [farm]; or give wake under [losses] \
                 beside the other parts, such as 0.1, or a total that includes it.",
                assumptions.flat_loss * 100.0
            );
            notices.warn(NO_WAKE_LOSS, message);
        }
    }

    /// A boundary is the user's own word on what is sea.
    fn review_lakes(
        &self,
        bounds: Bounds,
        sheets: &Sheets,
        headway: Headway,
        notices: &mut Notices,
    ) -> Result<()> {
        if let (Some(grid), None) = (&self.layers.bathymetry, &self.layers.boundary)
            && let Some(depth_m) =
                grid.mosaic().clip_with(bounds, PREVIEW_PIXELS, &[bounds], headway)?
            && let Some(eligible) = sheets.eligible()
        {
            offing_siting::review_enclosed(&depth_m, eligible, notices);
        }
        Ok(())
    }
}
