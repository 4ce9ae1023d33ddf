//! The map's files, written block by block.

use offing_core::text::list;
use offing_core::{Bounds, Field, Headway, PixelGrid, Result};
use offing_geodata::CogWriter;
use offing_report::{Quantity, RasterLayer, ResultsFolder, Theme};
use offing_siting::{Block, Scoring};
use offing_suitability::Method;
use offing_yield::Installed;
use rayon::prelude::*;

use super::room::Bulk;
use crate::config::{self, Config, Limit};

pub(crate) const PREVIEW_PIXELS: usize = 700_000;

/// The finished files.
pub(crate) struct MapLayers {
    pub(crate) bounds: Bounds,
    pub(crate) rasters: Vec<RasterLayer>,
}

/// What a map has beyond its yields.
pub(crate) struct Extras<'a> {
    pub(crate) has_costs: bool,
    pub(crate) has_routes: bool,
    pub(crate) is_from_atlas: bool,
    pub(crate) scoring: Option<&'a Scoring<'a>>,
}

pub(crate) struct Sheets<'a> {
    folder: &'a ResultsFolder,
    grid: PixelGrid,
    sheets: Vec<Sheet>,
}

struct Sheet {
    file: String,
    title: String,
    theme: Theme,
    quantity: Option<Quantity>,
    /// The index and the id of the turbine whose figure it shows.
    turbine: Option<(usize, String)>,
    values: Values,
    writer: CogWriter,
    preview: Field,
}

/// A block's values, for a turbine's index.
type Values = fn(&Block, usize) -> Vec<f32>;

impl<'a> Sheets<'a> {
    /// Each raster waits uncompressed until it is finished, and one more's room is needed then.
    pub(crate) fn bulk(
        config: &Config,
        map: &config::Map,
        grid: PixelGrid,
        turbines: usize,
    ) -> Bulk {
        let figures = 1
            + usize::from(config.assumptions.costs.is_some())
            + usize::from(map.farm_size.is_some());
        let others = [
            config.bathymetry.is_some(),
            config.cables.is_some(),
            shows_slope(config),
            config.criteria.suitability.is_some(),
        ];
        let others: usize = others.into_iter().map(usize::from).sum();
        let rasters = turbines * figures + 1 + others;
        let [columns, rows] =
            [grid.columns, grid.rows].map(|pixels| pixels.next_multiple_of(CogWriter::BLOCK));
        let (key, remedy) = map.key_for_size();
        Bulk {
            what: format!(
                "with {key}, the map's {} of {} by {} pixels",
                offing_core::text::count(rasters, "raster"),
                grid.columns,
                grid.rows
            ),
            bytes: ((rasters * columns * rows + grid.pixels()) * size_of::<f32>()) as f64,
            remedy,
        }
    }

