//! Kills, a full disk and rival runs leave no torn file and no wrong number.

use std::collections::BTreeMap;
use std::process::{Command, Stdio};
use std::time::Instant;

use rand::{Rng, SeedableRng};

use crate::support::{Study, contents, hours, tables};

type Tables = BTreeMap<String, Vec<u8>>;

fn with_loss(study: &Study, which: usize) {
    study.configure(&format!("[losses]\ntotal = 0.{}", which + 1));
}

/// A study, with the tables that each of two losses gives. The second's are in place.
fn two_answers() -> (Study, [Tables; 2]) {
    let study = Study::with_wind();
    study.write_wind(2020, &hours(2020));
    let answers = [0, 1].map(|which| {
        with_loss(&study, which);
        study.offing(&["run", "study.toml", "--no-cache"]).succeeded();
        tables(&study.path("results"))
    });
    (study, answers)
}

#[track_caller]
fn assert_next_run_is_clean(study: &Study, expected: &Tables) {
    assert!(!study.run().warned("cache"));
    assert!(tables(&study.path("results")) == *expected);
    assert!(!study.path("results/.offing-staging").exists());
}

#[test]
fn a_hundred_kills_at_random_moments() {
    let (study, answers) = two_answers();
    study.write("results/notes.txt", "mine");
    let mut random = rand_pcg::Pcg32::seed_from_u64(1);
    let started = Instant::now();
    study.run();
    let mut whole_run = started.elapsed();
    let (mut kills, mut round) = (0, 0);
    while kills < 100 {
        round += 1;
        with_loss(&study, round % 2);
        if round % 3 == 0 {
            std::fs::remove_dir_all(study.path(".offing-cache")).ok();
        }
        let mut run = study
            .command(&["run", "study.toml", "--quiet"])
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        std::thread::sleep(whole_run.mul_f64(random.random_range(0.3..1.0)));
        run.kill().unwrap();
        // The span follows the machine's speed, so that the kills keep reaching a run's last moments.
        let ended = run.wait_with_output().unwrap();
        // A kill gives no status on Unix. On Windows it gives 1, as does a failure, which says why.
        let said = String::from_utf8_lossy(&ended.stderr);
        match ended.status.code() {
            Some(0) => whole_run = whole_run.mul_f64(0.85),
            None | Some(1) if !said.contains("error") => {
                (kills, whole_run) = (kills + 1, whole_run.mul_f64(1.03));
            }
            status => panic!("{status:?}: {said}"),
        }
        for (name, bytes) in tables(&study.path("results")) {
            assert!(answers.iter().any(|answer| answer[&name] == bytes), "{name} is torn");
        }
        assert!(study.manifest()["outputs"].is_array());
        if round % 10 == 0 {
            assert_next_run_is_clean(&study, &answers[0]);
        }
    }
    assert_next_run_is_clean(&study, &answers[round % 2]);
    assert!(study.path("results/notes.txt").exists());
    assert!(!study.path("results/edited").exists(), "a killed run's file was taken for an edit");
}

/// A limit on the size of files fails a write as a full disk does, and needs no privileges.
#[test]
#[cfg_attr(windows, ignore = "needs ulimit")]
fn a_disk_that_fills_up() {
    let (study, answers) = two_answers();
    let before = contents(&study.path("results"), |_| true);
    with_loss(&study, 0);
    for blocks in [0, 1, 8] {
        let script = format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" run study.toml");
        let mut shell = Command::new("sh");
        let output = shell
            .args(["-c", &script, env!("CARGO_BIN_EXE_offing")])
            .current_dir(study.path(""))
            .output()
            .unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(1) && message.contains("free space"), "{message}");
        assert!(contents(&study.path("results"), |_| true) == before);
    }
    assert_next_run_is_clean(&study, &answers[0]);
}

#[test]
fn runs_at_once_share_the_cache_but_not_a_results_folder() {
    let (study, answers) = two_answers();
    let mut waited = 0;
    for _ in 0..8 {
        std::fs::remove_dir_all(study.path(".offing-cache")).ok();
        let start = |out| {
            study
                .command(&["run", "study.toml", "--quiet", "--out", out])
                .stderr(Stdio::piped())
                .spawn()
                .unwrap()
        };
        let outputs = ["results", "results", "results", "other"]
            .map(start)
            .map(|run| run.wait_with_output().unwrap());
        let statuses = outputs.each_ref().map(|output| output.status.code().unwrap());
        assert!(
            statuses.iter().all(|status| [0, 75].contains(status)) && statuses[3] == 0,
            "{outputs:?}"
        );
        assert!(
            outputs
                .iter()
                .all(|output| !String::from_utf8_lossy(&output.stderr).contains("[cache]"))
        );
        assert!(["results", "other"].iter().all(|out| tables(&study.path(out)) == answers[1]));
        waited += statuses.iter().filter(|status| **status == 75).count();
    }
    assert!(waited > 0);
}
