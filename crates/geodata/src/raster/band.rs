use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use gdal::errors::GdalError;
use gdal::{Dataset, Metadata};
use offing_core::{Error, LonLat, Notices, Result};

use super::axes;
use super::choice::{self, RasterKind};
use super::grid::{Grid, Window};
use crate::library::{Content, damaged, locate, take_complaints, with_gdal};

/// One band of a raster file, open for reading by window.
pub struct Raster {
    pub(super) path: PathBuf,
    pub(super) grid: Grid,
    /// The file stores whole rows together, so a wide window costs little more than a narrow one.
    pub(super) is_striped: bool,
    /// `None` only while dropping.
    dataset: Option<Dataset>,
    band: usize,
    block_pixels: usize,
    name: String,
    unit: String,
    nodata: Option<f64>,
    factor: f64,
    possible: RangeInclusive<f64>,
}

/// Values from a raster, to judge what it holds. Nodata and impossible values are left out.
#[derive(Clone, Debug)]
pub struct Sample {
    /// The values.
    pub values: Vec<f64>,
    /// Whether every pixel was looked at.
    pub is_whole: bool,
}

impl Raster {
    /// Opens the variable or band that holds `kind`, and checks that the file is whole.
    pub fn open(path: &Path, kind: RasterKind, notices: &mut Notices) -> Result<Self> {
        let raster =
            with_gdal(|| Self::connect(path, kind)).map_err(|error| error.in_file(path))?;
        raster.check_is_whole()?;
        if raster.grid.is_assumed {
            notices.note(format!(
                "{} states no coordinate system, so its axes are read as degrees on WGS 84.",
                path.display()
            ));
        }
        Ok(raster)
    }

    /// The file.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The name of the variable or band, which may be empty.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The unit that the file states, in lower case, which may be empty.
    pub fn unit(&self) -> &str {
        &self.unit
    }

    /// An attribute of the variable. A GeoTIFF made from NetCDF keeps these too.
    pub fn attribute(&self, key: &str) -> Option<String> {
        with_gdal(|| {
            let dataset = self.dataset.as_ref()?;
            let own = dataset.rasterband(self.band).ok()?.metadata_item(key, "");
            own.or_else(|| dataset.metadata_item(&format!("{}#{key}", self.name), ""))
                .or_else(|| dataset.metadata_item(key, ""))
        })
    }

    /// Counts a value as nodata besides any that the file declares. It may be given as stored, or
    /// as a GIS shows it after the file's scale and offset.
    pub fn add_nodata(&mut self, value: Option<f64>) {
        self.nodata = value;
    }

    /// Multiplies values by `factor` from now on. Those outside `possible` then count as missing,
    /// as does the customary fill value of -9999 or 9999.
    pub fn interpret(&mut self, factor: f64, possible: RangeInclusive<f64>) {
        (self.factor, self.possible) = (factor, possible);
    }

    /// Every value of a small raster, or patches spread evenly over a large one.
    pub fn sample(&self) -> Result<Sample> {
        let whole = self.grid.whole;
        if whole.len() <= MOST_PIXELS_SAMPLED_WHOLE {
            return self.sample_of([whole]);
        }
        let (width, height) = (whole.width.min(256), whole.height.min(4));
        // Each patch costs a whole block, and a global NetCDF file's are megabytes each.
        let is_costly = self.block_pixels > 1 << 20 && whole.len() > 1 << 28;
        let each_way = if is_costly { 3 } else { 8 };
        let spread = |step: usize, room: usize| room * (2 * step + 1) / (2 * each_way);
        self.sample_of((0..each_way * each_way).map(|patch| Window {
            column: spread(patch % each_way, whole.width - width),
            row: spread(patch / each_way, whole.height - height),
            width,
            height,
        }))
    }

    /// The values within 256 pixels of a place; none if it is off the raster.
    pub fn sample_near(&self, place: LonLat) -> Result<Sample> {
        const REACH: usize = 256;
        self.sample_of(with_gdal(|| self.grid.pixel_at(place)).map(|pixel| {
            let (column, row) =
                (pixel.column.saturating_sub(REACH), pixel.row.saturating_sub(REACH));
            let width = (self.grid.whole.width - column).min(2 * REACH);
            let height = (self.grid.whole.height - row).min(2 * REACH);
            Window { column, row, width, height }
        }))
    }

    /// A window's values, row by row: NaN for nodata, and infinity for an impossible value.
    pub(super) fn read(&self, window: Window) -> Result<Vec<f64>> {
        with_gdal(|| {
            let outcome = self.read_unchecked(window);
            match (outcome, take_complaints().first_failure) {
                (Ok(values), None) => Ok(values),
                (_, Some(reason)) => Err(damaged(&reason)),
                (Err(reason), None) => Err(damaged(&reason)),
            }
        })
        .map_err(|error| error.in_file(&self.path))
    }

