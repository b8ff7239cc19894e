//! Functions, and the arms of `match`, `try` and `function`.
//!
//! As in OCaml 4, nested `fun`s are one function. A pattern that can fail, or that reads a mutable field, is matched as
//! soon as its own argument is there. Defaults wait for the last argument, or for the first whose pattern is more than a
//! name, `_`, `()` or a tuple of those. So `let f ?(x = default ()) a b = …` calls `default` when it gets `b`, and with
//! `(a : int)` when it gets `a`.

use itertools::Itertools;

use super::Checker;
use super::patterns::Bound;
use crate::base::error::Fault;
use crate::base::support::deep;
use crate::read::ocaml::core::{Arm, Expr, ExprId, Pattern, PatternId, Statement, Tag, Var};
use crate::read::ocaml::tree::Node;
use crate::read::ocaml::types::{Label, TypeId};

pub(super) fn label_of(parameter: Node<'_>) -> Result<Label<'_>, Fault> {
    let name = parameter.child("label_name").map_or_else(|| parameter.part("pattern"), Ok)?.text();
    Ok(match parameter.tokens().next().map(Node::kind) {
        Some("~") => Label::Named(name),
        Some("?") => Label::Optional(name),
        _ => Label::None,
    })
}

/// An arm whose pattern has been checked.
struct Case<'a> {
    node: Node<'a>,
    bound: Bound<'a>,
    /// The text of each alternative of the pattern, and what it has become.
    parts: Vec<Node<'a>>,
    patterns: Vec<PatternId>,
}

/// The parameters of a function so far.
#[derive(Default)]
struct Heading {
    /// Groups of parameters, with what is matched when the last of them is there.
    groups: Vec<(Vec<Var>, Vec<Statement>)>,
    parameters: Vec<Var>,
    matches: Vec<Statement>,
    /// The parameters with a default, which wait for the body.
    defaults: Vec<Statement>,
    is_complete: bool,
}

impl Heading {
    fn add(&mut self, parameter: Var) {
        if std::mem::take(&mut self.is_complete) {
            self.groups.push((std::mem::take(&mut self.parameters), std::mem::take(&mut self.matches)));
        }
        self.parameters.push(parameter);
    }
}

impl<'a> Checker<'a> {
    /// Makes a node a function, and gives the types of its parameter and its result.
    pub(super) fn expect_function(
        &mut self,
        node: Node<'a>,
        label: Label<'a>,
        expected: TypeId,
    ) -> Result<(TypeId, TypeId), Fault> {
        if let Some((expected_label, parameter, result)) = self.types.arrow(expected)
            && expected_label == label
        {
            return Ok((parameter, result));
        }
        let mut parameter = self.fresh();
        let result = self.fresh();
        if label.is_optional() {
            parameter = self.builtin("option", &[parameter]);
        }
        let function = self.arrow(label, parameter, result);
        self.expect(node, function, expected).map(|()| (parameter, result))
    }

    /// A `fun`, a `function`, or a binding with parameters.
    pub(super) fn function(&mut self, node: Node<'a>, expected: TypeId) -> Result<ExprId, Fault> {
        self.unless_faulty(node, expected, |this| this.whole_function(node, expected))
    }

    fn whole_function(&mut self, node: Node<'a>, expected: TypeId) -> Result<ExprId, Fault> {
        let mut heading = Heading::default();
        let span = node.span();
        let body = self.repeatedly(|this| this.heading(node, expected, &mut heading))?;
        let mut inner = self.core.block(heading.defaults, body, span);
        heading.groups.push((heading.parameters, heading.matches));
        for (parameters, matches) in heading.groups.into_iter().rev() {
            inner = self.core.block(matches, inner, span);
            if !parameters.is_empty() {
                inner = self.core.add(Expr::Function(parameters, inner), span);
            }
        }
        Ok(inner)
    }

