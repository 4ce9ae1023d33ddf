//! The air's temperature, dew point and pressure, where a station logs them.

use offing_core::{Mean, Notices, Result, Weather};

use super::{Heading, Table};

const NOT_AIR: &str = "water sea sst wtmp soil ground wet dew dewp int internal cpu panel ptemp logger battery batt nacelle upper lower pod chill";
const SEA_LEVEL_PA: f64 = 101_325.0;
const INCH_OF_MERCURY_PA: f64 = 3386.39;
const MM_OF_MERCURY_PA: f64 = 133.322;

impl Table<'_> {
    /// A unit that is not stated is taken from the size of the values. What fits none is missing.
    pub(super) fn weather(
        &self,
        id: &str,
        rows: &[usize],
        notices: &mut Notices,
    ) -> Result<Vec<Weather>> {
        let find = |given: &Option<String>, key: &str, test: &dyn Fn(&Heading) -> bool| match given
        {
            Some(name) => self.named(name, key).map(Some),
            None => Ok(self.headings.iter().position(|own| test(own) && own.is_mean())),
        };
        let is_temperature = |own: &Heading| {
            (own.has("atmp temp tmp tmpc tmpf temperature température temperatur")
                || own.is_in_degrees()
                || own.has("air") && own.has("t tc tf"))
                && !own.has(NOT_AIR)
                && !own.text.to_lowercase().starts_with("ptemp")
        };
        let is_of_air = |own: &Heading| is_temperature(own) && own.has("air ambient dry outside");
        let temperature = find(&self.file.temperature_column, "temperature_column", &is_of_air)?
            .or(find(&None, "", &is_temperature)?);
        let pressure = find(&self.file.pressure_column, "pressure_column", &|own| {
            (own.has("pres press pressure baro bp slp pression luftdruck")
                || own.has_unit("hpa kpa mbar inhg mmhg"))
                && !own.has("tendency ptdy vapour vapor")
        })?;
        let dew_point = self.headings.iter().position(|own| own.has("dewp dew") && own.is_mean());
        let is_in_inches =
            |own: &&f64| (**own * self.step * INCH_OF_MERCURY_PA - 95e3).abs() < 13e3;
        let pressures = self.numbers(pressure, rows)?;
        let is_american = pressures.iter().filter(is_in_inches).count() * 2 > rows.len();
        let [temperatures_k, dew_points_k] =
            [temperature, dew_point].map(|column| self.temperatures_k(column, rows, is_american));
        let weather = |((temperature_k, dew_point_k), pressure_pa)| Weather {
            temperature_k,
            dew_point_k,
            pressure_pa,
        };
        let all: Vec<Weather> = temperatures_k?
            .into_iter()
            .zip(dew_points_k?)
            .zip(self.pressures_pa(id, pressure, pressures, notices))
            .map(weather)
            .collect();
        let whole =
            all.iter().filter(|own| !(own.temperature_k + own.pressure_pa).is_nan()).count();
        match temperature.zip(pressure).filter(|_| whole * 2 > rows.len()) {
            Some((temperature, pressure)) => notices.note(format!(
                "The air's density at station {id} is from \"{}\" and \"{}\".",
                self.headings[temperature].text, self.headings[pressure].text
            )),
            None if self.file.altitude_m.is_none() => notices.note(format!(
                "Station {id} is taken to have air of 1.225 kg/m³. On high ground set altitude_m, or temperature_column and pressure_column."
            )),
            None => {}
        }
        Ok(all)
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
        let units_pa: &[f64] = match heading
            .is_some_and(|own| own.has_unit("mmhg") || own.has_unit("mm") && own.has_unit("hg"))
        {
            true => &[MM_OF_MERCURY_PA],
            false => &[100.0, 1000.0, 1.0, INCH_OF_MERCURY_PA],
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
        let is_reduced = is_too_high || heading.is_some_and(|own| own.has("sea slp msl mslp qnh"));
        let thinning = if is_reduced { thinner } else { 1.0 };
        all_pa.into_iter().map(|own_pa| (own_pa * thinning) as f32).collect()
    }
}
