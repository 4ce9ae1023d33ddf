//! A chart with two axes.

use maud::{Markup, html};

use super::names::{Area, cut_to, touch};
use super::{Colour, extent, figure, path, px, round_step, stepped};

const SIZE: [f64; 2] = [360.0, 230.0];
const LEFT: f64 = 60.0;
const RIGHT: f64 = 344.0;
const TOP: f64 = 10.0;
const BOTTOM: f64 = 190.0;

pub(crate) struct Axis {
    title: String,
    range: [f64; 2],
    ticks: Vec<(f64, String)>,
}

impl Axis {
    /// An axis with round ends that takes in all the values.
    pub(crate) fn over(title: &str, values: impl IntoIterator<Item = f64>) -> Axis {
        let [low, high] = extent(values).unwrap_or([0.0, 1.0]);
        let step = round_step(((high - low) / 6.0).max(high.abs() / 100.0).max(1e-9));
        let first = (low / step).floor();
        let last = (high / step - 1e-9).ceil().max(first + 1.0);
        let ticks = (first as i64..=last as i64).map(|tick| tick as f64 * step);
        let ticks = ticks.map(|tick| (tick, stepped(tick, step))).collect();
        Axis { title: title.to_owned(), range: [first * step, last * step], ticks }
    }

    pub(crate) fn from_zero(title: &str, values: impl IntoIterator<Item = f64>) -> Axis {
        Axis::over(title, values.into_iter().chain([0.0]))
    }

    /// An axis with ticks of the caller's choice.
    pub(crate) fn marked(
        title: &str,
        range: [f64; 2],
        ticks: impl IntoIterator<Item = (f64, String)>,
    ) -> Axis {
        Axis { title: title.to_owned(), range, ticks: ticks.into_iter().collect() }
    }

    /// January is 1.
    pub(crate) fn months() -> Axis {
        let initials = "JFMAMJJASOND".chars().map(String::from);
        Axis::marked("Month", [0.5, 12.5], (1..=12).map(f64::from).zip(initials))
    }

    fn share(&self, value: f64) -> f64 {
        (value - self.range[0]) / (self.range[1] - self.range[0])
    }
}

pub(crate) struct Plot {
    x: Axis,
    y: Axis,
    marks: Vec<Markup>,
    keys: Vec<(Colour, String)>,
}

impl Plot {
    pub(crate) fn new(x: Axis, y: Axis) -> Plot {
        Plot { x, y, marks: Vec::new(), keys: Vec::new() }
    }

    /// Adds a colour to the legend.
    pub(crate) fn key(&mut self, colour: Colour, label: &str) -> &mut Plot {
        self.keys.push((colour, label.to_owned()));
        self
    }

    pub(crate) fn line(&mut self, colour: Colour, points: &[[f64; 2]]) -> &mut Plot {
        self.mark(html! { path.line stroke=(colour) d=(self.through(points)) {} })
    }

    pub(crate) fn dashed(&mut self, colour: Colour, points: &[[f64; 2]]) -> &mut Plot {
        self.mark(html! { path.line.dashed stroke=(colour) d=(self.through(points)) {} })
    }

    pub(crate) fn dots(&mut self, colour: Colour, points: &[[f64; 2]]) -> &mut Plot {
        let dots: String = points.iter().map(|point| self.through(&[*point]) + "h0").collect();
        self.mark(html! { path.dots stroke=(colour) d=(dots) {} })
    }

    /// Names points, the first ones first, wherever a name is clear of the others and of the frame.
    pub(crate) fn names<'a>(
        &mut self,
        named: impl Iterator<Item = ([f64; 2], &'a str)>,
    ) -> &mut Plot {
        const LETTER: [f64; 2] = [6.6, 12.0];
        const LONGEST: usize = 18;
        let named: Vec<_> = named.map(|(point, name)| (self.place(point), name)).collect();
        let mut taken: Vec<Area> =
            named.iter().map(|([x, y], _)| [x - 3.0, y - 3.0, x + 3.0, y + 3.0]).collect();
        for ([x, y], name) in named {
            let text = cut_to(name, LONGEST);
            let width = LETTER[0]
                * text.chars().map(|own| if own.len_utf8() > 2 { 2.0 } else { 1.0 }).sum::<f64>();
            let corners =
                [[6.0, -6.0], [-6.0 - width, -6.0], [-width / 2.0, -18.0], [-width / 2.0, 6.0]];
            let boxes = corners.map(|[east, south]| {
                [x + east, y + south, x + east + width, y + south + LETTER[1]]
            });
            let is_clear = |own: &Area| {
                own[0] > LEFT
                    && own[2] < SIZE[0]
                    && own[1] > 0.0
                    && own[3] < BOTTOM
                    && !taken.iter().any(|other| touch(own, other))
            };
            if let Some(own) = boxes.into_iter().find(is_clear) {
                self.mark(html! { text.halo x=(px(own[0].midpoint(own[2]))) y=(px(own[3] - 2.0)) { (text) } });
                taken.push(own);
            }
        }
        self
    }

    /// Boxes, each between two corners.
    pub(crate) fn boxes(
        &mut self,
        colour: Colour,
        boxes: impl IntoIterator<Item = [[f64; 2]; 2]>,
    ) -> &mut Plot {
        let outline = |corners: [[f64; 2]; 2]| {
            let [[x0, y0], [x1, y1]] = corners.map(|corner| self.place(corner).map(px));
            format!("M{x0} {y0}V{y1}H{x1}V{y0}Z")
        };
        let data: String = boxes.into_iter().map(outline).collect();
        self.mark(html! { path fill=(colour) d=(data) {} })
    }

    /// Bars from 0, each `width` wide on the x axis.
    pub(crate) fn bars(&mut self, colour: Colour, width: f64, tops: &[[f64; 2]]) -> &mut Plot {
        self.boxes(
            colour,
            tops.iter().map(|&[x, y]| [[x - width / 2.0, 0.0], [x + width / 2.0, y]]),
        )
    }

    pub(crate) fn figure(&self, title: &str) -> Markup {
        let ys = self.y.ticks.iter().map(|(tick, label)| (px(self.place([0.0, *tick])[1]), label));
        let rules: String = ys.clone().map(|(y, _)| format!("M{LEFT} {y}H{RIGHT}")).collect();
        let picture = html! {
            svg viewBox={ "0 0 " (SIZE[0]) " " (SIZE[1]) } role="img" aria-label=(title) {
                path.rule d=(rules) {}
                @for mark in &self.marks { (mark) }
                path.axis d={ "M" (LEFT) " " (TOP) "V" (BOTTOM) "H" (RIGHT) } {}
                g.end { @for (y, label) in ys { text x=(LEFT - 5.0) y=(px(y + 4.0)) { (label) } } }
                @for (tick, label) in &self.x.ticks {
                    text x=(px(self.place([*tick, 0.0])[0])) y=(BOTTOM + 18.0) { (label) }
                }
                text x=((LEFT + RIGHT) / 2.0) y=(SIZE[1] - 6.0) { (self.x.title) }
                text transform={ "translate(12 " ((TOP + BOTTOM) / 2.0) ")rotate(-90)" } { (self.y.title) }
            }
        };
        figure(title, &picture, &self.keys)
    }

    fn mark(&mut self, mark: Markup) -> &mut Plot {
        self.marks.push(mark);
        self
    }

    fn through(&self, points: &[[f64; 2]]) -> String {
        path(points.iter().map(|point| self.place(*point)))
    }

    fn place(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        [LEFT + self.x.share(x) * (RIGHT - LEFT), BOTTOM - self.y.share(y) * (BOTTOM - TOP)]
    }
}
