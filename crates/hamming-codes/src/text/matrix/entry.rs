//! Reads one entry: an integer, or a polynomial or a power of a generator.
//!
//! What is well formed does not depend on the field, so a row can be measured even where its
//! entries lie outside it.

use gf2m::{Extension, Symbol};

/// How a file writes the elements of its field.
#[derive(Clone, Copy)]
pub(super) struct Spelling {
    pub(super) field: Extension,
    /// What a name stands for. It generates a subfield under a title such as GAP's `z = Z(4)`.
    pub(super) generator: Symbol,
    /// Whether each digit of `0123` is an entry.
    pub(super) has_runs: bool,
    /// Whether `z5` is z⁵, as GAP shows it in a large field.
    pub(super) has_bare_exponents: bool,
    /// Whether integers count modulo p, as they do in GAP's `[[…]]*Z(3)^0`.
    pub(super) reduces_integers: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry<'a> {
    /// `None` if it is not in the field.
    pub(super) value: Option<Symbol>,
    pub(super) kind: Kind<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Kind<'a> {
    Integer(u64),
    Negative,
    /// It calls the generator so.
    Named(&'a str),
    /// GAP's `Z(9)^2`, or the dot that stands for 0.
    Explicit,
}

/// A summand, such as `2*a^3`.
struct Term<'a> {
    value: Option<Symbol>,
    base: Base<'a>,
}

#[derive(Clone, Copy, PartialEq)]
enum Base<'a> {
    Constant,
    Power { name: &'a str, exponent: u64 },
    Explicit,
}

/// What tables hold in place of a number. None is a name for the generator.
const MISSING_VALUES: [&str; 8] = ["na", "nan", "inf", "infinity", "null", "none", "true", "false"];

const MINUS: [char; 2] = ['-', '−'];
const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// No polynomial has more terms than the greatest degree of a field.
const MAX_TERMS: usize = Extension::MAX_BITS as usize;

/// Magma calls a generator that has no name `$.1` or `F.1`.
pub(super) fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '$'
}

/// The number of elements.
pub(super) fn size_of(field: Extension) -> u128 {
    u128::from(field.order()) + 1
}

/// The generator of the subfield of this size. On Conway polynomials it is g^((q − 1)/(size − 1)).
pub(super) fn subfield_generator(field: Extension, size: u128) -> Option<Symbol> {
    let (p, degree) = (u128::from(field.characteristic()), field.prime_degree() as u32);
    let is_subfield = (1..=degree).any(|part| degree.is_multiple_of(part) && p.pow(part) == size);
    is_subfield.then(|| field.pow(field.generator(), field.order() / (size - 1) as u64))
}

impl Spelling {
    pub(super) fn new(field: Extension, has_runs: bool) -> Self {
        let generator = field.generator();
        Self { field, generator, has_runs, has_bare_exponents: false, reduces_integers: false }
    }

    /// F4 has notations of its own, and its digits are always single entries.
    pub(super) fn is_quaternary(&self) -> bool {
        self.field.order() == 3
    }

    /// The element that an integer stands for, if it is alone.
    pub(super) fn integer(&self, integer: u64) -> Option<Symbol> {
        if self.reduces_integers {
            return self.residue(integer);
        }
        Some(Symbol(integer)).filter(|&symbol| self.field.contains(symbol))
    }

    /// The element that a coefficient stands for. One of p or more is a sign of another field.
    fn residue(&self, integer: u64) -> Option<Symbol> {
        let p = self.field.characteristic();
        (integer < p || self.reduces_integers).then_some(Symbol(integer % p))
    }

    /// Whether a file that has this integer writes its elements as integers, and so names no generator.
    pub(super) fn excludes_names(&self, integer: u64) -> bool {
        let least = if self.field.prime_degree() == 1 { 2 } else { self.field.characteristic() };
        integer >= least && !self.reduces_integers
    }
}

/// The rest of a line.
pub(super) struct Cursor<'a> {
    pub(super) rest: &'a str,
    pub(super) spelling: Spelling,
}

