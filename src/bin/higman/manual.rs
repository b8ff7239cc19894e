//! The man page, made from the definitions of the arguments.

use clap::CommandFactory;
use clap_mangen::Man;

use crate::arguments::{Cli, EXIT_CODES};

/// One page with the shared options, and then each command with its own.
pub fn write(page: &mut Vec<u8>) {
    let mut render = || -> std::io::Result<()> {
        let command = Cli::command().mut_args(|argument| argument.hide_short_help(false));
        let whole = Man::new(command.clone());
        whole.render_title(page)?;
        whole.render_name_section(page)?;
        whole.render_synopsis_section(page)?;
        whole.render_description_section(page)?;
        for command in command.get_subcommands() {
            let mut section = Vec::new();
            let name = command.get_name().to_owned();
            let man = Man::new(command.clone().bin_name(format!("higman {name}")).disable_help_flag(true));
            man.render_synopsis_section(&mut section)?;
            man.render_description_section(&mut section)?;
            man.render_options_section(&mut section)?;
            man.render_extra_section(&mut section)?;
            // The sections of a command become paragraphs under one heading.
            let lines = String::from_utf8_lossy(&section).into_owned();
            let lines = lines.lines().map(|line| if line.starts_with(".SH") { ".PP" } else { line });
            page.extend(format!(".SH \"COMMAND {name}\"\n{}\n", lines.collect::<Vec<_>>().join("\n")).bytes());
        }
        whole.render_options_section(page)?;
        let codes = EXIT_CODES.lines().skip(1).map(|line| format!(".PP\n{}\n", line.trim()));
        page.extend(format!(".SH \"EXIT STATUS\"\n{}", codes.collect::<String>()).bytes());
        Ok(())
    };
    render().expect("writing to memory does not fail");
}
