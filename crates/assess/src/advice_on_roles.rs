//! What is said of the block model.

use priormap_text::message::floor;

use crate::{Assessment, Conclusion, Roles};

impl Assessment {
    /// What the blocks add to the verdict, if they link mainly to other blocks.
    pub(crate) fn on_roles(&self) -> Option<String> {
        let blocks = self
            .blocks
            .as_ref()
            .filter(|_| self.roles.link_outward())?
            .detection
            .blocks()?;
        if !self.roles.are_found() {
            return Some("Blocks of nodes link to other blocks, but they run into each other, as in a smooth ranking.".into());
        }
        let mut text = blocks.description();
        let count = self.block_model.test?.blocks;
        if self.verdict == Conclusion::Groups {
            text = format!(
                "The network also has {count} roles, which the page offers as blocks. {text}"
            );
        }
        if count == 2 && !self.has_types {
            text += " The two blocks are two sides. If they are two kinds of node, give --two-mode to look for groups across them.";
        }
        Some(text)
    }

    /// The measurements of the block model, where they bear on the verdict.
    pub(crate) fn on_blocks(&self) -> Option<String> {
        let roles = self.roles;
        if self.auto.beats_chance && !roles.beat_modules() {
            return None;
        }
        let mut text = self.block_model.verdict()?;
        if !roles.beat_chance() {
            return Some(text);
        }
        let (own, openness) = (floor(roles.self_affinity), floor(roles.openness));
        text += &format!(" Modules save {:.1}.", roles.bits_of_modules);
        if roles.link_outward() {
            text += &format!(
                " The blocks have a self-affinity of {own} and an openness of {openness}, and roles have below {} and {}.",
                Roles::AVOIDING,
                Roles::DISCRETE
            );
        } else if roles.beat_modules() {
            text += &format!(
                " But the blocks link mainly to themselves, with a self-affinity of {own}, so they are no roles."
            );
        }
        Some(text)
    }
}
