//! Applications: operators, and labelled and optional arguments, which are put in their places here.

use super::Checker;
use super::scope::{Entry, Origin, Path, Space};
use crate::error::{Fault, Span};
use crate::ocaml::core::{Expr, ExprId, Tag};
use crate::ocaml::literals;
use crate::ocaml::tree::Node;
use crate::ocaml::types::{Label, Shape, TypeId};
use crate::support::deep;

#[derive(Clone, Copy)]
pub(super) enum Given<'a> {
    Written(Node<'a>),
    Checked(ExprId, TypeId),
}

#[derive(Clone, Copy)]
pub(super) struct Argument<'a> {
    node: Node<'a>,
    label: Label<'a>,
    given: Given<'a>,
}

impl<'a> Argument<'a> {
    pub(super) fn plain(node: Node<'a>, given: Given<'a>) -> Self {
        Self { node: if let Given::Written(own) = given { own } else { node }, label: Label::None, given }
    }

    fn written(node: Node<'a>) -> Self {
        let label = match node.child("label_name").filter(|_| node.kind() == "labeled_argument") {
            Some(name) if node.has("?") => Label::Optional(name.text()),
            Some(name) => Label::Named(name.text()),
            None => Label::None,
        };
        Self { node, label, given: Given::Written(node) }
    }
}

/// The argument for one parameter unless that is left for later, and whether the parameter is optional.
type Placed = (Option<ExprId>, bool);

impl<'a> Checker<'a> {
    pub(super) fn application(&mut self, node: Node<'a>, expected: TypeId) -> Result<ExprId, Fault> {
        let function = node.part("function")?;
        let arguments: Vec<Node<'a>> = node.children().filter(|child| child.role() == "argument").collect();
        match (function.kind(), &arguments[..]) {
            ("constructor_path" | "tag", &[argument]) => return self.construct(function, Some(argument), expected),
            ("constructor_path" | "tag", _) => {
                return Err(node.fault("a constructor takes one argument", "write several as a tuple, in brackets"));
            }
            ("value_path", &[left, right]) if function.last()?.kind() == "parenthesized_operator" => {
                if let Some(special) = self.special(node, &self.path(function)?, [left, right], expected)? {
                    return Ok(special);
                }
            }
            ("value_path", &[text]) if text.kind().ends_with("string") => {
                if let Some(Entry::Value(binding)) = self.scope.get(Space::Value, function.text())
                    && matches!(
                        (binding.origin, &*binding.name),
                        (Origin::Library(_), "print_string" | "print_endline")
                    )
                {
                    let letter = self.core.text(literals::bytes(text)?);
                    self.core.letters.push(letter);
                }
            }
            _ => {}
        }
        self.call(node, function, arguments.into_iter().map(Argument::written).collect(), expected)
    }

    fn call(
        &mut self,
        node: Node<'a>,
        function: Node<'a>,
        arguments: Vec<Argument<'a>>,
        expected: TypeId,
    ) -> Result<ExprId, Fault> {
        let ty = self.fresh();
        if let (Some(Argument { given: Given::Checked(_, given), .. }), "function_expression") =
            (arguments.first(), function.bare().kind())
        {
            let parameter = self.expect_function(node, Label::None, ty)?.0;
            self.expect(node, *given, parameter)?;
        }
        let function = self.expression(function, ty)?;
        self.apply(node, (function, ty), arguments, expected)
    }

    pub(super) fn infix(&mut self, node: Node<'a>, expected: TypeId) -> Result<ExprId, Fault> {
        let (operator, operands) = (node.part("operator")?, [node.part("left")?, node.part("right")?]);
        match self.special(node, &Path::plain(operator, operator.text()), operands, expected)? {
            Some(special) => Ok(special),
            None => self.operator(node, operator, operator.text(), &operands.map(Given::Written), expected),
        }
    }

