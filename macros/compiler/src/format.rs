// The tables that the compiler writes and the runtime reads. Both crates compile this one file: the
// runtime gets it through a macro. A table is a byte string, which rustc handles far faster than an
// array, and its numbers are little-endian on every target. An "entry" is a 16-bit number.

/// A probe of a vector scan is a record with these fields, given as offsets.
pub mod probe {
    /// From the offset to the byte that is tested, signed.
    pub const OFFSET: usize = 0;
    /// For `EQUAL`, the bits that are set in the byte before it is compared.
    pub const IGNORE: usize = 1;
    /// For `EQUAL`, what it is compared with.
    pub const VALUE: usize = 2;
    /// Three inclusive ranges that cover every accepted byte.
    pub const COVER: usize = 3;
    /// 32 bytes. For `SET`, bit `high % 8` of byte `low + 16 * (high / 8)`, where `high` and `low` are
    /// nibbles. For `BUCKETS`, the buckets by low nibble and then by high nibble.
    pub const NIBBLES: usize = 9;
    /// The record's length.
    pub const LEN: usize = 41;
}

/// A set that an automaton reads is a bit for each byte, and then three entries for non-ASCII characters.
pub mod set {
    /// The entry that is zero if the set has bounds of its own, and else `1 + 2 * table + negated`.
    pub const TABLE: usize = 16;
    /// The entry with the index of its first bound. A bound has three bytes: a range of code points
    /// begins at the first, ends before the second, and so on.
    pub const FIRST_BOUND: usize = 17;
    /// The entry with its number of bounds.
    pub const BOUNDS: usize = 18;
    /// The record's length in bytes.
    pub const LEN: usize = 38;
}

/// An NFA is a header with these entries, and then its states.
pub mod nfa {
    /// The first state.
    pub const START: usize = 0;
    /// One if it steps over whole characters, and zero if over bytes.
    pub const READS_CHARS: usize = 1;
    /// The states below this are those that read and can lead into a loop.
    pub const LOOPING: usize = 2;
    /// One if what one search learns is of no use to the next, since `\G` is tested after reading.
    pub const DEPENDS_ON_ORIGIN: usize = 3;
    /// The most threads.
    pub const THREADS: usize = 4;
    /// The number of splits.
    pub const SPLITS: usize = 5;
    /// The states that write a slot.
    pub const SAVES: usize = 6;
    /// The slots that a thread carries.
    pub const WINDOW: usize = 7;
    /// The slots that a look-around writes to.
    pub const SCRATCH: usize = 8;
    /// One if each state is packed into 32 bits: its kind lowest, and then `PACKED_BITS` for each of the others.
    pub const PACKED: usize = 9;
    /// The number of states.
    pub const STATES: usize = 10;
    /// The number of entries in the header.
    pub const HEADER: usize = 11;
    /// The bits of the operand and of the next state, in a packed state.
    pub const PACKED_BITS: usize = 11;

    /// The most `LOOPING` states that an iterator has room to remember.
    pub const MOST_LOOPING: usize = 1024;
}

/// A state is three entries: one of these kinds or a [`look`], an operand, and the next state.
pub mod state {
    /// Reads the byte that is the operand.
    pub const BYTE: usize = 0;
    /// Reads a member of the set that the operand names.
    pub const READ: usize = 1;
    /// Ends a match.
    pub const MATCH: usize = 2;
    /// Tries the next state, and then the operand.
    pub const SPLIT: usize = 3;
    /// Writes the offset to a slot.
    pub const SAVE: usize = 4;
    /// Unsets a slot.
    pub const CLEAR: usize = 5;
    /// Takes over a slot that the look-around just before has written.
    pub const ADOPT: usize = 6;

    /// Enters an atomic group. From here to `BACK_CHARS`, only the memoised backtracker meets these.
    pub const ATOMIC: usize = 7;
    /// Enters a look-around. The operand is the state after it.
    pub const LOOK: usize = 8;
    /// The same, with groups inside.
    pub const LOOK_WITH_GROUPS: usize = 9;
    /// The same, negated.
    pub const LOOK_NEGATED: usize = 10;
    /// Leaves what was entered last.
    pub const LEAVE: usize = 11;
    /// Steps back as many bytes as the operand says.
    pub const BACK_BYTES: usize = 12;
    /// The same for characters.
    pub const BACK_CHARS: usize = 13;
}

