//! All that a run has to show, and the files that show it.

use offing_core::{Bounds, Field, Geometry, Result, Table};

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
}

/// What a raster shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Theme {
    /// Mean wind speed.
    WindSpeed,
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
        Ok(RasterLayer { theme, title, file: file.to_owned(), preview: field })
    }
}

impl Results<'_> {
    /// Stages the tables, the layers, the QGIS project and the report.
    pub fn write(&self, folder: &ResultsFolder) -> Result<()> {
        let for_gis = || {
            let styles = qgis::styles_table(self);
            let vectors = self.vectors.iter().map(|layer| (&layer.table, Some(&layer.geometry)));
            let plain = self.plain_tables().chain([&styles]).map(|table| (table, None));
            let layers: Vec<_> = vectors.chain(plain).collect();
            folder
                .write_with(GEOPACKAGE, |path| offing_geodata::write_geopackage(path, &layers))?;
            qgis::write_project(folder, self)
        };
        let as_text = || {
            self.tables.iter().try_for_each(|table| spreadsheet::write_csv(folder, table))?;
            for layer in self.vectors.iter().filter(|layer| layer.role.is_result()) {
                geojson::write_geojson(folder, &layer.table, &layer.geometry)?;
            }
            qgis::write_styles(folder, self)?;
            page::write(folder, self)
        };
        let (for_gis, as_text) = rayon::join(for_gis, as_text);
        for_gis.and(as_text)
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
        matches!(self, Role::Zones)
    }

    pub(crate) fn title(self) -> &'static str {
        match self {
            Role::Zones => "Zones",
            Role::Era5Cells => "ERA5 cells used",
            Role::WaveCells => "Wave cells used",
            Role::Shore => "Shore",
            Role::Boundary => "Boundary",
            Role::PowerGrid => "Power grid",
            Role::Ports => "Ports",
        }
    }

    pub(crate) fn colour(self) -> crate::draw::Colour {
        crate::draw::Colour(match self {
            Role::Zones | Role::Era5Cells => 0x000000,
            Role::WaveCells => 0x0072b2,
            Role::Shore => 0x4d4d4d,
            Role::Boundary => 0xaa3377,
            Role::PowerGrid | Role::Ports => 0x882255,
        })
    }
}
