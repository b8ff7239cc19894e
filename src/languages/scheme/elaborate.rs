//! Turns a [`Draft`] into a [`Scheme`]: η-expands its rules and writes out the primitives.
//!
//! With `F x -> a x`, the rule `G -> F` lacks a parameter, and becomes `G x -> F x`.
//!
//! Numbers and pairs get their Church encodings. The number i is the function that returns argument i of n, where n
//! is the width of the file's widest `_case`.

use super::infer::Inferred;
use super::resolve::{Alternative, Definition, Primitive, Resolved, Symbol};
use super::{Args, Body, Draft, Flow, Head, Rule, RuleId, Scheme, TermId};
use crate::base::budget::{Budget, Steps, Stop};
use crate::base::error::{Fault, Span};
use crate::base::support::Map;
use crate::languages::regular::{Alphabet, Letter};

impl Draft<'_> {
    /// The scheme, and the place of each rule that was written. Those rules come first.
    pub(crate) fn elaborate(&self, budget: &Budget) -> Result<(Scheme, Vec<Span>), Fault> {
        if self.clauses.is_empty() {
            return Err(Fault::new(
                Span::default(),
                "there is no rule",
                "write at least a start rule, such as `S -> a e.`",
            ));
        }
        let resolved = Resolved::new(self, budget)?;
        let inferred = Inferred::new(self, &resolved, budget)?;
        let emitter = Emitter::new(self, &resolved, &inferred);
        let definitions: Vec<&Definition> = resolved
            .definitions
            .iter()
            .zip(&emitter.numbers)
            .filter_map(|(definition, number)| number.and(Some(definition)))
            .collect();
        let scheme = emitter.emit(&resolved, budget)?;
        check_numbers(&scheme, &definitions, inferred.width, budget)?;
        Ok((scheme, definitions[..resolved.nonterminals.len()].iter().map(|definition| definition.span).collect()))
    }
}

/// A `_case` with fewer branches than the widest one.
struct ShortCase {
    rule: RuleId,
    branches: usize,
    place: Span,
}

/// Refuses a number that flows from the start to a `_case` without a branch for it.
fn check_numbers(scheme: &Scheme, definitions: &[&Definition], width: usize, budget: &Budget) -> Result<(), Fault> {
    let cases = scheme.rule_ids().zip(definitions).filter_map(|(id, definition)| match definition.primitive {
        Some(Primitive::Case(branches)) if branches < width => {
            Some(ShortCase { rule: id, branches, place: definition.span })
        }
        _ => None,
    });
    let cases: Vec<ShortCase> = cases.collect();
    if cases.is_empty() {
        return Ok(());
    }
    let idle = |rule: &Rule| Rule::build(rule.name.clone(), rule.arity, |body, _| body.nothing());
    let rules =
        scheme.rules.iter().zip(scheme.reachable()).map(|(rule, used)| if used { rule.clone() } else { idle(rule) });
    let flow = budget.once(Steps::UNLIMITED, || Flow::of(&Scheme::new(&scheme.alphabet, rules.collect()), budget))?;
    let Some(flow) = flow else { return Ok(()) };
    for ShortCase { rule: case, branches, place } in cases {
        budget.spend(64)?;
        for definition in flow.returned(case, scheme).into_iter().filter_map(|id| definitions.get(id.index())) {
            if let Some(Primitive::Number(value)) = definition.primitive
                && value >= branches
            {
                let message = format!("the number {value} can reach a `_case` with {branches} branches");
                let help = "numbers count from 0; add a branch, or use a smaller number";
                return Err(Fault::new(definition.span, message, help).with_related(place, "this one"));
            }
        }
    }
    Ok(())
}

/// What a terminal stands for.
#[derive(Clone, Copy)]
enum Meaning {
    Choice,
    Node(Letter),
    /// A letter, followed by one of the children.
    Path(Letter),
}

impl Meaning {
    fn build(self, body: &mut Body, args: Args) -> TermId {
        match self {
            Self::Choice => body.add(Head::Choice, args),
            Self::Node(letter) => body.verbatim(Head::Letter(letter), args),
            Self::Path(letter) => {
                let child = body.add(Head::Choice, args);
                body.verbatim(Head::Letter(letter), Args::from_slice(&[child]))
            }
        }
    }
}

struct Emitter<'a> {
    inferred: &'a Inferred,
    scheme: Scheme,
    meanings: Vec<Meaning>,
    /// The rule of each definition. A choice between trees needs none.
    numbers: Vec<Option<RuleId>>,
    /// The rules that follow those of the definitions.
    helpers: Vec<Rule>,
    /// For each terminal that is partly applied, a rule that applies it fully.
    wrappers: Map<usize, RuleId>,
    first_helper: usize,
}

