//! The alternant decoder as the textbooks give it (Sugiyama, Kasahara, Hirasawa and Namekawa,
//! 1975). It is written for reading, and is the oracle that the fast decoder is tested against.

use gf2m::{Element, Polynomial};

use crate::algebra::alternant::Alternant;

/// The error over the checks' own field that has the word's syndromes, and 2e + s ≤ r.
///
/// With the syndromes in falling order, S(x) = Σ Sⱼ·x^(r−1−j), the polynomial σ whose roots are
/// the damaged locators satisfies σ·S = ω·xʳ + (a remainder of lower degree than σ).
pub(crate) fn find_error(
    code: &Alternant,
    word: &[Element],
    erased: &[usize],
) -> Option<Vec<Element>> {
    if erased.len() > code.syndromes {
        return None;
    }
    let (field, r) = (code.field, code.syndromes);
    let constant = |value: Element| Polynomial::new(field, [value]);
    let x_to_the_r = Polynomial::from_roots(field, vec![Element::ZERO; r]);
    let received = syndromes(code, word);
    let falling = Polynomial::new(field, received.iter().rev().copied());
    let erased_locators = erased.iter().map(|&at| code.locators[at]);
    let erasure_locator = Polynomial::from_roots(field, erased_locators);

    // Euclid's algorithm, until the remainder falls below its cofactor.
    let mut older = (x_to_the_r.clone(), constant(Element::ZERO));
    let mut newer = ((&falling * &erasure_locator).div_rem(&x_to_the_r)?.1, erasure_locator);
    while newer.0.degree() >= newer.1.degree() {
        let (quotient, remainder) = older.0.div_rem(&newer.0)?;
        let minus_quotient = &quotient * &constant(field.neg(Element::ONE));
        let cofactor = &older.1 + &(&minus_quotient * &newer.1);
        older = std::mem::replace(&mut newer, (remainder, cofactor));
    }
    let locator = newer.1;
    let evaluator = (&locator * &falling).div_rem(&x_to_the_r)?.0;

    // Forney's formula.
    let derivative = locator.derivative();
    let value = |(&x, &multiplier): (&Element, &Element)| {
        if locator.evaluate(x) != Element::ZERO {
            return Some(Element::ZERO);
        }
        field.div(evaluator.evaluate(x), field.mul(derivative.evaluate(x), multiplier))
    };
    let error: Vec<Element> =
        code.locators.iter().zip(&code.multipliers).map(value).collect::<Option<_>>()?;
    let is_error = |at: &usize| error[*at] != Element::ZERO && !erased.contains(at);
    let damage = 2 * (0..error.len()).filter(is_error).count() + erased.len();
    (syndromes(code, &error) == received && damage <= r).then_some(error)
}

fn syndromes(code: &Alternant, word: &[Element]) -> Vec<Element> {
    let mut syndromes = vec![Element::ZERO; code.syndromes];
    for (position, &symbol) in word.iter().enumerate() {
        let mut term = code.field.mul(symbol, code.multipliers[position]);
        for syndrome in &mut syndromes {
            *syndrome = code.field.add(*syndrome, term);
            term = code.field.mul(term, code.locators[position]);
        }
    }
    syndromes
}
