use std::fs::File;
use std::io::{ErrorKind, Write};
use std::num::NonZeroUsize;
use std::path::Path;

use offing_core::text::count;
use offing_core::{Error, Notices, Result};
use offing_study::{Options, Progress};
use serde_json::{Value, json};

use crate::arguments::{Command, Format, Output, Run, Study, Submit};
use crate::events::{self, ProgressEvents};
use crate::layout::{indented, one_line, paragraph, table};
use crate::progress::Bars;
use crate::ranking::ranking;
use crate::terminal::{print, print_notes};

/// With `--format json`, the fields of the last event, which comes after the warnings.
pub(crate) type Done = Option<Value>;

pub(crate) fn execute(command: &Command, notices: &mut Notices) -> Result<Done> {
    let asked =
        if let Command::Run(run) = command { run.threads.map(NonZeroUsize::from) } else { None };
    asked.or_else(offing_study::given_cpus).map_or(Ok(()), start_threads)?;
    let printed = match command {
        Command::Check { study, output } => return check(study, output.format, notices),
        Command::Run(arguments) => return run(arguments, notices),
        Command::Fetch { study, output, dry_run } => {
            return fetch(study, *dry_run, output.format, notices);
        }
        Command::Diff { earlier, later, output } => return diff(earlier, later, output.format),
        Command::Demo { dir, output } => return demo(dir, output.format, notices),
        Command::Init { file, bounds, country } => init(file, *bounds, country.as_deref()),
        Command::Submit(arguments) => submit(arguments, notices),
        Command::Task { submission, index } => {
            let threads = count(rayon::current_num_threads(), "thread");
            say(&format!("Task {index}, with {threads}"));
            offing_study::task(submission, *index, &Bars::new(false), &say)
        }
        Command::Rotor { config, out } => {
            print(&(offing_study::rotor(config, out.as_deref(), notices)?.join("\n") + "\n"))
        }
        Command::Schema => print(&offing_study::schema()),
        Command::QgisPlugin { file } => crate::plugin::write(file),
        Command::Turbines => turbines(),
        Command::Completions { shell } => crate::manual::completions(*shell),
        Command::ManPages { dir } => crate::manual::man_pages(dir),
    };
    printed.map(|()| None)
}

fn options(study: &Study) -> Options {
    let mut options = Options::default();
    options.set.clone_from(&study.set);
    options
}

fn progress(format: Format, is_shown: bool) -> Box<dyn Progress> {
    match format {
        Format::Json if is_shown => Box::new(ProgressEvents::default()),
        Format::Json | Format::Text => Box::new(Bars::new(is_shown)),
    }
}

fn demo(folder: &Path, format: Format, notices: &mut Notices) -> Result<Done> {
    let config = offing_demo::write(folder)?;
    let study = Study { config: config.clone(), ..Study::default() };
    let done = run(&Run { study, output: Output { format }, ..Run::default() }, notices)?;
    if format == Format::Text {
        print(&format!("Config:  {} (edit it, then `offing run` it)\n", config.display()))?;
        let stations = config.with_file_name("stations.toml");
        print(&format!("Also:    {} (a mast, hydrogen and pumping)\n", stations.display()))?;
    }
    Ok(done)
}

fn init(file: &Path, bounds: Option<[f64; 4]>, country: Option<&str>) -> Result<()> {
    let (text, first) = match country {
        Some(code) => (offing_study::country_template(code, bounds)?, "Next,"),
        None => (offing_study::template(bounds.unwrap_or_default())?, "Put your zones in. Then"),
    };
    let on_it = if file == Path::new("study.toml") { "" } else { ", each with that file's name" };
    let folder = file.parent().map_or(Ok(()), std::fs::create_dir_all);
    folder.map_err(|error| Error::writing(file, &error))?;
    match File::create_new(file).and_then(|mut config| config.write_all(text.as_bytes())) {
        Ok(()) => print(&format!(
            "Wrote {}.\n{first} run `offing fetch` and `offing run`{on_it}.\n",
            file.display()
        )),
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            Err(Error::input("the file exists already", "Name another file, or remove this one.")
                .in_file(file))
        }
        Err(error) => Err(Error::writing(file, &error)),
    }
}

fn check(study: &Study, format: Format, notices: &mut Notices) -> Result<Done> {
    let checked = offing_study::check_with(
        &study.config,
        &options(study),
        &*progress(format, true),
        notices,
    )?;
    if format == Format::Json {
        return Ok(Some(events::of_check(&checked)));
    }
    let sections = checked
        .sections
        .iter()
        .map(|(heading, rows)| format!("\n{}{}", paragraph(heading), table(rows, 1)));
    print(&format!(
        "{}{}\nThe config and the inputs' headers are in order.\n",
        paragraph(&checked.title),
        sections.collect::<String>()
    ))?;
    Ok(None)
}

