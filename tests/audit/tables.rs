//! Entries that are triangles or arrays, and lines that cite them.

use super::{Folder, Run, entry};

fn binomial(n: i64, k: i64) -> i64 {
    (1..=k).fold(i64::from(k >= 0), |value, i| value * (n - i + 1) / i)
}

fn listed(terms: impl IntoIterator<Item = i64>) -> String {
    Vec::from_iter(terms.into_iter().map(|term| term.to_string())).join(",")
}

/// Nine rows, counted from 0.
fn by_rows(entry: impl Fn(i64, i64) -> i64) -> String {
    let places = (0..9).flat_map(|n| (0..=n).map(move |k| (n, k)));
    listed(places.map(|(n, k)| entry(n, k)))
}

fn doubled(n: i64, k: i64) -> i64 {
    binomial(n, k) << k
}

fn table(number: u32, offset: i64, terms: &str, name: &str, formulas: &[&str]) -> String {
    entry(number, offset, terms, name, formulas) + &format!("%K A{number} nonn,tabl\n")
}

fn audit(own: String) -> Run {
    let threes = listed((0..12).map(|n| 3i64.pow(n)));
    let cited = [
        table(900_002, 0, &by_rows(doubled), DOUBLED, &[]),
        table(900_003, 0, &by_rows(doubled), "Some triangle.", &[]),
        entry(900_004, 0, &threes, "Powers of 3.", &[]),
    ];
    let folder = Folder::new().with("own.seq", own);
    let folder = folder.with("cited.seq", cited.concat());
    folder.audit("own.seq --with cited.seq --json --timeout 60")
}

const DOUBLED: &str = "Triangle read by rows: T(n,k) = binomial(n,k)*2^k, 0 <= k <= n.";

/// The verdicts of each line, with no place of a counterexample.
fn expect(make: impl Fn(&[&str]) -> String, cases: &[(&str, &str)]) {
    let run = audit(make(&Vec::from_iter(cases.iter().map(|(line, _)| *line))));
    for (line, expected) in cases {
        let own = run.records().into_iter().filter(|own| own["text"] == *line);
        let verdicts = Vec::from_iter(own.map(|own| own["verdict"].as_str().unwrap().to_string()));
        assert_eq!(verdicts.join(", "), *expected, "{line}\n{}", run.out);
    }
}

fn of_doubled(cases: &[(&str, &str)]) {
    expect(
        |lines| table(900_001, 0, &by_rows(doubled), DOUBLED, lines),
        cases,
    );
}

#[test]
fn lines_about_a_triangle_are_decided() {
    of_doubled(&[
        ("T(n,k) = T(n-1,k) + 2*T(n-1,k-1).", "proved"),
        ("a(n,m) = Sum_{j=0..m} C(n,j)*C(n-j,m-j).", "proved"),
        ("T(n,0) = 1, T(n,n) = 2^n.", "proved, proved"),
        ("Sum_{k, 0<=k<=n} T(n,k)*x^k = (1+2*x)^n.", "proved"),
        ("Sum_{k>=0} (-1)^k*T(n,k) = (-1)^n.", "proved"),
        ("Row sums are A900004.", "proved"),
        ("G.f.: 1/(1 - x - 2*x*y).", "proved"),
        ("G.f.: 1/(1 - t - 2*t*z).", "proved"),
        ("E.g.f.: exp(x + 2*x*y).", "proved"),
        ("T(n,k) = A900002(n,k).", "proved"),
        ("T(n,k) = A900003(n,k).", "consistent"),
        ("T(n,k) = T(n-1,k) + 3*T(n-1,k-1).", "refuted"),
        ("Sum_{k=0..n} T(n,k) = 4^n.", "refuted"),
    ]);
}

#[test]
fn another_way_to_index_a_triangle_is_neither_proved_nor_refuted() {
    of_doubled(&[
        ("T(n,k) = binomial(n-1,k-1)*2^(k-1).", "unreadable"),
        ("T(n,k) = binomial(n+k,k)*2^k.", "unreadable"),
        ("T(n,k) = binomial(n,k)*2^(n-k).", "unreadable"),
        ("T(n,k) = binomial(n,k)*(-2)^k.", "unreadable"),
        ("U(n,k) = binomial(n,k)*3^k.", "unreadable"),
        ("G.f.: 1/(1 - x - 3*x*y).", "unreadable"),
    ]);
}

#[test]
fn a_line_is_proved_inside_the_edges_that_it_does_not_state() {
    let lines = [
        "T(n,k) = 2*(n-k+1)*T(n,k-1)/k.",
        "T(n,k) = 2*T(n-1,k-1)*n/k + 0^k.",
        "T(n,k) = 2^k*binomial(n,k) + 0^k for 0 <= k <= n.",
    ];
    let run = audit(table(900_001, 0, &by_rows(doubled), DOUBLED, &lines));
    let records = run.records();
    assert_eq!(records[0]["verdict"], "proved");
    assert_eq!(records[0]["range"], "k >= 1, k <= n");
    assert_eq!(records[1]["range"], "k >= 1, k <= n");
    assert_eq!(records[2]["verdict"], "undecided");
}

