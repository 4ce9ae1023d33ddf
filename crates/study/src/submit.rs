//! `offing submit`: tasks fill the cache, and an ordinary run then reads it.

use std::path::{Component, Path, PathBuf};

use offing_core::text::count;
use offing_core::{Error, Notices, Result};
use offing_report::ResultsFolder;
use offing_slurm::{Folder, Jobs, Sent};

use crate::config::{Config, Purpose};
use crate::design::map_turbines;
use crate::inputs::cache::Cache;
use crate::inputs::store::Reader;
use crate::inputs::{Digests, Files, Plan};
use crate::options::Options;
use crate::progress::Progress;
use crate::publish::vet_figures;
use crate::survey::cluster::{Frozen, Work, Worker};
use crate::survey::open_layers;

/// A study in Slurm's queue.
#[derive(Debug)]
pub struct Submitted {
    folder: Folder,
    sent: Sent,
}

/// Sends a study to Slurm, and says what it sent. A dry run says the calls, changes nothing and
/// returns `None`. The jobs call the running program, which must be `offing`.
pub fn submit(
    config: &Path,
    (options, dry_run): (&Options, bool),
    progress: &dyn Progress,
    say: &dyn Fn(&str),
    notices: &mut Notices,
) -> Result<Option<Submitted>> {
    let config = Config::load(&absolute(config)?, &options.set)?;
    config.review(Purpose::Any, notices);
    let variants = config.variants(notices)?;
    vet_figures(&config, &variants)?;
    let files = Files::locate(&config, notices)?;
    let out = absolute(options.out.as_ref().unwrap_or(&config.out))?;
    let name = job_name(&config.path, &out);
    let submissions = Cache::submissions(&config.cache_dir).join(&name);
    let cache = match dry_run {
        true => Cache::peek(&config.cache_dir),
        false => {
            offing_slurm::require_sbatch()?;
            review_earlier(&name, &submissions, say)?;
            ResultsFolder::claim(&out)?.vet(&files.all())?;
            let cache = Cache::open(Some(&config.cache_dir));
            cache.require_writable()?;
            cache
        }
    };
    // Named before the slow part, so that of two calls at once only one can make it.
    let folder = Folder::next(&submissions);
    let digests = Digests::recall(&files, &cache)?;
    let reader = Reader { cache: &cache, digests: &digests, progress };
    let plan = Plan::open(&config, &files, reader, notices)?;
    let layers = open_layers(&config, &files, &plan, progress, notices)?;
    crate::scenarios::vet(&variants, &files, reader)?;
    let turbines = map_turbines(&config, &plan)?;
    let mut work = Work::list(&config, &plan, &layers, &turbines, reader, notices)?;
    let all = work.units.len();
    work.drop_done(&Worker::new(&config, &plan, &turbines, reader));
    let most_tasks = match work.units.len() {
        0 => 0,
        _ => offing_slurm::longest_array().min(config.slurm.max_tasks.unwrap_or(usize::MAX)),
    };
    let frozen = Frozen::new(&config, &files, work, most_tasks);
    let summary = match (frozen.work.units.len(), frozen.tasks) {
        (0, _) => "Nothing is left for tasks to read.".to_owned(),
        (_, 0) => "The cluster takes no job arrays, so the run reads everything itself.".to_owned(),
        (left, tasks) => {
            format!("To read: {left} of {}, in {}.", count(all, "unit"), count(tasks, "task"))
        }
    };
    let jobs = Jobs {
        name: &name,
        folder: &folder,
        settings: &config.slurm,
        tasks: frozen.tasks,
        task_command: vec![program()?, "task".to_owned(), text(folder.path())?],
        run_command: run_command(&config.path, &out, &folder, options.strict)?,
    };
    if dry_run {
        say(&format!("# {summary}\n{}", jobs.describe().trim_end()));
        return Ok(None);
    }
    folder.create()?;
    frozen.save(&folder)?;
    let sent = jobs.send().map_err(|error| error.in_file(&config.path))?;
    let ids = match &sent.ids[..] {
        [array, run] => format!("Queued the tasks as job {array}, and the run as job {run}."),
        ids => format!("Queued the run as job {}.", ids.concat()),
    };
    say(&format!("{summary}\n{ids}\nLogs: {}", folder.path().display()));
    Ok(Some(Submitted { folder, sent }))
}

