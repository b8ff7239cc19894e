//! What has to be shown for a claim: its languages, and a list of goals about them.
//!
//! | claim | goals |
//! |---|---|
//! | the closure is D | every word lies in D; each ideal of D lies in the closure |
//! | some letters are unbounded, or bounded | just that |
//! | these layers separate | a left word lies in an odd number of them, and a right word in an even number |
//! | there is no separator | each side has words within the pattern that approach it |
//! | every word matches | just that |
//! | this word does not | the language has it, and the property lacks it |

use std::collections::BTreeSet;

use super::automaton::Property;
use super::flaw::{Check, Flaw, NO_EVIDENCE, require};
use super::format::{Atom, Automaton, Claim};
use super::ideals::{Ideal, ideals};
use super::inputs::{Side, Words};
use super::nfa::Nfa;
use crate::base::budget::Budget;
use crate::base::error::Error;
use crate::languages::regular::{Alphabet, Letter, Regular, Spelled};
use crate::languages::scheme::Reading;
use crate::read::formats::{Input, parse_expressions_over};

/// The inputs of a claim, each with the way to read its trees.
pub(crate) type Inputs<'a> = [(&'a Input, &'a Reading)];

pub(crate) enum Goal {
    /// Every word has a property.
    Within(Property),
    /// An ideal lies in the closure. If it is exact, the words that show this lie in the ideal.
    Approaches {
        ideal: Ideal,
        is_exact: bool,
    },
    /// Each counter is a set of letters. For every n some word has n of each, or else that is not so.
    Unbounded(Vec<Vec<usize>>),
    Bounded(Vec<Vec<usize>>),
    /// It needs no evidence about a language, and has been checked.
    Settled,
}

pub(crate) struct Part {
    /// The part as a sentence.
    pub(crate) statement: String,
    /// The language that it is about.
    pub(crate) side: usize,
    pub(crate) goal: Check<Goal>,
}

#[derive(Default)]
pub(crate) struct Task {
    pub(crate) sides: Vec<Side>,
    pub(crate) parts: Vec<Part>,
}

impl Claim {
    pub(crate) fn inputs(&self) -> usize {
        1 + usize::from(matches!(
            self,
            Self::Separation { complement: false, .. } | Self::Inclusion { within: None, .. }
        ))
    }
}

impl Task {
    pub(crate) fn new(
        claim: &Claim,
        inputs: &Inputs<'_>,
        complement: Option<&Automaton>,
        budget: &Budget,
    ) -> Result<Self, Error> {
        if inputs.len() != claim.inputs() {
            let wanted = if claim.inputs() == 1 { "one input" } else { "two inputs" };
            return Err(Error::Invalid(format!("the claim of this certificate is about {wanted}")));
        }
        let read = if matches!(claim, Claim::Diagonal { .. }) { Words::counted } else { Words::of };
        let words: Vec<Words> = inputs.iter().map(|(input, reading)| read(input, reading)).collect::<Result<_, _>>()?;
        let joint = words[1..].iter().fold(words[0].alphabet().clone(), |all, more| all.union(more.alphabet()));
        // A character that the claim names is a letter of its own, even if the input has it only in a class.
        let texts: Vec<&str> = claim.expressions().map(String::as_str).collect();
        let (mut alphabet, expressions) = parse_expressions_over("<claim>", &texts, &joint, budget)?;
        if let Claim::Diagonal { letters, .. } = claim {
            alphabet = alphabet.naming(letters.iter().map(String::as_str));
        }

        let mut task = Self { sides: words.iter().map(|words| words.over(&alphabet)).collect(), parts: Vec::new() };
        if let Err(flaw) = claim.check_form(&expressions, budget) {
            task.add("the claim is well formed", 0, Err(flaw));
        }
        match claim {
            Claim::Closure { .. } => task.closure(&expressions[0], budget),
            Claim::Diagonal { unbounded, letters, as_one } => {
                let counters = counters(letters, *as_one, words[0].alphabet(), &alphabet);
                let (verdict, goal): (_, fn(_) -> Goal) =
                    if *unbounded { ("unbounded", Goal::Unbounded) } else { ("bounded", Goal::Bounded) };
                task.add(&format!("the letters are {verdict}"), 0, counters.map(goal));
            }
            Claim::Separation { separable, layers, .. } => {
                let has_right = task.sides.len() == 2 || task.complement(complement, budget);
                for (side, name) in ["left", "right"].into_iter().enumerate().take(1 + usize::from(has_right)) {
                    if *separable {
                        let place = if side == 0 { "in" } else { "outside" };
                        let goal = layers.as_ref().ok_or(NO_EVIDENCE).and_then(|_| separated(&expressions, side == 0));
                        task.add(&format!("every {name} word lies {place} the separator"), side, goal);
                    } else {
                        task.add(
                            &format!("the {name} words approach the pattern"),
                            side,
                            pattern(expressions.first(), budget),
                        );
                    }
                }
            }
            Claim::Inclusion { holds, counterexample, .. } => {
                let property =
                    expressions.first().map_or_else(|| task.sides[1].nfa(), |it| Nfa::of_expression(it, false));
                if *holds {
                    task.add(
                        "every word has the property",
                        0,
                        property.map(|nfa| Goal::Within(Property::Any(vec![nfa]))),
                    );
                } else {
                    task.counterexample(counterexample.as_deref(), property, &alphabet, budget);
                }
            }
        }
        Ok(task)
    }

