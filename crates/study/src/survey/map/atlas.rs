//! The map's yields where there is no ERA5.

use offing_core::{Field, KM_PER_DEG, LonLat, PixelGrid, Result};
use offing_era5::CELL_SIDE_DEG;
use offing_siting::{AtlasYields, MapFarms};
use offing_yield::Installed;

use crate::config::Config;
use crate::inputs::store::Reader;
use crate::inputs::{Layers, Plan};
use crate::survey::sea::{mean_heights_m, waves_for_costs};

pub(crate) struct AtlasAlone<'a, 'layers> {
    pub(crate) config: &'a Config,
    pub(crate) plan: &'a Plan,
    pub(crate) layers: &'layers Layers,
    pub(crate) reader: Reader<'a>,
}

impl<'layers> AtlasAlone<'_, 'layers> {
    /// `None` unless the study takes its yields from the atlas.
    pub(crate) fn yields(
        &self,
        grid: PixelGrid,
        turbines: &[Installed],
        farms: Option<&MapFarms>,
    ) -> Result<Option<AtlasYields<'layers>>> {
        let AtlasAlone { config, plan, layers, reader } = *self;
        let Some(assumed) = plan.atlas_alone(config).filter(|_| !turbines.is_empty()) else {
            return Ok(None);
        };
        let on_hubs: Vec<_> =
            turbines.iter().map(|own| (&*own.turbine, own.hub.height_m)).collect();
        let power_density = layers.power_density.as_ref().map(|layer| layer.mosaic());
        let loss = config.assumptions.flat_loss;
        let yields = AtlasYields::new(assumed, power_density, &on_hubs, loss, farms);
        let Some(waves) = waves_for_costs(config, plan) else { return Ok(Some(yields)) };

        // As finely as beside ERA5, whose cells each take one sea state.
        let together = (CELL_SIDE_DEG * KM_PER_DEG / grid.widest_pixel_km()[1]).ceil() as usize;
        let grid = grid.grouped([together; 2]);
        let centre = |pixel: usize| grid.centre(pixel % grid.columns, pixel / grid.columns);
        let places: Vec<LonLat> = (0..grid.pixels()).map(centre).collect();
        let heights_m = mean_heights_m(waves, reader, &places)?;
        let values = heights_m.into_iter().map(|own| own.unwrap_or(f64::NAN) as f32).collect();
        Ok(Some(yields.with_waves(Field { grid, values })))
    }
}
