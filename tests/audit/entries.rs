use super::{Folder, GAPS, Run, entry};

/// binomial(2n, n) from n = 0.
const CENTRAL: &str = "1,2,6,20,70,252,924,3432,12870,48620,184756,705432,2704156,10400600";

pub fn audit(text: &str) -> Run {
    Folder::new()
        .with("entries.seq", text)
        .audit("entries.seq --json")
}

/// Audits each line in an entry of its own, and compares its verdicts, which are joined by commas.
pub fn expect(offset: i64, terms: &str, name: &str, cases: &[(&str, &str)]) {
    let entries = (900_000..)
        .zip(cases)
        .map(|(number, (line, _))| entry(number, offset, terms, name, &[line]));
    let run = audit(&String::from_iter(entries));
    let found: Vec<_> = run.records().into_iter().zip(run.verdicts()).collect();
    let mut wrong = vec![];
    for (number, (line, expected)) in (900_000..).zip(cases) {
        let own = found.iter().filter(|(record, _)| {
            record["name"] == format!("A{number}") && record["text"] == *line
        });
        let (records, verdicts): (Vec<_>, Vec<_>) = own
            .map(|(record, verdict)| (record.to_string(), verdict.as_str()))
            .unzip();
        wrong.extend(
            (verdicts.join(", ") != *expected)
                .then(|| format!("{line}: expected {expected}, found {records:?}")),
        );
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn lines_as_published_are_decided() {
    expect(
        0,
        GAPS,
        "Gaps between powers: a(n) = 3^n - 2^n.",
        &[
            (
                "G.f.: z/[(1-2z)(1-3z)]. - _A. Writer_, Jan 02 2003",
                "proved",
            ),
            (
                "E.g.f.: e^(3x) - exp(2x) (see the link). - A. Writer, Jan 02 2003",
                "proved",
            ),
            (
                "Conjecture: D-finite with recurrence: a(n) -5*a(n-1) +6*a(n-2)=0.",
                "proved",
            ),
            (
                "a(0)=0, a(1)=1; for n>1, a(n) = 5a(n-1) - 6a(n-2).",
                "proved",
            ),
            (
                "Recurrence: {a(0)=0, a(1)=1, 6*a(n)-5*a(n+1)+a(n+2)}",
                "proved",
            ),
            ("Linear recurrence with signature (5,-6).", "proved"),
            (
                "a(n) = Sum_{k=0..n-1} C(n,k)2^k = 3*a(n-1) + 2^(n-1).",
                "proved, proved",
            ),
            (
                "G.f. A(x) satisfies (1-2x)A(x) = xq, where q = 1/(1-3x).",
                "proved",
            ),
            ("G.f. satisfies y*(1 - 5x + 6x^2) = x.", "proved"),
            ("a(n) = 3^n - 2^n = 4^n - 3^n.", "proved, refuted at 2"),
            ("a(n) = 5*a(n-1) - 7*a(n-2).", "refuted at 3"),
            (
                "Second-order recurrence: a(n) = 5*a(n-1) - 7*a(n-2). Found in a search for them.",
                "refuted at 3",
            ),
            ("G.f.: x/(1-5x+7x^2).", "refuted at 3"),
            ("G.f.: exp(3x) - exp(2x).", "refuted at 2"),
            ("From _A. Writer_, Jan 02 2003: (Start)", ""),
        ],
    );
}

#[test]
fn a_range_or_an_initial_value_is_part_of_the_claim() {
    expect(
        0,
        "7,2,4,8,16,32,64,128,256,512,1024,2048,4096",
        "Expansion of 6 + 1/(1-2*x).",
        &[
            ("a(n) = 2*a(n-1).", "proved from 2"),
            ("a(n) = 2*a(n-1) for n > 1.", "proved"),
            ("a(n) = 2*a(n-1), n >= 1.", "refuted at 1"),
            ("a(n) = 2*a(n-1) for n > 1, with a(1) = 3.", "refuted at 1"),
            ("a(n) = 2^n + binomial(n, 70).", "refuted at 70"),
            ("a(n) = 2^n + binomial(70, n).", "proved from 71"),
        ],
    );
}

#[test]
fn an_unsure_reading_is_never_refuted() {
    expect(
        0,
        CENTRAL,
        "a(n) = binomial(2*n, n).",
        &[
            ("a(n) = (2n)!/n!n!.", "proved"),
            ("a(n) = Product_{k=1..n} (4k-2) / n!.", "proved"),
            ("a(n) = (2n)!/n!(n+1)!.", "unreadable"),
            ("a(n) = 2 if n is a power of 2.", "unreadable"),
            ("If n is prime, a(n) = 2.", "unreadable"),
            ("a(n) = 2 (mod 4).", "unreadable"),
            ("a(n) = n + 1, n = 0..1.", "unreadable, unreadable"),
            ("a(n) = n + 1. This holds only at the start.", "unreadable"),
            ("a(n) = binomial(2n, n) times the n-th prime.", "unreadable"),
            ("a(n) = 2 (for prime n).", "unreadable"),
            ("a(n) = 6, where n = 2*k.", "unreadable, unreadable"),
            ("a(n) = binomial(2n, n) + mystery(n).", "unreadable"),
            ("a(n) = binomial(2n, n) = T(2n, n).", "proved, unreadable"),
            ("a(n) ~ 4^n/sqrt(Pi*n).", "unreadable"),
            ("Dirichlet g.f.: 1/(1-x).", "unreadable"),
            (
                "a(n) = Sum_{k=0..2n} binomial(n-k, 0)*binomial(n, k)^2 + binomial(-1-n, 1).",
                "unreadable",
            ),
        ],
    );
    let run = audit(&entry(
        900_001,
        0,
        CENTRAL,
        "a(n) = C(2n,n).",
        &["For prime n: (Start)", "a(n) = 2.", "(End)", "a(n) = 3."],
    ));
    assert_eq!(run.verdicts(), ["unreadable", "unreadable", "refuted at 0"]);
}

#[test]
fn the_terms_settle_what_a_bare_series_is() {
    let doubling = [("a(n) = 2*a(n-1).", "proved")];
    expect(
        0,
        "1,2,4,8,16,32,64,128",
        "Expansion of exp(2x).",
        &doubling,
    );
    expect(
        3,
        "1,2,4,8,16,32,64,128",
        "Expansion of 1/(1-2x) in powers of x.",
        &doubling,
    );
    expect(1, "2,4,8,16,32,64,128", "G.f.: 1/(1-2x).", &doubling);
    expect(
        -2,
        "1,2,4,8,16,32,64,128",
        "Expansion of 1/(x^2-2x^3).",
        &doubling,
    );
    expect(
        0,
        "1,4,16,64,256,1024",
        "E.g.f. cosh(2x) (even powers only).",
        &[("a(n) = 4^n.", "proved")],
    );
    expect(
        1,
        "1,2,5,14,42,132,429,1430",
        "G.f. A(x) satisfies A(x) = 1/(1 - x*A(x)).",
        &[("a(n) = Catalan(n).", "proved")],
    );
}

#[test]
fn indirect_names_define_their_sequence() {
    let doubling = [("Conjecture: a(n) = 2*a(n-1).", "proved")];
    expect(
        0,
        "1,2,4,8,16,32,64",
        "G.f. satisfies A(x/(1+2x)) = 1 + 2x.",
        &doubling,
    );
    expect(
        0,
        "1,2,4,8,16,32,64",
        "Sum_{n>=0} a(n)*x^n/(n!)^2 = BesselI(0, sqrt(8*x)).",
        &doubling,
    );
    expect(
        0,
        "1,2,4,8,16,32,64",
        "G.f. satisfies A(x) = sqrt(1 + 4*x*A(x) + 4*x^2*A(x)^2).",
        &doubling,
    );
    expect(
        1,
        "1,4,28,280,3640",
        "a(n) = 1*4*7*...*(3n-2).",
        &[("Conjecture: a(n) = (3n-2)*a(n-1).", "proved")],
    );
    expect(
        1,
        "1,9,36,100,225",
        "a(n) = 1^3 + 2^3 + ... + n^3.",
        &[("Conjecture: a(n) = C(n+1,2)^2.", "proved")],
    );
    let aerated = [("Conjecture: n*a(n) = 4*(n-1)*a(n-2).", "proved")];
    expect(
        0,
        "1,0,2,0,6,0,20,0,70",
        "a(n) = binomial(n, n/2)*(1 + (-1)^n)/2.",
        &aerated,
    );
}

#[test]
fn the_definition_is_the_first_sure_formula_that_gives_the_terms() {
    let formulas = [
        "Conjectures from _A. Writer_, Jan 02 2003: (Start)",
        "a(n) = 5*a(n-1) - 6*a(n-2).",
        "G.f.: x/((1-2*x)*(1-3*x)). (End)",
        "a(n) = 3^n - 2^n + binomial(n, 14).",
        "a(n) = 3^n",
        "+ (-1)*2^n.",
    ];
    let run = audit(&entry(
        900_001,
        0,
        GAPS,
        "Number of ternary words of length n with a 2.",
        &formulas,
    ));
    assert_eq!(run.verdicts(), ["proved", "proved", "refuted at 14"]);
    assert_eq!(
        run.records()[0]["definition"],
        "line 8: a(n) = 3^n + (-1)*2^n."
    );
}

#[test]
fn without_a_definition_nothing_is_proved() {
    expect(
        0,
        GAPS,
        "Number of ternary words of length n with a 2.",
        &[
            ("Conjecture: a(n) = 3^n - 2^n.", "consistent"),
            ("Empirical g.f.: x/(1-5x+6x^2).", "consistent"),
            ("a(n) = 5*a(n-1) - 6*a(n-2).", "consistent"),
            ("Conjecture: a(n) = 4^n - 3^n.", "refuted at 2"),
        ],
    );
    expect(
        0,
        GAPS,
        "a(n) = 3^n - 2^n + binomial(n, 14).",
        &[("Conjecture: a(n) = 3^n - 2^n.", "consistent")],
    );
}

#[test]
fn a_refuted_line_gets_its_shift_and_a_replacement() {
    let formulas = ["(n+1)*a(n) = (4n+2)*a(n-1).", "G.f.: x/sqrt(1-4x)."];
    let records = audit(&entry(900_001, 0, CENTRAL, "a(n) = C(2n,n).", &formulas)).records();
    assert_eq!(
        (&records[0]["shift"], &records[1]["shift"]),
        (&1.into(), &(-1).into())
    );
    let claims = format!(
        "given: a(n) = binomial(2*n, n)\nclaim: {}",
        records[0]["replacement"].as_str().unwrap()
    );
    assert_eq!(audit(&claims).verdicts(), ["proved"]);
}

#[test]
fn other_entries_of_the_run_can_be_cited() {
    let formulas = [
        "a(n) = A900002(n) - 2^n.",
        "G.f.: x*B(x)/(1-2x), where B(x) is the g.f. of A900003.",
        "a(n) = A900002(n) - 1.",
        "a(n) = A900009(n).",
    ];
    let text = [
        entry(900_001, 0, GAPS, "a(n) = 3^n - 2^n.", &formulas),
        entry(900_002, 0, "1,3,9,27,81,243", "E.g.f.: exp(3x).", &[]),
        entry(900_003, 0, "1,3,9,27,81,243", "a(n) = 3^n.", &[]),
        entry(
            900_004,
            0,
            "1,1,1",
            "a(n) = A900005(n).",
            &["Conjecture: a(n) = 1."],
        ),
        entry(900_005, 0, "1,1,1", "a(n) = A900004(n).", &[]),
    ];
    let expected = [
        "proved",
        "proved",
        "refuted at 1",
        "unreadable",
        "consistent",
        "consistent",
        "consistent",
    ];
    assert_eq!(audit(&text.concat()).verdicts(), expected);
}

/// binomial(2k, k) is never 0, so it is no reason to end the sum at k = 0.
#[test]
fn a_growing_binomial_does_not_end_an_infinite_sum() {
    let line = "a(n) = binomial(2*n, n)*Sum_{k>=0} binomial(2*k, k)*(3/16)^k/2.";
    expect(
        0,
        CENTRAL,
        "a(n) = binomial(2*n, n).",
        &[(line, "unreadable")],
    );
}

#[test]
fn constants_tables_and_coefficients_are_read_in_lines() {
    expect(
        0,
        CENTRAL,
        "a(n) = binomial(2n, n).",
        &[
            ("a(n) = [x^n] (1 + x)^(2*n).", "proved"),
            ("a(n) = [x^n] 1/(1 - x)^n.", "refuted at 1"),
            ("a(n) = (1 + I)^(2n)*(-I/2)^n*binomial(2n, n).", "proved"),
            ("a(n) = sqrt(8)*binomial(2n, n)/2*sqrt(2).", "proved"),
            ("a(n) = 4^[n/2]*2^(n mod 2)*binomial(2n, n)/2^n.", "proved"),
            ("a(n) = 4^n/sqrt(3*n + 1).", "unreadable"),
            ("a(n) = -Stirling1(2, 1)*binomial(2n, n).", "proved"),
            ("a(n) = stirling1(2, 1)*binomial(2n, n).", "unreadable"),
        ],
    );
}

#[test]
fn the_name_may_give_the_sequence_a_letter() {
    expect(
        0,
        GAPS,
        "Gap numbers: G(n) = 3^n - 2^n.",
        &[
            ("G(n) = 5*G(n-1) - 6*G(n-2).", "proved"),
            ("G(n) = 5*G(n-1) - 7*G(n-2).", "refuted at 3"),
            ("a(n) = G(n) - 1, where G(n) = 3^n - 2^n + 1.", "proved"),
            ("a(n) = G(n) - 1.", "unreadable"),
        ],
    );
}
