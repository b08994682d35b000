//! The released API of this crate, by its old paths and with its old types. Most of it now lives in
//! `gf2m`, where cargo-semver-checks cannot follow it.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;

use f4::{Backend, BitSlice, BitVec, Element, Error, F4, Field, Polynomial, Support, Vector};

fn is_plain<T: Debug + Eq + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
fn is_value<T: Clone + Default + Hash>() {}
fn is_element<T: Copy + Ord + Add<Output = T> + AddAssign + Sum>() {}
fn is_scalar<T: Sub<Output = T> + Mul<Output = T> + MulAssign + Neg<Output = T> + Display>() {}
fn is_text<T: Display + FromStr<Err = Error>>() {}
fn is_error<T: std::error::Error + Clone>() {}

const _: [fn(); 17] = [
    is_plain::<(Backend, Element, Error, F4, Field, Polynomial, Support, Vector)>,
    is_value::<Element>,
    is_value::<F4>,
    is_value::<Support>,
    is_value::<Vector>,
    is_element::<Element>,
    is_element::<F4>,
    is_scalar::<F4>,
    is_text::<Backend>,
    is_text::<Vector>,
    is_error::<Error>,
    || _ = const { (F4::from_digit(1), F4::ONE.digit(), F4::ONE.conjugate(), F4::ONE.inverse()) },
    || _ = const { (F4::ALL, F4::NONZERO, F4::ZERO, F4::OMEGA, F4::OMEGA_SQUARED) },
    || _ = const { (Element::ZERO.bits(), Element::ONE, Backend::PORTABLE) },
    || _ = Support::from(BitVec::new().as_bitslice() as &BitSlice).as_bits(),
    #[cfg(target_pointer_width = "64")]
    || _ = <f4::bitvec::vec::BitVec<u64> as Into<BitVec>>::into,
    || _ = (<F4 as num_traits::Zero>::zero(), <F4 as num_traits::One>::one()),
];

#[test]
fn fields_and_polynomials_keep_their_signatures() {
    let field: &'static Field = Field::of_degree(4_u32).unwrap();
    let g: Element = field.exp(1_usize);
    assert_eq!((field.degree(), field.order(), Field::MAX_DEGREE), (4_u32, 15_usize, 20_u32));
    assert_eq!(
        (field.element(2_u32), field.elements().nth(2), field.log(g)),
        (Some(g), Some(g), Some(1_usize))
    );
    assert_eq!(field.div(field.mul(g, g), field.pow(g, 1_usize)), Some(g));
    assert_eq!(field.embed(F4::OMEGA), field.root_of_unity(3_usize));
    assert_eq!(field.restrict(Element::ONE), Some(F4::ONE));

    let linear: Polynomial = Polynomial::from_roots(field, [g]);
    let square = &linear * &linear.clone();
    assert_eq!((linear.field(), linear.coefficients()), (field, &[g, Element::ONE][..]));
    assert_eq!(square.div_rem(&linear), Some((square.gcd(&linear), &square + &square)));
    assert_eq!((square.derivative().degree(), square.evaluate(g)), (None, Element::ZERO));
    assert!(Polynomial::new(field, [g, g]).is_irreducible());
}

#[test]
fn vectors_and_supports_keep_their_signatures() {
    let mut vector: Vector = [F4::ONE].into_iter().collect::<Vector>().resized(2);
    vector.set(1, vector.get(0));
    vector.add_scaled(F4::OMEGA, &vector.scaled(F4::ONE));
    vector += &(&Vector::zeros(2) + &Vector::zeros(2));
    assert_eq!((vector.len(), vector.is_empty(), vector.weight()), (2, false, 2));
    assert_eq!((vector.iter().len(), vector.iter().next_back()), (2, Some(F4::OMEGA_SQUARED)));

    let mut support: Support = vector.support();
    support.remove(0);
    assert_eq!((support.length(), support.count(), support.contains(1)), (2, 1, true));
    support.clear();
    assert_eq!(support, Support::empty(2));
    support.insert(0);
    assert!(support.iter().eq(Support::from_positions(2, [0]).iter()));
}

#[test]
fn errors_and_back_ends_keep_their_names() {
    assert!(matches!("4".parse::<Vector>(), Err(Error::BadDigit { position: 0, found: '4', .. })));
    assert!(matches!(Field::of_degree(21), Err(Error::FieldDegree { degree: 21, .. })));
    let Err(Error::NoSuchBackend { name, available, .. }) = "x".parse::<Backend>() else {
        panic!()
    };
    assert!(name == "x" && available.starts_with("portable"));
    assert_eq!(Backend::available().last(), Some(Backend::default()));
}
