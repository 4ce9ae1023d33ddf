//! All that a run has to show, and the files that show it.

use offing_core::{Bounds, Field, Geometry, Headway, LonLat, PixelGrid, Result, Table};

use crate::column;
use crate::rows::Rows;
use crate::{ResultsFolder, geojson, page, qgis, spreadsheet};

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
    /// The stations that have a position.
    Stations,
    /// Other farms' turbines.
    Neighbours,
    /// The centres of the ERA5 cells used.
    Era5Cells,
    /// The centres of the wave cells used.
    WaveCells,
    /// The shore.
    Shore,
    /// The boundary.
    Boundary,
    /// The power grid.
    PowerGrid,
    /// The outlines of the exclusions.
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
    turbine: Option<String>,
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
        let usual = usual_range(&preview, |_| true).unwrap_or_default();
        RasterLayer { theme, title, file: file.to_owned(), preview, grid, usual, turbine: None }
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
            for layer in self.vectors.iter().filter(|layer| layer.role.is_result()) {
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

    pub(crate) fn layers(&self, role: Role) -> impl Iterator<Item = &VectorLayer> {
        self.vectors.iter().filter(move |layer| layer.role == role)
    }

    /// The topmost raster of some themes, that of the best zone's turbine if there is one.
    pub(crate) fn raster_to_show(&self, suits: impl Fn(Theme) -> bool) -> Option<&RasterLayer> {
        let turbine = self.rows("zones").first().map_or("", |zone| zone.text(column::best_turbine));
        let rasters = self.rasters.iter().filter(|raster| suits(raster.theme));
        rasters.min_by_key(|raster| raster.turbine.as_deref() != Some(turbine))
    }

    /// The name, with a word of warning if it needs one.
    pub(crate) fn title(&self) -> String {
        match self.synthetic {
            true => format!("{} (synthetic data)", self.name),
            false => self.name.to_owned(),
        }
    }
}

impl Role {
    /// Whether it was computed, rather than copied from an input to give context.
    pub(crate) fn is_result(self) -> bool {
        matches!(self, Role::Zones | Role::Turbines)
    }

    pub(crate) fn title(self) -> &'static str {
        match self {
            Role::Zones => "Zones",
            Role::Stations => "Stations",
            Role::Turbines => "Turbines",
            Role::Neighbours => "Neighbouring turbines",
            Role::Era5Cells => "ERA5 cells used",
            Role::WaveCells => "Wave cells used",
            Role::Shore => "Shore",
            Role::Boundary => "Boundary",
            Role::PowerGrid => "Power grid",
            Role::Ports => "Ports",
            Role::Exclusions => "Exclusions",
        }
    }

    pub(crate) fn colour(self) -> crate::draw::Colour {
        crate::draw::Colour(match self {
            Role::Zones | Role::Turbines | Role::Era5Cells => 0x000000,
            Role::Neighbours => 0x777777,
            Role::WaveCells => 0x0072b2,
            Role::Exclusions => 0xd55e00,
            Role::Stations => 0x009e73,
            Role::Shore => 0x4d4d4d,
            Role::Boundary => 0xaa3377,
            Role::PowerGrid | Role::Ports => 0x882255,
        })
    }
}
