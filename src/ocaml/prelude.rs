//! The models of library functions, which are written in OCaml, and the primitives that those stand on.

use std::cmp::Ordering;

use super::core::{Arithmetic, Core, Expr, ExprId, Primitive, Relation, Tag};
use super::tree::Node;
use crate::error::Span;
use crate::support::Set;

const TEXT: &str = concat!(
    include_str!("prelude/stdlib.ml"),
    include_str!("prelude/unknown.ml"),
    include_str!("prelude/modules.ml"),
    include_str!("prelude/containers.ml")
);

/// The other values of `Stdlib`. They have no model, and their uses tell their types.
pub(super) const OTHER_NAMES: &str = "__POS__ __LOC_OF__ __LINE_OF__ __POS_OF__ expm1 log1p acos asin atan atan2 hypot cosh \
    sinh tanh acosh asinh atanh copysign mod_float frexp ldexp modf classify_float \
    print_bytes prerr_bytes read_float_opt open_out_gen output_bytes output_substring \
    output_byte output_binary_int output_value seek_out pos_out out_channel_length \
    set_binary_mode_out open_in_gen seek_in pos_in in_channel_length set_binary_mode_in \
    string_of_format format_of_string ^^";

/// The part of the prelude that a program needs. Parsing all of it takes longer than most analyses.
pub(super) fn text_for(program: Node<'_>) -> String {
    let named = program.descendants().filter_map(|node| match node.kind() {
        "module_name" => Some(node.text()),
        "array_get_expression" => Some("Array"),
        "string_get_expression" => Some("String"),
        "lazy_expression" => Some("Lazy"),
        _ => None,
    });
    let (named, parts): (Set<&str>, Vec<&str>) = (named.collect(), TEXT.split("\nmodule ").collect());
    let mut text = String::new();
    for module in parts[1..].iter().rev() {
        let name = module.split(' ').next().unwrap_or("");
        if named.contains(name) || text.contains(&format!("{name}.")) {
            text = format!("\nmodule {module}{text}");
        }
    }
    parts[0].to_owned() + &text
}

/// The call of the primitive that an `external` of the prelude names.
pub(super) fn call(name: &str, arguments: Vec<ExprId>, span: Span, core: &mut Core) -> ExprId {
    match name {
        "array" => {
            let cell = core.primitive(Primitive::Gather, [], span);
            core.add(Expr::Make(Tag::ARRAY, vec![arguments[0], cell]), span)
        }
        "length" => core.add(Expr::Field(arguments[0], 0), span),
        "element" | "store" => {
            let operands = [&[core.add(Expr::Field(arguments[0], 1), span)], &arguments[1..]].concat();
            core.primitive(if name == "store" { Primitive::Write } else { Primitive::Read }, operands, span)
        }
        _ => core.primitive(primitive(name), arguments, span),
    }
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
        _ => unreachable!("the prelude names only these primitives"),
    }
}
