//! Seeded generators of well-sorted schemes, grammars and automata, as text.

use fastrand::Rng;

/// A sort, as the sorts of its parameters.
#[derive(Clone, PartialEq, Debug, Default)]
struct Sort(Vec<Sort>);

impl Sort {
    fn random(rng: &mut Rng, order: usize, width: usize) -> Self {
        if order == 0 {
            return Self::default();
        }
        let mut params = vec![Self::random(rng, order - 1, 1)];
        for _ in 0..rng.usize(0..=width) {
            let order = rng.usize(0..order);
            params.push(Self::random(rng, order, 1));
        }
        if rng.u8(0..4) == 0 {
            rng.shuffle(&mut params);
        }
        if params.last() != Some(&Self::default()) && rng.u8(0..8) > 0 {
            params.push(Self::default());
        }
        Self(params)
    }

    /// The parameters to fill so that what is left has the sort `goal`.
    fn leading_to(&self, goal: &Self) -> Option<&[Self]> {
        self.0.strip_suffix(&goal.0[..])
    }
}

#[derive(Clone, Copy)]
pub struct Shape {
    pub order: usize,
    pub letters: usize,
    /// Whether the binary terminal `node` may occur.
    pub trees: bool,
    pub depth: usize,
    /// The number of nonterminals beside the start. By default there are up to three.
    pub rules: Option<usize>,
}

impl Shape {
    pub fn words(order: usize) -> Self {
        Self { order, letters: 2, trees: false, depth: 2, rules: None }
    }

    /// Many nonterminals that call each other at random.
    pub fn dense(order: usize, rules: usize, letters: usize) -> Self {
        Self { letters, rules: Some(rules), ..Self::words(order) }
    }

    pub fn trees(order: usize) -> Self {
        Self { trees: true, ..Self::words(order) }
    }
}

struct Generator {
    rng: Rng,
    terminals: Vec<(String, Sort)>,
    nonterminals: Vec<(String, Sort)>,
    /// The weight of a nonterminal as a head, where a parameter has 4 and a terminal 2.
    calls: usize,
    fresh: usize,
}

impl Generator {
    fn bind(&mut self, sort: &Sort) -> Vec<(String, Sort)> {
        self.fresh += 1;
        sort.0.iter().enumerate().map(|(index, sort)| (format!("x{}_{index}", self.fresh), sort.clone())).collect()
    }

    /// An argument may capture parameters of lower order than its own, so many schemes are unsafe.
    fn term(&mut self, goal: &Sort, scope: &[(String, Sort)], depth: usize) -> String {
        let mut heads = Vec::new();
        for (group, weight) in [(scope, 4), (&self.terminals[..], 2), (&self.nonterminals[..], self.calls)] {
            for (name, sort) in group {
                match sort.leading_to(goal) {
                    Some(args) if depth > 0 || args.is_empty() => {
                        let weight = if name == "e" && !scope.is_empty() {
                            1
                        } else {
                            weight * if args.is_empty() && depth > 0 { 1 } else { 2 }
                        };
                        heads.extend(std::iter::repeat_n((name.clone(), args.to_vec()), weight));
                    }
                    _ => {}
                }
            }
        }
        if !goal.0.is_empty() && (heads.is_empty() || (depth > 0 && self.rng.u8(0..3) == 0)) {
            let own = self.bind(goal);
            let body = self.term(&Sort::default(), &[scope, &own].concat(), depth.clamp(1, 2));
            return format!("(_fun{} -> {body})", names(&own));
        }
        let (head, args) = heads.swap_remove(self.rng.usize(0..heads.len()));
        let args: String = args.iter().map(|sort| format!(" {}", self.term(sort, scope, depth - 1))).collect();
        if args.is_empty() { head } else { format!("({head}{args})") }
    }

    /// A recursive call that keeps some arguments and builds the others from the parameters, so that they may grow.
    fn again(&mut self, name: &str, scope: &[(String, Sort)], depth: usize) -> String {
        let mut call = name.to_owned();
        for (param, sort) in scope {
            let arg = if self.rng.bool() { param.clone() } else { self.term(sort, scope, depth - 1) };
            call = format!("{call} {arg}");
        }
        if self.rng.bool() { format!("{} ({call})", self.term(&Sort(vec![Sort::default()]), scope, 0)) } else { call }
    }
}