    pub(crate) fn create(
        config: &Config,
        folder: &'a ResultsFolder,
        grid: PixelGrid,
        turbines: &[Installed],
        Extras { has_costs, has_routes, is_from_atlas, scoring }: Extras,
    ) -> Result<Sheets<'a>> {
        let create = |stem: &str, theme, title: String, turbine, values: Values| {
            let (file, title) = (format!("map/{stem}.tif"), config.labelled(title));
            let writer = folder.write_with(&file, |path| CogWriter::create(path, &grid, &title))?;
            let preview = Field::empty(grid.coarsened(PREVIEW_PIXELS));
            Result::Ok(Sheet {
                file,
                title,
                theme,
                quantity: None,
                turbine,
                values,
                writer,
                preview,
            })
        };
        let cost = config.assumptions.costs.as_ref().filter(|_| has_costs).map(|costs| {
            let title = format!("Cost of energy in {} of {}", costs.currency, costs.price_year);
            ("lcoe", Theme::Cost, title, Block::lcoe_per_mwh as Values)
        });
        let farm_cf = config.map.as_ref().and_then(|map| map.farm_size).map(|size| {
            let title = format!("Net capacity factor of a farm of {size}");
            ("farm_net_cf", Theme::CapacityFactor, title, Block::farm_net_cf as Values)
        });
        let title = if farm_cf.is_some() {
            "Net capacity factor of one turbine with the flat loss"
        } else {
            "Net capacity factor"
        };
        let net_cf = ("net_cf", Theme::CapacityFactor, title.to_owned(), Block::net_cf as Values);
        let stems = offing_report::file_stems(turbines.iter().map(|own| own.turbine.id()));
        let source = if is_from_atlas { ", from the wind atlas alone" } else { "" };
        let mut sheets = Vec::new();
        for (figure, theme, title, values) in cost.into_iter().chain(farm_cf).chain([net_cf]) {
            for (index, Installed { turbine, hub, .. }) in turbines.iter().enumerate() {
                let (stem, id) = (format!("{figure}_{}", stems[index]), turbine.id());
                let title = format!("{title}, {id} at {} m{source}", hub.height_m);
                sheets.push(create(&stem, theme, title, Some((index, id.to_owned())), values)?);
            }
        }
        let mut add = |stem, quantity: Quantity, title: String, values: Values| {
            let sheet = create(stem, quantity.theme(), title, None, values)?;
            sheets.push(Sheet { quantity: Some(quantity), ..sheet });
            Result::Ok(())
        };
        if let Some(title) = scoring.and_then(|own| title_of_score(config, own)) {
            add("score", Quantity::Score, title, |block, _| block.scores().to_vec())?;
        }
        if has_routes {
            add(
                "export_km",
                Quantity::ExportKm,
                "Length of the export route".to_owned(),
                |block, _| block.export_km(),
            )?;
        }
        if shows_slope(config) {
            add("slope_deg", Quantity::SlopeDeg, "Slope of the seabed".to_owned(), |block, _| {
                block.slopes_deg().to_vec()
            })?;
        }
        sheets.push(create(
            "eligible",
            Theme::Eligible,
            "Eligible sea".to_owned(),
            None,
            |block, _| block.eligible(),
        )?);
        if let Some(theme) = depth_theme(config) {
            sheets.push(create(
                "depth_m",
                theme,
                "Depth on the map's grid".to_owned(),
                None,
                |block, _| block.depth_m.clone(),
            )?);
        }
        Ok(Sheets { folder, grid, sheets })
    }

    pub(crate) fn has_slopes(&self) -> bool {
        self.sheets.iter().any(|own| own.quantity == Some(Quantity::SlopeDeg))
    }

    /// `corner` is the block's first column and row in the map.
    pub(crate) fn add(&mut self, corner: [usize; 2], block: &Block) -> Result<()> {
        self.sheets.par_iter_mut().try_for_each(|sheet| {
            sheet
                .add(corner, &self.grid, block)
                .map_err(|error| self.folder.blame(&sheet.file, error))
        })
    }

    /// A coarse picture of the eligible sea.
    pub(crate) fn eligible(&self) -> Option<&Field> {
        Some(&self.sheets.iter().find(|sheet| sheet.theme == Theme::Eligible)?.preview)
    }

    pub(crate) fn finish(self, headway: Headway) -> Result<MapLayers> {
        let (folder, each) = (self.folder, headway.each_of(self.sheets.len()));
        let finish = |Sheet { file, title, theme, quantity, turbine, writer, preview, .. }| {
            folder.write_with(&file, |_| writer.finish_with(theme == Theme::Eligible, each))?;
            let layer = RasterLayer::staged((&file, self.grid), theme, title, preview);
            Ok(match (turbine, quantity) {
                (Some((_, id)), _) => layer.of_turbine(&id),
                (None, Some(quantity)) => layer.of(quantity),
                (None, None) => layer,
            })
        };
        let rasters = self.sheets.into_par_iter().map(finish).collect::<Result<_>>()?;
        Ok(MapLayers { bounds: self.grid.bounds(), rasters })
    }
}

impl Sheet {
    fn add(&mut self, corner: [usize; 2], grid: &PixelGrid, block: &Block) -> Result<()> {
        let values = (self.values)(block, self.turbine.as_ref().map_or(0, |(index, _)| *index));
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

fn shows_slope(config: &Config) -> bool {
    let is_asked =
        config.criteria.heeds_slope() || config.criteria.bound(Limit::MinDepth).is_some();
    is_asked && config.bathymetry.is_some()
}

/// It names the criteria that pixels lack. `None` for TOPSIS, which has no map.
fn title_of_score(config: &Config, scoring: &Scoring) -> Option<String> {
    let own = config
        .criteria
        .suitability
        .as_ref()
        .filter(|own| own.weighting.method() != Method::Topsis)?;
    let lacking = own.weighting.weighed().filter(|index| !scoring.heeds(*index));
    Some(match list(lacking.map(|index| &own.criteria[index].name), 3) {
        none if none.is_empty() => "Suitability score".to_owned(),
        names => format!("Suitability score without {names}"),
    })
}

pub(super) fn depth_theme(config: &Config) -> Option<Theme> {
    let settings = config.bathymetry.as_ref()?.settings;
    Some(Theme::Depth { shallow_m: settings.shallow_m, deep_m: settings.deep_m })
}
