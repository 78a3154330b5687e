//! What a tool hands back.

use super::statement::Statement;
use crate::algebra::Error;

/// What a tool found.
pub struct Answer {
    /// Expressions in the strict language, each with a name if the order alone would not say what
    /// it is.
    pub(super) result: Vec<(&'static str, String)>,
    /// The exponent of a root.
    pub(super) power: Option<u64>,
    /// Called only for a certificate, since the witnesses can cost more than the answer.
    pub(super) statement: Box<dyn FnOnce() -> Result<Statement, Error>>,
}

impl Answer {
    pub(super) fn new(
        result: impl IntoIterator<Item = String>,
        statement: impl FnOnce() -> Result<Statement, Error> + 'static,
    ) -> Answer {
        Answer {
            result: result.into_iter().map(|text| ("", text)).collect(),
            power: None,
            statement: Box::new(statement),
        }
    }

    pub(super) fn named(mut self, names: &[&'static str]) -> Answer {
        self.result
            .iter_mut()
            .zip(names)
            .for_each(|(item, name)| item.0 = name);
        self
    }
}
