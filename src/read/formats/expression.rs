//! Closure expressions, and the general regular expressions over named letters that extend them.

use num_bigint::BigUint;

use super::scanner::{Comments, NO_COMMENTS, Scanner, is_word};
use super::stated::stated_caveats;
use super::{decode, locate};
use crate::base::budget::Budget;
use crate::base::error::{Error, Fault, Span};
use crate::base::support::{Map, Set, deep};
use crate::languages::regular::{Alphabet, Dag, DownSet, Expression, ExpressionId, Letter, Regular};

/// The lines above the closure of a program. A bound that is marked as not exact does not pass for a closure.
const PLACES: Comments = Comments { lines: &["# abstracted:", "# assumed:"], blocks: &[] };

/// A count may have this many digits.
const MAX_DIGITS: usize = 100_000;

/// A letter with more dots needs its quotes.
const MAX_DOTS: usize = 16;

struct Reader<'a> {
    scanner: Scanner<'a>,
    regular: Regular,
    /// The alphabet whose classes the text may name.
    named: &'a Alphabet,
    shared: Map<&'a str, ExpressionId>,
}

/// Reads an expression. Letters that `alphabet` lacks are added after its own.
pub(crate) fn parse_expression(name: &str, text: &str, alphabet: &Alphabet, budget: &Budget) -> Result<Regular, Error> {
    read(name, text, alphabet, alphabet, budget)
}

/// Reads some expressions about a language. It also returns the language's alphabet, with the members of classes that
/// any of them names as letters of their own. The alphabet of each expression starts with that one.
///
/// The name of a class always means the whole class, as the language has it. So `"[^<>]" | x` has `x` twice.
pub(crate) fn parse_expressions_over(
    name: &str,
    texts: &[&str],
    alphabet: &Alphabet,
    budget: &Budget,
) -> Result<(Alphabet, Vec<Regular>), Error> {
    let read_all = |finer: &Alphabet| -> Result<Vec<Regular>, Error> {
        texts.iter().map(|text| read(name, text, alphabet, finer, budget)).collect()
    };
    let expressions = read_all(alphabet)?;
    let finer = alphabet.naming(expressions.iter().flat_map(|regular| regular.alphabet.names()).collect::<Set<&str>>());
    let expressions = if finer == *alphabet { expressions } else { read_all(&finer)? };
    Ok((finer, expressions))
}

fn read(name: &str, text: &str, named: &Alphabet, finer: &Alphabet, budget: &Budget) -> Result<Regular, Error> {
    let text = decode::normalize(text);
    let budget = budget.for_reading();
    let regular = Regular { alphabet: finer.clone(), ..Regular::default() };
    let mut reader = Reader { scanner: Scanner::within(&text, &budget), regular, named, shared: Map::default() };
    let outcome = reader.whole();
    budget.check()?;
    outcome.map_err(|fault| locate(name, &text, &fault))?;
    Ok(reader.regular)
}

/// Reads a word: letters that are separated by spaces. A quoted one may hold anything, and `ε` is no letter.
///
/// ```
/// assert_eq!(higman::parse_word(r#"open "x y" close"#)?, ["open", "x y", "close"]);
/// # Ok::<(), higman::Error>(())
/// ```
pub fn parse_word(text: &str) -> Result<Vec<String>, Error> {
    let mut scanner = Scanner::new(text);
    let mut word = Vec::new();
    while scanner.skip(&NO_COMMENTS).is_ok() && scanner.peek().is_some() {
        match scanner.letter().map_err(|fault| locate("<word>", text, &fault))? {
            Some(letter) => word.push(letter.into_owned()),
            None => word.extend(
                Some(scanner.take_while(|c| !c.is_whitespace())).filter(|&name| name != "ε").map(str::to_owned),
            ),
        }
    }
    Ok(word)
}

impl<'a> Reader<'a> {
    fn add(&mut self, expression: Expression) -> ExpressionId {
        self.regular.parts.push(expression);
        ExpressionId::new(self.regular.parts.len() - 1)
    }

    fn whole(&mut self) -> Result<(), Fault> {
        loop {
            self.scanner.skip(&PLACES)?;
            let mut ahead = self.scanner.clone();
            let name = if ahead.eat("@") { ahead.take_while(|c| c.is_ascii_digit()) } else { "" };
            if name.is_empty() || ahead.skip(&NO_COMMENTS).is_err() || !ahead.eat("=") {
                break;
            }
            self.scanner = ahead;
            let part = self.union(true)?;
            self.shared.insert(name, part);
        }
        self.regular.root = self.union(false)?;
        match self.scanner.peek() {
            None => Ok(()),
            Some(_) => Err(self
                .scanner
                .expected("a letter or an operator", "put quotes around a letter that is not a plain name")),
        }
    }

    fn union(&mut self, one_line: bool) -> Result<ExpressionId, Fault> {
        let mut members = Vec::new();
        while members.is_empty() || self.scanner.eat("|") {
            let mut factors = Vec::new();
            while let Some(operand) = self.operand(one_line)? {
                factors.push(self.operators(operand)?);
            }
            if factors.is_empty() {
                return Err(self.scanner.expected("a letter", "write ε for the empty word"));
            }
            members.push(self.add(Expression::Concat(factors)));
        }
        Ok(self.add(Expression::Union(members)))
    }

