//! Zetzsche's loop: from an upper bound down to the closure, by questions about ideals.
//!
//! For aⁿ bⁿ, the first bound is `(a|b)*`. No word has many rounds of `a b`, and the shortest subword that is missing is `b a`. The
//! words without that form `a* b*`. Both letters can be many at once, so that ideal is proved, and it is the closure.
//!
//! The bound is a union of ideals, each *proved* to lie in the closure or still *open*. Whether an ideal lies in the
//! closure is one diagonal question. If it does not, then some pumping of it is no subword of the language; that word
//! is shrunk, and all words above it leave the bound. The bound descends strictly, so by Higman's lemma this ends.

use std::rc::Rc;

use crate::base::budget::{Attempt, Budget, Progress, Share, Steps, Stop};
use crate::base::support::{Map, insert_maximal};
use crate::languages::regular::{Alphabet, Dag, DownSet, Ideal, Letter, NodeId, State, Word};
use crate::solve::bounds::{Bounds, Lower, Upper};
use crate::solve::diagonal::{Decider, decide};
use crate::solve::engine::Engine;
use crate::solve::language::Prepared;
use crate::solve::model::Productive;
use crate::solve::transduce::{Edge, WordTransducer};

/// The pumpings tried before the decider is asked. They refute cheaply, and prove nothing.
const SHORT_PUMPINGS: usize = 2;

/// How far the work on one ideal has got.
#[derive(Default)]
struct Doubt {
    /// This many rounds through each star are known to give a subword.
    pumped: usize,
    decider: Option<Decider>,
    /// Whether the ideal is known not to lie in the closure.
    outside: bool,
    /// The permanent limit that keeps the decider from an answer.
    limit: Option<Stop>,
}

pub(super) struct Refinement {
    language: Rc<Prepared>,
    engine: Engine,
    /// The alternatives of the upper bound that the lower one plainly has.
    settled: NodeId,
    proved: Vec<Ideal>,
    open: Vec<Ideal>,
    pending: Map<Ideal, Doubt>,
    /// Words that are no subword of the language.
    forbidden: Vec<Word>,
    subwords: Map<Word, bool>,
}

enum Answer {
    Inside,
    /// This word of the ideal is no subword of the language.
    Outside(Word),
    Open,
}

impl Answer {
    /// What the log says of the ideal.
    fn outcome(&self) -> &'static str {
        match self {
            Self::Inside => "lies within",
            Self::Outside(_) => "has a word that is no subword",
            Self::Open => "is still open",
        }
    }
}

impl Refinement {
    pub(super) fn new(language: Rc<Prepared>, engine: Engine) -> Self {
        let (proved, open, pending, forbidden, subwords) = Default::default();
        Self { language, engine, settled: Dag::EMPTY, proved, open, pending, forbidden, subwords }
    }

    /// Takes new bounds, and keeps what it has learnt.
    pub(super) fn start_from(&mut self, dag: &mut Dag, bounds: &Bounds, budget: &Budget) -> Result<(), Stop> {
        // Alternatives within the lower bound need no proof, however long they are.
        let known = dag.members(bounds.lower.0);
        let (settled, doubtful): (Vec<NodeId>, Vec<NodeId>) = (dag.members(bounds.upper.0).into_iter())
            .partition(|member| known.contains(member) || dag.evidently_includes(bounds.lower.0, *member));
        let doubtful = dag.union(doubtful);
        let mut ideals = dag.ideals(doubtful, budget)?;
        for word in &self.forbidden {
            ideals = avoiding(&ideals, word, budget)?;
        }
        let (inside, open): (Vec<Ideal>, _) =
            ideals.into_iter().partition(|ideal| dag.includes_ideal(bounds.lower.0, ideal));
        for ideal in inside {
            insert_maximal(&mut self.proved, ideal, Ideal::includes);
        }
        self.settled = dag.union(settled);
        self.open = open;
        Ok(())
    }

    /// The lower bound with the proved ideals, and what is left of the upper one, which is by far the shorter to write.
    pub(super) fn bounds(&self, lower: Lower, dag: &mut Dag) -> Bounds {
        let [proved, open] =
            [&self.proved, &self.open].map(|all| all.iter().map(|ideal| dag.ideal(ideal)).collect::<Vec<_>>());
        let upper = dag.union(proved.iter().chain(&open).copied().chain([self.settled]));
        Bounds::new(
            Lower(if open.is_empty() { upper } else { dag.union(proved.into_iter().chain([lower.0])) }),
            Upper(upper),
        )
    }

