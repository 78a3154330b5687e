//! Equal spellings of a claim get equal verdicts.
//!
//! An identity is held as a sum of products of factors at linear forms, so that it can be respelled
//! without any of the prover's code. The identities are model-labelled.

use std::collections::BTreeMap;

use holocert::checker::{Limits, Verdict};
use holocert::prove;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};

use super::random::config;

/// A polynomial, as the coefficient of each sorted word of letters. The sum's variable is k.
#[derive(Clone, Debug)]
struct Poly(BTreeMap<String, i64>);

impl Poly {
    /// Reads terms like `2n`, `-k` and `1`, with spaces between them.
    fn new(text: &str) -> Poly {
        let term = |term: &str| {
            let (digits, word) =
                term.split_at(term.find(char::is_alphabetic).unwrap_or(term.len()));
            let coefficient = match digits {
                "" => 1,
                "-" => -1,
                _ => digits.parse().unwrap(),
            };
            (word.to_string(), coefficient)
        };
        Poly::total(text.split(' ').map(term))
    }

    fn total(terms: impl IntoIterator<Item = (String, i64)>) -> Poly {
        let mut total = BTreeMap::new();
        for (word, coefficient) in terms {
            *total.entry(word).or_default() += coefficient;
        }
        total.retain(|_, coefficient| *coefficient != 0);
        Poly(total)
    }

    fn plus(&self, other: &Poly) -> Poly {
        Poly::total(self.0.clone().into_iter().chain(other.0.clone()))
    }

    fn minus(&self, other: &Poly) -> Poly {
        self.plus(&other.times(&Poly::new("-1")))
    }

    fn times(&self, other: &Poly) -> Poly {
        let mut terms = vec![];
        for (left, a) in &self.0 {
            for (right, b) in &other.0 {
                let mut letters = Vec::from_iter(left.chars().chain(right.chars()));
                letters.sort();
                terms.push((String::from_iter(letters), a * b));
            }
        }
        Poly::total(terms)
    }

    /// The polynomial with `value` for k.
    fn at(&self, value: &Poly) -> Poly {
        let mut total = Poly::new("0");
        for (word, coefficient) in &self.0 {
            let others = Poly::total([(word.replace('k', ""), *coefficient)]);
            let term = word.matches('k').fold(others, |term, _| term.times(value));
            total = total.plus(&term);
        }
        total
    }

    fn written(&self, k: &str) -> String {
        let mut text = String::from("0");
        for (word, coefficient) in self.0.iter().rev() {
            text += if *coefficient < 0 { " - " } else { " + " };
            let size =
                (coefficient.abs() != 1 || word.is_empty()).then(|| coefficient.abs().to_string());
            let letters = word
                .chars()
                .map(|letter| letter.to_string().replace('k', k));
            text += &Vec::from_iter(size.into_iter().chain(letters)).join("*");
        }
        let text = text.replacen("0 + ", "", 1);
        format!("({})", text.strip_prefix("0 ").unwrap_or(&text))
    }
}

#[derive(Clone, Debug)]
enum Factor {
    Times(Poly),
    Over(Poly),
    /// A binomial with 0 <= bottom <= top on the whole range of the sum.
    Inside(Poly, Poly),
    /// A text with a `#` for each form.
    Text(&'static str, Vec<Poly>),
}

use Factor::{Inside, Over, Text, Times};

const SIGN: &str = "(-1)^#";
const POWER_OF_TWO: &str = "2^#";

impl Factor {
    fn at(&self, k: &Poly) -> Factor {
        match self {
            Times(p) => Times(p.at(k)),
            Over(p) => Over(p.at(k)),
            Inside(top, bottom) => Inside(top.at(k), bottom.at(k)),
            Text(text, forms) => Text(text, forms.iter().map(|form| form.at(k)).collect()),
        }
    }

