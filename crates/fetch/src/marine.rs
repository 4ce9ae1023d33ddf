//! Copernicus Marine, through its official toolbox.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use offing_core::time::iso;
use offing_core::{Error, Result};
use offing_interrupt::{Undo, uninterrupted};

use crate::download::discard;
use crate::{AGAIN, Ledger, Order, Product, Recipient};

const PART: &str = ".offing-marine.nc";
const PATIENCE: Duration = Duration::from_secs(2 * 3600);

/// Has the `copernicusmarine` command download an order.
pub fn run_toolbox(order: &Order, ledger: &mut Ledger, to: &mut dyn Recipient) -> Result<()> {
    let folder = to.folder(order);
    let (part, log) = (folder.join(PART), folder.join(".offing-marine.log"));
    discard(&part);
    let scraps = [part.clone(), log.clone()];
    let _on_interruption = Undo::by(move || scraps.iter().for_each(|path| discard(path)));
    to.say(&format!("Asking Copernicus Marine for {order}."));
    let status = run(&arguments(order), &folder, &log);
    let output = String::from_utf8_lossy(&fs::read(&log).unwrap_or_default()).into_owned();
    discard(&log);
    let outcome = match status {
        Ok(Some(status)) if status.success() && part.exists() => {
            to.receive(ledger, order, Some(&part))
        }
        Ok(Some(_)) if is_outside(&output, "time") => to.receive(ledger, order, None),
        Ok(Some(_)) => Err(refusal(order, &output)),
        Ok(None) => Err(Error::try_later(
            format!("copernicusmarine did not finish {order} in two hours"),
            AGAIN,
        )),
        Err(error) if error.kind() == ErrorKind::NotFound => Err(Error::input(
            "waves_dataset needs the copernicusmarine toolbox, which is not on the PATH",
            "Install it with `pip install copernicusmarine` and run `copernicusmarine login`, or \
             set waves_dataset = \"era5\".",
        )),
        Err(error) => Err(Error::failure(
            format!("cannot run copernicusmarine: {error}"),
            "Check that `copernicusmarine --version` works.",
        )),
    };
    discard(&part);
    outcome
}

fn arguments(order: &Order) -> Vec<String> {
    let mut pairs = Vec::new();
    if let Product::Marine(dataset) | Product::MarineMap(dataset) = &order.product {
        pairs.push(("-i", dataset.clone()));
    }
    pairs.extend(order.variables.iter().map(|name| ("-v", name.clone())));
    let edges = order.area.bounds().map(|degrees| degrees.to_string());
    pairs.extend(["-x", "-y", "-X", "-Y"].into_iter().zip(edges));
    if !order.product.is_timeless() {
        let stamp = |instant_s| iso(instant_s).trim_end_matches('Z').to_owned();
        let range = order.range_s();
        pairs.extend([("-t", stamp(range.start)), ("-T", stamp(range.end - 3600))]);
    }
    pairs.push(("-f", PART.to_owned()));
    pairs.push(("--coordinates-selection-method", "outside".to_owned()));
    let flags = ["--overwrite", "--disable-progress-bar"].map(String::from);
    pairs.into_iter().flat_map(|(flag, value)| [flag.to_owned(), value]).chain(flags).collect()
}

/// `None` if it had to be stopped.
fn run(arguments: &[String], folder: &Path, log: &Path) -> io::Result<Option<ExitStatus>> {
    let log = File::create(log)?;
    let mut command = Command::new("copernicusmarine");
    command
        .arg("subset")
        .args(arguments)
        .arg("-o")
        .arg(Path::new(".").join(folder))
        .env_remove("CDSAPI_KEY")
        .env_remove("ECMWF_DATASTORES_KEY")
        // Without credentials it would wait for someone to type them.
        .stdin(Stdio::null())
        .stdout(log.try_clone()?)
        .stderr(log);
    // SIGTERM reaches this process alone, and the toolbox would go on writing.
    let (child, _on_interruption) = uninterrupted(|| {
        let child = Arc::new(Mutex::new(command.spawn()?));
        let to_stop = Arc::clone(&child);
        io::Result::Ok((child, Undo::by(move || drop(stop(&to_stop)))))
    })?;
    let started = Instant::now();
    while started.elapsed() < PATIENCE {
        if let Some(status) = child.lock().unwrap_or_else(PoisonError::into_inner).try_wait()? {
            return Ok(Some(status));
        }
        std::thread::sleep(Duration::from_millis(50));
    }
    stop(&child).map(|_| None)
}

fn stop(child: &Mutex<Child>) -> io::Result<ExitStatus> {
    let mut child = child.lock().unwrap_or_else(PoisonError::into_inner);
    child.kill()?;
    child.wait()
}

/// Whether the toolbox stopped because the dataset has nothing of the order along a dimension. It
/// warns in nearly the same words of an order that is partly covered, and then goes on.
fn is_outside(output: &str, dimension: &str) -> bool {
    let error = output.split_once("Coordinates out of dataset bounds").map(|parts| parts.1);
    error.is_some_and(|error| error.contains(&format!("{dimension} dimension")))
}

fn refusal(order: &Order, output: &str) -> Error {
    let mut output = output.to_owned();
    let password = std::env::var("COPERNICUSMARINE_SERVICE_PASSWORD").unwrap_or_default();
    if !password.is_empty() {
        output = output.replace(&password, "[password]");
    }
    let lines: Vec<&str> = output.lines().filter(|line| !line.trim().is_empty()).collect();
    // The lines before its error are of progress, and may mention credentials that were accepted.
    let lines = &lines[lines.iter().rposition(|line| line.starts_with("ERROR")).unwrap_or(0)..];
    let last = lines[lines.len().saturating_sub(3)..].join(" ");
    let cause = format!("copernicusmarine did not deliver {order}: {last}");
    let lower = last.to_lowercase();
    let says = |signs: &[&str]| signs.iter().any(|sign| lower.contains(sign));
    if says(&["could not connect", "connection error", "timeout", "dataset updating"]) {
        Error::try_later(cause, AGAIN)
    } else if says(&["username", "credential", "password"]) {
        Error::input(cause, "Run `copernicusmarine login` once, as the same user.")
    } else if is_outside(&last, "longitude") || is_outside(&last, "latitude") {
        Error::input(cause, "Name a waves_dataset that covers the zones.")
    } else {
        Error::failure(cause, "Check waves_dataset, and that it covers the zones.")
    }
}
