//! The interface of the library, against what the compiler prints.

use std::collections::BTreeMap;
use std::fs;

use regex::Regex;

use super::driver::shell;
use crate::support::{files, root};

const OCAMLC: &str = "ocamlc -w -a -alert -all -I +threads";

/// The lines of each module, without their attributes and without what OCaml 4.13 lacks.
pub fn modules() -> BTreeMap<String, Vec<String>> {
    let text: String = files(&root().join("src/read/ocaml/library/interface"))
        .iter()
        .map(|file| fs::read_to_string(file).unwrap())
        .collect();
    let module = |text: &str| {
        let lines = text.lines().skip(1).take_while(|line| *line != "end").filter(|line| !line.contains("[@@since"));
        let lines: Vec<String> = lines.map(|line| line.split(" [@@").next().unwrap().to_owned()).collect();
        (text.split(' ').next().unwrap().to_owned(), lines)
    };
    text.split("\nmodule ").skip(1).map(module).filter(|(name, _)| !name.ends_with("_channel")).collect()
}

/// The name and the type of each value that stands directly in a module.
pub fn values<'a>(lines: impl IntoIterator<Item = &'a String>) -> BTreeMap<&'a str, &'a str> {
    lines.into_iter().filter_map(|line| line.strip_prefix("  val ")?.split_once(" : ")).collect()
}

#[test]
#[ignore = "needs ocamlc"]
fn the_interface_is_that_of_the_compiler() {
    assert!(shell("", "ocamlc -version").starts_with("4.13"), "this test needs OCaml 4.13, as in Debian 12");
    let modules = modules();
    // Every item, nested or not, fits the real module.
    let sealed = modules.iter().filter(|(name, _)| *name != "Oo");
    let sealed = sealed.map(|(name, lines)| format!("module _ : sig\n{}\nend = {name}\n", lines.join("\n")));
    shell(&sealed.collect::<String>(), &format!("{OCAMLC} -c all.ml"));
    // No value is missing, and none has a less general type.
    let (item, qualifier) = (Regex::new(r"\n(val|external) ").unwrap(), Regex::new(r"[A-Z]\w*\.").unwrap());
    let plain = |ty: &str| qualifier.replace_all(&ty.split_whitespace().collect::<Vec<_>>().join(" "), "").into_owned();
    for (name, lines) in modules.iter().filter(|(name, _)| !["Oo", "Pervasives"].contains(&name.as_str())) {
        let base = lines.first().and_then(|line| modules.get(line.strip_prefix("  include module type of ")?));
        let ours: BTreeMap<&str, String> =
            values(base.into_iter().flatten().chain(lines)).into_iter().map(|(name, ty)| (name, plain(ty))).collect();
        let printed = format!("\n{}", shell(&format!("include {name}"), &format!("{OCAMLC} -i all.ml")));
        let real = item.split(&printed).skip(1).map(|text| {
            let end = text
                .match_indices('\n')
                .find(|&(at, _)| !text[at + 1..].starts_with(' '))
                .map_or(text.len(), |own| own.0);
            let (name, ty) = text[..end].split_once(" : ").or(text[..end].split_once(" :\n")).unwrap();
            (name, plain(ty.split(" =").next().unwrap().split("[@@").next().unwrap()))
        });
        assert_eq!(ours, real.collect(), "{name}");
    }
}
