//! What the hypotheses of a Coq goal say about its integer variables.
//!
//! Whatever is shown here follows by linear arithmetic, so `lia` shows it too.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use malachite::{Integer, Rational};

use super::syntax::term::{Int, Range, Term, Values, fresh};
use crate::checker::arithmetic::elimination::{self, Least};
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::number;
use crate::checker::fault::Result;
use crate::checker::meaning::polyhedron::opposite;

/// `low <= high`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bound {
    pub low: Int,
    pub high: Int,
}

impl Bound {
    pub fn new(low: Int, high: Int) -> Bound {
        Bound { low, high }
    }

    pub fn natural(z: &Int) -> Bound {
        Bound::new(Int::number(0), z.clone())
    }

    /// `low < high`.
    pub fn strict(low: &Int, high: &Int) -> Bound {
        Bound::new(low.clone().shifted(1), high.clone())
    }

    pub fn n_from(first: i64) -> Bound {
        Bound::new(Int::number(first), Int::n())
    }

    pub fn with(&self, values: &Values) -> Bound {
        Bound::new(self.low.with(values), self.high.with(values))
    }

    /// The proposition that they all hold.
    pub fn all(bounds: &[Bound]) -> String {
        let each = bounds
            .iter()
            .map(|bound| format!("{} <= {}", bound.low, bound.high));
        match bounds {
            [] => "True".into(),
            _ => format!("({})%Z", Vec::from_iter(each).join(" /\\ ")),
        }
    }
}

#[derive(Clone, Default)]
pub struct Region {
    /// The integer variables of the goal.
    variables: BTreeSet<String>,
    bounds: Vec<Bound>,
    /// Variables that equal a form in the others.
    values: BTreeMap<String, Int>,
    /// Whether the bounds imply an equation that gives no variable a value.
    has_equation: bool,
    /// A floor is one more unknown of the forms, which is named by its text.
    floors: Rc<RefCell<BTreeMap<String, (Linear, Integer)>>>,
}

pub fn whole(value: &Rational) -> Integer {
    Integer::from_sign_and_abs(*value >= 0u32, value.to_numerator())
}

/// Building regions.
impl Region {
    pub fn new(variables: &[String], bounds: &[Bound]) -> Region {
        let variables = variables.iter().cloned().collect();
        Region {
            variables,
            bounds: bounds.to_vec(),
            ..Region::default()
        }
    }

    pub fn within(&self, bounds: impl IntoIterator<Item = Bound>) -> Region {
        let mut part = self.clone();
        part.bounds.extend(bounds);
        part
    }

    /// The part where a variable has this value.
    pub fn fixing(&self, variable: &str, value: Int) -> Region {
        let mut part = self.clone();
        part.values.insert(variable.to_string(), value);
        part
    }

    /// With one more variable, whose name is returned.
    pub fn extended(&self, name: &str) -> (Region, String) {
        let mut wider = self.clone();
        let name = fresh(name, &self.variables);
        wider.variables.insert(name.clone());
        (wider, name)
    }

    /// The region inside a sum, and the variable of the sum there.
    pub fn inside(&self, range: &Range) -> (Region, Int) {
        let (wider, name) = self.extended(&range.variable);
        let k = Int::Variable(name);
        let bounds = [
            Bound::new(range.low.clone(), k.clone()),
            Bound::new(k.clone(), range.high.clone()),
        ];
        (wider.within(bounds), k)
    }

    /// The same region, with a value for each variable that an implied equation gives one.
    pub fn solved(&self) -> Result<Region> {
        for form in self.constraints(&[]) {
            let is_unit = |(name, slope): &(&String, &Rational)| {
                self.variables.contains(*name) && (**slope == 1 || **slope == -1)
            };
            let has_floor = form
                .slopes
                .keys()
                .any(|name| !self.variables.contains(name));
            if !has_floor
                && let Some((name, slope)) = form.slopes.iter().find(is_unit)
                && self.shows(&form.times(-1))?
            {
                let value = Linear::variable(name).add(-slope, &form);
                return self.fixing(name, self.written(&value)).solved();
            }
        }
        let mut region = self.clone();
        for form in self
            .constraints(&[])
            .iter()
            .filter(|form| !form.is_constant())
        {
            region.has_equation |= self.shows(&form.times(-1))?;
        }
        Ok(region)
    }
}

