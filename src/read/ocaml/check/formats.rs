//! Format strings. Where a format is expected, a literal says how many arguments follow, and of which types.
//!
//! `"%d: %a\n%!"` has the type `(int -> ('b -> 'x -> 'c) -> 'x -> 'f, 'b, 'c, 'e, 'e, 'f) format6`. Its value holds the
//! letter `%d: %a`, and two functions for the models of `Printf` and `Scanf`:
//!
//! ```ocaml
//! let takes k = fun n print x -> k (fun out -> print out x)
//! let feeds f = f unknown unknown unknown
//! ```

use super::Checker;
use crate::base::error::{Fault, Span};
use crate::read::ocaml::core::{Constant, Expr, ExprId, Tag};
use crate::read::ocaml::literals;
use crate::read::ocaml::tree::Node;
use crate::read::ocaml::types::{Label, Shape, TypeId};

/// What a conversion takes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Argument {
    Plain(&'static str),
    /// `%t`, and the first argument of `%a`, which is given the second.
    Printer {
        has_value: bool,
    },
    Printed,
    /// `%{ … %}` and `%( … %)`.
    Format,
}

/// The arguments of a format, or the conversion that is not understood.
fn arguments(mut text: &[u8]) -> Result<Vec<Argument>, String> {
    let mut found = Vec::new();
    // The `%( … %)` that are open, and whether their conversions take arguments.
    let mut groups: Vec<bool> = Vec::new();
    while let Some(start) = text.iter().position(|&byte| byte == b'%') {
        let after_at = start > 0 && text[start - 1] == b'@';
        text = &text[start + 1..];
        let flags = text.iter().take_while(|byte| b"_-+ #.*0123456789".contains(byte)).count();
        let (flags, rest) = text.split_at(flags);
        let sized = matches!(rest, [b'l' | b'n' | b'L', b'd' | b'i' | b'u' | b'x' | b'X' | b'o', ..]);
        let is_heard = !flags.contains(&b'_') && groups.iter().all(|&takes| takes);
        let of_conversion: &[Argument] = match rest.first() {
            Some(b'l') if sized => &[Argument::Plain("int32")],
            Some(b'n') if sized => &[Argument::Plain("nativeint")],
            Some(b'L') if sized => &[Argument::Plain("int64")],
            Some(b'd' | b'i' | b'u' | b'x' | b'X' | b'o' | b'l' | b'n' | b'L' | b'N') => &[Argument::Plain("int")],
            Some(b's' | b'S' | b'[') => &[Argument::Plain("string")],
            Some(b'c' | b'C') => &[Argument::Plain("char")],
            Some(b'f' | b'F' | b'e' | b'E' | b'g' | b'G' | b'h' | b'H') => &[Argument::Plain("float")],
            Some(b'b' | b'B') => &[Argument::Plain("bool")],
            Some(b'a') if groups.is_empty() => &[Argument::Printer { has_value: true }, Argument::Printed],
            Some(b't') if groups.is_empty() => &[Argument::Printer { has_value: false }],
            Some(b'(' | b'{') => &[Argument::Format],
            Some(b')' | b'}' | b'!' | b'%' | b'@' | b',') => &[],
            None if after_at => &[],
            other => return Err(other.map_or(String::new(), |byte| byte.escape_ascii().to_string())),
        };
        if is_heard {
            found.extend(flags.iter().filter(|&&flag| flag == b'*').map(|_| Argument::Plain("int")));
            found.extend(of_conversion);
        }
        let length = match rest {
            [] => 0,
            [b'[', set @ ..] => {
                // A bracket right at the start of a set is a member.
                let first = 1 + usize::from(set.first() == Some(&b'^'));
                set.iter().skip(first).position(|&byte| byte == b']').map_or(rest.len(), |end| first + end + 2)
            }
            [bracket @ (b'(' | b'{'), ..] => {
                groups.push(*bracket == b'(');
                1
            }
            [b')' | b'}', ..] => {
                groups.pop();
                1
            }
            _ => 1 + usize::from(sized),
        };
        text = &rest[length..];
    }
    Ok(found)
}

