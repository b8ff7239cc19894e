//! How the time and memory of `higman closure` grow with the input: `cargo bench --bench growth`.

mod support;

use std::process::Command;
use std::time::Duration;

use support::{families, process};

fn main() -> std::io::Result<()> {
    let folder = tempfile::tempdir()?;
    println!(
        "| family | size | time (ms) | times the last | peak memory (MiB) | times the last |\n|---|--:|--:|--:|--:|--:|"
    );
    let (linear, random) =
        (families::LINEAR.map(|family| (family, 1000)), families::RANDOM.map(|family| (family, 100)));
    let programs = families::PROGRAMS.map(|family| (family, 200));
    for ((name, extension, text), least) in random.into_iter().chain(linear).chain(programs) {
        let mut last: Option<(f64, f64)> = None;
        for size in [least, 10 * least, 100 * least] {
            let path = folder.path().join(format!("{name}.{extension}"));
            std::fs::write(&path, text(size))?;
            let mut command = Command::new(env!("CARGO_BIN_EXE_higman"));
            let run = process::median(command.arg("closure").arg(&path).arg("--stats"), Duration::from_secs(60))?;
            if run.code != Some(0) {
                return Err(std::io::Error::other(format!("{name} at size {size} failed: {}", run.errors)));
            }
            let peak = run
                .errors
                .lines()
                .find_map(|line| line.strip_prefix("peak memory: ")?.strip_suffix(" kB")?.parse::<f64>().ok());
            let (time, memory) = (run.time.as_secs_f64() * 1000.0, peak.unwrap_or(f64::NAN) / 1024.0);
            let factors = last
                .map(|last| [time / last.0, memory / last.1].map(|factor| format!("{factor:.1}")))
                .unwrap_or_default();
            println!("| {name} | {size} | {time:.0} | {} | {memory:.0} | {} |", factors[0], factors[1]);
            last = Some((time, memory));
        }
    }
    Ok(())
}
