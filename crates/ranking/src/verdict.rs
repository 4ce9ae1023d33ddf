/// How a zone stands to the limits that it was held to.
///
/// ```
/// let mut verdict = offing_ranking::Verdict::default();
/// verdict.at_least("min_speed_ms", Some(7.1_f32.into()), 7.1);
/// assert_eq!(verdict.passes(), Some(true));
/// verdict.at_most("max_grid_km", None, 50.0);
/// assert_eq!(verdict.passes(), None);
/// verdict.at_most("max_depth_m", Some(61.0), 60.0);
/// assert_eq!((verdict.passes(), verdict.fails()), (Some(false), &["max_depth_m"][..]));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Verdict {
    fails: Vec<&'static str>,
    untested: Vec<&'static str>,
}

impl Verdict {
    /// Tests a lower limit, if the figure is known.
    pub fn at_least(&mut self, name: &'static str, figure: Option<f64>, bound: f64) {
        self.test(name, figure, |figure| figure >= bound as f32);
    }

    /// Tests an upper limit, if the figure is known.
    pub fn at_most(&mut self, name: &'static str, figure: Option<f64>, bound: f64) {
        self.test(name, figure, |figure| figure <= bound as f32);
    }

    /// Fails it for a reason other than a limit.
    pub fn fail(&mut self, name: &'static str) {
        self.fails.push(name);
    }

    /// `None` when no limit is missed but one could not be tested.
    pub fn passes(&self) -> Option<bool> {
        let is_settled = !self.fails.is_empty() || self.untested.is_empty();
        is_settled.then_some(self.fails.is_empty())
    }

    /// What it missed, in the order tested.
    pub fn fails(&self) -> &[&'static str] {
        &self.fails
    }

    /// The limits whose figure is unknown.
    pub fn untested(&self) -> &[&'static str] {
        &self.untested
    }

    /// In a raster's own precision, so that a flat 7.1 m/s meets a limit of 7.1.
    fn test(&mut self, name: &'static str, figure: Option<f64>, is_met: impl Fn(f32) -> bool) {
        match figure.filter(|figure| figure.is_finite()) {
            Some(figure) if is_met(figure as f32) => {}
            Some(_) => self.fails.push(name),
            None => self.untested.push(name),
        }
    }
}
