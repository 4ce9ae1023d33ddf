//! A study in five steps: survey, design, appraise, decide and publish. No formula lives here.
//!
//! Each folder is a step, beside `config` and `inputs`, and imports only those before it. The files
//! beside this one are the commands, which put the steps in order.

mod config;
mod inputs;

mod appraise;
mod decide;
mod design;
mod publish;
mod survey;

mod check;
mod diff;
mod fetch;
mod map;
mod options;
mod progress;
mod rotor;
mod run;
mod scenarios;
mod steps;
mod stopwatch;
mod submit;
mod task;
mod template;
mod warnings;

pub use check::{Checked, check, check_with};
pub use config::schema;
pub use diff::{Diff, diff};
pub use fetch::{fetch, fetch_with};
pub use offing_slurm::given_cpus;
pub use options::Options;
pub use progress::Progress;
pub use publish::Outcome;
pub use rotor::rotor;
pub use run::run;
pub use submit::{Submitted, submit};
pub use task::task;
pub use template::{country_template, template};
pub use warnings::WARNINGS;

#[cfg(test)]
mod reference_pages;
#[cfg(test)]
mod samples;
