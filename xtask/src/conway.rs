//! Derives the Conway polynomials over F2 from their definition: the least primitive polynomial
//! of each degree whose root has a norm, in every subfield, that is a root of that subfield's.

const MAX_DEGREE: u32 = 20;

/// A polynomial over F2, with the coefficient of x^i in bit i.
type Binary = u32;

pub(crate) fn source() -> String {
    let mut found: Vec<Binary> = Vec::new();
    for degree in 1..=MAX_DEGREE {
        let next = (1 << degree..2 << degree)
            .find(|&modulus| is_primitive(modulus) && is_compatible(modulus, &found))
            .expect("a Conway polynomial exists for every degree");
        found.push(next);
    }
    let rows: String = (1..)
        .zip(&found)
        .map(|(degree, polynomial)| format!("    {polynomial:#08x}, // GF(2^{degree})\n"))
        .collect();
    format!(
        "//! Written by `cargo xtask codegen`.\n\n\
         /// The Conway polynomial of degree s is at index s − 1; bit i is the coefficient of x^i.\n\
         pub(crate) const CONWAY: [u32; {MAX_DEGREE}] = [\n{rows}];\n"
    )
}

fn is_primitive(modulus: Binary) -> bool {
    let order: u32 = (1 << modulus.ilog2()) - 1;
    power_of_x(order, modulus) == 1
        && (1..order).filter(|&k| order.is_multiple_of(k)).all(|k| power_of_x(k, modulus) != 1)
}

fn is_compatible(modulus: Binary, smaller: &[Binary]) -> bool {
    let degree = modulus.ilog2();
    smaller.iter().filter(|sub| degree.is_multiple_of(sub.ilog2())).all(|&sub| {
        let norm = power_of_x(((1 << degree) - 1) / ((1 << sub.ilog2()) - 1), modulus);
        bits(sub).fold(0, |value, bit| multiply(value, norm, modulus) ^ bit) == 0
    })
}

fn power_of_x(exponent: u32, modulus: Binary) -> Binary {
    bits(exponent)
        .fold(1, |power, bit| multiply(multiply(power, power, modulus), 1 << bit, modulus))
}

fn multiply(reduced: Binary, factor: Binary, modulus: Binary) -> Binary {
    bits(factor).fold(0, |product, bit| {
        let doubled = product << 1;
        doubled.min(doubled ^ modulus) ^ (reduced * bit)
    })
}

/// The binary digits, highest first.
fn bits(value: u32) -> impl Iterator<Item = u32> {
    (0..u32::BITS - value.leading_zeros()).rev().map(move |i| value >> i & 1)
}