    fn connect(path: &Path, kind: RasterKind) -> Result<Self> {
        let located = locate(path, Content::Raster)?;
        let (dataset, band) = choice::choose(&located, kind)?;
        let header = dataset.rasterband(band).map_err(|error| damaged(&error))?;
        let (name, unit) = (choice::name_of(&header), header.unit().trim().to_lowercase());
        let (block_width, block_height) = header.block_size();
        if block_width * block_height > MOST_PIXELS_IN_A_BLOCK {
            return Err(Error::input(
                format!(
                    "its blocks of {block_width} by {block_height} pixels are too large to read"
                ),
                "Rewrite it in tiles: gdal_translate -co TILED=YES in out.tif",
            ));
        }
        let grid = Grid::of(&dataset, axes::inspect(&dataset, &located, &name)?)?;
        Ok(Self {
            path: path.to_owned(),
            is_striped: block_width == grid.whole.width && block_height < 32,
            grid,
            dataset: Some(dataset),
            band,
            block_pixels: block_width * block_height,
            name,
            unit,
            nodata: None,
            factor: 1.0,
            possible: f64::MIN..=f64::MAX,
        })
    }

    /// A download that was cut short lacks its last block, which is at the top or the bottom.
    fn check_is_whole(&self) -> Result<()> {
        let Window { width, height, .. } = self.grid.whole;
        let driver = with_gdal(|| self.dataset.as_ref().map(|file| file.driver().short_name()));
        // Sent straight to a row past the end of a text grid, GDAL retries the rows before it for
        // a time that doubles with each. Row by row, it stops at the first that is missing.
        let is_text = matches!(driver.as_deref(), Some("AAIGrid" | "GRASSASCIIGrid" | "ISG"));
        for row in (0..height).step_by(if is_text { 1 } else { (height - 1).max(1) }) {
            self.read(Window { column: width - 1, row, width: 1, height: 1 })?;
        }
        Ok(())
    }

    fn sample_of(&self, windows: impl IntoIterator<Item = Window>) -> Result<Sample> {
        let mut sample = Sample { values: Vec::new(), is_whole: false };
        for window in windows {
            sample.values.extend(self.read(window)?.into_iter().filter(|value| value.is_finite()));
            sample.is_whole |= window == self.grid.whole;
        }
        Ok(sample)
    }

    fn read_unchecked(&self, window: Window) -> Result<Vec<f64>, GdalError> {
        let Some(dataset) = &self.dataset else { return Ok(vec![f64::NAN; window.len()]) };
        let band = dataset.rasterband(self.band)?;
        let (corner, size) =
            ((window.column as isize, window.row as isize), (window.width, window.height));
        let mut values = band.read_as::<f64>(corner, size, size, None)?.into_shape_and_vec().1;
        let flags = band.mask_flags()?;
        if flags.is_per_dataset() || flags.is_alpha() {
            let mask = band.open_mask_band()?.read_as::<u8>(corner, size, size, None)?;
            let masked = values.iter_mut().zip(mask.data()).filter(|(_, valid)| **valid == 0);
            masked.for_each(|(value, _)| *value = f64::NAN);
        }
        // GDAL ignores NetCDF's missing_value where there is also a _FillValue.
        let missing = band.metadata_item("missing_value", "").and_then(|text| text.parse().ok());
        let fills =
            [band.no_data_value(), missing, self.nodata].map(|fill| fill.unwrap_or(f64::NAN));
        // A 32-bit fill value is often written with too few digits to match as 64 bits.
        let is_fill =
            |raw: f64| fills.iter().any(|&fill| raw == fill || raw == f64::from(fill as f32));
        let (scale, offset) = (band.scale().unwrap_or(1.0), band.offset().unwrap_or(0.0));
        let is_given = |stated: f64| self.nodata.is_some_and(|fill| stated as f32 == fill as f32);
        for value in &mut values {
            let stated = *value * scale + offset;
            *value = if stated.is_nan() || is_fill(*value) || is_given(stated) {
                f64::NAN
            } else if stated.abs() != CUSTOMARY_FILL
                && self.possible.contains(&(stated * self.factor))
            {
                stated * self.factor
            } else {
                f64::INFINITY
            };
        }
        Ok(values)
    }
}

impl Drop for Raster {
    fn drop(&mut self) {
        with_gdal(|| drop(self.dataset.take()));
    }
}

impl std::fmt::Debug for Raster {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Raster").field("path", &self.path).finish_non_exhaustive()
    }
}

const CUSTOMARY_FILL: f64 = 9999.0;
const MOST_PIXELS_SAMPLED_WHOLE: usize = 2_000_000;
const MOST_PIXELS_IN_A_BLOCK: usize = 256 << 20;
