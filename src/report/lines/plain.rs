//! Breaks a formula in the statement language into lines.

const COLUMNS: usize = 100;
/// A line may end before one of these, outside all brackets.
const SIGNS: [&str; 4] = [" + ", " - ", " = ", " for "];
/// A line that is shorter than this, such as the name on the left, takes one more term.
const SHORT: usize = 20;

/// A term that is longer than a line stays whole.
pub fn formula(text: &str) -> Vec<String> {
    let (mut lines, mut line) = (vec![], String::new());
    for term in terms(text) {
        let starts_right_side = term.starts_with(" = ") && text.len() > COLUMNS;
        let is_full = line.len() + term.len() > COLUMNS || starts_right_side && term != " = 0";
        if is_full && line.len() >= SHORT {
            lines.push(std::mem::replace(&mut line, term.trim_start().into()));
        } else {
            line.push_str(term);
        }
    }
    lines.push(line);
    lines
}

/// The text, cut before each sign.
fn terms(text: &str) -> Vec<&str> {
    let (mut terms, mut start, mut depth) = (vec![], 0, 0);
    for (place, character) in text.char_indices() {
        match character {
            '(' | '[' => depth += 1,
            ')' | ']' => depth -= 1,
            _ if depth == 0 && SIGNS.iter().any(|sign| text[place..].starts_with(sign)) => {
                terms.push(&text[start..place]);
                start = place;
            }
            _ => {}
        }
    }
    terms.push(&text[start..]);
    terms
}
