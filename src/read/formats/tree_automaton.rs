//! The automaton of an `.hrs` file: `%BEGINA`, or `%BEGINR` with `%BEGINATA`, or HorSatP's `%APT`.
//!
//! These three say the same:
//!
//! ```text
//! q0 br -> q0 q1.        q0 br -> (1, q0) /\ (2, q1).        q0 br -> (1, q0) \land (2, q1).
//! ```

use super::{Dialect, Parser, Token};
use crate::base::budget::Budget;
use crate::base::error::{Fault, Remark, Span};
use crate::base::support::{Interner, Map, OrderedMap, closest};
use crate::languages::regular::State;
use crate::languages::scheme::{Head, Scheme};
use crate::languages::tree_automaton::{Formula, TreeAutomaton};

/// The brackets of a formula may nest this deep.
const MAX_NESTING: usize = 200;
/// In `%BEGINA`, this state accepts every tree.
const TOP: &str = "top";

/// A number of children that the automaton gives a terminal, at least or exactly.
struct Rank {
    children: usize,
    is_exact: bool,
    place: Span,
}

struct Reader<'a> {
    parser: Parser<'a>,
    states: Interner<String>,
    moves: OrderedMap<(State, String), (Formula, Span)>,
    ranks: Vec<(String, Rank)>,
}

/// The automaton that starts at this offset of a text, for the terminals of the text's scheme.
pub(super) fn parse(
    text: &str,
    start: Option<usize>,
    scheme: &Scheme,
    budget: &Budget,
) -> Result<(TreeAutomaton, Vec<Remark>), Fault> {
    let help = "add one between `%BEGINA` and `%ENDA`, or give a property with the option `within`";
    let start = start.ok_or_else(|| Fault::new(Span::default(), "this file has no automaton", help))?;
    let parser = Parser::starting_at(text, start, Dialect::Hrs, budget)?;
    let mut reader = Reader { parser, states: Interner::default(), moves: OrderedMap::default(), ranks: Vec::new() };
    reader.sections()?;
    if reader.states.is_empty() {
        return Err(Fault::new(
            Span::new(start, start + 1),
            "this automaton has no state",
            "its first move names the initial one",
        ));
    }
    reader.finish(scheme)
}

