//! Drops the steps and citations that a proof does not need.
//!
//! No step is checked again for this. A rule rewrites only the sequences that it meets, so what a
//! step can need is read off its formulas.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::prover::Citations;
use crate::checker::fault::Result;
use crate::checker::language::certificate::{Instance, Step};
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::meaning::definition::Shape;
use crate::checker::rewrite::cited::Cited;
use crate::checker::rules::context::{Context, Fact};

/// The steps on which the conclusion rests, renumbered. The context has their facts. The
/// conclusion is the first fact that shows its claim, or else the last.
pub fn pruned(steps: &[Rc<Step>], mut context: Context) -> Result<Vec<Step>> {
    drop_facts_after_claim(&mut context);
    let proof = Proof::new(&steps[..context.facts.len()], &context);
    let mut pending = BTreeSet::from_iter(context.facts.len().checked_sub(1));
    let mut kept = BTreeMap::new();
    while let Some(position) = pending.pop_last() {
        let mut step = proof.trimmed(position)?;
        let needs = proof.needs(position, &mut step)?;
        pending.extend(needs.range(..position));
        kept.insert(position, step);
    }
    Ok(renumbered(kept))
}

fn drop_facts_after_claim(context: &mut Context) {
    let scope = context.claim.scope();
    while let Some(last) = context.facts.pop() {
        if !context.shows_claim(scope) {
            return context.facts.push(last);
        }
    }
}

struct Proof<'a> {
    steps: &'a [Rc<Step>],
    context: &'a Context,
    /// The position of the step that defines each new sequence.
    definers: BTreeMap<&'a str, usize>,
}

