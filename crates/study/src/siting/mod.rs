//! The map: its grid, its blocks, its files and the zones that it finds.

mod area;
mod records;
mod rules;
mod sweeper;
mod wind;

use offing_core::{Bounds, Error, Field, Notices, PixelGrid, Result};
use offing_economics::Setting;
use offing_geodata::CogWriter;
use offing_report::{RasterLayer, ResultsFolder, Theme};
use offing_siting::{Block, Costs, Merit, Model, Rectangle, Tally};
use rayon::prelude::*;

pub(crate) use self::area::grid;
pub(crate) use self::rules::{Fringes, usable};
pub(crate) use self::sweeper::Sweeper;
pub(crate) use self::wind::{Winds, on_hubs};
use crate::changes::MapYears;
use crate::config::{self, Config, Correction};
use crate::layers::Layers;
use crate::manifest::Stopwatch;
use crate::plan::Plan;
use crate::stages::ranking::Basis;
use crate::store::Reader;

const PREVIEW_PIXELS: usize = 700_000;

/// A finished map.
pub(crate) struct Mapped {
    pub(crate) bounds: Bounds,
    pub(crate) rasters: Vec<RasterLayer>,
    pub(crate) found: Vec<Rectangle>,
    pub(crate) years: Option<MapYears>,
}

pub(crate) struct Stage<'a> {
    pub(crate) config: &'a Config,
    pub(crate) settings: &'a config::Map,
    pub(crate) plan: &'a Plan,
    pub(crate) layers: &'a Layers,
    pub(crate) reader: Reader<'a>,
}

/// One of the map's files.
struct Sheet {
    file: String,
    theme: Theme,
    title: String,
    turbine: usize,
    writer: CogWriter,
    preview: Field,
}