/// Linear forms.
impl Region {
    pub fn form(&self, z: &Int) -> Option<Linear> {
        Some(match z {
            Int::Number(value) => Linear::number(value.clone()),
            Int::Variable(name) => match self.values.get(name) {
                Some(value) => self.form(value)?,
                None => Linear::variable(name),
            },
            Int::Neg(a) => self.form(a)?.times(-1),
            Int::Add(a, b) => self.form(a)?.add(1, &self.form(b)?),
            Int::Sub(a, b) => self.form(a)?.minus(&self.form(b)?),
            // A product is linear for lia only if a factor is a number as it is written.
            Int::Mul(a, b) if a.letters().is_empty() => self.form(b)?.times(self.form(a)?.constant),
            Int::Mul(a, b) if b.letters().is_empty() => self.form(a)?.times(self.form(b)?.constant),
            Int::Pow(a, exponent) if a.letters().is_empty() => {
                Linear::number(number::pow(&self.form(a)?.constant, &(*exponent).into()).ok()?)
            }
            Int::Mul(..) | Int::Pow(..) => return None,
            Int::Floor(a, divisor) => self.floor(&self.form(a)?, divisor)?,
        })
    }

    /// Takes the whole multiples out, so that floors which differ by a form share their unknown.
    fn floor(&self, above: &Linear, divisor: &Integer) -> Option<Linear> {
        let quotient = |value: &Rational| number::floor(&(value / Rational::from(divisor))).ok();
        let mut taken = Linear::number(quotient(&above.constant)?);
        for (name, slope) in &above.slopes {
            taken = taken.add(quotient(slope)?, &Linear::variable(name));
        }
        let rest = above.add(-divisor, &taken);
        if rest.is_constant() {
            return Some(taken);
        }
        let shared = rest
            .slopes
            .values()
            .try_fold(Rational::from(divisor), |shared, slope| {
                number::common_unit(&shared, slope)
            })
            .ok()?;
        if shared != 1u32 {
            let mut lowest = rest.times(number::inverse(&shared).ok()?);
            lowest.constant = number::floor(&lowest.constant).ok()?;
            return Some(taken.add(1, &self.floor(&lowest, &(divisor / whole(&shared)))?));
        }
        let name = Int::Floor(self.written(&rest).into(), divisor.clone()).argument();
        self.floors
            .borrow_mut()
            .insert(name.clone(), (rest, divisor.clone()));
        Some(taken.add(1, &Linear::variable(&name)))
    }

    /// The form of a rational number, which may have parameters.
    pub fn form_of_value(&self, term: &Term) -> Option<Linear> {
        let form = |term: &Term| self.form_of_value(term);
        let is_number = |form: &Linear| form.slopes.is_empty() && form.parameters.is_empty();
        Some(match term {
            Term::Int(z) => self.form(z)?,
            Term::Parameter(name) => Linear::parameter(name),
            Term::Neg(a) => form(a)?.times(-1),
            Term::Add(a, b) => form(a)?.add(1, &form(b)?),
            Term::Sub(a, b) => form(a)?.minus(&form(b)?),
            Term::Mul(a, b) => match (form(a)?, form(b)?) {
                (a, b) if is_number(&a) => b.times(a.constant),
                (a, b) if is_number(&b) => a.times(b.constant),
                _ => return None,
            },
            Term::Div(a, b) => {
                form(a)?.times(number::inverse(&form(b).filter(is_number)?.constant).ok()?)
            }
            _ => return None,
        })
    }

