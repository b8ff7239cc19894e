//! Infers and checks the sorts of a resolved draft, and says where two uses disagree.
//!
//! From `F g x -> g (a x)` it finds that `x` is a tree and that `g` takes one, so `F` has the sort `(o -> o) -> o -> o`. Another
//! rule with `F e e` is then an error, which shows both places.

use super::resolve::{Alternative, MAX_ARITY, Primitive, Resolved, Symbol};
use super::sort::{Clash, Unifier};
use super::{Draft, RuleId, Scheme, SortId, Sorting};
use crate::base::budget::Budget;
use crate::base::error::{ErrorKind, Fault, Span};

/// The rules may have this many parameters in all, once they are η-expanded.
const MAX_PARAMETERS: usize = 1 << 22;

struct Inference {
    unifier: Unifier,
    rules: Vec<SortId>,
    terminals: Vec<SortId>,
    width: usize,
}

pub(super) struct Inferred {
    pub(super) sorting: Sorting,
    pub(super) terminals: Vec<SortId>,
    /// The number of branches of the widest `_case`.
    pub(super) width: usize,
}

/// An alternative whose parameters have their sorts, and whose body is still to be checked.
struct Opened<'a> {
    alternative: &'a Alternative,
    params: Vec<SortId>,
    result: SortId,
}

fn mismatch(span: Span, what: &str, clash: &Clash) -> Fault {
    let help = "every use of a name must have the same sort; check the number and order of arguments, and the brackets";
    let fault = Fault::new(span, format!("{what}: a tree and a function meet here"), help).with_kind(ErrorKind::Sort);
    fault.with_related(clash.ground, "this use needs a tree").with_related(clash.function, "this use needs a function")
}

impl Inference {
    fn run(draft: &Draft<'_>, resolved: &Resolved<'_>, budget: &Budget) -> Result<Inferred, Fault> {
        let mut this = Self { unifier: Unifier::default(), rules: Vec::new(), terminals: Vec::new(), width: 1 };
        for definition in &resolved.definitions {
            let needed = match definition.primitive {
                Some(Primitive::Case(branches)) => branches,
                Some(Primitive::Number(value)) => value.saturating_add(1),
                _ => 0,
            };
            this.width = this.width.max(needed);
            if needed > MAX_ARITY || this.width * resolved.definitions.len() > MAX_PARAMETERS {
                return Err(Fault::new(
                    definition.span,
                    "this number is too large",
                    format!("use numbers below {MAX_ARITY}, and fewer of them"),
                ));
            }
        }
        for definition in &resolved.definitions {
            let sort = this.primitive(definition.primitive, definition.span);
            this.rules.push(sort);
        }
        for (index, &span) in resolved.terminals.values().enumerate() {
            let sort = match &draft.declarations {
                Some(declared) if declared[index].rank > MAX_ARITY => return Err(too_wide(span)),
                Some(declared) => this.first_order(declared[index].rank, span),
                None => this.unifier.unknown(),
            };
            this.terminals.push(sort);
        }
        let start = &resolved.definitions[Scheme::START];
        if let Some(first) = start.alternatives.iter().find(|alternative| alternative.params > 0) {
            let message = format!("the start `{}` takes arguments", start.name);
            return Err(Fault::new(
                first.span,
                message,
                "put a rule without parameters first, and call this one from it",
            ));
        }
        this.rules[Scheme::START] = this.unifier.ground(start.span);
        // Heads first, so that a call with too many arguments is blamed and not the rule that it calls.
        let mut pending = Vec::new();
        for (rule, definition) in resolved.definitions.iter().enumerate() {
            for alternative in &definition.alternatives {
                budget.spend(1 + alternative.params)?;
                let mut sort = this.rules[rule];
                let mut params = Vec::new();
                for _ in 0..alternative.captured + alternative.params {
                    let parts = this.unifier.split(sort, alternative.span);
                    let (param, rest) =
                        parts.map_err(|clash| mismatch(alternative.span, "too many parameters", &clash))?;
                    params.push(param);
                    sort = rest;
                }
                pending.push(Opened { alternative, params, result: sort });
            }
        }
        pending.sort_by_key(|opened| opened.alternative.span);
        for Opened { alternative, params, result } in pending {
            budget.spend(alternative.uses.len())?;
            this.alternative(alternative, &params, result)?;
        }
        let sorting = this.unifier.finish(&this.rules).map_err(|span| {
            let help = "a function cannot take or return itself; check for a missing or extra argument";
            Fault::new(span, "this would need a sort that contains itself", help).with_kind(ErrorKind::RecursiveSort)
        })?;
        let terminals = this.terminals.iter().map(|&sort| sorting.canonical(sort)).collect();
        Ok(Inferred { sorting, terminals, width: this.width })
    }

