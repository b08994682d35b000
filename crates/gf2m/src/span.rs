//! Subspaces of GF(q^m) over GF(q): ranks, kernels and preimages, by Gaussian elimination.

use crate::{Extension, Symbol};

/// The span over GF(q) of some symbols of GF(q^m). The rank of a matrix over GF(q) is the
/// dimension of the span of its columns.
///
/// It has room for m symbols, and never allocates again.
///
/// ```
/// use gf2m::{Extension, Span, Symbol};
///
/// let mut span = Span::new(Extension::new(2, 8)?);
/// assert_eq!(span.rank_of([0b011, 0b110, 0b101].map(Symbol)), 2);
/// assert!(span.contains(Symbol(0b101)) && !span.contains(Symbol(0b001)));
/// # Ok::<(), gf2m::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Span {
    field: Extension,
    pivots: Vec<Pivot>,
}

/// A symbol whose coordinate is 1 at `place`, and 0 at the places of the earlier pivots.
#[derive(Clone, Copy, Debug)]
struct Pivot {
    place: usize,
    image: Symbol,
    argument: Symbol,
}

impl Span {
    /// The span of nothing.
    pub fn new(field: Extension) -> Self {
        Self { field, pivots: Vec::with_capacity(field.degree()) }
    }

    /// Makes it the span of nothing again.
    #[inline]
    pub fn clear(&mut self) {
        self.pivots.clear();
    }

    /// The dimension over GF(q).
    #[inline]
    pub fn dimension(&self) -> usize {
        self.pivots.len()
    }

    /// Adds a symbol, and says whether it was independent of the earlier ones.
    #[inline]
    pub fn insert(&mut self, symbol: Symbol) -> bool {
        self.insert_image(symbol, Symbol::ZERO).is_none()
    }

    /// Makes it the span of these symbols, and returns its dimension.
    #[inline]
    pub fn rank_of(&mut self, symbols: impl IntoIterator<Item = Symbol>) -> usize {
        self.clear();
        symbols.into_iter().filter(|&symbol| self.insert(symbol)).count()
    }

    /// Adds the image of an argument under a linear map. If it depends on the earlier images, this
    /// returns the combination of the arguments that the map takes to 0.
    #[doc(hidden)]
    #[inline]
    pub fn insert_image(&mut self, image: Symbol, argument: Symbol) -> Option<Symbol> {
        let (mut image, mut argument) = self.eliminate(image, argument);
        if image == Symbol::ZERO {
            return Some(argument);
        }
        let field = &self.field;
        let place = field.leading_place(image);
        if field.q() > 2 {
            let leading = field.embed(field.coordinate(image, place));
            let inverse = field.inverse(leading).expect("the leading coordinate is not 0");
            (image, argument) = (field.mul(image, inverse), field.mul(argument, inverse));
        }
        self.pivots.push(Pivot { place, image, argument });
        None
    }

    /// Whether the symbol is in the span.
    #[inline]
    pub fn contains(&self, symbol: Symbol) -> bool {
        self.preimage(symbol).is_some()
    }

    /// An argument that has this image, if the image is in the span.
    #[doc(hidden)]
    #[inline]
    pub fn preimage(&self, image: Symbol) -> Option<Symbol> {
        let (rest, argument) = self.eliminate(image, Symbol::ZERO);
        (rest == Symbol::ZERO).then(|| self.field.neg(argument))
    }

    /// A basis in echelon form. Each symbol comes with a place c at which its coordinate is 1, and
    /// that of every later one is 0.
    pub fn basis(&self) -> impl ExactSizeIterator<Item = (usize, Symbol)> + Clone {
        self.pivots.iter().map(|pivot| (pivot.place, pivot.image))
    }

    #[inline(always)]
    fn eliminate(&self, mut image: Symbol, mut argument: Symbol) -> (Symbol, Symbol) {
        let field = &self.field;
        if field.q() == 2 {
            for pivot in &self.pivots {
                let mask = (image.0 >> pivot.place & 1).wrapping_neg();
                image.0 ^= pivot.image.0 & mask;
                argument.0 ^= pivot.argument.0 & mask;
            }
        } else {
            for pivot in &self.pivots {
                let factor = field.neg(field.embed(field.coordinate(image, pivot.place)));
                image = field.add_product(image, factor, pivot.image);
                argument = field.add_product(argument, factor, pivot.argument);
            }
        }
        (image, argument)
    }
}
