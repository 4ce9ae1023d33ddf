//! What the store's answers mean.

use serde_json::Value;

pub(super) struct Reply {
    pub(super) status: u16,
    /// Null when the body is not JSON.
    pub(super) json: Value,
}

/// Why the store does not do what was asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Refusal {
    Key,
    Licence,
    /// The dataset is closed for a time, as during maintenance.
    Disabled,
    Cost,
    QueueFull,
    /// None of the period has been published.
    TooRecent,
    Invalid,
    NotFound,
    Other,
}

impl Reply {
    pub(super) fn is_success(&self) -> bool {
        (200..300).contains(&self.status)
    }

    pub(super) fn refusal(&self) -> Refusal {
        let text = self.explanation().to_lowercase();
        let title = self.json["title"].as_str().unwrap_or_default().to_lowercase();
        match self.status {
            401 => Refusal::Key,
            403 if title.contains("cost limit") => Refusal::Cost,
            403 if title.contains("licen") || text.contains("not accepted") => Refusal::Licence,
            _ if text.contains("temporarily limited") => Refusal::QueueFull,
            // Its reason is free text, so only the lack of a title of its own tells it apart.
            403 if title == "permission denied" && self.json["detail"].is_string() => {
                Refusal::Disabled
            }
            _ if is_too_recent(&text) => Refusal::TooRecent,
            400 | 422 if !title.contains("job") => Refusal::Invalid,
            404 | 410 => Refusal::NotFound,
            _ => Refusal::Other,
        }
    }

    /// The store's announcements, such as of maintenance.
    pub(super) fn notices(&self) -> impl Iterator<Item = &str> {
        let lists = [&self.json["messages"], &self.json["metadata"]["datasetMetadata"]["messages"]];
        let items = lists.into_iter().filter_map(Value::as_array).flatten();
        items.filter_map(|item| item["content"].as_str()).chain(self.json["message"].as_str())
    }

    /// The store's own words. They may hold the key.
    pub(super) fn explanation(&self) -> String {
        let parts = ["title", "detail", "traceback"].map(|name| match &self.json[name] {
            Value::Null => String::new(),
            Value::String(text) => text.trim().to_owned(),
            other => other.to_string(),
        });
        let mut parts: Vec<String> = parts.into_iter().filter(|part| !part.is_empty()).collect();
        parts.dedup();
        if parts.is_empty() { format!("HTTP {}", self.status) } else { parts.join(": ") }
    }
}

pub(super) fn is_too_recent(text: &str) -> bool {
    let text = text.to_lowercase();
    ["available yet", "not yet available", "latest date available", "under embargo"]
        .iter()
        .any(|w| text.contains(w))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn errors_that_share_a_status_are_told_apart() {
        let job = |title, traceback| json!({"title": title, "traceback": traceback});
        for (status, json, expected) in [
            (403, json!({"title": "required licences not accepted"}), Refusal::Licence),
            (403, json!({"title": "cost limits exceeded"}), Refusal::Cost),
            (
                403,
                json!({"title": "permission denied", "detail": "New licence"}),
                Refusal::Disabled,
            ),
            (403, Value::Null, Refusal::Other),
            (422, json!({"detail": [{"msg": "no such day"}]}), Refusal::Invalid),
            (400, job("The job has failed", "MARS error"), Refusal::Other),
            (400, job("The job has been rejected", "is temporarily limited"), Refusal::QueueFull),
            (400, job("The job has failed", "None of it is available yet"), Refusal::TooRecent),
        ] {
            assert_eq!(Reply { status, json }.refusal(), expected);
        }
    }
}
