//! Texts on a map, none of which touches another.

use maud::{Markup, html};

use crate::draw::names::{Area, touch};
use crate::draw::px;

/// Of a line, and of a digit, at the size that the style sheet gives them on a phone.
const LINE_PX: f64 = 22.0;
const DIGIT_PX: f64 = 14.0;

/// A phone does not show the names of places, so they take only this share of that size.
const PLACE_SIZE: f64 = 0.6;
pub(super) const PLACE: &str = "place";

pub(super) struct Labels {
    /// The picture's width and height.
    size: [f64; 2],
    /// What a label must keep out of.
    pub(super) taken: Vec<Area>,
    pub(super) marks: Vec<Markup>,
}

impl Labels {
    pub(super) fn new(size: [f64; 2]) -> Labels {
        Labels { size, taken: Vec::new(), marks: Vec::new() }
    }

    /// Writes a text about a point, unless it would touch another or leave the map.
    pub(super) fn at(&mut self, [x, y]: [f64; 2], text: &str, class: &str) -> bool {
        self.write([x, y], 0.5, text, class, &[])
    }

    /// The same beside something, on a side where it touches none of `others` either.
    pub(super) fn beside(
        &mut self,
        [left, top, right, bottom]: Area,
        text: &str,
        class: &str,
        others: &[Area],
    ) -> bool {
        let (x, y, reach) =
            (left.midpoint(right), top.midpoint(bottom), size(class) * LINE_PX / 2.0 + 1.0);
        let (above, below) = (top - reach, bottom + reach);
        let spots = [
            ([x, above], 0.5),
            ([right + 4.0, y], 0.0),
            ([left - 4.0, y], 1.0),
            ([x, below], 0.5),
            ([left, above], 0.0),
            ([right, above], 1.0),
            ([left, below], 0.0),
            ([right, below], 1.0),
        ];
        spots.into_iter().any(|(spot, before)| self.write(spot, before, text, class, others))
    }

    /// `before` is the share of the text that lies left of the point.
    fn write(
        &mut self,
        [x, y]: [f64; 2],
        before: f64,
        text: &str,
        class: &str,
        others: &[Area],
    ) -> bool {
        let (width, half_height) = (size(class) * width_px(text), size(class) * LINE_PX / 2.0);
        let own =
            [x - before * width, y - half_height, x + (1.0 - before) * width, y + half_height];
        let fits =
            own[0] >= 0.0 && own[1] >= 0.0 && own[2] <= self.size[0] && own[3] <= self.size[1];
        let is_free = fits && !self.taken.iter().chain(others).any(|other| touch(&own, other));
        if is_free {
            self.taken.push(own);
            let anchor = [" left", "", " right"][(before * 2.0) as usize];
            self.marks.push(
                html! { text class={ "halo " (class) (anchor) } x=(px(x)) y=(px(y)) { (text) } },
            );
        }
        is_free
    }
}

/// No less than a bold text takes in the widest of the usual fonts.
pub(super) fn width_px(text: &str) -> f64 {
    let digits = |letter: char| match letter {
        'i' | 'j' | 'l' | 'I' | 'f' | 't' | 'r' | ' ' | '.' | ',' | '\'' | '-' | '°' => 0.65,
        'm' | 'w' | 'M' | 'W' | '@' | '%' => 1.6,
        'a'..='z' | '0'..='9' => 1.0,
        '\u{2e80}'.. => 1.6,
        _ => 1.25,
    };
    text.chars().map(digits).sum::<f64>() * DIGIT_PX
}

fn size(class: &str) -> f64 {
    if class == PLACE { PLACE_SIZE } else { 1.0 }
}
