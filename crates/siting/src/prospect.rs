//! A finished map as the sea in which zones are looked for, as rectangles or as polygons.

use offing_core::text::count;
use offing_core::{Bounds, Error, Headway, Notices, PixelGrid, Result};
use offing_geodata::Shape;

use crate::discover::{self as rectangles, Sea};
use crate::{
    Additions, COARSE_MAP, FEW_ZONES, Model, Rectangle, Scoring, Tally, Wanted, WantedPolygons,
    polygons,
};

const MOST_PIXELS: usize = 1_000_000_000;
const MOST_PIXELS_AGAIN: usize = 4_000_000;
/// Along the side of a square zone: the fewest pixels, and the most however fine the rasters are.
const PIXELS_ACROSS_A_POLYGON: [f64; 2] = [48.0, 120.0];

/// A map to search. Sea without a route, or without the figure that is compared, is passed over.
#[non_exhaustive]
pub struct Prospect<'a> {
    model: &'a Model<'a>,
    tally: &'a Tally,
    map: PixelGrid,
    /// The side of the pixels of the finest raster that rules sea out.
    pub finest_km: f64,
    /// The user's, which the map's may pass.
    pub bounds: Option<Bounds>,
    /// Each pixel's own cables.
    pub additions: Additions<'a>,
    /// With this, the score is compared in place of the tally's merit.
    pub scoring: Option<&'a Scoring<'a>>,
}

/// The best zone, then the best that keeps its distance from that, and so on. `finest_km` is the
/// side of the finest raster's pixels, and `bounds` are the user's, which the map's may pass.
pub fn discover(
    model: &Model,
    (map, finest_km, bounds): (PixelGrid, f64, Option<Bounds>),
    tally: &Tally,
    wanted: &Wanted,
    notices: &mut Notices,
) -> Result<Vec<Rectangle>> {
    let prospect = Prospect { finest_km, bounds, ..Prospect::new(model, map, tally) };
    prospect.rectangles(wanted, Headway::UNSEEN, notices)
}

impl<'a> Prospect<'a> {
    /// All of a map, by the merit of its tally.
    pub fn new(model: &'a Model<'a>, map: PixelGrid, tally: &'a Tally) -> Prospect<'a> {
        let additions = Additions::default();
        Prospect { model, tally, map, finest_km: f64::MAX, bounds: None, additions, scoring: None }
    }

    /// The best rectangle, then the best that keeps its distance from that, and so on.
    pub fn rectangles(
        &self,
        wanted: &Wanted,
        headway: Headway,
        notices: &mut Notices,
    ) -> Result<Vec<Rectangle>> {
        let narrow_km = wanted.size_km[0].min(wanted.size_km[1]);
        let [grid, finer] =
            [(narrow_km / 6.0).min(self.finest_km.max(narrow_km / 24.0)), narrow_km / 24.0]
                .map(|pixel_km| self.within_bounds(self.map.subdivided(pixel_km)));
        let key = if wanted.size_km[0] < wanted.size_km[1] { "length_km" } else { "width_km" };
        refuse_vast(&grid, &format!("{key} = {narrow_km}"), key)?;
        // Whole pixels must be eligible, so a tight fit shows on small ones alone.
        let may_search_again = (grid.pixels() + 1..MOST_PIXELS_AGAIN).contains(&finer.pixels());
        let first_share = if may_search_again { 0.5 } else { 1.0 };
        let mut found = rectangles::search(grid, wanted, self, headway.part(first_share))?;
        if found.is_empty() && may_search_again {
            found = rectangles::search(finer, wanted, self, headway.part(1.0 - first_share))?;
        }
        let Wanted { count, min_separation_km, .. } = *wanted;
        let outcome = Outcome {
            found: found.len(),
            count,
            min_separation_km,
            size_keys: "length_km and width_km",
        };
        self.review(&grid, outcome, notices);
        Ok(found)
    }

    /// The same for polygons that follow the eligible sea. Those that are compact come first.
    pub fn polygons(
        &self,
        wanted: &WantedPolygons,
        headway: Headway,
        notices: &mut Notices,
    ) -> Result<Vec<Shape>> {
        let [coarsest_km, finest_km] = PIXELS_ACROSS_A_POLYGON.map(|own| wanted.side_km() / own);
        let grid =
            joined(self.map.subdivided(self.finest_km.clamp(finest_km, coarsest_km)), finest_km);
        let grid = self.within_bounds(grid);
        refuse_vast(&grid, &format!("zones of {:.2} km²", wanted.area_km2), "capacity_mw")?;
        let found = polygons::search(grid, wanted, self, headway)?;
        if !found.is_empty() && (wanted.side_km() / 2.0..f64::MAX).contains(&self.finest_km) {
            let message = format!(
                "Zones of {:.0} km² were found on depths or exclusions with pixels of {:.1} km, which \
                 cannot show their shape. Near a coast they may even lie on land. Use a finer grid.",
                wanted.area_km2, self.finest_km
            );
            notices.warn(COARSE_MAP, message);
        }
        let stretched = found.iter().filter(|own| own.is_stretched).count();
        if stretched > 0 {
            notices.note(format!(
                "Discovery found room for {}. {} drawn out along the eligible sea, beyond max_elongation.",
                count(found.len() - stretched, "compact zone"),
                if stretched == 1 { "The last that it found is".to_owned() } else { format!("The last {stretched} that it found, whatever their ranks, are") }
            ));
        }
        let WantedPolygons { count, min_separation_km, .. } = *wanted;
        let size_keys = &format!(
            "capacity_mw ({:.0} km² in one piece, all of it at least {:.1} km wide between exclusions)",
            wanted.area_km2,
            wanted.brush_km()
        );
        self.review(
            &grid,
            Outcome { found: found.len(), count, min_separation_km, size_keys },
            notices,
        );
        Ok(found.into_iter().map(|own| own.shape.centred_within()).collect())
    }

    fn within_bounds(&self, grid: PixelGrid) -> PixelGrid {
        let Some([west, south, east, north]) = self.bounds else { return grid };
        let [wide, high] = [grid.lon_step_deg, grid.lat_step_deg].map(|step_deg| 0.999 * step_deg);
        grid.clipped([west + wide, south + high, east - wide, north - high])
    }

    fn review(&self, grid: &PixelGrid, outcome: Outcome, notices: &mut Notices) {
        // Pixels that are merely halved, over no finer raster, differ only along an outline.
        let has_finer_raster = self.finest_km < 0.9 * self.map.widest_pixel_km()[1];
        let telling_ratio = if has_finer_raster { 0.9 } else { 0.45 };
        if outcome.found > 0 && grid.lat_step_deg < telling_ratio * self.map.lat_step_deg {
            notices.note(
                "Zones are looked for on finer pixels than the map's, so eligible.tif may differ under \
                 them. resolution_m under [map] shows the detail.",
            );
        }
        if outcome.found < outcome.count {
            notices.warn(FEW_ZONES, outcome.explain(self.tally));
        }
    }
}

impl Sea for Prospect<'_> {
    fn merits(&self, part: PixelGrid) -> Result<Vec<f32>> {
        let (model, merit) = (self.model, self.tally.merit);
        let block = model.block_with(part, self.additions)?;
        let scores =
            self.scoring.map(|own| own.scores(&block, model, merit, |_, _| ())).transpose()?;
        let merit = |pixel: usize| match &scores {
            _ if block.flags[pixel] != 0 || block.is_unrouted(pixel) => f32::NAN,
            Some(scores) => scores[pixel],
            None => block.best(pixel, merit, &model.ratings_kw).merit,
        };
        Ok((0..part.pixels()).map(merit).collect())
    }