impl<'a> Proof<'a> {
    fn new(steps: &'a [Rc<Step>], context: &'a Context) -> Proof<'a> {
        let mut definers = BTreeMap::new();
        for (position, step) in steps.iter().enumerate() {
            if let Step::Define { definitions, .. } = &**step {
                let declarations = definitions.iter().flatten();
                definers.extend(declarations.map(|declared| (declared.name.as_str(), position)));
            }
        }
        Proof {
            steps,
            context,
            definers,
        }
    }

    /// A step that cites only what it can use, each fact where it first stands.
    fn trimmed(&self, position: usize) -> Result<Step> {
        let mut step = Step::clone(&self.steps[position]);
        if rules_of(&mut step).is_some_and(|rules| !rules.is_empty()) {
            let met = self.met_by(position)?;
            if let Some(rules) = rules_of(&mut step) {
                *rules = self.in_use(rules, met)?;
            }
        }
        for citation in citations(&mut step) {
            *citation = self.first_statement(citation);
        }
        if let Some(rules) = rules_of(&mut step) {
            let mut seen = BTreeSet::new();
            rules.retain(|citation| seen.insert(citation.clone()));
        }
        Ok(step)
    }

    /// The steps that a step cites, and those that define the sequences that it names.
    fn needs(&self, position: usize, step: &mut Step) -> Result<BTreeSet<usize>> {
        let stated = sides(&self.context.facts[position]);
        let mut names = BTreeSet::from_iter(stated.into_iter().flat_map(Expr::sequences));
        if let Step::Define { definitions, .. } = step {
            for declared in definitions.iter().flatten() {
                names.extend(self.context.sequences.definition(&declared.name)?.sources());
            }
        }
        let mut needs = BTreeSet::new();
        for citation in citations(step) {
            match position_of(citation) {
                Some(cited) => needs.extend([cited]),
                None => names.extend(citation.split(' ').next().map(String::from)),
            }
        }
        needs.extend(names.iter().filter_map(|name| self.definers.get(&**name)));
        Ok(needs)
    }

    /// The definition or the earliest step that says what a cited step says.
    fn first_statement(&self, citation: &str) -> String {
        let (Some(position), Ok(cited)) = (position_of(citation), self.context.cite(citation))
        else {
            return citation.into();
        };
        let says_as_much = |earlier: &String| {
            self.context.cite(earlier).is_ok_and(|earlier| {
                let (own, other) = (&cited.equation, &earlier.equation);
                earlier.subject == cited.subject
                    && (&other.left, &other.right) == (&own.left, &own.right)
                    && other.scope().covers(own.scope())
            })
        };
        let mut earlier = [cited.subject.clone()]
            .into_iter()
            .chain((0..position).map(citation_of));
        earlier.find(says_as_much).unwrap_or(citation.into())
    }

    /// The sequences that a step's rewriter meets before it applies any cited rule.
    fn met_by(&self, position: usize) -> Result<BTreeSet<String>> {
        let mut met = BTreeSet::new();
        let (step, fact) = (&*self.steps[position], &self.context.facts[position]);
        if let Step::Telescoping {
            antidifference, on, ..
        } = step
        {
            let stated = sides(fact);
            let parameters = BTreeSet::from_iter(stated.iter().flat_map(|side| side.parameters()));
            let antidifference = parse::expression(antidifference)?
                .with_parameters(&|name| parameters.contains(name));
            met.extend(self.met_in(&self.with_summands(stated[0], on))?);
            met.extend(self.met_in(&antidifference)?);
        } else {
            met.extend(self.met_in_fact(fact)?);
        }
        for Instance { of, .. } in instances(step) {
            met.extend(self.met_in_fact(&self.context.fact(of)?)?);
        }
        Ok(met)
    }

    /// A telescoped combination, with each sum replaced by its summand. The sums are written out
    /// on a region, and are otherwise terms of sequences.
    fn with_summands(&self, combination: &Expr, region: &str) -> Expr {
        let formula = |name| match &self.context.sequences.definition(name).ok()?.shape {
            Shape::Formula(formula) => Some(formula),
            _ => None,
        };
        let sum = match region {
            "" => combination.as_term().and_then(|(name, _)| formula(name)),
            _ => Some(combination),
        };
        match sum {
            Some(Expr::Sum(range)) => range.body.clone(),
            _ => combination.map(&mut |part| self.with_summands(part, region)),
        }
    }

    /// The rules for the sequences that are met, at first or by way of such a rule.
    fn in_use(&self, rules: &Citations, mut met: BTreeSet<String>) -> Result<Citations> {
        let mut idle = Vec::from_iter(rules.iter().zip(self.context.cite_all(rules)?));
        while let Some(found) = idle.iter().position(|rule| met.contains(&rule.1.subject)) {
            let (_, Cited { equation, .. }) = idle.swap_remove(found);
            met.extend(self.met_in_fact(&Fact::Equation(equation))?);
        }
        let is_used = |citation: &&String| idle.iter().all(|rule| rule.0 != *citation);
        Ok(rules.iter().filter(is_used).cloned().collect())
    }

    fn met_in_fact(&self, fact: &Fact) -> Result<BTreeSet<String>> {
        let mut met = BTreeSet::new();
        for side in sides(fact) {
            met.extend(self.met_in(side)?);
        }
        Ok(met)
    }

    /// The sequences that an expression names, or whose formulas it holds.
    fn met_in(&self, expr: &Expr) -> Result<BTreeSet<String>> {
        let mut met = expr.sequences();
        for node in expr.nodes() {
            let is_whole = matches!(node, Expr::Sum(_) | Expr::Product(_));
            let formula = if matches!(node, Expr::Call(function, _) if function == "reversion") {
                node.clone()
            } else if (is_whole || node.as_entry().is_some())
                && let [variable] = &Vec::from_iter(node.free_names())[..]
            {
                node.substitute(variable, &Expr::name("n"))?
            } else {
                continue;
            };
            let defined = self.context.sequences.defined_by(&formula)?;
            met.extend(defined.map(|(name, _)| name.to_string()));
        }
        Ok(met)
    }
}

fn sides(fact: &Fact) -> Vec<&Expr> {
    match fact {
        Fact::Equation(equation) => vec![&equation.left, &equation.right],
        Fact::OnRegion(fact) => vec![&fact.equation.left, &fact.equation.right],
        Fact::Integer { value, .. } => vec![value],
        Fact::Definitions => vec![],
    }
}

fn citation_of(position: usize) -> String {
    format!("step {}", position + 1)
}

/// `None` for a citation of a definition.
fn position_of(citation: &str) -> Option<usize> {
    let number: usize = citation.strip_prefix("step ")?.parse().ok()?;
    number.checked_sub(1)
}

fn renumbered(kept: BTreeMap<usize, Step>) -> Vec<Step> {
    let positions: BTreeMap<usize, usize> = kept.keys().copied().zip(0..).collect();
    let mut steps = Vec::from_iter(kept.into_values());
    for citation in steps.iter_mut().flat_map(citations) {
        if let Some(&position) = position_of(citation).and_then(|old| positions.get(&old)) {
            *citation = citation_of(position);
        }
    }
    steps
}

