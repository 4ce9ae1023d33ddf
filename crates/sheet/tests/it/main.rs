//! Tables in the forms that people save, whole and damaged.
#![allow(clippy::unwrap_used, reason = "a failed step here is a failed test")]

mod tables;

use std::io::{Cursor, Write};

use offing_core::{Result, time};
use offing_sheet::Sheet;
use proptest::prelude::*;

fn read(bytes: impl AsRef<[u8]>) -> Result<Sheet> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    Sheet::read(file.path(), 10_000)
}

fn column(cells: &[&str]) -> (Sheet, Vec<usize>) {
    let text: String = cells.iter().map(|cell| format!("{cell};x\n")).collect();
    (read(format!("sep=;\n{text}")).unwrap(), (0..cells.len()).collect())
}

fn numbers(cells: &[&str]) -> Result<Vec<f64>> {
    let (sheet, rows) = column(cells);
    Ok(sheet.numbers(0, &rows)?.into_iter().flatten().collect())
}

fn first_instant(cells: &[&str]) -> Result<String> {
    let (sheet, rows) = column(cells);
    Ok(time::iso(sheet.instants(0, &rows)?[0]))
}

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

fn workbook(rows: &str) -> Vec<u8> {
    let link = |kind: &str, target: &str| {
        format!(
            "<Relationships><Relationship Id=\"r\" Target=\"{target}\" Type=\"http://schemas.\
             openxmlformats.org/officeDocument/2006/relationships/{kind}\"/></Relationships>"
        )
    };
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, xml) in [
        ("_rels/.rels", link("officeDocument", "xl/workbook.xml")),
        ("xl/_rels/workbook.xml.rels", link("worksheet", "worksheets/a.xml")),
        (
            "xl/workbook.xml",
            r#"<workbook><sheets><sheet name="A" r:id="r"/></sheets></workbook>"#.into(),
        ),
        (
            "xl/styles.xml",
            r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>"#
                .into(),
        ),
        ("xl/worksheets/a.xml", format!("<worksheet><sheetData>{rows}</sheetData></worksheet>")),
    ] {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(xml.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

const CELLS: &str =
    r#"<row r="3"><c r="A3" s="1"><v>43831.04166666</v></c><c r="C3"><v>1.234</v></c></row>"#;

#[test]
fn separators_line_ends_and_encodings_give_the_same_cells() {
    for (separator, mark) in
        [(",", "."), (";", ","), ("\t", ","), ("|", "."), ("  ", "."), (" ", ",")]
    {
        for end in ["\n", "\r\n", "\r"] {
            let text = "\"Mast\" at 5°, 12\" boom\n\na_\"b c\"\n1:5_2\n3_4:25\n"
                .replace('_', separator)
                .replace(':', mark)
                .replace('\n', end);
            let utf16 = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
            let latin = text.chars().map(|letter| letter as u8).collect();
            for bytes in [gzip(&text), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), latin] {
                let sheet = read(bytes).unwrap();
                assert!(sheet.row(0).any(|cell| cell.contains("5°")));
                assert_eq!((sheet.cell(1, 1), sheet.place(3)), ("b c", "line 5".into()), "{text}");
                assert_eq!(sheet.numbers(1, &[2, 3]).unwrap(), [Some(2.0), Some(4.25)]);
            }
        }
    }
}

#[test]
fn the_decimal_mark_needs_evidence() {
    assert_eq!(numbers(&["1.234", "2,5", "NA"]).unwrap(), [1234.0, 2.5]);
    assert_eq!(numbers(&["1.234", "0.500"]).unwrap(), [1.234, 0.5]);
    assert_eq!(numbers(&["1,200", "790"]).unwrap(), [1200.0, 790.0]);
    assert_eq!(
        numbers(&["−1 234,5", "1.234.567", "1,5E3"]).unwrap(),
        [-1234.5, 1_234_567.0, 1500.0]
    );
    for (cells, words) in [
        (["7", "1,234"], "ambiguous"),
        (["1.5", "1,5"], "another decimal mark"),
        (["1", "inf"], "not a number"),
        (["1", "1.2.3"], "not a number"),
    ] {
        let message = numbers(&cells).unwrap_err().summary();
        assert!(message.contains("line 3") && message.contains(words), "{message}");
    }
}

#[test]
fn the_order_of_a_date_needs_evidence() {
    for cells in [
        &["2020-02-01T14:30:00.000+01:30"][..],
        &["2020/2/1 13:00 UTC"],
        &["2020020113"],
        &["20200201T080000-0500"],
        &["1-Feb-20 13:00"],
        &["Feb 1, 2020 1:00 PM"],
        &["01.02.2020 13:00", "13.02.2020"],
        &["2/1/20 13:00", "2/13/20 0:00"],
    ] {
        assert_eq!(first_instant(cells).unwrap(), "2020-02-01T13:00:00Z", "{cells:?}");
    }
    for (cells, words) in [
        (&["01/02/2020", "02/02/2020"][..], "ambiguous"),
        (&["13/02/2020", "02/13/2020"], "order"),
        (&["2021-02-29"], "not a date"),
        (&["2020-02-01 13:00 CET"], "not a date"),
        (&["43831.5"], "not a date"),
    ] {
        assert!(first_instant(cells).unwrap_err().summary().contains(words), "{cells:?}");
    }
}

#[test]
fn a_workbook_keeps_its_numbers_and_dates() {
    let sheet = read(workbook(CELLS)).unwrap();
    assert_eq!(sheet.numbers(2, &[0]).unwrap(), [Some(1.234)]);
    assert_eq!(time::iso(sheet.instants(0, &[0]).unwrap()[0]), "2020-01-01T01:00:00Z");
    assert_eq!(sheet.place(0), "sheet \"A\", row 3");
}

#[test]
fn what_unpacks_past_the_limit_is_refused() {
    let far_corner = r#"<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>"#;
    for bytes in [gzip(&"1,2\n".repeat(5000)), workbook(&" ".repeat(100_000)), workbook(far_corner)]
    {
        assert!(read(bytes).unwrap_err().summary().contains("over the limit"));
    }
}

proptest! {
    #![proptest_config(offing_testkit::seeded(1000))]

    #[test]
    fn any_text_is_read_without_a_panic(text in "[0-9\"\",,;\t \r\n.:/+Tap°-]{0,60}") {
        let sheet = Sheet::parse(&text, "any.csv".as_ref()).unwrap();
        for row in 0..sheet.len() {
            prop_assert!(sheet.row(row).any(|cell| !cell.is_empty()));
            let _ = sheet.instants(0, &[row]);
            let numbers = sheet.numbers(0, &[row]).unwrap_or_default();
            prop_assert!(numbers.into_iter().flatten().all(f64::is_finite));
        }
    }

    #[test]
    fn a_damaged_archive_is_refused_or_right(is_gzip: bool, at: prop::sample::Index, byte: Option<u8>) {
        let mut bytes = if is_gzip { gzip("a,b,1.234\n") } else { workbook(CELLS) };
        let at = 4 + at.index(bytes.len() - 4);
        match byte {
            Some(byte) => bytes[at] = byte,
            None => bytes.truncate(at),
        }
        if let Ok(sheet) = read(bytes) {
            prop_assert_eq!(sheet.cell(0, 2), "1.234");
        }
    }
}
