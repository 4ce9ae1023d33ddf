//! Gives the map and each zone a cost surface.

use std::sync::Arc;

use offing_core::{Bounds, Headway, LonLat, Notices, Result, Subject};
use offing_geodata::NamedLine;
use offing_route::{Chart, CostSurface, Destination, Route};

use super::areas::{Aim, Area, Start, around, at, extent, holds, likely_starts};
use super::barred::BarredGround;
use super::charts::{Charts, longest_side_km};
use super::doubts;
use super::export::{ExportSurface, Routes};
use super::kept;
use super::search::{self, Found, Search};
use crate::config::{Cables, Config};
use crate::inputs::cache::Cache;
use crate::inputs::{Layers, Zone};
use crate::progress::{Progress, under_bar};
use crate::warnings::DOUBTFUL_ROUTE;

/// Beyond so many surfaces, each has fewer pixels, so that they take no more memory together.
const FULL_SURFACES: f64 = 12.0;

pub(crate) struct Router<'a> {
    charts: Charts<'a>,
    cables: &'a Cables,
    cache: &'a Cache,
}

/// What the cables and vessels of a zone can do.
#[derive(Default)]
pub(crate) struct Routed {
    pub(crate) routes: Option<Routes>,
    pub(crate) barred: Option<BarredGround>,
    pub(crate) port_sea_km: Option<f64>,
    /// The box round each route from where its substations are likely to stand.
    pub(crate) courses: Vec<Bounds>,
}

