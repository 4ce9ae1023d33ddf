//! Wording that messages share.

use std::fmt::Display;

use crate::spelling::slip;

/// The known name that `typed` is a misspelling of, if there is one.
///
/// ```
/// use offing_core::text::nearest;
///
/// assert_eq!(nearest("hub_hight", ["model", "hub_height_m"]), Some("hub_height_m"));
/// assert_eq!(nearest("min_height_m", ["model", "hub_height_m"]), None);
/// ```
pub fn nearest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let slips = known.into_iter().filter_map(|name| Some((slip(typed, name)?, name)));
    slips.min_by_key(|(distance, _)| *distance).map(|(_, name)| name)
}

/// Items joined by commas, cut short after `most`.
///
/// ```
/// assert_eq!(offing_core::text::list(1..=5, 3), "1, 2, 3 and 2 more");
/// ```
pub fn list<T: Display>(items: impl IntoIterator<Item = T>, most: usize) -> String {
    let mut items = items.into_iter();
    let shown: Vec<String> = items.by_ref().take(most).map(|item| item.to_string()).collect();
    match items.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// A number with its noun: "1 year", "3 years".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The ISO code of the currency that a label or a heading names, if it is a usual one.
///
/// ```
/// use offing_core::text::currency_in;
///
/// assert_eq!(["Price [€/MWh]", "us$", "DKK 2020"].map(currency_in), ["EUR", "USD", "DKK"].map(Some));
/// assert_eq!(["Europe", "A$"].map(currency_in), [None; 2]);
/// ```
pub fn currency_in(text: &str) -> Option<&'static str> {
    const CODES: &str = "EUR USD GBP DKK NOK SEK PLN CHF CZK HUF RON BGN UAH TRY ISK AUD CAD NZD \
                         JPY KRW CNY TWD INR VND BRL ZAR DZD MAD";
    let text = text.to_uppercase().replace('€', " EUR ").replace('£', " GBP ");
    text.split(|letter: char| !letter.is_alphabetic() && letter != '$').find_map(
        |word| match word {
            "$" | "US$" | "DOLLAR" | "DOLLARS" => Some("USD"),
            "EURO" | "EUROS" => Some("EUR"),
            _ => CODES.split(' ').find(|code| *code == word),
        },
    )
}

/// The first of some cells, and how many more there are.
///
/// ```
/// let cells = [3.0, 3.25].map(|lon| offing_core::LonLat { lon, lat: 55.0 });
/// assert_eq!(offing_core::text::some_cells(&cells), "the cell at 3.00E 55.00N and 1 other");
/// ```
pub fn some_cells(cells: &[crate::LonLat]) -> String {
    match cells {
        [] => "no cell".to_owned(),
        [only] => format!("the cell at {only}"),
        [first, others @ ..] => format!("the cell at {first} and {}", count(others.len(), "other")),
    }
}

/// Ascending years, with runs joined.
///
/// ```
/// assert_eq!(offing_core::text::years([1997, 1998, 1999, 2004]), "1997-1999, 2004");
/// ```
pub fn years(years: impl IntoIterator<Item = i32>) -> String {
    let years: Vec<i32> = years.into_iter().collect();
    let runs = years.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => list(run, 1),
    });
    list(runs, usize::MAX)
}
