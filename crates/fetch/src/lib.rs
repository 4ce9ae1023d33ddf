//! Downloads the inputs. The only user of the network.
//!
//! The caller decides what is lacking and words it as [`Order`]s. A [`Ledger`] remembers the jobs
//! and files of earlier calls, and a [`Recipient`] checks each download before it gets its name.

mod area;
mod atlas;
mod cds;
mod cover;
mod download;
mod http;
mod ledger;
mod marine;
mod open;
mod order;
mod route;

pub use area::Area;
pub use atlas::AtlasLayer;
pub use cds::{Credentials, work_off};
pub use cover::{around, cells_near, joined};
pub use ledger::{FolderLock, LayerReceipt, Ledger, Receipt};
pub use marine::run_toolbox;
pub use open::{Pieces, Record, Scope, Source};
pub use order::{Month, Order, Product};

use std::path::{Path, PathBuf};

use offing_core::Result;

const AGAIN: &str = "Run `offing fetch` again later: it carries on from here.";

/// Takes delivery of orders.
pub trait Recipient {
    /// The folder for an order's file.
    fn folder(&self, order: &Order) -> PathBuf;
    /// Checks a whole download and moves it into place. `None` means that the provider has nothing
    /// of the order yet.
    fn receive(
        &mut self,
        ledger: &mut Ledger,
        order: &Order,
        download: Option<&Path>,
    ) -> Result<()>;
    /// Hears what is going on, a sentence at a time.
    fn say(&self, sentence: &str);
}
