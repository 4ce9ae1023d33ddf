use serde::Serialize;
use serde::ser::SerializeMap;

/// What a warning or a note is about. The default is the study as a whole.
///
/// ```
/// let subject = offing_core::Subject::zone("West").with_turbine("V112");
/// assert!(subject.has_zone("West") && !subject.has_zone("West Bank"));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Subject {
    zones: Vec<String>,
    station: Option<String>,
    turbine: Option<String>,
}

impl Subject {
    /// One zone.
    pub fn zone(id: &str) -> Subject {
        Subject::zones([id])
    }

    /// Several zones.
    pub fn zones<'a>(ids: impl IntoIterator<Item = &'a str>) -> Subject {
        Subject { zones: ids.into_iter().map(str::to_owned).collect(), ..Subject::default() }
    }

    /// A station.
    pub fn station(id: &str) -> Subject {
        Subject { station: Some(id.to_owned()), ..Subject::default() }
    }

    /// A turbine, wherever it stands.
    pub fn turbine(id: &str) -> Subject {
        Subject::default().with_turbine(id)
    }

    /// One turbine at the same place.
    #[must_use]
    pub fn with_turbine(self, id: &str) -> Subject {
        Subject { turbine: Some(id.to_owned()), ..self }
    }

    /// Whether a zone is among those that it is about.
    pub fn has_zone(&self, id: &str) -> bool {
        self.zones.iter().any(|own| own == id)
    }

    /// Its place as a sentence starts with it: "Zone A", "Station B", or else "The map".
    pub fn place_name(&self) -> String {
        match (self.zones.first(), &self.station) {
            (Some(zone), _) => format!("Zone {zone}"),
            (None, Some(station)) => format!("Station {station}"),
            (None, None) => "The map".to_owned(),
        }
    }

    /// Whether it is about any zone.
    pub fn names_zones(&self) -> bool {
        !self.zones.is_empty()
    }

    /// The noun and the id of its zone, if it has just one, of its station and of its turbine.
    pub(crate) fn names(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let zone = self.zones.first().filter(|_| self.zones.len() == 1);
        [("zone", zone), ("station", self.station.as_ref()), ("turbine", self.turbine.as_ref())]
            .into_iter()
            .filter_map(|(noun, id)| Some((noun, id?.as_str())))
    }

    /// Takes from `other` whatever this leaves open.
    pub(crate) fn or(self, other: &Subject) -> Subject {
        Subject {
            zones: if self.zones.is_empty() { other.zones.clone() } else { self.zones },
            station: self.station.or_else(|| other.station.clone()),
            turbine: self.turbine.or_else(|| other.turbine.clone()),
        }
    }

    /// Widens it to cover another of which the same was said.
    pub(crate) fn widen(&mut self, other: Subject) {
        if self.zones.is_empty() || other.zones.is_empty() {
            self.zones.clear();
        } else {
            let new: Vec<_> = other.zones.into_iter().filter(|id| !self.has_zone(id)).collect();
            self.zones.extend(new);
        }
        self.station.take_if(|own| other.station.as_ref() != Some(own));
        self.turbine.take_if(|own| other.turbine.as_ref() != Some(own));
    }
}

/// `zone` for one and `zones` for several, `station` and `turbine`, each only where it applies.
impl Serialize for Subject {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_map(None)?;
        match &self.zones[..] {
            [] => {}
            [zone] => fields.serialize_entry("zone", zone)?,
            zones => fields.serialize_entry("zones", zones)?,
        }
        for (name, id) in [("station", &self.station), ("turbine", &self.turbine)] {
            id.iter().try_for_each(|id| fields.serialize_entry(name, id))?;
        }
        fields.end()
    }
}
