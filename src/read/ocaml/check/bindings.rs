//! `let`, `let rec` and the binding operators.

use std::rc::Rc;

use super::Checker;
use super::arguments::{Argument, Given};
use super::patterns::Bound;
use super::scope::{Binding, Entry, Origin, Path, Space};
use crate::base::error::{ErrorKind, Fault};
use crate::read::ocaml::core::{Arm, Expr, ExprId, Pattern, PatternId, Statement, Tag};
use crate::read::ocaml::library::STATE_PREFIX;
use crate::read::ocaml::tree::Node;
use crate::read::ocaml::types::{Label, Shape, TypeId};

impl<'a> Checker<'a> {
    pub(super) fn definition(&mut self, node: Node<'a>, statements: &mut Vec<Statement>) -> Result<(), Fault> {
        if let Some(operator) = node.child("let_operator") {
            return Err(operator
                .fault("syntax error: this binding needs `in`", "it cannot stand at the top of a module")
                .with_kind(ErrorKind::ProgramSyntax));
        }
        let bindings: Vec<Node<'a>> = node.all("let_binding").collect();
        if node.has("rec") {
            return self.recursive(&bindings, statements);
        }
        let mut bound = Vec::new();
        let mut aliases = Vec::new();
        for &binding in &bindings {
            if let Some(alias) = self.alias(binding)? {
                aliases.push(alias);
                continue;
            }
            self.context.level += 1;
            let ty = self.fresh();
            let mut names_bound = Bound::default();
            let pattern = self.pattern(binding.part("pattern")?, ty, &mut names_bound)?;
            let mut value = self.right_side(binding, ty)?;
            self.deferred.dropped.extend(matches!(self.core.patterns[pattern], Pattern::Any).then_some(ty));
            self.context.level -= 1;
            let is_mutable_record = |this: &Self| matches!(this.core.exprs[value].0, Expr::Make(tag, _) if this.declarations.declared[tag].fields.iter().any(|field_here| field_here.is_mutable));
            if binding.child("parameter").is_none()
                && (binding.field("body").is_some_and(is_computed) || is_mutable_record(self))
            {
                self.types.restrict(ty, self.context.level);
            }
            self.types.generalize(ty, self.context.level);
            // OCaml reads such a local definition as a `match`.
            if bindings.len() == 1 && self.context.exports.is_none() && has_constructor(binding.part("pattern")?) {
                value = self.left_to_right(binding.part("body")?, value);
            }
            match (&names_bound.names[..], &self.core.patterns[pattern]) {
                (&[(name, variable, _)], Pattern::Bind(..)) => {
                    self.name_function(value, name);
                    let arity = Some(written_arity(binding)).filter(|&arity| arity > 0);
                    let is_state = self.is_library_item() && name.starts_with(STATE_PREFIX);
                    self.deferred.preamble.extend(is_state.then_some(Statement::Let(variable, value)));
                    let origin = if self.is_library_item() && !is_state {
                        Origin::Model(value)
                    } else {
                        Origin::Variable(variable)
                    };
                    bound.push((name, ty, origin, arity));
                }
                (names, _) => bound.extend(
                    names.iter().map(|&(name, variable_here, ty)| (name, ty, Origin::Variable(variable_here), None)),
                ),
            }
            statements.push(self.bind(pattern, value));
        }
        bound.into_iter().for_each(|(name, ty, origin, arity)| drop(self.define_value(name, ty, origin, arity)));
        aliases.into_iter().for_each(|(name, original)| self.define(Space::Value, name, Entry::Value(original)));
        Ok(())
    }

    fn is_library_item(&self) -> bool {
        self.context.in_library && self.context.exports.is_some()
    }

    /// `let short = Library.long` makes another name, so that each use has its own type and place.
    fn alias(&mut self, binding: Node<'a>) -> Result<Option<(&'a str, Rc<Binding>)>, Fault> {
        let children: Vec<Node<'a>> = binding.children().collect();
        let &[name, body] = &children[..] else { return Ok(None) };
        if !is_name(name) || body.bare().kind() != "value_path" || self.context.in_library {
            return Ok(None);
        }
        let path = self.path(body.bare())?;
        let (original, rivals) = self.binding(&path)?;
        let is_shared = !matches!(original.origin, Origin::Variable(_))
            && rivals.is_empty()
            && self.function_options(&self.qualified(name.name()), true).is_empty();
        let alias = || Rc::new(Binding { is_built_in: false, since: None, ..(*original).clone() });
        Ok(is_shared.then(|| (name.name(), alias())))
    }

    pub(super) fn bind(&mut self, pattern: PatternId, value: ExprId) -> Statement {
        match self.core.patterns[pattern] {
            Pattern::Bind(variable, inner) if matches!(self.core.patterns[inner], Pattern::Any) => {
                Statement::Let(variable, value)
            }
            _ => Statement::Destructure(pattern, value),
        }
    }