impl<'a> Cursor<'a> {
    pub(super) fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn eat_one_of(&mut self, choices: &[char]) -> bool {
        self.rest.strip_prefix(choices).map(|rest| self.rest = rest).is_some()
    }

    pub(super) fn eat_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let end = self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len());
        let (eaten, rest) = self.rest.split_at(end);
        self.rest = rest;
        eaten
    }

    pub(super) fn digits(&mut self) -> &'a str {
        self.eat_while(|c| c.is_ascii_digit())
    }

    /// Eats this sign with the spaces around it, if it comes next.
    fn eat_spaced(&mut self, sign: char) -> bool {
        let rest = self.rest.trim_start().strip_prefix(sign);
        rest.map(|rest| self.rest = rest.trim_start()).is_some()
    }

    /// A minus between terms has a space on both sides or on neither, since `a -1` is two entries.
    fn eat_binary_minus(&mut self) -> bool {
        let has_space = |text: &str| text.starts_with(char::is_whitespace);
        let rest = self.rest.trim_start().strip_prefix(MINUS);
        let rest = rest.filter(|rest| has_space(rest) == has_space(self.rest));
        rest.map(|rest| self.rest = rest.trim_start()).is_some()
    }

    /// A sum of terms, or `None` if the text is no entry of any field.
    pub(super) fn entry(&mut self) -> Option<Entry<'a>> {
        let Spelling { field, .. } = self.spelling;
        let start = self.rest;
        if let Some(integer) = self.number()
            && !self.rest.starts_with(starts_name)
            && !self.rest.trim_start().starts_with(['+', '*'])
            && !self.eat_binary_minus()
        {
            let value = self.spelling.integer(integer);
            return Some(Entry { value, kind: Kind::Integer(integer) });
        }
        self.rest = start;

        let mut is_negative = self.eat_one_of(&MINUS);
        let (mut value, mut bases) = (Some(Symbol::ZERO), Vec::new());
        loop {
            let term = self.term()?;
            let is_repeated = term.base != Base::Explicit && bases.contains(&term.base);
            if is_repeated || bases.len() == MAX_TERMS {
                return None;
            }
            bases.push(term.base);
            let signed = term.value.map(|term| if is_negative { field.neg(term) } else { term });
            value = value.zip(signed).map(|(sum, term)| field.add(sum, term));
            is_negative = self.eat_binary_minus();
            if !is_negative && !self.eat_spaced('+') {
                break;
            }
        }
        self.sum_of(&bases, value)
    }

    fn sum_of(&self, bases: &[Base<'a>], value: Option<Symbol>) -> Option<Entry<'a>> {
        let powers = || {
            bases.iter().filter_map(|&base| match base {
                Base::Power { name, exponent } => Some((name, exponent)),
                Base::Constant | Base::Explicit => None,
            })
        };
        let Some((name, _)) = powers().next() else {
            let kind = if bases == [Base::Constant] { Kind::Negative } else { Kind::Explicit };
            return Some(Entry { value, kind });
        };
        // Programs reduce their polynomials, so one of too high a degree is of another field.
        let degree = self.spelling.field.prime_degree() as u64;
        let is_polynomial = powers().count() > 1 || degree == 1 && bases.len() > 1;
        let is_foreign = is_polynomial && powers().any(|(_, exponent)| exponent >= degree);
        let entry = Entry { value: value.filter(|_| !is_foreign), kind: Kind::Named(name) };
        powers().all(|(other, _)| other == name).then_some(entry)
    }

    fn term(&mut self) -> Option<Term<'a>> {
        if !self.rest.starts_with(|c: char| c.is_ascii_digit()) {
            return self.power();
        }
        let integer = self.number()?;
        let coefficient = self.spelling.residue(integer);
        // galois writes 2α, and GAP 0z. Otherwise 0α and 1α are mistyped digits.
        let may_adjoin = integer > 1 || self.spelling.has_bare_exponents;
        if !(self.eat_spaced('*') || may_adjoin && self.rest.starts_with(starts_name)) {
            return Some(Term { value: coefficient, base: Base::Constant });
        }
        let (Term { value, base }, field) = (self.power()?, self.spelling.field);
        let coefficient = match base {
            Base::Explicit => Some(Symbol(integer % field.characteristic())),
            Base::Constant | Base::Power { .. } => coefficient,
        };
        Some(Term { value: coefficient.zip(value).map(|(a, b)| field.mul(a, b)), base })
    }

    fn power(&mut self) -> Option<Term<'a>> {
        let Spelling { field, generator, has_bare_exponents, .. } = self.spelling;
        if self.eat(".") {
            return Some(Term { value: Some(Symbol::ZERO), base: Base::Explicit });
        }
        if self.eat("Z(") {
            let generator = subfield_generator(field, self.gap_size()?);
            let exponent = self.exponent()?;
            let value = generator.map(|generator| field.pow(generator, exponent));
            return Some(Term { value, base: Base::Explicit });
        }
        if !self.rest.starts_with(starts_name) {
            return None;
        }
        let name = self.eat_while(|c| starts_name(c) || matches!(c, '0'..='9' | '_' | '.'));
        if MISSING_VALUES.iter().any(|word| name.eq_ignore_ascii_case(word)) {
            return None;
        }
        let suffix = name.strip_prefix('z').and_then(|rest| rest.trim_matches('_').parse().ok());
        let (name, exponent) = match suffix {
            Some(exponent) if has_bare_exponents => ("z", exponent),
            _ => (name, self.exponent()?),
        };
        // SageMath calls the generator of GF(pⁿ) zn.
        let is_foreign = !(has_bare_exponents || self.spelling.is_quaternary())
            && suffix.is_some_and(|degree| degree != field.prime_degree() as u64);
        let is_inside = !is_foreign && exponent < field.order();
        let value = is_inside.then(|| field.pow(generator, exponent));
        Some(Term { value, base: Base::Power { name, exponent } })
    }

    /// The rest of GAP's `Z(9)`, `Z(3^2)` or `Z(3,2)`.
    fn gap_size(&mut self) -> Option<u128> {
        let base: u128 = self.digits().parse().ok()?;
        let has_degree = self.eat_spaced('^') || self.eat_spaced(',');
        let degree = if has_degree { self.digits().parse().ok()? } else { 1 };
        self.eat(")").then(|| base.saturating_pow(degree))
    }

    /// It is 1 if none is written. A negative one is taken modulo the order of the generator.
    fn exponent(&mut self) -> Option<u64> {
        if self.eat("^") || self.eat("**") {
            let (is_negative, order) = (self.eat_one_of(&MINUS), self.spelling.field.order());
            let size: u64 = self.digits().parse().ok()?;
            return Some(if is_negative { (order - size % order) % order } else { size });
        }
        match self.eat_while(|c| SUPERSCRIPTS.contains(&c)) {
            "" => Some(1),
            raised => raised.chars().try_fold(0_u64, |exponent, c| {
                let digit = SUPERSCRIPTS.iter().position(|&other| other == c)?;
                exponent.checked_mul(10)?.checked_add(digit as u64)
            }),
        }
    }

    /// A whole number: `12`, Julia's `0x0c`, or `12.0` and `1.2e+01` from a table of floating-point
    /// numbers. One whose last digits are not written may have been rounded, and is refused.
    fn number(&mut self) -> Option<u64> {
        if self.eat("0x") {
            return u64::from_str_radix(self.eat_while(|c| c.is_ascii_hexdigit()), 16).ok();
        }
        let whole = self.digits();
        if whole.is_empty() || whole.len() > 1 && whole.starts_with('0') {
            return None;
        }
        let fraction = if self.eat(".") { self.digits() } else { "" };
        let shift = if self.eat("e+") || self.eat("E+") { self.digits().parse().ok()? } else { 0 };
        let (shifted, zeros) = fraction.split_at_checked(shift)?;
        let integer = whole.bytes().chain(shifted.bytes()).try_fold(0_u64, |integer, digit| {
            integer.checked_mul(10)?.checked_add(u64::from(digit - b'0'))
        })?;
        let is_exact = fraction.is_empty() || integer < 1 << f64::MANTISSA_DIGITS;
        (is_exact && zeros.bytes().all(|digit| digit == b'0')).then_some(integer)
    }
}
