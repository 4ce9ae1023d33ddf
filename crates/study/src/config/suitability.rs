//! `[[criterion]]` and `[score]`.

use std::path::PathBuf;

use offing_core::text::{count, list};
use offing_core::{Notices, Result};
use offing_geodata::VectorSource;
use offing_suitability::{Pairwise, Scale, Weighting};

use super::choices::Measure;
use super::data::vector_at;
use super::keys::{criterion, score};
use super::section::Section;
use super::tree::{Origin, Value};

const VECTOR_ENDINGS: [&str; 8] = ["shp", "geojson", "json", "kml", "kmz", "gml", "fgb", "gdb"];
pub(super) const RASTER_ENDINGS: [&str; 5] = ["tif", "tiff", "asc", "grd", "img"];

pub(crate) struct Suitability {
    pub(crate) criteria: Vec<Criterion>,
    /// In the same order.
    pub(crate) weighting: Weighting,
    pub(crate) pairwise: Option<Pairwise>,
}

pub(crate) struct Criterion {
    pub(crate) name: String,
    pub(crate) source: CriterionSource,
    /// The figure, or the path as it was typed.
    pub(crate) typed_source: String,
    /// Of that.
    pub(crate) origin: Origin,
}

pub(crate) enum CriterionSource {
    /// A column of `zones.csv`.
    Figure(String),
    Raster {
        path: PathBuf,
        nodata: Option<f64>,
        fill: Option<f64>,
    },
    Distance(VectorSource),
    Overlap {
        file: VectorSource,
        buffer_km: f64,
    },
}

impl Suitability {
    /// `None` without a criterion.
    pub(super) fn read(top: &Section) -> Result<Option<Suitability>> {
        if !top.has(criterion::SECTION.name) && !top.has(score::SECTION.name) {
            return Ok(None);
        }
        let (section, mut criteria) = (top.child(&score::SECTION)?, Vec::<Criterion>::new());
        let method = section.get(score::METHOD)?;
        let is_judged = !section.get(score::PAIRWISE)?.is_empty();
        let is_weighed = top.node(criterion::SECTION.name).is_some_and(|all| {
            all.items().iter().any(|own| own.get(criterion::WEIGHT.name).is_some())
        });
        let read = top.each(&criterion::SECTION, |_, own| {
            criteria.push(Criterion::read(own, &criteria)?);
            Ok((scale(own)?, weight(own, is_weighed, is_judged)?))
        })?;
        if criteria.is_empty() {
            return Ok(None);
        }
        let (scales, weights): (Vec<Scale>, Vec<f64>) = read.into_iter().unzip();
        let pairwise = is_judged.then(|| pairwise(&section, criteria.len())).transpose()?;
        let weights = pairwise.as_ref().map_or(&weights[..], Pairwise::weights);
        let weighting = Weighting::new(method, scales, weights).ok_or_else(|| {
            top.error(criterion::SECTION.name, "every weight is 0", "Give some criterion a weight.")
        })?;
        Ok(Some(Suitability { criteria, weighting, pairwise }))
    }

    /// Says what weights they give, and whether they agree with each other.
    pub(super) fn review_judgements(&self, notices: &mut Notices) {
        let (Some(judged), names) = (&self.pairwise, self.names()) else { return };
        let weights =
            names.iter().zip(judged.weights()).map(|(name, own)| format!("{name} {own:.4}"));
        notices.note(format!(
            "[score] pairwise gives the weights {}, with a consistency ratio of {:.4}.",
            list(weights, usize::MAX),
            judged.consistency_ratio()
        ));
        judged.review(&names, notices);
    }

    pub(crate) fn names(&self) -> Vec<&str> {
        self.criteria.iter().map(|own| own.name.as_str()).collect()
    }

    /// Whether any criterion that has weight is such a figure.
    pub(crate) fn has_figure(&self, is_such: impl Fn(&str) -> bool) -> bool {
        self.weighting.weighed().any(|own| self.criteria[own].figure().is_some_and(&is_such))
    }
}

impl Criterion {
    pub(crate) fn figure(&self) -> Option<&str> {
        if let CriterionSource::Figure(name) = &self.source { Some(name) } else { None }
    }

    pub(crate) fn has_fill(&self) -> bool {
        matches!(self.source, CriterionSource::Raster { fill: Some(_), .. })
    }

    fn read(section: &Section, earlier: &[Criterion]) -> Result<Criterion> {
        use criterion::{BUFFER_KM, CRS, FIGURE, FILL, LAYER, MEASURE, NAME, NODATA, PATH, WHERE};
        let of_file = [
            PATH.name,
            MEASURE.name,
            LAYER.name,
            WHERE.name,
            CRS.name,
            BUFFER_KM.name,
            NODATA.name,
            FILL.name,
        ];
        section.exclude(
            FIGURE.name,
            &of_file,
            "A criterion is a figure, or is measured on a file.",
        )?;
        let (key, source, usual_name) = match (section.get(FIGURE)?, section.get(PATH)?) {
            (Some(figure), _) => (FIGURE.name, CriterionSource::Figure(figure.clone()), figure),
            (None, Some(path)) => {
                let stem = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
                (PATH.name, CriterionSource::of_file(section, path)?, stem)
            }
            (None, None) => {
                let remedy = "Add one, such as figure = \"depth_mean_m\" or path = \"ships.tif\".";
                return Err(section.error(
                    FIGURE.name,
                    "[[criterion]] has no figure and no path",
                    remedy,
                ));
            }
        };
        let name = section.or(NAME, usual_name)?;
        if earlier.iter().any(|own| own.name == name) {
            let (cause, remedy) = (
                format!("the name \"{name}\" is taken"),
                "Give each [[criterion]] a name of its own.",
            );
            return Err(section.error(NAME.name, cause, remedy));
        }
        let typed_source = match section.node(key).map(|own| &own.value) {
            Some(Value::Text(text)) => text.clone(),
            _ => String::new(),
        };
        Ok(Criterion { name, source, typed_source, origin: section.origin(key) })
    }
}

