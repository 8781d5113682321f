//! A map, a set and a `collect` that are quick to compile.
//!
//! Every user builds this crate, unoptimised, and each new pair of types compiles a map of the standard library again. Those maps
//! were an eighth of this crate's LLVM IR. These keep their entries in a `Vec`, in the order of insertion, and share one hash table.

use std::borrow::Borrow;
use std::hash::{Hash, Hasher};

/// As in itertools. It leaves out the standard `collect`'s specialisations and size hints, which were a tenth of the IR.
pub trait CollectVec: Iterator + Sized {
    fn collect_vec(self) -> Vec<Self::Item> {
        let mut all = Vec::new();
        for item in self {
            all.push(item);
        }
        all
    }
}

impl<I: Iterator> CollectVec for I {}

/// Linear probing. Invariant: at most half the places are taken, each with the hash of an entry and one more than its index.
#[derive(Clone, Debug, Default)]
struct Table(Vec<(u64, usize)>);

impl Table {
    fn find(&self, hash: u64, is_wanted: &dyn Fn(usize) -> bool) -> Option<usize> {
        let mut place = (hash >> 32) as usize;
        loop {
            place = place.wrapping_add(1) & self.0.len().checked_sub(1)?;
            let (own, index) = (self.0[place].0, self.0[place].1.checked_sub(1)?);
            if own == hash && is_wanted(index) {
                return Some(index);
            }
        }
    }

    /// `index` is the number of entries so far.
    fn add(&mut self, hash: u64, index: usize) {
        if 2 * index >= self.0.len() {
            let old = std::mem::replace(&mut self.0, vec![(0, 0); 4 * index.max(2)]);
            old.into_iter().filter(|own| own.1 > 0).for_each(|own| self.put(own));
        }
        self.put((hash, index + 1));
    }

    fn put(&mut self, own: (u64, usize)) {
        let mut place = (own.0 >> 32) as usize;
        loop {
            place = place.wrapping_add(1) & (self.0.len() - 1);
            if self.0[place].1 == 0 {
                return self.0[place] = own;
            }
        }
    }
}

/// A multiplicative hash. Its keys come from the user's own patterns, so it need not withstand an attack.
struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, mut bytes: &[u8]) {
        while let [a, b, c, d, e, f, g, h, rest @ ..] = bytes {
            self.write_u64(u64::from_le_bytes([*a, *b, *c, *d, *e, *f, *g, *h]));
            bytes = rest;
        }
        while let [byte, rest @ ..] = bytes {
            self.write_u64(*byte as u64);
            bytes = rest;
        }
    }

    fn write_u64(&mut self, word: u64) {
        self.0 = (self.0 ^ self.0 >> 29 ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    }

    fn finish(&self) -> u64 {
        (self.0 ^ self.0 >> 32).wrapping_mul(0x9E37_79B9_7F4A_7C15)
    }
}

fn hash_of<K: Hash + ?Sized>(key: &K) -> u64 {
    let mut mixer = Mixer(1);
    key.hash(&mut mixer);
    mixer.finish()
}

#[derive(Clone, Debug)]
pub struct Map<K, V> {
    pub entries: Vec<(K, V)>,
    table: Table,
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Map { entries: Vec::new(), table: Table::default() }
    }
}

impl<K: Hash + Eq, V> Map<K, V> {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        Some(&self.entries[self.table.find(hash_of(key), &|index| self.entries[index].0.borrow() == key)?].1)
    }

    /// The value of `key`, which is `value` unless it has one already.
    pub fn or_insert(&mut self, key: K, value: V) -> &mut V {
        let (hash, len) = (hash_of(&key), self.len());
        let index = self.table.find(hash, &|index| self.entries[index].0 == key).unwrap_or(len);
        if index == len {
            self.table.add(hash, len);
            self.entries.push((key, value));
        }
        &mut self.entries[index].1
    }

    pub fn or_insert_with(&mut self, key: K, make: impl FnOnce(&K) -> V) -> &mut V {
        match self.table.find(hash_of(&key), &|index| self.entries[index].0 == key) {
            Some(index) => &mut self.entries[index].1,
            None => {
                let value = make(&key);
                self.or_insert(key, value)
            }
        }
    }

    pub fn insert(&mut self, key: K, value: V) {
        match self.table.find(hash_of(&key), &|index| self.entries[index].0 == key) {
            Some(index) => self.entries[index].1 = value,
            None => _ = self.or_insert(key, value),
        }
    }
}

impl<K: Hash + Eq, V> std::ops::Index<&K> for Map<K, V> {
    type Output = V;

    fn index(&self, key: &K) -> &V {
        self.get(key).expect("the key has been inserted")
    }
}

#[derive(Clone, Debug)]
pub struct Set<K>(Map<K, ()>);

impl<K> Default for Set<K> {
    fn default() -> Self {
        Set(Map::default())
    }
}

impl<K: Hash + Eq> Set<K> {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn contains(&self, key: &K) -> bool {
        self.0.get(key).is_some()
    }

    /// Whether it is new.
    pub fn insert(&mut self, key: K) -> bool {
        let len = self.len();
        self.0.or_insert(key, ());
        self.len() > len
    }

    pub fn iter(&self) -> impl Iterator<Item = &K> {
        self.0.entries.iter().map(|entry| &entry.0)
    }

    pub fn append(&mut self, other: Set<K>) {
        for (key, ()) in other.0.entries {
            self.insert(key);
        }
    }
}

#[test]
fn agrees_with_the_standard_map() {
    let (mut ours, mut theirs) = (Map::default(), std::collections::HashMap::new());
    for number in 0..5000_usize {
        let key = (number * number % 1201).to_string().repeat(number % 5);
        assert_eq!(ours.get(key.as_str()), theirs.get(&key));
        ours.insert(key.clone(), number);
        theirs.insert(key, number);
    }
    assert_eq!(ours.len(), theirs.len());
}
