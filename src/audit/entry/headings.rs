//! What a line that was not understood may do to the lines under it.

use crate::input::corpus::Formula;
use crate::input::formula::Published;

/// Words by which a line speaks of those after it.
const POINTERS: [&str; 2] = ["below", "following"];
/// Words by which a line sets something up for the rest of its block.
const SETTINGS: [&str; 7] = [
    "(start)", "let ", "define ", "put ", "set ", "suppose", "assum",
];

/// As in a reading, from the headings above a line.
#[derive(Clone, Default)]
pub struct Heading {
    pub doubt: Option<String>,
    pub condition: Option<String>,
}

/// The heading over each formula. The first is the entry's name, which is no heading.
pub fn headings(formulas: &[Formula], number: Option<u32>) -> Vec<Heading> {
    let mut headings = vec![Heading::default()];
    let (mut current, mut runs_on) = (Heading::default(), false);
    // From a line that is no heading, but may go on in the next.
    let mut unfinished = None;
    for (position, formula) in formulas.iter().enumerate().skip(1) {
        let before = &formulas[position - 1];
        let has_ended = before.line.text.contains("(End)") || before.line.text.contains(" - _");
        runs_on &= !has_ended;
        if !(position > 1 && (formula.in_block || before.leads_on() || runs_on)) {
            current = Heading::default();
        }
        if has_ended {
            unfinished = None;
        }
        headings.push(Heading {
            doubt: current.doubt.clone().or(unfinished.clone()),
            ..current.clone()
        });
        let text = formula.line.text.to_lowercase();
        let has = |words: &[&str]| words.iter().any(|word| text.contains(word));
        let is_heading = formula.leads_on() || has(&POINTERS) || has(&SETTINGS);
        let may_go_on = text.ends_with(';')
            || text.starts_with("let ")
            || text.ends_with(char::is_alphabetic) && !text.contains('=');
        unfinished = None;
        if !is_heading && !may_go_on {
            continue;
        }
        let (has_doubt, has_condition) = match Published::read(&formula.line.text, false, number) {
            Ok(line) => (line.doubt.is_some(), line.condition.is_some()),
            Err(_) => (true, true),
        };
        let reason = format!("line {} may set a condition on it", formula.line.number);
        unfinished = (may_go_on && has_doubt).then(|| reason.clone());
        if !is_heading {
            continue;
        }
        current.doubt = current.doubt.or(has_doubt.then(|| reason.clone()));
        current.condition = current.condition.or(has_condition.then_some(reason));
        runs_on |= has_doubt && has(&POINTERS);
    }
    headings
}
