//! Opens the layers that criteria are measured on.

use offing_core::{Error, Headway, LonLat, Notices, Result};
use offing_geodata::{Features, Mosaic, Obstacles, Raster, RasterKind};
use offing_siting::Gauge;

use super::exclusions::{Grounds, middle};
use crate::config::{Criterion, CriterionSource};
use crate::warnings::CRITERION_DATA;

/// Beyond this lie the ends of the types of number, which programs write for no data.
const MOST_VALUE: f64 = 2e9;

pub(crate) enum Gauged {
    Raster { raster: Mosaic, fill: Option<f64> },
    Distance(Box<Features>),
    Overlap { layer: Box<Obstacles>, buffer_km: f64 },
}

impl Gauged {
    /// `None` for a figure.
    pub(crate) fn open(
        criterion: &Criterion,
        grounds: &Grounds,
        headway: Headway,
        notices: &mut Notices,
    ) -> Result<Option<Gauged>> {
        let Criterion { name, origin, .. } = criterion;
        let (layer, is_misplaced) = match &criterion.source {
            CriterionSource::Figure(_) => return headway.fill(|_| Ok(None)),
            CriterionSource::Raster { path, nodata, fill } => {
                let kind = RasterKind { noun: "values to score", names: &[] };
                let mut raster = Raster::open(path, kind, notices).map_err(|error| {
                    error.and_remedy("If it is a vector file, give the criterion a measure.")
                })?;
                raster.add_nodata(*nodata);
                raster.interpret(1.0, -MOST_VALUE..=MOST_VALUE);
                raster.survey(notices)?;
                headway.complete();
                let raster = Mosaic::new(vec![raster]);
                // Without a fill, each zone and the map say for themselves that they have no value.
                let is_misplaced = fill.is_some() && raster.grid_over(grounds.window).is_none();
                (Gauged::Raster { raster, fill: *fill }, is_misplaced)
            }
            CriterionSource::Distance(file) => {
                let features = Features::read_with(file, headway, notices)?;
                let centre = middle(grounds.window).on_earth();
                let LonLat { lon, lat } = features.nearest(centre);
                let is_misplaced =
                    grounds.is_far_from([lon, lat, lon, lat]) && !features.encloses(centre);
                (Gauged::Distance(Box::new(features)), is_misplaced)
            }
            CriterionSource::Overlap { file, buffer_km } => {
                let layer = Obstacles::read(file, grounds.window, *buffer_km, headway, notices)?;
                if *buffer_km == 0.0 && layer.features().has_lines() {
                    let cause = format!(
                        "the criterion \"{name}\" has lines or points, which cover no area"
                    );
                    let remedy = "Give it a buffer_km, or measure = \"distance_km\", or select its polygons with `where`.";
                    return Err(origin.blame(Error::input(cause, remedy)));
                }
                let is_misplaced =
                    layer.lies_elsewhere().is_some_and(|own| grounds.is_far_from(own));
                (Gauged::Overlap { layer: Box::new(layer), buffer_km: *buffer_km }, is_misplaced)
            }
        };
        if is_misplaced {
            let message = format!(
                "The criterion \"{name}\" ({}) lies far from the study, so it scores all the sea alike. \
                 Check its coordinate system, and that lon and lat are not swapped.",
                criterion.typed_source
            );
            notices.warn(CRITERION_DATA, message);
        }
        Ok(Some(layer))
    }

    pub(crate) fn gauge(&self) -> Gauge<'_> {
        match self {
            Gauged::Raster { raster, fill } => Gauge::raster(raster, *fill),
            Gauged::Distance(features) => Gauge::distance(features),
            Gauged::Overlap { layer, buffer_km } => Gauge::overlap(layer.features(), *buffer_km),
        }
    }
}
