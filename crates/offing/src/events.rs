//! `--format json`: one object a line on stdout, for the programs that drive Offing.

use std::io::{self, Write};
use std::path::Path;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use offing_core::{Error, Notices};
use offing_study::{Checked, Diff, Outcome, Progress};
use serde_json::{Map, Value, json};

/// Progress as events: at a stage's start and end, and at most ten times a second between.
#[derive(Default)]
pub(crate) struct ProgressEvents(Mutex<Option<Stage>>);

struct Stage {
    name: String,
    done: usize,
    total: usize,
    told: Instant,
}

pub(crate) fn note(message: &str) {
    emit("note", json!({ "message": message }));
}

pub(crate) fn notices(notices: &Notices, with_notes: bool) {
    notices.each_note().filter(|_| with_notes).for_each(|note| emit("note", json!(note)));
    notices.each_warning().for_each(|warning| emit("warning", json!(warning)));
}

pub(crate) fn done(fields: Value) {
    emit("done", fields);
}

pub(crate) fn error(error: &Error, status: u8) {
    let fields = json!({
        "status": status,
        "cause": error.cause(),
        "remedy": error.remedy(),
        "file": error.file().map(whole_path),
        "line": error.line(),
        "place": error.place(),
    });
    emit("error", fields);
}

/// The fields of `done` for `run`.
pub(crate) fn of_run(outcome: &Outcome) -> Value {
    let names = || outcome.zones.columns.iter().map(|column| column.name.to_owned());
    let zones: Vec<Map<String, Value>> = (outcome.zones.rows.iter())
        .map(|row| names().zip(row.iter().map(|value| json!(value))).collect())
        .collect();
    json!({
        "folder": whole_path(&outcome.folder),
        "name": outcome.name,
        "synthetic": outcome.synthetic,
        "cost_basis": outcome.cost_basis,
        "potential": outcome.potential,
        "stations": outcome.stations,
        "confidence": outcome.confidence,
        "finance": outcome.finance,
        "scenarios": outcome.scenarios,
        "changes": outcome.changes,
        "edits": outcome.edits,
        "zones": zones,
    })
}

/// The fields of `done` for `diff`.
pub(crate) fn of_diff(Diff { lines, mut changes, .. }: Diff) -> Value {
    changes["lines"] = json!(lines);
    changes
}

/// The fields of `done` for `check`.
pub(crate) fn of_check(checked: &Checked) -> Value {
    let table = |(heading, rows): &(String, Vec<Vec<String>>)| json!({ "heading": heading, "columns": rows.first(), "rows": rows.get(1..) });
    json!({ "title": checked.title, "tables": checked.sections.iter().map(table).collect::<Value>() })
}

impl Progress for ProgressEvents {
    fn begin(&self, what: &str, steps: usize) {
        let stage = Stage { name: what.to_owned(), done: 0, total: steps, told: Instant::now() };
        let mut current = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        // A stage with nothing to do would only make its reader divide by zero.
        *current = (steps > 0).then_some(stage);
        current.iter_mut().for_each(Stage::tell);
    }

    fn advance(&self) {
        let mut current = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(stage) = current.as_mut().filter(|stage| stage.done < stage.total) {
            stage.done += 1;
            if stage.done == stage.total || stage.told.elapsed() > Duration::from_millis(100) {
                stage.tell();
            }
        }
    }

    fn announce(&self, sentence: &str) {
        note(sentence);
    }
}

impl Stage {
    fn tell(&mut self) {
        self.told = Instant::now();
        emit("progress", json!({ "stage": self.name, "done": self.done, "total": self.total }));
    }
}

/// The reader may have another working folder.
fn whole_path(path: &Path) -> String {
    std::path::absolute(path).as_deref().unwrap_or(path).to_string_lossy().into_owned()
}

/// A reader that has gone away is no reason to abandon the work.
fn emit(event: &str, fields: Value) {
    let mut line = Map::from_iter([("event".to_owned(), json!(event))]);
    if let Value::Object(fields) = fields {
        line.extend(fields);
    }
    io::stdout().write_all(format!("{}\n", Value::Object(line)).as_bytes()).ok();
}
