//! Tables of certificates. A row is a line of cells between `|`, and a line that starts with `|` or
//! `&` continues it.
//! A line that starts with `//` is a comment.

use holocert::checker::{Limits, Rejection, Theorem, check};

/// The fields that a step in a table may leave out, and the steps that have them.
const DEFAULTS: [(&str, &str, &str); 8] = [
    (
        "shows",
        r#""the claim""#,
        "Closure Induction Uniqueness Coefficients Series Resultant OrderBound IntegerFormula \
         Cases RegionInduction",
    ),
    (
        "using",
        "[]",
        "Closure Induction Uniqueness Series OrderBound Telescoping Integrality IntegerFormula \
         RegionInduction",
    ),
    ("period", "1", "Closure Induction"),
    // With these, `RegionInduction()` only rewrites the two sides.
    ("variable", r#""m""#, "RegionInduction"),
    ("recurrence", r#"["1"]"#, "RegionInduction"),
    ("on", r#""""#, "RegionInduction"),
    ("solving", "[]", "RegionInduction"),
    ("cases", "[]", "RegionInduction"),
];

fn completed(step: &str) -> String {
    let Some((name, fields)) = step.trim().split_once('(') else {
        return step.to_string();
    };
    let is_missing = |field: &str, steps: &str| {
        steps.split(' ').any(|step| step == name) && !fields.contains(&format!("{field}:"))
    };
    let missing = DEFAULTS
        .iter()
        .filter(|(field, _, steps)| is_missing(field, steps));
    format!(
        "{name}({}{fields}",
        missing
            .map(|(field, value, _)| format!("{field}: {value}, "))
            .collect::<String>()
    )
}

/// A certificate of version 1, whose reader declares the definitions.
pub fn certificate(given: &str, claim: &str, steps: &str) -> String {
    format!(
        r#"(version: 1, given: "{given}", claim: "{claim}", {})"#,
        steps_of(steps)
    )
}

/// The verdict and the proof, for the steps between `&`. The verdict is that of the last step,
/// unless `steps` starts with its own header, as in `verdict: refuted => ...`.
pub fn steps_of(steps: &str) -> String {
    let closers = [
        ("Counterexample", "refuted"),
        ("AssumeAlgebraic", "conditional"),
        ("Fits", "consistent"),
    ];
    let verdict = closers
        .iter()
        .find(|closer| steps.contains(closer.0))
        .map_or("proved", |closer| closer.1);
    let usual = format!("verdict: {verdict}");
    let (header, steps) = steps.split_once("=>").unwrap_or((&usual, steps));
    let steps: Vec<_> = steps.split('&').map(completed).collect();
    format!("{header}, proof: [{}]", steps.join(", "))
}

pub fn outcome(given: &str, claim: &str, steps: &str) -> Result<Theorem, Rejection> {
    check(&certificate(given, claim, steps), Limits::default())
}

/// Runs `test` on each row, and reports all the rows that it has a complaint about.
pub fn each_row<const CELLS: usize>(table: &str, test: impl Fn([&str; CELLS]) -> Option<String>) {
    let mut rows: Vec<String> = vec![];
    for line in table
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with("//"))
    {
        match rows.last_mut() {
            Some(row) if line.starts_with(['|', '&']) => row.push_str(line),
            _ => rows.push(line.to_string()),
        }
    }
    assert!(!rows.is_empty());
    let complaint = |row: &String| {
        // A dash stands for an empty cell.
        let cells: Vec<_> = row
            .split('|')
            .map(str::trim)
            .map(|cell| if cell == "-" { "" } else { cell })
            .collect();
        let cells = cells
            .try_into()
            .unwrap_or_else(|_| panic!("expected {CELLS} cells in {row}"));
        test(cells).map(|complaint| format!("{row}\n    {complaint}"))
    };
    let complaints: Vec<_> = rows.iter().filter_map(complaint).collect();
    assert!(complaints.is_empty(), "\n{}", complaints.join("\n"));
}

pub fn unless_accepted(outcome: Result<Theorem, Rejection>) -> Option<String> {
    outcome
        .err()
        .map(|rejection| format!("rejected: {rejection}"))
}

pub fn unless_rejected(outcome: Result<Theorem, Rejection>, reason: &str) -> Option<String> {
    match outcome {
        Ok(_) => Some("accepted".into()),
        Err(rejection) => {
            (!rejection.to_string().contains(reason)).then(|| format!("rejected: {rejection}"))
        }
    }
}

/// Rows of `given | claim | steps`.
pub fn accepts(table: &str) {
    each_row(table, |[given, claim, steps]| {
        unless_accepted(outcome(given, claim, steps))
    });
}

/// Rows of `given | claim | steps | part of the reason`.
pub fn rejects(table: &str) {
    each_row(table, |[given, claim, steps, reason]| {
        unless_rejected(outcome(given, claim, steps), reason)
    });
}

/// `end` has `/` for a new line.
pub fn unless_ends_with(outcome: Result<Theorem, Rejection>, end: &str) -> Option<String> {
    match outcome {
        Ok(theorem) => {
            Some(theorem.to_string().replace("\n  ", " / ")).filter(|text| !text.ends_with(end))
        }
        rejected => unless_accepted(rejected),
    }
}

/// Rows of `given | claim | steps | end of the printed theorem`.
pub fn prints(table: &str) {
    each_row(table, |[given, claim, steps, end]| {
        unless_ends_with(outcome(given, claim, steps), end)
    });
}