impl Reader<'_> {
    fn sections(&mut self) -> Result<(), Fault> {
        let mut first = None;
        while self.parser.token != Token::End {
            let span = self.parser.span;
            let Token::Section(marker @ ("BEGINA" | "BEGINR" | "BEGINATA" | "APT")) = self.parser.advance()? else {
                continue;
            };
            if let Some(first) = (marker != "BEGINR").then(|| first.replace(span)).flatten() {
                let fault = Fault::new(span, "this file has two automata", "keep one of them");
                return Err(fault.with_related(first, "the first"));
            }
            if marker == "APT" {
                self.parity_automaton()?;
            }
            while !self.is_at_end_of_section() {
                match marker {
                    "BEGINA" => self.deterministic_move()?,
                    "BEGINR" => self.rank()?,
                    _ => self.alternating_move()?,
                }
            }
        }
        Ok(())
    }

    fn is_at_end_of_section(&self) -> bool {
        matches!(self.parser.token, Token::Section(_) | Token::End)
    }

    fn name(&mut self, wanted: &str) -> Result<String, Fault> {
        let name = match &self.parser.token {
            Token::Lowercase(name) | Token::Uppercase(name) => (*name).to_owned(),
            Token::Quoted(name) => name.to_string(),
            _ => {
                return Err(self
                    .parser
                    .expected(wanted, "a move starts with a state and a terminal, as in `q0 a -> …`"));
            }
        };
        self.parser.advance().map(|_| name)
    }

    fn state(&mut self) -> Result<State, Fault> {
        self.name("a state").map(|name| State::new(self.states.insert_full(name).0))
    }

    fn number(&mut self, wanted: &str) -> Result<usize, Fault> {
        let Token::Number(number) = self.parser.token else {
            return Err(self.parser.expected(wanted, "write a number"));
        };
        self.parser.advance().map(|_| number)
    }

    fn mark(&mut self, mark: char, help: &str) -> Result<(), Fault> {
        self.parser.expect(&Token::Mark(mark), &format!("`{mark}`"), help)
    }

    fn arrow(&mut self) -> Result<(), Fault> {
        self.parser.expect(&Token::Arrow, "`->`", "each line of an automaton has an arrow")
    }

    /// `a -> 2.`
    fn rank(&mut self) -> Result<(), Fault> {
        let place = self.parser.span;
        let terminal = self.name("a terminal")?;
        self.arrow()?;
        let children = self.number("the number of its children")?;
        self.ranks.push((terminal, Rank { children, is_exact: true, place }));
        self.parser.full_stop()
    }

    /// `q a -> … .`, where `right_side` reads the formula and says what that tells of the terminal's rank.
    fn any_move(
        &mut self,
        right_side: impl FnOnce(&mut Self, &mut Rank) -> Result<Formula, Fault>,
    ) -> Result<(), Fault> {
        let state = self.state()?;
        let place = self.parser.span;
        let terminal = self.name("a terminal")?;
        self.arrow()?;
        let mut rank = Rank { children: 0, is_exact: false, place };
        let formula = right_side(self, &mut rank)?;
        self.ranks.push((terminal.clone(), rank));
        let (earlier, first) = self.moves.entry((state, terminal)).or_insert_with(|| (formula.clone(), place));
        if *earlier != formula {
            let help = "keep one; an alternating automaton can join the two with `\\/`";
            return Err(
                Fault::new(place, "this state has two moves for this terminal", help).with_related(*first, "the first")
            );
        }
        self.parser.full_stop()
    }

    fn deterministic_move(&mut self) -> Result<(), Fault> {
        self.any_move(|this, rank| {
            let mut demands = Vec::new();
            rank.is_exact = true;
            while matches!(this.parser.token, Token::Lowercase(_) | Token::Uppercase(_) | Token::Quoted(_)) {
                if !this.parser.eat(&Token::Lowercase(TOP))? {
                    demands.push(Formula::Child((rank.children, this.state()?)));
                }
                rank.children += 1;
            }
            Ok(Formula::All(demands))
        })
    }

    fn alternating_move(&mut self) -> Result<(), Fault> {
        self.any_move(|this, rank| this.formula(rank, 0))
    }

    /// A disjunction of conjunctions.
    fn formula(&mut self, rank: &mut Rank, depth: usize) -> Result<Formula, Fault> {
        let mut any = Vec::new();
        let mut all = vec![self.atom(rank, depth)?];
        while let Token::Mark(first @ ('/' | '\\')) = self.parser.token {
            self.parser.advance()?;
            match (first, &self.parser.token) {
                ('/', Token::Mark('\\')) | ('\\', Token::Lowercase("land")) => {}
                ('\\', Token::Mark('/') | Token::Lowercase("lor")) => any.push(Formula::All(std::mem::take(&mut all))),
                _ => return Err(self.parser.expected("the rest of `/\\` or `\\/`", "those are \"and\" and \"or\"")),
            }
            self.parser.advance()?;
            all.push(self.atom(rank, depth)?);
        }
        any.push(Formula::All(all));
        Ok(Formula::Any(any))
    }

    fn atom(&mut self, rank: &mut Rank, depth: usize) -> Result<Formula, Fault> {
        self.parser.eat(&Token::Mark('\\'))?;
        if self.parser.eat(&Token::Lowercase("true"))? {
            return Ok(Formula::All(Vec::new()));
        } else if self.parser.eat(&Token::Lowercase("false"))? {
            return Ok(Formula::Any(Vec::new()));
        }
        self.mark('(', "write `true`, `false`, or a child with its state, as in `(1, q0)`")?;
        let formula = match self.parser.token {
            Token::Number(0) => return Err(self.parser.expected("the number of a child", "children count from 1")),
            Token::Number(child) => {
                self.parser.advance()?;
                self.mark(',', "a child and its state are written as in `(1, q0)`")?;
                rank.children = rank.children.max(child);
                Formula::Child((child - 1, self.state()?))
            }
            _ if depth < MAX_NESTING => self.formula(rank, depth + 1)?,
            _ => {
                return Err(Fault::new(
                    self.parser.span,
                    format!("this is nested more than {MAX_NESTING} deep"),
                    "drop some brackets",
                ));
            }
        };
        self.mark(')', "add the missing `)`").map(|()| formula)
    }

    /// The three parts of `%APT`. HorSatP itself spells the first `intial state`.
    fn parity_automaton(&mut self) -> Result<(), Fault> {
        let help = "`%APT` has the parts `initial state:`, `transitions:` and `priorities:`, in that order";
        if !self.parser.eat(&Token::Lowercase("intial"))? {
            self.parser.expect(&Token::Lowercase("initial"), "`initial`", help)?;
        }
        self.parser.expect(&Token::Lowercase("state"), "`state`", help)?;
        self.mark(':', help)?;
        self.state()?;
        self.parser.expect(&Token::Lowercase("transitions"), "`transitions`", help)?;
        self.mark(':', help)?;
        while !self.parser.eat(&Token::Lowercase("priorities"))? {
            if self.is_at_end_of_section() {
                return Err(self.parser.expected("`priorities`", help));
            }
            self.alternating_move()?;
        }
        self.mark(':', help)?;
        while !self.is_at_end_of_section() {
            self.state()?;
            self.arrow()?;
            let place = self.parser.span;
            if self.number("a priority")? % 2 == 1 {
                let help = "only a trivial automaton is checked, which is one whose priorities are all even";
                return Err(Fault::new(place, "odd priorities are not supported", help));
            }
            self.parser.full_stop()?;
        }
        Ok(())
    }

    fn finish(self, scheme: &Scheme) -> Result<(TreeAutomaton, Vec<Remark>), Fault> {
        let alphabet = &scheme.alphabet;
        let mut automaton = TreeAutomaton { states: self.states.len(), ..TreeAutomaton::default() };
        // A terminal that is passed on and never applied may have any rank.
        let used = scheme.without_unused_parameters();
        let used: Map<Head, usize> = used.as_ref().unwrap_or(scheme).symbols().into_iter().collect();
        for (name, Rank { children, is_exact, place }) in &self.ranks {
            let rank = alphabet.find(name).and_then(|letter| used.get(&Head::Letter(letter)));
            if let Some(rank) = rank.filter(|&rank| rank < children || *is_exact && rank != children) {
                let message =
                    format!("the number of children of `{name}` is {children} here, and {rank} in the scheme");
                return Err(Fault::new(*place, message, "make the two agree"));
            }
        }
        let mut remarks = Vec::new();
        let named = self.moves.keys().map(|(_, name)| name.clone()).collect::<Interner<String>>();
        for ((state, name), (formula, place)) in self.moves {
            if let Some(letter) = alphabet.find(&name) {
                automaton.moves.insert((state, letter), formula);
            } else if let Some(near) =
                closest(&name, alphabet.names().filter(|&other| other.len() > 3 && !named.contains(other)))
            {
                remarks
                    .push(Remark::guess(place, format!("the scheme has no terminal `{name}`; did you mean `{near}`?")));
            }
        }
        Ok((automaton, remarks))
    }
}
