//! GF(q^m) as a space over GF(q), for every q^m up to 2⁶⁴.

use std::fmt;
use std::sync::OnceLock;

use crate::carryless::Modulus;
use crate::linear_map::LinearMap;
use crate::odd::OddField;
use crate::prime_map::PrimeMap;
use crate::prime_power::PrimePower;
use crate::short_logs::ShortLogs;
use crate::{Backend, Error, Field, Symbol};

const MAX_BITS: usize = Extension::MAX_BITS as usize;

/// The field GF(q^m) over its subfield GF(q), where q is a power of a prime p below 256.
///
/// Both stand on their Conway polynomials. Its elements are [`Symbol`]s, and its methods may panic,
/// or give any symbol, if given one that only a larger field has. It is a handle to tables that are built once.
///
/// ```
/// use gf2m::{Extension, Symbol};
///
/// let field = Extension::new(4, 2)?; // GF(16) over GF(4).
/// let g = field.generator();
/// assert_eq!(field.pow(g, 4), Symbol(0b0011));
/// assert_eq!(field.frobenius(g, 1), field.pow(g, 4));
///
/// // g² = ω + g, and ω is the integer 2 in GF(4).
/// let square = field.mul(g, g);
/// assert_eq!([field.coordinate(square, 0), field.coordinate(square, 1)], [2, 1]);
///
/// let ternary = Extension::new(3, 2)?; // In GF(9), the symbol 5 is 2 + g.
/// assert_eq!(ternary.add(Symbol(5), Symbol(5)), Symbol(7));
/// assert_eq!(ternary.neg(Symbol(5)), Symbol(7));
/// # Ok::<(), gf2m::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Extension {
    /// The sizes q and q^m.
    base: PrimePower,
    size: PrimePower,
    q: u64,
    order: u64,
    bits: u32,
    symbol_bytes: u32,
    backend: Backend,
    product: Product,
    /// In characteristic 2, entry k is x ↦ x^(2ᵏ).
    squarings: &'static [LinearMap],
    /// `None` over a prime field, where a symbol's digits are its coordinates.
    basis: Option<&'static Basis>,
}

#[derive(Clone, Copy)]
enum Product {
    /// Up to 16 bits, tables stay in the cache and beat carry-less products.
    Logarithms(ShortLogs),
    Carryless(Modulus),
    Odd(&'static OddField),
}

/// To and from the coordinates x_c in the basis 1, g, …, g^(m−1), as the integer Σ x_c·q^c.
struct Basis {
    combine: PrimeMap,
    coordinates: PrimeMap,
    embed: PrimeMap,
}

impl Extension {
    /// The most bits that a symbol can have.
    pub const MAX_BITS: u32 = u64::BITS;

    /// GF(`q`^`degree`) over GF(`q`).
    ///
    /// # Errors
    /// If q is not a power of a prime below 256, the degree is 0, or there are over 2⁶⁴ elements.
    pub fn new(q: u64, degree: usize) -> Result<Self, Error> {
        static SQUARINGS: [OnceLock<Vec<LinearMap>>; MAX_BITS] = [const { OnceLock::new() }; _];
        type Slots = Vec<OnceLock<Box<Basis>>>;
        /// By p, by the degree of the field over GF(p), and by that of GF(q).
        static BASES: [OnceLock<Vec<Slots>>; 128] = [const { OnceLock::new() }; _];

        let sizes = PrimePower::of(q).and_then(|base| Some((base, base.extended(degree)?)));
        let (base, size) = sizes.ok_or(Error::NoSuchExtension { q, degree })?;
        let (order, index, backend) = (size.order(), size.degree as usize - 1, Backend::default());
        let bits = order.ilog2() + 1;
        let product = if size.p != 2 {
            Product::Odd(OddField::of(size))
        } else if bits <= ShortLogs::MAX_BITS {
            Product::Logarithms(ShortLogs::of(Field::of_degree(bits)?))
        } else {
            Product::Carryless(Modulus::new(bits, backend))
        };
        let symbol_bytes = bits.div_ceil(8).next_power_of_two();
        let mut field = Self {
            base,
            size,
            q,
            order,
            bits,
            symbol_bytes,
            backend,
            product,
            squarings: &[],
            basis: None,
        };
        if size.p == 2 {
            field.squarings = SQUARINGS[index].get_or_init(|| field.tabulate_squarings());
        }
        if base.degree > 1 {
            let slots = |count: usize| (0..=count).map(|_| OnceLock::new()).collect();
            let bases = BASES[(size.p as usize - 1) / 2]
                .get_or_init(|| (1..=MAX_BITS).map(slots).collect());
            field.basis = Some(
                bases[index][base.degree as usize].get_or_init(|| field.tabulate_basis().into()),
            );
        }
        Ok(field)
    }

