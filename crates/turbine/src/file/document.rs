//! A YAML document as a flat list of nodes. An alias points to its node and is never expanded.

use std::collections::HashMap;

use offing_core::{Error, Result};
use saphyr_parser::{Event, Parser};

use super::{finite, quoted};

pub(super) struct Document(Vec<Node>);

impl Document {
    pub(super) fn parse(text: &str) -> Result<Self> {
        let mut nodes: Vec<Node> = Vec::new();
        let (mut open, mut anchors) = (Vec::<usize>::new(), HashMap::new());
        for event in Parser::new_from_str(text) {
            let (event, span) = event.map_err(|error| {
                let cause = format!("this is not valid YAML: {}", error.info());
                Error::input(cause, CORRECT).at(format!("line {}", error.marker().line()))
            })?;
            let line = span.start.line();
            let refuse = |cause: &str| Error::input(cause, ONE_TURBINE).at(format!("line {line}"));
            let (kind, anchor) = match event {
                Event::Scalar(text, _, anchor, _) => (Kind::Scalar(text.into_owned()), anchor),
                Event::SequenceStart(anchor, _) => (Kind::List, anchor),
                Event::MappingStart(anchor, _) => (Kind::Map, anchor),
                Event::Alias(anchor) => {
                    let (&parent, &target) = (open.last().zip(anchors.get(&anchor)))
                        .ok_or_else(|| refuse("an alias has no anchor"))?;
                    nodes[parent].children.push(target);
                    continue;
                }
                Event::SequenceEnd | Event::MappingEnd => {
                    open.pop();
                    continue;
                }
                Event::StreamEnd => break,
                _ => continue,
            };
            let index = nodes.len();
            if open.len() >= MOST_DEPTH || index >= MOST_NODES {
                return Err(refuse(&format!(
                    "the YAML is over the limit of {MOST_DEPTH} levels or {MOST_NODES} values"
                )));
            }
            match open.last() {
                Some(&parent) => nodes[parent].children.push(index),
                None if index > 0 && kind == Kind::Map => {
                    return Err(refuse("a second YAML document starts here"));
                }
                None => {}
            }
            if !matches!(kind, Kind::Scalar(_)) {
                open.push(index);
            }
            anchors.insert(anchor, index);
            nodes.push(Node { kind, line, children: Vec::new() });
        }
        Ok(Self(nodes))
    }

    /// Whether there is a value at a path of keys such as `performance.rated_power`.
    pub(super) fn has(&self, path: &str) -> Result<bool> {
        Ok(self.find(path)?.is_some())
    }

    pub(super) fn text(&self, path: &str) -> Result<Option<&str>> {
        Ok(self.find(path)?.and_then(Node::text))
    }

    pub(super) fn number(&self, path: &str) -> Result<Option<f64>> {
        self.find(path)?.map(|node| node.number(path)).transpose()
    }

    pub(super) fn numbers(&self, path: &str) -> Result<Vec<f64>> {
        match self.find(path)? {
            Some(Node { kind: Kind::List, children, .. }) => {
                children.iter().map(|&child| self.0[child].number(path)).collect()
            }
            Some(node) => Err(node.refuse(format!("{path} is not a list of numbers"))),
            None => Err(Error::input(format!("{path} is missing"), CORRECT)),
        }
    }

    fn find(&self, path: &str) -> Result<Option<&Node>> {
        let mut node = self.0.first();
        for key in path.split('.') {
            let Some(map) = node else { break };
            node = self.member(map, key)?;
        }
        Ok(node.filter(|node| !matches!(node.text(), Some("" | "~" | "null"))))
    }

    /// Looks in the map, then in those that it merges with `<<`.
    fn member<'a>(&'a self, map: &'a Node, key: &str) -> Result<Option<&'a Node>> {
        let mut waiting = vec![map];
        for _ in 0..MOST_DEPTH {
            let Some(node) = waiting.pop() else { break };
            if node.kind == Kind::List && !std::ptr::eq(node, map) {
                waiting.extend(node.children.iter().take(MOST_DEPTH).rev().map(|&i| &self.0[i]));
            } else if node.kind == Kind::Map {
                let values = |key| {
                    let pairs = node.children.chunks_exact(2);
                    pairs
                        .filter(move |pair| self.0[pair[0]].text() == Some(key))
                        .map(|pair| &self.0[pair[1]])
                };
                let mut found = values(key);
                match (found.next(), found.next()) {
                    (_, Some(again)) => return Err(again.refuse(format!("{key} is given twice"))),
                    (Some(value), None) => return Ok(Some(value)),
                    _ => waiting.extend(values("<<").next()),
                }
            }
        }
        Ok(None)
    }
}

const MOST_DEPTH: usize = 64;
const MOST_NODES: usize = 500_000;
const CORRECT: &str = "Correct it. If the file was cut short, copy it again.";
const ONE_TURBINE: &str = "Give a file that describes one turbine.";

struct Node {
    kind: Kind,
    line: usize,
    /// A list's items, or a map's keys and values in turn.
    children: Vec<usize>,
}

#[derive(PartialEq)]
enum Kind {
    Scalar(String),
    List,
    Map,
}

impl Node {
    fn text(&self) -> Option<&str> {
        match &self.kind {
            Kind::Scalar(text) => Some(text),
            _ => None,
        }
    }

    fn number(&self, path: &str) -> Result<f64> {
        let digits = self.text().filter(|text| text.len() < 100).map(|text| text.replace('_', ""));
        digits.as_deref().and_then(finite).ok_or_else(|| {
            let found = self.text().map_or("a list or a map".to_owned(), quoted);
            self.refuse(format!("{path} has {found}, which is not a number"))
        })
    }

    fn refuse(&self, cause: String) -> Error {
        Error::input(cause, CORRECT).at(format!("line {}", self.line))
    }
}