fn names(scope: &[(String, Sort)]) -> String {
    scope.iter().map(|(name, _)| format!(" {name}")).collect()
}

/// A scheme of at most the given order over `a`, `b`, … and the leaf `e`. Every letter is named in it.
pub fn scheme(seed: u64, shape: Shape) -> String {
    let mut rng = Rng::with_seed(seed);
    let tree = Sort::default;
    let letters = &["a", "b", "c", "d", "i", "j", "m", "n"][..shape.letters];
    let mut terminals: Vec<(String, Sort)> =
        letters.iter().map(|&name| (name.to_owned(), Sort(vec![tree()]))).collect();
    terminals.push(("e".to_owned(), tree()));
    terminals.extend(shape.trees.then(|| ("node".to_owned(), Sort(vec![tree(), tree()]))));
    let mut nonterminals = Vec::new();
    for index in 0..shape.rules.unwrap_or_else(|| rng.usize(1..=3)) {
        let name = ["F", "G", "H"].get(index).map_or(format!("N{index}"), |&name| name.to_owned());
        let order = if nonterminals.is_empty() { shape.order } else { rng.usize(shape.order.min(1)..=shape.order) };
        nonterminals.push((name, Sort::random(&mut rng, order, 2)));
    }
    let calls = if shape.rules.is_some() { 6 } else { 2 };
    let mut generator = Generator { rng, calls, terminals, nonterminals: nonterminals.clone(), fresh: 0 };
    let args: String =
        nonterminals[0].1.0.iter().map(|sort| format!(" {}", generator.term(sort, &[], shape.depth - 1))).collect();
    let mut text = format!("S -> F{args}.\n");
    for (index, (name, sort)) in nonterminals.iter().enumerate() {
        for alternative in 0..generator.rng.usize(1..=3) {
            // The first alternative seldom calls back, so that most languages are not empty.
            let first_callable = if alternative == 0 && generator.rng.u8(0..8) > 0 { index + 1 } else { 0 };
            let callable = &nonterminals[first_callable..];
            generator.nonterminals = match callable.len() {
                ..=8 => callable.to_vec(),
                count => (0..8).map(|_| callable[generator.rng.usize(0..count)].clone()).collect(),
            };
            let scope = generator.bind(sort);
            let body = if alternative > 0 && generator.rng.u8(0..4) > 0 {
                generator.again(name, &scope, shape.depth)
            } else {
                generator.term(&tree(), &scope, shape.depth)
            };
            text += &format!("{name}{} -> {body}.\n", names(&scope));
        }
    }
    text + &format!(
        "Unused -> {}.\n",
        letters.iter().map(|letter| format!("{letter} e")).collect::<Vec<_>>().join(" | ")
    )
}

/// A [`scheme`] in which the letters `a` and `b` are calls of two dense schemes, over letters of their own.
pub fn planted(seed: u64, order: usize, rules: usize) -> String {
    let rename = |text: String, image: &dyn Fn(&str) -> String| -> String {
        let pieces = text.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_');
        pieces.map(|piece| piece.split_at(piece.len() - 1)).map(|(name, rest)| image(name) + rest).collect()
    };
    let part = |prefix: &str, seed: u64| -> String {
        let image = |name: &str| match name {
            "e" => "k".to_owned(),
            "a" | "b" | "c" => format!("{}{name}", prefix.to_lowercase()),
            _ if name.starts_with(char::is_uppercase) => format!("({prefix}{name} k)"),
            _ => name.to_owned(),
        };
        let text = rename(scheme(seed, Shape::dense(2, rules, 3)), &image);
        text.lines().map(|line| line.replacen(['(', ')'], "", 2) + "\n").collect()
    };
    let image = |name: &str| {
        ["a", "b"].iter().position(|&letter| letter == name).map_or(name, |at| ["XS", "YS"][at]).to_owned()
    };
    rename(scheme(seed, Shape { letters: 3, ..Shape::words(order) }), &image)
        + &part("X", 2 * seed)
        + &part("Y", 2 * seed + 1)
}