/// What `--printf` prints for a format: its text without the flushes and the one line end that come last.
fn letter(mut text: &[u8], line_ends: &[&[u8]]) -> Vec<u8> {
    fn without_flushes(mut text: &[u8]) -> &[u8] {
        while let Some(rest) = text.strip_suffix(b"%!")
            && rest.iter().rev().take_while(|&&byte| byte == b'%').count() % 2 == 0
        {
            text = rest;
        }
        text
    }
    text = without_flushes(text);
    text = line_ends.iter().find_map(|end| text.strip_suffix(*end)).unwrap_or(text);
    // Printing drops one line end, as for `print_string`.
    [without_flushes(text), b"\n"].concat()
}

impl<'a> Checker<'a> {
    pub(super) fn expects_format(&mut self, expected: TypeId) -> bool {
        self.types.shape(expected) == Shape::Named(self.declarations.builtins["format6"])
    }

    pub(super) fn format(&mut self, node: Node<'a>, expected: TypeId) -> Result<ExprId, Fault> {
        let text = literals::bytes(node)?;
        let span = node.span();
        let arguments = arguments(&text).map_err(|conversion| {
            node.unsupported(
                format!("the conversion `%{conversion}` is not supported here"),
                "write `%%` for a percent sign",
            )
        })?;
        let [output, printed, reader, result] = [(); 4].map(|()| self.fresh());
        let mut function = result;
        let mut value = result;
        for &argument in arguments.iter().rev() {
            let ty = match argument {
                Argument::Plain(name) => self.builtin(name, &[]),
                Argument::Printed => {
                    value = self.fresh();
                    value
                }
                Argument::Format => {
                    let parts = [(); 6].map(|()| self.fresh());
                    self.builtin("format6", &parts)
                }
                Argument::Printer { has_value } => {
                    let rest = if has_value { self.arrow(Label::None, value, printed) } else { printed };
                    self.arrow(Label::None, output, rest)
                }
            };
            function = self.arrow(Label::None, ty, function);
        }
        let ty = self.builtin("format6", &[function, output, printed, reader, reader, result]);
        self.expect(node, ty, expected)?;
        let letters = [&[&b"\r\n"[..], b"\n"][..], &[b"\r\n", b"\n", b"@.", b"@\n"]].map(|ends| {
            let letter = Constant::Text(self.core.text(letter(&text, ends)));
            self.core.add(Expr::Constant(letter), span)
        });
        let fields = vec![letters[0], letters[1], self.takes(&arguments, span), self.feeds(arguments.len(), span)];
        Ok(self.core.add(Expr::Make(Tag::FORMAT, fields), span))
    }

    fn takes(&mut self, arguments: &[Argument], span: Span) -> ExprId {
        let (parameters, values): (Vec<_>, Vec<_>) = (0..=arguments.len()).map(|_| self.core.parameter(span)).unzip();
        let (output, given) = self.core.parameter(span);
        let mut calls = Vec::new();
        for (at, argument) in arguments.iter().enumerate() {
            if let Argument::Printer { has_value } = *argument {
                let operands = [given].into_iter().chain(has_value.then(|| values[at + 2])).collect();
                let call = self.core.add(Expr::Apply(values[at + 1], operands), span);
                // Between two printers, a formatter may call the functions that it has kept.
                let unit = self.core.constant(Tag::TUPLE, span);
                let kept = self.call_helper("run_kept", unit, span);
                calls.extend([call, kept].map(|effect| self.core.effect(effect)));
            }
        }
        let unit = self.core.constant(Tag::TUPLE, span);
        let body = self.core.block(calls, unit, span);
        let printers = self.core.add(Expr::Function(vec![output], body), span);
        let finish = self.core.add(Expr::Apply(values[0], vec![printers]), span);
        self.core.add(Expr::Function(parameters, finish), span)
    }

    fn feeds(&mut self, count: usize, span: Span) -> ExprId {
        let (parameter, function) = self.core.parameter(span);
        let unknown = self.core.add(Expr::Constant(Constant::Unknown), span);
        let body = if count == 0 { function } else { self.core.add(Expr::Apply(function, vec![unknown; count]), span) };
        self.core.add(Expr::Function(vec![parameter], body), span)
    }
}