    fn add(&mut self, statement: &str, side: usize, goal: Check<Goal>) {
        self.parts.push(Part { statement: statement.to_owned(), side, goal });
    }

    fn closure(&mut self, closure: &Regular, budget: &Budget) {
        let within = Nfa::of_expression(closure, true).map(|nfa| Goal::Within(Property::Any(vec![nfa])));
        self.add("every word lies in the closure", 0, within);
        match ideals(closure, budget) {
            Ok(ideals) => ideals.into_iter().for_each(|ideal| {
                let statement = format!("the words approach {}", show(&ideal, &closure.alphabet));
                self.add(&statement, 0, Ok(Goal::Approaches { ideal, is_exact: false }));
            }),
            Err(flaw) => self.add("the words approach each ideal", 0, Err(flaw)),
        }
    }

    /// Adds the complement of the only language as a second one, and says whether that could be done.
    fn complement(&mut self, automaton: Option<&Automaton>, budget: &Budget) -> bool {
        let checked = self.sides[0].nfa().and_then(|nfa| {
            let automaton = automaton.ok_or(NO_EVIDENCE)?;
            let letters = self.sides[0].letters.clone();
            automaton.check_shape(letters.len())?;
            automaton.check_complement(&nfa, budget)?;
            self.sides.push(Side::of_automaton(letters, automaton));
            Ok(Goal::Settled)
        });
        self.add("the right language is the complement", 0, checked);
        self.sides.len() == 2
    }

    fn counterexample(&mut self, names: Option<&[String]>, property: Check<Nfa>, alphabet: &Alphabet, budget: &Budget) {
        let word = names.ok_or(NO_EVIDENCE).and_then(|names| {
            let word = alphabet.word(names);
            require(word.is_some(), "the counterexample has a letter that the input lacks")?;
            Ok(word.into_iter().flatten().map(|letter| letter.index()).collect::<Vec<usize>>())
        });
        let is_outside = word.clone().and_then(|word| {
            let nfa = property?;
            let mut states = nfa.start();
            for letter in word {
                budget.spend(1 + states.len())?;
                states = nfa.after_letter(&states, letter);
            }
            require(!Nfa::accepts(&states), "the counterexample has the property").map(|()| Goal::Settled)
        });
        self.add("the counterexample lacks the property", 0, is_outside);
        // The only word that lies in `a? b?` and has all of it is `a b`.
        let goal =
            word.map(|word| Goal::Approaches { ideal: word.into_iter().map(Atom::Optional).collect(), is_exact: true });
        self.add("the counterexample is a word", 0, goal);
    }
}

