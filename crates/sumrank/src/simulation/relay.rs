//! The network channel: each block is lifted to N packets, which cross one relay.

use gf2m::{Extension, Span, Symbol};

use crate::binary::Block;
use crate::channel::random::{Random, Trials};
use crate::channel::terms::column;
use crate::io::unmixing::{CodingVectors, Unmixing, Vector};
use crate::io::word_mut::WordMut;
use crate::metric::{BlockHint, BlockHints, Blocks, Shape};
use crate::network::shot::Shot;

#[derive(Clone, Debug)]
pub(super) struct Relay {
    blocks: Blocks,
    /// The field of the payloads, and that of the coding vectors.
    field: Extension,
    row_field: Extension,
    injections: Trials,
    /// Trials N·i to N·i + N − 1 are the packets of shot i. A narrow block has fewer.
    losses: Trials,
    /// The combinations that the relay has sent, with their shares of the injected packet.
    sent: Span,
    arrived: CodingVectors,
    /// Those of the arrivals that were kept.
    payloads: Vec<Symbol>,
    /// What has arrived, where the packets carry rows.
    arrived_rows: Shot,
    /// One for each number of columns, from 1.
    unmixing: Vec<Unmixing>,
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
    pub(super) fn new(blocks: &Blocks, injections: Trials, losses: Trials) -> Self {
        let (field, row_field) = (blocks.shape().field(), blocks.shape().row_field());
        Self {
            blocks: blocks.clone(),
            field,
            row_field,
            injections,
            losses,
            sent: Span::new(row_field),
            arrived: CodingVectors::new(row_field),
            payloads: Vec::new(),
            arrived_rows: Shot::new(field, 1),
            unmixing: (1..=blocks.shape().columns())
                .map(|columns| Unmixing::new(row_field, columns))
                .collect(),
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
        let (columns, block_bytes) =
            (self.blocks.shape().columns(), self.blocks.shape().block_bytes());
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
                WordMut::Symbols(_, symbols) if !self.blocks.are_binary_2x2() => {
                    let shape = self.blocks.shape_of(block);
                    let arrivals = (0..columns)
                        .filter(|&index| packets.next_arrives(random) && index < shape.columns())
                        .count();
                    let block = &mut symbols[block * block_bytes..]
                        [..shape.columns() * self.field.symbol_bytes()];
                    self.forward((block, shape), is_injected, arrivals, random, &mut hint);
                    self.reduce((block, shape), &mut hint);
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
                    let unmixed = shot.unmix(&mut self.unmixing[1]);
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
        (block, shape): (&[u8], Shape),
        is_injected: bool,
        arrivals: usize,
        random: &mut Random,
        hint: &mut impl FnMut(BlockHint),
    ) {
        let Self { field, row_field, sent, arrived, payloads, .. } = self;
        let [greatest_u, greatest_v] = shape.greatest_vectors();
        let (forged_coding, forged_payload) = (
            row_field.combine(random.vector(greatest_v)),
            column(field, shape, random.vector(greatest_u)),
        );
        sent.clear();
        arrived.clear();
        payloads.clear();
        // Whether the injected packet alone is a combination of those that were sent.
        let mut has_forgery = false;
        while sent.dimension() + usize::from(has_forgery) < arrivals {
            let coding = row_field.combine(random.vector(greatest_v));
            let share = if is_injected { random.vector(field.q() - 1) } else { 0 };
            match sent.insert_image(coding, row_field.embed(share)) {
                Some(rest) if rest == Symbol::ZERO || has_forgery => continue,
                Some(_) => has_forgery = true,
                None => {}
            }
            let payload = combination(
                [field, row_field],
                coding,
                Symbol::unpack(block, field.symbol_bytes()),
            );
            let (coding, payload) = (
                row_field.add_product(coding, row_field.embed(share), forged_coding),
                field.add_product(payload, field.embed(share), forged_payload),
            );
            let Some(factors) = arrived.insert(row_field, coding) else {
                payloads.push(payload);
                continue;
            };
            let deviation = field
                .sub(payload, combination([field, row_field], factors, payloads.iter().copied()));
            if deviation != Symbol::ZERO {
                hint(BlockHint::Column(deviation));
            }
        }
    }

    /// Solves for the block. Each packet that did not come leaves a known row.
    fn reduce(&mut self, (block, shape): (&mut [u8], Shape), hint: &mut impl FnMut(BlockHint)) {
        let unmixing = &mut self.unmixing[shape.columns() - 1];
        unmixing.solve(&self.arrived);
        for (index, &factors) in unmixing.factors().iter().enumerate() {
            let symbol =
                combination([&self.field, &self.row_field], factors, self.payloads.iter().copied());
            symbol.write(block, self.field.symbol_bytes(), index);
        }
        unmixing.erasures().map(BlockHint::Row).for_each(hint);
    }
}

/// Σ factorᵢ·termᵢ.
fn combination(
    [field, row_field]: [&Extension; 2],
    factors: Vector,
    terms: impl Iterator<Item = Symbol>,
) -> Symbol {
    let scaled = |(index, term)| field.mul(field.embed(row_field.coordinate(factors, index)), term);
    field.sum(terms.enumerate().map(scaled))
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