impl Stage<'_> {
    pub(crate) fn run(
        &self,
        folder: &ResultsFolder,
        stopwatch: &mut Stopwatch,
        notices: &mut Notices,
    ) -> Result<(Tally, Mapped)> {
        let Stage { config, settings, plan, layers, reader } = *self;
        let grid = grid(settings, plan, layers)?;
        if settings.discover.is_some() && layers.speed.is_none() && plan.era5.is_none() {
            return Err(Error::input(
                "there is no wind to find zones by",
                "Add [atlas] speed, or [era5].",
            )
            .at("[discover]")
            .in_file(&config.path));
        }
        if config.correction() == Correction::Station {
            notices.warn(
                crate::UNCORRECTED_MAP,
                "The station corrects the zones alone. The map has ERA5's own speeds.",
            );
        }
        let winds = Winds::new(config, plan, reader, grid.bounds())?;
        let is_scaled = config.correction() == Correction::Atlas;
        let (field, years) =
            winds.as_ref().map(|winds| winds.field(is_scaled, notices)).transpose()?.unzip();
        stopwatch.lap("map_wind");
        let turbines = winds.as_ref().map_or(&[][..], |winds| &winds.turbines);
        let fringes = Fringes::near(config, layers, grid.bounds(), true)?;
        let model = Model {
            terrain: fringes.terrain_for_map(
                config,
                layers,
                winds.as_ref().and_then(|winds| winds.land_share.as_ref()),
                notices,
            ),
            atlas: layers.speed.as_ref().map(|layer| layer.mosaic()),
            is_scaled,
            wind: field.as_ref(),
            ratings_kw: match &winds {
                Some(_) => wind::candidates_kw(config, plan, notices)?,
                None => Vec::new(),
            },
            costs: winds.as_ref().and_then(|winds| self.costs(winds, &fringes, notices)),
        };
        let merit = match config.rank_by {
            Some(Basis::AtlasSpeed) => Merit::Speed,
            _ if turbines.is_empty() => Merit::Speed,
            Some(Basis::NetAep) => Merit::Energy,
            Some(Basis::Lcoe) | None if model.costs.is_some() => Merit::Cost,
            _ => Merit::CapacityFactor,
        };
        let classes_m = config
            .bathymetry
            .as_ref()
            .map_or([0.0; 2], |grid| [grid.settings.shallow_m, grid.settings.deep_m]);
        let mut tally = Tally::new(&model, merit, classes_m, settings.density_mw_km2);
        let mut sheets = self.sheets(folder, &grid, &model, turbines)?;
        let size = [CogWriter::BLOCK; 2];
        reader.progress.begin("Mapping", grid.corners(size).count());
        for corner in grid.corners(size) {
            let block = model.block(grid.block(corner, size))?;
            let ratings_kw = &model.ratings_kw;
            let write =
                || sheets.par_iter_mut().try_for_each(|sheet| sheet.add(corner, &grid, &block));
            rayon::join(|| tally.add(&block, ratings_kw), write).1?;
            reader.progress.advance();
        }
        tally.review(&model, (&grid, settings.bounds), notices);
        self.review_lakes(grid.bounds(), &sheets, notices)?;
        stopwatch.lap("map_pixels");
        let finish = |Sheet { file, theme, title, writer, preview, .. }| {
            folder.write_with(&file, |_| writer.finish(theme == Theme::Eligible))?;
            Ok(RasterLayer::staged((&file, grid), theme, title, preview))
        };
        let rasters = sheets.into_par_iter().map(finish).collect::<Result<_>>()?;
        stopwatch.lap("map_files");
        let mut found = Vec::new();
        if let Some(wanted) = &settings.discover {
            reader.progress.begin("Finding zones", 1);
            found = offing_siting::discover(
                &model,
                (grid, area::finest_km(layers, grid.bounds()), settings.bounds),
                &tally,
                wanted,
                notices,
            )?;
            stopwatch.lap("discovery");
        }
        Ok((tally, Mapped { bounds: grid.bounds(), rasters, found, years }))
    }

    /// A boundary is the user's own word on what is sea.
    fn review_lakes(&self, bounds: Bounds, sheets: &[Sheet], notices: &mut Notices) -> Result<()> {
        if let (Some(grid), None) = (&self.layers.bathymetry, &self.layers.boundary)
            && let Some(depth_m) = grid.mosaic().clip(bounds, PREVIEW_PIXELS, &[bounds])?
            && let Some(eligible) = sheets.iter().find(|sheet| sheet.theme == Theme::Eligible)
        {
            offing_siting::review_enclosed(&depth_m, &eligible.preview, notices);
        }
        Ok(())
    }

    /// `None`, with a warning, if an input is wholly lacking.
    fn costs<'a>(
        &'a self,
        winds: &Winds,
        fringes: &'a Fringes,
        notices: &mut Notices,
    ) -> Option<Costs<'a>> {
        let (costs, layers) =
            (self.config.costs.as_ref().filter(|_| !winds.turbines.is_empty())?, self.layers);
        let shore = fringes.shore(layers);
        let targets = [
            layers.power_grid.as_ref().or(shore.filter(|_| costs.fallback.export_km.is_none())),
            layers.port.as_ref().or(shore.filter(|_| costs.fallback.port_km.is_none())),
        ];
        let any = |is_held: bool, fallback: Option<f64>| is_held.then_some(0.0).or(fallback);
        let held = Setting {
            depth_m: any(layers.bathymetry.is_some(), costs.fallback.depth_m),
            export_km: any(targets[0].is_some(), costs.fallback.export_km),
            port_km: any(targets[1].is_some(), costs.fallback.port_km),
            hs_mean_m: any(winds.wave_series().is_some(), costs.fallback.hs_mean_m),
        };
        let tariff = |(&(turbine, hub_height_m), machine): (&(_, f64), &crate::plan::Machine)| {
            let plant = offing_economics::Plant { turbine, hub_height_m, price: machine.price };
            costs
                .costing
                .assess("The map", &plant, &held, notices)
                .and(costs.costing.tariff(&plant))
        };
        let tariffs =
            winds.turbines.iter().zip(&self.plan.machines).map(tariff).collect::<Option<_>>()?;
        Some(Costs { tariffs, targets, fallback: costs.fallback })
    }

    fn sheets(
        &self,
        folder: &ResultsFolder,
        grid: &PixelGrid,
        model: &Model,
        turbines: &[(&offing_turbine::Turbine, f64)],
    ) -> Result<Vec<Sheet>> {
        let stems = offing_report::file_stems(turbines.iter().map(|turbine| turbine.0.id()));
        let named = || {
            turbines.iter().zip(&stems).enumerate().map(|(index, ((turbine, hub_m), stem))| {
                (index, stem, format!("{} at {hub_m} m", turbine.id()))
            })
        };
        let mut sheets: Vec<(String, Theme, String, usize)> = Vec::new();
        if let Some(costs) = self.config.costs.as_ref().filter(|_| model.costs.is_some()) {
            sheets.extend(named().map(|(index, stem, name)| {
                (
                    format!("lcoe_{stem}"),
                    Theme::Cost,
                    format!("Cost of energy in {} of {}, {name}", costs.currency, costs.price_year),
                    index,
                )
            }));
        }
        sheets.extend(named().map(|(index, stem, name)| {
            (
                format!("net_cf_{stem}"),
                Theme::CapacityFactor,
                format!("Net capacity factor, {name}"),
                index,
            )
        }));
        sheets.push(("eligible".to_owned(), Theme::Eligible, "Eligible sea".to_owned(), 0));
        sheets.extend(
            self.config.depth_theme().map(|theme| {
                ("depth_m".to_owned(), theme, "Depth on the map's grid".to_owned(), 0)
            }),
        );
        let start = |(stem, theme, title, turbine): (String, Theme, String, usize)| {
            let (file, title) = (format!("map/{stem}.tif"), self.config.labelled(title));
            let writer = folder.write_with(&file, |path| CogWriter::create(path, grid, &title))?;
            Ok(Sheet {
                file,
                theme,
                title,
                turbine,
                writer,
                preview: Field::empty(grid.coarsened(PREVIEW_PIXELS)),
            })
        };
        sheets.into_iter().map(start).collect()
    }
}

impl Sheet {
    fn add(&mut self, corner: [usize; 2], grid: &PixelGrid, block: &Block) -> Result<()> {
        let values = match self.theme {
            Theme::Cost => block.lcoe_per_mwh(self.turbine),
            Theme::CapacityFactor => block.net_cf(self.turbine),
            Theme::Eligible => block.eligible(),
            _ => block.depth_m.clone(),
        };
        let factor = (self.preview.grid.lat_step_deg / grid.lat_step_deg).round() as usize;
        let shown = |axis: usize, count: usize| {
            (0..count)
                .map(move |at| (at, corner[axis] + at))
                .filter(move |pair| pair.1 % factor == factor / 2)
        };
        let columns: Vec<_> = shown(0, block.grid.columns).collect();
        for (y, row) in shown(1, block.grid.rows) {
            for (x, column) in &columns {
                self.preview.values[row / factor * self.preview.grid.columns + column / factor] =
                    values[y * block.grid.columns + x];
            }
        }
        self.writer.write(corner, block.grid.columns, &values)
    }
}