/// A look-around assertion is one of these kinds, and an operand.
pub mod look {
    /// The lowest kind.
    pub const FIRST: usize = 16;
    /// `\A`.
    pub const TEXT_START: usize = 16;
    /// `\z`.
    pub const TEXT_END: usize = 17;
    /// `\G`.
    pub const ORIGIN: usize = 18;
    /// `(?m:^)`. The operand is one for `(?mR:^)`, and two for the line ends of JavaScript.
    pub const LINE_START: usize = 19;
    /// `(?m:$)`, likewise.
    pub const LINE_END: usize = 20;
    /// Not inside a character.
    pub const CHAR_BOUNDARY: usize = 21;
    /// A member of the set comes next. The next kind is its negation.
    pub const AHEAD: usize = 22;
    /// A member of the set comes before. The next kind is its negation.
    pub const BEHIND: usize = 24;
    /// A look-around that generated code tests, by its number.
    pub const CODE: usize = 26;
    /// A word assertion. Bit `3 * before + after` of the operand says whether it holds between two
    /// sides, of which each is `OTHER`, `WORD` or `INVALID`.
    pub const WORD_ASCII: usize = 27;
    /// The same with those bits added to the kind. The operand is the table of word characters.
    pub const WORD_UNICODE: usize = 512;

    /// The bit for a kind, in a set of kinds.
    pub const fn bit(kind: usize) -> u16 {
        if kind < WORD_UNICODE { 1 << (kind - FIRST) } else { 1 << 15 }
    }

    /// A side with another character, or the edge of the text.
    pub const OTHER: u8 = 0;
    /// A side with a word character.
    pub const WORD: u8 = 1;
    /// A side with invalid UTF-8.
    pub const INVALID: u8 = 2;
}

/// A tagged DFA is a list of entries. Each is a code byte and a *target*, which is the index of an entry: one byte in a list of
/// up to 256, and else two.
///
/// The first entries are *actions*. They see the offset of the symbol that was just read, and go on at their target.
///
/// The others are the rows of the states, laid over each other so that each fills the gaps of the rest (row displacement). The
/// edge of a state for a class of symbols is the entry at their sum, if its code is that class. Otherwise it is the state's
/// edge for `DEFAULT`, and without that the attempt stops. No two states have one index, so no code is taken for another's.
pub mod dfa {
    /// The class of the edge for all classes that have none.
    pub const DEFAULT: u8 = 0;
    /// The class of the end of the text. Those of symbols follow.
    pub const END: u8 = 1;
    /// The code of a gap.
    pub const GAP: u8 = 0xFF;

    /// The target that ends the attempt.
    pub const STOP: usize = 0;
    /// A code below this is a register, and the action writes the offset there.
    pub const MOST_SAVED: u8 = 0x80;
    /// Plus a rule: that rule has a match which ends at the offset.
    pub const ACCEPT: u8 = 0x80;
    /// The actions after this see the offset of the next symbol. They stand for a state that accepts and stops whatever that is.
    pub const ADVANCE: u8 = 0xFC;
    /// As `ACCEPT`, for a rule too high for that. The next entry has its high byte as the code, and its low byte as the target.
    pub const ACCEPT_HIGH: u8 = 0xFD;
    /// Writes to the register in the next entry's code from the one in its target.
    pub const MOVE: u8 = 0xFE;

    /// In place of the register to move from.
    pub const FROM_OFFSET: u8 = 0xFE;
    pub const FROM_UNSET: u8 = 0xFF;

    /// Where whole characters are read: the symbol of the first class of non-ASCII ones, and that of an invalid byte.
    pub const FIRST_CLASS: u8 = 0x80;
    pub const INVALID: u8 = 0xFF;
    /// The most states that an iterator has room to remember.
    pub const MOST_FAILING: usize = 60;
}

/// A trie's node is its rank, the lowest and the highest byte that lead on, and an offset for each byte
/// between them. Offset zero, the root, means no edge. Of the strings that match at one offset, those of
/// lower rank are preferred.
pub mod trie {
    /// The rank of a node where no string ends.
    pub const NO_STRING: u8 = 0;
}

/// Bytecode is instructions of four entries: one of these operations, and three operands. The operation's high byte
/// holds flags. "The offset" is where the attempt stands in the text.
pub mod op {
    /// The frames on the interpreter's stack: for a whole pattern or a look-around, and for a part inside code.
    pub const FRAMES: usize = 32;
    pub const PART_FRAMES: usize = 64;

    /// Ends the program, or the body of a look-around.
    pub const MATCH: u8 = 0;
    /// Reads the instruction's last six bytes, or as many of them as the flags say.
    pub const LITERAL: u8 = 1;
    /// Reads members of a set: at least the second operand, and at most the third.
    pub const RUN: u8 = 2;
    /// Gives back what the run before has read, until a byte of this set comes next.
    pub const SHORTER: u8 = 3;
    /// Reads more of a set, never stopping before a byte of the second, up to the third operand's count.
    pub const LONGER: u8 = 4;
    /// Goes on if a byte of the first set comes next, or later to an instruction if one of the third does.
    pub const SPLIT: u8 = 5;
    /// Goes to an instruction.
    pub const JUMP: u8 = 6;
    /// Writes the offset to a slot, or with `NEGATED` unsets it.
    pub const SAVE: u8 = 7;
    /// A [`look`](super::look) and its operand.
    pub const ASSERT: u8 = 8;
    /// The body of a look-around follows, and the operand is the instruction after it.
    pub const LOOK: u8 = 9;
    /// Steps back so many bytes, or with `CHARS` characters.
    pub const BACK: u8 = 10;

