//! The primitives that the models of the library stand on. An `external` of a model names one as `"%name"`.

use std::cmp::Ordering;

use crate::base::error::Span;
use crate::languages::program::Options;
use crate::read::ocaml::core::{Arithmetic, Constant, Core, Expr, ExprId, Guess, OfUse, Primitive, Relation, Tag};

/// Why a call of `Printf.printf` is listed as assumed.
pub(in crate::read::ocaml) const SILENT_PRINTF: &str =
    "is taken to be silent; the option `printf` makes its format an event";

/// The call of a primitive. One without parameters is a value that is computed anew at each use.
pub(in crate::read::ocaml) fn call(
    name: &str,
    arguments: Vec<ExprId>,
    span: Span,
    core: &mut Core,
    options: &Options,
) -> ExprId {
    let truths = |core: &mut Core| [Tag::FALSE, Tag::TRUE].map(|tag| core.constant(tag, span)).to_vec();
    let expr = match name {
        "identity" => return arguments[0],
        "scalar" => Expr::Constant(Constant::Scalar),
        "unknown" => Expr::Constant(Constant::Unknown),
        "choice" => Expr::Choose(truths(core), None),
        "guess" => Expr::Choose(truths(core), Some(Guess::Library)),
        "array" => Expr::Make(Tag::ARRAY, vec![arguments[0], core.primitive(Primitive::Gather, [], span)]),
        "length" => Expr::Field(arguments[0], 0),
        "element" | "store" => {
            let operands = [&[core.add(Expr::Field(arguments[0], 1), span)], &arguments[1..]].concat();
            Expr::Primitive(if name == "store" { Primitive::Write } else { Primitive::Read }, operands)
        }
        "format 0" => Expr::Field(arguments[0], 0),
        "format 1" => Expr::Field(arguments[0], 1),
        "format 2" => Expr::Apply(core.add(Expr::Field(arguments[0], 2), span), vec![arguments[1]]),
        "format 3" => Expr::Apply(core.add(Expr::Field(arguments[0], 3), span), vec![arguments[1]]),
        "joined" => {
            let letter = core.add(Expr::Constant(Constant::Scalar), span);
            Expr::Make(Tag::FORMAT, vec![letter, letter, arguments[0], arguments[1]])
        }
        "print" | "printed" if !options.track.is_empty() => Expr::Make(Tag::TUPLE, Vec::new()),
        "printed" if options.printf => Expr::Primitive(Primitive::Print, arguments),
        "printed" => Expr::OfUse(OfUse::Assume(core.text(SILENT_PRINTF))),
        "silently" => Expr::OfUse(OfUse::Assume(core.text("is taken to be silent, whatever it writes to"))),
        "hand_over" => Expr::Primitive(Primitive::Escape(None), arguments),
        "full_call" => Expr::OfUse(OfUse::FullCall),
        "may_raise" => Expr::OfUse(OfUse::MayRaise),
        _ => match name.split_once(' ') {
            Some(("uses", function)) => Expr::IsUsed(core.text(function)),
            Some(("assume", reason)) => Expr::OfUse(OfUse::Assume(core.text(reason))),
            _ => Expr::Primitive(primitive(name), arguments),
        },
    };
    core.add(expr, span)
}

fn primitive(name: &str) -> Primitive {
    let is = |order: Ordering, holds: bool| Primitive::Compare(Relation::Is(order, holds));
    match name {
        "+" => Primitive::Arithmetic(Arithmetic::Add),
        "-" => Primitive::Arithmetic(Arithmetic::Subtract),
        "*" => Primitive::Arithmetic(Arithmetic::Multiply),
        "/" => Primitive::Arithmetic(Arithmetic::Divide),
        "mod" => Primitive::Arithmetic(Arithmetic::Remainder),
        "land" => Primitive::Arithmetic(Arithmetic::And),
        "lor" => Primitive::Arithmetic(Arithmetic::Or),
        "lxor" => Primitive::Arithmetic(Arithmetic::Xor),
        "lsl" => Primitive::Arithmetic(Arithmetic::ShiftLeft),
        "asr" => Primitive::Arithmetic(Arithmetic::ShiftRight),
        "=" => is(Ordering::Equal, true),
        "<>" => is(Ordering::Equal, false),
        "<" => is(Ordering::Less, true),
        ">=" => is(Ordering::Less, false),
        ">" => is(Ordering::Greater, true),
        "<=" => is(Ordering::Greater, false),
        "compare" => Primitive::Compare(Relation::Order),
        "==" => Primitive::Compare(Relation::Same),
        "print" => Primitive::Print,
        "below" => Primitive::Below,
        "raise" => Primitive::Raise,
        "reraise" => Primitive::Reraise,
        "exit" => Primitive::Exit,
        "measure" => Primitive::Measure,
        "measured" => Primitive::Measured,
        "is_format" => Primitive::Has(Tag::FORMAT),
        _ => unreachable!("the models name only these primitives"),
    }
}
