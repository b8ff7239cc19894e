//! Expressions, each checked against the type that is expected of it.

use std::cmp::Ordering;

use super::Checker;
use super::arguments::Given;
use super::patterns::Bound;
use super::scope::Path;
use crate::base::error::{Fault, Span};
use crate::base::support::deep;
use crate::read::ocaml::core::{Arithmetic, Expr, ExprId, Primitive, Relation, Statement, Tag, Text, Var};
use crate::read::ocaml::tree::Node;
use crate::read::ocaml::types::{Shape, TypeId};

impl<'a> Checker<'a> {
    pub(super) fn expression(&mut self, node: Node<'a>, expected: TypeId) -> Result<ExprId, Fault> {
        deep(|| self.unless_unsupported(node.bare(), expected, |this| this.expression_within(node.bare(), expected)))
    }

    pub(super) fn expressions(
        &mut self,
        parts: impl IntoIterator<Item = (Node<'a>, TypeId)>,
    ) -> Result<Vec<ExprId>, Fault> {
        parts.into_iter().map(|(part, ty)| self.expression(part, ty)).collect()
    }

    pub(super) fn condition(&mut self, node: Node<'a>) -> Result<ExprId, Fault> {
        let bool = self.builtin("bool", &[]);
        self.expression(node, bool)
    }

    fn expression_within(&mut self, node: Node<'a>, expected: TypeId) -> Result<ExprId, Fault> {
        let span = node.span();
        let expr = match node.kind() {
            "value_path" => return self.path(node).and_then(|path| self.value(&path, expected)),
            // A field or a label that stands for the variable of its name.
            "field_name" | "label_name" => return self.value(&Path::plain(node, node.text()), expected),
            "number" | "character" | "string" | "quoted_string" => return self.literal(node, node.text(), expected),
            "unit" | "boolean" | "empty_list" => Expr::Make(self.plain_constructor(node, expected)?, Vec::new()),
            "constructor_path" | "tag" => return self.construct(node, None, expected),
            "tuple_expression" => {
                let types = self.expect_tuple(node, node.children().count(), expected)?;
                Expr::Make(Tag::TUPLE, self.expressions(node.children().zip(types))?)
            }
            "cons_expression" => {
                let element = self.expect_container(node, "list", expected)?;
                Expr::Make(
                    Tag::CONS,
                    self.expressions([(node.part("left")?, element), (node.part("right")?, expected)])?,
                )
            }
            "list_expression" => return self.list(node, expected),
            "array_expression" => return self.array(node, expected),
            "record_expression" => return self.record_expression(node, expected),
            "field_get_expression" => return self.get_field(node, expected),
            "array_get_expression" | "string_get_expression" => return self.indexing(node, None, expected),
            "set_expression" => {
                let target = node.first()?;
                let value = node.part("body")?;
                self.expect_builtin(node, "unit", expected)?;
                return match target.kind() {
                    "field_get_expression" => self.set_field(target, value),
                    "array_get_expression" | "string_get_expression" => self.indexing(target, Some(value), expected),
                    _ => Err(node.fault("`<-` sets a field or an element", "set a reference with `:=`")),
                };
            }
            "application_expression" => return self.application(node, expected),
            "infix_expression" => return self.infix(node, expected),
            "prefix_expression" | "sign_expression" => return self.prefix(node, expected),
            "fun_expression" | "function_expression" => return self.function(node, expected),
            "match_expression" | "try_expression" if node.child("match_operator").is_none() => {
                return self.matching(node, expected);
            }
            "typed_expression" => return self.annotated(node, node.field("expression"), expected),
            "local_open_expression" => {
                return self.locally(|this| {
                    let module = this.module_at(node.first()?)?;
                    this.open(&module, node, false);
                    this.expression(node.part("expression")?, expected)
                });
            }
            "let_expression" if node.first()?.child("let_operator").is_some() => {
                return self.monadic(node.first()?, node.part("body")?, expected);
            }
            "let_expression" => self.locally(|this| {
                let mut statements = Vec::new();
                this.item(node.first()?, &mut statements)?;
                Ok::<_, Fault>(Expr::Block(statements, this.expression(node.part("body")?, expected)?))
            })?,
            "sequence_expression" => {
                let mut statements = Vec::new();
                for part in node.children().take(node.children().count() - 1) {
                    let ty = self.dropped();
                    let effect = self.expression(part, ty)?;
                    statements.push(self.core.effect(effect));
                }
                Expr::Block(statements, self.expression(node.last()?, expected)?)
            }
            "if_expression" => self.conditional(node, expected)?,
            "assert_expression" => self.assertion(node, expected)?,
            "while_expression" => self.while_loop(node, expected)?,
            "for_expression" => self.for_loop(node, expected)?,
            "lazy_expression" => return self.suspension(node, expected),
            "refutation_case" => Expr::Choose(Vec::new(), None),
            _ => return Err(node.refused()),
        };
        Ok(self.core.add(expr, span))
    }

    /// The body of a node that may have a `: type` and a `:> type`.
    pub(super) fn annotated(
        &mut self,
        node: Node<'a>,
        body: Option<Node<'a>>,
        expected: TypeId,
    ) -> Result<ExprId, Fault> {
        let body = body.ok_or_else(|| node.refused())?;
        let ty = self.annotation(node, expected)?;
        self.expression(body, ty)
    }

    /// Obeys any `: type` and `:> type` of a node, and gives the type that its body is to have.
    pub(super) fn annotation(&mut self, node: Node<'a>, expected: TypeId) -> Result<TypeId, Fault> {
        let [annotated, coerced] =
            ["type", "coercion"].map(|role| node.field(role).map(|ty| self.type_of(ty)).transpose());
        let annotated = annotated?;
        let coerced = coerced?;
        let Some(outer) = coerced.or(annotated) else { return Ok(expected) };
        self.expect(node.field("body").or(node.field("expression")).unwrap_or(node), outer, expected)?;
        Ok(annotated.unwrap_or(outer))
    }

    fn conditional(&mut self, node: Node<'a>, expected: TypeId) -> Result<Expr, Fault> {
        let condition = self.condition(node.part("condition")?)?;
        let then = node.child("then_clause").ok_or_else(|| node.refused())?.part("expression")?;
        let Some(otherwise) = node.child("else_clause") else {
            let unit = self.unit();
            let then = self.expression(then, unit)?;
            self.expect(node, unit, expected)?;
            return Ok(Expr::If(condition, then, self.core.constant(Tag::TUPLE, node.span())));
        };
        Ok(Expr::If(
            condition,
            self.expression(then, expected)?,
            self.expression(otherwise.part("expression")?, expected)?,
        ))
    }

    fn assertion(&mut self, node: Node<'a>, expected: TypeId) -> Result<Expr, Fault> {
        let claim = node.part("expression")?.bare();
        let span = node.span();
        if !(claim.kind() == "boolean" && claim.has("false")) {
            self.expect_builtin(node, "unit", expected)?;
        }
        let event = if self.options.post.is_empty() {
            self.options.track.is_empty().then(|| self.core.event("assert_failure", span))
        } else {
            let failure = self.core.primitive(Primitive::Event(Text::FAILURE), [], span);
            Some(self.core.effect(failure))
        };
        let raise = self.core.raise(Tag::ASSERT_FAILURE, span);
        Ok(Expr::If(
            self.condition(claim)?,
            self.core.constant(Tag::TUPLE, span),
            self.core.block(event.into_iter().collect(), raise, span),
        ))
    }

    /// The body of a loop, and then `next`.
    fn round(&mut self, node: Node<'a>, next: ExprId) -> Result<ExprId, Fault> {
        let ty = self.dropped();
        let body = node.last()?.children().next();
        let body = body.map(|body| self.expression(body, ty)).transpose()?;
        let statements = body.map(|body| self.core.effect(body));
        Ok(self.core.block(statements.into_iter().collect(), next, node.span()))
    }

    fn repeat(&mut self, name: &str, again: Var, parameter: Var, body: ExprId, span: Span) -> Statement {
        let function = self.core.add(Expr::Function(vec![parameter], body), span);
        self.core.names.insert(function, name.to_owned());
        Statement::Recursive(vec![(again, function)])
    }

    /// `let rec again () = if condition then (body; again ()) in again ()`.
    fn while_loop(&mut self, node: Node<'a>, expected: TypeId) -> Result<Expr, Fault> {
        let span = node.span();
        let condition = node.part("condition")?.bare();
        if !(condition.kind() == "boolean" && condition.has("true")) {
            self.expect_builtin(node, "unit", expected)?;
        } else if matches!(self.types.shape(expected), Shape::Variable(_)) {
            let endless = self.types.add(Shape::Endless, []);
            self.expect(node, endless, expected)?;
        }
        let (again, function) = self.core.parameter(span);
        let unit = self.core.constant(Tag::TUPLE, span);
        let call = self.core.add(Expr::Apply(function, vec![unit]), span);
        let body = self
            .repeatedly(|this| Ok::<_, Fault>(Expr::If(this.condition(condition)?, this.round(node, call)?, unit)))?;
        let parameter = self.core.variable();
        let body = self.core.add(body, span);
        Ok(Expr::Block(vec![self.repeat("while", again, parameter, body, span)], call))
    }

    /// `let rec again i = body; if i <> last then again (i + 1) in if first <= last then again first`.
    fn for_loop(&mut self, node: Node<'a>, expected: TypeId) -> Result<Expr, Fault> {
        self.expect_builtin(node, "unit", expected)?;
        let span = node.span();
        let int = self.builtin("int", &[]);
        let mut statements = Vec::new();
        let mut bound = Bound::default();
        let ends = self.expressions([(node.part("from")?, int), (node.part("to")?, int)])?;
        let [first, last] = [0, 1].map(|end| self.core.keep(ends[end], &mut statements));
        let (step, past) = if node.has("downto") { (-1, Ordering::Less) } else { (1, Ordering::Greater) };
        let (again, function) = self.core.parameter(span);
        let (counter, current) = self.core.parameter(span);
        let unit = self.core.constant(Tag::TUPLE, span);
        let step = self.core.integer(step, span);
        let following = self.core.primitive(Primitive::Arithmetic(Arithmetic::Add), [current, step], span);
        let [start, next] =
            [(first, past, first), (current, Ordering::Equal, following)].map(|(value, ends, argument)| {
                let goes_on = self.core.primitive(Primitive::Compare(Relation::Is(ends, false)), [value, last], span);
                let call = self.core.add(Expr::Apply(function, vec![argument]), span);
                self.core.add(Expr::If(goes_on, call, unit), span)
            });
        let pattern = self.pattern(node.part("name")?, int, &mut bound)?;
        let round = self.repeatedly(|this| {
            this.define_all(&bound);
            this.round(node, next)
        })?;
        let counts = self.bind(pattern, current);
        let body = self.core.block(vec![counts], round, span);
        statements.push(self.repeat("for", again, counter, body, span));
        Ok(Expr::Block(statements, start))
    }

    fn prefix(&mut self, node: Node<'a>, expected: TypeId) -> Result<ExprId, Fault> {
        let operator = node.part("operator")?;
        let operand = node.part("expression")?;
        let name = match (node.kind(), operator.text()) {
            ("sign_expression", sign @ ("-" | "+")) if operand.bare().kind() == "number" => {
                return self.literal(operand.bare(), &format!("{sign}{}", operand.bare().text()), expected);
            }
            ("sign_expression", "-") => "~-",
            ("sign_expression", "+") => "~+",
            ("sign_expression", "-.") => "~-.",
            ("sign_expression", _) => "~+.",
            (_, name) => name,
        };
        self.operator(node, operator, name, &[Given::Written(operand)], expected)
    }
}
