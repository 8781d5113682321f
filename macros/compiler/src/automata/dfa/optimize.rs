//! Makes a DFA smaller without changing what an attempt reports.

use super::{Budget, Dfa, Edge, Move, Registers, Request, Source, State};
use crate::charset::ByteSet;
use crate::collections::{CollectVec, Map};
use crate::sort;

pub fn optimize(dfa: &mut Dfa, request: Request, budget: &mut Budget) -> Option<()> {
    stop_where_hopeless(dfa);
    drop_dead_moves(dfa, budget)?;
    if !request.accepts_eagerly {
        drop_early_accepts(dfa);
    }
    let blocks = equivalent_states(dfa, request.is_proof, budget)?;
    merge(dfa, &blocks);
    Some(())
}

fn all_edges(dfa: &mut Dfa) -> impl Iterator<Item = &mut Edge> {
    dfa.entries.iter_mut().chain(&mut dfa.states).flat_map(State::all_edges_mut)
}

/// Afterwards, some text leads from each state to an accept. `check` and the warnings rely on that.
fn stop_where_hopeless(dfa: &mut Dfa) {
    let mut has_hope: Vec<bool> =
        dfa.states.iter().map(|state| state.all_edges().any(|edge| edge.accept.is_some())).collect_vec();
    dfa.spread_backwards(&mut has_hope, |_| true);
    all_edges(dfa).for_each(|edge| edge.target = edge.target.filter(|&target| has_hope[target]));
}

/// Liveness analysis. In `(\d+)`, each digit would set slot 3, but so does whatever comes after it.
fn drop_dead_moves(dfa: &mut Dfa, budget: &mut Budget) -> Option<()> {
    let mut live: Vec<Registers> = vec![0; dfa.states.len()];
    let after = |edge: &Edge, live: &[Registers]| edge.target.map_or(edge.result, |target| live[target]);
    let mut has_changed = dfa.registers > 0;
    while std::mem::take(&mut has_changed) {
        budget.spend(2 * dfa.size())?;
        for (index, state) in dfa.states.iter().enumerate().rev() {
            for edge in state.all_edges() {
                let (after, mut written, mut read) = (after(edge, &live), 0, 0);
                for &Move { to, from } in edge.moves.iter().filter(|own| after >> own.to & 1 != 0) {
                    written |= 1 << to;
                    read |= if let Source::Register(from) = from { 1 << from } else { 0 };
                }
                let before: Registers = after & !written | read;
                has_changed |= before & !live[index] != 0;
                live[index] |= before;
            }
        }
    }
    for edge in all_edges(dfa) {
        let after = after(edge, &live);
        edge.moves.retain(|own| after >> own.to & 1 != 0);
        edge.result = 0;
    }
    Some(())
}

/// An accept is needless if every way on from it accepts again, as inside `\d+`.
fn drop_early_accepts(dfa: &mut Dfa) {
    let can_fail = dfa.can_fail();
    all_edges(dfa)
        .filter(|edge| edge.target.is_some_and(|target| !can_fail[target]))
        .for_each(|edge| edge.accept = None);
}