    fn written(&self, k: &str) -> String {
        match self {
            Times(p) => format!("*{}", p.written(k)),
            Over(p) => format!("/{}", p.written(k)),
            Inside(top, bottom) => format!("*binomial({}, {})", top.written(k), bottom.written(k)),
            Text(text, forms) => {
                let filled = |text: String, form: &Poly| text.replacen('#', &form.written(k), 1);
                format!("*({})", forms.iter().fold(text.to_string(), filled))
            }
        }
    }
}

/// The sum from `low` to `high` of the products, times `outside`, equals `right`.
#[derive(Clone, Debug)]
struct Identity {
    low: Poly,
    high: Poly,
    products: Vec<Vec<Factor>>,
    outside: String,
    right: String,
    range: &'static str,
    variable: &'static str,
    /// The spellings that are a matter of layout, and wait until the claim is written.
    layout: Vec<Spelling>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Spelling {
    Shift(i64),
    Reverse,
    Rename,
    OtherBottom,
    Factorials,
    PowersApart,
    CommonFactor,
    MultiplyOut,
    Distribute,
    WeightInside,
    WeightOutside,
    SumOfEachProduct,
    LastTermApart,
    NameTheSum,
    MoveAcross,
    SwapSides,
}

use Spelling::*;

const SPELLINGS: &[Spelling] = &[
    Shift(1),
    Shift(-2),
    Reverse,
    Rename,
    OtherBottom,
    Factorials,
    PowersApart,
    CommonFactor,
    MultiplyOut,
    Distribute,
    WeightInside,
    WeightOutside,
    SumOfEachProduct,
    LastTermApart,
    NameTheSum,
    MoveAcross,
    SwapSides,
];

/// The same product with one polynomial above the line, and its first two divisors as one.
fn multiplied_out(factors: &[Factor]) -> Vec<Vec<Factor>> {
    let (mut above, mut below, mut others) = (Poly::new("1"), Poly::new("1"), vec![]);
    let mut divisors = 0;
    for factor in factors {
        match factor {
            Times(p) => above = above.times(p),
            Over(p) if divisors < 2 => (below, divisors) = (below.times(p), divisors + 1),
            _ => others.push(factor.clone()),
        }
    }
    vec![[others, vec![Times(above), Over(below)]].concat()]
}

/// One product for each term of the first polynomial.
fn distributed(factors: &[Factor]) -> Vec<Vec<Factor>> {
    for (place, factor) in factors.iter().enumerate() {
        if let Times(p) = factor {
            let with_term = |term| {
                let mut product = factors.to_vec();
                product[place] = Times(Poly::total([term]));
                product
            };
            return p.0.clone().into_iter().map(with_term).collect();
        }
    }
    vec![factors.to_vec()]
}

impl Identity {
    fn each_product(&mut self, respell: impl Fn(&[Factor]) -> Vec<Vec<Factor>>) {
        self.products = self.products.iter().flat_map(|own| respell(own)).collect();
    }

    fn each_factor(&mut self, respell: impl Fn(&Factor) -> Option<Factor>) {
        for factor in self.products.iter_mut().flatten() {
            *factor = respell(factor).unwrap_or(factor.clone());
        }
    }

    fn times(&mut self, more: &[Factor]) {
        self.each_product(|factors| vec![[factors, more].concat()]);
    }

    fn respell(&mut self, spelling: Spelling) {
        let k = Poly::new("k");
        match spelling {
            Shift(by) => {
                let by = Poly::new(&by.to_string());
                self.each_factor(|factor| Some(factor.at(&k.minus(&by))));
                (self.low, self.high) = (self.low.plus(&by), self.high.plus(&by));
            }
            Reverse => {
                let mirror = self.low.plus(&self.high).minus(&k);
                self.each_factor(|factor| Some(factor.at(&mirror)));
            }
            Rename => self.variable = "j",
            OtherBottom => self.each_factor(|factor| match factor {
                Inside(top, bottom) => Some(Inside(top.clone(), top.minus(bottom))),
                _ => None,
            }),
            Factorials => self.each_factor(|factor| match factor {
                Inside(top, bottom) => {
                    let forms = vec![top.clone(), bottom.clone(), top.minus(bottom)];
                    Some(Text("#!/(#!*#!)", forms))
                }
                _ => None,
            }),
            PowersApart => self.each_factor(|factor| match factor {
                Text(SIGN, forms) => Some(Text("(-1)^(#^2)", forms.clone())),
                Text(POWER_OF_TWO, forms) => {
                    Some(Text("(2^#)^2*3^#/6^#", vec![forms[0].clone(); 3]))
                }
                _ => None,
            }),
            CommonFactor => {
                let positive = k.minus(&self.low).plus(&Poly::new("2"));
                self.times(&[Times(positive.clone()), Over(positive)]);
            }
            MultiplyOut => self.each_product(multiplied_out),
            Distribute => self.each_product(distributed),
            WeightInside => {
                self.times(&[Times(Poly::new("n 2")), Text("3^#", vec![Poly::new("n")])]);
                self.right = format!("({})*(n + 2)*3^n", self.right);
            }
            WeightOutside => {
                self.times(&[Text("1/#!", vec![Poly::new("n")])]);
                self.outside += "n!*";
            }
            _ => self.layout.push(spelling),
        }
    }

