//! Entries whose terms are a triangle or an array, which is the table `a(n, k)`.

mod definition;
mod layout;
mod series;

pub use definition::{Part, defined};
pub use layout::Layout;
pub use series::row_polynomials;

use super::screen::rewritten;
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::Claim;
use crate::input::formula::tree;

/// A table that a claim may name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table {
    pub name: String,
    /// How its clauses index it.
    pub layout: Layout,
    /// How its entry's offset and name suggest that it is indexed.
    pub plain: Layout,
}

/// Signs by which writers tell a triangle from its unsigned twin, at the row p and the column q.
const SIGNS: [&str; 5] = [
    "(-1)^(p + q)",
    "(-1)^q",
    "(-1)^(q + 1)",
    "(-1)^p",
    "(-1)^(p + 1)",
];

impl Table {
    pub fn is_in(&self, claim: &Claim) -> bool {
        let is_own = |node: &Expr| node.as_entry().is_some_and(|(name, _)| name == self.name);
        let mut nodes = claim.sides().into_iter().flat_map(Expr::nodes);
        nodes.any(is_own)
    }

    fn with_entries(&self, claim: &Claim, entry: &dyn Fn([&Expr; 2]) -> Option<Expr>) -> Claim {
        let mut replace = |node: &mut Expr| {
            let indices = node.as_entry().filter(|(name, _)| *name == self.name);
            if let Some(new) = indices.and_then(|(_, indices)| entry(indices)) {
                *node = new;
            }
        };
        rewritten(claim, &mut |side| tree::each_mut(side, &mut replace))
    }

    fn entry(&self, indices: [Expr; 2]) -> Expr {
        Expr::Call(self.name.clone(), indices.into())
    }

    /// What the claim says if its writer indexed the table in this other way.
    pub fn read_as(&self, other: Layout, claim: &Claim) -> Claim {
        self.with_entries(claim, &|indices| {
            Some(self.entry(self.layout.indices(other.coordinates(indices))))
        })
    }

    /// The claim under each other way to index the table, and with signs on its entries.
    pub fn other_readings(&self, claim: &Claim) -> Vec<Claim> {
        let others = self
            .plain
            .all()
            .into_iter()
            .filter(|other| *other != self.layout);
        let mut readings = Vec::from_iter(others.map(|other| self.read_as(other, claim)));
        readings.push(self.with_entries(claim, &|indices| {
            Some(self.entry(self.layout.mirrored(indices)))
        }));
        readings.extend(SIGNS.map(|sign| {
            self.with_entries(claim, &|indices| {
                let sign = tree::template(sign, &indices).ok()?;
                Some(sign.times(self.entry(indices.map(Expr::clone))))
            })
        }));
        readings
    }
}