    /// A flag: no match starts inside this run if the attempt fails.
    pub const LEADING: u8 = 1;
    /// A flag: the instruction deals with whole characters.
    pub const CHARS: u8 = 2;
    /// A flag: the instruction does the opposite.
    pub const NEGATED: u8 = 4;
    /// In place of a count: any number.
    pub const ANY: usize = 0xFFFF;
}

/// The prefix before an inner literal is a record for each of its segments, last first: a bit for each byte that the
/// segment can hold, and then its length.
pub mod segment {
    /// The entry with the most bytes.
    pub const MAX: usize = 16;
    /// In that entry: any number.
    pub const UNBOUNDED: usize = 0xFFFF;
    /// The record's length in bytes.
    pub const LEN: usize = 34;
}

/// An atom is a literal that a set's scan looks for. Its record has these fields, given as offsets.
pub mod atom {
    /// The fewest bytes in one. The scan hashes so many at each offset.
    pub const SHORTEST: usize = 3;
    /// The most.
    pub const LONGEST: usize = 16;
    /// What the text must equal, once the bits of `IGNORE` are set in it.
    pub const VALUE: usize = 0;
    /// All bits, beyond the atom's end.
    pub const IGNORE: usize = 16;
    /// How far into the atom the hashed bytes are.
    pub const OFFSET: usize = 32;
    /// Its length.
    pub const LENGTH: usize = 33;
    /// The entry with the number of rules that it triggers.
    pub const TRIGGERS: usize = 17;
    /// The 32-bit number that is the index of the first of them.
    pub const FIRST_TRIGGER: usize = 9;
    /// The record's length.
    pub const LEN: usize = 40;
    /// In a rule's list of atoms, this bit marks the last of those of which one is needed.
    pub const LAST: u32 = 1 << 31;
    /// So many neighbouring hashes share one list of atoms.
    pub const HASHES_IN_BUCKET: usize = 16;

    /// The hash of the first three of four bytes, in any case, with `32 - shift` bits.
    #[inline(always)]
    pub const fn hash(four: u32, shift: u32) -> usize {
        (((four | 0x20_2020) << 8).wrapping_mul(0x9E37_79B1) >> shift) as usize
    }

    /// Which bit at that hash stands for the fourth byte.
    #[inline(always)]
    pub const fn fourth(four: u32) -> u32 {
        four >> 24 & 7
    }
}

/// A record of a keyword table: its bytes, the bits to ignore in them, and then three entries.
pub mod keyword {
    /// The most bytes in a keyword. A shorter one is padded with zeros.
    pub const LONGEST: usize = 16;
    /// The offsets of the two arrays.
    pub const VALUE: usize = 0;
    pub const IGNORE: usize = LONGEST;
    /// The entry for its number of bytes.
    pub const LENGTH: usize = LONGEST;
    /// The entry for its rule.
    pub const RULE: usize = LONGEST + 1;
    /// The entry that is one if `ſ` and the Kelvin sign also stand for its `s` and `k`.
    pub const FOLDS: usize = LONGEST + 2;
    /// The bytes of a record.
    pub const LEN: usize = 2 * LONGEST + 6;

    /// What is hashed of a padded `word`, leaving out the bits of `fold` in each byte.
    #[inline(always)]
    pub fn key(word: u128, fold: u8) -> u64 {
        let kept = !u64::from_le_bytes([fold; 8]);
        (word as u64 & kept) ^ ((word >> 64) as u64 & kept).rotate_left(27)
    }

    /// Multiplicative hashing, for a number of `buckets` that is a power of two.
    #[inline(always)]
    pub fn bucket(key: u64, multiplier: u64, buckets: usize) -> usize {
        (key.wrapping_mul(multiplier) >> (64 - buckets.trailing_zeros())) as usize
    }

    /// The record for `key`, given the displacement of its bucket. There are as many `records` as buckets.
    #[inline(always)]
    pub fn place(key: u64, multiplier: u64, displacement: usize, records: usize) -> usize {
        ((key.wrapping_mul(multiplier) >> 38) as usize ^ displacement) & (records - 1)
    }
}

/// A replacement template, which the macros check and the runtime expands.
pub mod template {
    /// The name in the reference that `rest` begins with, after its `$`, and the reference's length.
    pub fn reference(rest: &[u8]) -> Option<(&str, usize)> {
        let (name, len) = if let [b'{', inner @ ..] = rest {
            let name = inner.get(..inner.iter().position(|&byte| byte == b'}')?)?;
            (name, name.len() + 2)
        } else {
            let len = rest.iter().take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'_').count();
            (rest.get(..len).filter(|name| !name.is_empty())?, len)
        };
        Some((core::str::from_utf8(name).ok()?, len))
    }
}
