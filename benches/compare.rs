//! Times a peer beside Higman on every input under a folder:
//! `cargo bench --bench compare -- PEER FOLDER --peer-arg=-q`.

mod support;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use clap::Parser;
use support::process::{self, Timed};

#[derive(Parser)]
struct Arguments {
    /// The peer's binary. It is given each input as its last argument
    #[arg(requires = "folder")]
    peer: Option<PathBuf>,
    /// The inputs, at any depth
    folder: Option<PathBuf>,
    /// An argument for the peer; may be repeated
    #[arg(long, allow_hyphen_values = true)]
    peer_arg: Vec<String>,
    /// Higman's command, with its options
    #[arg(long, default_value = "diagonal")]
    command: String,
    /// The extension of the inputs
    #[arg(long, default_value = "inf")]
    extension: String,
    /// If the peer reads another format: the extension of its copy of each input
    #[arg(long)]
    peer_extension: Option<String>,
    /// The limit for one run. A run that is stopped counts as taking this long
    #[arg(long, default_value_t = 60)]
    seconds: u64,
    /// A file counts towards the second mean if the peer needs more milliseconds than this
    #[arg(long, default_value_t = 100)]
    noticeable: u64,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

fn inputs(folder: &Path, extension: &str, found: &mut Vec<PathBuf>) -> std::io::Result<()> {
    for entry in std::fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            inputs(&path, extension, found)?;
        } else if path.extension().is_some_and(|own| own == extension) {
            found.push(path);
        }
    }
    Ok(())
}

fn cells(run: &Timed) -> String {
    format!(
        "{:.1} | {}",
        run.time.as_secs_f64() * 1000.0,
        run.code.map_or("stopped".to_owned(), |code| code.to_string())
    )
}

fn main() -> std::io::Result<()> {
    let arguments = Arguments::parse();
    let (Some(peer), Some(folder)) = (&arguments.peer, &arguments.folder) else {
        println!("To compare with a peer: cargo bench --bench compare -- PEER FOLDER");
        return Ok(());
    };
    let (limit, mut files) = (Duration::from_secs(arguments.seconds), Vec::new());
    inputs(folder, &arguments.extension, &mut files)?;
    files.sort();
    let (mut factors, mut all, mut slower) = (Vec::new(), Vec::new(), 0);
    println!("| input | peer (ms) | its exit | higman (ms) | its exit | times faster |\n|---|--:|--:|--:|--:|--:|");
    for file in &files {
        let copy = file.with_extension(arguments.peer_extension.as_ref().unwrap_or(&arguments.extension));
        let theirs = process::median(Command::new(peer).args(&arguments.peer_arg).arg(copy), limit)?;
        let ours = process::median(
            Command::new(env!("CARGO_BIN_EXE_higman")).args(arguments.command.split(' ')).arg(file),
            limit,
        )?;
        let factor = theirs.time.div_duration_f64(ours.time);
        println!(
            "| {} | {} | {} | {factor:.1} |",
            file.strip_prefix(folder).unwrap_or(file).display(),
            cells(&theirs),
            cells(&ours)
        );
        factors.extend((theirs.time > Duration::from_millis(arguments.noticeable)).then_some(factor));
        all.push(factor);
        slower += usize::from(factor < 1.0);
    }
    let mean = |factors: &[f64]| (factors.iter().map(|factor| factor.ln()).sum::<f64>() / factors.len() as f64).exp();
    println!("\nGeometric mean on all inputs: {:.1} times faster.", mean(&all));
    println!(
        "On the {} where the peer needs over {} ms: {:.0} times faster.",
        factors.len(),
        arguments.noticeable,
        mean(&factors)
    );
    println!("Slower on {slower} of {} inputs.", files.len());
    Ok(())
}
