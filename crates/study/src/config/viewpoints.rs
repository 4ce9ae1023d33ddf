//! `[[viewpoint]]`.

use offing_core::{LonLat, Result};
use offing_geodata::{LayoutKeys, VectorSource};

use super::data::{PointKeys, layout_keys};
use super::keys::viewpoint;
use super::section::Section;
use super::tree::Origin;

pub(crate) struct ViewpointEntry {
    pub(crate) id: Option<String>,
    pub(crate) source: ViewpointSource,
    pub(crate) eye_m: f64,
    pub(crate) origin: Origin,
}

pub(crate) enum ViewpointSource {
    Place(LonLat),
    File(VectorSource, Box<LayoutKeys>),
}

impl ViewpointEntry {
    pub(super) fn read_all(top: &Section) -> Result<Vec<ViewpointEntry>> {
        match top.has(viewpoint::SECTION.name) {
            true => top.each(&viewpoint::SECTION, |_, own| ViewpointEntry::read(own)),
            false => Ok(Vec::new()),
        }
    }

    pub(crate) fn file(&self) -> Option<&VectorSource> {
        if let ViewpointSource::File(file, _) = &self.source { Some(file) } else { None }
    }

    fn read(section: &Section) -> Result<ViewpointEntry> {
        use viewpoint::{COLUMNS, CRS, EYE_M, ID, ID_FIELD, LAT, LAYER, LON, PATH, WHERE};
        let either =
            "A viewpoint has a position or comes from a file: write a [[viewpoint]] for each.";
        section.exclude(PATH.name, &[LON.name, LAT.name], either)?;
        section.exclude(
            ID_FIELD.name,
            &[ID.name],
            "Name the viewpoints by a field or by one id.",
        )?;
        let others = &[COLUMNS.name, ID_FIELD.name];
        let source = match (PointKeys { path: PATH, layer: LAYER, filter: WHERE, crs: CRS, others })
            .read(section)?
        {
            Some(file) => {
                let mut keys = layout_keys(section, COLUMNS)?;
                (keys.other_noun, keys.turbine_field) = (Some("viewpoint"), section.get(ID_FIELD)?);
                ViewpointSource::File(file, Box::new(keys))
            }
            None => ViewpointSource::Place(
                LonLat { lon: section.need(LON)?, lat: section.need(LAT)? }.on_earth(),
            ),
        };
        Ok(ViewpointEntry {
            id: section.get(ID)?,
            source,
            eye_m: section.get(EYE_M)?,
            origin: section.origin(ID.name),
        })
    }
}
