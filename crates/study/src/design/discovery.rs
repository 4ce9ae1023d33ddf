//! The zones that Offing proposes.

use std::sync::Arc;

use offing_core::{Headway, Notices, PixelGrid, Result};
use offing_geodata::{Features, Shape};
use offing_siting::{Additions, Model, Prospect, Rectangle, Rule, Scoring, Tally, Test};

use crate::config::{self, Discover};
use crate::inputs::{Layers, Zone};
use crate::survey::map::finest_km;

/// A finished map to search. Its model has the prices, where they rank.
pub(crate) struct Discovery<'a> {
    pub(crate) settings: &'a config::Map,
    pub(crate) layers: &'a Layers,
    pub(crate) grid: PixelGrid,
    pub(crate) model: Model<'a>,
    pub(crate) additions: Additions<'a>,
    pub(crate) tally: &'a Tally,
    /// Where the score ranks.
    pub(crate) scoring: Option<&'a Scoring<'a>>,
    pub(crate) given: &'a [Arc<Zone>],
}

impl Discovery<'_> {
    pub(crate) fn find(
        self,
        wanted: Discover,
        headway: Headway,
        notices: &mut Notices,
    ) -> Result<Vec<Shape>> {
        let Discovery { settings, layers, grid, model, additions, tally, scoring, given } = self;
        let (given, km) =
            (Features::of_shapes(given.iter().map(|zone| &zone.shape)), wanted.min_separation_km());
        // The given zones stay eligible on the map, so they are a rule for the search alone.
        let mut model: Model = model;
        if let Some(given) = &given {
            let tests = vec![Test::Inside(given), Test::Nearer(given, km)];
            model.terrain.rules.push(Rule { name: "zones".to_owned(), is_exclusion: true, tests });
        }
        let mut sea = Prospect::new(&model, grid, tally);
        (sea.finest_km, sea.bounds) = (finest_km(layers, grid.bounds()), settings.bounds);
        (sea.additions, sea.scoring) = (additions, scoring);
        let shape = |Rectangle { centre, bearing_deg, size_km: [length_km, width_km] }| {
            Shape::rectangle(centre, length_km, width_km, bearing_deg)
        };
        match &wanted {
            Discover::Rectangles(wanted) => {
                sea.rectangles(wanted, headway, notices)?.into_iter().map(shape).collect()
            }
            Discover::Polygons { wanted, .. } => sea.polygons(wanted, headway, notices),
        }
    }
}
