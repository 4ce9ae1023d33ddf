use std::num::NonZeroU16;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use offing_core::Error;

use crate::terminal::Verbosity;

const EXIT_STATUS: &str = "Exit status: 0 done; 2 the config or an input is wrong; 75 try again later; 130 or 143 \
     stopped by a signal; 1 anything else.";

/// Ranks offshore wind zones from one TOML file and open geodata.
#[derive(Parser)]
#[command(name = "offing", version, after_help = EXIT_STATUS, max_term_width = 100)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Write a small synthetic study and run it
    Demo {
        /// The folder for the study and its results
        #[arg(default_value = "offing-demo")]
        dir: PathBuf,
        #[command(flatten)]
        output: Output,
    },
    /// Write a commented config for a country's sea, or for an area
    #[command(group = clap::ArgGroup::new("area").args(["bounds", "country"]).required(true).multiple(true))]
    Init {
        /// The config to write
        #[arg(default_value = "study.toml")]
        file: PathBuf,
        /// The study area in degrees, such as 7,55,8.5,56
        #[arg(long, value_name = "W,S,E,N", value_parser = bounds, allow_hyphen_values = true)]
        bounds: Option<[f64; 4]>,
        /// Map this country's sea and find zones in it, such as IRL. With --bounds, that part alone
        #[arg(long, value_name = "ISO3")]
        country: Option<String>,
    },
    /// Validate a config and its inputs, and show what covers which zone and year
    Check {
        #[command(flatten)]
        study: Study,
        #[command(flatten)]
        output: Output,
    },
    /// Run a study and print its ranking
    Run(Run),
    /// Compare two results folders: which inputs and keys differ, and what moved
    Diff {
        /// The earlier results
        earlier: PathBuf,
        /// The later results
        later: PathBuf,
        #[command(flatten)]
        output: Output,
    },
    /// Download the inputs that a config needs and the disk lacks
    Fetch {
        #[command(flatten)]
        study: Study,
        #[command(flatten)]
        output: Output,
        /// List the requests and their sizes, and change nothing
        #[arg(long)]
        dry_run: bool,
    },
    /// Run a study on Slurm: a job array that fills the cache, and then an ordinary run
    Submit(Submit),
    /// Do one task of a submission
    #[command(hide = true)]
    Task { submission: PathBuf, index: usize },
    /// Design or analyse a rotor, and write a turbine file
    Rotor {
        /// A TOML file with a [rotor] section
        config: PathBuf,
        /// The results folder, in place of the config's `out`
        #[arg(long, value_name = "DIR")]
        out: Option<PathBuf>,
    },
    /// Print the config's JSON Schema, for editors and forms
    Schema,
    /// Write the QGIS plugin, as a zip to install
    QgisPlugin {
        /// The zip to write
        #[arg(default_value = concat!("offing-qgis-", env!("CARGO_PKG_VERSION"), ".zip"))]
        file: PathBuf,
    },
    /// List the built-in turbines
    Turbines,
    /// Print the script that makes a shell complete Offing's commands
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Write the man pages
    #[command(hide = true)]
    ManPages {
        /// The folder for them
        dir: PathBuf,
    },
}

#[derive(Args, Default)]
pub(crate) struct Study {
    /// The study's TOML file
    #[arg(default_value = "study.toml")]
    pub(crate) config: PathBuf,
    /// Override a key of the config, such as costs.discount_rate=0.07. It can be repeated
    #[arg(long, value_name = "KEY=VALUE")]
    pub(crate) set: Vec<String>,
}

#[derive(Args, Default)]
pub(crate) struct Output {
    /// With json, stdout is one JSON object a line, for another program to read
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub(crate) enum Format {
    #[default]
    Text,
    Json,
}

#[derive(Args, Default)]
pub(crate) struct Run {
    #[command(flatten)]
    pub(crate) study: Study,
    #[command(flatten)]
    pub(crate) output: Output,
    /// The results folder, in place of the config's `out`
    #[arg(long, value_name = "DIR")]
    pub(crate) out: Option<PathBuf>,
    /// How many threads to use [default: the CPUs that Slurm gave, or else every core]
    #[arg(long, value_name = "N")]
    pub(crate) threads: Option<NonZeroU16>,
    /// Neither read nor write a cache
    #[arg(long)]
    pub(crate) no_cache: bool,
    /// Stop with status 2 at any warning that the config's `allow` does not list
    #[arg(long)]
    pub(crate) strict: bool,
    /// Print nothing but warnings, errors and where edited results were kept
    #[arg(long, short)]
    pub(crate) quiet: bool,
    #[arg(long, hide = true)]
    pub(crate) submission: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Submit {
    #[command(flatten)]
    pub(crate) study: Study,
    /// Wait for the jobs, print the ranking, and end with the run's status
    #[arg(long)]
    pub(crate) wait: bool,
    /// Print the sbatch calls, and change nothing
    #[arg(long)]
    pub(crate) dry_run: bool,
    /// The results folder, in place of the config's `out`
    #[arg(long, value_name = "DIR")]
    pub(crate) out: Option<PathBuf>,
    /// Stop the run with status 2 at any warning that the config's `allow` does not list
    #[arg(long)]
    pub(crate) strict: bool,
}

impl Command {
    pub(crate) fn format(&self) -> Format {
        match self {
            Command::Run(Run { output, .. })
            | Command::Demo { output, .. }
            | Command::Check { output, .. }
            | Command::Diff { output, .. }
            | Command::Fetch { output, .. } => output.format,
            _ => Format::Text,
        }
    }

    /// A finished run has put every notice in `run.json`, so it can leave repetitions out.
    pub(crate) fn verbosity(&self, succeeded: bool) -> Verbosity {
        let is_run = matches!(self, Command::Run(_) | Command::Demo { .. });
        Verbosity {
            notes: succeeded && !matches!(self, Command::Run(Run { quiet: true, .. })),
            abridged: succeeded && is_run,
        }
    }
}

/// For a command line that does not parse.
pub(crate) fn asks_for_json() -> bool {
    let typed: Vec<_> = std::env::args_os().collect();
    typed.iter().any(|word| word == "--format=json")
        || typed.windows(2).any(|pair| pair == ["--format", "json"])
}

/// clap's message is its cause, a blank line, and then its advice.
pub(crate) fn as_error(usage: &clap::Error) -> Error {
    let text = usage.to_string();
    let (cause, advice) = text.split_once("\n\n").unwrap_or((&text, ""));
    Error::input(cause.trim_start_matches("error: "), advice.trim())
}

fn bounds(text: &str) -> Result<[f64; 4], String> {
    let numbers: Option<Vec<f64>> = text.split(',').map(|part| part.trim().parse().ok()).collect();
    numbers
        .and_then(|numbers| numbers.try_into().ok())
        .ok_or_else(|| "give four numbers, west,south,east,north, such as 7,55,8.5,56".to_owned())
}