impl<'a> Emitter<'a> {
    fn new(draft: &Draft<'_>, resolved: &Resolved<'_>, inferred: &'a Inferred) -> Self {
        let sorting = &inferred.sorting;
        let is_choice = |index: usize, name: &str| match (&draft.choices, &draft.declarations) {
            (Some(names), _) => names.iter().any(|choice| choice == name),
            (None, Some(_)) => name == "b",
            (None, None) => name == "br" && sorting.arity(inferred.terminals[index]) == 2,
        };
        let names = resolved.terminals.keys().copied().enumerate();
        let alphabet =
            Alphabet::sorted(names.clone().filter(|&(index, name)| !is_choice(index, name)).map(|(_, name)| name));
        let takes_one =
            |index: usize| draft.declarations.as_ref().is_some_and(|all| all[index].takes_one && all[index].rank > 1);
        let meaning = |(index, name): (usize, &str)| match alphabet.find(name) {
            None => Meaning::Choice,
            Some(letter) if takes_one(index) => Meaning::Path(letter),
            Some(letter) => Meaning::Node(letter),
        };
        let mut scheme = Scheme::new(&alphabet, Vec::new());
        scheme.counted = draft.declarations.as_ref().map(|all| {
            all.iter()
                .filter(|terminal| terminal.counted)
                .filter_map(|terminal| alphabet.find(&terminal.name.text))
                .collect()
        });
        let choices = names.clone().filter(|&(index, name)| is_choice(index, name));
        scheme.choices =
            choices.map(|(index, name)| (name.to_owned(), sorting.arity(inferred.terminals[index]))).collect();
        let mut first_helper = 0;
        let mut numbers = Vec::new();
        for (rule, definition) in resolved.definitions.iter().enumerate() {
            let arity = sorting.arity(sorting.of_rule(RuleId::new(rule)));
            let needed = !matches!(definition.primitive, Some(Primitive::Choice(parts)) if parts == arity);
            numbers.push(needed.then_some(RuleId::new(first_helper)));
            first_helper += usize::from(needed);
        }
        let meanings = names.map(meaning).collect();
        Self { inferred, scheme, meanings, numbers, helpers: Vec::new(), wrappers: Map::default(), first_helper }
    }

    fn emit(mut self, resolved: &Resolved<'_>, budget: &Budget) -> Result<Scheme, Stop> {
        let sorting = &self.inferred.sorting;
        for (rule, definition) in resolved.definitions.iter().enumerate() {
            if self.numbers[rule].is_some() {
                let arity = sorting.arity(sorting.of_rule(RuleId::new(rule)));
                let rule = Rule::build(definition.name.clone(), arity, |body, params| match definition.primitive {
                    Some(primitive) => self.primitive(primitive, body, &params),
                    None => {
                        let roots =
                            definition.alternatives.iter().map(|each| self.alternative(resolved, each, body, &params));
                        let roots: Args = roots.collect();
                        body.add(Head::Choice, roots)
                    }
                });
                budget.spend(rule.terms.len())?;
                self.scheme.rules.push(rule);
            }
        }
        self.scheme.rules.append(&mut self.helpers);
        Ok(self.scheme)
    }

    fn helper(&mut self, rule: Rule) -> RuleId {
        self.helpers.push(rule);
        RuleId::new(self.first_helper + self.helpers.len() - 1)
    }

    fn alternative(
        &mut self,
        resolved: &Resolved<'_>,
        alternative: &Alternative,
        body: &mut Body,
        params: &[TermId],
    ) -> TermId {
        let mut terms: Vec<TermId> = Vec::new();
        for term in &alternative.uses {
            let mut args: Args = term.args.iter().map(|&arg| terms[arg]).collect();
            if terms.len() + 1 == alternative.uses.len() {
                args.extend_from_slice(&params[alternative.captured + alternative.params..]);
            }
            terms.push(match term.symbol {
                Symbol::Param(index) => body.apply(params[alternative.captured + index], &args),
                Symbol::Captured(index) => body.apply(params[index], &args),
                Symbol::Call(rule) => body.add(self.numbers[rule].map_or(Head::Choice, Head::Call), args),
                Symbol::SilentLeaf => body.leaf(Head::Join),
                Symbol::Terminal(index) => {
                    let meaning = self.meanings[index];
                    let rank = self.inferred.sorting.arity(self.inferred.terminals[index]);
                    if args.len() == rank {
                        meaning.build(body, args)
                    } else {
                        if !self.wrappers.contains_key(&index) {
                            let name = resolved.terminals.keys()[index];
                            let wrapper = self.helper(Rule::build(format!("Apply_{name}"), rank, |body, params| {
                                meaning.build(body, params)
                            }));
                            self.wrappers.insert(index, wrapper);
                        }
                        body.add(Head::Call(self.wrappers[&index]), args)
                    }
                }
            });
        }
        terms[terms.len() - 1]
    }

    fn primitive(&mut self, primitive: Primitive, body: &mut Body, params: &[TermId]) -> TermId {
        let mut applied = |functions: &[TermId], args: &[TermId]| -> Args {
            functions.iter().map(|&f| body.apply(f, args)).collect()
        };
        match primitive {
            Primitive::Choice(parts) => {
                let parts = applied(&params[..parts], &params[parts..]);
                body.add(Head::Choice, parts)
            }
            Primitive::Number(value) => params[value],
            Primitive::Case(branches) => {
                let mut branches = applied(&params[1..=branches], &params[branches + 1..]);
                branches.resize(self.inferred.width, body.nothing());
                body.apply(params[0], &branches)
            }
            Primitive::Pair => body.apply(params[2], &params[..2]),
            Primitive::Unpair => {
                // `Receive f y… a b` is `f a b y…`.
                let rest = params.len() - 2;
                let receive = self.helper(Rule::build("Receive", rest + 3, |body, given| {
                    body.apply(given[0], &[&given[rest + 1..], &given[1..=rest]].concat())
                }));
                let receiver = body.add(Head::Call(receive), params[1..].iter().copied());
                body.apply(params[0], &[receiver])
            }
        }
    }
}
