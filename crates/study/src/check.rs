//! `offing check`: what covers which zone and year, from the inputs' headers.

use std::path::Path;
use std::sync::Arc;

use offing_core::text::{count, list};
use offing_core::time::{HOUR_S, year_range};
use offing_core::{LonLat, Notices, Result, Sampling};
use offing_cube::{Catalog, Holding, Span, Timing};
use offing_era5::Archive;
use offing_geodata::Mosaic;

use crate::config::{Config, Purpose, Reach, Suitability, Variant};
use crate::inputs::cache::Cache;
use crate::inputs::store::{Dataset, Reader, Store};
use crate::inputs::{Digests, Excluded, Files, Gauged, Layers, Plan, StationInput, Zone};
use crate::options::Options;
use crate::progress::Progress;
use crate::publish::{Grids, vet_figures};
use crate::survey::cells::{beside_zones, review_era5_cells, sea_cells};
use crate::survey::map::grid;
use crate::survey::{CellMaps, open_layers};

/// A config whose inputs open.
#[derive(Debug)]
#[non_exhaustive]
pub struct Checked {
    /// The study's name, with what it holds.
    pub title: String,
    /// Small tables, each with a heading. The first row names the columns.
    pub sections: Vec<(String, Vec<Vec<String>>)>,
}

/// Validates a config and the headers of its inputs. It writes nothing.
pub fn check(config: &Path, progress: &dyn Progress, notices: &mut Notices) -> Result<Checked> {
    check_with(config, &Options::default(), progress, notices)
}

/// The same with the keys that `options` override.
pub fn check_with(
    config: &Path,
    options: &Options,
    progress: &dyn Progress,
    notices: &mut Notices,
) -> Result<Checked> {
    let config = Config::load(config, &options.set)?;
    if config.has_rotor {
        let title =
            format!("{}: a rotor", crate::rotor::check(&config.path, &options.set, notices)?);
        if !config.is_study() {
            return Ok(Checked { title, sections: Vec::new() });
        }
    }
    config.review(Purpose::Any, notices);
    let variants = config.variants(notices)?;
    vet_figures(&config, &variants)?;
    let files = Files::locate(&config, notices)?;
    let reader = Reader { cache: &Cache::open(None), digests: &Digests::default(), progress };
    let plan = Plan::open(&config, &files, reader, notices)?;
    let layers = open_layers(&config, &files, &plan, progress, notices)?;
    crate::scenarios::vet(&variants, &files, reader)?;
    Grids::open(&config, &plan, notices)?;
    let mut zones = zone_table(&plan.zones, &layers);
    for (entry, layer) in config.exclusions.iter().zip(&layers.exclusions) {
        if let Excluded::Raster(raster) = layer {
            add_reach(&mut zones, &entry.name, raster, &plan.zones);
        }
    }
    for (criterion, layer) in config.criteria.scored().iter().zip(&layers.criteria) {
        if let Some(Gauged::Raster { raster, .. }) = layer {
            add_reach(&mut zones, &criterion.name, raster, &plan.zones);
        }
    }
    let map = config.map.as_ref().map(|map| grid(map, &plan, &layers, notices)).transpose()?;
    let mut years = Vec::new();
    if let Some(era5) = &plan.era5 {
        let store = Store::new(era5.catalog(), Dataset::ERA5, reader);
        let cells: Vec<_> = sea_cells(
            era5,
            &store,
            &CellMaps::near_zones(&config, &plan, &layers, notices)?,
            &plan.zones.iter().map(|zone| zone.shape.centre()).collect::<Vec<_>>(),
        )?
        .iter()
        .map(|cells| cells.first().copied())
        .collect();
        review_era5_cells(&config, &plan, era5, &cells, notices)?;
        add_column(
            &mut zones,
            "ERA5 cell",
            cells.iter().map(|cell| cell.map(|cell| format!("{:.0} km", cell.near.distance_km))),
        );
        let centres: Vec<_> = cells.iter().map(|cell| cell.map(|cell| cell.near.centre)).collect();
        years.extend(by_year("ERA5", &plan, &centres, |cell| wind_years(era5, cell)));
    }
    if let Some(waves) = plan.waves.as_ref().map(|waves| &waves.archive) {
        let cells: Vec<_> = plan
            .zones
            .iter()
            .map(|zone| waves.cells_near(zone.shape.centre()).first().copied())
            .collect();
        waves.review_cells(&beside_zones(&plan.zones, &cells), notices)?;
        add_column(
            &mut zones,
            "Wave grid",
            cells.iter().map(|cell| cell.map(|cell| format!("{:.0} km", cell.distance_km))),
        );
        let centres: Vec<_> = cells.iter().map(|cell| cell.map(|cell| cell.centre)).collect();
        let held = || waves.spans().into_iter().filter_map(Span::year);
        years.extend(by_year("Waves", &plan, &centres, |cell| {
            year_table(waves.catalog(), cell, held())
        }));
    }
    let title = format!(
        "{}: {}, {}, {}",
        config.name,
        count(plan.zones.len(), "zone"),
        count(plan.all_candidates().len(), "turbine"),
        count(files.all().len(), "input file")
    );
    let mut sections = vec![
        ("Zones, and the inputs that reach them".to_owned(), zones),
        ("Turbines".to_owned(), turbine_table(&plan)),
        ("Exclusions".to_owned(), exclusion_table(&config, &layers)),
        ("Criteria".to_owned(), criterion_table(&config)),
        ("Viewpoints".to_owned(), viewpoint_table(&plan)),
        ("Scenarios".to_owned(), scenario_table(&variants)),
    ];
    if let Some(grid) = map {
        let figures = [
            format!("{} x {}", grid.columns, grid.rows),
            format!("{:.0}", grid.widest_pixel_km()[1] * 1000.0),
            format!("{:.2?}", grid.bounds()),
        ];
        sections.push((
            "Map".to_owned(),
            vec![
                ["Pixels", "Pixel size m", "Bounds"].map(str::to_owned).to_vec(),
                figures.to_vec(),
            ],
        ));
    }
    let station = |own: &Arc<StationInput>| {
        let series = &own.wind.series;
        let time = |time_s: Option<&i64>| {
            time_s.map_or(String::new(), |time_s| offing_core::time::iso(*time_s))
        };
        vec![
            own.id.clone(),
            series.height_m.to_string(),
            time(series.times_s.first()),
            time(series.times_s.last()),
        ]
    };
    let heading = ["Station", "Height m", "From", "To"].map(str::to_owned).to_vec();
    sections.push((
        "Stations".to_owned(),
        std::iter::once(heading).chain(plan.stations.iter().map(station)).collect(),
    ));
    sections.extend(years);
    sections.retain(|(_, rows)| rows.len() > 1);
    Ok(Checked { title, sections })
}

