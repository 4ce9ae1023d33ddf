//! The sections that weigh the sea as a planner does, and that look at it from the shore.

use std::path::PathBuf;

use offing_suitability::Method;

use super::data::{lat, lon, vector};
use crate::config::choices::Measure;
use crate::config::declare::{Key, Ratio, SectionSpec, key, once, repeated, section};
use crate::config::needs::Need;

pub(crate) const MOST_VIEWPOINTS: usize = 500;
pub(crate) const MOST_EYE_M: f64 = 5000.0;

section! {
    criterion = repeated("criterion", 30, "One thing that makes sea more or less suitable, scored from 1 at `best` to 0 at `worst`. Give `figure` or `path`.")
        .needs(&[Need::Sea]);
    NAME: Option<String> = key("name", "The criterion's name in the results").otherwise("The figure, or the file's stem");
    FIGURE: Option<String> = key("figure", "The numeric column of `zones.csv` to score, such as `\"depth_mean_m\"`");
    PATH: Option<PathBuf> = key("path", "The raster to score, or with `measure` a vector file. A zone's value is the mean over its area");
    MEASURE: Option<Measure> = key("measure", "What is measured from a vector file: the distance in km to its nearest feature, or the share from 0 to 1 that overlaps its polygons");
    LAYER: Option<String> = vector::LAYER.spec;
    WHERE: Option<String> = vector::WHERE.spec;
    CRS: Option<String> = vector::CRS.spec;
    BUFFER_KM: Option<f64> = key("buffer_km", "For `overlap`: the buffer distance that also counts around the features. Lines and points need one")
        .range(0.0, 500.0).unit("km");
    NODATA: Option<f64> = key("nodata", "For a raster: a NoData value, besides any that the file declares");
    FILL: Option<f64> = key("fill", "For a raster: the value to take wherever it has none, such as 0 where a blank means no ships")
        .otherwise("Unknown");
    BEST: f64 = key("best", "The value that scores 1, as does any beyond it. It is in the unit of the figure or layer").example("10");
    WORST: f64 = key("worst", "The value that scores 0, as does any beyond it. It is in the unit of the figure or layer").example("60");
    WEIGHT: Option<f64> = key("weight", "The criterion's weight, on any scale; 0 switches the criterion off. Give a weight to all criteria or to none")
        .range(0.0, 1e9).otherwise("All alike, or by `pairwise`").example("1");
}

section! {
    score = once("score", "How the criteria become one score. It ranks the zones only with `rank_by = \"score\"`.")
        .needs(&[Need::Criteria]);
    METHOD: Method = key("method", "How the criteria's scores are combined. In `geometric` one score of 0 is a veto, and `topsis` compares zones with each other, so it has no map").or_text("weighted_sum");
    PAIRWISE: Vec<Ratio> = key("pairwise", "Pairwise comparisons of up to 10 criteria, instead of weights. List how many times as much the first criterion matters as each later one, then the second, and so on")
        .range(0.1, 10.0).hint("Judgements run from 1/9 to 9; write a fraction in quotes, as \"1/3\".");
}

section! {
    viewpoint = repeated("viewpoint", MOST_VIEWPOINTS, "A place from which the farms are seen: `lon` and `lat`, or each point of the file at `path`.")
        .needs(&[Need::Viewed]);
    ID: Option<String> = key("id", "The viewpoint's id: any text, unique among viewpoints. With `path`, a single point takes this id, and several are numbered after it")
        .otherwise("`V1`, `V2` and so on");
    LON: Option<f64> = lon("The viewpoint's longitude");
    LAT: Option<f64> = lat("The viewpoint's latitude");
    EYE_M: f64 = key("eye_m", "The eye's height above the sea, not above the ground. A field `eye_m` in the file overrides it")
        .range(0.0, MOST_EYE_M).or(2.0).unit("m");
    PATH: Option<PathBuf> = key("path", "The viewpoints: a vector file of points, or a table with columns `lon` and `lat`");
    LAYER: Option<String> = vector::LAYER.spec;
    WHERE: Option<String> = vector::WHERE.spec;
    CRS: Option<String> = vector::CRS.spec;
    COLUMNS: Vec<String> = key("columns", "The headings or numbers of a table's two coordinate columns: east, then north").otherwise("Detected from the file");
    ID_FIELD: Option<String> = key("id_field", "The field that holds each viewpoint's id").otherwise("One called viewpoint, name or id");
}