    fn operand(&mut self, one_line: bool) -> Result<Option<ExpressionId>, Fault> {
        self.scanner.poll()?;
        self.scanner.take_while(|c| c.is_whitespace() && !(one_line && c == '\n'));
        let open = self.scanner.here();
        let expression = if self.scanner.clone().take_while(is_word) == "ε" {
            self.scanner.advance();
            Expression::Concat(Vec::new())
        } else if let Some(letters) = self.letters()? {
            self.one_of(letters)
        } else if self.scanner.eat("[") {
            self.class(open)?
        } else if self.scanner.eat("(") {
            self.scanner.enter(open)?;
            let inner = deep(|| self.union(false))?;
            return self.scanner.close(")", open).map(|()| Some(inner));
        } else if self.scanner.eat("@") {
            let known = self.shared.get(self.scanner.take_while(|c| c.is_ascii_digit())).copied();
            return known.map(Some).ok_or_else(|| {
                Fault::new(open, "this part is not defined", "define it on an earlier line, as `@1 = …`")
            });
        } else if self.scanner.eat("∅") {
            Expression::Union(Vec::new())
        } else if self.scanner.eat(".") {
            Expression::Except(Vec::new())
        } else {
            return Ok(None);
        };
        Ok(Some(self.add(expression)))
    }

    /// A name without quotes. It goes on over dots as far as that makes it a letter of the input, such as `Mutex.lock`.
    fn bare_name(&mut self) -> &'a str {
        let rest = self.scanner.rest();
        let mut ahead = self.scanner.clone();
        let mut length = ahead.take_while(is_word).len();
        for _ in 0..MAX_DOTS {
            if length == 0 || !ahead.eat(".") || ahead.take_while(is_word).is_empty() {
                break;
            }
            let longer = ahead.at - self.scanner.at;
            length = if self.named.find(&rest[..longer]).is_some() { longer } else { length };
        }
        self.scanner.at += length;
        &rest[..length]
    }

    /// What the next name stands for, if one comes: a letter, or the parts of a class.
    fn letters(&mut self) -> Result<Option<Vec<Letter>>, Fault> {
        let name = self.scanner.letter()?.unwrap_or_else(|| self.bare_name().into());
        Ok(match self.named.find(&name).and_then(|letter| self.named.class(letter)) {
            Some(class) => Some(self.regular.alphabet.within(class)),
            None => (!name.is_empty()).then(|| vec![self.regular.alphabet.add(&name)]),
        })
    }

    fn one_of(&mut self, letters: Vec<Letter>) -> Expression {
        match letters[..] {
            [only] => Expression::Letter(only),
            _ => Expression::Union(letters.into_iter().map(|letter| self.add(Expression::Letter(letter))).collect()),
        }
    }

    /// The rest of `[a b]` or `[^a b]`.
    fn class(&mut self, open: Span) -> Result<Expression, Fault> {
        let negated = self.scanner.eat("^");
        let mut listed = Vec::new();
        while self.scanner.skip(&NO_COMMENTS).is_ok() && !self.scanner.eat("]") {
            let help = "list letters with spaces between them, as in `[^open close]`; there are no ranges";
            let unclosed = self.scanner.expected("a letter or `]`", help).with_related(open, "opened here");
            listed.extend(self.letters()?.ok_or(unclosed)?);
        }
        Ok(if negated { Expression::Except(listed) } else { self.one_of(listed) })
    }

    fn operators(&mut self, mut operand: ExpressionId) -> Result<ExpressionId, Fault> {
        loop {
            let expression = if self.scanner.eat("+") {
                Expression::Plus(operand)
            } else if self.scanner.eat("*") {
                Expression::AtMost(self.add(Expression::Plus(operand)), 1u8.into())
            } else if self.scanner.eat("?") {
                Expression::AtMost(operand, 1u8.into())
            } else if self.scanner.peek() == Some('{') {
                Expression::AtMost(operand, self.count()?)
            } else {
                return Ok(operand);
            };
            operand = self.add(expression);
        }
    }

    fn count(&mut self) -> Result<BigUint, Fault> {
        let open = self.scanner.here();
        let digits = if self.scanner.eat("{0,") { self.scanner.take_while(|c| c.is_ascii_digit()) } else { "" };
        let count = (digits.len() <= MAX_DIGITS && self.scanner.eat("}")).then(|| digits.parse().ok());
        count.flatten().ok_or_else(|| {
            Fault::new(open, "this is not a count", format!("write `{{0,n}}`, with at most {MAX_DIGITS} digits"))
        })
    }
}

/// The closure of an expression, over its own letters and those of `alphabet`.
pub(crate) fn parse_closure(name: &str, text: &str, alphabet: &Alphabet, budget: &Budget) -> Result<DownSet, Error> {
    let alphabet = parse_expression(name, text, alphabet, budget)?.alphabet.union(alphabet);
    let mut dag = Dag::default();
    let root = parse_expression(name, text, &alphabet, budget)?.closure(&mut dag, budget)?;
    if !dag.is_writable(root) {
        return Err(Dag::COUNT_TOO_LARGE.into());
    }
    Ok(DownSet::new(&alphabet, &dag, root).resting_on(&stated_caveats(name, text).into()))
}
