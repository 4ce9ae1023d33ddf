//! The air's temperature, dew point and pressure, where a station logs them.

use offing_climate::Air;
use offing_core::text::list;
use offing_core::{Mean, Notices, Result, Weather};
use offing_sheet::{Heading, Wanted};

use super::Reader;
use super::heading::remoteness;

const NOT_AIR: &str = "water sea sst wtmp soil ground wet dew dewp int internal cpu panel ptemp logger battery batt nacelle upper lower pod chill apparent feels feel felt index globe skin potential";
const OF_SEA_LEVEL: &str = "sea slp msl mslp qnh";
const SEA_LEVEL_PA: f64 = 101_325.0;
const INCH_OF_MERCURY_PA: f64 = 3386.39;
const MM_OF_MERCURY_PA: f64 = 133.322;

/// The columns of the air.
#[derive(Clone, Copy)]
pub(super) struct Sensors {
    temperature: Option<usize>,
    pressure: Option<usize>,
    dew_point: Option<usize>,
}

impl Reader<'_> {
    /// A unit that is not stated is taken from the size of the values. What fits none is missing.
    pub(super) fn weather(
        &self,
        id: &str,
        sensors: Sensors,
        rows: &[usize],
        notices: &mut Notices,
    ) -> Result<Vec<Weather>> {
        let Sensors { temperature, pressure, dew_point } = sensors;
        for column in [temperature, pressure, dew_point].into_iter().flatten() {
            self.note_text(id, column, rows.iter().copied(), notices);
        }
        let is_in_inches =
            |own: &&f64| (**own * self.step * INCH_OF_MERCURY_PA - 95e3).abs() < 13e3;
        let pressures = self.numbers(pressure, rows)?;
        let is_american = pressures.iter().filter(is_in_inches).count() * 2 > rows.len();
        let [temperatures_k, dew_points_k] =
            [temperature, dew_point].map(|column| self.temperatures_k(column, rows, is_american));
        let [thermometer_m, barometer_m] = [temperature, pressure].map(|column| {
            let heading = &self.headings[column?];
            heading.height_m().filter(|_| !heading.has(OF_SEA_LEVEL))
        });
        let weather = |((temperature_k, dew_point_k), pressure_pa)| {
            let aloft = Weather { temperature_k, dew_point_k, pressure_pa };
            at_surface(aloft, thermometer_m, barometer_m)
        };
        let all: Vec<Weather> = temperatures_k?
            .into_iter()
            .zip(dew_points_k?)
            .zip(self.pressures_pa(id, pressure, pressures, notices))
            .map(weather)
            .collect();
        notices.note(self.density_note(id, sensors, &all));
        Ok(all)
    }

    /// Those nearest a height.
    pub(super) fn air_sensors(&self, height_m: f64, doubts: &mut Vec<String>) -> Result<Sensors> {
        let (file, headings) = (self.file, self.headings);
        let of_temperature = |column: usize| {
            let (own, away) = (&headings[column], remoteness(&headings[column], height_m));
            let is_of_air = own.has("air ambient dry outside atmp");
            is_temperature(own).then_some((away.0 > 0, !is_of_air, away))
        };
        let of_pressure = |column: usize| {
            let own = &headings[column];
            let is_reduced = own.has(OF_SEA_LEVEL) || own.has("altimeter");
            is_pressure(own).then(|| (is_reduced, remoteness(own, height_m)))
        };
        let of_dew_point = |column: usize| {
            let own = &headings[column];
            (own.has("dewp dew dewpoint") && !own.has("depression"))
                .then(|| remoteness(own, height_m))
        };
        let temperature = Wanted::new("the air's temperature", "temperature_column")
            .named(file.temperature_column.as_deref())
            .first_among(headings, of_temperature, doubts);
        let pressure = Wanted::new("the air's pressure", "pressure_column")
            .named(file.pressure_column.as_deref())
            .first_among(headings, of_pressure, doubts);
        let dew_point = Wanted::new("the dew point", "dew_point_column")
            .named(self.more.dew_point_column.as_deref())
            .first_among(headings, of_dew_point, doubts);
        // Neither is of use without the other, and then a tie needs no settling.
        let is_idle = [&temperature, &pressure].iter().any(|own| matches!(own, Ok(None)));
        let settled = |found: Result<Option<usize>>, given: &Option<String>| match found {
            Err(_) if is_idle && given.is_none() => Ok(None),
            found => found,
        };
        Ok(Sensors {
            temperature: settled(temperature, &file.temperature_column)?,
            pressure: settled(pressure, &file.pressure_column)?,
            dew_point: settled(dew_point, &self.more.dew_point_column)?,
        })
    }

    fn density_note(&self, id: &str, sensors: Sensors, all: &[Weather]) -> String {
        let named = |columns: &[Option<usize>]| {
            list(columns.iter().flatten().map(|column| &self.headings[*column]), 3)
        };
        let whole = all.iter().filter(|own| !(own.temperature_k + own.pressure_pa).is_nan());
        let Sensors { temperature, pressure, dew_point } = sensors;
        let (of_heat, of_weight) = (named(&[temperature]), named(&[pressure]));
        if whole.count() * 2 > all.len() {
            let moisture = match dew_point {
                Some(_) => format!(", with the dew point from {}", named(&[dew_point])),
                None => ", as dry air: dew_point_column can name its dew point".to_owned(),
            };
            return format!(
                "The air's density at station {id} is from {of_heat} and {of_weight}{moisture}."
            );
        }
        let why = match (temperature, pressure) {
            (Some(_), Some(_)) => format!("most rows lack a usable {of_heat} or {of_weight}"),
            (Some(_), None) => format!("no pressure was found beside {of_heat}"),
            (None, Some(_)) => format!("no temperature was found beside {of_weight}"),
            (None, None) => "no temperature and pressure were found".to_owned(),
        };
        match self.file.altitude_m {
            Some(_) => format!(
                "Station {id} is taken to have the standard air of its altitude_m, since {why}. To use its own, set temperature_column and pressure_column."
            ),
            None => format!(
                "Station {id} is taken to have air of 1.225 kg/m³, since {why}. On high ground set altitude_m, or temperature_column and pressure_column."
            ),
        }
    }

    /// Beside a pressure in inches, degrees without a unit are Fahrenheit's.
    fn temperatures_k(
        &self,
        column: Option<usize>,
        rows: &[usize],
        is_american: bool,
    ) -> Result<Vec<f32>> {
        let numbers = self.numbers(column, rows)?;
        // No air is over 60 °C, and none is as cold as 130 K.
        let is_too_hot = |own: &&f64| (60.0..130.0).contains(&(**own * self.step));
        let states = |units| column.is_some_and(|column| self.headings[column].has_unit(units));
        let is_fahrenheit = states("f tf degf fahrenheit tmpf")
            || (is_american && !states("c tc degc celsius tmpc k kelvin"))
            || numbers
                .iter()
                .filter(is_too_hot)
                .filter(|own| !(99.0..100.0).contains(*own))
                .count()
                * 20
                > numbers.len();
        let kelvin = |stored: f64| {
            let own = stored * self.step;
            let celsius = if is_fahrenheit { (own - 32.0) / 1.8 } else { own };
            [celsius + 273.15, own].into_iter().find(|kelvin| (213.0..=333.0).contains(kelvin))
        };
        Ok(numbers.into_iter().map(|own| kelvin(own).unwrap_or(f64::NAN) as f32).collect())
    }

    fn pressures_pa(
        &self,
        id: &str,
        column: Option<usize>,
        numbers: Vec<f64>,
        notices: &mut Notices,
    ) -> Vec<f32> {
        let heading = column.map(|column| &self.headings[column]);
        let states = |units| heading.is_some_and(|own| own.has_unit(units));
        // "Atm." and "BAR" may also head a pressure in another unit.
        let units_pa: &[f64] = match () {
            () if states("mmhg") || (states("mm") && states("hg")) => &[MM_OF_MERCURY_PA],
            () if heading.is_some_and(|own| own.unit().eq_ignore_ascii_case("bar")) => &[1e5],
            () if states("atm") => &[100.0, 1000.0, 1.0, INCH_OF_MERCURY_PA, SEA_LEVEL_PA],
            () => &[100.0, 1000.0, 1.0, INCH_OF_MERCURY_PA],
        };
        let pascals = |stored: f64| {
            let mut readings = units_pa.iter().map(|unit_pa| stored * self.step * unit_pa);
            readings.find(|pascals| (55e3..=108.5e3).contains(pascals)).unwrap_or(f64::NAN)
        };
        let all_pa: Vec<f64> = numbers.into_iter().map(pascals).collect();
        let thinner =
            self.file.altitude_m.map_or(f64::NAN, offing_climate::standard_pressure_share);
        let mean_pa = Mean::of(all_pa.iter().map(|own_pa| (*own_pa, 1.0))).value();
        // From about 500 m up, no weather holds the ground's pressure that near the sea's.
        let is_too_high = thinner < 0.94
            && mean_pa.is_some_and(|mean_pa| mean_pa > SEA_LEVEL_PA * thinner.midpoint(1.0));
        if is_too_high {
            notices.note(format!(
                "The pressure at station {id} is taken to be for sea level, and is carried up to altitude_m."
            ));
        }
        let is_reduced = is_too_high || heading.is_some_and(|own| own.has(OF_SEA_LEVEL));
        let thinning = if is_reduced { thinner } else { 1.0 };
        all_pa.into_iter().map(|own_pa| (own_pa * thinning) as f32).collect()
    }
}