    /// The operators of the standard library that are no ordinary functions.
    fn special(
        &mut self,
        node: Node<'a>,
        path: &Path<'a>,
        [left, right]: [Node<'a>; 2],
        expected: TypeId,
    ) -> Result<Option<ExprId>, Fault> {
        let Some(Entry::Value(binding)) = self.table(path).get(Space::Value, path.name) else { return Ok(None) };
        Ok(Some(match (binding.origin, binding.name.as_str()) {
            (Origin::Library(_), name @ ("&&" | "&" | "||" | "or")) => {
                self.expect_builtin(node, "bool", expected)?;
                let (left, right, is_and) = (self.condition(left)?, self.condition(right)?, name.starts_with('&'));
                let settled = self.core.constant(if is_and { Tag::FALSE } else { Tag::TRUE }, node.span());
                self.core.add(
                    if is_and { Expr::If(left, right, settled) } else { Expr::If(left, settled, right) },
                    node.span(),
                )
            }
            (Origin::Library(_), "@@") => self.call(node, left, vec![Argument::written(right)], expected)?,
            (Origin::Library(_), "|>") => {
                let ty = self.fresh();
                let given = Given::Checked(self.expression(left, ty)?, ty);
                self.call(right, right, vec![Argument::plain(left, given)], expected)?
            }
            _ => return Ok(None),
        }))
    }

    pub(super) fn operator(
        &mut self,
        node: Node<'a>,
        operator: Node<'a>,
        name: &'a str,
        operands: &[Given<'a>],
        expected: TypeId,
    ) -> Result<ExprId, Fault> {
        self.call_path(node, &Path::plain(operator, name), operands, expected)
    }

    fn call_path(
        &mut self,
        node: Node<'a>,
        path: &Path<'a>,
        operands: &[Given<'a>],
        expected: TypeId,
    ) -> Result<ExprId, Fault> {
        let ty = self.fresh();
        let function = self.value(path, ty)?;
        self.apply(node, (function, ty), operands.iter().map(|&given| Argument::plain(node, given)).collect(), expected)
    }

    /// `a.(i)` and `s.[i]`, and their assignments, call `get` and `set` of whatever `Array` and `String` are in scope.
    pub(super) fn indexing(
        &mut self,
        node: Node<'a>,
        value: Option<Node<'a>>,
        expected: TypeId,
    ) -> Result<ExprId, Fault> {
        if let Some(operator) = node.child("indexing_operator_path") {
            return Err(operator.refused());
        }
        let name = if node.kind() == "array_get_expression" { "Array" } else { "String" };
        let Some(Entry::Module(module)) = self.scope.get(Space::Module, name) else { return Err(node.refused()) };
        let path = Path { node, module: Some(module), name: if value.is_some() { "set" } else { "get" } };
        let operands: Vec<Given<'a>> =
            [node.part("sequence")?, node.part("index")?].into_iter().chain(value).map(Given::Written).collect();
        self.call_path(node, &path, &operands, expected)
    }

    /// `lazy e` is `Lazy.from_fun (fun () -> e)`.
    pub(super) fn suspension(&mut self, node: Node<'a>, expected: TypeId) -> Result<ExprId, Fault> {
        let Some(Entry::Module(module)) = self.scope.all(Space::Module, "Lazy").last().cloned() else {
            return Err(node.refused());
        };
        let (unit, ty) = (self.unit(), self.fresh());
        let body = self.repeatedly(|this| this.expression(node.part("expression")?, ty))?;
        let function = Expr::Function(vec![self.core.variable()], body);
        let thunk = Given::Checked(self.core.add(function, node.span()), self.arrow(Label::None, unit, ty));
        self.call_path(node, &Path { node, module: Some(module), name: "from_fun" }, &[thunk], expected)
    }

    pub(super) fn apply(
        &mut self,
        node: Node<'a>,
        (function, mut ty): (ExprId, TypeId),
        mut arguments: Vec<Argument<'a>>,
        expected: TypeId,
    ) -> Result<ExprId, Fault> {
        let (whole, (parameters, result)) = (ty, self.types.arrows(ty));
        // A call with all arguments may leave out all labels.
        let by_position = !matches!(self.types.shape(result), Shape::Variable(_))
            && arguments.iter().all(|argument| argument.label == Label::None)
            && parameters.iter().filter(|parameter| !parameter.0.is_optional()).count() == arguments.len();
        let (mut placed, mut omitted) = (Vec::<Placed>::new(), Vec::new());
        self.types.work += parameters.len() + arguments.len() * arguments.len() / 64;
        while let Some(&next) = arguments.first() {
            if matches!(self.types.shape(ty), Shape::Variable(_) | Shape::Loose) {
                let (parameter, result) = self.expect_function(node, next.label, ty)?;
                ty = self.arrow(next.label, parameter, result);
            }
            let Some((label, parameter, rest)) = self.types.arrow(ty) else { return Err(self.surplus(next, whole)) };
            let fits = |argument: &Argument<'a>| {
                if by_position { !label.is_optional() } else { argument.label.name() == label.name() }
            };
            let value = match arguments.iter().position(fits) {
                Some(at) => Some(self.argument(arguments.remove(at), label, parameter)?),
                None if label.is_optional() && arguments.iter().any(|argument| argument.label == Label::None) => {
                    Some(self.core.constant(Tag::NONE, node.span()))
                }
                None => None,
            };
            omitted.extend(value.is_none().then_some((label, parameter)));
            placed.push((value, label.is_optional()));
            ty = rest;
        }
        let ty = omitted.into_iter().rev().fold(ty, |result, (label, parameter)| self.arrow(label, parameter, result));
        let call = self.arranged(function, Vec::new(), &placed, node.span());
        self.coerced(node, call, ty, expected)
    }

    fn surplus(&mut self, argument: Argument<'a>, function: TypeId) -> Fault {
        let [shown, _] = self.types.show([function; 2]);
        let message = match argument.label {
            Label::None => format!("type error: a value of the type `{shown}` cannot take this argument"),
            label => format!("type error: a value of the type `{shown}` takes no argument `{}`", label.name()),
        };
        argument.node.fault(message, "is a `;` or a pair of brackets missing?")
    }

    fn argument(
        &mut self,
        Argument { node, label, given }: Argument<'a>,
        own: Label<'a>,
        mut ty: TypeId,
    ) -> Result<ExprId, Fault> {
        let wraps = own.is_optional() && !label.is_optional();
        if wraps {
            ty = self.expect_container(node, "option", ty)?;
        }
        let value = match given {
            Given::Checked(value, found) => self.coerced(node, value, found, ty)?,
            Given::Written(_) if label == Label::None => self.expression(node, ty)?,
            Given::Written(_) => self.annotated(node, node.field("expression").or(node.child("label_name")), ty)?,
        };
        Ok(if wraps { self.core.add(Expr::Make(Tag::SOME, vec![value]), node.span()) } else { value })
    }

    /// A call in which parameters may be left for later. It runs in the order that `ocamlc` gives it: the arguments before
    /// the first gap and the call with them, then the later arguments from left to right.
    fn arranged(
        &mut self,
        mut function: ExprId,
        mut before: Vec<(ExprId, bool)>,
        placed: &[Placed],
        span: Span,
    ) -> ExprId {
        before.extend(placed.iter().map_while(|&(value, optional)| Some((value?, optional))));
        let gap = placed.iter().position(|argument| argument.0.is_none());
        if gap.is_none() || before.iter().any(|argument| !argument.1) {
            function =
                self.core.add(Expr::Apply(function, before.drain(..).map(|argument| argument.0).collect()), span);
        }
        let Some(gap) = gap else { return function };
        let mut statements = Vec::new();
        let function = self.core.keep(function, &mut statements);
        let mut kept =
            |(value, optional): &Placed| (value.map(|value| self.core.keep(value, &mut statements)), *optional);
        let later: Vec<Placed> = placed[gap + 1..].iter().map(&mut kept).collect();
        let (parameter, value) = self.core.parameter(span);
        before.push((value, placed[gap].1));
        self.types.work += placed.len();
        let body = deep(|| self.arranged(function, before, &later, span));
        let waiting = self.core.add(Expr::Function(vec![parameter], body), span);
        self.core.block(statements, waiting, span)
    }

    /// Makes the type of a value the expected one. Where a plain function is expected, optional parameters are left out.
    pub(super) fn coerced(
        &mut self,
        node: Node<'a>,
        value: ExprId,
        mut found: TypeId,
        expected: TypeId,
    ) -> Result<ExprId, Fault> {
        let (mut arguments, span) = (Vec::new(), node.span());
        while let (Some((Label::Optional(_), _, rest)), Some((Label::None, ..))) =
            (self.types.arrow(found), self.types.arrow(expected))
        {
            arguments.push(self.core.constant(Tag::NONE, span));
            found = rest;
        }
        self.expect(node, found, expected)?;
        if arguments.is_empty() {
            return Ok(value);
        }
        let (mut statements, (parameter, last)) = (Vec::new(), self.core.parameter(span));
        arguments.push(last);
        let function = self.core.keep(value, &mut statements);
        let call = self.core.add(Expr::Apply(function, arguments), span);
        let plain = self.core.add(Expr::Function(vec![parameter], call), span);
        Ok(self.core.block(statements, plain, span))
    }
}