    fn tabulate_squarings(&self) -> Vec<LinearMap> {
        let bits: Vec<Symbol> = (0..self.bits()).map(|bit| Symbol(1 << bit)).collect();
        let squared = |all: &Vec<Symbol>| Some(all.iter().map(|&x| self.mul(x, x)).collect());
        let images = std::iter::successors(Some(bits), squared).take(self.bits() as usize);
        images.map(|images| LinearMap::new(&images)).collect()
    }

    fn tabulate_basis(&self) -> Basis {
        let base = self.subfield_basis(self.base.degree);
        let powers = self.powers(self.generator()).take(self.degree());
        let images: Vec<Symbol> =
            powers.flat_map(|power| base.iter().map(move |&unit| self.mul(unit, power))).collect();
        Basis {
            combine: PrimeMap::new(self, &images),
            coordinates: PrimeMap::inverting(self, &images),
            embed: PrimeMap::new(self, &base),
        }
    }

    /// The images of the powers of the generator of GF(p^`degree`). Conway's polynomials are chosen so
    /// that it is g^((pⁿ − 1)/(p^degree − 1)).
    pub(crate) fn subfield_basis(&self, degree: u32) -> Vec<Symbol> {
        let exponent = self.order / PrimePower { degree, ..self.size }.order();
        self.powers(self.pow(self.generator(), exponent)).take(degree as usize).collect()
    }

    /// The same field, with its products on another back end.
    #[must_use]
    pub fn with_backend(self, backend: Backend) -> Self {
        let product = match self.product {
            Product::Carryless(_) => Product::Carryless(Modulus::new(self.bits(), backend)),
            other @ (Product::Logarithms(_) | Product::Odd(_)) => other,
        };
        Self { backend, product, ..self }
    }

    /// The back end of its products.
    #[inline]
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// q, the size of the base field.
    #[inline]
    pub fn q(&self) -> u64 {
        self.q
    }

    /// m, the degree over GF(q).
    #[inline]
    pub fn degree(&self) -> usize {
        (self.size.degree / self.base.degree) as usize
    }

    /// The characteristic, p.
    #[inline]
    pub fn characteristic(&self) -> u64 {
        self.size.p.into()
    }

    /// The degree over GF(p), which is the number of digits in a symbol.
    #[inline]
    pub fn prime_degree(&self) -> usize {
        self.size.degree as usize
    }

    /// Its characteristic, and its degree over the prime field.
    #[doc(hidden)]
    #[inline]
    pub fn size(&self) -> PrimePower {
        self.size
    }

    #[inline(always)]
    pub(crate) fn odd(&self) -> Option<&'static OddField> {
        if let Product::Odd(odd) = self.product { Some(odd) } else { None }
    }

    /// The number of bits in the greatest symbol. In characteristic 2 it is the degree over F2.
    #[inline]
    pub fn bits(&self) -> u32 {
        self.bits
    }

    /// The bytes that a symbol takes in a buffer: 1, 2, 4 or 8.
    #[inline]
    pub fn symbol_bytes(&self) -> usize {
        self.symbol_bytes as usize
    }

    /// q^m − 1: the order of the generator, and the greatest symbol.
    #[inline]
    pub fn order(&self) -> u64 {
        self.order
    }

    /// Whether the field has this symbol.
    #[inline]
    pub fn contains(&self, symbol: Symbol) -> bool {
        symbol.0 <= self.order()
    }

    /// g, the root of the Conway polynomial.
    pub fn generator(&self) -> Symbol {
        self.odd().map_or(Symbol(self.order.min(2)), |odd| odd.generator)
    }

    /// The sum.
    #[inline(always)]
    pub fn add(&self, a: Symbol, b: Symbol) -> Symbol {
        self.odd().map_or(a + b, |odd| odd.add(a, b))
    }

    /// The difference a − b.
    #[inline(always)]
    pub fn sub(&self, a: Symbol, b: Symbol) -> Symbol {
        self.odd().map_or(a + b, |odd| odd.sub(a, b))
    }

    /// The negative.
    #[inline(always)]
    pub fn neg(&self, x: Symbol) -> Symbol {
        self.odd().map_or(x, |odd| odd.neg(x))
    }

