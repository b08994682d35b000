//! The network channel: each block is lifted to N packets, which cross one relay.

use gf2m::{Extension, Span, Symbol};

use crate::binary::Block;
use crate::channel::random::{Random, Trials};
use crate::io::unmixing::{CodingVectors, Unmixing, Vector};
use crate::io::word_mut::WordMut;
use crate::metric::{BlockHint, BlockHints, Shape};
use crate::network::shot::Shot;

#[derive(Clone, Debug)]
pub(super) struct Relay {
    shape: Shape,
    field: Extension,
    injections: Trials,
    /// Trials N·i to N·i + N − 1 are the packets of shot i.
    losses: Trials,
    /// The combinations that the relay has sent, with their shares of the injected packet.
    sent: Span,
    arrived: CodingVectors,
    /// Those of the arrivals that were kept.
    payloads: Vec<Symbol>,
    /// What has arrived, where the packets carry rows.
    arrived_rows: Shot,
    unmixing: Unmixing,
}

/// The packets of one shot, as they are lost or not.
struct Packets<'a> {
    losses: &'a Trials,
    next_loss: &'a mut Option<usize>,
    next: usize,
}

impl Packets<'_> {
    fn next_arrives(&mut self, random: &mut Random) -> bool {
        let is_lost = *self.next_loss == Some(self.next);
        self.next += 1;
        if is_lost {
            *self.next_loss = self.losses.next_success(self.next, random);
        }
        !is_lost
    }
}

impl Relay {
    pub(super) fn new(shape: Shape, injections: Trials, losses: Trials) -> Self {
        let field = shape.field();
        Self {
            shape,
            field,
            injections,
            losses,
            sent: Span::new(field),
            arrived: CodingVectors::new(field),
            payloads: Vec::new(),
            arrived_rows: Shot::new(field, 1),
            unmixing: Unmixing::new(field, shape.columns()),
        }
    }

    /// Visits only the shots with an injection or a loss, since mixing alone changes nothing.
    pub(super) fn transmit(
        &mut self,
        random: &mut Random,
        mut word: WordMut,
        hints: &mut BlockHints,
    ) {
        hints.clear();
        let (columns, block_bytes) = (self.shape.columns(), self.shape.block_bytes());
        let mut injection = self.injections.next_success(0, random);
        let mut loss = self.losses.next_success(0, random);
        while let Some(block) =
            injection.into_iter().chain(loss.map(|packet| packet / columns)).min()
        {
            let is_injected = injection == Some(block);
            if is_injected {
                injection = self.injections.next_success(block + 1, random);
            }
            let mut packets =
                Packets { losses: &self.losses, next_loss: &mut loss, next: columns * block };
            let mut hint = |hint: BlockHint| hints.insert(block, hint);
            match &mut word {
                WordMut::Symbols(shape, symbols) if *shape != Shape::BINARY_2X2 => {
                    let arrivals = (0..columns).filter(|_| packets.next_arrives(random)).count();
                    let block = &mut symbols[block * block_bytes..][..block_bytes];
                    self.forward(block, is_injected, arrivals, random, &mut hint);
                    self.reduce(block, &mut hint);
                }
                word => {
                    let (sent, shot) = (word.binary(block), &mut self.arrived_rows);
                    shot.clear();
                    for packet in forward_rows(sent, is_injected, random) {
                        if packets.next_arrives(random) {
                            shot.insert(
                                &self.field,
                                packet as u8 & 3,
                                [[packet >> 2 & 1, packet >> 3]],
                            );
                        }
                    }
                    let unmixed = shot.unmix(&mut self.unmixing);
                    let rows = unmixed.blocks(0).map(|row| row.map(|bit| bit == 1));
                    word.add_binary(block, Block::from_matrix(rows) - sent);
                    unmixed.hints(0, 0).map(BlockHint::from).for_each(hint);
                }
            }
        }
    }

    /// Packet c is the c-th unit vector with column c. So many independent random combinations of them
    /// arrive. One whose coding vector cancels leaves a multiple of the injected error: a known column.
    fn forward(
        &mut self,
        block: &[u8],
        is_injected: bool,
        arrivals: usize,
        random: &mut Random,
        hint: &mut impl FnMut(BlockHint),
    ) {
        let Self { shape, field, sent, arrived, payloads, .. } = self;
        let [greatest_u, greatest_v] = shape.greatest_vectors();
        let (forged_coding, forged_payload) =
            (field.combine(random.vector(greatest_v)), Symbol(random.vector(greatest_u)));
        sent.clear();
        arrived.clear();
        payloads.clear();
        // Whether the injected packet alone is a combination of those that were sent.
        let mut has_forgery = false;
        while sent.dimension() + usize::from(has_forgery) < arrivals {
            let coding = field.combine(random.vector(greatest_v));
            let share =
                if is_injected { field.embed(random.vector(field.q() - 1)) } else { Symbol::ZERO };
            match sent.insert_image(coding, share) {
                Some(rest) if rest == Symbol::ZERO || has_forgery => continue,
                Some(_) => has_forgery = true,
                None => {}
            }
            let payload = combination(field, coding, Symbol::unpack(block, shape.symbol_bytes()));
            let (coding, payload) = (
                coding + field.mul(share, forged_coding),
                payload + field.mul(share, forged_payload),
            );
            let Some(factors) = arrived.insert(field, coding) else {
                payloads.push(payload);
                continue;
            };
            let deviation = payload + combination(field, factors, payloads.iter().copied());
            if deviation != Symbol::ZERO {
                hint(BlockHint::Column(deviation));
            }
        }
    }

    /// Solves for the block. Each packet that did not come leaves a known row.
    fn reduce(&mut self, block: &mut [u8], hint: &mut impl FnMut(BlockHint)) {
        self.unmixing.solve(&self.arrived);
        for (column, &factors) in self.unmixing.factors().iter().enumerate() {
            let symbol = combination(&self.field, factors, self.payloads.iter().copied());
            symbol.write(block, self.shape.symbol_bytes(), column);
        }
        self.unmixing.erasures().map(BlockHint::Row).for_each(hint);
    }
}

/// Σ factorᵢ·termᵢ.
fn combination(field: &Extension, factors: Vector, terms: impl Iterator<Item = Symbol>) -> Symbol {
    let scaled = |(index, term)| field.mul(field.embed(field.coordinate(factors, index)), term);
    terms.enumerate().map(scaled).sum()
}

/// The two packets of a binary 2×2 block carry its rows. Each is four bits: its coding vector, and then
/// its row. The relay sends the sums of two different, nonempty, random subsets of those that it holds.
fn forward_rows(block: Block, is_injected: bool, random: &mut Random) -> [u64; 2] {
    let [upper, lower] = block.matrix().map(|row| u64::from(row[0]) << 2 | u64::from(row[1]) << 3);
    let held = [1 | upper, 2 | lower, random.bits() & 15];
    let subsets = if is_injected { 7 } else { 3 };
    let first = random.below(subsets);
    let second = (first + 1 + random.below(subsets - 1)) % subsets;
    [first + 1, second + 1].map(|subset| {
        (0..3).filter(|index| subset >> index & 1 == 1).fold(0, |sum, index| sum ^ held[index])
    })
}
