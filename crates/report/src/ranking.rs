//! The figure that ranks the zones, and the few that are shown beside it.

use offing_core::Value;

use crate::draw::{Classes, Colour, ORANGES, extent};
use crate::rows::{Row, Rows};
use crate::shown::{Shown, shown};
use crate::{Results, column};

const NET_CF: Shown = shown(column::net_cf, "Net capacity factor", "%", 1);
const NET_AEP: Shown = shown(column::net_aep_gwh, "Net yield of a turbine", "GWh/year", 2);
const FARM_CF: Shown = shown(column::farm_net_cf, "Farm capacity factor", "%", 1);
const CAPACITY: Shown = shown(column::capacity_mw, "Farm size", "MW", 0);
const P50: Shown = shown(column::farm_p50_gwh, "Yield, P50", "GWh/year", 0);
const P90: Shown = shown(column::farm_p90_gwh, "Yield, P90", "GWh/year", 0);
const WIND: Shown = shown(column::mean_speed_ms, "Wind at 100 m", "m/s", 2);
const ATLAS: Shown = shown(column::atlas_speed_ms, "Atlas wind", "m/s", 2);
const IRR: Shown = shown(column::irr, "Rate of return", "%", 1);
pub(crate) const SCORE: Shown = shown(column::score, "Score", "", 3);
const DEPTH: Shown = shown(column::depth_mean_m, "Depth", "m", 0);

pub(crate) struct Ranking<'a> {
    /// Best first.
    pub(crate) zones: Rows<'a>,
    pub(crate) basis: Basis,
    pub(crate) per_mwh: String,
    millions: String,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Basis {
    Cost,
    Npv,
    Irr,
    FarmCapacityFactor,
    CapacityFactor,
    Yield,
    AtlasWind,
    Score,
}

/// The zones by one of their figures.
pub(crate) struct ZoneColours<'a> {
    pub(crate) figure: Shown<'a>,
    pub(crate) classes: Classes,
    /// Those that take a colour.
    pub(crate) zones: Rows<'a>,
}

impl<'a> Ranking<'a> {
    pub(crate) fn of(results: &'a Results) -> Ranking<'a> {
        let zones = results.rows("zones");
        let basis = match zones.first().map_or("", |zone| zone.text(column::rank_basis)) {
            "lcoe" => Basis::Cost,
            "npv" => Basis::Npv,
            "irr" => Basis::Irr,
            "farm_net_cf" => Basis::FarmCapacityFactor,
            "net_cf" => Basis::CapacityFactor,
            "score" => Basis::Score,
            "net_aep" => Basis::Yield,
            _ => Basis::AtlasWind,
        };
        let currency = results.manifest["config"]["costs"]["currency"].as_str().unwrap_or_default();
        Ranking {
            zones,
            basis,
            per_mwh: format!("{currency}/MWh"),
            millions: format!("million {currency}"),
        }
    }

    pub(crate) fn figure(&self) -> Shown<'_> {
        match self.basis {
            Basis::Cost => self.cost(),
            Basis::Npv => self.npv(),
            Basis::Irr => IRR,
            Basis::FarmCapacityFactor => FARM_CF,
            Basis::CapacityFactor => NET_CF,
            Basis::Yield => NET_AEP,
            Basis::AtlasWind => ATLAS,
            Basis::Score => SCORE,
        }
    }

    /// Higher is better.
    pub(crate) fn merit(&self, zone: Row) -> Option<f64> {
        let figure = zone.number(self.figure().column)?;
        Some(if self.basis == Basis::Cost { -figure } else { figure })
    }