    /// Names a function for explanations. Those within the library's go by the name of the outermost.
    fn name_function(&mut self, value: ExprId, name: &str) {
        if matches!(self.core.exprs[value].0, Expr::Function(..)) {
            self.core.names.insert(value, self.qualified(name));
        }
    }

    /// What follows the name of a binding.
    fn right_side(&mut self, binding: Node<'a>, ty: TypeId) -> Result<ExprId, Fault> {
        self.locally(|this| match binding.field("body") {
            Some(_) if binding.child("parameter").is_some() => this.function(binding, ty),
            Some(body) => {
                binding.all("abstract_type").for_each(|names| this.abstract_types(names));
                this.annotated(binding, Some(body), ty)
            }
            None => {
                let name = binding.part("pattern")?;
                this.value(&Path::plain(name, name.name()), ty)
            }
        })
    }

    /// OCaml runs the parts of a tuple that is matched at once from left to right. One within `M.( … )` is not.
    pub(super) fn left_to_right(&mut self, mut written: Node<'a>, expr: ExprId) -> ExprId {
        while let Some(inner) =
            written.bare().field("expression").filter(|_| written.bare().kind() == "typed_expression")
        {
            written = inner;
        }
        if written.bare().kind() != "tuple_expression" {
            return expr;
        }
        let (Expr::Make(Tag::TUPLE, parts), span) = self.core.exprs[expr].clone() else { return expr };
        let mut statements = Vec::new();
        let mut kept = |part: ExprId| match self.core.exprs[part].0 {
            Expr::Var(_) => part,
            _ => self.core.keep(part, &mut statements),
        };
        let parts = parts.into_iter().map(&mut kept).collect();
        let tuple = self.core.add(Expr::Make(Tag::TUPLE, parts), span);
        self.core.block(statements, tuple, span)
    }