type Rows = Vec<Vec<String>>;

fn zone_table(zones: &[Arc<Zone>], layers: &Layers) -> Rows {
    let mut rows = vec![vec![]; zones.len() + 1];
    let shapes = || zones.iter().map(|zone| &zone.shape);
    let yes = |covered: bool| covered.then(|| "yes".to_owned());
    add_column(&mut rows, "Zone", zones.iter().map(|zone| Some(zone.id.clone())));
    add_column(&mut rows, "km2", shapes().map(|shape| Some(format!("{:.1}", shape.area_km2()))));
    if let Some(layer) = layers.speed.as_ref().or(layers.power_density.as_ref()) {
        add_column(&mut rows, "Atlas", shapes().map(|shape| yes(layer.covers(shape))));
    }
    if let Some(grid) = &layers.bathymetry {
        add_column(&mut rows, "Depth", shapes().map(|shape| yes(grid.covers(shape))));
    }
    if let Some(region) = &layers.boundary {
        add_column(
            &mut rows,
            "Boundary",
            shapes().map(|shape| Some(format!("{:.0} %", region.share_of(shape) * 100.0))),
        );
    }
    rows
}

fn add_reach(rows: &mut Rows, heading: &str, raster: &Mosaic, zones: &[Arc<Zone>]) {
    add_column(
        rows,
        heading,
        zones.iter().map(|zone| raster.covers(&zone.shape).then(|| "yes".to_owned())),
    );
}

fn criterion_table(config: &Config) -> Rows {
    let heading = ["Criterion", "From", "Best", "Worst", "Weight"].map(str::to_owned).to_vec();
    let rows = config.criteria.suitability.iter().flat_map(
        |Suitability { criteria, weighting, .. }| {
            criteria.iter().enumerate().map(|(index, own)| {
                let (scale, weight) =
                    (weighting.scale(index), format!("{:.3}", weighting.weight(index)));
                vec![
                    own.name.clone(),
                    own.typed_source.clone(),
                    scale.best.to_string(),
                    scale.worst.to_string(),
                    weight,
                ]
            })
        },
    );
    std::iter::once(heading).chain(rows).collect()
}

fn viewpoint_table(plan: &Plan) -> Rows {
    let heading = ["Viewpoint", "At", "Eye m"].map(str::to_owned).to_vec();
    let rows = plan
        .viewpoints
        .iter()
        .map(|own| vec![own.id.clone(), own.place.to_string(), own.eye_m.to_string()]);
    std::iter::once(heading).chain(rows).collect()
}

