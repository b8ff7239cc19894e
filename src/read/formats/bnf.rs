//! Grammars in Backus–Naur form, with the usual extensions, and in NLTK's, with or without weights.

use itertools::Itertools;

use super::grammar::{GrammarBuilder, Production, Symbol, Written};
use super::parsed::Parsed;
use super::scanner::{Comments, Scanner, is_word};
use super::textbook::{self, Glued};
use crate::base::budget::Budget;
use crate::base::error::{Fault, Span};
use crate::base::support::{Set, deep};

const COMMENTS: Comments = Comments { lines: &["//", "#"], blocks: &[("/*", "*/"), ("(*", "*)")] };
const DEFINES: [&str; 4] = ["::=", "->", "→", "="];
const WEIGHTS: &str = "the weights were dropped, so every alternative counts";
const RULE_FORM: &str = r#"a rule reads `<S> ::= "a" <S> | ε`"#;

struct Reader<'a> {
    scanner: Scanner<'a>,
    grammar: GrammarBuilder<'a>,
    glued: Option<Glued<'a>>,
    /// The names that an earlier pass found rules for. Only they can tell a rule `eps` from the empty word.
    defined: Set<&'a str>,
    /// Whether a whole number in square brackets is a weight.
    weighted: bool,
    /// The ways to write the empty word that have had their note.
    spellings: Set<&'a str>,
    /// Whether some letter is quoted. An author who quotes none may not know that punctuation needs it.
    quotes: bool,
    /// The signs that were read as operators, but are suspect if nothing is quoted.
    signs: Vec<(Span, char)>,
    /// The comments that follow a symbol on its line.
    comments: Vec<(Span, &'a str)>,
}

/// The number in brackets that a text starts with, and the length with the brackets.
fn weight(text: &str) -> Option<(&str, usize)> {
    let mut scanner = Scanner::new(text);
    let number = scanner.eat("[").then(|| scanner.take_while(|c| c.is_ascii_digit() || " .e-".contains(c)).trim())?;
    (scanner.eat("]") && number.parse::<f64>().is_ok()).then_some((number, scanner.at))
}

/// If `weighted`, or if some weight has a decimal point, `[1]` is a weight too.
pub(super) fn parse(text: &str, weighted: bool, budget: &Budget) -> Result<Parsed, Fault> {
    let mut grammar = Reader::read(text, None, Set::default(), weighted, budget)?;
    let has_weights = grammar.remarks.has(WEIGHTS);
    let (glued, remark) = Glued::detect(&grammar).unzip();
    let defined: Set<&str> =
        grammar.names(true).map(|(name, _)| name).filter(|name| textbook::is_empty_word(name)).collect();
    if glued.is_some() || !defined.is_empty() || has_weights && !weighted {
        grammar = Reader::read(text, glued, defined, has_weights, budget)?;
    }
    grammar.remarks.extend(remark);
    grammar.remarks.extend(textbook::misspelt(&grammar));
    grammar.finish(budget)
}

