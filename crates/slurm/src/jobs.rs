//! The two jobs of a submission, as scripts and as calls of sbatch.

use offing_core::{Error, Result};

use crate::tools::call;
use crate::{Folder, Sent};

/// What the user asks of Slurm. What is left out is the cluster's default.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// Options of sbatch for every job, each one argument.
    pub options: Vec<String>,
    /// Further ones for the last job, which override those.
    pub run_options: Vec<String>,
    /// The most tasks that run at once.
    pub concurrency: Option<usize>,
    /// The most tasks in the array.
    pub max_tasks: Option<usize>,
}

/// The options of sbatch that a user cannot have.
pub const OWN_OPTIONS: [&str; 11] = [
    "array",
    "chdir",
    "dependency",
    "error",
    "job-name",
    "nodes",
    "ntasks",
    "output",
    "test-only",
    "wait",
    "wrap",
];

/// An array of tasks, and a job that runs once they have ended, however they did.
pub struct Jobs<'a> {
    /// Of both jobs. No other study's may be the same.
    pub name: &'a str,
    /// For their scripts and logs.
    pub folder: &'a Folder,
    /// What they ask for.
    pub settings: &'a Settings,
    /// There is no array if this is 0.
    pub tasks: usize,
    /// A task's index is added as the last argument.
    pub task_command: Vec<String>,
    /// The last job's.
    pub run_command: Vec<String>,
}

const TASKS_SCRIPT: &str = "tasks.sh";
const RUN_SCRIPT: &str = "run.sh";

impl Jobs<'_> {
    /// The calls as a shell would take them, each after its script as a comment.
    pub fn describe(&self) -> String {
        let comment = |(name, script): (&str, String)| {
            let lines = script.lines().skip(1).map(|line| format!("#   {line}\n"));
            format!("# {name}:\n{}", lines.collect::<String>())
        };
        let [tasks, run] = self.scripts().map(comment);
        match self.tasks {
            0 => format!("{run}sbatch {}\n", quoted(&self.run_call(None))),
            _ => format!(
                "{tasks}sbatch {}\n{run}sbatch {}\n",
                quoted(&self.array_call()),
                quoted(&self.run_call(Some("ARRAY_JOB_ID")))
            ),
        }
    }

    /// Queues them. If either is refused or can never start, neither stays in the queue.
    pub fn send(&self) -> Result<Sent> {
        for (name, script) in self.scripts() {
            self.folder.write(name, script.as_bytes())?;
        }
        let mut sent = Sent::new(self.name);
        let mut queue = || {
            if self.tasks > 0 {
                sent.add(&sbatch(&self.array_call())?)?;
                sent.save(self.folder)?;
            }
            sent.add(&sbatch(&self.run_call(sent.ids.first().map(String::as_str)))?)?;
            sent.save(self.folder)?;
            sent.is_queued()
        };
        queue().inspect_err(|_| sent.cancel())?;
        Ok(sent)
    }

    fn scripts(&self) -> [(&'static str, String); 2] {
        let script = |command: String, stem: &str| {
            let folder = quoted(&[self.folder.path().to_string_lossy().into_owned()]);
            format!(
                "#!/bin/sh\n{command}\nstatus=$?\necho $status >{folder}/\"{stem}.status\"\nexit $status\n"
            )
        };
        let index = "$SLURM_ARRAY_TASK_ID";
        [
            (
                TASKS_SCRIPT,
                script(
                    format!("{} \"{index}\"", quoted(&self.task_command)),
                    &format!("task-{index}"),
                ),
            ),
            (RUN_SCRIPT, script(quoted(&self.run_command), "run")),
        ]
    }

    fn array_call(&self) -> Vec<String> {
        let at_once = self.settings.concurrency.map_or(String::new(), |most| format!("%{most}"));
        let own =
            [format!("--array=0-{}{at_once}", self.tasks - 1), self.log("output", "task-%a.log")];
        self.call(&[], &own, TASKS_SCRIPT)
    }

    fn run_call(&self, array: Option<&str>) -> Vec<String> {
        let mut own = vec![self.log("output", "run.txt"), self.log("error", "run.log")];
        // After a failed task, `afterok` would leave the job pending for ever.
        own.extend(array.map(|id| format!("--dependency=afterany:{id}")));
        self.call(&self.settings.run_options, &own, RUN_SCRIPT)
    }

    fn log(&self, option: &str, pattern: &str) -> String {
        let folder = self.folder.path().to_string_lossy().replace('%', "%%");
        format!("--{option}={folder}/{pattern}")
    }

    fn call(&self, options: &[String], own: &[String], script: &str) -> Vec<String> {
        let fixed = ["--parsable", "--nodes=1", "--ntasks=1"].map(str::to_owned);
        let name = [format!("--job-name={}", self.name)];
        let script = [self.folder.path().join(script).to_string_lossy().into_owned()];
        [&self.settings.options[..], options, &fixed, &name, own, &script].concat()
    }
}

fn sbatch(arguments: &[String]) -> Result<String> {
    call("sbatch", arguments).map_err(|error| {
        let (said, cause) = (error.to_string(), format!("sbatch refused the job: {error}"));
        match ["Unable to contact", "timed out", "temporarily"].iter().any(|sign| said.contains(sign)) {
            true => Error::try_later(cause, "Nothing is queued. Submit again once Slurm answers."),
            false => Error::input(
                cause,
                "Nothing is queued. Check [slurm] against what `sinfo` lists; if there are too many jobs, lower max_tasks.",
            ),
        }
    })
}

fn quoted(words: &[String]) -> String {
    let word = |word: &String| {
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_=:%/.,+@".contains(c);
        match word.starts_with(['-', '/']) && word.chars().all(is_plain) {
            true => word.clone(),
            // Only a NUL cannot be quoted, and no path or argument can hold one.
            false => shlex::try_quote(word).unwrap_or_default().into_owned(),
        }
    };
    words.iter().map(word).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[cfg_attr(windows, ignore = "needs a POSIX shell")]
    fn a_shell_reads_back_the_same_words() {
        let words = [
            "a b", "it's", "\"q\"", "$HOME", "$(id)", "`id`", "a\nb", "a\\b", "*", "", "--x=1%2",
            "~", "é;#",
        ]
        .map(str::to_owned);
        let script = format!("printf '%s|' {}", quoted(&words));
        let printed = call("sh", &["-c".to_owned(), script]).unwrap();
        assert_eq!(printed, words.join("|") + "|");
    }
}