    /// Works on the open ideals, giving up on each question after `allowed` steps.
    /// If a permanent limit keeps every open one from being decided, it returns that.
    pub(super) fn round(&mut self, allowed: Steps, budget: &Budget) -> Result<Option<Stop>, Stop> {
        let mut postponed: Vec<Ideal> = Vec::new();
        // A bound that is too large to write would be approached one letter at a time, so a round is bounded too.
        let mut questions = allowed.questions();
        loop {
            self.open.retain(|ideal| !self.proved.iter().any(|proved| proved.includes(ideal)));
            budget.spend(self.open.len() * (1 + self.proved.len() + postponed.len()))?;
            // Small ideals go first: they are the cheapest to ask about, and their forbidden words cut the large ones too.
            let next =
                self.open.iter().filter(|ideal| !postponed.contains(ideal)).min_by_key(|ideal| ideal.pumped(2).len());
            let Some(ideal) = next.filter(|_| questions > 0).cloned() else {
                let limits: Option<Vec<Stop>> = self.open.iter().map(|ideal| self.pending.get(ideal)?.limit).collect();
                return Ok(limits.and_then(|limits| limits.first().copied()));
            };
            questions -= 1;
            let mut doubt = self.pending.remove(&ideal).unwrap_or_default();
            let answer = match self.engine {
                Engine::Reference => self.decide(&ideal, budget)?,
                Engine::Auto => self.inquire(&ideal, &mut doubt, allowed, budget)?,
            };
            log::debug!("closure: {} {}", DownSet::of_ideal(self.language.alphabet(), &ideal), answer.outcome());
            match answer {
                Answer::Inside => drop(insert_maximal(&mut self.proved, ideal, Ideal::includes)),
                Answer::Outside(word) => {
                    let word = self.shrunk(word, allowed, budget)?;
                    self.open = avoiding(&self.open, &word, budget)?;
                    self.forbidden.push(word);
                }
                Answer::Open => {
                    self.pending.insert(ideal.clone(), doubt);
                    postponed.push(ideal);
                }
            }
        }
    }

    fn is_subword(&mut self, word: &[Letter], budget: &Budget) -> Result<bool, Stop> {
        if self.proved.iter().any(|ideal| ideal.includes(&Ideal::of_word(word))) {
            return Ok(true);
        }
        if !self.subwords.contains_key(word) {
            self.subwords.insert(word.to_vec(), self.language.has_subword(word, budget)?);
        }
        Ok(self.subwords[word])
    }

    /// Whether the ideal lies in the closure, by the reference decider.
    fn decide(&mut self, ideal: &Ideal, budget: &Budget) -> Result<Answer, Stop> {
        for rounds in 1.. {
            let word = ideal.pumped(rounds);
            if !self.is_subword(&word, budget)? {
                return Ok(Answer::Outside(word));
            }
            if ideal.stars() == 0
                || rounds == SHORT_PUMPINGS
                    && decide(&*self.question(ideal, budget)?, self.engine, budget)?.reason.unbounded()
            {
                break;
            }
        }
        Ok(Answer::Inside)
    }

    /// One more round of work on whether the ideal lies in the closure.
    fn inquire(&mut self, ideal: &Ideal, doubt: &mut Doubt, allowed: Steps, budget: &Budget) -> Result<Answer, Stop> {
        let short = if ideal.stars() == 0 { 1 } else { SHORT_PUMPINGS };
        if let Some(word) = self.refute(ideal, doubt, short, allowed, budget)? {
            return Ok(Answer::Outside(word));
        }
        // Without a star the ideal has one greatest word, and that has just been tested.
        if ideal.stars() == 0 {
            return Ok(if doubt.pumped > 0 { Answer::Inside } else { Answer::Open });
        }
        if doubt.decider.is_none() && !doubt.outside && doubt.limit.is_none() {
            match budget.attempt(allowed.share(Share::IDEAL_QUESTION), || self.question(ideal, budget))? {
                Attempt::Done(question) => doubt.decider = Some(Decider::of_specialized(question)),
                Attempt::Later => {}
                Attempt::Never(limit) => doubt.limit = Some(limit),
            }
        }
        match doubt.decider.as_mut().map(|decider| decider.round(allowed, budget)).transpose()? {
            Some(Progress::Answer(verdict)) if verdict.reason.unbounded() => return Ok(Answer::Inside),
            Some(Progress::Answer(_)) => (doubt.decider, doubt.outside) = (None, true),
            Some(Progress::Never(limit)) => (doubt.decider, doubt.limit) = (None, Some(limit)),
            _ => {}
        }
        // Once the ideal is known to be outside, some pumping must be missing, so the search is worth more steps.
        let allowed = if doubt.outside { allowed.share(Share::CERTAIN_REFUTATION) } else { allowed };
        Ok(self.refute(ideal, doubt, usize::MAX, allowed, budget)?.map_or(Answer::Open, Answer::Outside))
    }

