//! How the time and memory of an answer grow with the input: `cargo bench --bench growth [FAMILY]`.

mod support;

use std::process::Command;
use std::time::Duration;

use support::{families, process};

/// What is asked of a project.
const ALWAYS_CLOSES: [&str; 6] =
    ["--track", "open_in", "--events", "input_line,close_in", "--within", "open_in input_line* close_in"];

fn main() -> std::io::Result<()> {
    let folder = tempfile::tempdir()?;
    println!(
        "| family | size | time (ms) | times the last | peak memory (MiB) | times the last |\n|---|--:|--:|--:|--:|--:|"
    );
    let (linear, random) =
        (families::LINEAR.map(|family| (family, 1000)), families::RANDOM.map(|family| (family, 100)));
    let programs = families::PROGRAMS.map(|family| (family, 200));
    for ((name, extension, text), least) in random.into_iter().chain(linear).chain(programs) {
        measure(name, least, |size, command| {
            let path = folder.path().join(format!("{name}.{extension}"));
            command.arg("closure").arg(&path);
            std::fs::write(&path, text(size))
        })?;
    }
    for (name, question, options) in [("project", "closure", &[][..]), ("project-tracked", "check", &ALWAYS_CLOSES)] {
        measure(name, 1000, |size, command| {
            let project = folder.path().join(format!("{name}{size}"));
            command.arg(question).arg(project.join("main.ml")).arg("--with").arg(&project).args(options);
            std::fs::create_dir(&project)?;
            families::project(size).into_iter().try_for_each(|(file, text)| std::fs::write(project.join(file), text))
        })?;
    }
    measure("module-chain", 40, |size, command| {
        let project = folder.path().join(format!("chain{size}"));
        command.arg("closure").arg(project.join("main.ml")).arg("--with").arg(&project);
        std::fs::create_dir(&project)?;
        families::module_chain(size).into_iter().try_for_each(|(file, text)| std::fs::write(project.join(file), text))
    })?;
    measure("task-chain", 60, |size, command| {
        let path = folder.path().join("tasks.ml");
        command.arg("async").arg(&path);
        std::fs::write(&path, families::task_chain(size))
    })
}

/// Prints the rows of one family, unless the command line names only others. `prepare` writes the input and the arguments.
fn measure(
    name: &str,
    least: usize,
    prepare: impl Fn(usize, &mut Command) -> std::io::Result<()>,
) -> std::io::Result<()> {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    if !wanted.is_empty() && !wanted.iter().any(|part| name.contains(part)) {
        return Ok(());
    }
    let mut last: Option<(f64, f64)> = None;
    for size in [least, 10 * least, 100 * least] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_higman"));
        prepare(size, &mut command)?;
        let run = process::median(command.arg("--stats"), Duration::from_secs(60))?;
        if run.code != Some(0) {
            return Err(std::io::Error::other(format!("{name} at size {size} failed: {}", run.errors)));
        }
        let peak = run
            .errors
            .lines()
            .find_map(|line| line.strip_prefix("peak memory: ")?.strip_suffix(" kB")?.parse::<f64>().ok());
        let (time, memory) = (run.time.as_secs_f64() * 1000.0, peak.unwrap_or(f64::NAN) / 1024.0);
        let factors =
            last.map(|last| [time / last.0, memory / last.1].map(|factor| format!("{factor:.1}"))).unwrap_or_default();
        println!("| {name} | {size} | {time:.0} | {} | {memory:.0} | {} |", factors[0], factors[1]);
        last = Some((time, memory));
    }
    Ok(())
}
