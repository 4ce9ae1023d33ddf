//! The layers that show a study on a map.

use offing_core::{
    Bounds, Column, Field, Geometry, Headway, LonLat, Notices, Result, Table, wrap_lon_deg,
};
use offing_geodata::{Features, Mosaic};
use offing_report::{RasterLayer, ResultsFolder, Role, Theme, VectorLayer};

use super::exclusions::exclusions;
use super::findings::ZoneRow;
use super::seabed;
use super::sheets::{MapLayers, depth_theme};
use super::tables::{context, label};
use crate::config::Config;
use crate::inputs::{Layers, Plan};
use crate::survey::{Sited, Surroundings, WIDEST_MARGIN_KM, ZoneSurvey};

/// A clipped input is for looking at, and must be small enough to send.
const MOST_PIXELS: usize = 2_000_000;

/// The study area, with the inputs clipped to it.
pub(crate) struct Scene {
    /// What is shown first.
    pub(super) view: Bounds,
    /// What the layers cover: that, and the export routes.
    surroundings: Surroundings,
    pub(super) vectors: Vec<VectorLayer>,
    pub(super) rasters: Vec<RasterLayer>,
}

impl Scene {
    /// With the map's layers alone. `courses` are the boxes round the export routes.
    pub(crate) fn around(
        plan: &Plan,
        zones: &[Sited],
        courses: &[Bounds],
        map: Option<MapLayers>,
    ) -> Scene {
        // Wide enough to show the nearest coast.
        let shores_km = zones.iter().filter_map(|zone| Some(zone.site.shore?.nearest_km));
        let margin_km =
            (shores_km.reduce(f64::min).unwrap_or(0.0) + 3.0).clamp(13.0, WIDEST_MARGIN_KM);
        let rasters = map.map(|map| map.rasters).unwrap_or_default();
        let eligible = rasters.iter().find(|own| own.theme == Theme::Eligible);
        let surroundings =
            Surroundings::of(plan, eligible.map(RasterLayer::worth_showing), margin_km);
        let (view, surroundings) = (surroundings.view, surroundings.taking_in(courses));
        Scene { view, surroundings, vectors: Vec::new(), rasters }
    }

    /// Adds the inputs, and stages their rasters.
    pub(crate) fn clip(
        mut self,
        config: &Config,
        plan: &Plan,
        layers: &Layers,
        folder: &ResultsFolder,
        headway: Headway,
        notices: &mut Notices,
    ) -> Result<Scene> {
        self.add_rasters(config, layers, folder, headway.part(0.5))?;
        self.add_vectors(config, layers, headway.part(0.05));
        self.add_seabed(config, plan, layers);
        headway.part(0.05).complete();
        for layer in exclusions(config, layers, &self.surroundings, headway.part(0.4), notices)? {
            self.push(layer, config);
        }
        let towers = || {
            plan.neighbours
                .iter()
                .flat_map(|farm| farm.places.iter().map(move |place| (farm, *place)))
        };
        let table = context::neighbours(towers().map(|(farm, _)| farm));
        let geometry = Geometry::Points(towers().map(|(_, place)| place).collect());
        self.push(VectorLayer { role: Role::Neighbours, table, geometry }, config);
        Ok(self)
    }