    /// A pumping of at most `rounds` rounds that is no subword, if one is found in time.
    fn refute(
        &mut self,
        ideal: &Ideal,
        doubt: &mut Doubt,
        rounds: usize,
        allowed: Steps,
        budget: &Budget,
    ) -> Result<Option<Word>, Stop> {
        let search = || {
            while doubt.pumped < rounds {
                // A pumping holds all shorter ones, so the rounds may grow by half each time.
                let next = doubt.pumped + 1 + doubt.pumped / 2;
                let word = ideal.pumped(next);
                budget.spend(word.len())?;
                if !self.is_subword(&word, budget)? {
                    return Ok(Some(word));
                }
                doubt.pumped = next;
            }
            Ok(None)
        };
        Ok(budget.once(allowed, search)?.flatten())
    }

    /// A subword that is still outside the closure, and minimal if the steps suffice.
    fn shrunk(&mut self, mut word: Word, allowed: Steps, budget: &Budget) -> Result<Word, Stop> {
        budget.once(allowed.share(Share::SHRINKING), || {
            // Long pieces are tried first, so that a long word needs few questions.
            let mut stride = word.len().div_ceil(2);
            while stride > 0 {
                let mut at = 0;
                while at < word.len() {
                    let shorter = [&word[..at], &word[word.len().min(at + stride)..]].concat();
                    if self.is_subword(&shorter, budget)? { at += stride } else { word = shorter }
                }
                stride = if stride > 1 { stride.div_ceil(2) } else { 0 };
            }
            Ok(())
        })?;
        Ok(word)
    }

    /// The productive scheme that is unbounded in all its letters exactly if the ideal lies in the closure.
    fn question(&self, ideal: &Ideal, budget: &Budget) -> Result<Productive, Stop> {
        self.language.image(&rounds_through(ideal, self.language.alphabet()), budget)
    }
}

/// The transducer that looks for the ideal's atoms in order, and writes marker i for each round through star i.
///
/// A state waits for one letter of one atom and skips all others. At the end of a round it may start another.
fn rounds_through(ideal: &Ideal, input: &Alphabet) -> WordTransducer {
    let mut alphabet = Alphabet::default();
    let mut edges = Vec::new();
    let mut states = 0;
    let mut edge = |from: usize, reads: Letter, writes: Option<Letter>, to: usize| {
        edges.push(Edge { from: State::new(from), reads, writes: writes.into_iter().collect(), to: State::new(to) });
    };
    for atom in ideal.atoms() {
        let first = states;
        let marker = atom.is_star().then(|| alphabet.add(&format!("round{}", alphabet.len() + 1)));
        for &wanted in atom.letters() {
            input.letters().filter(|&other| other != wanted).for_each(|other| edge(states, other, None, states));
            let last = states + 1 == first + atom.letters().len();
            edge(states, wanted, None, states + 1);
            if last && marker.is_some() {
                edge(states, wanted, marker, first);
            }
            states += 1;
        }
    }
    input.letters().for_each(|letter| edge(states, letter, None, states));
    WordTransducer { states: states + 1, edges, ends: vec![(State::new(states), Word::new())], alphabet }
}

/// The maximal ideals of the words in `ideals` that do not have `word` as a subword.
fn avoiding(ideals: &[Ideal], word: &[Letter], budget: &Budget) -> Result<Vec<Ideal>, Stop> {
    let mut dag = Dag::default();
    let mut result = Vec::new();
    for ideal in ideals {
        let parts = if ideal.includes(&Ideal::of_word(word)) {
            let rest = dag.avoiding(ideal, word, budget)?;
            dag.ideals(rest, budget)?
        } else {
            vec![ideal.clone()]
        };
        for part in parts {
            budget.spend(1 + result.len())?;
            insert_maximal(&mut result, part, Ideal::includes);
        }
    }
    Ok(result)
}
