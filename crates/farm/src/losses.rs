/// The losses that the wake model does not give, with their defaults for a farm. These are rounded
/// from the fixed-bottom example of NREL's WAVES.
pub const USUAL_LOSSES: [(&str, f64); 6] = [
    ("blockage", 0.0),
    ("availability", 0.05),
    ("electrical", 0.035),
    ("turbine", 0.01),
    ("environmental", 0.016),
    ("curtailment", 0.0),
];

/// A farm's yield, from gross to net.
#[derive(Clone, Debug)]
pub struct Losses {
    /// Before any loss.
    pub gross_gwh: f64,
    /// In the order in which they are taken.
    pub items: Vec<Loss>,
}

/// One loss.
#[derive(Clone, Copy, Debug)]
pub struct Loss {
    /// What it is.
    pub name: &'static str,
    /// Its share of what the losses before it leave.
    pub share: f64,
    /// The yearly energy that it takes.
    pub lost_gwh: f64,
    /// What it leaves.
    pub remaining_gwh: f64,
}

impl Losses {
    /// Takes each share from what the others leave, so that nothing is lost twice.
    ///
    /// ```
    /// let losses = offing_farm::Losses::of(100.0, [("wake", 0.5), ("electrical", 0.25)]);
    /// assert_eq!((losses.items[1].lost_gwh, losses.net_gwh(), losses.total()), (12.5, 37.5, 0.625));
    /// ```
    pub fn of(gross_gwh: f64, shares: impl IntoIterator<Item = (&'static str, f64)>) -> Losses {
        let items = shares.into_iter().scan(gross_gwh, |remaining_gwh, (name, share)| {
            let lost_gwh = *remaining_gwh * share;
            *remaining_gwh -= lost_gwh;
            Some(Loss { name, share, lost_gwh, remaining_gwh: *remaining_gwh })
        });
        Losses { gross_gwh, items: items.collect() }
    }

    /// From the power without wakes, with the farm's own, and with other farms' too.
    pub(crate) fn of_wakes(gross_gwh: f64, [free, alone, among]: [f64; 3]) -> Losses {
        let lost = |before: f64, after: f64| unless_rounding(1.0 - after / before);
        Losses::of(gross_gwh, [("wake", lost(free, alone)), ("external_wake", lost(alone, among))])
    }

    /// The yearly energy in a share of what the farm's own wakes leave.
    pub fn external_gwh(&self, share: f64) -> f64 {
        self.gross_gwh * (1.0 - self.share("wake").unwrap_or(0.0)) * share
    }

    /// After every loss: the P50.
    pub fn net_gwh(&self) -> f64 {
        self.items.last().map_or(self.gross_gwh, |last| last.remaining_gwh)
    }

    /// The share lost in all.
    pub fn total(&self) -> f64 {
        offing_turbine::combined_loss(self.items.iter().map(|item| item.share))
    }

    /// One loss's share.
    pub fn share(&self, name: &str) -> Option<f64> {
        self.items.iter().find(|item| item.name == name).map(|item| item.share)
    }
}

/// Powers are in single precision, so a share under a millionth is rounding. So is 0 over 0.
pub(crate) fn unless_rounding(share: f64) -> f64 {
    if share.abs() > 1e-6 { share } else { 0.0 }
}