    fn add_rasters(
        &mut self,
        config: &Config,
        layers: &Layers,
        folder: &ResultsFolder,
        headway: Headway,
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
                "Depth".to_owned(),
            ),
        ];
        let each = headway.each_of(rasters.iter().filter(|raster| raster.0.is_some()).count());
        for (source, stem, title) in rasters {
            let Some((mosaic, theme)) = source else { continue };
            let Surroundings { view, parts } = &self.surroundings;
            let Some(field) = mosaic.clip_with(*view, MOST_PIXELS, parts, each)? else {
                continue;
            };
            if matches!(theme, Theme::Depth { .. }) {
                let winds = self.rasters.iter_mut().filter(|own| own.file.starts_with("rasters/"));
                winds.for_each(|wind| wind.stretch_over_sea(&field));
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

    fn add_vectors(&mut self, config: &Config, layers: &Layers, headway: Headway) {
        let around = self.surroundings.beyond_view();
        let features: [(&Option<Features>, _, _); 3] = [
            (&layers.port, Role::Ports, ["port", "port_points"]),
            (&layers.power_grid, Role::PowerGrid, ["power_grid", "power_grid_points"]),
            (&layers.shore, Role::Shore, ["shore", "shore_points"]),
        ];
        for (features, role, [lines_name, points_name]) in features {
            let (lines, points) =
                features.as_ref().map(|features| features.within(around)).unwrap_or_default();
            match features.as_ref().filter(|_| role != Role::Shore) {
                Some(features) => {
                    let landmarks: Vec<_> = features.landmarks_within(around).collect();
                    let table = context::landmarks(points_name, &landmarks);
                    let geometry =
                        Geometry::Points(landmarks.iter().map(|own| own.place).collect());
                    self.push(VectorLayer { role, table, geometry }, config);
                }
                None => self.add(role, points_name, Geometry::Points(points), config),
            }
            self.add(role, lines_name, Geometry::Lines(one_each(lines)), config);
            headway.each_of(3).complete();
        }
        if let Some(region) = &layers.boundary {
            self.add(
                Role::Boundary,
                "boundary",
                Geometry::Lines(one_each(region.outline_within(around))),
                config,
            );
        }
    }

    /// The land, the depth contours, and without `[shore]` the depth grid's own.
    fn add_seabed(&mut self, config: &Config, plan: &Plan, layers: &Layers) {
        let depth = self.rasters.iter().rfind(|own| matches!(own.theme, Theme::Depth { .. }));
        let depth_m: Option<&Field> = depth.map(|own| &own.preview);
        let zones: Vec<LonLat> = plan.zones.iter().map(|zone| zone.shape.centre()).collect();
        let of_shore =
            |shore| seabed::land_of_shore(shore, depth_m, &zones, self.surroundings.beyond_view());
        let of_depths = || {
            Some(seabed::land_of_depths(depth_m?, layers.bathymetry.as_ref()?.mosaic().bounds()?))
        };
        let land = layers.shore.as_ref().and_then(of_shore).or_else(of_depths);
        let shore =
            depth_m.filter(|_| layers.shore.is_none()).map(seabed::shore).unwrap_or_default();
        let contours =
            depth.map(|own| seabed::contours(&own.preview, &own.contours_m())).unwrap_or_default();

        self.add(Role::Shore, "shore", Geometry::Lines(one_each(shore)), config);
        if let Some(seabed::Land { polygons, has_gaps }) = land {
            let table = context::land(polygons.iter().map(|_| has_gaps));
            self.push(
                VectorLayer {
                    role: Role::Shore,
                    table,
                    geometry: Geometry::Areas(one_each(polygons)),
                },
                config,
            );
        }
        let table = context::contours(contours.iter().map(|own| own.depth_m));
        let geometry = Geometry::Lines(contours.into_iter().map(|own| own.lines).collect());
        self.push(VectorLayer { role: Role::Shore, table, geometry }, config);
    }

    /// Adds a layer that has shapes and nothing else to say.
    fn add(&mut self, role: Role, name: &'static str, geometry: Geometry, config: &Config) {
        let rows = match &geometry {
            Geometry::Points(points) => points.len(),
            Geometry::Lines(lines) => lines.len(),
            Geometry::Areas(areas) => areas.len(),
        };
        let table = Table::new(name, &[] as &[Column<usize>], 0..rows);
        self.push(VectorLayer { role, table, geometry }, config);
    }

    fn push(&mut self, mut layer: VectorLayer, config: &Config) {
        label(&mut layer.table, config.synthetic);
        self.vectors.extend((!layer.table.rows.is_empty()).then_some(layer));
    }
}

/// The centres of the cells that the zones' wind and waves come from.
pub(super) fn cells(zones: &[ZoneRow], synthetic: bool) -> Vec<VectorLayer> {
    type CellOf = fn(&ZoneSurvey) -> Option<LonLat>;
    let kinds: [(_, _, CellOf); 2] = [
        (Role::Era5Cells, "era5_cells", |zone| Some(zone.era5()?.cell.near.centre)),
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
                None => {
                    let speed_ms = zone.era5().and_then(|wind| wind.speed_ms);
                    cells.push(context::Cell { centre, zone_ids: vec![zone.id()], speed_ms });
                }
            }
        }
        let mut table = context::cells(name, &cells);
        label(&mut table, synthetic);
        let geometry = Geometry::Points(cells.iter().map(|cell| cell.centre).collect());
        (!cells.is_empty()).then_some(VectorLayer { role, table, geometry })
    };
    kinds.into_iter().filter_map(layer).collect()
}

fn one_each<T>(parts: Vec<T>) -> Vec<Vec<T>> {
    parts.into_iter().map(|part| vec![part]).collect()
}