/// Closures of one rule `M`, which hold a tree, a function, or a function that takes such a closure: directly, or inside another.
pub fn holders(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut pick = |options: &[&'static str]| options[rng.usize(0..options.len())];
    let (held, used) = [
        (["e", "(a e)"], "x"),
        (["a", "b"], "(x e)"),
        (["Use", "Other"], "(x (M x))"),
        (["(N Use)", "(N Other)"], "(x (M x) e)"),
        (["Call", "Skip"], "(x Use (M x))"),
    ][seed as usize % 5];
    let (bodies, uses) = (["f X", "f (f X)", "a (f X)", "f (b X)", "f e"], ["p a", "p b", "a (p b)", "b (p Id)"]);
    format!(
        "S -> Use (M {}) | Other (M {}).\nM x f -> {}.\nUse p -> e | {} | {}.\nOther p -> e | {} | {}.\n\
         N u p y -> u p | a y.\nCall u p -> u p | Other p.\nSkip u p -> b e | u p.\nId y -> y.\n",
        held[0],
        held[1],
        format!("f X | {}", pick(&bodies)).replace('X', used),
        pick(&uses),
        pick(&["a (Use p)", "Other p"]),
        pick(&uses),
        pick(&["b (Other p)", "a (Use p)"]),
    )
}

/// A Church list that grows without end and is folded once or twice, with an accumulator.
pub fn folds(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut pick = |options: &[&'static str]| options[rng.usize(0..options.len())];
    let steps = ["h (r acc)", "r (Cat h acc)", "c (r (Cat acc h))", "acc (r h)", "r acc", "h (acc e)", "r (Cat c acc)"];
    let ends = ["acc e", "c (acc e)", "e", "acc (acc e)", "Never"];
    let uses = ["l One End Id", "l One End a | l Two End Id", "l Two Stop b", "c (l One Stop Id) | l Two End c"];
    let growth = ["G (Cons a l)", "G (Cons a l) | G (Cons b l)", "b (G (Cons Id l))", "G (Cons a (Cons b l))"];
    format!(
        "S -> G Nil.\nG l -> {} | {}.\nNil f n acc -> n acc.\nCons h t f n acc -> f h (t f n) acc.\n\
         One h r acc -> {}.\nTwo h r acc -> {} | {}.\nEnd acc -> {}.\nStop acc -> {}.\nNever -> Never.\n\
         Cat f g x -> f (g x).\nId x -> x.\n",
        pick(&uses),
        pick(&growth),
        pick(&steps),
        pick(&steps),
        pick(&steps),
        pick(&ends),
        pick(&ends)
    )
}

/// A recursion whose calls copy, swap, reset and compose their arguments, so that only some sequences of them grow.
///
/// Every third one passes functions on functions, and every fourth may name itself in an argument.
pub fn loops(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let is_higher = seed.is_multiple_of(3);
    let (start, constants, compose) = match is_higher {
        true => ("(Add a) Once", ["(Add a)", "(Add b)", "(Add c)", "Once"], ["Both", "Nest"]),
        false => ("a Id", ["a", "b", "c", "Id"], ["Cat", "Cat"]),
    };
    let mut argument = |own: &str| {
        let (param, constant) = (["f", "g"][rng.usize(..2)], constants[rng.usize(..4)]);
        let compose = compose[rng.usize(..2)];
        match rng.usize(..12) {
            0..3 => own.to_owned(),
            3..6 => param.to_owned(),
            6 => constant.to_owned(),
            7 => format!("({compose} f g)"),
            8 if seed.is_multiple_of(4) => format!("(F {param} {constant})"),
            8 | 9 => format!("({compose} {constant} {param})"),
            _ => format!("({compose} {param} {constant})"),
        }
    };
    let (rest, given) = if is_higher { ("h x", "d e") } else { ("x", "e") };
    let calls: String = (0..2 + seed % 2).map(|_| format!(" | F {} {} {rest}", argument("f"), argument("g"))).collect();
    let [f, g] = ["f", "g"].map(|name| if is_higher { format!("{name} h") } else { name.to_owned() });
    let end = [format!("{g} x"), format!("{f} (d ({g} x))"), format!("{g} (d ({g} x))")][rng.usize(..3)].clone();
    format!(
        "S -> F {start} {given}.\nF f g {rest} -> {end}{calls}.\nCat f g x -> f (g x).\nId x -> x.\nOnce h x -> h x.\n\
         Add l h x -> l (h x).\nBoth f g h x -> f h (g h x).\nNest f g h x -> f (g h) x.\n"
    )
}

/// A word that doubles in each round, and is written when a counter is back at 0.
pub fn counter(seed: u64) -> String {
    let modulus = 2 + seed / 4 % 24;
    let cases: String = (1..modulus).map(|at| format!(" (T {} (Cat w w))", (at + 1) % modulus)).collect();
    format!("S -> T 0 a.\nT n w -> _case {modulus} n (w e | T 1 (Cat w w)){cases}.\nCat f g x -> f (g x).\n")
}

/// How [`registers`] keeps a word.
#[derive(Clone, Copy, Debug)]
pub enum Encoding {
    Plain,
    Continuation,
    Writer,
    TwoContinuations,
    List,
    /// As `Continuation`, but a literal may also call its continuation twice, or not at all.
    Irregular,
}

/// A loop that copies, swaps, resets and joins three words. The seed alone fixes its language, unless that is `Irregular`.
pub fn registers(seed: u64, encoding: Encoding) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut argument = |own: &str| {
        let param = ["x", "y", "z"][rng.usize(..3)];
        let literal = ["(Lit a)", "(Lit b)", "(Lit c)", "(Lit Id)"][rng.usize(..4)];
        match rng.usize(..12) {
            0..4 => own.to_owned(),
            4..7 => param.to_owned(),
            7 | 8 => literal.to_owned(),
            9 => format!("(Seq {own} {param})"),
            10 => format!("(Seq {literal} {param})"),
            _ => format!("(Seq {param} {literal})"),
        }
    };
    let mut call = |at: u64| {
        let before = if (seed + at).is_multiple_of(7) { "c" } else { "Id" };
        format!(" | {before} (F {} {} {})", argument("x"), argument("y"), argument("z"))
    };
    let calls: String = (0..2 + seed % 2).map(&mut call).collect();
    let monad = "Seq p q k -> p (First q k).  First q k u -> q (Second k u).  Second k u v -> k (Cat u v).  Run p r -> p (App r).";
    let library = match encoding {
        Encoding::Plain => "Lit f r -> f r.  Seq p q r -> p (q r).  Run p r -> p r.".to_owned(),
        Encoding::Continuation => format!("Lit f k -> k f.  {monad}"),
        Encoding::Irregular => {
            format!("Lit f k -> k f | {}.  {monad}", ["f e", "k (Then k)"][seed as usize % 2]) + "  Then k r -> k a."
        }
        Encoding::Writer => {
            "Lit f s k -> k (Cat s f).  Seq p q s k -> p s (Then q k).  Then q k s -> q s k.  Run p r -> p Id (App r)."
                .to_owned()
        }
        Encoding::TwoContinuations => {
            "Lit f k g -> k f g.  Seq p q k g -> p (First q k) g.  First q k u g -> q (Second k u) g.
            Second k u v g -> k (Cat u v) g.  Return v g -> g v.  Run p r -> p Return (App r)."
                .to_owned()
        }
        Encoding::List => "Lit f cons nil -> cons f nil.  Seq p q cons nil -> p cons (q cons nil).
            Step h rest done -> rest (Cat done h).  Run p r -> p Step (App r) Id."
            .to_owned(),
    };
    format!(
        "S -> F (Lit a) (Lit b) (Lit Id).\nF x y z -> Run (Seq x (Seq (Lit m) y)) e{calls}.\n{library}\n\
         Cat f g r -> f (g r).  Id r -> r.  App r f -> f r.\n"
    )
}

/// A function of two arguments that is curried in continuation-passing style, and calls itself.
pub fn curried(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut pick = |options: &[&'static str]| options[rng.usize(0..options.len())];
    let values = ["f", "g", "a", "b", "(Cat f g)", "(Cat c f)"];
    format!(
        "S -> First a (Give b End).\nFirst f k -> {} (k (Second f)).\nGive g k p -> p g k.\n\
         Second f g k -> {} | First {} (Give {} {}).\nThen f k r -> {}.\nEnd r -> r e.\nCat f g x -> f (g x).\n",
        pick(&["a", "c", "f"]),
        pick(&["k f", "f (k g)", "g e", "k (Cat g f)"]),
        pick(&values),
        pick(&values),
        pick(&["k", "End", "(Then g k)"]),
        pick(&["f (k r)", "r (k f)", "First r (Give f k)"]),
    )
}

/// A context-free grammar over `a`, `b` and `c`.
pub fn grammar(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let count = rng.usize(1..=4);
    let mut text = String::new();
    for nonterminal in 0..count {
        for _ in 0..rng.usize(1..=3) {
            text += &format!("<N{nonterminal}> ::=");
            for _ in 0..rng.usize(0..=3) {
                text += &match rng.usize(0..5) {
                    letter @ 0..3 => format!(" {}", ["a", "b", "c"][letter]),
                    3 => format!(" <N{}>", rng.usize(0..count)),
                    _ => format!(" <N{}>", rng.usize(nonterminal..count)),
                };
            }
            text.push('\n');
        }
    }
    text
}

/// A finite language over `a` and `b` with very many words, under a loop on `c`.
pub fn ladder(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let height = rng.usize(2..9);
    let mut text = format!("<S> ::= c <S> | <A{height}>\n<A0> ::= a\n<B0> ::= b\n");
    for (level, name) in (1..=height).flat_map(|level| [(level, 'A'), (level, 'B')]) {
        let mut below = || format!("<{}{}>", ['A', 'B'][rng.usize(0..2)], level - rng.usize(1..=level.min(2)));
        text += &format!("<{name}{level}> ::= {} {} | {}\n", below(), below(), below());
    }
    text
}

/// The scheme whose runs are the leftmost derivations of a [`grammar`].
pub fn as_scheme(grammar: &str) -> String {
    let rule = |line: &str| {
        let (name, body) = line.split_once("::=").unwrap();
        let (opened, closed) =
            (body.split_whitespace().map(|symbol| format!("{symbol} (")), body.split_whitespace().map(|_| ")"));
        format!("{name}k -> {}k{}.\n", opened.collect::<String>(), closed.collect::<String>())
    };
    format!("Start -> N0 e.\n{}", grammar.lines().map(rule).collect::<String>())
        .replace(['<', '>'], "")
        .replace(" - ", " -> ")
}

/// A nondeterministic automaton that starts in state 0.
#[derive(Clone, Debug)]
pub struct Automaton {
    pub states: usize,
    pub edges: Vec<(usize, String, usize)>,
    pub accepting: Vec<usize>,
}

impl Automaton {
    pub fn random(rng: &mut Rng, states: usize, edges: usize, letters: &[&str]) -> Self {
        let edge = |index: usize| {
            let from = if index + 1 < states { index } else { rng.usize(0..states) };
            (
                from,
                letters[rng.usize(0..letters.len())].to_owned(),
                if index + 1 < states { index + 1 } else { rng.usize(0..states) },
            )
        };
        let edges = (0..edges).map(edge).collect();
        Self {
            states,
            edges,
            accepting: (0..states).filter(|&state| state + 1 == states || rng.u8(0..6) == 0).collect(),
        }
    }

    pub fn text(&self) -> String {
        let loops = (0..self.states).map(|state| format!("Q{state} -> Q{state}.\n"));
        let edges = self.edges.iter().map(|(from, letter, to)| format!("Q{from} -> {letter} Q{to}.\n"));
        loops.chain(edges).chain(self.accepting.iter().map(|state| format!("Q{state} -> e.\n"))).collect()
    }
}

/// A move of an ordered multi-pushdown automaton.
pub struct MultiMove {
    pub from: usize,
    pub letter: &'static str,
    pub tops: Vec<&'static str>,
    pub to: usize,
    pub pushes: Vec<&'static str>,
}

/// Moves over the letters `a` to `d` and the stack symbols `A` and `B`. With under five states they use only `a` and `b`.
pub fn multi_moves(seed: u64, stacks: usize, states: usize, count: usize) -> Vec<MultiMove> {
    let mut rng = Rng::with_seed(seed);
    let random = |index: usize| {
        let (empty, to) =
            (rng.usize(..2 * stacks + 1).saturating_sub(stacks).max(rng.usize(..stacks)), rng.usize(..states));
        let mut pick = |all: &[&'static str]| all[rng.usize(..all.len())];
        let (letter, top) = (
            pick(&["ε", "a", "b", "a", "b", "c", "d", "c", "d"][..if states < 5 { 5 } else { 9 }]),
            pick(&["A", "B", "ε"]),
        );
        let tops = (0..stacks)
            .map(|stack| {
                if stack < empty {
                    "⊥"
                } else if stack == empty {
                    top
                } else {
                    "ε"
                }
            })
            .collect();
        let pushes = (0..stacks).map(|_| pick(&["ε", "ε", "ε", "A", "B", "A B"])).collect();
        MultiMove { from: index % states, letter, tops, to, pushes }
    };
    (0..count).map(random).collect()
}

pub fn multi_text(moves: &[MultiMove]) -> String {
    let line = |MultiMove { from, letter, tops, to, pushes }: &MultiMove| {
        format!("q{from}, {letter}, {} -> q{to}, {}\n", tops.join(", "), pushes.join(", "))
    };
    moves.iter().map(line).collect()
}

/// A frontier scheme of recursions, each of which calls the one before it on a closed tree.
pub fn chain(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let count = rng.usize(2..6);
    let mut text = format!("S -> F{} a.\n", count - 1);
    for rule in 0..count {
        let mut leaf = || ["a", "b", "c", "d", "e"][rng.usize(..5)];
        let (one, other, third) = (leaf(), leaf(), leaf());
        let closed = if rule == 0 { other.to_owned() } else { format!("(F{} {other})", rng.usize(..rule)) };
        let again = [format!("(F{rule} x)"), format!("(F{rule} {third})")][rng.usize(..4) / 3].clone();
        let mut parts = [again, one.to_owned(), ["e", "e", "x", &closed][rng.usize(..4)].to_owned()];
        let end = [format!("node x {closed} e"), format!("node {closed} x x")][rng.usize(..2)].clone();
        rng.shuffle(&mut parts);
        text += &format!("F{rule} x -> {end} | node {}.\n", parts.join(" "));
    }
    text
}

/// Runs a property on `count` seeds, or on `HIGMAN_SEEDS` times as many. The property says whether the case told
/// anything, and at least `percent` of them must. A property that skips half of its cases needs a better generator.
pub fn for_seeds(count: u64, percent: u64, mut property: impl FnMut(u64) -> bool) {
    assert!(percent > 50);
    let count = count * factor();
    let mut telling = 0;
    for seed in 0..count {
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| property(seed)));
        telling += u64::from(outcome.unwrap_or_else(|_| panic!("the property fails on seed {seed}")));
    }
    println!("{telling} of {count} cases were telling");
    assert!(100 * telling >= percent * count, "only {telling} of {count} cases were telling");
}

/// The first case that `draw` accepts, from a series of seeds that starts at `seed`. They all leave the same remainder
/// by each number up to 10, so a shape that is chosen by one stays.
pub fn redrawn<T>(seed: u64, draw: impl FnMut(u64) -> Option<T>) -> T {
    (0..2000).map(|round| seed + round * (2520 << 32)).find_map(draw).expect("the generator seldom gives such a case")
}

/// How many times the usual number of seeds is wanted.
pub fn factor() -> u64 {
    std::env::var("HIGMAN_SEEDS").map_or(1, |factor| factor.parse().unwrap())
}
