//! The layers that show a study on a map.

use offing_core::{
    Bounds, Column, Geometry, KM_PER_DEG, LonLat, Result, Table, as_landscape, widened,
    wrap_lon_deg,
};
use offing_geodata::{Features, Mosaic, bounds_of, zero_contour};
use offing_report::{RasterLayer, ResultsFolder, Role, Theme, VectorLayer};

use super::findings::ZoneRow;
use super::sheets::{MapLayers, depth_theme};
use super::tables::{context, label};
use crate::config::Config;
use crate::inputs::{Excluded, Layers, Plan};
use crate::survey::{Sited, ZoneSurvey};

/// A clipped input is for looking at, and must be small enough to send.
const MOST_PIXELS: usize = 2_000_000;

/// More would hide the map, and swell the report.
const MOST_RINGS: usize = 2000;

/// The study area, with the inputs clipped to it.
pub(crate) struct Scene {
    pub(super) view: Bounds,
    /// The parts of the view that matter.
    surroundings: Vec<Bounds>,
    pub(super) vectors: Vec<VectorLayer>,
    pub(super) rasters: Vec<RasterLayer>,
}

impl Scene {
    /// With the map's layers alone.
    pub(crate) fn around(plan: &Plan, zones: &[Sited], map: Option<MapLayers>) -> Scene {
        // Wide enough to show the nearest coast.
        let shores_km = zones.iter().filter_map(|zone| Some(zone.site.shore?.nearest_km));
        let margin_km = shores_km.reduce(f64::min).unwrap_or(0.0).clamp(10.0, 100.0) + 3.0;
        let stations = plan.stations.iter().filter_map(|station| station.place);
        let surroundings: Vec<Bounds> = zones
            .iter()
            .map(|zone| widened(zone.zone.shape.bounds(), margin_km))
            .chain(map.iter().map(|map| map.bounds))
            .chain(stations.map(|at| widened([at.lon, at.lat, at.lon, at.lat], 10.0)))
            .collect();
        let view = as_landscape(
            bounds_of(surroundings.iter().copied()).unwrap_or([-180.0, -90.0, 180.0, 90.0]),
        );
        let rasters = map.map(|map| map.rasters).unwrap_or_default();
        Scene { view, surroundings, vectors: Vec::new(), rasters }
    }

    /// Adds the inputs, and stages their rasters.
    pub(crate) fn clip(
        mut self,
        config: &Config,
        plan: &Plan,
        layers: &Layers,
        folder: &ResultsFolder,
    ) -> Result<Scene> {
        self.add_rasters(config, layers, folder)?;
        self.add_vectors(config, layers);
        let neighbours = plan.neighbours.iter().flat_map(|neighbour| &neighbour.places).copied();
        self.add(Role::Neighbours, "neighbours", Geometry::Points(neighbours.collect()), config);
        Ok(self)
    }

    fn add_rasters(
        &mut self,
        config: &Config,
        layers: &Layers,
        folder: &ResultsFolder,
    ) -> Result<()> {
        let height_m = config.atlas.height_m;
        let rasters: [(Option<(&Mosaic, Theme)>, _, _); 3] = [
            (
                layers.speed.as_ref().map(|layer| (layer.mosaic(), Theme::WindSpeed)),
                "wind_speed_ms",
                format!("Mean wind speed at {height_m} m"),
            ),
            (
                layers.power_density.as_ref().map(|layer| (layer.mosaic(), Theme::PowerDensity)),
                "power_density_wm2",
                format!("Mean power density at {height_m} m"),
            ),
            (
                layers.bathymetry.as_ref().map(|grid| grid.mosaic()).zip(depth_theme(config)),
                "depth_m",
                "Depth classes".to_owned(),
            ),
        ];
        let of_map = self.rasters.len();
        for (source, stem, title) in rasters {
            let Some((mosaic, theme)) = source else { continue };
            let Some(field) = mosaic.clip(self.view, MOST_PIXELS, &self.surroundings)? else {
                continue;
            };
            let is_depth = matches!(theme, Theme::Depth { .. });
            if is_depth {
                self.rasters[of_map..].iter_mut().for_each(|wind| wind.stretch_over_sea(&field));
            }
            if is_depth && layers.shore.is_none() {
                self.add(
                    Role::Shore,
                    "shore",
                    Geometry::Lines(one_each(zero_contour(&field))),
                    config,
                );
            }
            let title = config.labelled(title);
            self.rasters.push(RasterLayer::write(
                folder,
                &format!("rasters/{stem}.tif"),
                theme,
                title,
                field,
            )?);
        }
        Ok(())
    }

