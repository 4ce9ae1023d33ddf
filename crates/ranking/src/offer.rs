use std::cmp::Ordering;

/// What one turbine offers at a zone.
///
/// ```
/// use offing_ranking::Offer;
///
/// let too_low = Offer::new(0.6).clearing(Some(false));
/// assert_eq!(Offer::best(&[too_low, Offer::new(0.4), Offer::new(0.4)]), Some(1));
/// assert_eq!(Offer::best(&[Offer::new(0.6), Offer::new(0.4).with_farm(true)]), Some(1));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Offer {
    clears: Option<bool>,
    has_farm: bool,
    merit: Option<f64>,
    net_cf: f64,
}

impl Offer {
    /// Capacity factor picks the turbine in a zone that lacks the figure that ranks.
    pub fn new(net_cf: f64) -> Offer {
        Offer { clears: None, has_farm: false, merit: None, net_cf }
    }

    /// The figure that ranks. Higher is better.
    #[must_use]
    pub fn with_merit(self, merit: Option<f64>) -> Offer {
        Offer { merit, ..self }
    }

    /// A turbine whose farm does not fit comes after all whose farms do.
    #[must_use]
    pub fn with_farm(self, has_farm: bool) -> Offer {
        Offer { has_farm, ..self }
    }

    /// One that is known not to clear the waves is never the best.
    #[must_use]
    pub fn clearing(self, clears: Option<bool>) -> Offer {
        Offer { clears, ..self }
    }

    /// The index of the best. The first of a tie wins.
    pub fn best(offers: &[Offer]) -> Option<usize> {
        let worth = |index: &usize| {
            let Offer { has_farm, merit, net_cf, .. } = offers[*index];
            (has_farm, merit, net_cf)
        };
        let clearing = (0..offers.len()).rev().filter(|index| offers[*index].clears != Some(false));
        clearing.max_by(|a, b| worth(a).partial_cmp(&worth(b)).unwrap_or(Ordering::Equal))
    }
}