impl Submitted {
    /// Waits for the run, hands its notes and warnings to `relay`, and returns the ranking that it printed.
    pub fn wait(&self, progress: &dyn Progress, relay: &mut dyn FnMut(&str)) -> Result<String> {
        let frozen = Frozen::load(&self.folder)?;
        let shown = std::cell::Cell::new(0);
        progress.begin("Tasks", frozen.tasks);
        let run = self.sent.wait(&self.folder, &|| {
            let ended =
                self.folder.tasks(frozen.tasks).iter().filter(|task| task.status.is_some()).count();
            (shown.replace(ended)..ended).for_each(|_| progress.advance());
        })?;
        relay(&run.messages());
        if run.status == Some(0) {
            return Ok(self.folder.printed());
        }
        frozen.require_tasks_done(&self.folder)?;
        let cause = format!("the run failed: {}", run.cause());
        let remedy = run.remedy().unwrap_or(
            "Submit again: the tasks' work is kept. run_options can ask for more time or memory."
                .to_owned(),
        );
        Err(match run.status {
            Some(2) => Error::input(cause, remedy),
            Some(75) => Error::try_later(cause, remedy),
            _ => Error::failure(cause, remedy),
        })
    }
}

/// Refuses while the study's last jobs are in the queue, and says which of their tasks failed.
fn review_earlier(name: &str, submissions: &Path, say: &dyn Fn(&str)) -> Result<()> {
    let latest = Folder::latest(submissions);
    let ids = Sent::unfinished(name, latest.as_ref());
    if !ids.is_empty() {
        return Err(Error::try_later(
            "the study is still in Slurm's queue",
            format!("Wait for it, or end it with `scancel {}`.", ids.join(" ")),
        ));
    }
    let was_run = latest.filter(|folder| folder.run().status.is_some());
    let failures =
        was_run.and_then(|folder| Some(Frozen::load(&folder).ok()?.describe_failures(&folder)));
    for task in failures.unwrap_or_default() {
        say(&format!("Last time, this failed: task {task}"));
    }
    Ok(())
}

fn run_command(
    config: &Path,
    out: &Path,
    submission: &Folder,
    strict: bool,
) -> Result<Vec<String>> {
    let (config, out, submission) = (text(config)?, text(out)?, text(submission.path())?);
    let run = [&program()?, "run", &config, "--out", &out, "--submission", &submission];
    Ok(run.into_iter().chain(strict.then_some("--strict")).map(str::to_owned).collect())
}

fn program() -> Result<String> {
    text(&std::env::current_exe().map_err(|error| Error::reading("offing".as_ref(), &error))?)
}

fn text(path: &Path) -> Result<String> {
    let refusal = || Error::input("its name is not UTF-8", "Rename it to submit it.").in_file(path);
    path.to_str().map(str::to_owned).ok_or_else(refusal)
}

/// The same for one config and results folder, and safe in a list of names.
fn job_name(config: &Path, out: &Path) -> String {
    let both = [config, out].map(|path| path.as_os_str().as_encoded_bytes()).join(&0);
    format!("offing-{}", &blake3::hash(&both).to_hex()[..8])
}

/// With its folder's links and `..` resolved, so that a study has one name however it is reached.
fn absolute(path: &Path) -> Result<PathBuf> {
    let whole = std::path::absolute(path).map_err(|error| Error::reading(path, &error))?;
    let mut resolved = PathBuf::new();
    for part in whole.components() {
        resolved = dunce::canonicalize(&resolved).unwrap_or(resolved);
        match part {
            Component::ParentDir => drop(resolved.pop()),
            _ => resolved.push(part),
        }
    }
    Ok(resolved)
}