impl Claim {
    /// A claim is shown as it is written. So it may say nothing that its parts do not check.
    fn check_form(&self, expressions: &[Regular], budget: &Budget) -> Check {
        let has_stray_field = matches!(
            self,
            Self::Separation { separable: true, pattern: Some(_), .. }
                | Self::Separation { separable: false, layers: Some(_), .. }
                | Self::Inclusion { holds: true, counterexample: Some(_), .. }
        );
        require(!has_stray_field, "it has a field that belongs to the other verdict")?;
        // The parts take the closure of each of these expressions.
        for expression in expressions.iter().filter(|_| !matches!(self, Self::Inclusion { .. })) {
            require(Nfa::is_closed(expression, budget)?, "an expression in it is not downward closed")?;
        }
        Ok(())
    }

    /// The expressions that the verdict rests on.
    fn expressions(&self) -> impl Iterator<Item = &String> {
        let expressions: &[String] = match self {
            Self::Closure { closure } => std::slice::from_ref(closure),
            Self::Diagonal { .. } => &[],
            Self::Separation { separable: true, layers, .. } => layers.as_deref().unwrap_or_default(),
            Self::Separation { pattern: text, .. } | Self::Inclusion { within: text, .. } => text.as_slice(),
        };
        expressions.iter()
    }
}

impl Side {
    pub(crate) fn nfa(&self) -> Check<Nfa> {
        Nfa::of_grammar(self.grammar.as_ref().ok_or(Flaw::Missing("the regular language is not written as a grammar"))?)
    }
}

/// The letters of each counter. A class that is named beside one of its members stands for the others.
fn counters(names: &[String], as_one: bool, written: &Alphabet, split: &Alphabet) -> Check<Vec<Vec<usize>>> {
    let mut letters = BTreeSet::new();
    for name in names {
        let class = written.find(name).and_then(|letter| written.class(letter));
        let letter = class.map_or_else(|| split.find(name), |class| split.within(class).pop());
        require(letter.is_some(), "the claim has a letter that the input lacks")?;
        letters.extend(letter.map(|letter| letter.index()));
    }
    Ok(if as_one {
        vec![letters.into_iter().collect()]
    } else {
        letters.into_iter().map(|letter| vec![letter]).collect()
    })
}

/// Each layer is downward closed, so the words in an odd number of them are a piecewise testable language.
fn separated(layers: &[Regular], is_odd: bool) -> Check<Goal> {
    let layers = layers.iter().map(|layer| Nfa::of_expression(layer, true)).collect::<Check<_>>()?;
    Ok(Goal::Within(Property::Parity { layers, is_odd }))
}

fn pattern(pattern: Option<&Regular>, budget: &Budget) -> Check<Goal> {
    let mut ideals = ideals(pattern.ok_or(NO_EVIDENCE)?, budget)?;
    require(ideals.len() == 1, "the pattern is not one ideal")?;
    Ok(Goal::Approaches { ideal: ideals.pop().unwrap_or_default(), is_exact: true })
}

fn show(ideal: &[Atom], alphabet: &Alphabet) -> String {
    let atom = |atom: &Atom| {
        let name = |&letter: &usize| Spelled(alphabet.name(Letter::new(letter))).to_string();
        let names: Vec<String> = atom.letters().iter().map(name).collect();
        let letters = if names.len() == 1 { names.concat() } else { format!("({})", names.join("|")) };
        letters + if matches!(atom, Atom::Star(_)) { "*" } else { "?" }
    };
    if ideal.is_empty() { "ε".to_owned() } else { ideal.iter().map(atom).collect::<Vec<String>>().join(" ") }
}
