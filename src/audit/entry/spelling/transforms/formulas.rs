//! Writes a transform as the equations that it may mean.

use super::meanings::Of;
use super::{Count, Operand, Transform};
use crate::audit::entry::spelling::{Guess, Starts, plus};
use crate::audit::entry::table::Layout;

/// `A column of` is one of the first few.
const FIRST_FEW: i64 = 10;
/// A line that opens with `Starting` or `Without` may pass over this many of the entry's terms.
const MOST_OMITTED: i64 = 4;

impl Transform<'_> {
    /// The line with each formula that its words may mean, the usual one first. Writers often pass
    /// over the first term of a sequence.
    pub fn guesses(&self, starts: &Starts) -> Vec<Guess> {
        let layout = match self.operands[0] {
            Operand::Cited(number) if matches!(self.of, Of::Table { .. }) => {
                (starts.layout_of)(number)
            }
            _ => starts.layout.unwrap_or(Layout::PASCAL),
        };
        let (meanings, counts) = match (self.of, self.count) {
            (Of::Sequence(meanings) | Of::TwoSequences(meanings), Count::Stated(count)) => {
                (meanings, count..count + 1)
            }
            (Of::Sequence(meanings) | Of::TwoSequences(meanings), _) => (meanings, 1..2),
            (Of::Table { triangle, array }, count) => {
                let counts = match count {
                    // Some count from 0, and some from 1.
                    Count::Stated(count) => (count - 1).max(0)..count + 1,
                    Count::Exact(count) => count..count + 1,
                    Count::Any => 0..FIRST_FEW,
                    Count::Unstated => 0..1,
                };
                (if layout.is_array() { array } else { triangle }, counts)
            }
        };
        let most_omitted = match (&self.result, &self.operands[0]) {
            _ if self.may_omit => MOST_OMITTED,
            (Operand::Own, Operand::Cited(_)) => 0,
            _ => 1,
        };
        let mut guesses = vec![];
        for (omitted, skipped) in
            (0..=most_omitted).flat_map(|omitted| [(omitted, 0), (omitted, 1)])
        {
            for (count, meaning) in counts
                .clone()
                .flat_map(|count| meanings.iter().map(move |own| (count, own)))
            {
                let meaning = meaning.replace('#', &count.to_string());
                let meaning = meaning
                    .replace("*1^(J-k)", "")
                    .replace("G*", &times(layout.growth()));
                let formula = self.formula(&meaning, [omitted, skipped], layout, starts);
                guesses.push(Guess {
                    text: formula + self.rest,
                    note: "the words do not say where each sequence starts".into(),
                });
            }
        }
        guesses
    }

    /// The equation, with the first terms of the result and of the operands passed over.
    fn formula(
        &self,
        meaning: &str,
        [omitted, skipped]: [i64; 2],
        layout: Layout,
        starts: &Starts,
    ) -> String {
        let start = |operand: &Operand| match operand {
            Operand::Own => starts.offset,
            Operand::Cited(number) => (starts.offset_of)(*number),
            Operand::Listed(_) => 0,
        };
        let first = start(&self.result) + omitted;
        let index = plus("n", -first);
        let factor = if first == 0 {
            index.clone()
        } else {
            format!("({index})")
        };
        let mut formula = meaning
            .replace("*J", &format!("*{factor}"))
            .replace("J/", &format!("{factor}/"));
        formula = formula
            .replace('J', &index)
            .replace('O', &first.to_string());
        let opening = |operand: &Operand, start: i64| match start {
            0 => format!("{}(", operand.name()),
            _ => format!("{}({start}+", operand.name()),
        };
        formula = formula.replace("W(", &opening(&self.result, first));
        for (letter, operand) in ["U(", "V("].into_iter().zip(&self.operands) {
            formula = match self.of {
                Of::Table { .. } => with_first_column(&formula, letter, layout.first[1])
                    .replace(letter, &opening(operand, layout.first[0] + skipped)),
                _ => formula.replace(letter, &opening(operand, start(operand) + skipped)),
            };
        }
        let needs_range = omitted > 0 && !formula.contains(" for ");
        let range = if needs_range {
            format!(" for n >= {first}")
        } else {
            String::new()
        };
        let clauses = [&self.result, &self.operands[0]].map(|operand| match operand {
            Operand::Listed(clauses) => clauses.as_str(),
            _ => "",
        });
        format!(
            "{}(n) = {formula}{range}{}",
            self.result.name(),
            clauses.concat()
        )
    }
}

impl Operand {
    fn name(&self) -> String {
        match self {
            Operand::Own => "a".into(),
            Operand::Cited(number) => format!("A{number:06}"),
            Operand::Listed(_) => "u".into(),
        }
    }
}

fn times(factor: i64) -> String {
    if factor == 1 {
        String::new()
    } else {
        format!("{factor}*")
    }
}

/// Counts the second index of a table from its first column.
fn with_first_column(formula: &str, table: &str, first: i64) -> String {
    match formula.split_once(table) {
        Some((before, indices)) if first != 0 => {
            format!(
                "{before}{table}{}",
                indices.replacen(", ", &format!(", {first}+"), 1)
            )
        }
        _ => formula.into(),
    }
}