#[test]
fn a_letter_may_be_another_table_or_a_polynomial() {
    of_doubled(&[
        (
            "a(n,m) = 2^m*T(n,m), with T(n,m) = A007318(n,m).",
            "unreadable, unreadable",
        ),
        ("T(n,t) = (1+2*t)^n.", "unreadable"),
    ]);
    of_doubled(&[
        ("Let T(n,k) = binomial(n,k).", "unreadable"),
        ("T(n,k) = T(n-1,k) + T(n-1,k-1).", "unreadable"),
    ]);
}

#[test]
fn the_zeros_beside_a_triangle_decide_nothing() {
    let name = "Triangle read by rows: T(n,k) = n + k + 1.";
    expect(
        |lines| table(900_001, 0, &by_rows(|n, k| n + k + 1), name, lines),
        &[
            ("T(n,k) = T(k,n).", "unreadable"),
            ("T(n,k) = T(n,0) + T(0,k) - 1.", "unreadable"),
            ("T(0,k) = 0.", "undecided"),
            ("T(n,k) = n + 2 for k <= 1.", "undecided"),
            ("T(n,k) = n + k + 1 + 0^n for 0 <= k <= n.", "undecided"),
        ],
    );
}

#[test]
fn a_recurrence_defines_a_triangle_with_its_edges() {
    let terms = by_rows(|n, k| binomial(n + 1, k + 1) + binomial(n, k));
    let lines = [
        "T(n,1) = n + 1, T(n,n) = 2, T(n,k) = T(n-1,k-1) + T(n-1,k) for 1 < k < n.",
        "T(n,k) = binomial(n,k) + binomial(n-1,k-1).",
        "T(n,k) = binomial(n,k) + binomial(n-1,k-1) + floor(k/20).",
    ];
    let run = audit(table(900_001, 1, &terms, "A triangle.", &lines));
    let records = run.records();
    assert_eq!(records.len(), 2);
    assert!(
        records[0]["definition"]
            .as_str()
            .unwrap()
            .starts_with("line 4")
    );
    assert_eq!(records[0]["verdict"], "proved");
    assert_ne!(records[1]["verdict"], "proved");
}

#[test]
fn an_array_is_read_by_antidiagonals() {
    let terms = by_rows(|run, at| (at + 1) * (run - at + 3));
    let name = "Square array T(n,k) = (n+1)*(k+3), n >= 0, k >= 0, read by antidiagonals.";
    expect(
        |lines| table(900_001, 0, &terms, name, lines),
        &[
            ("T(n,k) = T(n,k-1) + n + 1.", "proved"),
            ("T(n,k) = T(n,k-1) + n + 5.", "refuted"),
        ],
    );
}

#[test]
fn with_no_definition_a_triangle_is_only_compared() {
    expect(
        |lines| table(900_001, 0, &by_rows(doubled), "Some triangle.", lines),
        &[
            ("Conjecture: T(n,k) = binomial(n,k)*2^k.", "consistent"),
            ("Conjecture: T(n,0) = 1.", "consistent"),
            ("Conjecture: T(n,k) = binomial(n,k)*5^k.", "unreadable"),
        ],
    );
}

#[test]
fn sequences_cite_rows_columns_and_diagonals() {
    let of = |name: &'static str, term: fn(i64) -> i64, cases: &[(&str, &str)]| {
        expect(
            |lines| entry(900_001, 0, &listed((0..14).map(term)), name, lines),
            cases,
        );
    };
    of(
        "Powers of 3.",
        |n| 3i64.pow(n as u32),
        &[
            ("Row sums of triangle A900002.", "proved"),
            ("Equals row sums of A900003.", "consistent"),
            ("a(n) = Sum_{k, 0<=k<=n} A900002(n,k).", "proved"),
            ("a(n) = Sum_{k>=0} A007318(n,k)*2^k.", "proved"),
            ("a(n) = Sum_{k=0..n} k*A900002(n,k).", "refuted"),
            ("a(n) = Sum_{k=0..n} k*A900003(n,k).", "unreadable"),
            ("Main diagonal of A900002.", "unreadable"),
            ("Row sums of the inverse of A900002.", "unreadable"),
            (
                "a(n) = Sum_{k=0..n} T(n,k), where T is the inverse of A900002.",
                "unreadable",
            ),
        ],
    );
    of(
        "a(n) = 2*(n+1)*(n+2).",
        |n| 2 * (n + 1) * (n + 2),
        &[
            ("Column k=2 of A900002.", "proved"),
            ("Third column of triangle A900002.", "proved"),
            ("Column 4 of A900002.", "unreadable"),
            (
                "a(n) = T(n+2,2), where T is the array in A900002.",
                "proved",
            ),
        ],
    );
    of(
        "a(n) = (n+1)*2^n.",
        |n| (n + 1) << n,
        &[
            ("A diagonal of triangle A900002.", "proved"),
            ("First subdiagonal of A900002.", "proved"),
            ("Second subdiagonal of A900002.", "unreadable"),
        ],
    );
    of(
        "a(n) = (2^(n+1) + (-1)^n)/3.",
        |n| ((2 << n) + 1 - 2 * (n % 2)) / 3,
        &[("Antidiagonal sums of A900002.", "proved")],
    );
}
