//! What the map's sums leave out or measure roughly.

use offing_core::{Bounds, Notices, PixelGrid};
use offing_economics::Costing;

use crate::{COARSE_MAP, MAP_COVERAGE, Model, Potential, Tally, Test, Unrouted};

impl Tally {
    /// Warns of it. `bounds` are those that the user gave.
    pub fn review(
        &self,
        model: &Model,
        (grid, bounds): (&PixelGrid, Option<Bounds>),
        notices: &mut Notices,
    ) {
        self.review_with(model, (grid, bounds), "Set resolution_m under [map].", notices);
    }

    /// The same, with the sentence that says how this config gets `finer` pixels.
    pub fn review_with(
        &self,
        model: &Model,
        (grid, bounds): (&PixelGrid, Option<Bounds>),
        finer: &str,
        notices: &mut Notices,
    ) {
        self.review_coverage(model, notices);
        self.sums.bias.review(model.is_scaled, notices);
        review_pixels(model, grid, bounds, finer, notices);
        for rule in self.removed() {
            if rule.kind == "exclusion" && rule.area_km2 == 0.0 {
                notices.note(format!(
                    "The exclusion \"{}\" removes none of the map's sea. If it should, check its \
                     file and coordinate system.",
                    rule.name
                ));
            }
        }
    }

    /// Holds the pixels' costs to the checks that a zone's get, and says on what area each fails.
    pub fn review_costs(&self, costing: &Costing, notices: &mut Notices) {
        for caveats in &self.sums.caveats {
            caveats.review_map(costing, self.eligible_km2, notices);
        }
        if self.sums.caveats_elsewhere_km2 > 0.0 {
            notices.note(format!(
                "On {:.0} km² of sea that is not eligible, the map's costs are empty or extrapolated, \
                 since it lies outside what {} was made for.",
                self.sums.caveats_elsewhere_km2.max(1.0),
                costing.model.name
            ));
        }
    }

    /// With routes: the eligible sea that has none.
    pub fn unrouted(&self) -> Option<Unrouted> {
        self.sums.unrouted
    }

    fn review_coverage(&self, model: &Model, notices: &mut Notices) {
        if self.sea_km2 == 0.0 {
            notices.warn(
                MAP_COVERAGE,
                "The map holds no sea. Check bounds under [map]: west, south, east, north.",
            );
        }
        if self.unsure_km2 > 0.02 * self.sea_km2 {
            let message = format!(
                "The map cannot tell sea from land on {:.0} of its {:.0} km², and counts that as \
                 sea. Add a [bathymetry] that has land too, or lsm to the ERA5 files.",
                self.unsure_km2, self.sea_km2
            );
            notices.warn(MAP_COVERAGE, message);
        }
        let potential = self.potential();
        let without = |lacks: fn(&&Potential) -> bool| -> f64 {
            potential.iter().filter(lacks).map(|own| own.amount.area_km2).sum()
        };
        let lacks = match (model.ratings_kw.is_empty(), model.atlas) {
            (true, None) => vec![],
            (true, Some(_)) => vec![(
                without(|own| own.speed_from_ms.is_none()),
                "atlas speed. They have no wind class, and no zone is looked for there",
            )],
            (false, _) => vec![
                (
                    without(|own| own.amount.energy_twh.is_none()),
                    "yield, for lack of ERA5 or atlas values. The energy of potential.csv leaves it out",
                ),
                (
                    self.uncosted_km2,
                    "cost, for lack of a depth or of waves, or because the model gives none there. The supply curve leaves it out",
                ),
            ],
        };
        for (km2, what) in lacks.into_iter().filter(|lack| lack.0 > 0.005 * self.eligible_km2) {
            let message = format!(
                "{km2:.0} of the {:.0} km² of eligible sea have no {what}.",
                self.eligible_km2
            );
            notices.warn(MAP_COVERAGE, message);
        }
    }
}

fn review_pixels(
    model: &Model,
    grid: &PixelGrid,
    bounds: Option<Bounds>,
    finer: &str,
    notices: &mut Notices,
) {
    let (rules, pixel_km) = (&model.terrain.rules, grid.widest_pixel_km()[1]);
    let size = |[west, south, east, north]: Bounds| (east - west) * (north - south);
    if let Some(times) = bounds.map(|own| size(grid.bounds()) / size(own)).filter(|x| *x > 1.05) {
        let message = format!(
            "The map's pixels of {pixel_km:.2} km reach beyond its bounds, so its areas and \
             potential are of {times:.2} times that ground. {finer}"
        );
        notices.warn(COARSE_MAP, message);
    }
    if pixel_km > 5.0 && !rules.is_empty() {
        let message = format!(
            "The map's pixels are {pixel_km:.0} km high and are judged at their centres, so its \
             areas are rough. {finer}"
        );
        notices.warn(COARSE_MAP, message);
    }
    let is_fine = |test: &Test| match test {
        Test::Nearer(_, buffer_km) => pixel_km < 1.5f64.min(2.0 * buffer_km),
        Test::Between(raster, _) => raster
            .grid_over(grid.bounds())
            .is_none_or(|own| pixel_km < 1.5f64.min(1.5 * own.widest_pixel_km()[1])),
        _ => pixel_km < 1.5,
    };
    if let Some(rule) =
        rules.iter().find(|rule| rule.is_exclusion && !rule.tests.iter().all(is_fine))
    {
        let message = format!(
            "The map's pixels of {pixel_km:.2} km are coarse for the exclusion \"{}\", so its area \
             there is rough. {finer} Zones are not affected.",
            rule.name
        );
        notices.warn(COARSE_MAP, message);
    }
}
