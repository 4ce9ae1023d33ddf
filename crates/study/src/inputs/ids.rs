//! The names by which results tell things apart.

use std::collections::HashSet;

use offing_core::{Error, Result};

use crate::config::Origin;

pub(super) fn claim_id(
    taken: &mut HashSet<String>,
    id: &str,
    noun: &str,
    origin: &Origin,
) -> Result<()> {
    match taken.insert(id.to_owned()) {
        true => Ok(()),
        false => Err(origin.blame(Error::input(
            format!("the {noun} id \"{id}\" is used twice"),
            format!("Give each {noun} an id of its own."),
        ))),
    }
}
