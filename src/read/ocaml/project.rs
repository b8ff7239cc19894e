//! The files of a program: its own, and those of the other modules that it may use.
//!
//! With `api.ml`, `api.mli` and `tools.ml` beside a program that names only `Api`, the first two are parsed. Whether that name
//! really means the file, and not some local module, shows when the program is [checked](super::check).

use std::path::Path;

use super::tree::{Node, Tree};
use crate::base::budget::Budget;
use crate::base::error::{Fault, Gravity, Span};
use crate::base::files::{File, Files};
use crate::base::support::{Interner, Map};

/// The files of a program that are read may have this many bytes in all.
const MAX_BYTES: usize = 8 << 20;

/// A module of the project, with at least one of its two files. A fault in them counts only if the module is used.
pub(super) struct Unit<'a> {
    pub(super) name: String,
    pub(super) implementation: Option<Result<Tree<'a>, Fault>>,
    pub(super) interface: Option<Result<Tree<'a>, Fault>>,
}

pub(super) struct Project<'a> {
    /// The first is the program itself, without its interface.
    pub(super) units: Vec<Unit<'a>>,
    /// Whether the program is also among the other files, so that they can name it.
    pub(super) lists_program: bool,
}

/// The module of a file, and whether the file is its interface.
fn module_of(file: &File) -> (String, bool) {
    let path = Path::new(&file.name);
    let mut name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    name.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
    (name, path.extension().is_some_and(|extension| extension == "mli"))
}

impl<'a> Project<'a> {
    /// `entry` may name a module too.
    pub(super) fn new(files: &'a Files, entry: Option<&str>, budget: &Budget) -> Result<Self, Fault> {
        let program = &files.all()[0];
        let mut bytes = 0;
        let mut parse = |file: &'a File, is_interface: bool| {
            if let Some(reason) = &file.unreadable {
                let help = "the program uses this module; mend the file, or leave it out of the option `modules`";
                return Err(Fault::new(Span::new(file.start, file.start), reason, help).with_gravity(Gravity::Fatal));
            }
            bytes += file.text.len();
            if bytes > MAX_BYTES {
                let message = format!("the program is larger than the limit of {} MiB", MAX_BYTES >> 20);
                let help = "analyse a part of it, with `external` for the rest";
                return Err(Fault::new(Span::default(), message, help).with_gravity(Gravity::Fatal));
            }
            Tree::of_file(file, is_interface, budget)
        };
        let mut by_module: Map<(String, bool), Vec<&File>> = Map::default();
        files.all()[1..].iter().for_each(|file| by_module.entry(module_of(file)).or_default().push(file));
        let name = module_of(program).0;
        let namesakes = by_module.get(&(name.clone(), false));
        let lists_program = namesakes.is_some_and(|files| files.iter().any(|file| file.text == program.text));
        if lists_program || namesakes.is_none() {
            by_module.retain(|(module, _), _| *module != name);
        }
        let mut units = vec![Unit { name, implementation: Some(Ok(parse(program, false)?)), interface: None }];
        let mut named: Interner<String> =
            units[0].named_modules().chain(entry.and_then(|path| Some(path.split_once('.')?.0.to_owned()))).collect();
        let mut next = 0;
        while let Some(name) = named.get_index(next).cloned() {
            let [implementation, interface] = [false, true].map(|is_interface| {
                let found = by_module.get(&(name.clone(), is_interface))?;
                Some(
                    match found
                        .iter()
                        .find(|other| other.text != found[0].text || other.unreadable != found[0].unreadable)
                    {
                        Some(other) => Err(defined_twice(&name, found[0], other)),
                        None => parse(found[0], is_interface),
                    },
                )
            });
            if implementation.is_some() || interface.is_some() {
                units.push(Unit { name, implementation, interface });
                named.extend(units[units.len() - 1].named_modules());
            }
            budget.spend(64)?;
            next += 1;
        }
        Ok(Self { units, lists_program })
    }

    /// The root of each file that has been parsed. The first is that of the program.
    pub(super) fn roots(&self) -> impl Iterator<Item = Node<'_>> {
        self.units.iter().flat_map(Unit::roots)
    }

    pub(super) fn program(&self) -> Node<'_> {
        self.roots().next().expect("the program has been parsed")
    }
}

impl Unit<'_> {
    fn roots(&self) -> impl Iterator<Item = Node<'_>> {
        [&self.implementation, &self.interface].into_iter().flatten().flatten().map(|tree| tree.root())
    }

    fn named_modules(&self) -> impl Iterator<Item = String> {
        let names = self.roots().flat_map(Node::descendants).filter(|node| node.kind() == "module_name");
        names.map(Node::text).collect::<Interner<&str>>().into_iter().map(str::to_owned)
    }
}

fn defined_twice(module: &str, first: &File, second: &File) -> Fault {
    let message = format!("the module `{module}` is also in {}", first.name);
    Fault::new(Span::new(second.start, second.start), message, "name only one of the two in the option `modules`")
        .with_gravity(Gravity::Fatal)
}