    /// Collects the parameters, and gives the body.
    fn heading(&mut self, mut node: Node<'a>, mut expected: TypeId, heading: &mut Heading) -> Result<ExprId, Fault> {
        loop {
            if node.extension().is_some() {
                return self.expression(node, expected);
            }
            if let Some(arm) = only_arm(node).filter(|_| !heading.defaults.is_empty()) {
                expected = self.parameter(arm, expected, heading)?;
                node = arm;
            } else if !matches!(node.kind(), "fun_expression" | "let_binding") {
                break;
            }
            for child in node.children() {
                match child.kind() {
                    "abstract_type" => self.abstract_types(child),
                    "parameter" => expected = self.parameter(child, expected, heading)?,
                    _ => {}
                }
            }
            expected = self.annotation(node, expected)?;
            node = node.part("body")?.bare();
            // An annotation around a function does not part it from the one that it is the body of.
            while node.kind() == "typed_expression" {
                expected = self.annotation(node, expected)?;
                node = node.part("expression")?.bare();
            }
        }
        if node.kind() != "function_expression" {
            return self.expression(node, expected);
        }
        let (parameter, result) = self.expect_function(node, Label::None, expected)?;
        let (variable, value) = self.core.parameter(node.span());
        heading.add(variable);
        let (arms, handlers) = self.arms(node, parameter, result)?;
        if !handlers.is_empty() {
            return Err(node.fault("`function` cannot have an `exception` arm", "use `match`"));
        }
        Ok(self.core.add(Expr::Match(value, arms, handlers), node.span()))
    }

    /// Adds one parameter, and gives the type of what follows it.
    fn parameter(&mut self, node: Node<'a>, expected: TypeId, heading: &mut Heading) -> Result<TypeId, Fault> {
        let (mut ty, rest) = self.expect_function(node, label_of(node)?, expected)?;
        let span = node.span();
        let mut bound = Bound::default();
        let (variable, mut value) = self.core.parameter(span);
        heading.add(variable);
        if node.field("default").is_some() {
            ty = self.expect_container(node, "option", ty)?;
        }
        if let Some(annotation) = node.field("type") {
            let declared = self.type_of(annotation)?;
            self.expect(node, declared, ty)?;
        }
        if let Some(default) = node.field("default") {
            let default = self.expression(default, ty)?;
            let given = self.core.add(Expr::Field(value, 0), span);
            let arms = [(Tag::SOME, given), (Tag::NONE, default)].map(|(tag, body)| Arm {
                pattern: self.core.pattern(Pattern::Make(tag, Vec::new())),
                guard: None,
                body,
            });
            value = self.core.add(Expr::Match(value, arms.into(), Vec::new()), span);
        }
        let pattern = self.pattern(node.part("pattern")?, ty, &mut bound)?;
        self.define_all(&bound);
        let statement = self.bind(pattern, value);
        if node.field("default").is_some() {
            heading.defaults.push(statement);
        } else {
            heading.matches.push(statement);
            heading.is_complete = !self.is_inert(pattern);
            if !heading.defaults.is_empty() && !self.lets_defaults_wait(node, pattern) {
                let last_match = heading.matches.len() - 1;
                heading.matches.splice(last_match..last_match, std::mem::take(&mut heading.defaults));
                heading.is_complete = true;
            }
        }
        Ok(rest)
    }

