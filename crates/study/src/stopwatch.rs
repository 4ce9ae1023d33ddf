use std::time::Instant;

use serde_json::{Map, Value, json};

/// The seconds that each stage took.
pub(crate) struct Stopwatch {
    lap_start: Instant,
    laps: Map<String, Value>,
}

impl Stopwatch {
    pub(crate) fn start() -> Stopwatch {
        Stopwatch { lap_start: Instant::now(), laps: Map::new() }
    }

    /// Ends a stage and starts the next.
    pub(crate) fn lap(&mut self, stage: &str) {
        let seconds =
            std::mem::replace(&mut self.lap_start, Instant::now()).elapsed().as_secs_f64();
        self.laps.insert(stage.to_owned(), json!((seconds * 1000.0).round() / 1000.0));
    }

    pub(crate) fn seconds(self) -> Value {
        Value::Object(self.laps)
    }
}
