//! Between a file's coordinates and longitude and latitude on WGS 84.

use std::f64::consts::TAU;

use gdal::errors::GdalError;
use gdal::spatial_ref::{AxisMappingStrategy, CoordTransform, SpatialRef};
use geo::Coord;
use offing_core::{Error, KM_PER_DEG, Result};

/// A coordinate reference system, in the axis order of the file's own coordinates.
pub(crate) struct Crs {
    /// To and from WGS 84; `None` if this is WGS 84.
    transforms: Option<(CoordTransform, CoordTransform)>,
    /// One turn of longitude in this system's unit; `None` if it is projected.
    pub(crate) full_turn: Option<f64>,
    /// Roughly how far one unit reaches.
    pub(crate) unit_km: f64,
}

impl Crs {
    pub(crate) const WGS84: Self =
        Self { transforms: None, full_turn: Some(360.0), unit_km: KM_PER_DEG };

    pub(crate) fn new(system: &SpatialRef) -> Result<Self> {
        if is_wgs84(system) {
            return Ok(Self::WGS84);
        }
        let connect = || -> Result<_, GdalError> {
            let mut wgs84 = SpatialRef::from_epsg(4326)?;
            // EPSG puts latitude first; this crate never does.
            wgs84.set_axis_mapping_strategy(AxisMappingStrategy::TraditionalGisOrder);
            Ok((CoordTransform::new(system, &wgs84)?, CoordTransform::new(&wgs84, system)?))
        };
        let transforms = connect().map_err(|_| {
            Error::input(
                format!("PROJ cannot relate its coordinate system, {}, to WGS 84", name(system)),
                "Assign the right coordinate system to the file in a GIS.",
            )
        })?;
        let full_turn = system.is_geographic().then(|| (TAU / system.angular_units()).round());
        let unit_km = if full_turn.is_some() { KM_PER_DEG } else { system.linear_units() / 1e3 };
        Ok(Self { transforms: Some(transforms), full_turn, unit_km })
    }

    pub(crate) fn is_wgs84(&self) -> bool {
        self.transforms.is_none()
    }

    /// `None` if any point lies where the system is not defined.
    pub(crate) fn unproject(&self, points: Vec<Coord>) -> Option<Vec<Coord>> {
        transform(self.transforms.as_ref().map(|pair| &pair.0), points)
    }

    /// `None` if any point lies where the system is not defined.
    pub(crate) fn project(&self, points: Vec<Coord>) -> Option<Vec<Coord>> {
        transform(self.transforms.as_ref().map(|pair| &pair.1), points)
    }
}

/// Whether a file's system says where on Earth it is. GeoPackage has placeholders for "unknown".
pub(crate) fn is_stated(system: &SpatialRef) -> bool {
    (system.is_geographic() || system.is_projected())
        && !name(system).to_lowercase().starts_with("undefined")
}

pub(crate) fn is_wgs84(system: &SpatialRef) -> bool {
    system.axis_mapping_strategy() == AxisMappingStrategy::TraditionalGisOrder
        && matches!(system.authority().as_deref(), Ok("EPSG:4326" | "EPSG:4979"))
}

pub(crate) fn name(system: &SpatialRef) -> String {
    system.name().unwrap_or_else(|| "unnamed".to_owned())
}

fn transform(transform: Option<&CoordTransform>, points: Vec<Coord>) -> Option<Vec<Coord>> {
    let points = match transform {
        Some(transform) if !points.is_empty() => {
            let (mut x, mut y): (Vec<f64>, Vec<f64>) = points.iter().map(Coord::x_y).unzip();
            transform.transform_coords(&mut x, &mut y, &mut []).ok()?;
            x.into_iter().zip(y).map(Coord::from).collect()
        }
        _ => points,
    };
    points.iter().all(|point| point.x.is_finite() && point.y.is_finite()).then_some(points)
}