fn run(arguments: &Run, notices: &mut Notices) -> Result<Done> {
    let (study, format) = (&arguments.study, arguments.output.format);
    let mut options = options(study);
    options.out.clone_from(&arguments.out);
    options.strict = arguments.strict;
    options.no_cache = arguments.no_cache;
    options.submission.clone_from(&arguments.submission);
    let outcome =
        offing_study::run(&study.config, &options, &*progress(format, !arguments.quiet), notices)?;
    match format {
        Format::Json => Ok(Some(events::of_run(&outcome))),
        Format::Text if arguments.quiet => {
            print_notes(&outcome.edits);
            Ok(None)
        }
        Format::Text => print(&ranking(&outcome)).map(|()| None),
    }
}

fn diff(earlier: &Path, later: &Path, format: Format) -> Result<Done> {
    let diff = offing_study::diff(earlier, later)?;
    if format == Format::Json {
        return Ok(Some(events::of_diff(diff)));
    }
    let title = format!("From {} to {}:", earlier.display(), later.display());
    print(&(paragraph(&title) + &indented(&diff.lines))).map(|()| None)
}

fn fetch(study: &Study, dry_run: bool, format: Format, notices: &mut Notices) -> Result<Done> {
    let say = |line: &str| match format {
        Format::Json => events::note(line),
        Format::Text => say(&one_line(line)),
    };
    offing_study::fetch_with(&study.config, &options(study), dry_run, &say, notices)?;
    Ok((format == Format::Json).then(|| json!({})))
}

fn submit(arguments: &Submit, notices: &mut Notices) -> Result<()> {
    let mut options = options(&arguments.study);
    options.out.clone_from(&arguments.out);
    options.strict = arguments.strict;
    let bars = Bars::new(true);
    let say = |text: &str| {
        bars.clear();
        say(text);
    };
    let sent = offing_study::submit(
        &arguments.study.config,
        (&options, arguments.dry_run),
        &bars,
        &say,
        notices,
    )?;
    let Some(sent) = sent.filter(|_| arguments.wait) else { return Ok(()) };
    let mut messages = String::new();
    let ranking = sent.wait(&bars, &mut |said| said.clone_into(&mut messages));
    bars.clear();
    // The run has noticed the same and more.
    *notices = Notices::default();
    let printed = ranking.and_then(|ranking| print(&format!("\n{ranking}")));
    std::io::stderr().write_all(messages.as_bytes()).ok();
    printed
}

/// A log that cannot be written is no reason to abandon the work.
fn say(line: &str) {
    print(&format!("{line}\n")).ok();
}

/// The global pool's threads never end. Those of another would run GDAL's and HDF5's thread
/// destructors while the process runs their exit handlers, which corrupts the heap.
fn start_threads(threads: NonZeroUsize) -> Result<()> {
    rayon::ThreadPoolBuilder::new().num_threads(threads.get()).build_global().map_err(|error| {
        Error::failure(
            format!("cannot start the threads: {error}"),
            "Ask for fewer with --threads.",
        )
    })
}

fn turbines() -> Result<()> {
    let catalogue = offing_turbine::catalogue()?;
    let heading = ["Model", "kW", "Rotor m", "Hub m", "W/m2", "Cut-out m/s", "Thrust", "Source"];
    let mut rows = vec![heading.map(str::to_owned).to_vec()];
    let mut sources: Vec<String> = Vec::new();
    for entry in &catalogue {
        let turbine = &entry.turbine;
        let source = format!("{} ({})", entry.source, entry.licence);
        if !sources.contains(&source) {
            sources.push(source.clone());
        }
        let has_thrust =
            turbine.curve().points().iter().any(|point| point.thrust_coefficient.is_some());
        rows.push(vec![
            turbine.id().to_owned(),
            format!("{:.0}", turbine.rated_kw()),
            format!("{:.1}", turbine.diameter_m()),
            turbine.reference_hub_m().map_or_else(String::new, |height_m| format!("{height_m:.0}")),
            format!("{:.0}", turbine.specific_power_wm2()),
            format!("{:.0}", turbine.curve().cut_out_ms()),
            if has_thrust { "yes" } else { "no" }.to_owned(),
            format!("[{}]", sources.iter().take_while(|known| **known != source).count() + 1),
        ]);
    }
    let notes =
        (1..).zip(&sources).map(|(number, source)| paragraph(&format!("[{number}] {source}")));
    print(&format!(
        "{}\n{}\nUse one as model = \"IEA-15-240\" under [[turbine]].\n",
        table(&rows, 1),
        notes.collect::<String>()
    ))
}