    /// Whether the pattern of a parameter is one past which OCaml 4 moves the defaults before it.
    fn lets_defaults_wait(&self, parameter: Node<'a>, pattern: PatternId) -> bool {
        // The compiler reads a name with an annotation as `_ as name`.
        let annotates_a_name = |node: Node<'a>| {
            node.field("type").is_some()
                && node.field("pattern").is_some_and(|pattern_node| pattern_node.bare().kind() == "value_pattern")
        };
        let is_more = |node: Node<'a>| {
            annotates_a_name(node) || matches!(node.kind(), "alias_pattern" | "record_pattern" | "constructor_pattern")
        };
        let written = parameter.field("pattern").into_iter().flat_map(Node::descendants);
        self.is_inert(pattern) && !annotates_a_name(parameter) && !{ written }.any(is_more)
    }

    /// Whether it makes no difference when the pattern is matched.
    fn is_inert(&self, pattern: PatternId) -> bool {
        deep(|| match &self.core.patterns[pattern] {
            Pattern::Any => true,
            Pattern::Bind(_, inner) => self.is_inert(*inner),
            Pattern::Make(tag, fields) => {
                self.core.layouts[*tag].is_alone() && fields.iter().all(|&(_, field)| self.is_inert(field))
            }
            _ => false,
        })
    }

    /// The arms for values of a type, and those marked `exception`.
    pub(super) fn arms(&mut self, node: Node<'a>, ty: TypeId, result: TypeId) -> Result<(Vec<Arm>, Vec<Arm>), Fault> {
        let exn = self.builtin("exn", &[]);
        let mut cases = Vec::new();
        for case in node.all("match_case") {
            let mut bound = Bound::default();
            let whole = case.part("pattern")?;
            let parts = alternatives(whole);
            let typed = |part: &Node<'a>| match part.field("pattern").filter(|_| part.kind() == "exception_pattern") {
                Some(inner) => (inner, exn),
                None => (*part, ty),
            };
            let patterns = self.alternatives(&parts.iter().map(typed).collect::<Vec<_>>(), &mut bound)?;
            cases.push(Case { node: case, bound, parts, patterns });
        }
        let mut arms = [Vec::new(), Vec::new()];
        for Case { node: case, bound, parts, patterns } in cases {
            let (guard, body) = self.locally(|this| {
                this.define_all(&bound);
                let guard = case.child("guard").map(|guard| this.condition(guard.part("expression")?)).transpose()?;
                Ok::<_, Fault>((guard, this.expression(case.part("body")?, result)?))
            })?;
            for (arms, handles) in arms.iter_mut().zip([false, true]) {
                let of_kind =
                    parts.iter().zip(&patterns).filter(|(part, _)| (part.kind() == "exception_pattern") == handles);
                let of_kind: Vec<PatternId> = of_kind.map(|(_, &pattern)| pattern).collect();
                if !of_kind.is_empty() {
                    arms.push(Arm { pattern: self.core.pattern(Pattern::Or(of_kind)), guard, body });
                }
            }
        }
        let [arms, handlers] = arms;
        Ok((arms, handlers))
    }

    /// `match` and `try`.
    pub(super) fn matching(&mut self, node: Node<'a>, expected: TypeId) -> Result<ExprId, Fault> {
        let is_try = node.kind() == "try_expression";
        let span = node.span();
        let ty = if is_try { expected } else { self.fresh() };
        let scrutinee = node.part("expression")?;
        let mut value = self.expression(scrutinee, ty)?;
        let matched = if is_try { self.builtin("exn", &[]) } else { ty };
        let (mut arms, mut handlers) = self.arms(node, matched, expected)?;
        if is_try && !handlers.is_empty() {
            return Err(node.fault("the arms of `try` take no `exception`", "drop that word, or use `match`"));
        } else if is_try {
            let (variable, body) = self.core.parameter(span);
            let any = self.core.pattern(Pattern::Any);
            let pattern = self.core.pattern(Pattern::Bind(variable, any));
            handlers = std::mem::replace(&mut arms, vec![Arm { pattern, guard: None, body }]);
        } else if handlers.is_empty() {
            value = self.left_to_right(scrutinee, value);
        }
        Ok(self.core.add(Expr::Match(value, arms, handlers), span))
    }
}

/// The arm of a `function` that has just one, without a guard.
fn only_arm(node: Node<'_>) -> Option<Node<'_>> {
    let arm = node.all("match_case").exactly_one().ok().filter(|_| node.kind() == "function_expression")?;
    arm.child("guard").is_none().then_some(arm)
}

/// The alternatives of an or-pattern, or else the pattern.
fn alternatives(pattern: Node<'_>) -> Vec<Node<'_>> {
    let pattern = pattern.bare();
    if pattern.kind() == "or_pattern" { pattern.children().map(Node::bare).collect() } else { vec![pattern] }
}
