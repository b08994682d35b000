//! The search over families, for blocks of any shape.

use std::cmp::Reverse;

use hamming_codes::SymbolCode;
use hamming_codes::internal::check_length;
use sumrank::{Code, CodeSpec, Deadline, Error, Family, Shape};

use super::{Clock, components};

/// Looks for the best code of a shape and length that `sumrank` can decode. A later release may find
/// better ones.
///
/// ```
/// use sumrank_tables::CodeSearch;
/// use sumrank_tables::sumrank::{Family, Shape};
///
/// // What can 32 blocks of 8×8 bits correct, if 1,800 of the 2,048 bits must carry data?
/// let search = CodeSearch::new(Shape::square(8)?, 32).with_families(Family::ALL);
/// let found = search.strongest_with_bits(1800)?;
/// assert_eq!((found.code().distance(), found.code().radius()), (13, 6));
/// # Ok::<(), sumrank_tables::sumrank::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct CodeSearch {
    shape: Shape,
    length: usize,
    families: Vec<Family>,
    deadline: Deadline,
}

/// The result of a [`CodeSearch`].
#[derive(Clone, Debug)]
pub struct BlockDesign {
    code: Code,
    is_complete: bool,
}

impl BlockDesign {
    /// The best code found. Its decoder reaches its radius, and its spec names no file.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// Whether the search ended before the time did.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }
}

impl CodeSearch {
    /// The search among the codes of the family `sr` that have so many blocks of this shape.
    pub fn new(shape: Shape, length: usize) -> Self {
        Self { shape, length, families: vec![Family::Sr], deadline: Deadline::never() }
    }

    /// The search among these families. The earlier one wins a tie.
    #[must_use]
    pub fn with_families(self, families: &[Family]) -> Self {
        Self { families: families.to_vec(), ..self }
    }

    /// Once this has passed, each family offers only the codes that its distances name by default, and
    /// a search among long ones ends with the best so far.
    #[must_use]
    pub fn with_deadline(self, deadline: &Deadline) -> Self {
        Self { deadline: deadline.clone(), ..self }
    }

    /// The code with the most bits among those of at least this distance.
    ///
    /// # Errors
    /// If no family has one. The error is that of the first family.
    pub fn largest_at_distance(&self, distance: usize) -> Result<BlockDesign, Error> {
        let clock = &self.start()?;
        let found = self.families.iter().map(|&family| self.largest(family, distance, clock));
        best(found, |code| (code.bits(), code.distance()), clock)
    }

    /// The code with the greatest distance among those of at least so many bits.
    ///
    /// # Errors
    /// If no family has one. The error is that of the first family.
    pub fn strongest_with_bits(&self, bits: usize) -> Result<BlockDesign, Error> {
        let clock = &self.start()?;
        // Every family's default codes come first, so that no search for better ones takes their time.
        let defaults = Vec::from_iter(
            self.families.iter().map(|&family| self.strongest_default(family, bits, clock)),
        );
        let found = self.families.iter().zip(defaults).map(|(&family, default)| {
            let (default, largest) = (default?, |distance| self.largest(family, distance, clock));
            if !clock.has_time() {
                return Ok(default);
            }
            Ok(self.bisect(largest(default.distance()).unwrap_or(default), bits, largest, clock))
        });
        best(found, |code| (code.distance(), code.bits()), clock)
    }

    fn start(&self) -> Result<Clock, Error> {
        check_length(self.length)?;
        Ok(Clock::new(self.deadline.clone()))
    }

    fn largest(&self, family: Family, distance: usize, clock: &Clock) -> Result<Code, Error> {
        let spec = CodeSpec::new(self.shape, self.length).with_family(family);
        if (family, self.shape) == (Family::Sr, Shape::BINARY_2X2) {
            self.shape.check_weight("the distance", distance, 1, self.length)?;
            return Ok(super::binary(self.length, distance, clock)?.into());
        }
        let default = spec.clone().with_distance(distance).build()?;
        if default.symbol_components().is_empty() {
            return Ok(default);
        }
        // Ci needs ⌈d/i⌉. A lone component with n symbols to a block needs n·(d − 1) + 1.
        let improved = (1..).zip(default.symbol_components()).filter_map(|(i, component)| {
            let needed = (component.length() / self.length * (distance - 1) + 1).div_ceil(i);
            components::improved(component, needed, clock).spec().cloned()
        });
        spec.with_components(improved).build()
    }

    fn strongest_default(&self, family: Family, bits: usize, clock: &Clock) -> Result<Code, Error> {
        let spec = CodeSpec::new(self.shape, self.length).with_family(family);
        let default = |distance| spec.clone().with_distance(distance).build();
        let weakest = default(1)?;
        if !(1..=weakest.bits()).contains(&bits) {
            return Err(Error::unsupported(format!(
                "at this shape and length the family {family} has from 1 to {} bits, not {bits}",
                weakest.bits()
            )));
        }
        Ok(self.bisect(weakest, bits, default, clock))
    }

    /// The strongest code of so many bits, from `best` on. A family's dimension falls as its distance grows.
    fn bisect(
        &self,
        mut best: Code,
        bits: usize,
        code_at: impl Fn(usize) -> Result<Code, Error>,
        clock: &Clock,
    ) -> Code {
        let symbols = self.shape.columns() * self.length;
        // The Singleton bound rules this distance out.
        let mut too_far = symbols + 2 - bits.div_ceil(self.shape.symbol_bits());
        while best.distance() + 1 < too_far && clock.allows_code(symbols) {
            // Codes of a great distance are the slowest to build, so they are approached by doubling.
            let distance = best.distance().midpoint(too_far).min(2 * best.distance());
            match code_at(distance) {
                Ok(code) if code.bits() >= bits => best = code,
                _ => too_far = distance,
            }
        }
        best
    }
}

/// The first of the greatest merit, or else the first error.
fn best(
    found: impl Iterator<Item = Result<Code, Error>>,
    merit: fn(&Code) -> (usize, usize),
    clock: &Clock,
) -> Result<BlockDesign, Error> {
    let best = found.min_by_key(|code| Reverse(code.as_ref().ok().map(merit)));
    let code = best.ok_or_else(|| Error::unsupported("the search was given no family"))??;
    Ok(BlockDesign { code, is_complete: !clock.has_run_out.get() })
}
