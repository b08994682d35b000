//! Goppa codes, against SageMath and against the sum that defines them.

use hamming_codes::f4::{Element, F4, Field, Polynomial, Vector};
use hamming_codes::{AdditiveCode, Component};

use crate::support::{code, pivots, some_codeword, vector};

#[test]
fn binary_codes_made_by_sage() {
    let rows: Vec<serde_json::Value> =
        serde_json::from_str(include_str!("../data/sage-goppa.json")).unwrap();
    assert_eq!(rows.len(), 2);
    for row in rows {
        let g: Vec<String> = row["g"].as_array().unwrap().iter().map(|c| c.to_string()).collect();
        let spec = format!("binary-goppa:{},m={},poly={}", g.len() - 1, row["m"], g.join("+"));
        let code = code(&spec, 1 << row["m"].as_u64().unwrap());
        assert_eq!(code.bits() as u64, 2 * row["dimension"].as_u64().unwrap());
        for word in row["codewords"].as_array().unwrap() {
            let word = vector(word.as_str().unwrap());
            assert!(F4::NONZERO.iter().all(|&factor| code.contains(&word.scaled(factor))));
        }
    }
}

/// The polynomials were computed apart, in Python, with PARI's test of irreducibility.
#[test]
fn default_fields_and_polynomials_never_change() {
    for (spec, length, options) in [
        ("goppa:1", 15, "m=2,poly=15+1"),
        ("goppa:1", 16, "m=3,poly=47+1"),
        ("goppa:3", 4, "m=1,poly=1+0+3+1"),
        ("goppa:2", 16, "m=2,poly=1+12+1"),
        ("goppa:6", 64, "m=3,poly=47+52+15+44+27+42+1"),
        ("goppa:16", 256, "m=4,poly=201+24+169+178+73+162+73+67+153+179+82+38+72+160+9+145+1"),
        ("binary-goppa:2", 32, "m=5,poly=15+20+1"),
        ("binary-goppa:6", 128, "m=7,poly=97+60+67+38+9+118+1"),
        ("wild-goppa:4", 64, "m=3,poly=41+59+0+16+1"),
    ] {
        assert_eq!(code(spec, length).to_string(), format!("{spec},length={length},{options}"));
    }
    assert!(code("goppa:3,m=10", 40).to_string().ends_with("poly=340705+437052+625347+1"));
}

/// Σ cᵢ/(x − aᵢ) modulo a power of G, for a code whose spec names G.
struct DefiningSum {
    field: &'static Field,
    inverses: Vec<Polynomial>,
    is_binary: bool,
}

impl DefiningSum {
    fn new(code: &Component, power: usize) -> Self {
        let spec = code.to_string();
        let option = |name: &str| spec.split(',').find_map(|part| part.strip_prefix(name)).unwrap();
        let is_binary = spec.starts_with("binary");
        let m: u32 = option("m=").parse().unwrap();
        let field = Field::of_degree(if is_binary { m } else { 2 * m }).unwrap();
        let coefficients = option("poly=").split('+').map(|c| field.element(c.parse().unwrap()));
        let g = Polynomial::new(field, coefficients.flatten());
        let modulus = (1..power).fold(g.clone(), |product, _| &product * &g);
        // The modulus is q·(x − a) + r, so the inverse of x − a is q/r.
        let inverse = |a: Element| {
            let (quotient, remainder) = modulus.div_rem(&Polynomial::from_roots(field, [a]))?;
            Some(quotient.div_rem(&remainder)?.0)
        };
        let inverses = field.elements().filter_map(inverse).take(code.length()).collect();
        Self { field, inverses, is_binary }
    }

    /// The sum's coefficients as bits. A binary code has one sum for each bit plane.
    fn of(&self, word: &Vector) -> Vec<bool> {
        let sum = |symbol: &dyn Fn(F4) -> F4| {
            let mut sum = vec![Element::ZERO; self.inverses[0].coefficients().len()];
            for (c, inverse) in word.iter().zip(&self.inverses) {
                for (total, &term) in sum.iter_mut().zip(inverse.coefficients()) {
                    *total += self.field.mul(self.field.embed(symbol(c)).unwrap(), term);
                }
            }
            sum
        };
        let plane = |bit: u8| sum(&|c| F4::ALL[usize::from(c.digit() >> bit & 1)]);
        let sums = if self.is_binary { [plane(0), plane(1)].concat() } else { sum(&|c| c) };
        let bits = |c: Element| (0..self.field.degree()).map(move |bit| c.bits() >> bit & 1 == 1);
        sums.into_iter().flat_map(bits).collect()
    }
}

#[test]
fn the_code_is_the_kernel_of_the_defining_sum() {
    for (spec, length, power, distance) in [
        ("goppa:1", 15, 1, 2),
        ("goppa:3", 16, 1, 4),
        ("goppa:5", 50, 1, 6),
        ("goppa:4,m=4", 70, 1, 5),
        ("goppa:2,poly=2+11+2", 16, 1, 3),
        ("binary-goppa:1", 31, 1, 3),
        ("binary-goppa:3", 32, 1, 7),
        ("binary-goppa:6", 64, 1, 13),
        ("wild-goppa:1", 15, 3, 5),
        ("wild-goppa:4", 64, 3, 17),
    ] {
        let code = code(spec, length);
        let sum = DefiningSum::new(&code, power);
        let unit = |at: usize, value: F4| {
            (0..length).map(|i| if i == at { value } else { F4::ZERO }).collect::<Vector>()
        };
        let units = || (0..length).flat_map(|at| [unit(at, F4::ONE), unit(at, F4::OMEGA)]);
        let rank = pivots(units().map(|unit| sum.of(&unit)).collect()).len();
        assert_eq!((code.bits(), code.distance()), (2 * length - rank, Some(distance)), "{code}");
        let near = units().map(|unit| &unit + &some_codeword(&code));
        for word in code.basis().into_iter().chain(near) {
            assert_eq!(code.contains(&word), !sum.of(&word).contains(&true), "{code}: {word}");
        }
    }
}
