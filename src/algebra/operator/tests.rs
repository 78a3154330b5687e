use proptest::prelude::*;

use super::*;
use crate::algebra::linear::kernel::primitive;
use crate::algebra::modular::random::Random;
use crate::algebra::testing::{config, field};

fn ring() -> impl Strategy<Value = Ring> {
    (
        field(),
        prop_oneof![Just(Action::Derivation), Just(Action::Shift)],
    )
        .prop_map(|(field, action)| Ring { field, action })
}

fn operator(ring: Ring, (order, degree, seed): (usize, usize, u64)) -> Vec<Poly> {
    let mut random = Random(seed);
    let mut operator: Vec<Poly> = (0..=order)
        .map(|_| random.residues(ring.field, degree + 1))
        .collect();
    operator[order][degree] = 1;
    trimmed(operator)
}

fn shape(order: usize, degree: usize) -> impl Strategy<Value = (usize, usize, u64)> {
    (0..=order, 0..=degree, any::<u64>())
}

fn divides(ring: Ring, divisor: &[Poly], a: &[Poly]) -> bool {
    a.len() >= divisor.len()
        && ring.divide(a, divisor)[..divisor.len() - 1]
            .iter()
            .all(Vec::is_empty)
}

proptest! {
    #![proptest_config(config(80))]

    #[test]
    fn every_product_agrees_with_the_plain_one(
        ring in ring(),
        a in shape(20, 20),
        b in shape(20, 20),
    ) {
        let (a, b) = (operator(ring, a), operator(ring, b));
        let expected = ring.term_by_term(&a, &b);
        prop_assert_eq!(&ring.product(&a, &b), &expected);
        match (ring.action, ring.field.modulus() > 100) {
            (Action::Shift, true) => prop_assert_eq!(ring.by_values(&a, &b), expected),
            (Action::Shift, false) => {}
            (Action::Derivation, large) => {
                prop_assert_eq!(&ring.by_leibniz(&a, &b), &expected);
                prop_assert!(!large || ring.by_action_on_powers(&a, &b) == expected);
            }
        }
    }

    #[test]
    fn a_shift_moves_the_values(field in field(), length in 0usize..400, seed: u64) {
        let (a, point) = (
            Random(seed).residues(field, length),
            Random(!seed).residue(field),
        );
        prop_assert_eq!(
            poly::evaluate(field, &shifted(field, &a), point),
            poly::evaluate(field, &a, field.add(point, 1))
        );
    }

    #[test]
    fn division_multiplies_back(ring in ring(), a in shape(4, 3), b in shape(3, 3)) {
        let (a, b) = (operator(ring, (a.0 + b.0, a.1, a.2)), operator(ring, b));
        let parts = ring.divide(&a, &b);
        let mut sum = ring.term_by_term(&parts[b.len() - 1..a.len()], &b);
        ring.add_multiple(&mut sum, &[1], &parts[..b.len() - 1]);
        prop_assert_eq!(sum, ring.term_by_term(&parts[a.len()..], &a));
    }

    #[test]
    fn the_orders_of_gcrd_and_lclm_add_up(
        ring in ring(),
        a in shape(3, 2),
        b in shape(3, 2),
        common in shape(2, 2),
    ) {
        let common = operator(ring, common);
        let [a, b] = [a, b].map(|factor| ring.term_by_term(&operator(ring, factor), &common));
        let (divisor, multiple) = (ring.gcrd(&a, &b), ring.lclm(&a, &b));
        prop_assert!(
            divides(ring, &common, &divisor)
                && divides(ring, &divisor, &a)
                && divides(ring, &divisor, &b)
        );
        prop_assert!(divides(ring, &a, &multiple) && divides(ring, &b, &multiple));
        prop_assert_eq!(divisor.len() + multiple.len(), a.len() + b.len());
    }

    #[test]
    fn the_symmetric_product_distributes_over_lclm(
        ring in ring(),
        a in shape(2, 1),
        b in shape(1, 1),
        c in shape(2, 1),
    ) {
        let [a, b, c] = [a, b, c].map(|shape| operator(ring, shape));
        let separately = ring.lclm(
            &ring.symmetric_product(&a, &c),
            &ring.symmetric_product(&b, &c),
        );
        prop_assert_eq!(ring.symmetric_product(&ring.lclm(&a, &b), &c), separately);
        let constants = [
            if ring.action == Action::Shift {
                vec![ring.field.neg(1)]
            } else {
                vec![]
            },
            vec![1],
        ];
        prop_assert_eq!(
            ring.symmetric_product(&a, &constants),
            primitive(ring.field, &a)
        );
    }
}