fn exclusion_table(config: &Config, layers: &Layers) -> Rows {
    let heading = ["Exclusion", "Kind", "Buffer km"].map(str::to_owned).to_vec();
    let rows = config.exclusions.iter().zip(&layers.exclusions).map(|(entry, layer)| {
        let kind = if matches!(layer, Excluded::Raster(_)) { "raster" } else { "vector" };
        vec![entry.name.clone(), kind.to_owned(), entry.buffer_km.to_string()]
    });
    std::iter::once(heading).chain(rows).collect()
}

fn scenario_table(variants: &[Variant]) -> Rows {
    let heading = ["Scenario", "Repeats from"].map(str::to_owned).to_vec();
    let rows = variants.iter().map(|own| {
        let step = match own.reach {
            Reach::Nothing | Reach::Appraise => "the appraisal",
            Reach::Limits => "the limits",
            Reach::Design => "the design",
            Reach::Survey => "the survey",
        };
        vec![own.entry.name.clone(), step.to_owned()]
    });
    std::iter::once(heading).chain(rows).collect()
}

fn turbine_table(plan: &Plan) -> Rows {
    let heading = ["Turbine", "kW", "Rotor m", "Cut-out m/s", "Hub m"].map(str::to_owned).to_vec();
    let rows = plan.all_candidates().into_iter().map(|candidate| {
        let turbine = &candidate.turbine;
        vec![
            turbine.id().to_owned(),
            format!("{:.0}", turbine.rated_kw()),
            format!("{:.1}", turbine.diameter_m()),
            format!("{:.1}", turbine.curve().cut_out_ms()),
            candidate.hub_height_m.map_or("by waves".to_owned(), |height_m| height_m.to_string()),
        ]
    });
    std::iter::once(heading).chain(rows).collect()
}

fn add_column(rows: &mut Rows, heading: &str, cells: impl Iterator<Item = Option<String>>) {
    let cells = std::iter::once(heading.to_owned())
        .chain(cells.map(|cell| cell.unwrap_or_else(|| "NO".to_owned())));
    rows.iter_mut().zip(cells).for_each(|(row, cell)| row.push(cell));
}

/// One table for each set of zones whose cells have the same steps.
fn by_year(
    what: &str,
    plan: &Plan,
    cells: &[Option<LonLat>],
    table: impl Fn(LonLat) -> Rows,
) -> Vec<(String, Rows)> {
    let mut groups: Vec<(Vec<&str>, Vec<LonLat>, Rows)> = Vec::new();
    for (zone, cell) in
        plan.zones.iter().zip(cells).filter_map(|(zone, cell)| Some((zone, (*cell)?)))
    {
        let known = groups.iter().position(|group| group.1.contains(&cell));
        let index = known.unwrap_or_else(|| {
            let rows = table(cell);
            groups.iter().position(|group| group.2 == rows).unwrap_or_else(|| {
                groups.push((Vec::new(), Vec::new(), rows));
                groups.len() - 1
            })
        });
        groups[index].0.push(&zone.id);
        groups[index].1.push(cell);
    }
    groups.into_iter().map(|(ids, _, rows)| (format!("{what} at {}", list(ids, 4)), rows)).collect()
}

fn wind_years(era5: &Archive, cell: LonLat) -> Rows {
    year_table(era5.catalog(), cell, era5.span())
}

/// A row for each year and each set of variables that have the same steps in it.
fn year_table(catalog: &Catalog, cell: LonLat, years: impl Iterator<Item = i32>) -> Rows {
    let heading = ["Year", "Variables", "Steps", "Every", "Missing", "Repeated", "ERA5T"];
    let mut rows = vec![heading.map(str::to_owned).to_vec()];
    let series = catalog
        .variables()
        .iter()
        .enumerate()
        .filter(|(index, v)| v.timing == Timing::Series && catalog.holds(*index));
    for year in years {
        let mut groups: Vec<(Vec<&str>, Holding)> = Vec::new();
        for (index, variable) in series.clone() {
            let holding = catalog.holding(cell, year, index);
            match groups.iter_mut().find(|group| group.1 == holding) {
                Some(group) => group.0.push(variable.name()),
                None => groups.push((vec![variable.name()], holding)),
            }
        }
        for (names, holding) in groups {
            let sampling = Sampling::of(year, &holding.times_s);
            let step_h =
                sampling.months.iter().map(|month| month.step_h).reduce(f64::min).unwrap_or(1.0);
            let year_h = (year_range(year).end - year_range(year).start) / HOUR_S;
            rows.push(vec![
                year.to_string(),
                names.join(" "),
                holding.times_s.len().to_string(),
                if step_h < 1.0 {
                    format!("{:.0} min", step_h * 60.0)
                } else {
                    format!("{step_h:.0} h")
                },
                format!("{:.0}", (1.0 - sampling.coverage) * year_h as f64 / step_h),
                holding.repeated.to_string(),
                holding.provisional.to_string(),
            ]);
        }
    }
    rows
}
