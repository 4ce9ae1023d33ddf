use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use gdal::errors::GdalError;
use gdal::{Dataset, Metadata};
use offing_core::{Error, LonLat, Notices, Result};

use super::choice::{self, RasterKind};
use super::derive::Derivation;
use super::grid::{Grid, Window};
use super::{axes, fill};
use crate::library::{
    Content, check_band, check_raw_grid, check_text_grid, damaged, locate, take_complaints,
    with_gdal,
};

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
    scale: f64,
    offset: f64,
    nodata: Option<f64>,
    /// Fill values that the file does not declare, after its scale and offset.
    found_fills: Vec<f64>,
    factor: f64,
    possible: RangeInclusive<f64>,
    kind: RasterKind,
    derivation: Option<Derivation>,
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

    /// Every value of a small raster, or patches spread evenly over a large one. A customary fill
    /// value that stands out among them, such as -999, counts as impossible from now on.
    pub fn survey(&mut self, notices: &mut Notices) -> Result<Sample> {
        let mut sample = self.sample()?;
        while let Some(fill) = self.fill_among(&sample.values) {
            notices.note(format!(
                "{} holds {fill} as a fill value without declaring it. It counts as missing.",
                self.path.display()
            ));
            sample.values.retain(|&value| value as f32 != (fill * self.factor) as f32);
            self.found_fills.push(fill);
        }
        Ok(sample)
    }

    /// The values within 256 pixels of a place; none if it is off the raster.
    pub fn sample_near(&self, place: LonLat) -> Result<Sample> {
        self.sample_of(with_gdal(|| self.grid.pixel_at(place)).map(|pixel| self.around(pixel, 256)))
    }

    /// Refuses a fill value that stands out around a window, though the survey passed it over.
    pub(super) fn check_fills_in(&self, window: Window, values: &[f64]) -> Result<()> {
        let fills: Vec<f32> = self.customary_fills().map(|f| (f * self.factor) as f32).collect();
        if self.is_surveyed_whole() || !values.iter().any(|&v| fills.contains(&(v as f32))) {
            return Ok(());
        }
        match self.fill_among(&self.sample_of([self.around(window, 32)])?.values) {
            None => Ok(()),
            Some(fill) => Err(Error::input(
                format!("it holds {fill} like a fill value, which it does not declare"),
                format!("Set nodata = {fill} beside the file's path in the config."),
            )
            .in_file(&self.path)),
        }
    }

    fn customary_fills(&self) -> impl Iterator<Item = f64> {
        let nines = || fill::NINES.into_iter().flat_map(|fill| [-fill, fill]);
        // Packing with an offset puts true values at the ends of the range.
        let stored = nines().chain([-CUSTOMARY_FILL, CUSTOMARY_FILL]).chain(fill::EXTREMES);
        let scaled = stored.filter(|_| self.offset == 0.0).map(|fill| fill * self.scale);
        nines().chain(scaled.filter(|fill| fill.abs() > LEAST_FILL))
    }

    fn fill_among(&self, values: &[f64]) -> Option<f64> {
        let (low, high) = values.iter().fold((0.0, 0.0), |(a, b), &v| (v.min(a), v.max(b)));
        self.customary_fills().find(|fill| {
            let fill = fill * self.factor;
            (low - 1.0..=high + 1.0).contains(&fill) && fill::stands_out(fill, values)
        })
    }

    fn is_surveyed_whole(&self) -> bool {
        self.grid.whole.len() <= MOST_PIXELS_SAMPLED_WHOLE
    }

    pub(super) fn around(&self, window: Window, reach: usize) -> Window {
        let (column, row) = (window.column.saturating_sub(reach), window.row.saturating_sub(reach));
        let width = (self.grid.whole.width - column).min(window.width + 2 * reach);
        let height = (self.grid.whole.height - row).min(window.height + 2 * reach);
        Window { column, row, width, height }
    }

    fn sample(&self) -> Result<Sample> {
        let whole = self.grid.whole;
        if self.is_surveyed_whole() {
            return self.sample_of([whole]);
        }
        let (width, height) = (whole.width.min(256), whole.height.min(4));
        // Each patch costs a whole block, and a global NetCDF file's are megabytes each.
        let is_costly = self.block_pixels > LARGE_BLOCK_PIXELS && whole.len() > 1 << 28;
        let each_way = if is_costly { 3 } else { 8 };
        let spread = |step: usize, room: usize| room * (2 * step + 1) / (2 * each_way);
        self.sample_of((0..each_way * each_way).map(|patch| Window {
            column: spread(patch % each_way, whole.width - width),
            row: spread(patch / each_way, whole.height - height),
            width,
            height,
        }))
    }

    /// A window's values, row by row: NaN for nodata, and infinity for an impossible value.
    pub(super) fn read(&self, window: Window) -> Result<Vec<f64>> {
        match self.derivation {
            Some(derivation) => self.read_derived(window, derivation),
            None => self.read_stored(window),
        }
    }

    /// Its file once more, read as this one is and then through a derivation.
    pub(super) fn reopened_as(&self, derivation: Derivation) -> Result<Raster> {
        let opened = with_gdal(|| Self::connect(&self.path, self.kind));
        let mut other = opened.map_err(|error| error.in_file(&self.path))?;
        other.interpret(self.factor, self.possible.clone());
        (other.nodata, other.found_fills) = (self.nodata, self.found_fills.clone());
        other.derivation = Some(derivation);
        Ok(other)
    }

    pub(super) fn read_stored(&self, window: Window) -> Result<Vec<f64>> {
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
        check_band(&header)?;
        check_text_grid(&dataset)?;
        check_raw_grid(&dataset, &located)?;
        let (scale, offset) = (header.scale().unwrap_or(1.0), header.offset().unwrap_or(0.0));
        let layout = axes::inspect(&dataset, &located, &name)?;
        // To turn a south-first NetCDF grid over, GDAL keeps a dozen or more chunks in memory.
        let keeps_order =
            layout.rows_ascend == Some(true) && block_width * block_height > LARGE_BLOCK_PIXELS;
        let dataset = match keeps_order {
            true => axes::in_stored_order(|| choice::choose(&located, kind))?.0,
            false => dataset,
        };
        let grid = Grid::of(&dataset, layout.storage, keeps_order)?;
        Ok(Self {
            path: path.to_owned(),
            is_striped: block_width == grid.whole.width && block_height < 32,
            grid,
            dataset: Some(dataset),
            band,
            block_pixels: block_width * block_height,
            name,
            unit,
            scale,
            offset,
            nodata: None,
            found_fills: Vec::new(),
            factor: 1.0,
            possible: ANY_VALUE,
            kind,
            derivation: None,
        })
    }

    /// A download that was cut short lacks its last block, which is at the top or the bottom.
    fn check_is_whole(&self) -> Result<()> {
        let Window { width, height, .. } = self.grid.whole;
        for row in [0, height - 1] {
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
        let is_given = |stated: f64| self.nodata.is_some_and(|fill| stated as f32 == fill as f32);
        for value in &mut values {
            let stated = *value * self.scale + self.offset;
            *value = if stated.is_nan() || is_fill(*value) || is_given(stated) {
                f64::NAN
            } else if stated != -CUSTOMARY_FILL
                && (stated != CUSTOMARY_FILL || self.possible == ANY_VALUE)
                && !self.found_fills.iter().any(|&fill| stated as f32 == fill as f32)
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
/// The range of a raster of unknown quantity, in which 9999 may be a count or a code.
const ANY_VALUE: RangeInclusive<f64> = f64::MIN..=f64::MAX;
/// A smaller value, repeated, may be a flat bed.
const LEAST_FILL: f64 = 300.0;
const LARGE_BLOCK_PIXELS: usize = 1 << 20;
const MOST_PIXELS_SAMPLED_WHOLE: usize = 2_000_000;