    fn add_vectors(&mut self, config: &Config, layers: &Layers) {
        // Cut ends then lie out of sight.
        let around = widened(self.view, (self.view[3] - self.view[1]) * KM_PER_DEG / 4.0);
        let features: [(&Option<Features>, _, _); 3] = [
            (&layers.port, Role::Ports, ["port", "port_points"]),
            (&layers.power_grid, Role::PowerGrid, ["power_grid", "power_grid_points"]),
            (&layers.shore, Role::Shore, ["shore", "shore_points"]),
        ];
        for (features, role, [lines_name, points_name]) in features {
            let (lines, points) =
                features.as_ref().map(|features| features.within(around)).unwrap_or_default();
            self.add(role, points_name, Geometry::Points(points), config);
            self.add(role, lines_name, Geometry::Lines(one_each(lines)), config);
        }
        if let Some(region) = &layers.boundary {
            self.add(
                Role::Boundary,
                "boundary",
                Geometry::Lines(one_each(region.outline_within(around))),
                config,
            );
        }
        self.add_exclusions(config, layers, around);
    }

    /// Their outlines, without the buffers, which `map/eligible.tif` shows. A point has no
    /// outline, so its buffer's stands in.
    fn add_exclusions(&mut self, config: &Config, layers: &Layers, around: Bounds) {
        let (mut rows, mut lines) = (Vec::new(), Vec::new());
        for (entry, layer) in config.exclusions.iter().zip(&layers.exclusions) {
            let Excluded::Vector(features) = layer else { continue };
            let (mut own, points) = features.within(around);
            if points.len() <= MOST_RINGS {
                own.extend(points.into_iter().map(|point| ring(point, entry.buffer_km.max(0.05))));
            }
            rows.extend((!own.is_empty()).then_some(entry));
            lines.extend((!own.is_empty()).then_some(own));
        }
        let mut table = context::exclusions(&rows);
        label(&mut table, config.synthetic);
        self.vectors.extend((!rows.is_empty()).then_some(VectorLayer {
            role: Role::Exclusions,
            table,
            geometry: Geometry::Lines(lines),
        }));
    }

    /// Adds a layer that has shapes and nothing else to say.
    fn add(&mut self, role: Role, name: &'static str, geometry: Geometry, config: &Config) {
        let rows = match &geometry {
            Geometry::Points(points) => points.len(),
            Geometry::Lines(lines) => lines.len(),
            Geometry::Areas(areas) => areas.len(),
        };
        let mut table = Table::new(name, &[] as &[Column<usize>], 0..rows);
        label(&mut table, config.synthetic);
        self.vectors.extend((rows > 0).then_some(VectorLayer { role, table, geometry }));
    }
}

/// The centres of the cells that the zones' wind and waves come from.
pub(super) fn cells(zones: &[ZoneRow], synthetic: bool) -> Vec<VectorLayer> {
    type CellOf = fn(&ZoneSurvey) -> Option<LonLat>;
    let kinds: [(_, _, CellOf); 2] = [
        (Role::Era5Cells, "era5_cells", |zone| Some(zone.wind.as_ref()?.cell.near.centre)),
        (Role::WaveCells, "wave_cells", |zone| Some(zone.sea.as_ref()?.cell?.centre)),
    ];
    let layer = |(role, name, cell_of): (Role, &'static str, CellOf)| {
        let mut cells: Vec<context::Cell> = Vec::new();
        for zone in zones.iter().map(|zone| zone.survey) {
            let Some(centre) =
                cell_of(zone).map(|cell| LonLat { lon: wrap_lon_deg(cell.lon), ..cell })
            else {
                continue;
            };
            match cells.iter_mut().find(|cell| cell.centre == centre) {
                Some(cell) => cell.zone_ids.push(zone.id()),
                None => cells.push(context::Cell { centre, zone_ids: vec![zone.id()] }),
            }
        }
        let mut table = context::cells(name, &cells);
        label(&mut table, synthetic);
        let geometry = Geometry::Points(cells.iter().map(|cell| cell.centre).collect());
        (!cells.is_empty()).then_some(VectorLayer { role, table, geometry })
    };
    kinds.into_iter().filter_map(layer).collect()
}

fn ring(centre: LonLat, radius_km: f64) -> Vec<LonLat> {
    let corner = |step: u8| {
        let (east, north) = (f64::from(step % 36) * 10.0).to_radians().sin_cos();
        let own = centre.moved_m([east, north].map(|share| share * radius_km * 1000.0));
        // Not cut at 180 degrees, where it would cross the whole map.
        LonLat { lon: centre.lon + wrap_lon_deg(own.lon - centre.lon), ..own }
    };
    (0..=36).map(corner).collect()
}

fn one_each<T>(parts: Vec<T>) -> Vec<Vec<T>> {
    parts.into_iter().map(|part| vec![part]).collect()
}
