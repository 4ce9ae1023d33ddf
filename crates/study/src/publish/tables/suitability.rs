//! The criteria, and each zone's score by them.

use offing_core::Table;
use offing_suitability::Scale;

use crate::config::{Criterion, CriterionSource, Suitability};
use crate::publish::findings::{Findings, ZoneRow};

#[derive(Clone, Copy)]
struct Weighed<'a> {
    of: &'a Suitability,
    index: usize,
}

impl<'a> Weighed<'a> {
    fn all(findings: &Findings<'a>) -> impl Iterator<Item = Weighed<'a>> + use<'a> {
        findings
            .suitability
            .into_iter()
            .flat_map(|of| (0..of.criteria.len()).map(move |index| Weighed { of, index }))
    }

    fn criterion(self) -> &'a Criterion {
        &self.of.criteria[self.index]
    }

    fn scale(self) -> Scale {
        self.of.weighting.scale(self.index)
    }

    fn weight(self) -> f64 {
        self.of.weighting.weight(self.index)
    }

    fn value_at(self, zone: &ZoneRow) -> f64 {
        zone.standing.rating.values[self.index]
    }

    fn measure(self) -> &'static str {
        match self.criterion().source {
            CriterionSource::Figure(_) => "figure",
            CriterionSource::Raster { .. } => "raster",
            CriterionSource::Distance(_) => "distance_km",
            CriterionSource::Overlap { .. } => "overlap",
        }
    }

    fn consistency_ratio(self) -> Option<f64> {
        Some(self.of.pairwise.as_ref()?.consistency_ratio())
    }
}

pub(super) fn criteria(findings: &Findings) -> Table {
    let columns = columns! { (&ZoneRow, Weighed);
        zone Text "" "The zone's id" => |r| r.0.survey.id();
        criterion Text "" "The criterion's name" => |r| r.1.criterion().name.as_str();
        value Real "" "The zone's value of the criterion: its figure, or its layer's mean over the zone. Empty without data" => |r| r.1.value_at(r.0);
        score Real "" "The value scaled from 0 at `worst` to 1 at `best`. TOPSIS does not use it" => |r| r.1.scale().score(r.1.value_at(r.0));
        weight Real "" "The criterion's share of the total weight" => |r| r.1.weight();
        coverage Real "" "For a criterion from a layer: the share of the zone on which the layer has values of its own" => |r| r.0.survey.site.measured.get(r.1.index)?.as_ref()?.coverage;
    };
    let rows = findings
        .ranked()
        .into_iter()
        .flat_map(|zone| Weighed::all(findings).map(move |own| (zone, own)));
    Table::new("criteria", &columns, rows)
}

pub(super) fn weights(findings: &Findings) -> Table {
    let columns = columns! { Weighed;
        criterion Text "" "The criterion's name" => |r| r.criterion().name.as_str();
        source Text "" "The figure or the file that the criterion scores" => |r| r.criterion().typed_source.as_str();
        measure Text "" "How the criterion is measured: `figure`, `raster`, `distance_km` or `overlap`" => |r| r.measure();
        best Real "" "The value that scores 1" => |r| r.scale().best;
        worst Real "" "The value that scores 0" => |r| r.scale().worst;
        weight Real "" "The criterion's share of the total weight" => |r| r.weight();
        method Text "" "How the criteria's scores are combined" => |r| r.of.weighting.method().name();
        consistency_ratio Real "" "With `pairwise`: the consistency ratio of all the comparisons, which should be under 0.1" => |r| r.consistency_ratio();
    };
    Table::new("weights", &columns, Weighed::all(findings))
}