impl<'a> Reader<'a> {
    fn read(
        text: &'a str,
        glued: Option<Glued<'a>>,
        defined: Set<&'a str>,
        weighted: bool,
        budget: &'a Budget,
    ) -> Result<GrammarBuilder<'a>, Fault> {
        let (grammar, spellings, quotes, signs, comments) = Default::default();
        let mut reader = Self {
            scanner: Scanner::within(text, budget),
            grammar,
            glued,
            defined,
            weighted,
            spellings,
            quotes,
            signs,
            comments,
        };
        let mut rules = 0;
        let mut stops = Vec::new();
        reader.scanner.skip(&COMMENTS)?;
        while rules == 0 || reader.scanner.peek().is_some() {
            if reader.scanner.eat("%start") {
                reader.start()?;
                continue;
            }
            reader.rule()?;
            let stop = reader.scanner.here();
            let stopped = reader.scanner.eat(";");
            reader.scanner.skip(&COMMENTS)?;
            let last_on_line = reader.scanner.peek().is_none() || reader.scanner.starts_line();
            stops.extend(stopped.then_some((stop, last_on_line)));
            rules += 1;
        }
        if 2 * stops.len() <= rules {
            reader.signs.extend(stops.iter().filter(|stop| stop.1).map(|stop| (stop.0, ';')));
        }
        reader.remark_on_signs();
        Ok(reader.grammar)
    }

    fn remark_on_signs(&mut self) {
        for &(place, sign) in self.signs.iter().filter(|_| !self.quotes).unique_by(|sign| sign.1) {
            let meaning = match sign {
                '[' => "makes its content optional",
                '{' => "repeats its content",
                ';' => "ends the rule",
                _ => "is an operator",
            };
            self.grammar.remarks.guess(place, format!("`{sign}` {meaning} here; write \"{sign}\" if it is a letter"));
        }
        let known: Set<&str> =
            [true, false].into_iter().flat_map(|defined| self.grammar.names(defined)).map(|name| name.0).collect();
        for &(place, comment) in &self.comments {
            let (sign, rest) = comment.split_at(if comment.starts_with('#') { 1 } else { 2 });
            if textbook::looks_like_symbols(rest.trim_end_matches(['*', ')', '/']), |word| known.contains(word)) {
                self.grammar
                    .remarks
                    .guess(place, format!("`{sign}` starts a comment here; put it in quotes if it is a letter"));
            }
        }
    }

    fn name(&mut self) -> Result<Option<(&'a str, Written)>, Fault> {
        let open = self.scanner.here();
        if self.scanner.eat("<") {
            let name = self.scanner.take_while(|c| !matches!(c, '<' | '>' | '\n' | '"')).trim();
            if name.is_empty() || !self.scanner.eat(">") {
                return Err(Fault::new(
                    open,
                    "this `<` starts no nonterminal",
                    r#"write `<Name>`, or "<" for the letter"#,
                ));
            }
            return Ok(Some((name, Written::Nonterminal)));
        }
        if !self
            .scanner
            .peek()
            .is_some_and(|c| c.is_alphanumeric() || c == '_' || textbook::is_empty_word(c.encode_utf8(&mut [0; 4])))
        {
            return Ok(None);
        }
        let rest = self.scanner.rest();
        let in_name = |c: char| is_word(c) || "∊∈-′".contains(c);
        // A slash or a caret within a name, as in `VP/NP`, is NLTK's.
        while !self.scanner.take_while(in_name).is_empty()
            && self.scanner.rest().chars().nth(1).is_some_and(is_word)
            && self.scanner.eat_any(&["/", "^"])
        {}
        let name = rest[..self.scanner.at - open.start as usize].trim_end_matches('-');
        self.scanner.at = open.start as usize + name.len();
        Ok(Some((name, Written::Bare)))
    }

    /// The rest of `%start Name`.
    fn start(&mut self) -> Result<(), Fault> {
        self.scanner.take_while(|c| c == ' ' || c == '\t');
        let place = self.scanner.here();
        let (name, _) = self.name()?.ok_or_else(|| self.scanner.expected("the name of a rule", "write `%start S`"))?;
        self.grammar.name(name, Written::Nonterminal, place);
        self.grammar.start = Some(name);
        self.scanner.skip(&COMMENTS)
    }

    fn rule(&mut self) -> Result<(), Fault> {
        let span = self.scanner.here();
        let (name, _) = self.name()?.ok_or_else(|| self.scanner.expected("a rule", RULE_FORM))?;
        self.grammar.name(name, Written::Nonterminal, span);
        self.scanner.skip(&COMMENTS)?;
        if !self.scanner.eat_any(&DEFINES) {
            return Err(self.scanner.expected("`::=`", RULE_FORM));
        }
        let productions = self.alternatives()?;
        self.grammar.define(name, span, productions);
        Ok(())
    }

    fn alternatives(&mut self) -> Result<Vec<Production>, Fault> {
        let mut productions = Vec::new();
        loop {
            let mut production = Production::new();
            while let Some(mut symbol) = self.operand(&mut production)? {
                while let Some(sign) = self.scanner.peek().filter(|c| "*+?".contains(*c)) {
                    let place = self.scanner.here();
                    self.scanner.advance();
                    // As in `E+T`.
                    self.signs
                        .extend(self.scanner.peek().filter(|&c| is_word(c) || "(<".contains(c)).map(|_| (place, sign)));
                    symbol = self.grammar.repeat(symbol, u32::from(sign == '+'), (sign == '?').then_some(1));
                }
                production.push(symbol);
            }
            productions.push(production);
            if !self.scanner.eat("|") {
                return Ok(productions);
            }
        }
    }

    /// The last symbol of a bare word. Any before it are added to the production.
    fn word(&mut self, mut word: &'a str, start: usize, production: &mut Production) -> Symbol {
        let place = self.scanner.since(start);
        loop {
            let glued = self.glued.as_ref().filter(|_| !textbook::is_empty_word(word));
            let (first, rest) = word.split_at(glued.map_or(word, |glued| glued.first(word)).len());
            let symbol = if textbook::is_empty_word(first) && !self.defined.contains(first) {
                if !matches!(first, "ε" | "ϵ") && self.spellings.insert(first) {
                    self.grammar
                        .remarks
                        .guess(place, format!("`{first}` was read as the empty word; quote it if it is a letter"));
                }
                self.grammar.empty()
            } else {
                self.grammar.name(first, Written::Bare, place)
            };
            if rest.is_empty() {
                return symbol;
            }
            production.push(symbol);
            word = rest;
        }
    }

    /// Skips a weight, or a backslash that continues the line, if one comes next.
    fn skip_ornament(&mut self) -> bool {
        if let Some((_, length)) = weight(self.scanner.rest()).filter(|weight| self.weighted || weight.0.contains('.'))
        {
            self.grammar.remarks.fact(self.scanner.here(), WEIGHTS);
            self.scanner.at += length;
            return true;
        }
        self.scanner.rest().strip_prefix('\\').is_some_and(|rest| rest.trim_start_matches(' ').starts_with('\n'))
            && self.scanner.eat("\\")
    }

    /// The next operand, unless the alternative ends here.
    fn operand(&mut self, production: &mut Production) -> Result<Option<Symbol>, Fault> {
        self.scanner.take_while(|c| c == ' ' || c == '\t');
        let place = self.scanner.here();
        let rest = self.scanner.rest();
        if ["#", "//", "(*"].iter().any(|sign| rest.starts_with(sign)) {
            self.comments.push((place, rest.lines().next().unwrap_or(rest)));
        }
        while self.scanner.skip(&COMMENTS).map(|()| self.skip_ornament())? {}
        let start = self.scanner.at;
        let open = self.scanner.here();
        if let Some(letter) = self.scanner.string("\"'“")? {
            self.quotes |= !letter.is_empty();
            if letter == "ε" {
                self.grammar.remarks.guess(open, "a quoted `ε` is a letter; without quotes it is the empty word");
            }
            return Ok(Some(if letter.is_empty() { self.grammar.empty() } else { self.grammar.letter(letter) }));
        }
        if let Some((name, written)) = self.name()? {
            let mut ahead = self.scanner.clone();
            if ahead.skip(&COMMENTS).is_ok() && ahead.eat_any(&DEFINES) {
                return self.rule_starts(start).map(|()| None);
            }
            return Ok(Some(match written {
                Written::Bare => self.word(name, start, production),
                Written::Nonterminal => self.grammar.name(name, written, self.scanner.since(start)),
            }));
        }
        match self.scanner.peek() {
            Some(bracket @ ('(' | '[' | '{')) => self.group(bracket, open).map(Some),
            None | Some('|' | ';' | ')' | ']' | '}') => Ok(None),
            Some('%') if self.scanner.rest().starts_with("%start") && self.scanner.starts_line() => Ok(None),
            Some(c @ ('*' | '+' | '?')) => {
                let help = format!("write it directly after its operand, or as \"{c}\" if it is a letter");
                Err(Fault::new(open, format!("this `{c}` follows no operand"), help))
            }
            Some(_) => {
                Err(self.scanner.expected("a letter or a nonterminal", "put punctuation in quotes to make it a letter"))
            }
        }
    }

    /// Goes back to the name at `start`, which is followed by a defining sign. It must be the first on its line.
    fn rule_starts(&mut self, start: usize) -> Result<(), Fault> {
        let span = self.scanner.since(start);
        self.scanner.at = start;
        if self.scanner.starts_line() {
            return Ok(());
        }
        Err(Fault::new(
            span,
            "a second rule starts on this line",
            r#"put `;` or a line end before it, or write "=" in quotes if that is a letter"#,
        ))
    }

    fn group(&mut self, bracket: char, open: Span) -> Result<Symbol, Fault> {
        self.scanner.enter(open)?;
        self.scanner.advance();
        let start = self.scanner.at;
        let rest = self.scanner.rest();
        let productions = deep(|| self.alternatives())?;
        let content = Some(&rest[..self.scanner.at - start]).filter(|content| content.len() < 40);
        match content.and_then(|content| textbook::odd_bracket(bracket, content)) {
            Some(message) => self.grammar.remarks.guess(open, message),
            None if bracket != '(' => self.signs.push((open, bracket)),
            None if productions.len() == 1
                && !self.scanner.rest().get(1..).is_some_and(|after| after.starts_with(['*', '+', '?'])) =>
            {
                self.grammar.remarks.guess(open, r#"these brackets only group; write "(" and ")" if they are letters"#);
            }
            None => {}
        }
        let group = self.grammar.group(productions);
        let (close, symbol) = match bracket {
            '[' => ("]", self.grammar.optional(group)),
            '{' => ("}", self.grammar.star(group)),
            _ => (")", group),
        };
        self.scanner.close(close, open).map(|()| symbol)
    }
}