    fn body(&self, products: &[Vec<Factor>], at: &Poly) -> String {
        let product = |factors: &Vec<Factor>| {
            let written = factors.iter().map(|own| own.at(at).written(self.variable));
            format!("1{}", written.collect::<String>())
        };
        Vec::from_iter(products.iter().map(product)).join(" + ")
    }

    fn left(&self) -> String {
        let k = self.variable;
        let (mut high, mut terms) = (self.high.clone(), vec![]);
        if self.layout.contains(&LastTermApart) {
            terms.push(self.body(&self.products, &high));
            high = high.minus(&Poly::new("1"));
        }
        let is_apart = self.layout.contains(&SumOfEachProduct);
        for products in self.products.chunks(if is_apart { 1 } else { usize::MAX }) {
            let (low, high) = (self.low.written(k), high.written(k));
            let body = self.body(products, &Poly::new("k"));
            terms.push(format!("sum({k}={low}..{high}, {body})"));
        }
        terms.join(" + ")
    }

    /// The given and the claim.
    fn statement(&self) -> (String, String) {
        let (mut given, mut left, mut right) = (String::new(), self.left(), self.right.clone());
        // A sequence has one index.
        if self.layout.contains(&NameTheSum) && !self.range.contains('m') {
            (given, left) = (format!("a(n) = {left} for {}", self.range), "a(n)".into());
        }
        left = format!("{}({left})", self.outside);
        if self.layout.contains(&MoveAcross) {
            (left, right) = (format!("{left} - ({right})"), "0".into());
        }
        if self.layout.contains(&SwapSides) {
            (left, right) = (right, left);
        }
        (given, format!("{left} = {right} for {}", self.range))
    }
}

/// Each sum has one term at least throughout its range.
fn identities() -> Vec<Identity> {
    let (times, over) = (|p| Times(Poly::new(p)), |p| Over(Poly::new(p)));
    let inside = |top, bottom| Inside(Poly::new(top), Poly::new(bottom));
    let text =
        |text, forms: &[&str]| Text(text, forms.iter().map(|form| Poly::new(form)).collect());
    let binomial = |top, bottom| text("binomial(#, #)", &[top, bottom]);
    let (row, sign) = (inside("n", "k"), text(SIGN, &["k"]));
    let sum = |(low, high), factors: &[&Factor], right: &str, range| Identity {
        low: Poly::new(low),
        high: Poly::new(high),
        products: vec![factors.iter().copied().cloned().collect()],
        outside: String::new(),
        right: right.into(),
        range,
        variable: "k",
        layout: vec![],
    };
    let (all, from_0) = (("0", "n"), "n >= 0");
    let two_variables = "n >= 0, m >= 0";
    let inner_sum = |body| text(body, &["k", "k"]);
    vec![
        sum(
            all,
            &[&row, &inner_sum("sum(i=0..#, binomial(#, i))")],
            "3^n",
            from_0,
        ),
        sum(
            all,
            &[&text("sum(i=0..#, binomial(n, i))", &["k"])],
            "(n + 2)*2^(n - 1)",
            from_0,
        ),
        sum(
            all,
            &[
                &row,
                &row,
                &inner_sum("sum(i=0..#, binomial(#, i)*(-1)^i/(i + 1))"),
            ],
            "binomial(2*n + 1, n)/(n + 1)",
            from_0,
        ),
        sum(
            all,
            &[&row, &text("cos(#*pi/2)", &["k"])],
            "2^(n/2)*cos(n*pi/4)",
            from_0,
        ),
        sum(
            all,
            &[&row, &text("2^# mod 3", &["k"])],
            "3*2^(n - 1)",
            "n >= 1",
        ),
        sum(
            all,
            &[
                &text("binomial(#, m)", &["k"]),
                &over("k 1"),
                &times("k 1 -m"),
            ],
            "binomial(n + 1, m + 1) - sum(i=0..n, m*binomial(i, m)/(i + 1))",
            two_variables,
        ),
        sum(
            all,
            &[&binomial("m", "k"), &sign],
            "(-1)^n*binomial(m - 1, n)",
            two_variables,
        ),
        sum(
            all,
            &[&inside("m k", "m"), &inside("n -k m", "m")],
            "binomial(n + 2*m + 1, n)",
            two_variables,
        ),
        sum(
            all,
            &[&row, &times("k"), &times("k 1")],
            "n*(n + 3)*2^(n - 2)",
            from_0,
        ),
        sum(
            all,
            &[&row, &row, &times("2k 1")],
            "(n + 1)*binomial(2*n, n)",
            from_0,
        ),
        sum(all, &[&row, &text(POWER_OF_TWO, &["k"])], "3^n", from_0),
        sum(
            all,
            &[&row, &over("k 1"), &over("k 2")],
            "(2^(n + 2) - n - 3)/((n + 1)*(n + 2))",
            from_0,
        ),
        sum(all, &[&row, &sign, &inside("n k", "k")], "(-1)^n", from_0),
        sum(
            all,
            &[&inside("n k", "k"), &text(POWER_OF_TWO, &["-k"])],
            "2^n",
            from_0,
        ),
        sum(
            ("1", "n"),
            &[&over("2k -1"), &over("2k 1")],
            "n/(2*n + 1)",
            "n >= 1",
        ),
        sum(
            ("1", "n"),
            &[&over("n k"), &over("n k 1")],
            "n/((n + 1)*(2*n + 1))",
            "n >= 1",
        ),
        sum(
            all,
            &[&text("#!", &["k"]), &times("k")],
            "(n + 1)! - 1",
            from_0,
        ),
        sum(
            all,
            &[
                &inside("2k", "k"),
                &inside("2n -2k", "n -k"),
                &over("k 1"),
                &over("n -k 1"),
            ],
            "binomial(2*n + 2, n + 1)/(n + 2)",
            from_0,
        ),
        sum(
            all,
            &[&row, &binomial("-n -2", "k"), &over("2k -1"), &over("2k 1")],
            "-n - 1",
            from_0,
        ),
        sum(
            ("-n", "n"),
            &[&sign, &inside("2n", "n k"), &inside("2n", "n k")],
            "binomial(2*n, n)",
            from_0,
        ),
        sum(all, &[&binomial("n -k", "k")], "fibonacci(n + 1)", from_0),
        sum(
            all,
            &[&row, &text("fibonacci#", &["k"])],
            "fibonacci(2*n)",
            from_0,
        ),
        sum(
            all,
            &[&row, &text("harmonic#", &["k"]), &sign],
            "-1/n",
            "n >= 1",
        ),
        sum(
            all,
            &[
                &text("stirling1(n, #)", &["k"]),
                &text(POWER_OF_TWO, &["k"]),
            ],
            "(n + 1)!",
            from_0,
        ),
        sum(
            all,
            &[&text("stirling2(n, #)", &["k"]), &text("#!", &["k"]), &sign],
            "(-1)^n",
            from_0,
        ),
        sum(
            ("0", "2n 1"),
            &[&text("binomial(n, floor(#/2))", &["k"])],
            "2^(n + 1)",
            from_0,
        ),
        sum(
            all,
            &[&text("binomial(floor(#/2), #)", &["n k", "k"])],
            "fibonacci(n + 2)",
            from_0,
        ),
        sum(
            all,
            &[&row, &text("# mod 2", &["k"])],
            "2^(n - 1)",
            "n >= 1",
        ),
        sum(
            all,
            &[&row, &text("r^#", &["k"]), &times("k")],
            "n*r*(1 + r)^(n - 1)",
            "n >= 1, all r",
        ),
        sum(
            all,
            &[&over("k r"), &over("k r 1")],
            "(n + 1)/(r*(n + r + 1))",
            "n >= 0, all r",
        ),
        sum(
            all,
            &[&binomial("r", "k"), &binomial("s", "n -k")],
            "binomial(r + s, n)",
            "n >= 0, all r, s",
        ),
        sum(
            all,
            &[&inside("m k", "k")],
            "binomial(m + n + 1, n)",
            two_variables,
        ),
        sum(
            all,
            &[&row, &binomial("m", "k")],
            "binomial(m + n, n)",
            two_variables,
        ),
        sum(
            all,
            &[&row, &sign, &over("m k 1")],
            "n!*m!/(n + m + 1)!",
            two_variables,
        ),
        sum(
            all,
            &[&row, &sign, &over("m k 1"), &over("m k 2")],
            "(n + 1)!*m!/(n + m + 2)!",
            two_variables,
        ),
        sum(
            ("m", "n"),
            &[&row, &inside("k", "m")],
            "2^(n - m)*binomial(n, m)",
            "m >= 0, n >= m",
        ),
    ]
}

fn assert_verdict(identity: &Identity, expected: Verdict) {
    let (given, claim) = identity.statement();
    let decision = prove(&given, &claim, Limits::default());
    let decision = decision.unwrap_or_else(|error| panic!("{given} @ {claim}: {error}"));
    let verdict = decision.theorem().map(|theorem| theorem.verdict());
    assert_eq!(
        verdict,
        Some(expected),
        "{given} @ {claim}: {:?}",
        decision.reason()
    );
}

#[test]
fn the_identities_are_proved_as_they_stand() {
    for identity in identities() {
        assert_verdict(&identity, Verdict::Proved);
    }
}

fn respelled() -> impl Strategy<Value = Identity> {
    let spellings = subsequence(SPELLINGS, 1..7).prop_shuffle();
    (select(identities()), spellings).prop_map(|(mut identity, spellings)| {
        for spelling in spellings {
            identity.respell(spelling);
        }
        identity
    })
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn a_true_claim_is_proved_in_every_spelling(identity in respelled()) {
        assert_verdict(&identity, Verdict::Proved);
    }

    /// The mistake shows only from n = 20 on, which is past the first look at the terms.
    #[test]
    fn a_false_claim_is_refuted_in_every_spelling(mut identity in respelled()) {
        identity.right += " + binomial(n, 20)";
        assert_verdict(&identity, Verdict::Refuted);
    }
}

#[test]
fn a_claim_that_is_only_evaluated_has_its_class_named() {
    let claims = [
        (
            "sum(k=0..n, binomial(n,k)*bernoulli(k)) = (-1)^n*bernoulli(n)",
            "Bernoulli",
        ),
        (
            "sum(k=0..n, (-1)^(n-k)*binomial(n,k)*bell(k+1)) = bell(n)",
            "Bell",
        ),
        (
            "sum(k=0..n, q^(k^2)*qbinomial(n,k,q)^2) = qbinomial(2*n,n,q)",
            "q-binomial",
        ),
        (
            "sum(k=0..n, binomial(n,k)*(k+1)^(k-1)*(n-k+1)^(n-k-1)) = 2*(n+2)^(n-1)",
            "Abel-type",
        ),
        (
            "sum(k=0..n, (-1)^(n-k)*binomial(n,k)*k^n) = n!",
            "power sum",
        ),
        (
            "sum(k=0..n, (-1)^k*binomial(n,k)*k^m) = 0 for m >= 0, n >= m + 1",
            "power sum",
        ),
        (
            "sum(k=0..n, q^k/product(j=1..k, 1-q^j)) = 1/product(j=1..n, 1-q^j)",
            "q-series",
        ),
    ];
    for (claim, class) in claims {
        let decision = prove("", claim, Limits::default()).unwrap();
        let reason = decision.reason().unwrap_or_default();
        assert!(reason.contains(class), "{claim}: {reason}");
    }
}
