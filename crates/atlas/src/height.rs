use std::path::Path;

use offing_core::Notices;

use crate::ATLAS_HEIGHT;

/// Warns of files whose names state another height than `height_m`. The atlas gives a layer's
/// height nowhere else.
pub fn review_heights<'a>(
    paths: impl IntoIterator<Item = &'a Path>,
    height_m: f64,
    notices: &mut Notices,
) {
    let named: Vec<(&Path, Vec<f64>)> = paths
        .into_iter()
        .map(|path| (path, heights_in_name_m(path)))
        .filter(|(_, heights_m)| !heights_m.is_empty())
        .collect();
    for (path, heights_m) in named.iter().filter(|(_, heights_m)| !heights_m.contains(&height_m)) {
        let named_m = heights_m[0];
        let remedy = match named.iter().find(|(_, others_m)| !others_m.contains(&named_m)) {
            Some((other, others_m)) => {
                format!("{} says {} m: give layers of one height.", other.display(), others_m[0])
            }
            None => format!("If the name is right, set height_m = {named_m} under [atlas]."),
        };
        let path = path.display();
        let message =
            format!("{path} is read as the wind at {height_m} m, but its name says {named_m} m.");
        notices.warn(ATLAS_HEIGHT, format!("{message} {remedy}"));
    }
}

/// The atlas's layers run from 10 to 200 m. A "250m" in a name is its pixel size.
fn heights_in_name_m(path: &Path) -> Vec<f64> {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let words = name.split(|c: char| !c.is_alphanumeric());
    let numbers = words.filter_map(|word| {
        word.strip_suffix('m')?.trim_start_matches(char::is_alphabetic).parse().ok()
    });
    numbers.filter(|height_m| (10.0..=200.0).contains(height_m)).collect()
}
