//! Random definitions mean what a plain evaluator says that they mean: coupled ones, with empty
//! sums, late starts and extra values, in any order.

use holocert::checker::{Limits, Verdict};
use malachite::Integer;
use malachite::base::num::arithmetic::traits::Pow;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const NAMES: [&str; 4] = ["b", "a", "d", "c"];
/// Terms are compared below this index, which is past every start.
const END: i64 = 24;

/// How a clause uses the sequence `source`, at `lag` before its own index.
#[derive(Clone, Copy, Debug)]
enum Form {
    Plain,
    /// Inside a sum over k from this bound to n, which is empty at first.
    Sum(i64),
    /// Inside a product, which is empty for n < 1.
    Product,
    /// All its terms so far, added up.
    History,
}

#[derive(Clone, Copy, Debug)]
struct Use {
    source: usize,
    lag: i64,
    form: Form,
}

#[derive(Clone, Debug)]
struct Plan {
    uses: Vec<Use>,
    /// The clause gives the term at n + shift.
    shift: i64,
    /// The index of the first given value. A formula may have none.
    first_value: Option<i64>,
    /// A written range starts this much later than it could.
    delay: Option<i64>,
    extra_value: i64,
}

/// A sequence, with the start and the range that the documentation gives it.
#[derive(Clone, Debug)]
struct Sequence {
    plan: Plan,
    start: i64,
    from: i64,
}

impl Use {
    fn text(self, shift: i64, starts: &[i64]) -> String {
        let (name, offset) = (NAMES[self.source], shift - self.lag);
        let index = format!("n + ({offset})");
        match self.form {
            Form::Plain => format!("{name}({index})"),
            Form::Sum(low) => format!("sum(k={low}..n, {name}({index}))"),
            Form::Product => format!("product(k=n..floor((3*n - 1)/2), 0*{name}({index}) + 2)"),
            Form::History => format!("sum(k={}..{index}, {name}(k))", starts[self.source]),
        }
    }

    /// How many times the term at its index is used at n.
    fn count(self, n: i64) -> i64 {
        match self.form {
            Form::Plain => 1,
            Form::Sum(low) => (n - low + 1).max(0),
            Form::Product => (3 * n - 1).div_euclid(2) - n + 1,
            Form::History => 0,
        }
    }
}

/// The terms from each start to `END`, computed one index after the other.
fn terms(sequences: &[Sequence]) -> Vec<Vec<Integer>> {
    let mut terms = vec![vec![Integer::from(0); END as usize]; sequences.len()];
    for index in 0..END {
        for (own, Sequence { plan, start, from }) in sequences.iter().enumerate() {
            let n = index - plan.shift;
            let used = |used: &Use| {
                let (source, last) = (&terms[used.source], index - used.lag);
                match used.form {
                    Form::History => (0..=last).map(|k| &source[k as usize]).sum(),
                    Form::Product => Integer::from(2).pow(used.count(n) as u64),
                    _ => (0..used.count(n)).map(|_| &source[last as usize]).sum(),
                }
            };
            terms[own][index as usize] = match index {
                _ if index < *start => 0.into(),
                _ if n < *from => (7 + index).into(),
                _ => plan.uses.iter().map(used).sum::<Integer>() + Integer::from(n + 1),
            };
        }
    }
    terms
}

/// Sequences 1 and 2 may be coupled, and any may use itself and those before it.
fn settle(mut plans: Vec<Plan>, is_coupled: bool) -> Vec<Sequence> {
    for (own, plan) in plans.iter_mut().enumerate() {
        for used in &mut plan.uses {
            used.source %= own + 1;
            used.lag = used.lag.max(i64::from(used.source == own));
        }
    }
    if is_coupled {
        let lag = 1 + plans[1].extra_value % 2;
        plans[1].uses.push(Use {
            source: 2,
            lag,
            form: Form::Plain,
        });
        plans[2].uses.push(Use {
            source: 1,
            lag: lag - 1,
            form: Form::Plain,
        });
    }
    let is_formula = |own: usize, plan: &Plan| {
        let is_member = is_coupled && matches!(own, 1 | 2);
        plan.shift == 0 && !is_member && plan.uses.iter().all(|used| used.source != own)
    };
    // A recurrence starts at its first value, so every start but a formula's is known at once.
    let mut starts: Vec<i64> = plans
        .iter()
        .map(|plan| plan.first_value.unwrap_or(0))
        .collect();
    let mut sequences = vec![];
    for (own, plan) in plans.into_iter().enumerate() {
        let is_formula = is_formula(own, &plan);
        let lacks_a_term = |n: &i64| {
            let index = n + plan.shift;
            let is_missing =
                |used: &Use| used.count(*n) > 0 && index - used.lag < starts[used.source];
            !is_formula && index < starts[own] || plan.uses.iter().any(is_missing)
        };
        let natural = (0..END).rev().find(lacks_a_term).map_or(0, |n| n + 1);
        // A written range that names a term before the first value would start the sequence there.
        let own_lags = plan
            .uses
            .iter()
            .filter(|used| used.source == own)
            .map(|used| used.lag);
        let reach = own_lags
            .max()
            .map_or(0, |lag| starts[own] + lag - plan.shift);
        let from = plan
            .delay
            .map_or(natural, |delay| natural.max(reach) + delay);
        if is_formula {
            starts[own] = plan.first_value.map_or(from, |first| first.min(from));
        }
        sequences.push(Sequence {
            plan,
            start: starts[own],
            from,
        });
    }
    sequences
}

