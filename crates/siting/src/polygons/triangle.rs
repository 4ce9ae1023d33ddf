//! A triangle among pixels and lines, in the pixels' own coordinates.

pub(super) type Point = [f64; 2];

/// In pixels, or square pixels: what is nearer than this touches.
pub(super) const TOUCHING: f64 = 1e-7;

/// Its corners have a positive [`turn`], or none.
#[derive(Clone, Copy)]
pub(super) struct Triangle(pub(super) [Point; 3]);

impl Triangle {
    pub(super) fn area(&self) -> f64 {
        turn(self.0).abs() / 2.0
    }

    /// Whether every pixel that reaches into it is open. `is_open` takes a column and a row.
    pub(super) fn lies_on(&self, is_open: impl Fn([usize; 2]) -> bool) -> bool {
        let [columns, rows] = self
            .extent()
            .map(|[low, high]| (low + TOUCHING) as usize..(high - TOUCHING).ceil() as usize);
        let is_beside = |[column, row]: [usize; 2]| {
            let corners = [[0, 0], [1, 0], [0, 1], [1, 1]]
                .map(|[x, y]| [(column + x) as f64, (row + y) as f64]);
            self.sides()
                .iter()
                .any(|&[from, to]| corners.iter().all(|own| turn([from, to, *own]) <= TOUCHING))
        };
        let mut pixels = rows.flat_map(|row| columns.clone().map(move |column| [column, row]));
        pixels.all(|own| is_open(own) || is_beside(own))
    }

    /// Whether any of some lines crosses it, or starts in it other than at a corner.
    pub(super) fn meets(&self, lines: impl Iterator<Item = [Point; 2]>) -> bool {
        let (sides, extent) = (self.sides(), self.extent());
        let is_near = |[from, to]: &[Point; 2]| {
            (0..2).all(|axis| {
                from[axis].max(to[axis]) >= extent[axis][0] - TOUCHING
                    && from[axis].min(to[axis]) <= extent[axis][1] + TOUCHING
            })
        };
        let holds =
            |point: Point| sides.iter().all(|&[from, to]| turn([from, to, point]) >= -TOUCHING);
        let parts =
            |[p, q]: [Point; 2], [r, s]: [Point; 2]| turn([p, q, r]) * turn([p, q, s]) < -TOUCHING;
        lines.filter(is_near).any(|line @ [from, _]| {
            (!self.0.contains(&from) && holds(from))
                || sides.iter().any(|side| parts(*side, line) && parts(line, *side))
        })
    }

    fn sides(&self) -> [[Point; 2]; 3] {
        [0, 1, 2].map(|own| [self.0[own], self.0[(own + 1) % 3]])
    }

    /// The least and the greatest, on each axis.
    fn extent(&self) -> [[f64; 2]; 2] {
        [0, 1]
            .map(|axis| self.0.map(|own| own[axis]))
            .map(|[a, b, c]| [a.min(b).min(c), a.max(b).max(c)])
    }
}

/// Twice the area of three points; positive where they turn as a shell does round its inside.
pub(super) fn turn([a, b, c]: [Point; 3]) -> f64 {
    cross(step(a, b), step(b, c))
}

pub(super) fn step(from: Point, to: Point) -> Point {
    [to[0] - from[0], to[1] - from[1]]
}

pub(super) fn cross(a: Point, b: Point) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}