impl CriterionSource {
    fn of_file(section: &Section, path: PathBuf) -> Result<CriterionSource> {
        use criterion::{BUFFER_KM, CRS, FILL, LAYER, MEASURE, NODATA, WHERE};
        let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let Some(measure) = section.get(MEASURE)? else {
            let has_vector_keys = [LAYER.name, WHERE.name, CRS.name, BUFFER_KM.name]
                .iter()
                .any(|own| section.has(own));
            if has_vector_keys || VECTOR_ENDINGS.contains(&ending.as_str()) {
                let remedy = "Add measure = \"distance_km\" or \"overlap\". A raster takes no layer, where, crs or buffer_km.";
                return Err(section.error(MEASURE.name, "a vector file needs a measure", remedy));
            }
            return Ok(CriterionSource::Raster {
                path,
                nodata: section.get(NODATA)?,
                fill: section.get(FILL)?,
            });
        };
        if RASTER_ENDINGS.contains(&ending.as_str()) {
            let remedy = "Remove it: a zone's value is then the mean of the pixels under it.";
            return Err(section.error(MEASURE.name, "a raster takes no measure", remedy));
        }
        section.exclude(
            MEASURE.name,
            &[NODATA.name, FILL.name],
            "That is for a raster, and measure for a vector file.",
        )?;
        let file = vector_at(section, path)?;
        match (measure, section.get(BUFFER_KM)?) {
            (Measure::Overlap, buffer_km) => {
                Ok(CriterionSource::Overlap { file, buffer_km: buffer_km.unwrap_or(0.0) })
            }
            (Measure::DistanceKm, None) => Ok(CriterionSource::Distance(file)),
            (Measure::DistanceKm, Some(_)) => Err(section.error(
                BUFFER_KM.name,
                "a distance takes no buffer_km",
                "Add it to best and worst.",
            )),
        }
    }
}

fn scale(section: &Section) -> Result<Scale> {
    use criterion::{BEST, MEASURE, WORST};
    let (best, worst) = (section.get(BEST)?, section.get(WORST)?);
    let is_share = |end: f64| (0.0..=1.0).contains(&end);
    if section.get(MEASURE)? == Some(Measure::Overlap) && !(is_share(best) && is_share(worst)) {
        let (key, end) = if is_share(best) { (WORST.name, worst) } else { (BEST.name, best) };
        let cause = format!("{key} is {end}, but an overlap is a share from 0 to 1");
        return Err(section.error(key, cause, "Write 0.5 for 50 %."));
    }
    Scale::new(best, worst).ok_or_else(|| {
        let remedy = "Give two values. For a yes or no, use [screening] or an [[exclusion]].";
        section.error(WORST.name, format!("best and worst are both {best}"), remedy)
    })
}

/// A weight that is left out beside others would be 1 on an unknown scale.
fn weight(section: &Section, is_weighed: bool, is_judged: bool) -> Result<f64> {
    let key = criterion::WEIGHT.name;
    match section.get(criterion::WEIGHT)? {
        Some(_) if is_judged => Err(section.error(
            key,
            "weight and pairwise under [score] cannot both be given",
            "The judgements give the weights: remove one or the other.",
        )),
        None if is_weighed && !is_judged => Err(section.error(
            key,
            "this [[criterion]] has no weight, and others have",
            "Give each a weight, or none.",
        )),
        weight => Ok(weight.unwrap_or(1.0)),
    }
}

fn pairwise(section: &Section, criteria: usize) -> Result<Pairwise> {
    let (key, most) = (score::PAIRWISE.name, Pairwise::MOST_CRITERIA);
    if criteria > most {
        let cause = format!("pairwise is for up to {most} criteria, and there are {criteria}");
        return Err(section.error(key, cause, "Give each a weight instead."));
    }
    let judgements: Vec<f64> = section.get(score::PAIRWISE)?.into_iter().map(|own| own.0).collect();
    let rows = section.node(key).map_or(&[][..], |own| own.items());
    let lengths: Vec<usize> =
        rows.iter().map(|row| row.items().len()).filter(|own| *own > 0).collect();
    // Rows that grow are the lower triangle, which has as many.
    let is_upper =
        lengths.iter().all(|own| *own == 1) || lengths.iter().copied().eq((1..criteria).rev());
    Pairwise::new(criteria, &judgements).filter(|_| is_upper).ok_or_else(|| {
        let (given, pairs) = (count(judgements.len(), "judgement"), criteria * (criteria - 1) / 2);
        let cause = match judgements.len() == pairs {
            true => "the rows of pairwise do not each have one judgement fewer than the last".to_owned(),
            false => format!("pairwise has {given}, but {criteria} criteria make {}", count(pairs, "pair")),
        };
        let remedy = "Give what lies above the diagonal, row by row. For A, B and C that is A over B, \
                      A over C, then B over C, such as [3, 5, \"1/2\"].";
        section.error(key, cause, remedy)
    })
}
