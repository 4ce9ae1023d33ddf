//! What each vector layer is on a map.

use offing_core::{Geometry, LonLat, Rings};

use crate::draw::{Colour, EXCLUSIONS, LAND};
use crate::plant::EXPORT_COLOUR;
use crate::rows::{Row, Rows};
use crate::{Results, Role, VectorLayer, column};

/// Finer than a [`Role`], which cannot grow. In the order of drawing, the topmost first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Subject {
    Turbines,
    /// The farms' offshore substations, landfalls and grid connections.
    Stops,
    Cables,
    Zones,
    /// From each viewpoint to each zone.
    Sights,
    Viewpoints,
    Stations,
    Ports,
    Substations,
    Neighbours,
    Era5Cells,
    WaveCells,
    PowerGrid,
    Boundary,
    ExclusionOutlines,
    Exclusions,
    Shore,
    Land,
    Contours,
}

impl VectorLayer {
    pub(crate) fn subject(&self) -> Subject {
        match (self.role, &self.geometry) {
            (Role::Turbines, _) => Subject::Turbines,
            (Role::Zones, _) => Subject::Zones,
            (Role::Stations, _) if self.table.name == "viewpoints" => Subject::Viewpoints,
            (Role::Stations, _) if self.table.name == "visibility" => Subject::Sights,
            (Role::Stations, _) => Subject::Stations,
            (Role::Ports, _) => Subject::Ports,
            (Role::PowerGrid, _) if self.table.name == "cables" => Subject::Cables,
            (Role::PowerGrid, _) if self.table.name == "substations" => Subject::Stops,
            (Role::PowerGrid, Geometry::Points(_)) => Subject::Substations,
            (Role::PowerGrid, _) => Subject::PowerGrid,
            (Role::Neighbours, _) => Subject::Neighbours,
            (Role::Era5Cells, _) => Subject::Era5Cells,
            (Role::WaveCells, _) => Subject::WaveCells,
            (Role::Boundary, _) => Subject::Boundary,
            (Role::Exclusions, Geometry::Areas(_)) => Subject::Exclusions,
            (Role::Exclusions, _) => Subject::ExclusionOutlines,
            (Role::Shore, Geometry::Areas(_)) => Subject::Land,
            (Role::Shore, _) if self.table.name == "depth_contours" => Subject::Contours,
            (Role::Shore, _) => Subject::Shore,
        }
    }

    /// Its name in a legend.
    pub(crate) fn title(&self) -> &'static str {
        let is_inferred = Rows::of(Some(&self.table))
            .first()
            .is_some_and(|row| *row.value(column::inferred) == true.into());
        if is_inferred { "Land, or not sounded" } else { self.subject().title() }
    }

    /// Of the neighbours: each farm's turbines, with their places.
    pub(crate) fn farms(&self) -> Vec<Vec<(Row<'_>, LonLat)>> {
        let places = if let Geometry::Points(places) = &self.geometry { &places[..] } else { &[] };
        let turbines: Vec<_> =
            Rows::of(Some(&self.table)).iter().zip(places.iter().copied()).collect();
        let farms =
            turbines.chunk_by(|a, b| a.0.text(column::neighbour) == b.0.text(column::neighbour));
        farms.map(<[_]>::to_vec).collect()
    }
}

impl Subject {
    /// Whether it was computed, rather than copied from an input to give context.
    pub(crate) fn is_result(self) -> bool {
        matches!(
            self,
            Subject::Zones | Subject::Turbines | Subject::Cables | Subject::Stops | Subject::Sights
        )
    }

    fn title(self) -> &'static str {
        match self {
            Subject::Turbines => "Turbines",
            Subject::Stops => "Substations and landfalls",
            Subject::Cables => "Cables",
            Subject::Zones => "Zones",
            Subject::Viewpoints => "Viewpoints",
            Subject::Sights => "Lines of sight",
            Subject::Stations => "Stations",
            Subject::Ports => "Ports",
            Subject::Substations => "Substations",
            Subject::Neighbours => "Neighbouring turbines",
            Subject::Era5Cells => "ERA5 cells used",
            Subject::WaveCells => "Wave cells used",
            Subject::PowerGrid => "Power grid",
            Subject::Boundary => "Boundary",
            Subject::ExclusionOutlines => "Exclusions, without buffers",
            Subject::Exclusions => "Exclusions",
            Subject::Shore => "Shore",
            Subject::Land => "Land",
            Subject::Contours => "Depth contours",
        }
    }

    pub(crate) fn colour(self) -> Colour {
        Colour(match self {
            Subject::Zones | Subject::Turbines | Subject::Era5Cells => 0x000000,
            Subject::Cables | Subject::Stops => EXPORT_COLOUR.0,
            Subject::Viewpoints | Subject::Sights => 0x5b2bd6,
            Subject::Stations => 0x00694c,
            Subject::Ports => 0x102a6b,
            Subject::Substations | Subject::PowerGrid => 0x882255,
            Subject::Neighbours | Subject::Shore => 0x4d4d4d,
            Subject::WaveCells => 0x0072b2,
            Subject::Boundary => 0x333333,
            Subject::Exclusions | Subject::ExclusionOutlines => EXCLUSIONS[0].0,
            Subject::Land => LAND.0,
            Subject::Contours => 0x3f6485,
        })
    }
}

impl Results<'_> {
    /// All the rings of a row of `zones`.
    pub(crate) fn outline(&self, zone: Row) -> Rings {
        match self.layers(Subject::Zones).next().map(|layer| &layer.geometry) {
            Some(Geometry::Areas(areas)) => areas[zone.index].concat(),
            _ => Vec::new(),
        }
    }

    /// The place of an exclusion among those that are drawn, which settles its colour and hatching.
    pub(crate) fn exclusion_number(&self, exclusion: Row) -> usize {
        let (areas, name) = (self.rows("exclusion_areas"), exclusion.text(column::name));
        areas.iter().position(|own| own.text(column::name) == name).unwrap_or(areas.0.len())
    }
}

pub(crate) fn exclusion_colour(number: usize) -> Colour {
    EXCLUSIONS[number % EXCLUSIONS.len()]
}

/// An exclusion's name and buffer, for a legend.
pub(crate) fn exclusion_key(exclusion: Row) -> String {
    let name = exclusion.text(column::name);
    match exclusion.number(column::buffer_km) {
        Some(buffer_km) if buffer_km > 0.0 => {
            format!("Excluded: {name}, {buffer_km}\u{a0}km\u{a0}buffer")
        }
        _ => format!("Excluded: {name}"),
    }
}
