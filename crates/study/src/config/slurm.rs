//! `[slurm]`.

use offing_core::Result;
use offing_slurm::{OWN_OPTIONS, Settings};

use super::declare::Key;
use super::keys::slurm;
use super::section::Section;

pub(super) fn read(section: &Section) -> Result<Settings> {
    let named = [
        ("partition", section.get(slurm::PARTITION)?),
        ("account", section.get(slurm::ACCOUNT)?),
        ("time", in_form(section, slurm::TIME, is_time)?),
        ("mem", in_form(section, slurm::MEMORY, is_memory)?),
        ("cpus-per-task", section.get(slurm::CPUS)?.map(|cpus| cpus.to_string())),
    ];
    let named =
        named.into_iter().filter_map(|(option, value)| Some(format!("--{option}={}", value?)));
    Ok(Settings {
        options: named.chain(options(section, slurm::OPTIONS)?).collect(),
        run_options: options(section, slurm::RUN_OPTIONS)?,
        concurrency: section.get(slurm::CONCURRENCY)?,
        max_tasks: section.get(slurm::MAX_TASKS)?,
    })
}

fn in_form(
    section: &Section,
    key: Key<Option<String>>,
    fits: fn(&str) -> bool,
) -> Result<Option<String>> {
    let (name, examples) = (key.name, key.example);
    match section.get(key)? {
        Some(typed) if !fits(&typed) => Err(section.error(
            name,
            format!("{name} cannot be \"{typed}\""),
            format!("Write it as sbatch takes it, such as {examples}."),
        )),
        typed => Ok(typed),
    }
}

fn is_time(typed: &str) -> bool {
    typed.splitn(4, ['-', ':']).all(|part| part.parse::<u32>().is_ok())
}

/// sbatch takes a bare number as megabytes, where a user is likely to mean gigabytes.
fn is_memory(typed: &str) -> bool {
    let typed = typed.to_uppercase();
    let number = typed.trim_end_matches('B').strip_suffix(['K', 'M', 'G', 'T']);
    number.is_some_and(|number| number.parse::<u64>().is_ok())
}

fn options(section: &Section, key: Key<Vec<String>>) -> Result<Vec<String>> {
    let given = key.name;
    let check = |typed: String| {
        let (name, value) = typed.split_once(['=', ' ']).unwrap_or((&typed, ""));
        match name.strip_prefix("--").filter(|name| !name.is_empty()) {
            // sbatch takes any abbreviation.
            Some(own) if OWN_OPTIONS.iter().any(|option| option.starts_with(own)) => {
                Err(section.error(given, format!("Offing sets {name} itself"), "Leave it out."))
            }
            Some(_) if value.is_empty() => Ok(name.to_owned()),
            Some(_) if !value.contains(" --") => Ok(format!("{name}={value}")),
            _ => Err(section.error(
                given,
                format!("\"{typed}\" is not one long option of sbatch"),
                "List each with its value, such as [\"--qos=long\", \"--exclusive\"].",
            )),
        }
    };
    section.get(key)?.into_iter().map(check).collect()
}