    fn first_order(&mut self, rank: usize, span: Span) -> SortId {
        let tree = self.unifier.ground(span);
        self.unifier.function(&vec![tree; rank], tree, span)
    }

    fn primitive(&mut self, primitive: Option<Primitive>, span: Span) -> SortId {
        let result = self.unifier.unknown();
        match primitive {
            None => result,
            Some(Primitive::Choice(parts)) => self.unifier.function(&vec![result; parts], result, span),
            Some(Primitive::Number(_)) => self.first_order(self.width, span),
            Some(Primitive::Case(branches)) => {
                let mut params = vec![result; branches + 1];
                params[0] = self.first_order(self.width, span);
                self.unifier.function(&params, result, span)
            }
            Some(Primitive::Pair | Primitive::Unpair) => {
                let parts = [self.unifier.unknown(), self.unifier.unknown()];
                let tree = self.unifier.ground(span);
                let receiver = self.unifier.function(&parts, tree, span);
                let pair = self.unifier.function(&[receiver], tree, span);
                if matches!(primitive, Some(Primitive::Pair)) {
                    return self.unifier.function(&parts, pair, span);
                }
                let consumer = self.unifier.function(&parts, result, span);
                self.unifier.function(&[pair, consumer], result, span)
            }
        }
    }

    fn alternative(&mut self, alternative: &Alternative, params: &[SortId], result: SortId) -> Result<(), Fault> {
        let mut sorts: Vec<SortId> = Vec::new();
        for term in &alternative.uses {
            let mut sort = match term.symbol {
                Symbol::Param(index) => params[alternative.captured + index],
                Symbol::Captured(index) => params[index],
                Symbol::Call(rule) => self.rules[rule],
                Symbol::Terminal(index) => self.terminals[index],
                Symbol::SilentLeaf => self.unifier.ground(term.span),
            };
            for &arg in &term.args {
                let parts = self.unifier.split(sort, term.span);
                let (param, rest) = parts.map_err(|clash| mismatch(term.span, "too many arguments", &clash))?;
                let span = alternative.uses[arg].span;
                self.unifier
                    .unify(param, sorts[arg])
                    .map_err(|clash| mismatch(span, "an argument of the wrong sort", &clash))?;
                sort = rest;
            }
            sorts.push(sort);
        }
        let root = alternative.uses.len() - 1;
        let outcome = self.unifier.unify(result, sorts[root]);
        outcome.map_err(|clash| mismatch(alternative.uses[root].span, "a body of the wrong sort", &clash))
    }
}

fn too_wide(span: Span) -> Fault {
    Fault::new(span, format!("this takes more than {MAX_ARITY} arguments"), "split it into parts with fewer")
}

impl Inferred {
    pub(super) fn new(draft: &Draft<'_>, resolved: &Resolved<'_>, budget: &Budget) -> Result<Self, Fault> {
        let inferred = Inference::run(draft, resolved, budget)?;
        inferred.check(resolved).map(|()| inferred)
    }

    fn check(&self, resolved: &Resolved<'_>) -> Result<(), Fault> {
        let sorting = &self.sorting;
        for ((name, &span), &sort) in resolved.terminals.iter().zip(&self.terminals) {
            if sorting.order(sort) > 1 {
                let message =
                    format!("the letter `{name}` is given a function, so its sort would be {}", sorting.show(sort));
                return Err(Fault::new(
                    span,
                    message,
                    "letters take trees; if this is a parameter, check its spelling",
                )
                .with_kind(ErrorKind::Sort));
            }
        }
        let mut parameters = 0;

        for (rule, definition) in resolved.definitions.iter().enumerate() {
            let sort = sorting.of_rule(RuleId::new(rule));
            parameters += sorting.arity(sort) * definition.alternatives.len().max(1);
            match definition.primitive {
                Some(Primitive::Choice(parts)) if parts == sorting.arity(sort) => {}
                _ if sorting.arity(sort) > MAX_ARITY => return Err(too_wide(definition.span)),
                _ if parameters > MAX_PARAMETERS => {
                    let message = format!("the rules have over {MAX_PARAMETERS} parameters");
                    return Err(Fault::new(definition.span, message, "use fewer"));
                }
                _ => {}
            }
        }
        Ok(())
    }
}