/// The last extra value is wrong by `error`.
fn clauses(sequences: &[Sequence], terms: &[Vec<Integer>], error: i32) -> Vec<String> {
    let starts: Vec<i64> = sequences.iter().map(|sequence| sequence.start).collect();
    let mut clauses = vec![];
    for (own, Sequence { plan, start, from }) in sequences.iter().enumerate() {
        let name = NAMES[own];
        let left = if plan.shift == 0 {
            format!("{name}(n)")
        } else {
            format!("{name}(n + 1)")
        };
        let uses: String = plan
            .uses
            .iter()
            .map(|used| used.text(plan.shift, &starts) + " + ")
            .collect();
        let range = plan
            .delay
            .map_or(String::new(), |_| format!(" for n >= {from}"));
        clauses.push(format!("{left} = {uses}n + 1{range}"));

        let forced = from + plan.shift;
        for index in (*start..forced).chain([*start]) {
            clauses.push(format!("{name}({index}) = {}", terms[own][index as usize]));
        }
        let extra = forced + plan.extra_value;
        let error = if own + 1 == sequences.len() { error } else { 0 };
        clauses.push(format!(
            "{name}({extra}) = {}",
            &terms[own][extra as usize] + Integer::from(error)
        ));
    }
    clauses
}

fn plan() -> impl Strategy<Value = Plan> {
    let form = prop_oneof![
        Just(Form::Plain),
        (1..4i64).prop_map(Form::Sum),
        Just(Form::Product),
        Just(Form::History)
    ];
    let used = (0..4usize, 0..3i64, form).prop_map(|(source, lag, form)| Use { source, lag, form });
    let uses = prop::collection::vec(used, 0..3);
    (
        uses,
        0..2i64,
        prop::option::of(0..3i64),
        prop::option::weighted(0.3, 0..2i64),
        0..3i64,
    )
        .prop_map(|(uses, shift, first_value, delay, extra_value)| Plan {
            uses,
            shift,
            first_value,
            delay,
            extra_value,
        })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(11),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_given_means_what_plain_evaluation_gives(
        plans in prop::collection::vec(plan(), 3..=4),
        is_coupled in any::<bool>(),
        places in prop::collection::vec(any::<u8>(), 64),
    ) {
        let sequences = settle(plans, is_coupled);
        let terms = terms(&sequences);
        let shuffled = |error| {
            let clauses = clauses(&sequences, &terms, error);
            let mut placed: Vec<_> = places.iter().cycle().zip(clauses).collect();
            placed.sort();
            Vec::from_iter(placed.into_iter().map(|(_, clause)| clause)).join("; ")
        };
        let given = shuffled(0);
        for (own, sequence) in sequences.iter().enumerate() {
            let (name, start) = (NAMES[own], sequence.start);
            let listed = (start..END).map(|i| format!("{name}({i})*3^{i}"));
            let total: Integer = (start..END)
                .map(|i| &terms[own][i as usize] * Integer::from(3).pow(i as u64))
                .sum();
            let claim = format!("{} = {total}", Vec::from_iter(listed).join(" + "));
            let decision = holocert::prove(&given, &claim, Limits::default())
                .map_err(|error| TestCaseError::fail(format!("{given}\n{error}")))?;
            let theorem = decision.theorem();
            let verdict = theorem.map(|theorem| theorem.verdict());
            prop_assert_eq!(verdict, Some(Verdict::Proved), "{}\n{:?}", given, decision.reason());
            let printed = theorem.unwrap().to_string();
            prop_assert!(printed.contains(&format!("{name} starts at {name}({start})")), "{printed}");
        }
        let contradiction = holocert::prove(&shuffled(1), "1 = 1", Limits::default()).err();
        prop_assert!(contradiction.is_some_and(|error| error.to_string().contains("contradictory")));
    }
}
