//! All that a run has to show, and the files that show it.

use offing_core::text::list;
use offing_core::{Bounds, Field, Geometry, Headway, LonLat, PixelGrid, Result, Table};

use crate::draw::Classes;
use crate::layers::Subject;
use crate::rows::Rows;
use crate::{
    ResultsFolder, column, confidence, findings, geojson, page, qgis, spreadsheet, suitability,
};

/// A finished study.
pub struct Results<'a> {
    /// Its name.
    pub name: &'a str,
    /// Whether its inputs are invented.
    pub synthetic: bool,
    /// The tables. One that is also a layer is in both lists.
    pub tables: Vec<&'a Table>,
    /// The layers, the topmost first.
    pub vectors: Vec<VectorLayer>,
    /// The rasters, the topmost first.
    pub rasters: Vec<RasterLayer>,
    /// The study area.
    pub view: Bounds,
    /// `run.json`, for its config, inputs, warnings and credits.
    pub manifest: &'a serde_json::Value,
}

/// A table with a geometry for each row.
#[derive(Clone)]
pub struct VectorLayer {
    /// What it shows.
    pub role: Role,
    /// Its fields.
    pub table: Table,
    /// Its shapes.
    pub geometry: Geometry,
}

/// What a vector layer shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The zones.
    Zones,
    /// The farms' turbines.
    Turbines,
    /// The stations that have a position. The tables `viewpoints` and `visibility` are of the view.
    Stations,
    /// Other farms' turbines.
    Neighbours,
    /// The centres of the ERA5 cells used.
    Era5Cells,
    /// The centres of the wave cells used.
    WaveCells,
    /// The shore; as areas, the land; and in the table `depth_contours`, those.
    Shore,
    /// The boundary.
    Boundary,
    /// The power grid; as points, its substations. The tables `cables` and `substations` are the farms' own.
    PowerGrid,
    /// The exclusions: their outlines, or as areas all that they rule out.
    Exclusions,
    /// The ports.
    Ports,
}

/// A GeoTIFF among the results.
pub struct RasterLayer {
    /// What it shows.
    pub theme: Theme,
    /// Its name in a legend.
    pub title: String,
    /// Its path in the results folder.
    pub file: String,
    /// Enough of its pixels for a picture.
    pub preview: Field,
    /// Of the file.
    pub(crate) grid: PixelGrid,
    /// The range of values that the colours span.
    pub(crate) usual: [f64; 2],
    /// The id of the turbine whose figure it shows.
    pub(crate) turbine: Option<String>,
    /// What it shows, where its theme does not say.
    pub(crate) quantity: Option<Quantity>,
}

/// What a raster may show besides. [`Theme`] is released, and can gain no case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantity {
    /// The length of the export route.
    ExportKm,
    /// The suitability score.
    Score,
    /// The seabed's slope.
    SlopeDeg,
}

impl Quantity {
    /// The nearest: one in which more is better, or one in which less is.
    pub fn theme(self) -> Theme {
        match self {
            Quantity::Score => Theme::CapacityFactor,
            Quantity::ExportKm | Quantity::SlopeDeg => Theme::Cost,
        }
    }
}

/// What a raster shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Theme {
    /// Mean wind speed.
    WindSpeed,
    /// Net capacity factor.
    CapacityFactor,
    /// Cost of energy.
    Cost,
    /// 1 on eligible sea.
    Eligible,
    /// Mean power density.
    PowerDensity,
    /// Depth, with the limits of its classes.
    Depth {
        /// The shallow class ends here.
        shallow_m: f64,
        /// The deep class starts here.
        deep_m: f64,
    },
}

pub(crate) const GEOPACKAGE: &str = "offing.gpkg";

impl RasterLayer {
    /// Stages a field as a GeoTIFF.
    pub fn write(
        folder: &ResultsFolder,
        file: &str,
        theme: Theme,
        title: String,
        field: Field,
    ) -> Result<RasterLayer> {
        let metadata = [("TIFFTAG_IMAGEDESCRIPTION", title.as_str())];
        folder.write_with(file, |path| offing_geodata::write_geotiff(path, &field, &metadata))?;
        Ok(RasterLayer::staged((file, field.grid), theme, title, field))
    }

    /// A GeoTIFF that is staged already.
    pub fn staged(
        (file, grid): (&str, PixelGrid),
        theme: Theme,
        title: String,
        preview: Field,
    ) -> RasterLayer {
        let is_depth = matches!(theme, Theme::Depth { .. });
        let counts = |place| !is_depth || preview.at(place).is_some_and(|depth_m| depth_m > 0.0);
        let usual = usual_range(&preview, counts).unwrap_or_default();
        let (file, turbine) = (file.to_owned(), None);
        RasterLayer { theme, title, file, preview, grid, usual, turbine, quantity: None }
    }

    /// Says what it shows, in the colours of its theme.
    #[must_use]
    pub fn of(self, quantity: Quantity) -> RasterLayer {
        RasterLayer { quantity: Some(quantity), ..self }
    }

    /// Says which turbine's figure it shows.
    #[must_use]
    pub fn of_turbine(self, id: &str) -> RasterLayer {
        RasterLayer { turbine: Some(id.to_owned()), ..self }
    }

    /// Spends the colours on the values at sea.
    pub fn stretch_over_sea(&mut self, depth_m: &Field) {
        let is_sea = |place| depth_m.at(place).is_none_or(|depth_m| depth_m > 0.0);
        self.usual = usual_range(&self.preview, is_sea).unwrap_or(self.usual);
    }

