//! The readers, for the fuzz targets. Each function panics only if it finds a fault.

use super::formula::{self, Published, Surroundings};
use super::terms::Terms;
use crate::checker::Limits;
use crate::checker::language::parse;
use crate::checker::language::print::joined;

/// Reads the text as a statement (`given`, or `given|claim`), an expression and a line of an entry.
pub fn formula(text: &str) {
    Limits::default().run(|| {
        let (given, claim) = text
            .split_once('|')
            .map_or((text, None), |(given, claim)| (given, Some(claim)));
        match formula::statement(given, claim) {
            Ok((given, _)) => assert!(
                parse::given(&joined(&given, "; "))
                    .ok()
                    .is_none_or(|again| again == given)
            ),
            Err(error) => assert!(error.to_string().ends_with('^')),
        }
        if let Ok(expr) = formula::expression(text) {
            assert!(
                parse::expression(&expr.to_string())
                    .ok()
                    .is_none_or(|again| again == expr)
            );
        }
        let surroundings = Surroundings {
            number: Some(1),
            given: &[],
            lookup: &|_| None,
        };
        for line in [false, true]
            .into_iter()
            .flat_map(|is_name| Published::read(text, is_name, Some(1)))
        {
            for readings in (0..line.parts()).flat_map(|part| line.readings(part, surroundings)) {
                assert!(!readings.is_empty());
            }
        }
    });
}

/// Reads the text as terms, over the rationals and modulo a prime.
pub fn terms(text: &str) {
    if let Ok(terms) = Terms::scan(text.to_string(), "input", Limits::default()) {
        let count = terms.rationals().len();
        assert!(
            count > 0
                && terms
                    .residues(7)
                    .ok()
                    .is_none_or(|residues| residues.len() == count)
        );
    }
}
