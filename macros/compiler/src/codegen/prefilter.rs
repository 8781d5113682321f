//! The constants of a prefilter.

use super::Generator;
use super::program::option;
use crate::charset::ByteSet;
use crate::charset::table::bit_table;
use crate::collections::CollectVec;
use crate::prefilter::{Filter, FilterKind, Prefix, Starts, probe_records};
use crate::strategy::Plan;
use crate::strategy::engines::Primary;
use crate::strategy::tuning::Scan;

impl Generator<'_> {
    /// The name of a `&Prefilter`.
    pub(super) fn prefilter(&mut self, plan: &Plan) -> String {
        let starts = match &plan.starts {
            Starts::TextStart | Starts::Origin | Starts::Everywhere => format!("{:?}", plan.starts),
            Starts::Filter(filter) => format!("Filter({})", self.filter(filter)),
            Starts::Inner { filter, prefix, .. } => {
                let filter = option(filter.as_ref().map(|filter| self.filter(filter)));
                let way_back = match plan.strategy.primary {
                    Primary::Bytecode(_) => format!("Table({})", self.data(&prefix.records())),
                    _ => format!("Code({})", self.walk_back(prefix)),
                };
                let skip = option(plan.skipped.map(|bytes| self.skip_function(bytes)));
                let confirm = option(plan.confirm.as_ref().map(|suffix| format!("&{}", self.bytecode(suffix, 0))));
                let min = prefix.min;
                format!(
                    "Inner(&InnerLiteral {{ filter: {filter}, confirm: {confirm}, min: {min}, prefix: Prefix::{way_back}, skip: {skip} }})"
                )
            }
        };
        self.common(
            "Prefilter",
            format!(
                "Prefilter {{ starts: Starts::{starts}, also_at_start: {}, whole_chars: {} }}",
                plan.also_at_start, plan.whole_chars
            ),
        )
    }

    /// A closure that passes over a run of `bytes`.
    pub(super) fn skip_function(&mut self, bytes: ByteSet) -> String {
        format!("|h, p| {}.skip(h, p)", self.bytes(bytes, Scan::of(bytes, None)))
    }

    /// Adds the function that leads back over `prefix`, and returns its name.
    pub(super) fn walk_back(&mut self, prefix: &Prefix) -> String {
        let mut body = String::new();
        if prefix.last != ByteSet::ALL {
            line!(
                body,
                "if !{}.has(peek(h, q.wrapping_sub(1))) {{ return q.wrapping_add(1); }}",
                self.bytes(prefix.last, Scan::Scalar)
            );
        }
        for segment in &prefix.segments {
            let floor = segment.max.map_or("p".into(), |max| format!("p.max(q.saturating_sub({max}))"));
            line!(
                body,
                "let q = {}.skip_back(h, {floor}, q);",
                self.bytes(segment.bytes, Scan::of(segment.bytes, segment.max))
            );
        }
        let walk_back = format!("f{}", self.id());
        line!(self.items, "#[inline(always)] fn {walk_back}(h: &[u8], p: usize, q: usize) -> usize {{\n{body} q }}");
        walk_back
    }

    /// A `&Filter`.
    pub(super) fn filter(&mut self, filter: &Filter) -> String {
        let probing = |kind| format!("::<{kind}, {}>", filter.probes.len());
        let by_byte = || filter.probes.iter().flat_map(|probe| bit_table::<1>(&probe.buckets)).collect_vec();
        let (variant, tables) = match &filter.kind {
            FilterKind::Equal => (probing("EQUAL"), Vec::new()),
            FilterKind::Set if filter.run > 1 => (probing("RUN"), by_byte()),
            FilterKind::Set if filter.first_is_equal() => (probing("EQUAL_AND_SETS"), by_byte()),
            FilterKind::Set => (probing("SET"), by_byte()),
            FilterKind::Buckets => (probing("BUCKETS"), by_byte()),
            FilterKind::Hashed(hashes) => ("_hashed".into(), hashes.table.clone()),
        };

        let [behind, ahead] = filter.needs();

        format!(
            "&Filter {{ scan: scan{variant}, first: first{variant}, probes: {}, tables: {}, run: {}, rare: Rare::{:?}, needs: Needs {{ behind: {behind}, ahead: {ahead} }} }}",
            self.data(&probe_records(&filter.probes, &filter.kind)),
            self.data(&tables),
            filter.run,
            filter.rare(),
        )
    }
}
