//! Applications, operators, and the forms that stand for a call.

use super::Checker;
use super::arguments::{Argument, Given};
use super::scope::{Entry, Origin, Path, Space};
use crate::base::error::Fault;
use crate::read::ocaml::core::{Expr, ExprId, Tag};
use crate::read::ocaml::literals;
use crate::read::ocaml::tree::Node;
use crate::read::ocaml::types::{Label, TypeId};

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
                let path = self.path(function)?;
                if let Some(special) = self.special(node, &path, [left, right], expected)? {
                    return Ok(special);
                }
            }
            ("value_path", &[text]) if text.kind().ends_with("string") => {
                if let Some(Entry::Value(binding)) = self.context.scope.get(Space::Value, function.text())
                    && self.options.track.is_empty()
                    && matches!((&binding.origin, &*binding.name), (Origin::Model(_), "print_string" | "print_endline"))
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
        if let (Some(Argument { given: Given::Checked(_, given), .. }), "function_expression" | "fun_expression") =
            (arguments.first(), function.bare().kind())
        {
            let parameter = self.expect_function(node, Label::None, ty)?.0;
            self.expect(node, *given, parameter)?;
        }
        let is_ignore = function.text() == "ignore";
        let function = self.expression(function, ty)?;
        self.deferred.dropped.extend(self.types.arrow(ty).filter(|_| is_ignore).map(|(_, parameter, _)| parameter));
        self.apply(node, (function, ty), arguments, expected)
    }

    pub(super) fn infix(&mut self, node: Node<'a>, expected: TypeId) -> Result<ExprId, Fault> {
        let operator = node.part("operator")?;
        let operands = [node.part("left")?, node.part("right")?];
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
        if !matches!(self.table(path).get(Space::Value, path.name), Some(Entry::Value(found)) if found.is_built_in) {
            return Ok(None);
        }
        let binding = self.binding(path)?.0;
        Ok(Some(match path.name {
            _ if !binding.is_built_in => return Ok(None),
            name @ ("&&" | "&" | "||" | "or") => {
                self.expect_builtin(node, "bool", expected)?;
                let left = self.condition(left)?;
                let right = self.condition(right)?;
                let is_and = name.starts_with('&');
                let settled = self.core.constant(if is_and { Tag::FALSE } else { Tag::TRUE }, node.span());
                self.core.add(
                    if is_and { Expr::If(left, right, settled) } else { Expr::If(left, settled, right) },
                    node.span(),
                )
            }
            "@@" => self.call(node, left, vec![Argument::written(right)], expected)?,
            "|>" => {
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
        let Some(module) = self.module_of(self.context.scope.get(Space::Module, name), node)? else {
            return Err(node.refused());
        };
        let path = Path { module: Some(module), ..Path::plain(node, if value.is_some() { "set" } else { "get" }) };
        let operands: Vec<Given<'a>> =
            [node.part("sequence")?, node.part("index")?].into_iter().chain(value).map(Given::Written).collect();
        self.call_path(node, &path, &operands, expected)
    }

    /// `lazy e` is `Lazy.from_fun (fun () -> e)`.
    pub(super) fn suspension(&mut self, node: Node<'a>, expected: TypeId) -> Result<ExprId, Fault> {
        let Some(Entry::Module(module)) =
            self.context.scope.all(Space::Module, "Lazy").last().map(|definition| definition.entry.clone())
        else {
            return Err(node.refused());
        };
        let unit = self.unit();
        let ty = self.fresh();
        let body = self.repeatedly(|this| this.expression(node.part("expression")?, ty))?;
        let function = Expr::Function(vec![self.core.variable()], body);
        let thunk = Given::Checked(self.core.add(function, node.span()), self.arrow(Label::None, unit, ty));
        self.call_path(node, &Path { module: Some(module), ..Path::plain(node, "from_fun") }, &[thunk], expected)
    }
}
