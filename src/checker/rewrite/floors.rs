//! Floors, as fractions on a region.

use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::number;
use crate::checker::arithmetic::polynomial::{self, rational_value};
use crate::checker::fault::Result;

/// floor(q + c) is q + floor(c), where q is a polynomial in n or a linear form whose values are
/// integers. `form` is the value as a linear form with integer slopes, if it is one.
pub fn floor(value: &Fraction, form: Option<&Linear>) -> Result<Option<Fraction>> {
    let c = match (form, value.as_polynomial()?) {
        (Some(form), _) if form.parameters.is_empty() => form.constant.clone(),
        (_, Some(p)) => {
            let c = rational_value(&p, 0)?;
            if !polynomial::is_integer_valued(&polynomial::add(&p, &(-&c).into())?)? {
                return Ok(None);
            }
            c
        }
        _ => return Ok(None),
    };
    let q = value.sub(&Fraction::constant(c.clone()))?;
    q.add(&Fraction::constant(number::floor(&c)?)).map(Some)
}
