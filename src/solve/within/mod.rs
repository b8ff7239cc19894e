//! Whether every word of a language lies in a regular one.
//!
//! For aⁿ bⁿ and `(a a)* b*`, the words `ε` and `a a b b` lie inside, and `a b` is a counterexample.
//!
//! The regular side is made deterministic only as far as needed. A regular language is walked beside it. Any other is
//! tested against ever longer beginnings of that automaton, which is complete. Between those rounds come two shortcuts:
//! words drawn at random can refute, and the closures can be compared, with their counts left as numbers.

#[cfg(test)]
mod tests;

use crate::base::budget::{Budget, INCLUSION, InclusionMethod, Progress, Rounds, Share, Steps, Stop};
use crate::languages::regular::{Dag, Graph, Nfa, NodeId, Regular, Subsets, Word};
use crate::languages::scheme::Fit;
use crate::languages::scheme::Sampler;
use crate::solve::closure::closure_of;
use crate::solve::engine::Engine;
use crate::solve::language::Prepared;

/// The result of [`Language::within`](crate::Language::within).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inclusion {
    /// Whether every word of the language matches the expression.
    pub holds: bool,
    /// If not, a word that does not match, unless the one found is too long to write.
    pub counterexample: Option<Vec<String>>,
    /// The letters of the expression that the language lacks. They may be misspelt.
    pub unknown: Vec<String>,
}

/// The regular side.
pub(crate) enum Property {
    Expression(Regular),
    Automaton(Graph),
}

enum Finding {
    Holds,
    Counterexample(Word),
    /// The language has a word that this automaton accepts, and the property lacks all of those.
    Meets(Nfa),
    /// It has a subword that no word of the property has.
    Exceeds,
}

struct Inquiry<'a> {
    language: &'a Prepared,
    /// The automaton of the language, once it is known whether it has one.
    graph: Option<Option<Graph>>,
    subsets: Subsets,
    /// Set if the property is an expression.
    closure: Option<PropertyClosure>,
    sampler: Option<Sampler>,
    /// How many states the next beginning of the automaton has.
    states: usize,
    budget: &'a Budget,
}

/// The downward closure of a property.
struct PropertyClosure {
    dag: Dag,
    root: NodeId,
    /// Whether the property is its own closure.
    is_closed: bool,
}

/// Whether the property holds, and if not a counterexample unless that is too long to find.
pub(crate) fn within(language: &Prepared, property: Property, budget: &Budget) -> Result<(bool, Option<Word>), Stop> {
    let mut inquiry = Inquiry::new(language, property, budget)?;
    let mut rounds = Rounds::new(INCLUSION);
    let finding = Progress::settle(language.scheme().size(), |steps| {
        rounds.next(steps, budget, |method, steps| budget.turn(steps, || inquiry.turn(method, steps)))
    })?;
    let word = match finding {
        Finding::Holds => return Ok((true, None)),
        Finding::Counterexample(word) => Some(word),
        Finding::Meets(outside) => {
            let found = budget.evidence(Steps::EVIDENCE, || language.find(&outside, budget)).flatten();
            let drawn = || budget.evidence(Steps::SHORT_SEARCH, || inquiry.draw(Steps::SHORT_SEARCH));
            found
                .or_else(drawn)
                .or_else(|| budget.evidence(Steps::WITNESS, || language.find(&outside, budget)).flatten())
        }
        Finding::Exceeds => inquiry.search_on(),
    };
    Ok((false, word))
}

impl<'a> Inquiry<'a> {
    fn new(language: &'a Prepared, property: Property, budget: &'a Budget) -> Result<Self, Stop> {
        let (subsets, closure) = match property {
            Property::Automaton(graph) => (Subsets::of_graph(graph, budget)?, None),
            Property::Expression(regular) => {
                let mut dag = Dag::default();
                let root = regular.closure(&mut dag, budget)?;
                let is_closed = regular.is_plainly_closed();
                (Subsets::of_expression(regular, budget)?, Some(PropertyClosure { dag, root, is_closed }))
            }
        };
        Ok(Self { language, graph: None, subsets, closure, sampler: None, states: 64, budget })
    }

    fn turn(&mut self, method: InclusionMethod, steps: Steps) -> Result<Progress<Finding>, Stop> {
        match method {
            InclusionMethod::Product => self.product().map(Progress::Answer),
            InclusionMethod::Draw => self.draw(steps).map(|word| Progress::Answer(Finding::Counterexample(word))),
            InclusionMethod::Closures => self.closures(),
        }
    }

    fn product(&mut self) -> Result<Finding, Stop> {
        let language = self.language;
        let budget = self.budget;
        let graph = match &mut self.graph {
            Some(graph) => graph,
            none => none.insert(language.automaton(Fit::Exact, budget)?),
        };
        if let Some(graph) = graph {
            return Ok(self.subsets.outsider(graph, budget)?.map_or(Finding::Holds, Finding::Counterexample));
        }
        loop {
            let [least, most] = self.subsets.beginning(language.alphabet().len(), self.states, budget)?;
            let whole = least == most;
            let outside = most.minimized(budget)?.complement().to_nfa();
            if language.meets(&outside, budget)? {
                return Ok(Finding::Meets(outside));
            } else if whole || !language.meets(&least.minimized(budget)?.complement().to_nfa(), budget)? {
                return Ok(Finding::Holds);
            }
            self.states *= 8;
        }
    }

    /// Draws ever longer words until one lacks the property, or the steps are used up.
    fn draw(&mut self, steps: Steps) -> Result<Word, Stop> {
        let sampler = match &mut self.sampler {
            Some(sampler) => sampler,
            none => none.insert(Sampler::new(self.language.clone().into_form().to_paths(), self.budget)?),
        };
        let fuel = usize::try_from(steps.share(Share::DRAW).count()).unwrap_or(usize::MAX).max(1);
        let mut choices = 0;
        loop {
            match sampler.draw(choices / 4, fuel, self.budget)? {
                Some(word) if !self.subsets.accepts_word(&word, self.budget)? => return Ok(word),
                Some(_) => choices = (choices + 1 + choices / 16) % (4 * fuel),
                None => choices /= 2,
            }
        }
    }

    /// A language within another has its closure within the other's. For a downward-closed property the converse holds.
    fn closures(&mut self) -> Result<Progress<Finding>, Stop> {
        let Some(PropertyClosure { dag, root: property, is_closed }) = &mut self.closure else {
            return Ok(Progress::Spent);
        };
        let set = closure_of(&self.language.clone().into_form(), Engine::Auto, self.budget, &mut |_| {}).exact()?;
        let imported = dag.import(&set.dag, set.root);
        Ok(match dag.includes(*property, imported, self.budget)? {
            false => Progress::Answer(Finding::Exceeds),
            true if *is_closed => Progress::Answer(Finding::Holds),
            true => Progress::Spent,
        })
    }

    /// A counterexample, where it is known that there is one.
    fn search_on(&mut self) -> Option<Word> {
        let budget = self.budget;
        budget.evidence(Steps::LISTING, || self.draw(Steps::LISTING)).or_else(|| {
            budget.evidence(budget.if_brief(Steps::EVIDENCE, Steps::WITNESS), || match self.product()? {
                Finding::Counterexample(word) => Ok(Some(word)),
                Finding::Meets(outside) => self.language.find(&outside, budget),
                _ => Ok(None),
            })?
        })
    }
}