    fn recursive(&mut self, bindings: &[Node<'a>], statements: &mut Vec<Statement>) -> Result<(), Fault> {
        let mut heads = Vec::new();
        let mut early = Vec::new();
        self.context.level += 1;
        let values = self.locally(|this| {
            for &binding in bindings {
                let ty = this.fresh();
                let mut pattern_names = Bound::default();
                let pattern = this.pattern(binding.part("pattern")?, ty, &mut pattern_names)?;
                let (&[(name, variable, _)], Pattern::Bind(..)) =
                    (&pattern_names.names[..], &this.core.patterns[pattern])
                else {
                    return Err(binding.fault("`let rec` defines names, and not patterns", "drop `rec`"));
                };
                let (within, arity) = this.announce(binding, ty)?;
                early.push(this.define_value(name, within, Origin::Variable(variable), arity));
                heads.push((name, variable, ty));
            }
            let mut values = Vec::new();
            for (&binding, &(_, _, ty)) in bindings.iter().zip(&heads) {
                let is_function = written_arity(binding) > 0;
                let uses =
                    || if is_function { 0 } else { early.iter().map(|early_binding| early_binding.uses.get()).sum() };
                let before = uses();
                let value = this.right_side(binding, ty)?;
                if uses() > before {
                    let help = "make it a function, with its parameters before the `=`";
                    return Err(binding.unsupported("recursive values other than functions are not supported", help));
                }
                values.push((value, is_function && matches!(this.core.exprs[value].0, Expr::Function(..))));
            }
            Ok(values)
        })?;
        self.context.level -= 1;
        let mut functions = Vec::new();
        for (&(name, variable, ty), &(value, is_function)) in heads.iter().zip(&values) {
            self.name_function(value, name);
            if is_function {
                functions.push((variable, value));
            } else {
                self.types.restrict(ty, self.context.level);
                statements.push(Statement::Let(variable, value));
            }
        }
        for ((name, variable, ty), early_binding) in heads.into_iter().zip(early) {
            self.types.generalize(ty, self.context.level);
            let mut origin = Origin::Variable(variable);
            if self.is_library_item() {
                let span = bindings[0].span();
                let function_value = self.core.add(Expr::Var(variable), span);
                origin =
                    Origin::Model(self.core.block(vec![Statement::Recursive(functions.clone())], function_value, span));
            }
            self.define_value(name, ty, origin, early_binding.arity);
        }
        statements.push(Statement::Recursive(functions));
        Ok(())
    }

    /// The type and the arity that a recursive function has in its own group, as far as its heading tells.
    fn announce(&mut self, binding: Node<'a>, ty: TypeId) -> Result<(TypeId, Option<usize>), Fault> {
        let arity = Some(written_arity(binding)).filter(|&arity| arity > 0);
        if let Some(scheme) = binding.field("type").filter(|_| binding.child("parameter").is_none()) {
            let declared = self.scoped(|this| this.type_of(scheme))?;
            if scheme.kind() == "polymorphic_type" {
                self.types.generalize(declared, self.context.level - 1);
                return Ok((declared, arity));
            }
            return self.expect(binding, declared, ty).map(|()| (ty, arity));
        }
        let mut rest = ty;
        for heading in headings(binding) {
            for parameter in heading.all("parameter") {
                rest = self.expect_function(parameter, super::functions::label_of(parameter)?, rest)?.1;
            }
        }
        Ok((ty, arity))
    }

    /// `let* x = a and* y = b in body`, which is `( let* ) (( and* ) a b) (fun (x, y) -> body)`.
    pub(super) fn monadic(&mut self, node: Node<'a>, body: Node<'a>, expected: TypeId) -> Result<ExprId, Fault> {
        let mut statements = Vec::new();
        let mut bound = Bound::default();
        let span = node.span();
        let parts: Vec<Node<'a>> = node.children().collect();
        let mut so_far = None;
        let mut patterns = Vec::new();
        for pair in parts.chunks(2) {
            let &[operator, binding] = pair else { return Err(node.refused()) };
            let ty = self.fresh();
            let mut next = (self.right_side(binding, ty)?, ty);
            if let Some((before, before_type)) = so_far {
                let before = self.core.keep(before, &mut statements);
                let given = [Given::Checked(before, before_type), Given::Checked(next.0, next.1)];
                let ty = self.fresh();
                next = (self.operator(operator, operator, operator.text(), &given, ty)?, ty);
            }
            so_far = Some(next);
            patterns.push((binding.part("pattern")?, self.fresh()));
        }
        let Some((value, value_type)) = so_far else { return Err(node.refused()) };
        let pairs =
            patterns.iter().map(|part| part.1).reduce(|left, right| self.types.add(Shape::Tuple, [left, right]));
        let result = self.fresh();
        let operator_type = self.fresh();
        let continuation_type = self.arrow(Label::None, pairs.unwrap_or(result), result);
        let operator = self.value(&Path::plain(parts[0], parts[0].text()), operator_type)?;
        let continuation = self.core.constant(Tag::TUPLE, span);
        let given = [Given::Checked(value, value_type), Given::Checked(continuation, continuation_type)];
        let call = self.apply(
            node,
            (operator, operator_type),
            given.map(|given| Argument::plain(node, given)).into(),
            expected,
        )?;
        let mut checked = Vec::new();
        for (pattern, ty) in patterns {
            checked.push(self.pattern(pattern, ty, &mut bound)?);
        }
        let pair = |left: PatternId, right: PatternId| {
            self.core.pattern(Pattern::Make(Tag::TUPLE, vec![(0, left), (1, right)]))
        };
        let pattern = checked.into_iter().reduce(pair).ok_or_else(|| node.refused())?;
        let body = self.repeatedly(|this| {
            this.define_all(&bound);
            this.expression(body, result)
        })?;
        let (parameter, argument) = self.core.parameter(span);
        let body = self.core.add(Expr::Match(argument, vec![Arm { pattern, guard: None, body }], Vec::new()), span);
        self.core.exprs[continuation].0 = Expr::Function(vec![parameter], body);
        Ok(self.core.block(statements, call, span))
    }
}

/// Whether finding the value may make a cell, by OCaml's own test. The type of such a value is not wholly generalised.
fn is_computed(expression: Node<'_>) -> bool {
    let mut pending = vec![expression];
    while let Some(node) = pending.pop().map(Node::bare) {
        match node.kind() {
            "application_expression" => match node.field("function") {
                Some(function)
                    if matches!(function.kind(), "constructor_path" | "tag") || function.text() == "raise" =>
                {
                    pending.extend(node.children().skip(1));
                }
                _ => return true,
            },
            "array_expression" if node.children().next().is_none() => {}
            "infix_expression"
            | "prefix_expression"
            | "try_expression"
            | "array_expression"
            | "array_get_expression" => {
                return true;
            }
            "let_operator" => return true,
            "fun_expression" | "function_expression" => {}
            "let_binding" if node.child("parameter").is_some() => {}
            "sequence_expression" => pending.extend(node.children().last()),
            "if_expression" => pending.extend(node.children().skip(1)),
            _ => pending.extend(node.children()),
        }
    }
    false
}

fn is_name(node: Node<'_>) -> bool {
    matches!(node.kind(), "value_name" | "parenthesized_operator")
}

fn has_constructor(pattern: Node<'_>) -> bool {
    let kinds = ["constructor_path", "unit", "boolean", "empty_list", "list_pattern", "cons_pattern"];
    pattern.descendants().any(|part| kinds.contains(&part.kind()))
}

/// A binding, and each `fun` or `function` that is directly its body.
pub(super) fn headings(binding: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    std::iter::successors(Some(binding), |heading| {
        let mut body = heading.field("body")?.bare();
        while body.kind() == "typed_expression" {
            body = body.field("expression")?.bare();
        }
        matches!(body.kind(), "fun_expression" | "function_expression").then_some(body)
    })
}

pub(super) fn written_arity(binding: Node<'_>) -> usize {
    let arity_of =
        |heading: Node<'_>| heading.all("parameter").count() + usize::from(heading.kind() == "function_expression");
    headings(binding).map(arity_of).sum()
}