    /// The first zone, if a figure put it there and it does not fail.
    pub(crate) fn winner(&self) -> Option<Row<'a>> {
        self.zones
            .first()
            .filter(|zone| self.merit(*zone).is_some() && !zone.denies(column::passes))
    }

    /// The second zone, if only its figure puts it behind the first.
    pub(crate) fn runner_up(&self) -> Option<Row<'a>> {
        let standing = self.zones.first()?.value(column::passes);
        let next = self.zones.iter().nth(1)?;
        (next.value(column::passes) == standing && self.merit(next).is_some()).then_some(next)
    }

    /// Those that the data cannot tell from the first.
    pub(crate) fn tied(&self) -> Rows<'a> {
        self.zones.keep(|zone| *zone.value(column::tied_with_first) == Value::Boolean(true))
    }

    /// Whether a zone's one capacity factor is its farm's, and not that of a turbine alone.
    pub(crate) fn is_by_farm(&self) -> bool {
        self.zones.has(FARM_CF.column)
            && !matches!(self.basis, Basis::CapacityFactor | Basis::Yield)
    }

    /// Those that some zone has, for a line that has room for the returns or for the site.
    pub(crate) fn figures(&self) -> Vec<Shown<'_>> {
        self.figures_and_rest().0
    }

    /// The same, and those that the line has no room for.
    pub(crate) fn figures_and_rest(&self) -> (Vec<Shown<'_>>, Vec<Shown<'_>>) {
        let has_returns = self.zones.has(column::npv) && self.basis != Basis::AtlasWind;
        let mut rest = if has_returns { vec![WIND, ATLAS, DEPTH] } else { vec![self.npv(), IRR] };
        rest.extend(match self.basis {
            Basis::Score => self.is_by_farm().then_some(P90),
            _ => Some(SCORE),
        });
        let yields = if self.is_by_farm() {
            vec![FARM_CF, CAPACITY, P50, P90]
        } else {
            vec![NET_CF, NET_AEP]
        };
        let is_same_wind = |zone: Row| WIND.of(zone) == ATLAS.of(zone);
        let atlas = (!self.zones.iter().all(is_same_wind)).then_some(ATLAS);
        let all = [SCORE, self.cost(), self.npv(), IRR]
            .into_iter()
            .chain(yields)
            .chain([WIND])
            .chain(atlas)
            .chain([DEPTH]);
        all.filter(|figure| self.zones.has(figure.column))
            .partition(|figure| rest.iter().all(|own| own.column != figure.column))
    }

    /// The better, the stronger. A zone that screening put behind the first takes no colour, or a good
    /// figure would make it look the best.
    pub(crate) fn colours(&self) -> Option<ZoneColours<'_>> {
        let standing = self.zones.first()?.value(column::passes);
        let rivals = self.zones.keep(|zone| zone.value(column::passes) == standing);
        let mut ramp = ORANGES.to_vec();
        if self.basis == Basis::Cost {
            ramp.reverse();
        }
        let mut colours = ZoneColours::by(&rivals, self.figure(), &ramp)?;
        if let [only] = &mut colours.classes.0[..] {
            only.colour = Colour::along(ORANGES, 1.0);
        }
        Some(colours)
    }

    /// The answer in a few words, which the first zone's name follows.
    pub(crate) fn verdict(&self, first: Row) -> &'static str {
        match first.value(column::passes) {
            Value::Boolean(false) => "No zone passes screening. First among them",
            _ if self.merit(first).is_none() => {
                "Nothing ranks the zones yet. First by screening and id"
            }
            Value::Empty => "First, but not tested against every limit",
            _ if self.zones.0.len() == 1 => "The one zone",
            _ if !self.tied().is_empty() => "First, but not clearly",
            _ => "Best zone",
        }
    }

    pub(crate) fn npv(&self) -> Shown<'_> {
        shown(column::npv, "Net present value", &self.millions, 1)
    }

    pub(crate) fn cost(&self) -> Shown<'_> {
        shown(column::lcoe_per_mwh, "Cost of energy", &self.per_mwh, 1)
    }
}

impl<'a> ZoneColours<'a> {
    pub(crate) fn by(zones: &Rows<'a>, figure: Shown<'a>, ramp: &[u32]) -> Option<ZoneColours<'a>> {
        let range = extent(zones.numbers(figure.column))?;
        let classes = Classes::even(range, 5, ramp, (figure.factor(), figure.unit));
        let zones = zones.keep(|zone| zone.number(figure.column).is_some());
        Some(ZoneColours { figure, classes, zones })
    }

    pub(crate) fn colour_of(&self, zone: Row) -> Option<Colour> {
        let is_coloured = self.zones.0.binary_search_by_key(&zone.index, |own| own.index).is_ok();
        Some(self.classes.colour_of(zone.number(self.figure.column).filter(|_| is_coloured)?))
    }

    /// The classes that hold a zone, by their indices, in the order of their best zones.
    pub(crate) fn used(&self) -> Vec<usize> {
        let mut used: Vec<usize> = Vec::new();
        for value in self.zones.numbers(self.figure.column) {
            let class = self.classes.index_of(value);
            used.extend((!used.contains(&class)).then_some(class));
        }
        used
    }
}
