//! The network channel: each block is lifted to N packets, which cross one relay.

use gf2m::{Extension, Span, Symbol};

use crate::binary::Block;
use crate::channel::random::{Random, Trials};
use crate::io::word_mut::WordMut;
use crate::metric::{BlockHint, BlockHints, Shape};
use crate::network::shot::{LiftedRow, Shot};

#[derive(Clone, Debug)]
pub(super) struct Relay {
    shape: Shape,
    field: Extension,
    injections: Trials,
    /// Trials N·i to N·i + N − 1 are the packets of shot i.
    losses: Trials,
    /// The combinations that the relay has sent, with their shares of the injected packet.
    sent: Span,
    /// The coding vectors that have arrived, with their payloads.
    arrived: Span,
    /// The same vectors with no payload, and each missing unit vector with itself.
    missing: Span,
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
        let [sent, arrived, missing] = [(); 3].map(|()| Span::new(field));
        Self { shape, field, injections, losses, sent, arrived, missing }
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
                word => cross_by_rows(word, block, is_injected, packets, random, hint),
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
        let Self { shape, field, sent, arrived, .. } = self;
        let [greatest_u, greatest_v] = shape.greatest_vectors();
        let (forged_coding, forged_payload) =
            (field.combine(random.vector(greatest_v)), Symbol(random.vector(greatest_u)));
        sent.clear();
        arrived.clear();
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
            let term = |(c, column)| field.mul(field.embed(field.coordinate(coding, c)), column);
            let payload: Symbol =
                Symbol::unpack(block, shape.symbol_bytes()).enumerate().map(term).sum();
            let (coding, payload) = (
                coding + field.mul(share, forged_coding),
                payload + field.mul(share, forged_payload),
            );
            if let Some(deviation) =
                arrived.insert_image(coding, payload).filter(|&u| u != Symbol::ZERO)
            {
                hint(BlockHint::Column(deviation));
            }
        }
    }

    /// Solves for the block, with 0 as the payload of each unit vector that is needed and did not come.
    /// Its true payload is then missing from the columns in known shares: a known row.
    fn reduce(&mut self, block: &mut [u8], hint: &mut impl FnMut(BlockHint)) {
        let Self { shape, field, arrived, missing, .. } = self;
        let entry_bits = shape.q().ilog2() as usize;
        let units = (0..shape.columns()).map(|c| (c, field.combine(1 << (c * entry_bits))));
        missing.rank_of(arrived.basis().map(|(_, coding)| coding));
        let mut absent = 0_u64;
        for (c, unit) in units.clone() {
            if arrived.insert(unit) {
                missing.insert_image(unit, unit);
                absent |= 1 << c;
            }
        }
        let solve =
            |span: &Span, unit| span.preimage(unit).expect("the span has every unit vector");
        for (c, unit) in units.clone() {
            solve(arrived, unit).write(block, shape.symbol_bytes(), c);
            if absent >> c & 1 == 1 {
                let share = |(column, unit)| {
                    field.coordinate(solve(missing, unit), c) << (column * entry_bits)
                };
                hint(BlockHint::Row(units.clone().map(share).sum()));
            }
        }
    }
}

/// A shot of binary 2×2 blocks, whose two packets carry its rows.
fn cross_by_rows(
    word: &mut WordMut,
    block: usize,
    is_injected: bool,
    mut packets: Packets,
    random: &mut Random,
    hint: impl FnMut(BlockHint),
) {
    let (mut shot, sent) = (Shot::default(), word.binary(block));
    for row in forward_rows(sent, is_injected, random) {
        if packets.next_arrives(random) {
            shot.insert(row);
        }
    }
    let received = Block::from_matrix(shot.blocks().map(|row| row.map(|bit| bit == 1)));
    word.add_binary(block, received - sent);
    shot.hints(0).map(BlockHint::from).for_each(hint);
}

/// The sums of two different, nonempty, random subsets of the packets that the relay holds.
fn forward_rows(block: Block, is_injected: bool, random: &mut Random) -> [LiftedRow; 2] {
    let [upper, lower] = block.matrix().map(|row| row.map(u64::from));
    let bits = random.bits();
    let held = [
        LiftedRow { coding: 1, columns: upper },
        LiftedRow { coding: 2, columns: lower },
        LiftedRow { coding: bits as u8 & 3, columns: [bits >> 2 & 1, bits >> 3 & 1] },
    ];
    let subsets = if is_injected { 7 } else { 3 };
    let first = random.below(subsets);
    let second = (first + 1 + random.below(subsets - 1)) % subsets;
    [first + 1, second + 1].map(|subset| {
        let mut sum = LiftedRow::default();
        (0..3).filter(|index| subset >> index & 1 == 1).for_each(|index| sum ^= held[index]);
        sum
    })
}