impl<'a> Router<'a> {
    /// `None` without `[cables]`.
    pub(crate) fn new(
        config: &'a Config,
        layers: &'a Layers,
        cache: &'a Cache,
    ) -> Option<Router<'a>> {
        Some(Router { charts: Charts { config, layers }, cables: config.cables.as_ref()?, cache })
    }

    /// `None` where `[costs] grid_km` stands in for a grid.
    pub(crate) fn for_map(
        &self,
        bounds: Bounds,
        zones: &[Arc<Zone>],
        progress: &dyn Progress,
        notices: &mut Notices,
    ) -> Result<Option<ExportSurface>> {
        under_bar(progress, "Routing the map", |headway| {
            let Some(aim) = self.export_aim() else { return Ok(None) };
            let mut area = Area::of_map(aim, bounds);
            let samples = area.starts.len();
            for (index, zone) in zones.iter().enumerate().filter(|own| is_on(bounds, own.1)) {
                let start = |place| Start { place, closeup: None, zone: Some(index) };
                area.starts.extend(likely_starts(zone).into_iter().map(start));
            }
            let (shared, routes) = self.export(aim, &area, 1.0, headway, notices)?;
            doubts::review_map(&routes[..samples].iter().flatten().collect::<Vec<_>>(), notices);
            Ok(Some(shared))
        })
    }

    /// For each zone. Those on the map keep its surface, so that a zone and its pixels agree.
    pub(crate) fn for_zones(
        &self,
        zones: &[Arc<Zone>],
        map: Option<(Bounds, ExportSurface)>,
        headway: Headway,
        notices: &mut Notices,
    ) -> Result<Vec<Routed>> {
        let (mut all, each) = (Vec::new(), headway.part(0.1).each_of(zones.len()));
        for zone in zones {
            all.push(Routed {
                barred: Some(BarredGround::of(self.charts, zone)?),
                ..Routed::default()
            });
            each.complete();
        }
        if let Some(aim) = self.export_aim() {
            self.add_routes(aim, zones, map, &mut all, headway.part(0.6), notices)?;
        }
        self.add_ports(zones, &mut all, headway.part(0.3), notices)?;
        all.iter_mut().for_each(|own| drop(own.barred.take_if(|barred| barred.is_empty())));
        Ok(all)
    }

    fn export_aim(&self) -> Option<Aim<'a>> {
        Aim::export(self.charts.config, self.charts.layers)
    }

    fn add_routes(
        &self,
        aim: Aim,
        zones: &[Arc<Zone>],
        map: Option<(Bounds, ExportSurface)>,
        all: &mut [Routed],
        headway: Headway,
        notices: &mut Notices,
    ) -> Result<()> {
        let (mut on_map, mut areas) = (Vec::new(), Vec::new());
        for (index, zone) in zones.iter().enumerate() {
            let starts = starts(index, zone, all[index].barred.as_ref());
            match &map {
                Some((bounds, _)) if zone.is_found || is_on(*bounds, zone) => on_map.extend(starts),
                _ => areas.push(Area { starts, ..Area::of_zone(aim, zone) }),
            }
        }
        let mut traced: Vec<(usize, Route)> = Vec::new();
        let mut share =
            |mut shared: ExportSurface, starts: &[Start], routes: Vec<Option<Route>>| {
                shared.surface.forget_lengths();
                let shared = Arc::new(shared);
                for (Start { closeup, zone, .. }, route) in starts.iter().zip(routes) {
                    let Some(zone) = *zone else { continue };
                    all[zone].routes =
                        Some(Routes { shared: shared.clone(), closeup: closeup.clone() });
                    traced.extend(route.map(|route| (zone, route)));
                }
            };
        if let Some((_, shared)) = map {
            let routes = search::routes(&shared.surface, &on_map);
            share(shared, &on_map, routes);
        }
        let areas = Area::grouped(areas.into_iter());
        let (pixel_share, each) = (pixel_share(&areas), headway.each_of(areas.len()));
        for area in &areas {
            let (shared, routes) =
                each.fill(|own| self.export(aim, area, pixel_share, own, notices))?;
            share(shared, &area.starts, routes);
        }
        for (zone, route) in &traced {
            let places = route.sea.iter().chain(&route.land).copied();
            all[*zone].courses.push(around(places.map(at).collect()));
        }
        doubts::review_exports(&by_id(traced, zones), notices);
        Ok(())
    }

    /// With the route from each of the area's starts.
    fn export(
        &self,
        aim: Aim,
        area: &Area,
        pixel_share: f64,
        headway: Headway,
        notices: &mut Notices,
    ) -> Result<(ExportSurface, Vec<Option<Route>>)> {
        let Charts { config, layers } = self.charts;
        let lines = |bounds| -> Option<Vec<&NamedLine>> {
            aim.ends.map(|_| layers.grid_lines.iter().filter(|own| own.may_reach(bounds)).collect())
        };
        let make = |window, pixel_km, headway: Headway| {
            let grid = self.charts.grid(window, pixel_km);
            let mut destination = Destination::new(self.cables.land_factor);
            destination.landfalls.clone_from(&layers.landfalls);
            destination.grid =
                lines(grid.bounds()).map(|all| all.iter().map(|own| own.places.clone()).collect());
            let points = destination.grid.iter().flatten().filter(|line| line.len() == 1);
            let ends = points.flatten().chain(aim.landfalls).copied();
            let coast = self.charts.coast(grid, at_sea(area))?;
            let chart = self.charts.for_cables(coast, grid, ends, headway.part(0.3))?;
            Ok(match area.starts.iter().any(|start| start.zone.is_none()) {
                // The map needs each pixel's length too, and is made anew like its other rasters.
                true => CostSurface::new(chart, destination, headway.part(0.7)),
                false => kept::to_grid(self.cache, chart, destination, headway.part(0.7)),
            })
        };
        let factors = config.exclusions.iter().map(|own| own.cable_factor);
        let least_factor =
            factors.chain([self.cables.land_factor]).map(|own| own.min(1.0)).product();
        let Found { surface, routes, widest } =
            Search { aim, area, least_factor, pixel_share, make: &make }.run(headway)?;

        let chart = surface.chart();
        let is_unused = |place: &LonLat| chart.is_off_the_coast(*place);
        doubts::review_landfalls(
            &Vec::from_iter(aim.landfalls.iter().copied().filter(is_unused)),
            notices,
        );
        doubts::review_pixels(longest_side_km(chart.grid()), notices);
        let depths = layers.bathymetry.as_ref().filter(|_| layers.shore.is_none());
        if let Some(grid) = depths.and_then(|own| own.mosaic().grid_over(chart.grid().bounds())) {
            doubts::review_coast(longest_side_km(&grid), notices);
        }
        if aim.ends.is_none() {
            notices.note(
                "Without [power_grid], export routes end at the shore. No cable on land is counted or \
                 priced.",
            );
        }
        let names = lines(chart.grid().bounds())
            .map(|all| all.iter().map(|own| own.name.clone()).collect());
        let has_landfalls = layers.landfalls.is_some();
        Ok((ExportSurface { surface, widest, names, has_landfalls }, routes))
    }

    fn add_ports(
        &self,
        zones: &[Arc<Zone>],
        all: &mut [Routed],
        headway: Headway,
        notices: &mut Notices,
    ) -> Result<()> {
        /// A sailing distance needs less detail than a cable's route.
        const PIXEL_SHARE: f64 = 0.3;
        let Some(ports) = &self.charts.layers.port else { return Ok(()) };
        let aim = Aim { ends: Some(ports), landfalls: &[] };
        let areas = Area::grouped(zones.iter().enumerate().map(|(index, zone)| {
            let start = Start { place: zone.shape.centre(), closeup: None, zone: Some(index) };
            Area::new(aim, zone.shape.bounds(), vec![start])
        }));
        let (mut traced, each) = (Vec::new(), headway.each_of(areas.len()));
        let pixel_share = PIXEL_SHARE * pixel_share(&areas);
        for area in &areas {
            let make = |window, pixel_km, headway: Headway| {
                let (grid, (quays, points)) =
                    (self.charts.grid(window, pixel_km), ports.within(window));
                let nearest = area.starts.iter().map(|start| ports.nearest(start.place));
                let places: Vec<LonLat> =
                    quays.into_iter().flatten().chain(points).chain(nearest).collect();
                let chart = Chart::new(self.charts.coast(grid, at_sea(area))?, Vec::new());
                Ok(kept::to_ports(self.cache, chart, &places, headway))
            };
            let search = Search { aim, area, least_factor: 1.0, pixel_share, make: &make };
            let routes = each.fill(|own| search.run(own))?.routes;
            let each = area.starts.iter().zip(routes);
            traced.extend(each.filter_map(|(start, route)| start.zone.zip(route)));
        }
        traced.iter().for_each(|(zone, route)| all[*zone].port_sea_km = Some(route.sea_km));
        doubts::review_sailings(&by_id(traced, zones), notices);
        for (zone, _) in zones.iter().zip(all).filter(|own| own.1.port_sea_km.is_none()) {
            let message = format!(
                "Zone {} has no port_sea_km: no way by sea was found from its centre to a port.",
                zone.id
            );
            notices.warn_about(Subject::zone(&zone.id), DOUBTFUL_ROUTE, message);
        }
        Ok(())
    }
}