fn is_temperature(heading: &Heading) -> bool {
    let unit = format!("{} {}", heading.text(), heading.listed_unit()).to_lowercase();
    let is_in_degrees = ["°c", "°f", "deg c", "deg f", "degc", "degf", "avg_c", "avg_f"]
        .iter()
        .any(|own| unit.trim_end().trim_end_matches([')', ']']).ends_with(own));
    // A `T` without its unit may be a wave's period.
    let is_initial = heading.has("t") && heading.has_only("t m c k f") && heading.has_unit("c k f");
    (heading.has("atmp temp tmp tmpc tmpf temperature température temperatur")
        || is_in_degrees
        || is_initial
        || heading.has("air") && heading.has("t tc tf"))
        && !heading.has(NOT_AIR)
        && !heading.mentions(&["dewpoint", "ptemp"])
}

fn is_pressure(heading: &Heading) -> bool {
    (heading.has("pres press pressure baro bar bp slp pression luftdruck")
        || heading.has_unit("hpa kpa mbar inhg mmhg"))
        && !heading.has("tendency ptdy change vapour vapor water")
}

/// Undoes what [`Air::at`] does up to each sensor's height, since it starts from the surface.
fn at_surface(aloft: Weather, thermometer_m: Option<f64>, barometer_m: Option<f64>) -> Weather {
    let mut surface = aloft;
    if let Some(height_m) = thermometer_m {
        let cooling_k = aloft.temperature_k - Air::at(height_m, aloft).temperature_k as f32;
        surface.temperature_k += cooling_k;
        surface.dew_point_k += cooling_k;
    }
    if let Some(height_m) = barometer_m {
        surface.pressure_pa *= aloft.pressure_pa / Air::at(height_m, surface).pressure_pa as f32;
    }
    surface
}
