use std::cmp::Ordering;

use offing_core::Value;

/// A zone in the ranking.
#[derive(Clone, Copy, Debug)]
pub struct Entrant<'a> {
    id: &'a str,
    passes: Option<bool>,
    merit: Option<f64>,
    tie_break: Option<f64>,
}

impl<'a> Entrant<'a> {
    /// `merit` is the figure that ranks. Higher is better, and an unknown one is worst.
    pub fn new(id: &'a str, passes: Option<bool>, merit: Option<f64>) -> Entrant<'a> {
        Entrant { id, passes, merit, tie_break: None }
    }

    /// The figure that parts equal merits.
    #[must_use]
    pub fn with_tie_break(self, tie_break: Option<f64>) -> Entrant<'a> {
        Entrant { tie_break, ..self }
    }

    /// Each one's rank, from 1: those that pass, then the untested, then those that fail. Within
    /// each group the merit decides, then the tie-break, then the id.
    pub fn ranks(entrants: &[Entrant]) -> Vec<usize> {
        let mut order: Vec<usize> = (0..entrants.len()).collect();
        order.sort_by(|a, b| entrants[*a].compare(&entrants[*b]));
        let mut ranks = vec![0; entrants.len()];
        (1..).zip(order).for_each(|(rank, index)| ranks[index] = rank);
        ranks
    }

    fn compare(&self, other: &Entrant) -> Ordering {
        let group = |own: &Entrant| match own.passes {
            Some(true) => 0,
            None => 1,
            Some(false) => 2,
        };
        // Figures that print alike tie, so that rounding noise never decides.
        let printed = |figure| Value::from(figure).as_f64().unwrap_or(f64::NEG_INFINITY);
        (group(self).cmp(&group(other)))
            .then_with(|| printed(other.merit).total_cmp(&printed(self.merit)))
            .then_with(|| printed(other.tie_break).total_cmp(&printed(self.tie_break)))
            .then_with(|| self.id.cmp(other.id))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn screening_comes_before_merit_and_noise_never_decides() {
        let entrants = [
            Entrant::new("fails", Some(false), Some(9.0)),
            Entrant::new("untested", None, Some(5.0)),
            Entrant::new("unknown", Some(true), None),
            Entrant::new("b", Some(true), Some(1.0 + 1e-12)),
            Entrant::new("a", Some(true), Some(1.0)),
            Entrant::new("c", Some(true), Some(1.0)).with_tie_break(Some(8.0)),
        ];
        assert_eq!(Entrant::ranks(&entrants), [6, 5, 4, 3, 2, 1]);
    }

    proptest! {
        #![proptest_config(offing_testkit::seeded(200))]

        #[test]
        fn the_order_of_the_config_does_not_matter(zones in prop::collection::vec(any::<(Option<bool>, Option<bool>)>(), 0..9)) {
            let ids = ["a", "b", "c", "d", "e", "f", "g", "h"];
            let entrant = |(id, (passes, merit)): (_, (_, Option<bool>))| Entrant::new(id, passes, merit.map(f64::from));
            let mut entrants: Vec<Entrant> = ids.into_iter().zip(zones).map(entrant).collect();
            let mut ranks = Entrant::ranks(&entrants);
            entrants.reverse();
            ranks.reverse();
            prop_assert_eq!(ranks, Entrant::ranks(&entrants));
        }
    }
}