/// Whether it lies so well on a map that the map's surface holds it.
fn is_on(map: Bounds, zone: &Zone) -> bool {
    let ([west, south, east, north], room) = (extent(zone), offing_core::widened(map, 9.0));
    let corners = [[west, south], [east, north]].map(|[lon, lat]| LonLat { lon, lat });
    holds(map, zone.shape.centre()) && corners.into_iter().all(|corner| holds(room, corner))
}

/// The places that stand for a zone's substations, which are not yet designed.
fn starts(index: usize, zone: &Zone, barred: Option<&BarredGround>) -> Vec<Start> {
    const TRIES: u8 = 15;
    let mut places = likely_starts(zone);
    if let Some(barred) =
        barred.filter(|own| zone.substations.is_none() && own.is_barred(places[0]))
    {
        let ([west, south, east, north], centre) = (zone.shape.bounds(), places[0]);
        let share = |index: u8| (f64::from(index) + 0.5) / f64::from(TRIES);
        let tries = (0..TRIES * TRIES).map(|index| LonLat {
            lon: west + (east - west) * share(index % TRIES),
            lat: south + (north - south) * share(index / TRIES),
        });
        let free = tries.filter(|place| zone.shape.contains(*place) && !barred.is_barred(*place));
        places[0] = free.min_by_key(|place| centre.distance_km(*place).to_bits()).unwrap_or(centre);
    }
    let closeup = barred.map(|own| own.excluded.clone());
    places
        .into_iter()
        .map(|place| Start { place, closeup: closeup.clone(), zone: Some(index) })
        .collect()
}

fn at_sea(area: &Area) -> Vec<LonLat> {
    area.starts.iter().filter(|start| start.zone.is_some()).map(|start| start.place).collect()
}

fn pixel_share(areas: &[Area]) -> f64 {
    (FULL_SURFACES / areas.len() as f64).min(1.0)
}

/// In the zones' order.
fn by_id(mut traced: Vec<(usize, Route)>, zones: &[Arc<Zone>]) -> Vec<(&str, Route)> {
    traced.sort_by_key(|own| own.0);
    traced.into_iter().map(|(zone, route)| (zones[zone].id.as_str(), route)).collect()
}
