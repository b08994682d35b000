//! The parity checks of an alternant code, which say nothing of its alphabet.

use gf2m::{Element, Extension, Field, Subfield};

/// The words c with Σ cᵢ·vᵢ·Xᵢʲ = 0 for each j below `syndromes`, whose symbols lie in a subfield.
///
/// A field of odd degree does not hold F4. Each bit plane of a quaternary word then satisfies the
/// checks alone.
#[derive(Clone, Debug)]
pub(crate) struct Alternant {
    pub(crate) field: &'static Field,
    /// The Xᵢ, all different. One may be 0.
    pub(crate) locators: Vec<Element>,
    /// The vᵢ, none of them 0.
    pub(crate) multipliers: Vec<Element>,
    pub(crate) syndromes: usize,
    /// False where the code to decode may be smaller than the one that these checks define.
    pub(crate) is_whole_code: bool,
}

impl Alternant {
    /// ω, or 0 in a field that has none.
    pub(crate) fn omega(&self) -> Element {
        self.field.root_of_unity(3).unwrap_or(Element::ZERO)
    }

    /// Each position whose locator is not 0, with the inverse of that.
    pub(crate) fn inverse_locators(&self) -> impl Iterator<Item = (usize, Element)> {
        let inverse =
            |(position, &x): (usize, &Element)| Some((position, self.field.div(Element::ONE, x)?));
        self.locators.iter().enumerate().filter_map(inverse)
    }

    /// Writes vᵢ·Xᵢʲ for each j: the syndromes of a 1 at this position.
    pub(crate) fn write_column(&self, position: usize, column: &mut [Element]) {
        let (logs, step) = (self.field.logs(), self.field.log(self.locators[position]));
        // By logarithms no look-up waits for another. At locator 0 they end after the first term.
        let first = logs.log(self.multipliers[position]);
        let terms =
            std::iter::successors(Some(first), |log| Some(logs.reduced(log + step? as u32)));
        column.fill(Element::ZERO);
        column.iter_mut().zip(terms).for_each(|(entry, log)| *entry = logs.exp(log));
    }

    /// Where Xᵢ = aⁱ and vᵢ = bⁱ, as in a cyclic code, Sⱼ is the word's value at the point b·aʲ.
    pub(crate) fn evaluation_points(&self) -> Option<Vec<Element>> {
        let field = self.field;
        let ratio = |terms: &[Element]| {
            let ratio = *terms.get(1)?;
            let is_geometric = terms.windows(2).all(|pair| field.mul(pair[0], ratio) == pair[1]);
            (terms[0] == Element::ONE && is_geometric).then_some(ratio)
        };
        let (a, b) = (ratio(&self.locators)?, ratio(&self.multipliers)?);
        Some((0..self.syndromes).map(|j| field.mul(b, field.pow(a, j))).collect())
    }

    /// The position whose locator is 0, if there is one.
    pub(crate) fn zero_position(&self) -> Option<usize> {
        self.locators.iter().position(|&locator| locator == Element::ZERO)
    }

    /// The number of points of an additive FFT that reaches every locator.
    pub(crate) fn transform_points(&self) -> usize {
        (self.locators.iter().max().map_or(0, |x| x.bits()) as usize + 1).next_power_of_two()
    }
}

/// The field of some checks as an extension of the alphabet, and the alphabet inside it.
pub(crate) fn subfield_of(field: &Field, alphabet: Extension) -> (Extension, Subfield) {
    let large =
        Extension::new(alphabet.order() + 1, (field.degree() / alphabet.size().degree) as usize)
            .ok();
    let pair = large.and_then(|large| Some((large, large.subfield(alphabet.size().degree)?)));
    pair.expect("the checks lie in an extension of the alphabet")
}