    /// The one way to write a form with integer coefficients.
    pub fn written(&self, form: &Linear) -> Int {
        let unknown = |name: &String| match self.floors.borrow().get(name) {
            Some((above, divisor)) => Int::Floor(self.written(above).into(), divisor.clone()),
            None => Int::variable(name),
        };
        let multiple = |(name, slope): (&String, &Rational)| match whole(slope) {
            slope if slope == 1 => unknown(name),
            slope => Int::number(slope) * unknown(name),
        };
        let constant = Int::number(whole(&form.constant));
        match form
            .slopes
            .iter()
            .map(multiple)
            .reduce(|sum, next| sum + next)
        {
            None => constant,
            Some(sum) if form.constant == 0u32 => sum,
            Some(sum) => sum + constant,
        }
    }

    /// An equal integer, which is the same for all that have the same form.
    pub fn canonical(&self, z: &Int) -> Int {
        self.form(z)
            .map_or_else(|| z.clone(), |form| self.written(&form))
    }

    pub fn constant(&self, z: &Int) -> Option<i64> {
        let form = self.form(z).filter(Linear::is_constant)?;
        i64::try_from(&form.constant).ok()
    }

    /// `high - low`, if that is a constant.
    pub fn distance(&self, low: &Int, high: &Int) -> Option<i64> {
        self.constant(&(high.clone() - low.clone()))
    }

    /// The value of each variable of a term, if all are constants and it has no parameter.
    pub fn closing(&self, term: &Term) -> Option<Values> {
        let value = |name: String| {
            let value = Int::number(self.constant(&Int::variable(&name))?);
            Some((name, value))
        };
        let integers = term
            .variables()
            .into_iter()
            .map(value)
            .collect::<Option<_>>()?;
        (!term.has_parameters()).then(|| Values {
            integers,
            ..Values::default()
        })
    }
}

/// Questions.
impl Region {
    /// The forms that are at least 0, with these, and with what holds of each floor in them.
    fn constraints(&self, further: &[Linear]) -> Vec<Linear> {
        let form = |bound: &Bound| self.form(&(bound.high.clone() - bound.low.clone()));
        let mut forms: Vec<Linear> = self.bounds.iter().filter_map(form).collect();
        forms.extend_from_slice(further);
        let (mut described, mut next) = (BTreeSet::new(), 0);
        while let Some(form) = forms.get(next).cloned() {
            for name in form.slopes.into_keys() {
                if let Some((above, divisor)) = self.floors.borrow().get(&name)
                    && described.insert(name.clone())
                {
                    let remainder = above.add(-divisor, &Linear::variable(&name));
                    forms.push(remainder.times(-1).plus(divisor).plus(-1));
                    forms.push(remainder);
                }
            }
            next += 1;
        }
        forms
    }

    pub fn is_empty(&self) -> Result<bool> {
        elimination::is_empty(&self.constraints(&[]))
    }

    /// Whether a form with integer coefficients is shown to be at least 0.
    fn shows(&self, form: &Linear) -> Result<bool> {
        elimination::is_empty(&self.constraints(&[opposite(form)]))
    }

    pub fn implies(&self, bound: &Bound) -> Result<bool> {
        match self.form(&(bound.high.clone() - bound.low.clone())) {
            Some(form) => self.shows(&form),
            None => Ok(false),
        }
    }

    pub fn is_natural(&self, z: &Int) -> Result<bool> {
        self.implies(&Bound::natural(z))
    }

    pub fn is_negative(&self, z: &Int) -> Result<bool> {
        self.implies(&Bound::new(z.clone(), Int::number(-1)))
    }

    pub fn is_zero(&self, form: &Linear) -> Result<bool> {
        if form.is_constant() {
            return Ok(form.constant == 0u32);
        }
        Ok(self.has_equation && self.shows(form)? && self.shows(&form.times(-1))?)
    }

    pub fn is_nonzero(&self, form: &Linear) -> Result<bool> {
        elimination::is_empty(&self.constraints(&[form.clone(), form.times(-1)]))
    }

    /// A number that an integer is never below.
    pub fn least(&self, z: &Int) -> Result<Option<i64>> {
        let Some(form) = self.form(z) else {
            return Ok(None);
        };
        Ok(match elimination::least(&form, &self.constraints(&[]))? {
            Least::At(value) => Some(value),
            Least::Empty | Least::Unknown => None,
        })
    }
}