    /// For a raster of depths, those at which its colour changes.
    pub fn contours_m(&self) -> Vec<f64> {
        let edges_m = Classes::of_raster(self).0.into_iter().map(|class| class.up_to);
        edges_m.filter(|edge_m| *edge_m > 0.0 && edge_m.is_finite()).collect()
    }
}

/// From the 3rd to the 97th percentile of a sample of pixels.
fn usual_range(field: &Field, counts: impl Fn(LonLat) -> bool) -> Option<[f64; 2]> {
    let valid = || field.values.iter().enumerate().filter(|pixel| !pixel.1.is_nan());
    let centre =
        |index: usize| field.grid.centre(index % field.grid.columns, index / field.grid.columns);
    let sample =
        valid().step_by((valid().count() / 20_000) | 1).filter(|pixel| counts(centre(pixel.0)));
    let mut sample: Vec<f32> = sample.map(|pixel| *pixel.1).collect();
    sample.sort_by(f32::total_cmp);
    (!sample.is_empty()).then(|| [3, 97].map(|percent| sample[sample.len() * percent / 100].into()))
}

impl Results<'_> {
    /// Stages the tables, the layers, the QGIS project and the report.
    pub fn write(&self, folder: &ResultsFolder) -> Result<()> {
        self.write_with(folder, Headway::UNSEEN)
    }

    /// The same, and says how far it has come.
    pub fn write_with(&self, folder: &ResultsFolder, headway: Headway) -> Result<()> {
        let half = headway.part(0.5);
        let for_gis = || {
            let styles = qgis::styles_table(self);
            let vectors = self.vectors.iter().map(|layer| (&layer.table, Some(&layer.geometry)));
            let plain = self.plain_tables().chain([&styles]).map(|table| (table, None));
            let layers: Vec<_> = vectors.chain(plain).collect();
            folder.write_with(GEOPACKAGE, |path| {
                offing_geodata::write_geopackage_with(path, &layers, half)
            })?;
            qgis::write_project(folder, self)
        };
        let as_text = || {
            for table in &self.tables {
                spreadsheet::write_csv(folder, table)?;
                half.each_of(self.tables.len() + 1).complete();
            }
            for layer in self.vectors.iter().filter(|layer| layer.subject().is_result()) {
                geojson::write_geojson(folder, &layer.table, &layer.geometry)?;
            }
            qgis::write_styles(folder, self)?;
            page::write(folder, self)
        };
        let (for_gis, as_text) = rayon::join(for_gis, as_text);
        for_gis.and(as_text)
    }

    /// The map's eligible sea in a sentence, if there is a map.
    pub fn potential(&self) -> Option<String> {
        self.rows("exclusions").first().map(|_| page::potential(self))
    }

    /// Each station in a sentence.
    pub fn station_lines(&self) -> Vec<String> {
        page::station_lines(self)
    }

    /// Whether the first zone is tied with another, and what would separate them, in sentences.
    pub fn confidence_lines(&self) -> Vec<String> {
        confidence::lines(self)
    }

    /// Which zone is first under the scenarios, in sentences.
    pub fn scenario_lines(&self) -> Vec<String> {
        findings::scenario_lines(self)
    }

    /// How far the best score rests on the weights, and which zones are worth their cost, in sentences.
    pub fn suitability_lines(&self) -> Vec<String> {
        suitability::lines(self)
    }

    /// What is amiss with the first zone's returns, in sentences.
    pub fn finance_lines(&self) -> Vec<String> {
        findings::finance_lines(self)
    }

    /// The rows of a table; none if there is no such table.
    pub(crate) fn rows(&self, name: &str) -> Rows<'_> {
        let layers = self.vectors.iter().map(|layer| &layer.table);
        Rows::of(self.tables.iter().copied().chain(layers).find(|table| table.name == name))
    }

    /// The tables that are not layers.
    pub(crate) fn plain_tables(&self) -> impl Iterator<Item = &Table> {
        let is_layer =
            |table: &Table| self.vectors.iter().any(|layer| layer.table.name == table.name);
        self.tables.iter().copied().filter(move |table| !is_layer(table))
    }

    pub(crate) fn layers(&self, subject: Subject) -> impl Iterator<Item = &VectorLayer> {
        self.vectors.iter().filter(move |layer| layer.subject() == subject)
    }

    /// The name, with a word of warning if it needs one.
    pub(crate) fn title(&self) -> String {
        match (self.synthetic, self.is_from_atlas()) {
            (true, true) => {
                format!("{} (synthetic data; yields from the wind atlas alone)", self.name)
            }
            (true, false) => format!("{} (synthetic data)", self.name),
            (false, true) => format!("{} (yields from the wind atlas alone)", self.name),
            (false, false) => self.name.to_owned(),
        }
    }

    /// Whether the study has yields, and no ERA5 for any of them.
    pub(crate) fn is_from_atlas(&self) -> bool {
        self.manifest["yield_source"] == "atlas"
    }

    /// Which yields are from the atlas alone, if any are, in a sentence.
    pub fn atlas_line(&self) -> Option<String> {
        let zones = self.rows("zones").with(column::yield_source, "atlas");
        let has_costs =
            self.rows("zones").has(column::lcoe_per_mwh) || self.raster(Theme::Cost).is_some();
        let figures = if has_costs { "The yields and costs" } else { "The yields" };
        let which = match self.is_from_atlas() {
            true => figures.to_owned(),
            false => {
                zones.first()?;
                format!("{figures} of {}", list(zones.distinct(column::zone), 5))
            }
        };
        Some(format!(
            "{which} are from the wind atlas alone, with the wind taken to come equally from all \
             directions. They are a first estimate, which hourly ERA5 would refine."
        ))
    }
}
