//! One field inside another.

use crate::prime_map::PrimeMap;
use crate::{Extension, Symbol};

/// The embedding of GF(p^r) in GF(p^s), which sends its generator to g^((p^s − 1)/(p^r − 1)).
///
/// ```
/// use gf2m::{Extension, Symbol};
///
/// let field = Extension::new(2, 4)?;
/// let f4 = field.subfield(2).unwrap();
/// assert_eq!(f4.embed(Symbol(2)), field.pow(field.generator(), 5));
/// assert_eq!(f4.restrict(field.generator()), None);
/// # Ok::<(), gf2m::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Subfield {
    embed: PrimeMap,
    restrict: PrimeMap,
}

impl Extension {
    /// Its subfield GF(p^`degree`), if it has one.
    pub fn subfield(&self, degree: u32) -> Option<Subfield> {
        self.size().degree.is_multiple_of(degree).then(|| {
            let images = self.subfield_basis(degree);
            Subfield {
                embed: PrimeMap::new(self, &images),
                restrict: PrimeMap::inverting(self, &images),
            }
        })
    }
}

impl Subfield {
    /// The image of a symbol of the smaller field.
    #[inline(always)]
    pub fn embed(&self, symbol: Symbol) -> Symbol {
        self.embed.apply(symbol)
    }

    /// The symbol whose image this is, if there is one.
    #[inline(always)]
    pub fn restrict(&self, image: Symbol) -> Option<Symbol> {
        Some(self.restrict.apply(image)).filter(|&symbol| self.embed(symbol) == image)
    }
}
