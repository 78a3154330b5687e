use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::checker::language::print::joined;

/// The statement as `given |- claim`, once it is seen to be what the checker reads from that text.
fn read(given: &str, claim: Option<&str>) -> String {
    let (clauses, claim) = statement(given, claim).unwrap_or_else(|error| panic!("{error}"));
    let given = joined(&clauses, "; ");
    assert_eq!(parse::given(&given).unwrap(), clauses);
    claim.map_or(given.clone(), |claim| {
        assert_eq!(parse::claim(&claim.to_string()).unwrap(), claim);
        format!("{given} |- {claim}")
    })
}

#[test]
fn strict_text_gives_the_checkers_own_tree() {
    let files = [
        include_str!("../../../tests/cases/terms-and-recurrences.claims"),
        include_str!("../../../tests/cases/closure.claims"),
        include_str!("../../../tests/cases/sums.claims"),
    ];
    let mut claims = 0;
    for block in files.iter().flat_map(|file| file.split("\n\n")) {
        let given = block
            .lines()
            .find_map(|line| line.strip_prefix("given:"))
            .unwrap_or_default();
        for claim in block.lines().filter_map(|line| line.strip_prefix("claim:")) {
            let strict = (
                parse::given(given).unwrap(),
                Some(parse::claim(claim).unwrap()),
            );
            assert_eq!(
                statement(given, Some(claim)).unwrap_or_else(|error| panic!("{error}")),
                strict,
                "{claim}"
            );
            claims += 1;
        }
    }
    assert!(claims > 60);
}

#[test]
fn the_function_mod_needs_no_brackets_in_a_sum() {
    for sum in ["n - #", "# + n", "1 + 2*#", "1 + n/#"] {
        let with = |call: &str| read(&format!("a(n) = {}", sum.replace('#', call)), None);
        assert_eq!(with("mod(n, 2)"), with("(mod(n, 2))"), "{sum}");
    }
}

/// Strict text in n, with sequences and variables whose names the loose grammar has other uses for.
fn strict_text() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(
        &[
            "n", "1", "2", "30", "kk", "e", "t(n)", "c(n - 1)", "k(n + 1)",
        ][..],
    )
    .prop_map(String::from);
    leaf.prop_recursive(4, 24, 2, |inner| {
        let forms = [
            "L + R",
            "L - R",
            "L*R",
            "L/R",
            "(-L)",
            "(L)^(R)",
            "(L)!",
            "(L)!!",
            "2^n*L",
            "binomial(L, R)",
            "floor(L)",
            "t(L)",
        ];
        (inner.clone(), inner, prop::sample::select(forms.to_vec()))
            .prop_map(|(left, right, form)| form.replace('L', &left).replace('R', &right))
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn any_strict_claim_keeps_its_tree(body in strict_text()) {
        let given = "t(n) = n; k(n) = t(n); c(n) = c(n - 1) for n >= 1; c(0) = 1";
        let claim = format!("t(n) = sum(kk=0..n/2, product(e=1..kk, {body})) for n >= 3");
        let strict = (parse::given(given).unwrap(), Some(parse::claim(&claim).unwrap()));
        prop_assert_eq!(statement(given, Some(&claim)), Ok(strict));
    }
}

#[test]
fn loose_definitions_are_translated() {
    let cases = include_str!("../../../tests/cases/loose.tsv")
        .lines()
        .filter(|line| !line.starts_with('#'));
    let mut wrong = vec![];
    for (loose, strict) in cases.map(|line| line.split_once('\t').unwrap()) {
        let (given, claim) = loose
            .split_once(" |- ")
            .map_or((loose, None), |(given, claim)| (given, Some(claim)));
        let found =
            statement(given, claim).map_or_else(|error| error.to_string(), |_| read(given, claim));
        wrong.extend((found != strict).then(|| format!("{loose}\t{found}")));
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn a_caret_stands_under_the_mistake() {
    for (text, message, marked) in [
        (
            "a(n) = binomal(2n, n)",
            "unknown function `binomal`",
            "binomal",
        ),
        (
            "a(n) = binomial(2n)",
            "takes 2 arguments, not 1",
            "binomial",
        ),
        ("a(n) = 2 + * n", "found `*`", "*"),
        ("a(n) = 3*[n + 1", "never closed", "["),
        ("a(n) = n + size", "unknown name `size`", "size"),
        ("a(n) = n + b(n)", "`b` is not defined", "b"),
        ("A(x) = 1/2x", "add brackets", "x"),
        ("a(n) = n\u{B2} \u{2212} Pi", "not algebraic", "Pi"),
        ("a(n) = 1 + 2 + ... + n", "write a sum", "..."),
        ("a(n) = 2^n for primes", "found `for`", "for"),
        ("a(n) = n + 1 mod 2", "add brackets", "mod"),
        ("a(n) = sum(j=0..n, j) + j!", "has one index", "j"),
    ] {
        let error = statement(text, None).unwrap_err().to_string();
        let column = text[..text.rfind(marked).unwrap()].chars().count();
        assert!(error.contains(message), "{error}");
        assert!(
            error.ends_with(&format!(
                "\n  {text}\n  {}{}",
                " ".repeat(column),
                "^".repeat(marked.len())
            )),
            "{error}"
        );
    }
}

#[test]
fn the_tools_keep_their_variables() {
    for (loose, strict) in [
        ("4t(1-t^2)**2", "4*t*(1 - t^2)^2"),
        ("2xy + x_1 - u*v", "2*x*y + x_1 - u*v"),
        ("(x-1)Dx^2 - xDx", "(x - 1)*Dx^2 - x*Dx"),
        ("n(n+1)Sn \u{2212} x^-2", "n*(n + 1)*Sn - x^(-2)"),
        ("{{1, x}, {0, 0.5}}", "[[1, x], [0, 1/2]]"),
        ("[[1], [x]]", "[[1], [x]]"),
    ] {
        assert_eq!(
            expression(loose).unwrap(),
            parse::expression(strict).unwrap(),
            "{loose}"
        );
    }
}

#[test]
fn input_past_a_limit_is_refused() {
    let doubling: Vec<String> = (0..60)
        .map(|level| format!("q{level} = q{0}*q{0}", level + 1))
        .collect();
    for text in [
        format!("a(n) = {}n{}", "(".repeat(50_000), ")".repeat(50_000)),
        format!("a(n) = {}", vec!["n"; 50_000].join("+")),
        format!("a(n) = n{}", " mod 7".repeat(50_000)),
        format!("a(n) = {}1", "Sum_{k=0..n} ".repeat(50_000)),
        format!("a(n) = {}n{}", "Catalan(".repeat(40), ")".repeat(40)),
        format!("a(n) = q0 where {}, q60 = n", doubling.join(", ")),
    ] {
        let read = std::thread::Builder::new()
            .stack_size(64 << 20)
            .spawn(move || statement(&text, None).map(drop));
        let error = read.unwrap().join().unwrap().unwrap_err();
        assert!(error.message.contains("limit"), "{error}");
    }
}
