//! Separates two grammars by the lengths of their words, where those are too long to write out.
//!
//! No word of `x{50000000}` is as long as a word of `x{50000002}`. "Has at most n letters" is piecewise testable, so
//! the two are separable.
//!
//! A language that is one word is piecewise testable too. So it is separable from any language that lacks the word, and
//! a language lacks it if its closure does.

use crate::base::budget::{Budget, Steps, Stop};
use crate::languages::regular::Dag;
use crate::languages::scheme::BinaryGrammar;
use crate::solve::closure::closure_of;
use crate::solve::engine::Engine;
use crate::solve::language::Prepared;
use crate::solve::tables::shortest_length;

/// Shorter words are left to the procedures that also give a separator.
const LONG: u64 = 1000;

/// The length of the shortest word of a side that has only long words, if that shows the two to be separable.
pub(super) fn apart(sides: &[Prepared; 2], budget: &Budget) -> Result<Option<u64>, Stop> {
    for (long, other) in [(&sides[0], &sides[1]), (&sides[1], &sides[0])] {
        let Prepared::Grammar(grammar) = long else { continue };
        if let Some(least) = shortest_length(&BinaryGrammar::new(grammar), budget)?.filter(|&least| least > LONG)
            && budget.once(Steps::SHORT_SEARCH, || is_beyond(long, least, other, budget))? == Some(true)
        {
            return Ok(Some(least));
        }
    }
    Ok(None)
}

/// Whether the closure of `other` has no word of `long`, whose words have at least so many letters.
fn is_beyond(long: &Prepared, least: u64, other: &Prepared, budget: &Budget) -> Result<bool, Stop> {
    let mut dag = Dag::default();
    let [long, other] = [long, other].map(|side| {
        let set = closure_of(&side.clone().into_form(), Engine::Auto, budget, &mut |_| {}).exact()?;
        Ok::<_, Stop>((!set.is_empty()).then(|| dag.import(&set.dag, set.root)))
    });
    let (Some(long), Some(other)) = (long?, other?) else { return Ok(false) };
    if dag.heaviest(other, |_| 1).is_some_and(|most| most < least.into()) {
        return Ok(true);
    }
    let is_one_word = dag.is_ideal(long) && dag.heaviest(long, |_| 1) == Some(least.into());
    Ok(is_one_word && !dag.includes(other, long, budget)?)
}