    /// The sum of any number of terms.
    #[doc(hidden)]
    #[inline(always)]
    pub fn sum(&self, terms: impl IntoIterator<Item = Symbol>) -> Symbol {
        terms.into_iter().fold(Symbol::ZERO, |sum, term| self.add(sum, term))
    }

    /// sum + a·b, which in a wide odd field costs little more than the product.
    #[doc(hidden)]
    #[inline(always)]
    pub fn add_product(&self, sum: Symbol, a: Symbol, b: Symbol) -> Symbol {
        match self.odd() {
            Some(odd) => odd.add_product(sum, a, b),
            None => sum + self.mul(a, b),
        }
    }

    /// Subtracts a term from the symbol at an index of a buffer.
    #[doc(hidden)]
    #[inline(always)]
    pub fn subtract_at(&self, buffer: &mut [u8], index: usize, term: Symbol) {
        let width = self.symbol_bytes();
        self.sub(Symbol::read(buffer, width, index), term).write(buffer, width, index);
    }

    /// The product.
    #[inline(always)]
    pub fn mul(&self, a: Symbol, b: Symbol) -> Symbol {
        match &self.product {
            Product::Logarithms(logs) => logs.mul(a, b),
            Product::Carryless(modulus) => modulus.mul(a, b),
            Product::Odd(odd) => odd.mul(a, b),
        }
    }

    /// a·b^(pᵏ), for k below the degree over GF(p).
    #[inline(always)]
    pub(crate) fn mul_conjugate(&self, a: Symbol, b: Symbol, k: u32) -> Symbol {
        match &self.product {
            Product::Logarithms(logs) => logs.mul_squared(a, b, k),
            Product::Carryless(modulus) => modulus.mul(a, self.squarings[k as usize].apply(b)),
            Product::Odd(odd) => odd.mul_conjugate(a, b, k),
        }
    }

    /// sum + a·b^(pᵏ).
    #[inline(always)]
    pub(crate) fn add_conjugate(&self, sum: Symbol, a: Symbol, b: Symbol, k: u32) -> Symbol {
        match self.odd() {
            Some(odd) => odd.add_conjugate(sum, a, b, k),
            None => sum + self.mul_conjugate(a, b, k),
        }
    }

    /// Whether a·b^(pᵏ) = b·a^(pᵏ), so that a and b are dependent over the field that x^(pᵏ) fixes.
    #[inline(always)]
    pub(crate) fn conjugates_commute(&self, a: Symbol, b: Symbol, k: u32) -> bool {
        match &self.product {
            Product::Logarithms(logs) => logs.commute_squared(a, b, k),
            _ => self.mul_conjugate(a, b, k) == self.mul_conjugate(b, a, k),
        }
    }

    /// The inverse, unless the symbol is 0.
    #[inline(always)]
    pub fn inverse(&self, symbol: Symbol) -> Option<Symbol> {
        self.div(Symbol::ONE, symbol)
    }

    /// 1/x is the square of b(s − 1), where b(k) = x^(2ᵏ − 1) and b(j + k) = b(j)^(2ᵏ)·b(k)
    /// (Itoh and Tsujii, 1988).
    fn itoh_tsujii(&self, x: Symbol) -> Symbol {
        let (target, mut power) = (self.bits() as usize - 1, x);
        for place in (0..target.ilog2()).rev() {
            power = self.mul(self.squarings[target >> (place + 1)].apply(power), power);
            if target >> place & 1 == 1 {
                power = self.mul(self.squarings[1].apply(power), x);
            }
        }
        self.squarings[1].apply(power)
    }

    /// The quotient, unless the divisor is 0.
    #[inline(always)]
    pub fn div(&self, dividend: Symbol, divisor: Symbol) -> Option<Symbol> {
        match &self.product {
            _ if divisor == Symbol::ZERO => None,
            Product::Logarithms(logs) => Some(logs.div(dividend, divisor)),
            Product::Carryless(modulus) => Some(modulus.mul(dividend, self.itoh_tsujii(divisor))),
            Product::Odd(odd) => Some(odd.div(dividend, divisor)),
        }
    }

