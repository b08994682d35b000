//! Arithmetic by look-up in an odd field of up to 2²⁰ elements.

use strength_reduce::{StrengthReducedU16, StrengthReducedU64};

use super::digits::DigitArithmetic;
use crate::prime_power::PrimePower;
use crate::{Field, Symbol};

/// So few terms are added by a chain of look-ups.
const SHORT_SUM: usize = 12;

type ByteTable = [[u8; 256]; 256];

pub(crate) struct Tables {
    pub(crate) field: Field,
    /// The sums and the products, in a field of up to 256 elements.
    bytes: Option<Box<[ByteTable; 2]>>,
    order: StrengthReducedU64,
    /// pᵏ, for each k below the degree.
    powers_of_p: Vec<u64>,
    p: StrengthReducedU16,
    /// The product that has each sum of two logarithms, with its digits in bit fields. Adding those as
    /// integers is much quicker than a chain of look-ups.
    spread: Vec<u64>,
    digit_bits: usize,
    /// So many of those can be added before a bit field overflows.
    room: usize,
}

impl Tables {
    pub(super) fn new(size: PrimePower, generator: Symbol, digits: &dyn DigitArithmetic) -> Self {
        let times_g =
            |x: u32| digits.add_product(Symbol::ZERO, generator, Symbol(x.into())).0 as u32;
        let field = Field::tabulate(size, times_g);
        let (p, order) = (u64::from(size.p), field.order());
        let powers_of_p = Vec::from_iter((0..size.degree).map(|k| p.pow(k)));
        let digit_bits = (64 / powers_of_p.len()).min(16);

        let mut spread = vec![0; 4 * order + 1];
        for (log, spread) in spread[..order].iter_mut().enumerate() {
            let power = u64::from(field.exp(log).bits());
            let digits = powers_of_p.iter().map(|place| power / place % p).enumerate();
            *spread = digits.map(|(i, digit)| digit << (i * digit_bits)).sum();
        }
        spread.copy_within(..order, order);

        let bytes = (order < 256).then(|| {
            let mut tables = Box::new([[[0; 256]; 256]; 2]);
            for (a, b) in field.elements().flat_map(|a| field.elements().map(move |b| (a, b))) {
                for (table, result) in tables.iter_mut().zip([field.add(a, b), field.mul(a, b)]) {
                    table[a.bits() as usize][b.bits() as usize] = result.bits() as u8;
                }
            }
            tables
        });
        Self {
            bytes,
            order: StrengthReducedU64::new(order as u64),
            powers_of_p,
            p: StrengthReducedU16::new(p as u16),
            spread,
            digit_bits,
            room: ((1 << digit_bits) - 1) / (p as usize - 1),
            field,
        }
    }

    #[inline(always)]
    pub(crate) fn add(&self, a: Symbol, b: Symbol) -> Symbol {
        match &self.bytes {
            Some(tables) => look_up(&tables[0], a, b),
            None => self.field.add(a.element(), b.element()).into(),
        }
    }

    #[inline(always)]
    pub(crate) fn mul(&self, a: Symbol, b: Symbol) -> Symbol {
        match &self.bytes {
            Some(tables) => look_up(&tables[1], a, b),
            None => self.field.mul(a.element(), b.element()).into(),
        }
    }

    /// Adds factor·terms to the sums, in a field of up to 256 elements.
    #[inline]
    pub(crate) fn add_scaled_bytes(&self, sums: &mut [u8], factor: Symbol, terms: &[u8]) {
        let [sum_of, product_of] = &**self.bytes.as_ref().expect("its symbols are bytes");
        let multiples = &product_of[usize::from(factor.0 as u8)];
        for (sum, &term) in sums.iter_mut().zip(terms) {
            *sum = sum_of[usize::from(multiples[usize::from(term)])][usize::from(*sum)];
        }
    }

    /// sum + a·b.
    #[inline(always)]
    pub(super) fn add_product(&self, sum: Symbol, a: Symbol, b: Symbol) -> Symbol {
        match &self.bytes {
            Some(tables) => look_up(&tables[0], sum, look_up(&tables[1], a, b)),
            None => self.add_product_by_logarithms(sum, a, b),
        }
    }

    /// Inlined, it would make the short path above save registers too.
    #[inline(never)]
    fn add_product_by_logarithms(&self, sum: Symbol, a: Symbol, b: Symbol) -> Symbol {
        self.add(sum, self.mul(a, b))
    }

    /// The logarithm, or twice the order for 0.
    #[inline(always)]
    pub(crate) fn log(&self, x: Symbol) -> u32 {
        self.field.logs().log(x.element())
    }

    /// The divisor is not 0.
    #[inline(always)]
    pub(super) fn div(&self, dividend: Symbol, divisor: Symbol) -> Symbol {
        let logs = self.field.logs();
        logs.exp(self.log(dividend) + logs.order() - self.log(divisor)).into()
    }

    /// a·b^(pᵏ).
    #[inline(always)]
    pub(super) fn mul_conjugate(&self, a: Symbol, b: Symbol, k: u32) -> Symbol {
        if k == 0 || b == Symbol::ZERO {
            return self.mul(a, b);
        }
        let log = u64::from(self.log(b)) * self.powers_of_p[k as usize] % self.order;
        self.field.logs().exp(self.log(a) + log as u32).into()
    }

    #[inline(always)]
    pub(super) fn dot(&self, a: &[Symbol], b: &[Symbol]) -> Symbol {
        match &self.bytes {
            Some(_) if a.len().min(b.len()) <= SHORT_SUM => {
                a.iter().zip(b).fold(Symbol::ZERO, |sum, (&a, &b)| self.add(sum, self.mul(a, b)))
            }
            _ => self.sum_of_products(a, b, |x| self.log(x)),
        }
    }

    /// Σ aᵢ·bᵢ, from their logarithms.
    #[inline(always)]
    pub(crate) fn dot_of_logs(&self, a: &[u32], b: &[u32]) -> Symbol {
        self.sum_of_products(a, b, |log| log)
    }

    #[inline(always)]
    fn sum_of_products<T: Copy>(&self, a: &[T], b: &[T], log: impl Fn(T) -> u32) -> Symbol {
        let parts = a.chunks(self.room).zip(b.chunks(self.room)).map(|(a, b)| {
            let term = |(&a, &b): (&T, &T)| self.spread[log(a).wrapping_add(log(b)) as usize];
            self.gather(a.iter().zip(b).map(term).fold(0, u64::wrapping_add))
        });
        parts.reduce(|a, b| self.add(a, b)).unwrap_or(Symbol::ZERO)
    }

    /// The element whose digits are the bit fields modulo p.
    #[inline(always)]
    fn gather(&self, mut fields: u64) -> Symbol {
        let (mask, mut sum) = (u16::MAX >> (16 - self.digit_bits), 0);
        for place in &self.powers_of_p {
            sum += u64::from((fields as u16 & mask) % self.p) * place;
            fields >>= self.digit_bits;
        }
        Symbol(sum)
    }
}

#[inline(always)]
fn look_up(table: &ByteTable, a: Symbol, b: Symbol) -> Symbol {
    Symbol(table[usize::from(a.0 as u8)][usize::from(b.0 as u8)].into())
}
