//! `[slurm]`.

use offing_core::Result;
use offing_slurm::{OWN_OPTIONS, Settings};

use super::section::Section;

pub(super) fn read(section: &Section) -> Result<Settings> {
    let count = |key| Ok(section.integer(key, 1..=1_000_000)?.map(|own| own as usize));
    let named = [
        ("partition", section.text("partition")?),
        ("account", section.text("account")?),
        ("time", in_form(section, "time", is_time, "\"02:00:00\" or \"1-12\"")?),
        ("mem", in_form(section, "memory", is_memory, "\"4G\" or \"1500M\"")?),
        ("cpus-per-task", count("cpus")?.map(|cpus: usize| cpus.to_string())),
    ];
    let named =
        named.into_iter().filter_map(|(option, value)| Some(format!("--{option}={}", value?)));
    Ok(Settings {
        options: named.chain(options(section, "options")?).collect(),
        run_options: options(section, "run_options")?,
        concurrency: count("concurrency")?,
        max_tasks: count("max_tasks")?,
    })
}

fn in_form(
    section: &Section,
    key: &str,
    fits: fn(&str) -> bool,
    examples: &str,
) -> Result<Option<String>> {
    match section.text(key)? {
        Some(typed) if !fits(&typed) => Err(section.error(
            key,
            format!("{key} cannot be \"{typed}\""),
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

fn options(section: &Section, key: &str) -> Result<Vec<String>> {
    let check = |typed: String| {
        let (name, value) = typed.split_once(['=', ' ']).unwrap_or((&typed, ""));
        match name.strip_prefix("--").filter(|name| !name.is_empty()) {
            // sbatch takes any abbreviation.
            Some(own) if OWN_OPTIONS.iter().any(|option| option.starts_with(own)) => {
                Err(section.error(key, format!("Offing sets {name} itself"), "Leave it out."))
            }
            Some(_) if value.is_empty() => Ok(name.to_owned()),
            Some(_) if !value.contains(" --") => Ok(format!("{name}={value}")),
            _ => Err(section.error(
                key,
                format!("\"{typed}\" is not one long option of sbatch"),
                "List each with its value, such as [\"--qos=long\", \"--exclusive\"].",
            )),
        }
    };
    section.texts(key)?.into_iter().map(check).collect()
}