    fn is_clear(&self, part: PixelGrid) -> Result<Vec<bool>> {
        Ok(self.model.terrain.strict_flags(part)?.into_iter().map(|flags| flags == 0).collect())
    }
}

/// With whole pixels joined, until none is under half of `least_km`.
fn joined(grid: PixelGrid, least_km: f64) -> PixelGrid {
    let [across, down] =
        grid.widest_pixel_km().map(|side_km| ((least_km / side_km) as usize).max(1));
    PixelGrid {
        columns: (grid.columns / across).max(1),
        rows: (grid.rows / down).max(1),
        ..grid.grouped([across, down])
    }
}

fn refuse_vast(grid: &PixelGrid, size: &str, key: &str) -> Result<()> {
    if grid.columns.saturating_mul(grid.rows) <= MOST_PIXELS {
        return Ok(());
    }
    let cause = format!(
        "with {size}, the search would take {} by {} pixels, over the limit of {} billion",
        grid.columns,
        grid.rows,
        MOST_PIXELS / 1_000_000_000
    );
    let remedy =
        format!("Raise {key}, or set smaller bounds or a larger resolution_m under [map].");
    Err(Error::input(cause, remedy).at("[discover]"))
}

/// What a search found of what was asked.
struct Outcome<'a> {
    found: usize,
    count: usize,
    min_separation_km: f64,
    /// Those that set a zone's size.
    size_keys: &'a str,
}

impl Outcome<'_> {
    fn explain(&self, tally: &Tally) -> String {
        let found = self.found;
        let room = match found == 0 || self.min_separation_km == 0.0 {
            true => self.size_keys.to_owned(),
            false => format!("min_separation_km ({})", self.min_separation_km),
        };
        let why = match tally.binding() {
            Some(rule) if rule.only_km2.unwrap_or(0.0) >= tally.eligible_km2 / 2.0 => {
                format!(
                    "The binding limit is {}, which rules out {:.0} km². Ease that, or {room}",
                    rule.name, rule.area_km2
                )
            }
            Some(rule) => format!(
                "The binding limit is {room}, and after that {}. Ease them, or widen the map",
                rule.name
            ),
            None => format!(
                "The binding limit is {room}, where there is wind data. Ease that, or widen the map"
            ),
        };
        format!(
            "Discovery found {found} of {}: {:.0} of the map's {:.0} km² of sea are eligible. {why}.",
            count(self.count, "zone"),
            tally.eligible_km2,
            tally.sea_km2
        )
    }
}
