//! Which column of a buoy's or a hindcast's table is the significant wave height.

use offing_cube::Logged;
use offing_sheet::{Heading, TimeKeys, Wanted};

/// All the words of a heading for the whole sea. Any other, such as `swell`, may mean a part of it.
const WORDS: &str = "hs hm vhm h swh wvht hsig sig sign significant wave waves waveheight height ht of the sea surface total spectral mean avg m metres meters cm ft feet";

/// How wave tables are read, given the config's `height_column` and its keys for the times.
pub fn table_columns(height_column: Option<String>, times: TimeKeys) -> Logged {
    let wanted = Wanted::new("the significant wave height", "height_column");
    Logged::new(wanted, rank, height_column, times)
}

/// A height that says it is the significant one beats a plain "wave height".
fn rank(heading: &Heading) -> Option<u8> {
    let name = heading.without_unit();
    let is_height = name.has("waveheight") || (name.has("wave waves") && name.has("height ht"));
    let is_significant = heading.has("hs swh wvht hsig")
        || heading.mentions(&["hm0"])
        || (name.has("sig sign significant") && name.has("height ht waveheight"));
    // `Hs_sea` is the wind's part of the sea.
    let is_whole = name.has_only(WORDS) && name.has("sea") == name.has("surface");
    match () {
        () if is_whole && is_significant => Some(0),
        () if is_whole && is_height && !name.has("mean avg") => Some(1),
        () => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_height_of_the_whole_sea_is_ranked() {
        let ranks = |texts: &[&str], expected| {
            texts
                .iter()
                .for_each(|text| assert_eq!(rank(&Heading::new(text, "")), expected, "{text}"));
        };
        ranks(
            &["significant_wave_height_0", "Sig. Wave Ht (ft)", "Hm0_m", "Wave height (Hs)"],
            Some(0),
        );
        ranks(&["waveheight", "wave_height (m)", "WaveHeight"], Some(1));
        ranks(
            &["Hmax", "VHM0_WW", "Hs_sea", "swell_wave_height", "Mean wave height", "height", "H"],
            None,
        );
    }
}
