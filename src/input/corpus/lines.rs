//! Joins the formula lines of an entry that were broken in the middle, and marks the conjectures.

use super::Line;
use crate::input::text::plain;

const HEDGES: [&str; 12] = [
    "conjectur",
    "empirical",
    "apparent",
    "appear",
    "seem",
    "probabl",
    "guess",
    "likely",
    "unprove",
    "checked",
    "hypothes",
    "?",
];

#[derive(Clone)]
pub struct Formula {
    pub line: Line,
    pub is_conjecture: bool,
    /// It stands between `(Start)` and `(End)`, after the first line.
    pub in_block: bool,
}

impl Formula {
    pub fn alone(line: Line) -> Formula {
        let text = line.text.to_lowercase();
        Formula {
            is_conjecture: HEDGES.iter().any(|hedge| text.contains(hedge)),
            in_block: false,
            line,
        }
    }

    /// Whether it reads as a heading for the next line.
    pub fn leads_on(&self) -> bool {
        self.line.text.ends_with([':', ',']) || self.line.text.ends_with("(Start)")
    }
}

pub fn formulas(lines: &[Line]) -> Vec<Formula> {
    let mut joined: Vec<Line> = vec![];
    for line in lines {
        match joined.last_mut() {
            Some(last)
                if last.text.len() < 100_000
                    && continues(&plain(&last.text), &plain(&line.text)) =>
            {
                last.text += &format!(" {}", line.text)
            }
            _ => joined.push(line.clone()),
        }
    }
    // Inside a block, whether a line so far has said that it is conjectural.
    let mut block: Option<bool> = None;
    let mut under_heading = false;
    let marked = joined.into_iter().map(|line| {
        let mut formula = Formula::alone(line);
        let (text, is_hedged) = (formula.line.text.to_lowercase(), formula.is_conjecture);
        formula.in_block = block.is_some() && !text.contains("(start)");
        formula.is_conjecture |= formula.in_block && block == Some(true) || under_heading;
        under_heading = formula.is_conjecture
            && (formula.leads_on() || under_heading && !text.contains(" - _"))
            && !text.contains("(end)");
        if text.contains("(start)") || block.is_some() && is_hedged && !text.contains('=') {
            block = Some(formula.is_conjecture);
        }
        block = block.filter(|_| !text.contains("(end)"));
        formula
    });
    marked.collect()
}

fn continues(before: &str, after: &str) -> bool {
    let last_word = before
        .trim_end_matches(':')
        .rsplit(' ')
        .next()
        .unwrap_or_default()
        .to_lowercase();
    let first_word = after.split(' ').next().unwrap_or_default();
    let is_label = last_word.ends_with("g.f.") && !before.contains(['=', '/', '*']);
    let is_finished = before.ends_with('.') && !before.ends_with("..") && !is_label
        || before.contains(" - _")
        || before.ends_with("(End)");
    let is_open = before.matches(['(', '[', '{']).count() > before.matches([')', ']', '}']).count();
    let wants_more = before.ends_with(['+', '*', '/', '^', '='])
        || before.ends_with(" -")
        || ["and", "where", "with", "equation", "satisfies"].contains(&last_word.as_str())
        || is_label
        || before.ends_with(',') && before.contains("where");
    let needs_start = after.starts_with(['=', '*', '/'])
        || after.starts_with("..")
        || after.starts_with("+ ")
        || after.starts_with(['+', '-'])
            && !(before.contains('=') && after.contains('='))
            && before.contains('(')
            && !before.ends_with("(Start)")
        || [
            "where", "with", "and", "then", "for", "if", "when", "except", "unless",
        ]
        .contains(&first_word);
    !is_finished && (is_open || wants_more || needs_start)
}