    /// A symbol to a power, with 0⁰ = 1.
    pub fn pow(&self, base: Symbol, exponent: u64) -> Symbol {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(Symbol::ONE, |power, place| {
            let square = self.mul(power, power);
            if exponent >> place & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// 1, x, x², and so on without end.
    pub fn powers(&self, x: Symbol) -> impl Iterator<Item = Symbol> + use<> {
        let field = *self;
        std::iter::successors(Some(Symbol::ONE), move |&power| Some(field.mul(power, x)))
    }

    /// Σ aᵢ·bᵢ, as far as the shorter list goes.
    #[inline]
    pub fn dot(&self, a: &[Symbol], b: &[Symbol]) -> Symbol {
        match &self.product {
            Product::Logarithms(logs) => a.iter().zip(b).map(|(&a, &b)| logs.mul(a, b)).sum(),
            Product::Carryless(modulus) => modulus.dot(a, b),
            Product::Odd(odd) => odd.dot(a, b),
        }
    }

    /// Adds `factor` times each term to its sum, as far as the shorter list goes.
    #[inline]
    pub fn add_scaled(&self, sums: &mut [Symbol], factor: Symbol, terms: &[Symbol]) {
        match &self.product {
            Product::Logarithms(logs) => {
                sums.iter_mut().zip(terms).for_each(|(sum, &term)| *sum += logs.mul(factor, term));
            }
            Product::Carryless(modulus) => modulus.add_scaled(sums, factor, terms),
            Product::Odd(odd) => odd.add_scaled(sums, factor, terms),
        }
    }

    /// σᵏ(x) = x^(qᵏ), for any k.
    pub fn frobenius(&self, x: Symbol, k: isize) -> Symbol {
        self.conjugate(x, self.prime_steps_in(k))
    }

    /// The j below the degree over GF(p) for which σᵏ(x) = x^(pʲ).
    pub(crate) fn prime_steps_in(&self, k: isize) -> u32 {
        k.rem_euclid(self.degree() as isize) as u32 * self.base.degree
    }

    /// x^(pᵏ), for k below the degree over GF(p).
    #[inline(always)]
    pub(crate) fn conjugate(&self, x: Symbol, k: u32) -> Symbol {
        match self.odd() {
            None => self.squarings[k as usize].apply(x),
            Some(odd) => odd.conjugate(x, k),
        }
    }

    /// The trace to GF(q), x + σ(x) + … + σ^(m−1)(x), as a symbol of this field.
    pub fn trace(&self, x: Symbol) -> Symbol {
        self.sum((0..self.degree() as isize).map(|k| self.frobenius(x, k)))
    }

    /// The element of GF(q) that has this integer there, as a symbol of this field.
    #[inline(always)]
    pub fn embed(&self, scalar: u64) -> Symbol {
        self.basis.map_or(Symbol(scalar), |basis| basis.embed.apply(Symbol(scalar)))
    }

    /// The coordinates x_c over GF(q) of x = Σ x_c·g^c, as the integer Σ x_c·q^c.
    #[inline(always)]
    pub fn coordinates(&self, x: Symbol) -> u64 {
        self.basis.map_or(x, |basis| basis.coordinates.apply(x)).0
    }

    /// The coordinate x_c alone, as an integer below q. `c` is below m.
    #[inline(always)]
    pub fn coordinate(&self, x: Symbol, c: usize) -> u64 {
        self.entry(self.coordinates(x), c)
    }

    /// The entry v_c of the integer Σ v_c·q^c. `c` is below m.
    #[doc(hidden)]
    #[inline(always)]
    pub fn entry(&self, vector: u64, c: usize) -> u64 {
        let digits = self.base.degree as usize;
        match self.odd() {
            None => vector >> (c * digits) & (self.q - 1),
            Some(odd) => odd.digits_at(vector, c * digits, digits),
        }
    }

    /// The inverse of [`Extension::coordinates`].
    #[inline(always)]
    pub fn combine(&self, coordinates: u64) -> Symbol {
        self.basis.map_or(Symbol(coordinates), |basis| basis.combine.apply(Symbol(coordinates)))
    }

    /// The least c for which x_c is not 0. The symbol is not 0.
    #[inline(always)]
    pub(crate) fn leading_place(&self, x: Symbol) -> usize {
        let coordinates = self.coordinates(x);
        match self.odd() {
            None => (coordinates.trailing_zeros() / self.base.degree) as usize,
            Some(_) => (0..self.degree()).take_while(|&c| self.entry(coordinates, c) == 0).count(),
        }
    }
}

/// The back end does not count.
impl PartialEq for Extension {
    fn eq(&self, other: &Self) -> bool {
        (self.base, self.size) == (other.base, other.size)
    }
}

impl Eq for Extension {}

impl fmt::Debug for Extension {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "GF({}^{})", self.q(), self.degree())
    }
}
