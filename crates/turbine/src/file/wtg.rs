//! WAsP's XML turbine files, which hold a table for each mode and air density.

use std::fmt::Display;

use offing_core::{Error, Notices, Result};
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::stated::{Stated, is_standard, scaled};
use super::{finite, no_such_mode, quoted};
use crate::STANDARD_DENSITY_KGM3;

pub(super) fn is_xml(text: &str) -> bool {
    let start = text.trim_start();
    ["<?xml", "<!", "<WindTurbineGenerator"].iter().any(|opening| start.starts_with(opening))
}

/// Of the tables whose comment is `wanted_mode`, or of all: the first at standard density, else the
/// first of those nearest to it.
pub(super) fn parse(
    text: &str,
    id: &str,
    wanted_mode: Option<&str>,
    notices: &mut Notices,
) -> Result<Stated> {
    let mut reader = Reader::from_str(text);
    let mut tables = read_tables(&mut reader).map_err(|error| {
        let before = text.bytes().take(reader.buffer_position() as usize);
        error.at(format!("line {}", before.filter(|&byte| byte == b'\n').count() + 1))
    })?;
    let distance = |index: &usize| match tables[*index].stated.density_kgm3 {
        Some(density) if !is_standard(density) => (density - STANDARD_DENSITY_KGM3).abs(),
        _ => 0.0,
    };
    let is_wanted = |index: &usize| wanted_mode.is_none_or(|own| tables[*index].mode.trim() == own);
    let index =
        (0..tables.len()).filter(is_wanted).min_by(|a, b| distance(a).total_cmp(&distance(b)));
    let index = index.ok_or_else(|| match wanted_mode {
        Some(mode) => no_such_mode(mode, tables.iter().map(|table| table.mode.trim())),
        None => damaged("it has no PerformanceTable"),
    })?;
    let count = tables.len();
    let Table { stated, mode } = tables.swap_remove(index);
    let mode = if mode.trim().is_empty() { "an unnamed mode".into() } else { quoted(mode.trim()) };
    notices.note(format!(
        "Turbine {id} uses table {} of {count} in its file: {mode}, at an air density of {} kg/m3.",
        index + 1,
        stated.density_kgm3.unwrap_or(STANDARD_DENSITY_KGM3)
    ));
    Ok(stated)
}

struct Table {
    stated: Stated,
    mode: String,
}

fn read_tables(reader: &mut Reader<&[u8]>) -> Result<Vec<Table>> {
    let (mut tables, mut diameter_m) = (Vec::<Table>::new(), None);
    let mut open: Vec<String> = Vec::new();
    loop {
        let event = reader.read_event().map_err(damaged)?;
        match &event {
            Event::Start(tag) | Event::Empty(tag) => {
                let name = text_of(tag.local_name().into_inner());
                match (name.as_str(), tables.last_mut()) {
                    ("WindTurbineGenerator", _) => diameter_m = number(tag, "RotorDiameter")?,
                    _ if open.is_empty() => {
                        return Err(Error::input(
                            format!("this XML file holds {}, not a WAsP turbine", quoted(&name)),
                            "Give a .wtg file, or save the curve as .xlsx or CSV.",
                        ));
                    }
                    ("PerformanceTable", _) => {
                        let density_kgm3 = number(tag, "AirDensity")?;
                        let stated = Stated { diameter_m, density_kgm3, ..Stated::default() };
                        tables.push(Table { stated, mode: String::new() });
                    }
                    ("StartStopStrategy", Some(Table { stated, .. })) => {
                        stated.cut_in_ms = number(tag, "LowSpeedCutIn")?;
                        // An unset speed is written as 0 or less.
                        stated.cut_out_ms = number(tag, "HighSpeedCutOut")?.filter(|&ms| ms > 0.0);
                    }
                    ("DataPoint", Some(table)) => add_point(tag, &mut table.stated)?,
                    _ => {}
                }
                if matches!(event, Event::Start(_)) {
                    open.push(name);
                }
            }
            Event::Text(text)
                if open.len() == 3 && open[1..] == ["PerformanceTable", "Comments"] =>
            {
                if let Some(table) = tables.last_mut() {
                    table.mode += &text_of(&**text);
                }
            }
            Event::End(_) => {
                open.pop();
                if open.is_empty() {
                    return Ok(tables);
                }
            }
            Event::Eof => return Err(damaged("it ends before its closing tag")),
            _ => {}
        }
    }
}

fn add_point(tag: &BytesStart<'_>, stated: &mut Stated) -> Result<()> {
    let needed = |name| number(tag, name)?.ok_or_else(|| damaged(format!("a point has no {name}")));
    let speed_ms = needed("WindSpeed")?;
    stated.power.push((speed_ms, scaled(needed("PowerOutput")?, 1e-3)));
    stated.thrust.extend(number(tag, "ThrustCoEfficient")?.map(|thrust| (speed_ms, thrust)));
    Ok(())
}

fn number(tag: &BytesStart<'_>, name: &str) -> Result<Option<f64>> {
    for attribute in tag.attributes().take(100) {
        let attribute = attribute.map_err(damaged)?;
        if text_of(attribute.key.into_inner()).eq_ignore_ascii_case(name) {
            let text = text_of(&*attribute.value);
            let not_a_number = || damaged(format!("{name} is {}, not a number", quoted(&text)));
            return finite(&text).map(Some).ok_or_else(not_a_number);
        }
    }
    Ok(None)
}

fn text_of(raw: impl AsRef<[u8]>) -> String {
    String::from_utf8_lossy(raw.as_ref()).into_owned()
}

fn damaged(reason: impl Display) -> Error {
    Error::input(
        format!("the .wtg file is cut short or damaged: {reason}"),
        "Copy it again, or export it again from WAsP's turbine editor.",
    )
}
