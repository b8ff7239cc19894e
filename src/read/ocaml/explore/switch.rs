//! Goes by the constructor of a value.

use super::steps::{Ended, Frame};
use super::{Escape, Explorer};
use crate::read::ocaml::core::{Guess, Tag};
use crate::read::ocaml::flow::{Point, Step};
use crate::read::ocaml::values::Node;

impl Explorer<'_> {
    pub(super) fn switch(&mut self, frame: &mut Frame) -> Result<(), Ended> {
        let Step::Switch { on, tag, is_unsure, cases, otherwise } = self.flow.steps[frame.point] else {
            unreachable!("only this step switches")
        };
        let value = self.inspect(frame, on)?;
        let layouts = &self.core.layouts;
        let case = |this: &Self, tag: Tag| this.values.get(cases, tag.0).map(|point| Point(this.values.number(point)));
        let tested = |this: &Self| this.values.entries(cases).into_iter().map(|case| Tag(case.0)).collect::<Vec<_>>();
        // The constructors that the value may turn out to be, and whether it may be none of them.
        let (tags, may_be_other, guess) = match *self.values.node(value) {
            Node::Unknown | Node::Data(Tag::HANDLED, _) => match layouts[tag].siblings.clone() {
                Some(siblings) => (siblings.map(Tag).collect(), is_unsure, Guess::Constructor),
                None => (tested(self), true, Guess::Constructor),
            },
            Node::Data(found_tag, _) if is_unsure || layouts[found_tag].is_foreign => {
                let mut namesakes = tested(self);
                namesakes.retain(|&other| other != found_tag && layouts[found_tag].may_be(&layouts[other]));
                // Within one variant type a name means one constructor. Two exceptions may share theirs.
                let is_variant = |tag: Tag| layouts[tag].siblings.is_some();
                let is_settled = namesakes.iter().any(|&other| is_variant(found_tag) || is_variant(other));
                if !namesakes.is_empty() {
                    // Its arguments may be laid out otherwise, so they become unknown.
                    self.escapes.insert(Escape { value, function: None, point: frame.point });
                }
                let as_itself = (!is_settled).then(|| frame.at(case(self, found_tag).unwrap_or(otherwise)));
                let mut alternatives = self.taken_for(frame, namesakes);
                alternatives.extend(as_itself);
                return self.fork(frame, alternatives, Some(Guess::Namesake));
            }
            Node::Data(found_tag, _) => {
                frame.point = case(self, found_tag).unwrap_or(otherwise);
                return Ok(());
            }
            _ => return Err(Ended),
        };
        let mut alternatives: Vec<Frame> = may_be_other.then(|| frame.at(otherwise)).into_iter().collect();
        alternatives.extend(self.taken_for(frame, tags));
        self.fork(frame, alternatives, Some(guess))
    }

    /// The frames in which the value has become each of these constructors, so that later tests agree with this one.
    fn taken_for(&mut self, frame: &Frame, tags: Vec<Tag>) -> Vec<Frame> {
        let Step::Switch { on, cases, otherwise, .. } = self.flow.steps[frame.point] else {
            unreachable!("only this step switches")
        };
        let taken = |tag: Tag| {
            let point = self.values.get(cases, tag.0).map_or(otherwise, |point| Point(self.values.number(point)));
            let value = self.with_unknown_fields(tag);
            self.knowing(frame, on, value).at(point)
        };
        tags.into_iter().map(taken).collect()
    }
}