/// Moore's algorithm. It gives each state the number of its block. A round only looks at the states with an edge to one that has
/// moved, so a chain such as that of `.{0,1000}` takes linear time.
fn equivalent_states(dfa: &Dfa, looks_at_all: bool, budget: &mut Budget) -> Option<Vec<usize>> {
    // A row is its edges as the symbols, a number for what the edge does, and the target.
    let mut actions = Map::default();
    let mut action = |edge: &Edge| {
        let fresh = actions.len() + 1;
        if edge.is_plain() { 0 } else { *actions.or_insert((edge.accept, edge.moves.clone()), fresh) }
    };
    let (mut rows, mut first_blocks, mut blocks) = (Vec::new(), Map::default(), Vec::new());
    for state in &dfa.states {
        let edges = state.edges.iter().filter(|(_, edge)| !edge.is_dead());
        rows.push(edges.map(|(symbols, edge)| (*symbols, action(edge), edge.target)).collect_vec());
        let fresh = first_blocks.len();
        blocks.push(*first_blocks.or_insert((action(&state.at_end), state.is_final), fresh));
    }
    let (mut sizes, mut sources) = (vec![0; first_blocks.len()], vec![Vec::new(); rows.len()]);
    for (state, row) in rows.iter().enumerate() {
        sizes[blocks[state]] += 1;
        row.iter().filter_map(|edge| edge.2).for_each(|target| sources[target].push(state));
    }
    let (mut open, mut key) = ((0..rows.len()).collect_vec(), Vec::new());
    while !open.is_empty() {
        let (mut parts, old) = (Map::<Vec<u8>, Vec<usize>>::default(), &blocks);
        for state in std::mem::take(&mut open) {
            budget.spend(10 + 6 * rows[state].len())?;
            let mut exits: Vec<((usize, usize), ByteSet)> = Vec::new();
            for &(symbols, action, target) in &rows[state] {
                let exit = (action, target.map_or(0, |target| old[target] + 1));
                match exits.binary_search_by_key(&exit, |known| known.0) {
                    Ok(index) => exits[index].1 |= symbols,
                    Err(index) => exits.insert(index, (exit, symbols)),
                }
            }
            key.clear();
            key.extend_from_slice(&old[state].to_le_bytes());
            for ((action, block), symbols) in exits {
                for part in [(action as u128) << 64 | block as u128, symbols.low, symbols.high] {
                    key.extend_from_slice(&part.to_le_bytes());
                }
            }
            parts.or_insert(key.clone(), Default::default()).push(state);
        }
        // The states that were not looked at keep the block's number. If there are none, its largest part does.
        let mut parts: Vec<Vec<usize>> = parts.entries.into_iter().map(|entry| entry.1).collect_vec();
        sort::by_key(&mut parts, Vec::len);
        for part in parts {
            let block = blocks[part[0]];
            if part.len() < sizes[block] {
                sizes[block] -= part.len();
                part.iter().for_each(|&state| blocks[state] = sizes.len());
                sizes.push(part.len());
                part.iter().for_each(|&state| open.extend_from_slice(&sources[state]));
            }
        }
        if looks_at_all && !open.is_empty() {
            open.extend(0..rows.len());
        }
        open.sort_unstable();
        open.dedup();
        open.retain(|&state| sizes[blocks[state]] > 1);
    }
    Some(blocks)
}

/// Keeps one state of each block that can be reached, in reverse postorder: only an edge that closes a loop leads backwards.
fn merge(dfa: &mut Dfa, blocks: &[usize]) {
    let (mut order, mut is_seen) = (Vec::new(), vec![false; blocks.len()]);
    // A state, and whether all after it have been ordered.
    let mut stack: Vec<(usize, bool)> =
        dfa.entries.iter().flat_map(State::all_edges).filter_map(|edge| Some((edge.target?, false))).collect_vec();
    while let Some((state, is_done)) = stack.pop() {
        if is_done {
            order.push(state);
        } else if !std::mem::replace(&mut is_seen[blocks[state]], true) {
            stack.push((state, true));
            stack.extend(dfa.states[state].edges.iter().filter_map(|(_, edge)| Some((edge.target?, false))));
        }
    }
    let mut numbers = vec![0; blocks.len()];
    order.iter().rev().enumerate().for_each(|(number, &state)| numbers[blocks[state]] = number);
    dfa.states = order.iter().rev().map(|&state| std::mem::take(&mut dfa.states[state])).collect_vec();
    all_edges(dfa).for_each(|edge| edge.target = edge.target.map(|target| numbers[blocks[target]]));
    for state in dfa.entries.iter_mut().chain(&mut dfa.states) {
        for (symbols, edge) in std::mem::take(&mut state.edges) {
            match state.edges.iter_mut().find(|known| known.1 == edge) {
                Some(known) => known.0 |= symbols,
                None => state.edges.push((symbols, edge)),
            }
        }
        sort::by_key(&mut state.edges, |(symbols, _)| symbols.first());
    }
}
