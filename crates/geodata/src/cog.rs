//! Cloud-Optimised GeoTIFFs, written block by block.

use std::path::{Path, PathBuf};

use gdal::raster::{Buffer, RasterCreationOptions};
use gdal::{Dataset, DriverManager};
use offing_core::{Headway, PixelGrid, Result};

use crate::geotiff::create;
use crate::library::{create_copy, write_geotiff_with_gdal};

/// A COG in the making. The format puts its overviews first, so the blocks wait in a draft.
pub struct CogWriter {
    path: PathBuf,
    draft: Dataset,
}

impl CogWriter {
    /// The side of a block.
    pub const BLOCK: usize = 512;

    /// Starts a file of 32-bit floats on EPSG:4326, with NaN for no data.
    pub fn create(path: &Path, grid: &PixelGrid, title: &str) -> Result<CogWriter> {
        let layout =
            ["BIGTIFF=YES", "TILED=YES", "BLOCKXSIZE=512", "BLOCKYSIZE=512", "SPARSE_OK=YES"];
        let draft = write_geotiff_with_gdal(&draft_of(path), |draft| {
            create(draft, grid, &layout, &[("TIFFTAG_IMAGEDESCRIPTION", title)])
        })?;
        Ok(CogWriter { path: path.to_owned(), draft })
    }

    /// Writes the block at a corner. At the grid's edges it has fewer `columns` or rows.
    pub fn write(
        &mut self,
        [column, row]: [usize; 2],
        columns: usize,
        values: &[f32],
    ) -> Result<()> {
        let mut block = vec![f32::NAN; Self::BLOCK * Self::BLOCK];
        block
            .chunks_mut(Self::BLOCK)
            .zip(values.chunks(columns))
            .for_each(|(to, from)| to[..columns].copy_from_slice(from));
        let mut block = Buffer::new((Self::BLOCK, Self::BLOCK), block);
        write_geotiff_with_gdal(&self.path, |_| {
            self.draft
                .rasterband(1)?
                .write_block((column / Self::BLOCK, row / Self::BLOCK), &mut block)
        })
    }

    /// Makes the file. Its overviews take the nearest pixel, which keeps a mask a mask.
    pub fn finish(self, is_mask: bool) -> Result<()> {
        self.finish_with(is_mask, Headway::UNSEEN)
    }

    /// The same, and says how far it has come.
    pub fn finish_with(self, is_mask: bool, headway: Headway) -> Result<()> {
        // A tile is compressed whole, however little of it a small map fills.
        let (columns, rows) = self.draft.raster_size();
        let tile = columns.max(rows).next_power_of_two().clamp(128, Self::BLOCK);
        let options = [
            "COMPRESS=ZSTD",
            "LEVEL=1",
            if is_mask { "PREDICTOR=NO" } else { "PREDICTOR=YES" },
            "RESAMPLING=NEAREST",
            "BIGTIFF=IF_SAFER",
            &format!("BLOCKSIZE={tile}"),
        ];
        write_geotiff_with_gdal(&self.path, |path| {
            let driver = DriverManager::get_driver_by_name("COG")?;
            let options = RasterCreationOptions::from_iter(options);
            create_copy(&self.draft, &driver, path, &options, headway)?.close()?;
            self.draft.close()
        })?;
        std::fs::remove_file(draft_of(&self.path))
            .map_err(|error| offing_core::Error::writing(&self.path, &error))
    }
}

fn draft_of(path: &Path) -> PathBuf {
    path.with_extension("draft")
}