/// The citations that a step uses as rules for rewriting.
fn rules_of(step: &mut Step) -> Option<&mut Citations> {
    match step {
        Step::Closure { using, .. }
        | Step::Induction { using, .. }
        | Step::Uniqueness { using, .. }
        | Step::Series { using, .. }
        | Step::Telescoping { using, .. }
        | Step::RegionInduction { using, .. } => Some(using),
        _ => None,
    }
}

fn instances(step: &Step) -> Vec<&Instance> {
    match step {
        Step::Telescoping { solving, .. } => solving.iter().flatten().collect(),
        Step::RegionInduction { solving, edges, .. } => {
            let on_edges = edges.iter().flat_map(|edge| &edge.solving);
            solving.iter().chain(on_edges).collect()
        }
        _ => vec![],
    }
}

/// Every citation in a step.
fn citations(step: &mut Step) -> Vec<&mut String> {
    match step {
        Step::Closure { using, .. }
        | Step::Induction { using, .. }
        | Step::Uniqueness { using, .. }
        | Step::Series { using, .. }
        | Step::OrderBound { using, .. } => using.iter_mut().collect(),
        Step::SameRecurrence { of, .. }
        | Step::Coefficients { of, .. }
        | Step::Resultant { of, .. }
        | Step::Reversion { of, .. } => vec![of],
        Step::Integrality { of, using } | Step::IntegerFormula { of, using, .. } => {
            using.iter_mut().chain([of]).collect()
        }
        Step::Telescoping { using, solving, .. } => {
            let solved = solving.iter_mut().flatten().map(|solved| &mut solved.of);
            using.iter_mut().chain(solved).collect()
        }
        Step::Cases { cases, .. } => cases.iter_mut().map(|case| &mut case.of).collect(),
        Step::RegionInduction {
            using,
            solving,
            edges,
            cases,
            ..
        } => {
            let on_edges = edges.iter_mut().flat_map(|edge| &mut edge.solving);
            let solved = solving.iter_mut().chain(on_edges);
            let mut all = Vec::from_iter(using);
            all.extend(solved.map(|solved| &mut solved.of));
            all.extend(cases.iter_mut().map(|case| &mut case.of));
            all
        }
        Step::Define { .. }
        | Step::AssumeAlgebraic { .. }
        | Step::Convolution { .. }
        | Step::Residues { .. }
        | Step::Counterexample { .. }
        | Step::CounterexampleAt { .. }
        | Step::Fits { .. }
        | Step::Identity => vec![],
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::checker::language::file;
    use crate::checker::rules::steps::apply;
    use crate::prove::statement::Statement;

    fn proof(steps: &str) -> Vec<Step> {
        let text =
            format!("(version: 2, given: \"\", claim: \"\", verdict: proved, proof: [{steps}])");
        file::read(&text).unwrap().proof
    }

    #[test]
    fn what_nothing_needs_is_dropped() {
        let given = parse::given("a(n) = 2*b(n); b(n) = 2^n; c(n) = n!").unwrap();
        let claim = parse::claim("a(n + 2) = 4*a(n)").unwrap();
        let mut context = Statement::new(&given, &claim).unwrap().context().unwrap();
        let steps = proof(
            r#"
            Define(clauses: "r(n) = n", definitions: [[(name: "r", shape: Formula(clause: 1), start: 0)]]),
            Closure(shows: "r(n + 1) = r(n) + 1", using: ["r"], period: 1),
            Closure(shows: "b(n) = 2^n for n >= 3", using: ["b"], period: 1),
            Closure(shows: "a(n + 1) = 2*a(n)", using: ["a", "step 3", "c"], period: 1),
            Closure(shows: "a(n + 1) = 2*a(n)", using: ["step 4"], period: 1),
            Closure(shows: "a(n + 2) = 4*a(n)", using: ["step 2", "step 5"], period: 1),
            Closure(shows: "c(n + 1) = (n + 1)*c(n)", using: ["c"], period: 1),
            "#,
        );
        for step in &steps {
            apply(&mut context, step).unwrap();
        }
        let needed = proof(
            r#"
            Closure(shows: "a(n + 1) = 2*a(n)", using: ["a", "b"], period: 1),
            Closure(shows: "a(n + 2) = 4*a(n)", using: ["step 1"], period: 1),
            "#,
        );
        let steps = Vec::from_iter(steps.into_iter().map(Rc::new));
        assert_eq!(pruned(&steps, context).unwrap(), needed);
    }
}
